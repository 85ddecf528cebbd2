"""The introduction's two ratios for the star with k leaves, checked by solving the game."""

from fractions import Fraction

from icontract import ensure

from rwgm import Embedded
from rwgm.adversary.deterministic import best_deterministic
from rwgm.adversary.rules import Game
from rwgm.adversary.worst import worst_of
from rwgm.exact.budget import Budget
from rwgm.families import star
from rwgm.paper.harmonic import harmonic
from rwgm.paper.online import at_random
from rwgm_specs.claim import Over, Section
from rwgm_specs.formulas import equal

deterministic = Section(
    "Star, deterministic",
    Over.STARS,
    position=0,
    summary="With k leaves, the best deterministic ratio is 2k − 1.",
)
randomized = Section(
    "Star, randomized",
    Over.STARS,
    position=1,
    summary="The best randomized ratio there is 2H_k − 1.",
)


def deterministic_ratio(n: int) -> int:
    """2n − 1: the best competitive ratio of a deterministic algorithm with n servers."""
    return 2 * n - 1


def randomized_ratio(k: int) -> Fraction:
    """2H_k − 1: the best competitive ratio of a randomized algorithm on the star with k leaves."""
    return 2 * harmonic(k) - 1


@deterministic.statement()
@ensure(lambda k, result: equal(result, deterministic_ratio(k)))
def star_deterministic(k: int) -> Fraction | None:
    """The best deterministic ratio on the star is 2k − 1."""
    return best_deterministic(Game(star(k)))


@randomized.statement()
@ensure(lambda k, result: equal(result[0], randomized_ratio(k)))
@ensure(lambda k, result: equal(result[1], randomized_ratio(k)))
def star_randomized(k: int) -> tuple[Fraction | None, Fraction | None]:
    """The best randomized ratio is 2H_k − 1, and the paper's algorithm with random ties has it."""
    from rwgm.adversary.randomized import best_randomized  # loads SciPy

    game = Game(star(k))
    solution = best_randomized(game)
    worst = worst_of(game, Embedded(ties=at_random), Budget(), method="reference")
    return solution.ratio if solution else None, worst.worst_ratio
