"""Running the shards here, on local processes or on a cluster, and adding them up in order."""

import time
from collections import deque
from collections.abc import Callable, Generator, Iterator
from concurrent.futures import BrokenExecutor
from contextlib import closing
from importlib.util import find_spec
from itertools import groupby, islice
from typing import Any

from rwgm import InputError, LimitError
from rwgm_check.sweep.checkpoint import Checkpoint
from rwgm_check.sweep.shards import Shard, check_shard, fingerprint, shards
from rwgm_check.sweep.totals import Totals
from rwgm_check.verify.workers import local_pool

BATCH = 12
AHEAD = 64  # batches in flight, for each worker
RESTARTS = 5  # in a row, with no shard finished between them


def _batches(todo: Iterator[Shard]) -> Iterator[list[Shard]]:
    """Shards with the same servers share most profiles, so one worker should get several."""
    for _, alike in groupby(todo, lambda shard: (shard.shape, shard.prefix is None)):
        while batch := list(islice(alike, BATCH)):
            yield batch


def _check_batch(batch: list[Shard]) -> list[Totals]:
    return list(map(check_shard, batch))


def _in_order(pool: Any, todo: Iterator[Shard], workers: int) -> Iterator[Totals]:
    """The pool is an executor or a Dask client."""
    submitted = (pool.submit(_check_batch, batch) for batch in _batches(todo))
    waiting = deque(islice(submitted, AHEAD * workers))
    while waiting:
        yield from waiting.popleft().result()
        waiting += islice(submitted, 1)


def _on_cluster(address: str, todo: Iterator[Shard]) -> Generator[Totals, None, None]:
    if not find_spec("distributed"):
        raise InputError('--scheduler needs Dask: in the checkout, pip install ".[cluster]"')
    from distributed import Client

    try:
        client: Any = Client(address, timeout=10, set_as_default=False)
    except (OSError, ValueError) as error:
        raise InputError(f"--scheduler {address}: cannot connect: {error}") from None
    with client:
        client.wait_for_workers(1)
        try:
            theirs = set(client.run(fingerprint).values())
        except ImportError:
            theirs = set()
        if theirs != {fingerprint()}:
            raise InputError(f"--scheduler {address}: its workers need this version of rwgm")
        workers = sum(client.nthreads().values())
        yield from _in_order(client, todo, workers)


def _results(
    todo: Iterator[Shard], workers: int, scheduler: str | None
) -> Generator[Totals, None, None]:
    if scheduler:
        yield from _on_cluster(scheduler, todo)
    elif workers == 1:
        yield from map(check_shard, todo)
    else:
        with local_pool(workers) as pool:
            yield from _in_order(pool, todo, workers)


def sweep(
    height: int,
    servers: int,
    *,
    workers: int = 1,
    scheduler: str | None = None,
    checkpoint: Checkpoint | None = None,
    on_progress: Callable[[int], object] = lambda shards: None,
) -> Totals:
    """Check every instance of this size. If a worker dies, its shards are run again."""
    totals, saved, failures = checkpoint.load() if checkpoint else Totals(), 0.0, 0
    while failures < RESTARTS:
        on_progress(totals.shards)
        todo = islice(shards(height, servers), totals.shards, None)
        try:
            with closing(_results(todo, workers, scheduler)) as results:
                for result in results:
                    totals.add(result)
                    failures = 0
                    on_progress(totals.shards)
                    if checkpoint and time.monotonic() > saved + 0.5:
                        checkpoint.save(totals)
                        saved = time.monotonic()
        except BrokenExecutor:
            failures += 1
            continue
        if checkpoint:
            checkpoint.save(totals)
        return totals
    raise LimitError(f"the workers died {RESTARTS} times in a row; is the memory full?")
