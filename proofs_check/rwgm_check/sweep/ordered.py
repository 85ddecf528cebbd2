"""RWGM's expected turns on all request sequences for one set of servers, sharing their prefixes."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from functools import cache, partial
from math import lcm
from typing import NamedTuple

from rwgm.exact.chance import law
from rwgm.paper.hst import Leaf, ancestors
from rwgm.paper.step import climb, step
from rwgm.paper.turns import below
from rwgm_check.instances.listing import Shape, next_requests, server_leaves


class Profile(NamedTuple):
    """All that the statements about RWGM read from an instance of a given size."""

    turns: tuple[int, ...]  #: expected turns by height, times `Walker.denominator`
    inside: tuple[int, ...]  #: optimal pairs that turn at each height or below
    distinct: bool  #: no repeats
    strangers_first: bool


class Walker:
    """A state is the number of free servers on each leaf, and weights are integers."""

    def __init__(self, shape: Shape, height: int) -> None:
        self.shape, self.height, self.servers = shape, height, server_leaves(shape)
        self._counts = Counter(self.servers)
        self.outline = frozenset(self._counts)  #: the tree, without its multiplicities
        self._below, self._n = below(self._counts), len(self.servers)
        self._scale = lcm(*range(1, self._n + 1)) ** height  # clears any one step's denominators
        self.denominator = self._scale ** (self._n - 1)
        self._moves, self._turn = cache(self._step_law), cache(self._turn_height)

    def _free(self, state: tuple[int, ...]) -> dict[Leaf, int]:
        return dict(zip(self._counts, state, strict=True))

    def _turn_height(self, state: tuple[int, ...], request: Leaf) -> int:
        return self.height - len(climb(self._free(state), request))

    def _step_law(self, state: tuple[int, ...], request: Leaf) -> list[tuple[tuple[int, ...], int]]:
        free = self._free(state)
        return [
            (tuple(m - (leaf == taken) for leaf, m in free.items()), int(p * self._scale))
            for taken, p in law(partial(step, free, request)).items()
        ]

    def profiles(self, prefix: tuple[Leaf, ...]) -> Iterator[tuple[tuple[Leaf, ...], Profile]]:
        """Each full sequence that starts with the prefix, in the order of `request_sequences`."""
        zeros = (0,) * (self.height + 1)
        start = Profile(zeros, zeros, len(self._counts) == self._n, strangers_first=True)
        return self._extend(prefix, (), {tuple(self._counts.values()): 1}, start)

    def _extend(
        self,
        prefix: tuple[Leaf, ...],
        earlier: tuple[Leaf, ...],
        states: dict[tuple[int, ...], int],
        so_far: Profile,
    ) -> Iterator[tuple[tuple[Leaf, ...], Profile]]:
        time, seen = len(earlier), below(Counter(earlier))
        lift, had_partner = (
            self._scale ** (self._n - 1 - time),
            any(r in self._counts for r in earlier),
        )
        for request in prefix[time : time + 1] or next_requests(self.shape, self.height, earlier):
            turns = list(so_far.turns)
            for state, weight in states.items():
                turns[self._turn(state, request)] += weight * lift
            inside = zip(so_far.inside, ancestors(request), strict=True)
            profile = Profile(
                tuple(turns),
                tuple([k + (seen.get(u, 0) < self._below.get(u, 0)) for k, u in inside]),
                so_far.distinct and request not in seen,
                so_far.strangers_first and (request in self._counts or not had_partner),
            )
            if time + 1 == self._n:
                yield (*earlier, request), profile
                continue
            following: dict[tuple[int, ...], int] = defaultdict(int)
            for state, weight in states.items():
                for after, share in self._moves(state, request):
                    following[after] += weight * share
            yield from self._extend(prefix, (*earlier, request), following, profile)
