"""RWGM's expected turns on all request sequences for one set of servers, sharing their prefixes.

The *profile* of an instance is all that the statements about RWGM read from it, so instances with
one profile fare alike. A *state* is the number of free servers on each leaf. A state's *weight* is
its probability, scaled to an integer because fractions are slow.
"""

from collections import Counter, defaultdict
from collections.abc import Iterator
from functools import cache, partial
from math import lcm
from typing import NamedTuple, TypeAlias

from rwgm.exact.replay import law
from rwgm.paper.hst import Leaf, ancestors
from rwgm.paper.step import climb, step
from rwgm.paper.turns import below
from rwgm_check.instances.listing import Shape, next_requests, server_leaves

Requests: TypeAlias = tuple[Leaf, ...]
_State: TypeAlias = tuple[int, ...]


class Profile(NamedTuple):
    """The profile of an instance, among those of one size."""

    turns: tuple[int, ...]  #: expected turns by height, times `Profiler.denominator`
    inside: tuple[int, ...]  #: optimal pairs that turn at each height or below
    distinct: bool  #: whether no two servers, and no two requests, share a leaf
    strangers_first: bool  #: whether the requests on leaves with no server precede all others


class Profiler:
    """Lists the request sequences for the servers of one shape, each with its profile."""

    def __init__(self, shape: Shape, height: int) -> None:
        self.shape = shape
        self.height = height
        self.servers = server_leaves(shape)
        self._n = len(self.servers)
        self._servers_on = Counter(self.servers)
        self._servers_below = below(self._servers_on)
        self.occupied_leaves = frozenset(self._servers_on)
        self._scale = lcm(*range(1, self._n + 1)) ** height  # clears any one step's denominators
        self.denominator = self._scale ** (self._n - 1)
        self._cached_next_states = cache(self._next_states)
        self._cached_turning_height = cache(self._turning_height)

    def _free_servers(self, state: _State) -> dict[Leaf, int]:
        """The state as a mapping from leaves, which it lists in their order among the servers."""
        return dict(zip(self._servers_on, state, strict=True))

    def _turning_height(self, state: _State, request: Leaf) -> int:
        """The height that RWGM climbs to for the request."""
        return self.height - len(climb(self._free_servers(state), request))

    def _next_states(self, state: _State, request: Leaf) -> list[tuple[_State, int]]:
        """Each state that RWGM can leave after the request, with its probability times `_scale`."""
        free = self._free_servers(state)
        return [
            (tuple(m - (leaf == taken) for leaf, m in free.items()), int(p * self._scale))
            for taken, p in law(partial(step, free, request)).items()
        ]

    def profiles(self, prefix: Requests) -> Iterator[tuple[Requests, Profile]]:
        """Yield each sequence of n requests that starts with `prefix`, and its profile.

        The order is that of `request_sequences`.
        """
        zeros = (0,) * (self.height + 1)
        empty = Profile(zeros, zeros, len(self._servers_on) == self._n, strangers_first=True)
        all_free = tuple(self._servers_on.values())
        return self._continuations(prefix, (), {all_free: 1}, empty)

    def _continuations(
        self, prefix: Requests, earlier: Requests, weights: dict[_State, int], so_far: Profile
    ) -> Iterator[tuple[Requests, Profile]]:
        """Yield those results of `profiles(prefix)` that begin with the `earlier` requests.

        `weights` are those of the states after these requests, and `so_far` is their profile.
        """
        time = len(earlier)
        requests_below = below(Counter(earlier))
        to_denominator = self._scale ** (self._n - 1 - time)
        had_partner = any(request in self._servers_on for request in earlier)
        if time < len(prefix):
            choices = [prefix[time]]
        else:
            choices = next_requests(self.shape, self.height, earlier)
        for request in choices:
            turns = list(so_far.turns)
            for state, weight in weights.items():
                turns[self._cached_turning_height(state, request)] += weight * to_denominator
            # The optimum has one more pair inside each subtree that has a server to spare.
            inside = [
                pairs + (requests_below.get(u, 0) < self._servers_below.get(u, 0))
                for pairs, u in zip(so_far.inside, ancestors(request), strict=True)
            ]
            distinct = so_far.distinct and request not in requests_below
            is_late_stranger = had_partner and request not in self._servers_on
            strangers_first = so_far.strangers_first and not is_late_stranger
            profile = Profile(tuple(turns), tuple(inside), distinct, strangers_first)
            if time + 1 == self._n:
                yield (*earlier, request), profile
                continue
            next_weights: dict[_State, int] = defaultdict(int)
            for state, weight in weights.items():
                for after, share in self._cached_next_states(state, request):
                    next_weights[after] += weight * share
            yield from self._continuations(prefix, (*earlier, request), next_weights, profile)
