"""All that is known of one game."""

from dataclasses import dataclass
from fractions import Fraction

from rwgm.answers.game.deterministic import best_deterministic, worst_case
from rwgm.answers.game.randomized import best_randomized
from rwgm.answers.game.rules import Game
from rwgm.answers.reports import Progress, Setting, quiet
from rwgm.paper.metric import Point
from rwgm.paper.online import Algorithm


@dataclass(frozen=True)
class Attack:
    """One sequence that the best adversary may draw."""

    requests: tuple[Point, ...]
    probability: Fraction


@dataclass(frozen=True)
class GameSolution:
    """The best ratios are None if every optimum is 0, and the worst also if it is unbounded."""

    best_deterministic: Fraction | None
    best_randomized: Fraction | None
    worst_ratio: Fraction | None  #: of the given algorithm
    worst_requests: tuple[Point, ...]  #: on which it has that ratio
    adversary: list[Attack]  #: `requests` with a `probability`, which force `best_randomized`
    setting: Setting


def solved(
    game: Game, algorithm: Algorithm, max_states: int | None, progress: Progress = quiet
) -> GameSolution:
    progress(0, 3)
    worst, sequence = worst_case(game, algorithm, max_states)
    progress(1, 3)
    deterministic = best_deterministic(game)
    progress(2, 3)
    value = best_randomized(game)
    draws = value.adversary.items() if value else ()
    return GameSolution(
        deterministic,
        value.ratio if value else None,
        worst,
        game.instance(sequence).requests,
        [Attack(game.instance(drawn).requests, p) for drawn, p in draws],
        Setting.of(game.setting, algorithm),
    )
