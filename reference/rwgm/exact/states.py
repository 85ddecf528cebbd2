"""The law of an online algorithm's state, and what one more request does to it.

A *state* is all that the algorithm remembers between two requests. Playing whole games takes up to
n! runs, but runs that come to the same state can go on as one. Expected costs and the adversary's
search both step through states here. They differ in where the states come from: see `Responses`.

A law is kept as whole-number weights in lowest terms. That is quicker than fractions, and equal
laws are then equal values.
"""

from collections import defaultdict
from collections.abc import Callable, Hashable, Iterator, Mapping, Sequence
from fractions import Fraction
from math import gcd, lcm
from typing import Any, NamedTuple, Protocol, TypeAlias

from rwgm.exact.budget import Budget
from rwgm.exact.chance import whole_weights

#: Each state's number, with a weight in proportion to its probability.
StateLaw: TypeAlias = frozenset[tuple[int, int]]

TERMS_PER_STATE = 12  # so many additions of weights take as long as one state of a budget
REMEMBERED_STAGES = 5000


class Move(NamedTuple):
    """One way to serve a request."""

    server: int
    state: Hashable  #: the one that it leads to
    probability: Fraction


class Responses(Protocol):
    """What one algorithm does on one set of servers. The work is charged to the budget."""

    def first_states(self, budget: Budget) -> dict[Any, Fraction]:
        """The law of the state before any request."""

    def moves(self, state: Any, request: Any, budget: Budget) -> list[Move]:
        """Each way in which the request may be served from this state."""


class _Step(NamedTuple):
    """What one request does in one state. Its cost and probabilities are over `denominator`."""

    denominator: int
    cost: int  #: the expected distance
    servers: list[tuple[int, int]]  #: each move's server, with its probability
    following: list[tuple[int, int]]  #: each next state's number, with its probability
    work: int  #: what finding the moves took of a budget


class Stage(NamedTuple):
    """What one request does to a law."""

    server: dict[int, Fraction]  #: the law of the server that it gets
    following: StateLaw
    work: int  #: what it takes of a budget


def _in_lowest_terms(weights: Mapping[int, int]) -> StateLaw:
    """The law with these weights."""
    divisor = gcd(*weights.values())
    return frozenset([(state, weight // divisor) for state, weight in weights.items()])


def _next_weights(shares: list[tuple[_Step, int]]) -> dict[int, int]:
    """The weight of each state that these steps lead to."""
    weights: dict[int, int] = defaultdict(int)
    for step, share in shares:
        for state, odds in step.following:
            weights[state] += share * odds
    return weights


class StateLaws:
    """The laws of one algorithm's state on one set of servers. Every step is worked out once.

    `distance(request, server)` gives what a move costs, in whole units.
    """

    def __init__(
        self, responses: Responses, distance: Callable[[Any, int], int] = lambda *_: 0
    ) -> None:
        self._responses = responses
        self._distance = distance
        self._states: list[Hashable] = []
        self._number_of: dict[Hashable, int] = {}
        self._steps: dict[Hashable, dict[int, _Step]] = defaultdict(dict)
        self._stages: dict[tuple[StateLaw, Hashable], Stage] = {}
        self._start: Stage | None = None

    def _number(self, state: Hashable) -> int:
        """The state's number. States are numbered as they are met."""
        number = self._number_of.setdefault(state, len(self._states))
        if number == len(self._states):
            self._states.append(state)
        return number

    def first(self, budget: Budget) -> StateLaw:
        """The law before any request. Its work is charged at every call."""
        if self._start:
            budget.spend(self._start.work)
        else:
            spent_before = budget.spent
            start = self._responses.first_states(budget)
            weights = zip(map(self._number, start), whole_weights(start.values()), strict=True)
            self._start = Stage({}, _in_lowest_terms(dict(weights)), budget.spent - spent_before)
        return self._start.following

    def _new_step(self, state: int, request: Hashable, budget: Budget) -> _Step:
        """Work out and remember what the request does in the state of this number."""
        spent_before = budget.spent
        moves = self._responses.moves(self._states[state], request, budget)
        weights = whole_weights([move.probability for move in moves])
        servers = [(move.server, weight) for move, weight in zip(moves, weights, strict=True)]
        following: dict[int, int] = defaultdict(int)
        for move, weight in zip(moves, weights, strict=True):
            following[self._number(move.state)] += weight
        step = self._steps[request][state] = _Step(
            denominator=sum(weights),
            cost=sum(weight * self._distance(request, server) for server, weight in servers),
            servers=servers,
            following=list(following.items()),
            work=budget.spent - spent_before,
        )
        return step

    def _shares(self, law: StateLaw, request: Hashable, budget: Budget) -> list[tuple[_Step, int]]:
        """Each state's step, with the factor that brings its probabilities to a common scale."""
        known = self._steps[request]
        steps = [
            (known.get(state) or self._new_step(state, request, budget), weight)
            for state, weight in law
        ]
        common = lcm(*{step.denominator for step, _ in steps})
        return [(step, weight * (common // step.denominator)) for step, weight in steps]

    def after(self, law: StateLaw, request: Hashable, budget: Budget) -> tuple[Fraction, StateLaw]:
        """The expected cost of the request, and the next law. Only new work is charged."""
        shares = self._shares(law, request, budget)
        weights = _next_weights(shares)
        cost = terms = 0
        for step, share in shares:
            cost += share * step.cost
            terms += 2 + len(step.following)
        budget.spend(1 + terms // TERMS_PER_STATE)
        return Fraction(cost, sum(weights.values())), _in_lowest_terms(weights)

    def _new_stage(self, law: StateLaw, request: Hashable, budget: Budget) -> Stage:
        """Work out and remember what the request does to the law."""
        shares = self._shares(law, request, budget)
        weights: dict[int, int] = defaultdict(int)
        for step, share in shares:
            for server, odds in step.servers:
                weights[server] += share * odds
        total = sum(weights.values())
        if len(self._stages) >= REMEMBERED_STAGES:
            self._stages.clear()
        stage = self._stages[law, request] = Stage(
            server={server: Fraction(weights[server], total) for server in sorted(weights)},
            following=_in_lowest_terms(_next_weights(shares)),
            work=sum(step.work for step, _ in shares),
        )
        return stage

    def stages(self, requests: Sequence[Hashable], budget: Budget) -> Iterator[Stage]:
        """Yield what each request does in its turn.

        Remembered work is charged too, so that hitting the limit never depends on earlier calls.
        """
        law = self.first(budget)
        for request in requests:
            spent_before = budget.spent
            stage = self._stages.get((law, request)) or self._new_stage(law, request, budget)
            budget.spend(spent_before + stage.work - budget.spent)
            yield stage
            law = stage.following
