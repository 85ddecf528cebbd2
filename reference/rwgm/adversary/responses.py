"""An online algorithm as the adversary sees it: its states, and its moves from each.

Every move is found by running the algorithm.
"""

from collections import defaultdict
from collections.abc import Callable, Hashable, Sequence
from dataclasses import dataclass, field, replace
from fractions import Fraction
from functools import cache, partial
from typing import Any

from rwgm.adversary.fingerprint import fingerprint
from rwgm.adversary.rules import Game
from rwgm.algorithms.combinations import Embedded, Guarded, with_method
from rwgm.algorithms.spelling import record_of
from rwgm.exact.budget import Budget
from rwgm.exact.replay import Replay, law, outcomes, outside_randomness
from rwgm.exact.states import Move, Responses, StateLaws
from rwgm.expectation.request_by_request import ByCopying
from rwgm.method import Method
from rwgm.paper.discretization import g
from rwgm.paper.embedding import Embedding
from rwgm.paper.general import given_tree, lambda_of
from rwgm.paper.metric import Metric, Point
from rwgm.paper.online import Algorithm, Referee, at_random, lowest
from rwgm.random_trees.law import clusters, grouped, tree_shapes

REPLAY_PRICE = 20  # in a budget's states, for starting a game and taking its fingerprint
OPTION_PRICE = 2  # for each option of a game's widest draw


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
    weight: int  #: how many times as long as a simple algorithm it takes

    def _play(self, requests: tuple[Point, ...], budget: Budget, chance: Replay) -> _Run:
        """Play these requests from the start of a game."""
        budget.spend(self.weight * (REPLAY_PRICE + len(requests) * len(self.servers) // 2))
        matcher = self.algorithm(self.metric, self.servers, chance)
        referee = Referee(matcher, len(self.servers))
        answers = tuple([referee.serve(request) for request in requests])
        draws = tuple(chance.script)
        # A draw among many takes long, as among random trees, and each option will be
        # played again for each request.
        widest = max(chance.widths, default=0)
        budget.spend(OPTION_PRICE * widest)
        budget.afford(OPTION_PRICE * widest**2 * len(self.servers))
        memory: Hashable = None  # with one server left, what it remembers no longer matters
        if len(self.servers) - len(requests) > 1:
            memory = fingerprint(matcher, self.metric) or (requests, draws)
        return _Run((memory, frozenset(answers)), requests, answers, draws)

    def first_states(self, budget: Budget) -> dict[Any, Fraction]:
        states: dict[_Run, Fraction] = defaultdict(Fraction)
        for run, probability in outcomes(partial(self._play, (), budget), budget):
            states[run] += probability
        return states

    def moves(self, state: _Run, request: Point, budget: Budget) -> list[Move]:
        longer = partial(self._play, (*state.requests, request), budget)
        runs = list(outcomes(longer, budget, first=state.draws))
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

    def first_states(self, budget: Budget) -> dict[Any, Fraction]:
        return self._rule.first_states(budget)

    def moves(self, state: Hashable, request: Point, budget: Budget) -> list[Move]:
        return [
            move._replace(probability=probability * move.probability)
            for nearest, probability in self._law_of_g(request).items()
            for move in self._rule_moves(state, self._leaves[nearest], budget)
        ]


@dataclass(frozen=True)
class _Mixture:
    """The responses of an algorithm that first draws one of several. A state says which."""

    parts: list[Responses]
    probabilities: list[Fraction]

    def first_states(self, budget: Budget) -> dict[Any, Fraction]:
        return {
            (k, state): self.probabilities[k] * probability
            for k, part in enumerate(self.parts)
            for state, probability in part.first_states(budget).items()
        }

    def moves(self, state: tuple[int, Hashable], request: Point, budget: Budget) -> list[Move]:
        k, inner = state
        return [
            move._replace(state=(k, move.state))
            for move in self.parts[k].moves(inner, request, budget)
        ]


@dataclass(frozen=True)
class _InGame:
    """The same responses, to requests that are given by their numbers in a game."""

    responses: Responses
    game: Game

    def first_states(self, budget: Budget) -> dict[Any, Fraction]:
        return self.responses.first_states(budget)

    def moves(self, state: Hashable, request: int, budget: Budget) -> list[Move]:
        found = self.responses.moves(state, self.game.points[request], budget)
        budget.spend(len(found))
        return found


def state_laws(game: Game, algorithm: Algorithm, method: Method, budget: Budget) -> StateLaws:
    """The laws of the algorithm's state in the game, with costs in the game's `unit`."""
    responses = responses_of(algorithm, game.setting.metric, game.setting.servers, method, budget)
    return StateLaws(
        _InGame(responses, game), lambda r, server: game.whole_distances[r][game.point_of[server]]
    )


def responses_of(
    algorithm: Algorithm, metric: Metric, servers: tuple[Point, ...], method: Method, budget: Budget
) -> Responses:
    """The algorithm's states and moves on these servers."""
    record = record_of(algorithm)
    if record and record.remembers_only_free_servers:
        return ByCopying(record.plain, metric, servers)
    prefers_twin = isinstance(algorithm, Guarded) or (record and record.twin_remembers_less)
    own_method = "fast" if method == "auto" and prefers_twin else method

    def replayed(chosen: Algorithm) -> Responses:
        weight = 3 if isinstance(chosen, Guarded) else 1  # it runs two others beside itself
        return _ByReplaying(with_method(chosen, own_method), metric, servers, weight)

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
