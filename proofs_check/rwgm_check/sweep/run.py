"""Running the shards here, on local processes or on a cluster, and adding them up in order."""

import time
from collections import deque
from collections.abc import Callable, Generator, Iterator
from concurrent.futures import BrokenExecutor, Future
from contextlib import closing
from itertools import chain, groupby, islice, product
from pathlib import Path
from typing import Any

from rwgm import InputError, LimitError, RwgmError
from rwgm.exact.budget import Progress, quiet
from rwgm.exact.errors import note
from rwgm.files.json.instance_file import to_json
from rwgm.files.text import as_path
from rwgm_check.instances.listing import tree_instances
from rwgm_check.sweep.checkpoint import Checkpoint
from rwgm_check.sweep.cluster import connected
from rwgm_check.sweep.conjectures import ClaimsFile, sweepable
from rwgm_check.sweep.shards import STATEMENTS, Shard, check_shard, checked_findings, shards
from rwgm_check.sweep.totals import SweepReport, Totals
from rwgm_check.verify.checking import require_contracts
from rwgm_check.verify.workers import local_pool
from rwgm_specs import registry

MAX_SHARDS = 2_000_000  # tens of billions of instances
SHARDS_PER_BATCH = 12
BATCHES_PER_WORKER = 64  # that are submitted and not yet added up
MAX_RESTARTS = 5  # in a row, with no shard finished between them
SAVE_INTERVAL = 0.5  # seconds


def _batches(todo: Iterator[Shard]) -> Iterator[list[Shard]]:
    """Group consecutive shards with the same servers into batches, each for one worker.

    Such shards share most of their results, which a worker then computes only once.
    """
    for _, alike in groupby(todo, lambda shard: (shard.shape, shard.prefix is None)):
        while batch := list(islice(alike, SHARDS_PER_BATCH)):
            yield batch


def _check_batch(batch: list[Shard]) -> list[Totals]:
    """Check each shard, and return its totals."""
    return list(map(check_shard, batch))


def _submit_in_order(
    submit: Callable[..., Any], todo: Iterator[Shard], workers: int, result: Callable[[Any], Any]
) -> Iterator[Totals]:
    """Submit the shards in batches, and yield their totals in order.

    `submit` returns a future, and `result` waits for one. `workers` scales how many are queued.
    """
    submitted = (submit(_check_batch, batch) for batch in _batches(todo))
    waiting = deque(islice(submitted, BATCHES_PER_WORKER * workers))
    while waiting:
        yield from result(waiting.popleft())
        waiting += islice(submitted, 1)


def _shard_totals(
    todo: Iterator[Shard], workers: int, scheduler: str | None
) -> Generator[Totals, None, None]:
    """Yield each shard's totals in order, from the cluster at `scheduler` or else from here."""
    if scheduler:
        with connected(scheduler) as cluster:
            threads = cluster.wait_for_threads()
            first = list(islice(todo, 1))
            if first and first[0].file:
                cluster.check_claims(first[0].names, first[0].file)
            todo = chain(first, todo)
            yield from _submit_in_order(cluster.client.submit, todo, threads, cluster.result)
    elif workers == 1:
        yield from map(check_shard, todo)
    else:
        with local_pool(workers) as pool:
            yield from _submit_in_order(pool.submit, todo, workers, Future.result)


def _count_shards(height: int, servers: int, conjectures: ClaimsFile | None) -> int:
    """Count the shards of this size. Refuse too large a size."""
    if height * servers <= 32:
        total = sum(1 for _ in islice(shards(height, servers, (), conjectures), MAX_SHARDS))
        if total < MAX_SHARDS:
            return total
    raise LimitError(f"too large: the limits are {MAX_SHARDS:,} shards, and height·servers ≤ 32")


def _check_twins() -> None:
    """Compare the twins that a sweep relies on with RWGM itself, on small trees, or raise."""
    for twin, instance in product(("chains-twin", "clocks-twin"), tree_instances(2, 3, 2)):
        for finding in checked_findings(registry.claims()[twin], {"instance": instance}):
            if not finding.holds:
                raise RwgmError(f"{twin} fails on {to_json(instance)}; see `rwgm verify`")


def sweep(
    height: int,
    servers: int,
    *,
    claims: str | Path | None = None,
    workers: int = 1,
    scheduler: str | None = None,
    checkpoint: str | Path | None = None,
    progress: Progress = quiet,
) -> SweepReport:
    """Check the statements about trees on every HST instance of this height and number of servers.

    `claims` is a Python file whose conjectures are checked in place of the paper's statements. It
    runs on `workers` local processes, or on the Dask cluster at the address `scheduler`.
    `checkpoint` is a file to save to and resume from. `progress(done, total)` is called as the work
    advances.
    """
    require_contracts()
    if min(height, servers, workers) < 1:
        raise InputError("height, servers and workers must be at least 1")
    if scheduler and workers > 1:
        raise InputError("--workers is for local processes; a cluster brings its own")
    conjectures = None
    if claims is not None:
        conjectures = ClaimsFile.read(as_path(claims, "claims", "sweep(2, 3, claims='mine.py')"))
    wanted = sweepable(conjectures, height) if conjectures else STATEMENTS
    total = _count_shards(height, servers, conjectures)
    _check_twins()
    file = (
        Checkpoint(Path(checkpoint), height, servers, wanted, conjectures) if checkpoint else None
    )
    totals = file.load() if file else Totals()
    names = file.names if file else wanted
    saved_at = 0.0
    restarts = 0
    while restarts < MAX_RESTARTS:
        progress(totals.shards, total)
        todo = islice(shards(height, servers, names, conjectures), totals.shards, None)
        try:
            with closing(_shard_totals(todo, workers, scheduler)) as results:
                for result in results:
                    totals.add(result)
                    restarts = 0
                    progress(totals.shards, total)
                    if file and time.monotonic() > saved_at + SAVE_INTERVAL:
                        file.save(totals)
                        saved_at = time.monotonic()
        except BrokenExecutor:  # a worker died, so its shards are run again
            restarts += 1
            continue
        except RwgmError:
            if file:
                file.save(totals)
            raise
        if file:
            file.save(totals)
        scores = {name: totals.scores[name] for name in names if name in totals.scores}
        left_out = [name for name in wanted if name not in names]
        if conjectures:
            for name in (name for name, score in scores.items() if not score.cases):
                note(f"{name} was never judged: no instance meets its preconditions")
        return SweepReport(height, servers, totals.instances, scores, left_out)
    raise LimitError(f"the workers died {MAX_RESTARTS} times in a row; is the memory full?")
