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
from rwgm_check.sweep.conjectures import ClaimsFile
from rwgm_check.sweep.shards import STATEMENTS, fingerprint

TIMEOUT = 10  # seconds to wait for a connection, or for a result before looking for workers


@dataclass(frozen=True)
class Cluster:
    """A connection to a Dask scheduler, through its `distributed.Client`."""

    client: Any

    def wait_for_threads(self) -> int:
        """Wait until the cluster has a worker, and return the number of its workers' threads."""
        if not self.client.nthreads():
            note(f"the scheduler {self.client.scheduler.address} has no workers; waiting for one")
        while not (threads := sum(self.client.nthreads().values())):
            time.sleep(0.5)
        return int(threads)

    def result(self, future: Any) -> Any:
        """Wait for the future's result, with a note if all workers leave meanwhile."""
        while True:
            with suppress(TimeoutError):
                return future.result(timeout=TIMEOUT)
            self.wait_for_threads()

    def check_version(self) -> None:
        """Refuse workers that lack rwgm, or whose statements differ from ours."""
        self.wait_for_threads()
        try:
            theirs = set(self.client.run(fingerprint, STATEMENTS).values())
        except (ImportError, TypeError):
            theirs = set()
        if theirs != {fingerprint(STATEMENTS)}:
            raise InputError("its workers need this version of rwgm")

    def check_claims(self, names: tuple[str, ...], file: ClaimsFile) -> None:
        """Refuse workers on which a user's claims do not load, or give other results than here."""
        with at("on a worker"):
            theirs = set(self.client.run(fingerprint, names, file).values())
        if theirs != {fingerprint(names, file)}:
            raise InputError(
                f"{file.path.name} gives other results on its workers; "
                "they need this Python, and the same files for it to import"
            )


@contextmanager
def connected(address: str) -> Iterator[Cluster]:
    """Yield a connection to the Dask scheduler at this address. Losing it raises `RwgmError`."""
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
            client = stack.enter_context(Client(address, timeout=TIMEOUT, set_as_default=False))
        except (OSError, ValueError) as error:
            raise InputError(f"cannot connect: {error}") from None
        cluster = Cluster(client)
        try:
            cluster.check_version()
            yield cluster
        except Exception as error:  # without its scheduler, a client raises all kinds of things
            if client.status == "running" and not isinstance(error, lost):
                raise
            raise RwgmError(f"the cluster was lost ({type(error).__name__})") from None
