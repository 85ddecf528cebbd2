"""The expected turns of RWGM or MNP on a tree, from small Markov chains.

Where a request turns depends only on which of its ancestors are green. So fix a path down from the
root, and call the subtrees that hang off it its *side subtrees*. A request into a green side
subtree is served inside it. Any other comes out onto the path, climbs, and descends into some side
subtree. Neither case depends on *which* servers of a side subtree are free, so the *numbers* of
free servers in them form a Markov chain. We run one such chain for each path that has requests.

To keep the states few, side subtrees of one vertex that cannot be told apart form a *group*, and a
state says only how many members of each group have each number of free servers. The groups are:

- those that have had no request yet and began with the same number of servers;
- each one, by itself, from its first request to its last;
- all those that have had their last request.

A law over the states is kept as whole-number weights, which are the probabilities up to a factor.
"""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterator, Sequence
from fractions import Fraction
from functools import cached_property
from math import gcd, lcm
from typing import NamedTuple, TypeAlias

from rwgm.exact.budget import Budget
from rwgm.paper.game import Instance
from rwgm.paper.hst import Leaf, Vertex, ancestors, height, leaves, turning_point
from rwgm.paper.turns import below

#: From a child's number of free servers to its odds of getting a request that comes down.
DescentRule: TypeAlias = Callable[[int], int]

#: A group's name: its members' first number of servers, or its only member, or `_FINISHED`.
Group: TypeAlias = int | Vertex
_FINISHED = 0

#: For a group and a positive number of free servers: how many members have that number.
GroupCounts: TypeAlias = dict[tuple[Group, int], int]


def rwgm_rule(free: int) -> int:
    """RWGM's odds, which are the same for each green child."""
    return 1 if free else 0


def mnp_rule(free: int) -> int:
    """MNP's odds, which are in proportion to the free servers."""
    return free


class _Siblings:
    """The state of the side subtrees of one vertex.

    Equal states are one object, cached in `known`, so they hash by identity.
    """

    def __init__(
        self,
        counts: GroupCounts,
        odds: DescentRule,
        budget: Budget,
        known: dict[object, "_Siblings"],
    ) -> None:
        budget.spend(4 * len(counts))  # these are what a wide vertex fills the memory with
        self.counts = counts
        self.odds = odds
        self.budget = budget
        self.known = known
        self.free = sum(free * members for (_, free), members in counts.items())
        self.total_odds = sum(odds(free) * members for (_, free), members in counts.items())

    def after_serving(self, group: Group, free: int, new_group: Group) -> "_Siblings":
        """The state after a member with `free` servers uses one, and joins `new_group`."""
        counts = dict(self.counts)
        counts[group, free] -= 1
        if not counts[group, free]:
            del counts[group, free]
        if free > 1:
            counts[new_group, free - 1] = counts.get((new_group, free - 1), 0) + 1
        key = frozenset(counts.items())
        if key not in self.known:
            self.known[key] = _Siblings(counts, self.odds, self.budget, self.known)
        return self.known[key]

    @cached_property
    def after_descent(self) -> list[tuple["_Siblings", int]]:
        """Each state that may follow a descent into one of these subtrees, with its odds."""
        return [
            (self.after_serving(group, free, group), self.odds(free) * members)
            for (group, free), members in self.counts.items()
        ]

    def after_request_into(self, group: Group, new_group: Group) -> list[tuple["_Siblings", int]]:
        """Each state that may follow a request into a green member of `group`.

        With each comes the number of members that lead to it. The member joins `new_group`.
        """
        return [
            (self.after_serving(group, free, new_group), members)
            for (name, free), members in self.counts.items()
            if name == group
        ]


#: One `_Siblings` for each vertex of the path, from the root down.
ChainState: TypeAlias = tuple[_Siblings, ...]

#: Under each denominator, the numerators of the states' weights. Adding these needs no fractions.
WeightsByDenominator: TypeAlias = dict[int, dict[ChainState, int]]


class _TurnLaw(NamedTuple):
    """The probabilities that a request turns at each vertex of the path, or off it."""

    at_depth: list[Fraction]  #: at each vertex of the path, from the root down
    in_side_subtree: Fraction


