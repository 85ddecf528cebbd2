"""An online algorithm as the adversary sees it: its states, and its moves from each.

A *state* is all that the algorithm remembers between two requests. Runs that come to the same state
go on as one, which is what lets a search share work. Every move is found by running the algorithm.
"""

from collections import defaultdict
from collections.abc import Callable, Hashable, Sequence
from dataclasses import dataclass, field, replace
from fractions import Fraction
from functools import cache, partial
from typing import Any, NamedTuple, Protocol

from rwgm.adversary.fingerprint import fingerprint
from rwgm.algorithms.combinations import Embedded, Guarded, with_method
from rwgm.algorithms.spelling import record_of
from rwgm.exact.budget import Budget
from rwgm.exact.replay import Replay, law, outcomes, outside_randomness
from rwgm.expectation.request_by_request import Enumeration
from rwgm.method import Method
from rwgm.paper.discretization import g
from rwgm.paper.embedding import Embedding
from rwgm.paper.general import given_tree, lambda_of
from rwgm.paper.metric import Metric, Point
from rwgm.paper.online import Algorithm, Referee, at_random, lowest
from rwgm.random_trees.law import clusters, grouped, tree_shapes

REPLAY_PRICE = 20  # in a budget's states, for starting a game and taking its fingerprint
OPTION_PRICE = 2  # for each option of a game's widest draw


class Move(NamedTuple):
    """One way to serve a request."""

    server: int
    state: Hashable  #: the one that it leads to
    probability: Fraction


class Responses(Protocol):
    """What one algorithm does on one set of servers. The work is charged to a budget."""

    def first_states(self) -> dict[Any, Fraction]:
        """The law of the state before any request."""

    def moves(self, state: Any, request: Point) -> list[Move]:
        """Each way in which the request may be served from this state."""


class _ByCopying:
    """The responses of one of our own classes, whose matcher is copied before each request."""

    def __init__(self, enumeration: Enumeration, budget: Budget) -> None:
        self._enumeration = enumeration
        self._budget = budget

    def first_states(self) -> dict[Any, Fraction]:
        return self._enumeration.first_stage(self._budget).states

    def moves(self, state: Any, request: Point) -> list[Move]:
        found = self._enumeration.moves(state, request, self._budget)
        self._budget.spend(len(found) * self._enumeration.move_price)
        return [Move(*move) for move in found]


@dataclass(frozen=True)
class _Run:
    """A state, and one run that comes to it. Runs that come to the same state are equal."""

    state: Hashable
    requests: tuple[Point, ...] = field(compare=False)
    answers: tuple[int, ...] = field(compare=False)
    draws: tuple[int, ...] = field(compare=False)


