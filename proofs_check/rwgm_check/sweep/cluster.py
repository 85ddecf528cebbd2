"""A Dask cluster, which may have no workers yet, or die."""

import logging
import time
from collections.abc import Iterator
from concurrent.futures import CancelledError
from contextlib import ExitStack, contextmanager, suppress
from dataclasses import dataclass
from importlib.util import find_spec
from typing import Any

from rwgm import InputError, RwgmError
from rwgm.exact.errors import at, note
from rwgm_check.sweep.shards import STATEMENTS, fingerprint

PATIENCE = 10  # seconds


@dataclass(frozen=True)
class Cluster:
    client: Any

    def threads(self) -> int:
        """How many there are, once there is one."""
        if not self.client.nthreads():
            note(f"the scheduler {self.client.scheduler.address} has no workers; waiting for one")
        while not (threads := sum(self.client.nthreads().values())):
            time.sleep(0.5)
        return int(threads)

    def result(self, future: Any) -> Any:
        while True:
            with suppress(TimeoutError):
                return future.result(timeout=PATIENCE)
            self.threads()

    def check_version(self) -> None:
        self.threads()
        try:
            theirs = set(self.client.run(fingerprint, STATEMENTS).values())
        except (ImportError, TypeError):
            theirs = set()
        if theirs != {fingerprint(STATEMENTS)}:
            raise InputError("its workers need this version of rwgm")


@contextmanager
def connected(address: str) -> Iterator[Cluster]:
    if not find_spec("distributed"):
        raise InputError('--scheduler needs Dask: in the checkout, pip install ".[cluster]"')
    from distributed import Client, KilledWorker

    lost = OSError, CancelledError, KilledWorker
    log = logging.getLogger("distributed.client")  # it would print its own tracebacks
    level = log.level
    log.setLevel(logging.CRITICAL)
    with at(f"--scheduler {address}"), ExitStack() as stack:
        stack.callback(log.setLevel, level)
        try:
            client = stack.enter_context(Client(address, timeout=PATIENCE, set_as_default=False))
        except (OSError, ValueError) as error:
            raise InputError(f"cannot connect: {error}") from None
        try:
            (cluster := Cluster(client)).check_version()
            yield cluster
        except Exception as error:  # without its scheduler, a client raises all kinds of things
            if client.status == "running" and not isinstance(error, lost):
                raise
            raise RwgmError(f"the cluster was lost ({type(error).__name__})") from None
