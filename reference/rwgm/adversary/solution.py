"""All that is known of one game."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass
from fractions import Fraction
from math import prod

from rwgm.adversary.deterministic import best_deterministic
from rwgm.adversary.rules import MAX_SIZE, Game
from rwgm.adversary.worst import worst_of
from rwgm.algorithms.choosing import resolve
from rwgm.algorithms.setting import Setting
from rwgm.drawing.tables import html_table
from rwgm.exact.budget import Budget, Progress, quiet
from rwgm.exact.errors import LimitError
from rwgm.files.json.instance_file import json_value
from rwgm.metrics.arguments import as_instance
from rwgm.paper.game import Instance
from rwgm.paper.metric import Point
from rwgm.paper.online import Algorithm


@dataclass(frozen=True)
class Attack:
    """One sequence that the best adversary may draw."""

    requests: tuple[Point, ...]
    probability: Fraction


@dataclass(frozen=True)
class GameSolution:
    """What `solve_game` returns: competitive ratios for the given servers and points.

    The ratios are None if every optimum is 0, and `worst_ratio` also if it is unbounded.
    """

    best_deterministic: Fraction | None  #: the least ratio of any deterministic online algorithm
    best_randomized: Fraction | None  #: the least ratio of any randomized online algorithm
    worst_ratio: Fraction | None  #: the ratio of the given algorithm
    worst_requests: tuple[Point, ...]  #: requests on which it has that ratio
    #: a distribution over request sequences, against which no algorithm beats `best_randomized`
    adversary: list[Attack]
    setting: Setting

    def _repr_html_(self) -> str:
        """An HTML table for notebooks: the best deterministic and randomized competitive ratios,
        and this algorithm's worst ratio with the requests that cause it.
        """
        ratios = self.best_deterministic, self.best_randomized, self.worst_ratio
        headers = "best deterministic", "best randomized", "this algorithm", "on the requests"
        return html_table(headers, [(*ratios, json_value(self.worst_requests))])


def _check_size(game: Game, max_size: int) -> None:
    """Refuse a game whose request sequences times its sets of free servers are over `max_size`."""
    free_sets = prod(count + 1 for count in Counter(game.all_free).values())
    if game.n > 100 or len(game.points) ** game.n * free_sets > max_size:
        raise LimitError(
            f"the game is too large: {len(game.points)}^{game.n} request sequences times the "
            f"sets of free servers is past the limit of {max_size:,}; --max-size raises it. "
            "`rwgm worst` gives one algorithm's ratio on far larger games"
        )


def solved(
    game: Game,
    algorithm: Algorithm,
    max_size: int,
    max_states: int | None,
    progress: Progress = quiet,
) -> GameSolution:
    """The best deterministic and randomized competitive ratios for the game's servers, and the
    given algorithm's worst ratio. Its search may take `max_states` for each request sequence.
    """
    _check_size(game, max_size)
    from rwgm.adversary.randomized import best_randomized  # loads SciPy

    progress(0, 3)
    sequences = len(game.points) ** game.n
    worst = worst_of(game, algorithm, Budget(sequences * Budget(max_states).max_states))
    progress(1, 3)
    deterministic = best_deterministic(game)
    progress(2, 3)
    value = best_randomized(game)
    draws = value.adversary.items() if value else ()
    return GameSolution(
        deterministic,
        value.ratio if value else None,
        worst.worst_ratio,
        worst.worst_requests,
        [Attack(game.instance(drawn).requests, p) for drawn, p in draws],
        Setting.of(game.setting, algorithm),
    )


def solve_game(
    instance: Instance,
    algorithm: Algorithm | str = "rwgm",
    *,
    points: Iterable[Point] = (),
    max_size: int = MAX_SIZE,
    max_states: int | None = None,
) -> GameSolution:
    """The best competitive ratio of any online algorithm for these n servers, and this one's.

    An adversary requests any n of the points that the instance names, as in `rwgm game`, and of the
    further `points`. `LimitError` is raised if the number of request sequences times the number of
    sets of unused servers exceeds `max_size`. `max_states` is allowed for each sequence.
    """
    instance = as_instance(instance)
    return solved(Game(instance, points), resolve(algorithm, instance.metric), max_size, max_states)
