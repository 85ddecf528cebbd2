"""Checking our own claims in several processes.

Claims about the same kind of case need the same expectations and optima, which each process caches.
So the claims are lined up by kind, and each process gets a stretch of that line. One that runs out
takes from the far end of the longest stretch that is left.
"""

from collections import deque
from collections.abc import Generator, Sequence
from concurrent.futures import FIRST_COMPLETED, BrokenExecutor, Executor, Future, wait
from contextlib import ExitStack

from rwgm import LimitError
from rwgm_check.verify.checking import check
from rwgm_check.verify.evidence import Effort, Evidence
from rwgm_check.verify.workers import local_pool
from rwgm_specs.claim import Claim, Over
from rwgm_specs.registry import claims

#: Neighbours in this list share most of their work. The other kinds, which share none, come after.
_KINDS = [
    *(Over.TREES, Over.SMALL_TREES, Over.TWO_LEVELS, Over.TWINS, Over.SHAPES),
    *(Over.UNIFORM, Over.DISTINCT, Over.TINY_TREES, Over.LARGE_TREES),
    *(Over.METRICS, Over.EMBEDDINGS, Over.SAMPLER, Over.POINTS, Over.PAIRS, Over.MATCHINGS),
]


def _place_in_line(claim: Claim) -> int:
    """A sort key that puts claims which share cached work next to each other."""
    return _KINDS.index(claim.over) if claim.over in _KINDS else len(_KINDS) + claim.over.value


def _check_by_id(name: str, effort: Effort) -> list[Evidence]:
    """Check the claim whose id is `name`, as thoroughly as `effort` says; return the evidence."""
    return check(claims()[name], effort)


def check_in_parallel(
    chosen: Sequence[Claim], effort: Effort, workers: int
) -> Generator[tuple[Claim, list[Evidence]], None, None]:
    """Yield each claim with its evidence, in the order in which they are finished."""
    line = sorted(chosen, key=_place_in_line)
    stretches = [
        deque(line[len(line) * k // workers : len(line) * (k + 1) // workers])
        for k in range(workers)
    ]
    running: dict[Future[list[Evidence]], tuple[Claim, Executor, deque[Claim]]] = {}

    def hand_out(process: Executor, own: deque[Claim]) -> None:
        """Submit to the process the first claim of its queue `own`, or if that is empty the last
        claim of the longest queue. Do nothing if all queues are empty.
        """
        longest = max(stretches, key=len)
        if longest:
            claim = own.popleft() if own else longest.pop()
            running[process.submit(_check_by_id, claim.id, effort)] = claim, process, own

    with ExitStack() as stack:
        try:
            for stretch in stretches:
                hand_out(stack.enter_context(local_pool(1)), stretch)
            while running:
                for job in wait(running, return_when=FIRST_COMPLETED).done:
                    claim, process, stretch = running.pop(job)
                    hand_out(process, stretch)
                    yield claim, job.result()
        except BrokenExecutor:
            raise LimitError("a worker died while checking; is the memory full?") from None
