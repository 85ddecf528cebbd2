"""Expected turns from one small Markov chain for each requested path.

Where a request turns depends only on which of its ancestors are green. Fix a path down from the
root. The free counts of the subtrees that hang off it form a Markov chain by themselves, because a
request either stays inside such a subtree or comes out onto the path. Siblings that began alike
and have not been requested are exchangeable, and so are those that will not be requested again, so
a state counts them without naming them. Probabilities are integers over one denominator.
"""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterator, Sequence
from fractions import Fraction
from functools import cached_property
from math import gcd, lcm
from typing import TypeAlias

from rwgm.exact.chance import Budget
from rwgm.paper.game import Instance
from rwgm.paper.hst import Leaf, Vertex, ancestors, height, leaves, turning_point
from rwgm.paper.turns import below

#: The weight of a child with so many free servers, when a request comes down.
Odds: TypeAlias = Callable[[int], int]

#: A class of siblings: one named vertex, all unrequested ones of this first size, or `_DONE`.
Tag: TypeAlias = Vertex | int
Census: TypeAlias = dict[tuple[Tag, int], int]  #: (class, free servers) → green siblings
_DONE = 0


class _Siblings:
    """The green children of one path vertex, apart from the path's own. Equal ones are shared."""

    def __init__(
        self, census: Census, odds: Odds, budget: Budget, shared: dict[object, "_Siblings"]
    ) -> None:
        budget.spend(4 * len(census))  # these are what a wide vertex fills the memory with
        self.census, self.odds, self.budget, self.shared = census, odds, budget, shared
        self.free = sum(free * times for (_, free), times in census.items())
        self.weight = sum(odds(free) * times for (_, free), times in census.items())

    def after_serving(self, source: Tag, free: int, target: Tag) -> "_Siblings":
        """One sibling gives up a server, and passes from one class to another."""
        census = dict(self.census)
        census[source, free] -= 1
        if not census[source, free]:
            del census[source, free]
        if free > 1:
            census[target, free - 1] = census.get((target, free - 1), 0) + 1
        if (key := frozenset(census.items())) not in self.shared:
            self.shared[key] = _Siblings(census, self.odds, self.budget, self.shared)
        return self.shared[key]

    @cached_property
    def descents(self) -> list[tuple["_Siblings", int]]:
        """What a request from above may leave, with its weight."""
        return [
            (self.after_serving(tag, free, tag), self.odds(free) * times)
            for (tag, free), times in self.census.items()
        ]

    def visits(self, source: Tag, target: Tag) -> list[tuple["_Siblings", int]]:
        """What a request into a green member of the class may leave, and for how many members."""
        return [
            (self.after_serving(tag, free, target), times)
            for (tag, free), times in self.census.items()
            if tag == source
        ]


State: TypeAlias = tuple[_Siblings, ...]


class _Chain:
    """The law of the counts that hang off the path to one vertex."""

    def __init__(self, levels: Sequence[Census], odds: Odds, budget: Budget) -> None:
        self.odds = odds
        self.states = {tuple(_Siblings(census, odds, budget, {}) for census in levels): 1}

    def request(self, depth: int, source: Tag, members: int, target: Tag) -> list[Fraction]:
        """Serve a request that leaves the path at this depth, into any one member of a class.

        Returns the probability that it turns at each depth of the path, then that it stays inside.
        """
        turning = [0] * (depth + 2)
        following: dict[int, dict[State, int]] = defaultdict(lambda: defaultdict(int))
        visits = {s: s.visits(source, target) for s in {state[depth] for state in self.states}}
        for state, weight in self.states.items():
            empty = members
            for siblings, times in visits[state[depth]]:
                following[1][(*state[:depth], siblings, *state[depth + 1 :])] += weight * times
                turning[-1] += weight * times
                empty -= times
            if empty:
                turning[self._overflow(state, depth, weight * empty, following)] += weight * empty
        self.states = _over_one_denominator(following)
        return [Fraction(weight, sum(turning)) for weight in turning]

    def _overflow(
        self, state: State, depth: int, weight: int, following: dict[int, dict[State, int]]
    ) -> int:
        """Climb to the first green path vertex and descend. Returns that vertex's depth."""
        free = sum([siblings.free for siblings in state[depth:]])
        while not free:
            depth -= 1
            free = state[depth].free
        level, denominator = depth, 1
        while free:
            siblings = state[level]
            free -= siblings.free
            onward = self.odds(free)
            denominator *= siblings.weight + onward
            for after, share in siblings.descents:
                following[denominator][(*state[:level], after, *state[level + 1 :])] += (
                    weight * share
                )
            level, weight = level + 1, weight * onward
        return depth


def _over_one_denominator(parts: dict[int, dict[State, int]]) -> dict[State, int]:
    common = lcm(*parts)
    states: dict[State, int] = defaultdict(int)
    for denominator, part in parts.items():
        factor = common // denominator
        for state, weight in part.items():
            states[state] += weight * factor
    divisor = gcd(*states.values())
    return {state: weight // divisor for state, weight in states.items()}


def _follow(
    end: Vertex, sizes: dict[Vertex, int], requests: Sequence[Leaf], odds: Odds, budget: Budget
) -> Iterator[tuple[list[Fraction], int]]:
    """Run the chain of the path to `end`, yielding `request`'s answers and the number of states."""
    path = ancestors(end)[::-1]
    unrequested: dict[Vertex, Counter[int]] = {vertex: Counter() for vertex in path}
    for vertex, size in sizes.items():
        if vertex not in unrequested and vertex[:-1] in unrequested:
            unrequested[vertex[:-1]][size] += 1
    levels: list[Census] = [{(n, n): k for n, k in unrequested[v].items()} for v in path]
    chain = _Chain(levels, odds, budget)
    exits = [request[: len(turning_point(end, request)) + 1] for request in requests]
    last = {child: time for time, child in enumerate(exits)}
    named: set[Vertex] = set()
    for time, child in enumerate(exits):
        source: Tag = child
        members = 1
        if child in sizes and child not in named:
            source, members = sizes[child], unrequested[child[:-1]][sizes[child]]
            unrequested[child[:-1]][sizes[child]] -= 1
            named.add(child)
        turning = chain.request(
            len(child) - 1, source, members, _DONE if last[child] == time else child
        )
        yield turning, len(chain.states)


def chained_turns(instance: Instance, odds: Odds, budget: Budget) -> tuple[Fraction, ...]:
    """The expected number of pairs that turn at each height, from 0."""
    (servers, requests), top = leaves(instance), height(instance)
    if top == 0:
        return (Fraction(len(requests)),)
    sizes = below(Counter(servers))
    # Each request is measured on the path to its lowest proper ancestor that has servers.
    times: dict[Vertex, set[int]] = defaultdict(set)
    for time, request in enumerate(requests):
        times[next(v for v in ancestors(request)[1:] if v in sizes)].add(time)
    turns = [Fraction()] * (top + 1)
    ahead = sum(max(measured) + 1 for measured in times.values())
    for end, measured in times.items():
        budget.spend(len(sizes) // 8 + 4 * max(measured))
        steps = _follow(end, sizes, requests[: max(measured) + 1], odds, budget)
        for time, ((*on_path, inside), states) in enumerate(steps):
            ahead -= 1
            budget.spend(states, forecast=states * ahead)
            if time in measured:
                turns[0] += inside
                for depth, probability in enumerate(on_path):
                    turns[top - depth] += probability
    return tuple(turns)
