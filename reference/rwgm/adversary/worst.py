"""An algorithm's exact competitive ratio on given servers, with requests that attain it.

The optimum depends only on the multiset of the requests, and what the algorithm will yet pay only
on the law of its state. So the search adds one request at a time, and sequences that agree in both
go on as one. It keeps their dearest, or for the random-order model their mean cost.

RWGM's law depends on the multiset alone, as docs/beyond/polynomial.md shows. For it, n requests at
k points are thus one pass over C(n + k, n) multisets, in place of kⁿ sequences.
"""

import sys
from collections import defaultdict
from collections.abc import Iterable, Iterator
from contextlib import suppress
from dataclasses import dataclass
from fractions import Fraction
from typing import NamedTuple, Self, TypeAlias, TypeVar

from icontract import ensure

from rwgm.adversary.responses import state_laws
from rwgm.adversary.rules import Game, Requests, score
from rwgm.adversary.work import count_multisets, forecast, price
from rwgm.algorithms.choosing import resolve
from rwgm.algorithms.setting import Setting
from rwgm.drawing.tables import html_table
from rwgm.exact.budget import Budget, Progress, quiet, reporting
from rwgm.exact.errors import InputError, LimitError, at, brief
from rwgm.exact.states import StateLaw, StateLaws
from rwgm.expectation.expected import expected_cost
from rwgm.files.json.instance_file import json_value
from rwgm.method import MOMENT, Method
from rwgm.metrics.arguments import as_instance
from rwgm.paper.game import Instance
from rwgm.paper.metric import Point
from rwgm.paper.online import Algorithm

#: Requests in rising order, whatever the order of their coming.
Multiset: TypeAlias = Requests


@dataclass(frozen=True)
class WorstCase:
    """What `worst_case` returns: a competitive ratio, and requests that attain it.

    The ratio is None if their optimum is 0. Then either the algorithm pays for them all the same,
    and its ratio is unbounded, or all requests have the optimum 0.
    """

    worst_ratio: Fraction | None  #: the expected cost divided by the optimum
    worst_requests: tuple[Point, ...]  #: the requests on which that ratio is greatest
    #: the algorithm's expected cost on them; with `random_order`, over their orders too
    expected_cost: Fraction
    optimum: Fraction  #: the cost of a cheapest matching for them
    random_order: bool  #: whether they arrive in a uniformly random order
    setting: Setting

    def _repr_html_(self) -> str:
        """An HTML table for notebooks."""
        row = self.worst_ratio, json_value(self.worst_requests), self.expected_cost, self.optimum
        return html_table(("worst ratio", "on the requests", "expected cost", "optimum"), [row])


class _Dearest(NamedTuple):
    """Of some orders of one multiset, the first that costs the most."""

    cost: Fraction = Fraction()
    requests: Requests = ()

    def then(self, r: int, cost: Fraction) -> Self:
        """The same, when one more request comes at point r and costs so much."""
        return type(self)(self.cost + cost if cost else self.cost, (*self.requests, r))

    def joined(self, other: Self) -> Self:
        """The same for these orders together with others."""
        if self.cost == other.cost:
            return self if self.requests < other.requests else other
        return self if self.cost > other.cost else other


class _Mean(NamedTuple):
    """Some orders of one multiset, each as likely as any other."""

    total: Fraction = Fraction()  #: the sum of their costs
    orders: int = 1  #: how many there are

    @property
    def cost(self) -> Fraction:
        """Their mean cost."""
        return self.total / self.orders

    def then(self, r: int, cost: Fraction) -> Self:
        """The same, when one more request comes at point r and costs so much."""
        return type(self)(self.total + cost * self.orders, self.orders) if cost else self

    def joined(self, other: Self) -> Self:
        """The same for these orders together with others."""
        return type(self)(self.total + other.total, self.orders + other.orders)


Orders = TypeVar("Orders", _Dearest, _Mean)


def _with(multiset: Multiset, r: int) -> Multiset:
    """The multiset with one more request at point r."""
    return tuple(sorted((*multiset, r)))


