"""Running the shards here, on local processes or on a cluster, and adding them up in order."""

import time
from collections import deque
from collections.abc import Generator, Iterator
from concurrent.futures import BrokenExecutor
from contextlib import closing
from importlib.util import find_spec
from itertools import groupby, islice, product
from pathlib import Path
from typing import Any

from rwgm import InputError, LimitError, RwgmError
from rwgm.answers.reports import Progress, quiet
from rwgm.files.instance_file import to_json
from rwgm_check.instances.listing import tree_instances
from rwgm_check.sweep.checkpoint import Checkpoint
from rwgm_check.sweep.shards import STATEMENTS, Shard, check_shard, fingerprint, judgements, shards
from rwgm_check.sweep.totals import SweepReport, Totals
from rwgm_check.verify.checking import require_contracts
from rwgm_check.verify.workers import local_pool
from rwgm_specs.registry import claims

MAX_SHARDS = 2_000_000  # tens of billions of instances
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
            theirs = set(client.run(fingerprint, STATEMENTS).values())
        except (ImportError, TypeError):
            theirs = set()
        if theirs != {fingerprint(STATEMENTS)}:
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


def _count_shards(height: int, servers: int) -> int:
    if height * servers <= 32:
        total = sum(1 for _ in islice(shards(height, servers, ()), MAX_SHARDS))
        if total < MAX_SHARDS:
            return total
    raise LimitError(f"too large: the limits are {MAX_SHARDS:,} shards, and height·servers ≤ 32")


def _tie_to_the_algorithm() -> None:
    """A sweep's expectations come from twins, so those first meet the real class on small trees."""
    for twin, instance in product(("chains-twin", "clocks-twin"), tree_instances(2, 3, 2)):
        for finding in judgements(claims()[twin], {"instance": instance}):
            if not finding.holds:
                raise RwgmError(f"{twin} fails on {to_json(instance)}; see `rwgm verify`")


def sweep(
    height: int,
    servers: int,
    *,
    workers: int = 1,
    scheduler: str | None = None,
    checkpoint: str | Path | None = None,
    progress: Progress = quiet,
) -> SweepReport:
    """Check the statements about trees on every instance of this size, as `rwgm sweep` does."""
    require_contracts()
    if min(height, servers, workers) < 1:
        raise InputError("height, servers and workers must be at least 1")
    if scheduler and workers > 1:
        raise InputError("--workers is for local processes; a cluster brings its own")
    total = _count_shards(height, servers)
    _tie_to_the_algorithm()
    file = Checkpoint(Path(checkpoint), height, servers) if checkpoint else None
    totals, saved, failures = file.load() if file else Totals(), 0.0, 0
    names = file.names if file else STATEMENTS
    while failures < RESTARTS:
        progress(totals.shards, total)
        todo = islice(shards(height, servers, names), totals.shards, None)
        try:
            with closing(_results(todo, workers, scheduler)) as results:
                for result in results:
                    totals.add(result)
                    failures = 0
                    progress(totals.shards, total)
                    if file and time.monotonic() > saved + 0.5:
                        file.save(totals)
                        saved = time.monotonic()
        except BrokenExecutor:  # a worker died, so its shards are run again
            failures += 1
            continue
        if file:
            file.save(totals)
        scores = {name: totals.scores[name] for name in names if name in totals.scores}
        left_out = [name for name in STATEMENTS if name not in names]
        return SweepReport(height, servers, totals.instances, scores, left_out)
    raise LimitError(f"the workers died {RESTARTS} times in a row; is the memory full?")
