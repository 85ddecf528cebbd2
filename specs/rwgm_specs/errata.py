"""Each line of the paper that is false as printed: where it is, how much it matters, its repair.

A gap needs a new argument. A slip is mended in place. A reading is a choice that the paper leaves
open, and that fails one way. Each is keyed by the false step that states it.
"""

from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction
from typing import Literal

from rwgm import Instance, Line, Uniform
from rwgm.families import cascade, displacement, two_stars


@dataclass(frozen=True)
class Erratum:
    """One false line of the paper, as the report and the site describe it."""

    weight: Literal["gap", "slip", "reading"]
    place: str  #: where it is in the paper
    fault: str  #: what is wrong, in a sentence
    remedy: str  #: how to repair it, in a sentence
    left: str  #: what to call the left side of the false relation
    right: str  #: what to call its right side
    persists: bool  #: whether it goes on failing as n grows


ERRATA = {
    "pull-apart": Erratum(
        "gap",
        "§3.2.2, the proof of Lemma 6",
        "Pulling equal points apart can lower RWGM's cost.",
        "A potential function gives the same bound.",
        "RWGM's cost",
        "its cost pulled apart",
        persists=True,
    ),
    "recurrence": Erratum(
        "gap",
        "§3.2.3, the last display but one in the proof of Lemma 7",
        "The recurrence forgets the moves where a request leaves.",
        "Summing τ over all heights gives the same bound.",
        "E[M]",
        "the recurrence",
        persists=True,
    ),
    "greedy-as-wrapper": Erratum(
        "gap",
        "§2, the remark after Lemma 2",
        "Lemma 2 does not apply: discretized greedy is not greedy.",
        "A direct induction gives the same ratio.",
        "discretized greedy's cost",
        "greedy's cost",
        persists=True,
    ),
    "any-lambda": Erratum(
        "slip",
        "§3.1, the statement of Theorem 3",
        "It omits its condition on λ.",
        "Add λ = 2(1 + log n).",
        "RWGM's cost",
        "the bound",
        persists=True,
    ),
    "printed-coefficient": Erratum(
        "slip",
        "§3.2.3, the end of the proof of Theorem 3",
        "A coefficient is too low for small n.",
        "Use Lemma 7's.",
        "E[M]",
        "the printed share",
        persists=False,
    ),
    "log-per-pair": Erratum(
        "slip",
        "§3.2.3, before the recurrence in the proof of Lemma 7",
        "A pair is charged log n moves.",
        "Charge 1 + log n.",
        "E[M]",
        "τ·log n",
        persists=True,
    ),
    "unrolled-equality": Erratum(
        "slip",
        "§3.2.3, after the recurrence in the proof of Lemma 7",
        "An upper bound is printed with =.",
        "Read ≤.",
        "the recurrence",
        "the next line",
        persists=True,
    ),
    "subproblem-cost": Erratum(
        "slip",
        "§3.2.1, a sentence in the proof of Lemma 5",
        "A sentence drops a term.",
        "The next display has it.",
        "the remaining cost",
        "the printed sum",
        persists=True,
    ),
    "base-ten-reading": Erratum(
        "reading",
        "§3, wherever log n stands",
        "It fails with log to base 10.",
        "Take base e or 2.",
        "E[M]",
        "the bound in base 10",
        persists=True,
    ),
    "distinct-points-reading": Erratum(
        "reading",
        "§3.2.2, the q of Lemma 6",
        "It fails if q counts points.",
        "Count servers.",
        "RWGM's cost",
        "the bound for q points",
        persists=True,
    ),
}


def _crowded(n: int) -> Instance:
    """A uniform instance with n − 1 servers on one point and one server on another."""
    return Instance(Uniform(), "a" * (n - 1) + "b", "xb")


def _far_line(n: int) -> Instance:
    """Three servers on a line where discretizing misleads greedy, and n − 3 more far away."""
    return Instance(Line(), [0, 10, -11, *range(100, 97 + n)], [0, -4])


def _star(n: int) -> Instance:
    """A tree of height 1 with λ = 3 and n servers, where each request can displace a later one."""
    return cascade(n, 1, Fraction(3))


def _two_stars(n: int) -> Instance:
    """A tree of height 2 with two stars of n/2 servers each."""
    return two_stars(n // 2)


#: For an even n ≥ 4, an instance with n servers that shows whether the fault persists.
GROWING: dict[str, Callable[[int], Instance]] = {
    "pull-apart": _crowded,
    "recurrence": _two_stars,
    "harmonic-recurrence": _two_stars,
    "greedy-as-wrapper": _far_line,
    "any-lambda": _star,
    "printed-coefficient": _two_stars,
    "log-per-pair": displacement,
    "unrolled-equality": _two_stars,
    "subproblem-cost": displacement,
    "base-ten-reading": displacement,
    "distinct-points-reading": lambda n: Instance(Uniform(), "a" * n, "x" * n),
}
