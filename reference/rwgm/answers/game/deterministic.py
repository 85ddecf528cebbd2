"""The best deterministic ratio by minimax, and a given algorithm's worst ratio."""

from fractions import Fraction
from functools import cache
from typing import TypeAlias

from rwgm.answers.expected import expected_cost
from rwgm.answers.game.rules import FreeServers, Game, Requests, server_choices
from rwgm.answers.method import Method
from rwgm.paper.online import Algorithm

#: (unbounded, ratio). Paying anything when the optimum is 0 is worse than every ratio.
Score: TypeAlias = tuple[bool, Fraction]


def score(paid: Fraction, best: Fraction) -> Score:
    """A sort key for paid / best: (whether it is unbounded, the ratio or 0 if best is 0)."""
    return (False, paid / best) if best else (paid > 0, Fraction())


def best_deterministic(game: Game) -> Fraction | None:
    """The best ratio of any deterministic algorithm, or None if every sequence has optimum 0.

    Greedy serves those at cost 0, so the ratio is never unbounded.
    """

    @cache
    def value(requests: Requests, free: FreeServers, paid: Fraction) -> Score:
        """The score under best play, once `paid` was spent on these requests."""
        if not free:
            return score(paid, game.optimum(requests))
        return max(
            min(
                value(tuple(sorted((*requests, r))), left, paid + game.distances[r][s])
                for s, left in server_choices(free)
            )
            for r in game.requestable
        )

    return value((), game.all_free, Fraction())[1] or None


def worst_case(
    game: Game, algorithm: Algorithm | str, max_states: int | None = None, method: Method = "auto"
) -> tuple[Fraction | None, Requests]:
    """The algorithm's largest expected ratio, and the first sequence that attains it.

    The ratio is None if that sequence has optimum 0.
    """
    scores = {}
    for requests in game.sequences():
        instance = game.instance(requests)
        paid = expected_cost(instance, algorithm, max_states=max_states, method=method)
        scores[requests] = score(paid, game.optimum(requests))
    worst = max(scores, key=scores.__getitem__)
    return scores[worst][1] or None, worst
