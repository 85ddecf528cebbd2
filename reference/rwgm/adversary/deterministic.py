"""The best deterministic ratio, by minimax."""

from fractions import Fraction
from functools import cache

from rwgm.adversary.rules import FreeServers, Game, Requests, Score, score, server_choices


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