def _costs(
    game: Game, laws: StateLaws, empty: Orders, budget: Budget, progress: Progress
) -> dict[Multiset, Orders]:
    """For each multiset of n requests, the algorithm's expected cost on its orders, in the game's
    `unit`. `empty` is the order of no requests, and its class says how orders are summed up.
    """
    k = len(game.points)
    reached: dict[StateLaw, dict[Multiset, Orders]] = {laws.first(budget): {(): empty}}
    work: list[int] = []
    for served in range(game.n):
        spent_before = budget.spent
        following: dict[StateLaw, dict[Multiset, Orders]] = defaultdict(dict)
        for done, (law, multisets) in enumerate(reached.items()):
            progress(100 * served + 100 * done // len(reached), 100 * game.n)
            budget.spend(1 + price(game, len(multisets)))
            for r in range(k):
                cost, next_law = laws.after(law, r, budget)
                # After the last request the state no longer matters, so all orders are joined.
                known = following[next_law if served + 1 < game.n else frozenset()]
                for multiset, orders in multisets.items():
                    larger = _with(multiset, r)
                    longer = orders.then(r, cost)
                    known[larger] = longer.joined(known[larger]) if larger in known else longer
        reached = following
        work.append(budget.spent - spent_before)
        # The last request has no choice, so it is cheap. A near miss gets the benefit of the doubt.
        ahead = forecast(work, game.n - served - 2, len(set(game.point_of)))
        budget.afford(budget.spent + ahead // 2)
    return reached[frozenset()]


def _optima(game: Game) -> dict[Multiset, int]:
    """The optimum of each multiset of n requests, in the game's `unit`.

    The servers choose their requests one after another.
    """
    least: dict[Multiset, int] = {(): 0}
    for server in game.all_free:
        with_server: dict[Multiset, int] = {}
        for multiset, cost in least.items():
            for r, row in enumerate(game.whole_distances):
                larger = _with(multiset, r)
                total = cost + row[server]
                if larger not in with_server or total < with_server[larger]:
                    with_server[larger] = total
        least = with_server
    return least


def _confirm(
    game: Game, algorithm: Algorithm, laws: StateLaws, requests: Requests, method: Method
) -> None:
    """Require that whole games on these requests cost what the search found, if they are quick."""
    budget = Budget(sys.maxsize)  # the search has paid for these steps
    law = laws.first(budget)
    found = Fraction()
    for r in requests:
        cost, law = laws.after(law, r, budget)
        found += cost * game.unit
    instance = game.instance(requests)
    with suppress(LimitError), reporting(None):
        if expected_cost(instance, algorithm, max_states=10 * MOMENT, method=method) != found:
            raise InputError(
                f"on the requests {brief(list(instance.requests))}, the algorithm plays otherwise "
                "in a whole game than in the search; keep all that it remembers in the matcher"
            )


def _candidates(
    game: Game, laws: StateLaws, budget: Budget, progress: Progress, *, random_order: bool
) -> Iterator[tuple[Requests, Fraction, Fraction]]:
    """Yield each multiset of n requests with its expected cost and optimum, in the game's `unit`.

    It comes in its dearest order, or with `random_order` sorted.
    """
    if random_order:
        means = _costs(game, laws, _Mean(), budget, progress)
        for multiset, best in _optima(game).items():
            yield multiset, means[multiset].cost, Fraction(best)
    else:
        dearest = _costs(game, laws, _Dearest(), budget, progress)
        for multiset, best in _optima(game).items():
            yield dearest[multiset].requests, dearest[multiset].cost, Fraction(best)


@ensure(
    lambda game, result: (
        result.optimum == game.optimum(tuple(map(game.points.index, result.worst_requests)))
    ),
    "the assignment solver finds the same optimum",
)
def worst_of(
    game: Game,
    algorithm: Algorithm,
    budget: Budget,
    *,
    random_order: bool = False,
    method: Method = "auto",
    progress: Progress = quiet,
) -> WorstCase:
    """The algorithm's largest expected ratio in the game, and the first requests that attain it."""
    k = len(game.points)
    with at(f"the worst of {game.n:,} requests at {k:,} points"):
        budget.afford(game.n * k)  # so that the multisets can be counted quickly
        budget.afford(price(game, count_multisets(game.n - 1, k)))
        budget.spend(len(game.distances) * len(game.distances[0]))
        laws = state_laws(game, algorithm, method, budget)
        candidates = sorted(_candidates(game, laws, budget, progress, random_order=random_order))
        requests, paid, best = max(candidates, key=lambda candidate: score(*candidate[1:]))
        for order in requests, requests[::-1]:
            _confirm(game, algorithm, laws, order, method)
    return WorstCase(
        worst_ratio=paid / best if best else None,
        worst_requests=game.instance(requests).requests,
        expected_cost=paid * game.unit,
        optimum=best * game.unit,
        random_order=random_order,
        setting=Setting.of(game.setting, algorithm),
    )


def worst_case(
    instance: Instance,
    algorithm: Algorithm | str = "rwgm",
    *,
    points: Iterable[Point] = (),
    random_order: bool = False,
    max_states: int | None = None,
) -> WorstCase:
    """The algorithm's exact competitive ratio for the instance's n servers, as in `rwgm worst`.

    That is the greatest ratio of expected cost to optimum over all sequences of n requests. An
    adversary picks them, with repeats, from the points that the instance names and the further
    `points`. With `random_order` it chooses only which requests come, and their order is uniformly
    random.

    >>> from rwgm import Uniform
    >>> found = worst_case(Instance(Uniform(), "abc", []), points="x")
    >>> str(found.worst_ratio), found.worst_requests
    ('11/6', ('x', 'a', 'b'))
    """
    instance = as_instance(instance)
    algorithm = resolve(algorithm, instance.metric)
    game = Game(instance, points)
    return worst_of(game, algorithm, Budget(max_states), random_order=bool(random_order))