class _PathChain:
    """The Markov chain of one path. `states` is its law after the requests so far."""

    def __init__(self, start: Sequence[GroupCounts], odds: DescentRule, budget: Budget) -> None:
        self.odds = odds
        self.states = {tuple(_Siblings(counts, odds, budget, {}) for counts in start): 1}

    def serve(self, depth: int, group: Group, members: int, new_group: Group) -> _TurnLaw:
        """Advance the chain by one request, and return the law of where it turns.

        The request is in a side subtree at `depth`, equally likely any of the `members` of `group`,
        green or not. That subtree then joins `new_group`.
        """
        at_depth = [0] * (depth + 1)
        inside = 0
        following: WeightsByDenominator = defaultdict(lambda: defaultdict(int))
        outcomes = {
            siblings: siblings.after_request_into(group, new_group)
            for siblings in {state[depth] for state in self.states}
        }
        for state, weight in self.states.items():
            not_green = members
            for after, green in outcomes[state[depth]]:
                following[1][(*state[:depth], after, *state[depth + 1 :])] += weight * green
                inside += weight * green
                not_green -= green
            if not_green:
                turn = self._climb_and_descend(state, depth, weight * not_green, following)
                at_depth[turn] += weight * not_green
        self.states = _whole_weights(following)
        total = sum(at_depth) + inside
        return _TurnLaw([Fraction(weight, total) for weight in at_depth], Fraction(inside, total))

    def _climb_and_descend(
        self, state: ChainState, depth: int, weight: int, following: WeightsByDenominator
    ) -> int:
        """Serve a request that comes onto the path at `depth`, and return its turn's depth.

        `weight` is split among the states that may follow `state`, and added to `following`.
        """
        free = sum([siblings.free for siblings in state[depth:]])  # below the request's vertex
        while not free:
            depth -= 1
            free = state[depth].free
        level = depth
        denominator = 1
        while free:  # it enters a side subtree at this level, or goes onward down the path
            siblings = state[level]
            free -= siblings.free
            onward = self.odds(free)
            denominator *= siblings.total_odds + onward
            for after, odds in siblings.after_descent:
                following[denominator][(*state[:level], after, *state[level + 1 :])] += (
                    weight * odds
                )
            weight *= onward
            level += 1
        return depth


def _whole_weights(parts: WeightsByDenominator) -> dict[ChainState, int]:
    """The least whole numbers that are proportional to the states' total weights."""
    common = lcm(*parts)
    states: dict[ChainState, int] = defaultdict(int)
    for denominator, part in parts.items():
        factor = common // denominator
        for state, weight in part.items():
            states[state] += weight * factor
    divisor = gcd(*states.values())
    return {state: weight // divisor for state, weight in states.items()}


def _run_chain(
    end: Vertex,
    servers_below: dict[Vertex, int],
    requests: Sequence[Leaf],
    odds: DescentRule,
    budget: Budget,
) -> Iterator[tuple[_TurnLaw, int]]:
    """Yield the law of each request's turn on the path to `end`, with the number of states."""
    path = ancestors(end)[::-1]
    # For each path vertex: how many of its side subtrees of each size have had no request yet.
    unrequested: dict[Vertex, Counter[int]] = {vertex: Counter() for vertex in path}
    for vertex, size in servers_below.items():
        if vertex not in unrequested and vertex[:-1] in unrequested:
            unrequested[vertex[:-1]][size] += 1
    start: list[GroupCounts] = [
        {(size, size): members for size, members in unrequested[vertex].items()} for vertex in path
    ]
    chain = _PathChain(start, odds, budget)
    subtrees = [request[: len(turning_point(end, request)) + 1] for request in requests]
    last_time = {subtree: time for time, subtree in enumerate(subtrees)}
    requested: set[Vertex] = set()
    for time, subtree in enumerate(subtrees):
        group: Group = subtree
        members = 1
        if subtree in servers_below and subtree not in requested:
            group = size = servers_below[subtree]
            members = unrequested[subtree[:-1]][size]
            unrequested[subtree[:-1]][size] -= 1
            requested.add(subtree)
        new_group = _FINISHED if last_time[subtree] == time else subtree
        turn_law = chain.serve(len(subtree) - 1, group, members, new_group)
        yield turn_law, len(chain.states)


def markov_turns(instance: Instance, odds: DescentRule, budget: Budget) -> tuple[Fraction, ...]:
    """The expected turns under `rwgm_rule` or `mnp_rule`. The work may be exponential."""
    servers, requests = leaves(instance)
    tree_height = height(instance)
    if tree_height == 0:
        return (Fraction(len(requests)),)
    servers_below = below(Counter(servers))
    # A request's turn is read off the path to its lowest proper ancestor that has servers. Its side
    # subtree there has no servers or is its own leaf, so to stay inside is to turn at height 0.
    times_by_end: dict[Vertex, set[int]] = defaultdict(set)
    for time, request in enumerate(requests):
        end = next(vertex for vertex in ancestors(request)[1:] if vertex in servers_below)
        times_by_end[end].add(time)
    turns = [Fraction()] * (tree_height + 1)
    steps_left = sum(max(times) + 1 for times in times_by_end.values())
    for end, times in times_by_end.items():
        budget.spend(len(servers_below) // 8 + 4 * max(times))  # for setting the chain up
        steps = _run_chain(end, servers_below, requests[: max(times) + 1], odds, budget)
        for time, (turn_law, states) in enumerate(steps):
            steps_left -= 1
            budget.spend(states, forecast=states * steps_left)
            if time in times:
                turns[0] += turn_law.in_side_subtree
                for depth, probability in enumerate(turn_law.at_depth):
                    turns[tree_height - depth] += probability
    return tuple(turns)
