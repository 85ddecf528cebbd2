"""The pictures and the table of the page on the ladder. Floats here only place the ink."""

import math
from fractions import Fraction
from typing import Any

from matplotlib.figure import Figure
from matplotlib.patches import Ellipse

import rwgm
from rwgm import families, harmonic
from rwgm.drawing.svg import BLUE, GREY, ORANGE
from rwgm.paper.hst import default_lambda
from rwgm_check.show import plots
from rwgm_specs.beyond.ladder import closed_form
from rwgm_specs.embedding_theorem import alpha

EULER = 0.5772156649015329


def ladder_figure(rungs: int, groups: int, size: int, j: int) -> Figure:
    """The family, with the balls of x and y at a radius that takes in rung j for x alone."""
    figure = Figure((5.6, 4.2), layout="constrained")
    axes = figure.add_subplot()
    axes.axis("off")
    radius = rungs + j + 0.5
    for centre, name, colour, depth in (0, "x", ORANGE, -1.5), (-1, "y", BLUE, -2.6):
        axes.plot(centre, 0.3, "o", color=colour, ms=7)
        axes.text(centre, 0.9, name, ha="center", style="italic", size=12)
        axes.plot(
            [-1.4, centre + radius], [depth, depth], color=colour, lw=3, solid_capstyle="butt"
        )
        axes.plot([centre + radius] * 2, [depth, 5], ":", color=colour)
        axes.text(-1.4, depth + 0.25, f"the ball of {name}", size=9)
    axes.plot([-1.4, 2 * rungs - 0.6], [0, 0], color=GREY, lw=1)
    for k in range(rungs):
        heights = [0.3 * (i + 1) for i in range(2 ** (k + 1))]
        axes.plot(
            [rungs + k] * len(heights), heights, "o", color=ORANGE if k == j else GREY, ms=3.5
        )
        axes.text(rungs + k, heights[-1] + 0.4, f"rung {k}", ha="center", size=9)
    for position in -1, 0, *range(rungs, 2 * rungs):
        axes.text(position, -0.65, str(position).replace("-", "−"), ha="center", size=9)
    for k in range(groups):
        middle = -0.6 + k * 2 * rungs / groups + 0.3
        axes.add_patch(Ellipse((middle, -5.2), 1.1, 2, fill=False, color=GREY))
        for i in range(size):
            angle = 2 * math.pi * (i + 0.5) / size
            x, y = middle + 0.3 * math.cos(angle), -5.2 + 0.55 * math.sin(angle)
            axes.plot(x, y, "o", color=GREY, ms=3.5)
        axes.text(middle, -6.9, f"group {k}", ha="center", size=9)
    words = "K apart inside a group, and λK from everything else"
    axes.text(rungs - 1, -3.8, words, ha="center", size=9)
    axes.set(ylim=(-7.2, 5.8))
    return figure


def _rough_harmonic(m: int) -> Fraction:
    """H_m, or for a large m its expansion, which is then off by under 10⁻⁵."""
    return harmonic(m) if m <= 128 else Fraction(math.log(m) + EULER + 1 / (2 * m))


def _upper_bound(n: int, lam: Fraction) -> Fraction:
    """Theorem 1's 2λα + 1. As H_1 = 1, α for n points is H_n times α for one."""
    return 2 * lam * _rough_harmonic(n) * alpha(1, lam) + 1


def ladder_growth_figure() -> Figure:
    """The ladder's cost and Theorem 1's bound at the paper's λ, up to 10³⁰¹ servers."""
    exponents = sorted({round(3 * 1.07**k) for k in range(76)} | {500})
    digits, lower, upper, order = [], [], [], []
    for m in exponents:
        n = 2 ** (2 * m + 1)
        lam = Fraction(math.ceil(2 * (1 + math.log(n))))
        digits.append(math.log10(n))
        lower.append(float(closed_form(2 * m - 1, 2**m, 2**m, lam, _rough_harmonic)))
        upper.append(float(_upper_bound(n, lam)))
        order.append(math.log(n) ** 3 / math.log(math.log(n)))
    figure, axes = plots.canvas(5.2, 3.6)
    axes.plot(digits, upper, color=ORANGE, label="Theorem 1's bound")
    axes.plot(digits, order, "--", color=GREY, label="ln³ n / ln ln n")
    axes.plot(digits, lower, color=BLUE, label="the ratio on the ladder")
    axes.set(xscale="log", yscale="log", xlabel="servers", ylabel="ratio")
    ticks = {3: "10³", 10: "10¹⁰", 30: "10³⁰", 100: "10¹⁰⁰", 300: "10³⁰⁰"}
    axes.set_xticks(list(ticks), list(ticks.values()))
    axes.set_xticks([], minor=True)
    axes.legend(frameon=False)
    return figure


def ladder_table(runs: int) -> list[tuple[Any, ...]]:
    """The closed form beside seeded runs, on ladders for the paper's λ and for BBGN's."""
    rows: list[tuple[Any, ...]] = [("n", "λ", "closed form", "Theorem 1", "BBGN", "guarded")]
    for m in 2, 3:
        sizes = 2 * m - 1, 2**m, 2**m
        n = 2 ** (2 * m + 1)
        for lam in default_lambda(n), Fraction(2):
            algorithms = {"paper": rwgm.Embedded(lam=lam), "bbgn": "bbgn", "guarded": "guarded"}
            standings = rwgm.compare(families.ladder(*sizes, lam), algorithms, runs=runs)
            means = [f"{s.mean_ratio:.1f} ± {s.interval[1] - s.mean_ratio:.1f}" for s in standings]
            rows.append((n, lam, f"{float(closed_form(*sizes, lam, harmonic)):.1f}", *means))
    return rows