@dataclass(frozen=True)
class _ByReplaying:
    """The responses of any algorithm. It cannot be copied safely, so it is brought back to a state
    by playing one run that leads there again.
    """

    algorithm: Algorithm
    metric: Metric
    servers: Sequence[Point]
    budget: Budget
    weight: int  #: how many times as long as a simple algorithm it takes

    def _play(self, requests: tuple[Point, ...], chance: Replay) -> _Run:
        """Play these requests from the start of a game."""
        self.budget.spend(self.weight * (REPLAY_PRICE + len(requests) * len(self.servers) // 2))
        matcher = self.algorithm(self.metric, self.servers, chance)
        referee = Referee(matcher, len(self.servers))
        answers = tuple([referee.serve(request) for request in requests])
        draws = tuple(chance.script)
        # A draw among many takes long, as among random trees, and each option will be
        # played again for each request.
        widest = max(chance.widths, default=0)
        self.budget.spend(OPTION_PRICE * widest)
        self.budget.afford(OPTION_PRICE * widest**2 * len(self.servers))
        memory: Hashable = None  # with one server left, what it remembers no longer matters
        if len(self.servers) - len(requests) > 1:
            memory = fingerprint(matcher, self.metric) or (requests, draws)
        return _Run((memory, frozenset(answers)), requests, answers, draws)

    def first_states(self) -> dict[Any, Fraction]:
        states: dict[_Run, Fraction] = defaultdict(Fraction)
        for run, probability in outcomes(partial(self._play, ()), self.budget):
            states[run] += probability
        return states

    def moves(self, state: _Run, request: Point) -> list[Move]:
        longer = partial(self._play, (*state.requests, request))
        runs = list(outcomes(longer, self.budget, first=state.draws))
        if any(run.answers[:-1] != state.answers for run, _ in runs):
            raise outside_randomness()
        reached = sum(probability for _, probability in runs)
        return [Move(run.answers[-1], run, probability / reached) for run, probability in runs]


class _OnOneTree:
    """The responses of Theorem 1's algorithm once its tree is drawn. Its state is the rule's."""

    def __init__(
        self, rule: Responses, tree: Embedding, law_of_g: Callable[[Point], dict[int, Fraction]]
    ) -> None:
        self._rule = rule
        self._rule_moves = cache(rule.moves)  # many requests are moved to one leaf
        self._leaves = tree.leaves
        self._law_of_g = law_of_g

    def first_states(self) -> dict[Any, Fraction]:
        return self._rule.first_states()

    def moves(self, state: Hashable, request: Point) -> list[Move]:
        return [
            move._replace(probability=probability * move.probability)
            for nearest, probability in self._law_of_g(request).items()
            for move in self._rule_moves(state, self._leaves[nearest])
        ]


@dataclass(frozen=True)
class _Mixture:
    """The responses of an algorithm that first draws one of several. A state says which."""

    parts: list[Responses]
    probabilities: list[Fraction]

    def first_states(self) -> dict[Any, Fraction]:
        return {
            (k, state): self.probabilities[k] * probability
            for k, part in enumerate(self.parts)
            for state, probability in part.first_states().items()
        }

    def moves(self, state: tuple[int, Hashable], request: Point) -> list[Move]:
        k, inner = state
        return [
            move._replace(state=(k, move.state)) for move in self.parts[k].moves(inner, request)
        ]


def responses_of(
    algorithm: Algorithm, metric: Metric, servers: tuple[Point, ...], method: Method, budget: Budget
) -> Responses:
    """The algorithm's states and moves on these servers."""
    record = record_of(algorithm)
    if record and record.remembers_only_free_servers:
        return _ByCopying(Enumeration(record.plain, metric, servers), budget)
    prefers_twin = isinstance(algorithm, Guarded) or (record and record.twin_remembers_less)
    own_method = "fast" if method == "auto" and prefers_twin else method

    def replayed(chosen: Algorithm) -> Responses:
        weight = 3 if isinstance(chosen, Guarded) else 1  # it runs two others beside itself
        return _ByReplaying(with_method(chosen, own_method), metric, servers, budget, weight)

    embedded = algorithm.background if isinstance(algorithm, Guarded) else algorithm
    if not isinstance(embedded, Embedded) or embedded.ties not in (lowest, at_random):
        return replayed(algorithm)
    # The random tree is drawn once and for all, so the search follows each tree by itself.
    rule, ties = embedded.rule, embedded.ties
    trees = tree_shapes(metric, servers, lambda_of(embedded.lam, len(servers)), method, budget)
    rule_record = record_of(rule)
    if rule_record and rule_record.expected_pairs:  # then it sees only the clusters
        trees = grouped(trees, clusters)
    law_of_g = cache(lambda request: law(partial(g, metric, servers, request, ties=ties)))

    def on_tree(tree: Embedding) -> Responses:
        if isinstance(algorithm, Guarded):
            background = given_tree(tree, with_method(rule, own_method), ties)
            return replayed(replace(algorithm, background=background))
        return _OnOneTree(
            responses_of(rule, tree.tree, tree.leaves, method, budget), tree, law_of_g
        )

    return _Mixture(list(map(on_tree, trees)), list(trees.values()))
