"""What the pages' `show` blocks and `value` roles can call. Every figure is computed here."""

# ruff: noqa: F401
from collections import defaultdict
from colorsys import hls_to_rgb
from dataclasses import replace
from fractions import Fraction
from html import escape
from itertools import combinations
from typing import Any

from matplotlib.figure import Figure

import rwgm
from companion.contracts import contract_table, translated_table
from companion.ladder import ladder_figure, ladder_growth_figure, ladder_table
from companion.pictures import lemma_6, lemma_7, theorem_8
from companion.pictures.marks import Rows
from companion.verdicts import HAS_COQ, ROOT, entries
from rwgm import Chance, Instance, Line, Uniform, families, harmonic
from rwgm.drawing.svg import BLUE, GREY, ORANGE
from rwgm.drawing.trees import embedding_svg
from rwgm.exact.logarithm import enclose, log
from rwgm.fast.expectation.tree_law import embedding_law
from rwgm.fast.optimum import augmenting_paths
from rwgm.fast.search import nearest
from rwgm.files.json import schema
from rwgm.paper import partners
from rwgm.paper.hst import default_lambda, paper_lambda
from rwgm.paper.online import at_random
from rwgm.paper.turns import cost_formula
from rwgm_check.coq.theorems import THEOREMS, statements_of
from rwgm_check.show import plots
from rwgm_check.show.sandbox import page as sandbox
from rwgm_check.sweep import run as sweep
from rwgm_check.testing import assert_conforms
from rwgm_check.verify.evidence import findings
from rwgm_check.verify.report import records as report
from rwgm_check.verify.run import INSTANCE_STATES
from rwgm_specs import notation
from rwgm_specs.embedding_theorem import alpha
from rwgm_specs.errata import ERRATA, GROWING
from rwgm_specs.main_theorem import competitive_ratio
from rwgm_specs.notation import expected_moves, moved, rwgm_turns
from rwgm_specs.proofs.multiplicities import pulled_apart
from rwgm_specs.registry import claims
from rwgm_specs.tree_theorem import theorem_bounds
from rwgm_specs.uniform_case import uniform_bound


def example(name: str) -> Instance:
    return rwgm.read_instance(ROOT / "examples" / f"{name}.json")


def cost_table(game: Instance) -> Rows:
    """Each cost that RWGM may pay, with its probability."""
    chances: dict[Fraction, Fraction] = defaultdict(Fraction)
    for matching, probability in rwgm.distribution(game).items():
        chances[rwgm.cost(game, matching)] += probability
    return [("cost", "probability"), *sorted(chances.items())]


def star_table() -> Rows:
    algorithms = "rwgm", rwgm.Embedded(ties=at_random)
    rows = [
        (k, *(rwgm.worst_case(families.star(k), a).worst_ratio for a in algorithms))
        for k in (2, 3, 4)
    ]
    return [("k", "worst ratio, fixed ties", "worst ratio, random ties"), *rows]


def theorem_one_table() -> Rows:
    rows: Rows = [("n", "λ", "α", "2λα + 1", "2n − 1")]
    for n in (10, 100, 1000, 10_000):
        lam, stretch = default_lambda(n), alpha(n, default_lambda(n))
        rows.append((n, lam, round(stretch), round(competitive_ratio(lam, stretch)), 2 * n - 1))
    return rows


def theorem_three_table(game: Instance) -> Rows:
    """The three sides of Theorem 3, at the λ of the game's own tree."""
    lam = game.metric.lam
    # The claim's bounds are at λ = 2(1 + log n), so give them the "log n" that makes this λ.
    sides = rwgm.expected_cost(game), *theorem_bounds(rwgm.optimal_turns(game), lam / 2 - 1)
    return [("λ", "expected cost", "the first bound", "λ·opt"), (lam, *sides)]


def errata_table() -> Rows:
    rows = [(e.weight, e.place, f"{e.fault} {e.remedy}") for e in ERRATA.values()]
    return [("kind", "place", "the fault, and its repair"), *rows]


def growing_table(name: str) -> Rows:
    """Both sides of a false step on larger and larger instances."""
    erratum = ERRATA[name.removeprefix("harmonic-")]
    rows: Rows = [("servers", erratum.left, erratum.right, "the step is")]
    for n in 4, 16, 64:
        (found,) = findings(claims()[name], {"instance": GROWING[name](n)}, "e")
        rows.append((n, found.sides[0].left, found.sides[0].right, str(found.holds).lower()))
    return rows


def tightness_table() -> Rows:
    statements = [e for e in entries.values() if e.kind == "statement" and str(e.tightest or "")]
    rows = [(e.paper or "ours", e.id, e.tightest) for e in statements]
    return [("paper", "claim", "left side against the bound"), *rows]


def stretch_table(points: list[int], tree: rwgm.Embedding) -> Rows:
    law = embedding_law(Line(), points, tree.tree.lam).items()
    rows: Rows = [("points", "on the line", "in this tree", "mean over all trees")]
    for i, j in combinations(range(len(points)), 2):
        mean = sum(p * other.distance(i, j) for other, p in law)
        rows.append(
            (f"{points[i]} and {points[j]}", points[j] - points[i], tree.distance(i, j), mean)
        )
    return rows


def harmonic_figure(n: int) -> Figure:
    figure, axes = plots.canvas(4.8, 2.6)
    axes.bar(range(n + 1), [*map(harmonic, range(n + 1))], color=[BLUE] * n + [ORANGE])
    mean = sum(map(harmonic, range(n))) / n
    axes.axhline(mean, color=GREY)
    axes.annotate("", (n + 0.7, mean), (n + 0.7, harmonic(n)), arrowprops={"arrowstyle": "<->"})
    axes.text(n + 0.85, (mean + harmonic(n)) / 2, str(harmonic(n) - mean), va="center")
    axes.text(-0.4, mean + 0.08, "mean")
    axes.set(xlabel="k", ylabel="Hₖ", xlim=(-0.5, n + 1.3), xticks=range(n + 1))
    return figure


def growth_figure() -> Figure:
    figure, axes = plots.canvas(5, 3.4)
    for strangers, colour in (1, BLUE), (4, ORANGE):
        sizes = [4, 6, 10, 18, 32, 56, 100, 178, 300]
        games = [families.displacement(n, strangers) for n in sizes]
        axes.plot(
            sizes, [*map(uniform_bound, games)], "--", color=colour, label=f"bound, δ = {strangers}"
        )
        axes.plot(
            sizes,
            [expected_moves(game, "auto") for game in games],
            "o",
            color=colour,
            label=f"exact, δ = {strangers}",
        )
    axes.set(xscale="log", xlabel="servers", ylabel="expected cost", ylim=0)
    axes.legend(frameon=False)
    return figure


def cascade_ratio(height: int, lam: Any = None) -> Fraction:
    """On the full tree of branching 4. Without a λ, at the paper's own."""
    game = families.cascade(4, height)
    lam = lam or paper_lambda(log(len(game.servers)))
    paid, best = (
        cost_formula(turns, lam) for turns in (rwgm_turns(game, "auto"), rwgm.optimal_turns(game))
    )
    return enclose(paid)[0] / enclose(best)[0]


def cascade_table() -> Rows:
    rows = [(h, 4**h, cascade_ratio(h, 2), cascade_ratio(h)) for h in range(1, 6)]
    shown = [(h, n, *(f"{float(x):.2f}" for x in ratios)) for h, n, *ratios in rows]
    return [("height", "servers", "ratio at λ = 2", "ratio at λ = 2(1 + ln n)"), *shown]


def lambda_figure() -> Figure:
    figure, axes = plots.canvas(5, 3.4)
    lams = [Fraction(k, 4) for k in range(6, 69)]
    for height in range(1, 6):
        (curve,) = axes.plot(
            lams, [cascade_ratio(height, x) for x in lams], label=f"height {height}"
        )
        own = enclose(paper_lambda(log(4**height)))[0]
        axes.plot(own, cascade_ratio(height), "o", color=curve.get_color())
    axes.set(xlabel="λ", ylabel="expected cost / optimum", ylim=1)
    axes.legend(frameon=False)
    return figure


def clusters_figure() -> Figure:
    chance, figure = Chance.seeded(12), Figure((5.6, 2.2), layout="constrained")
    plane = families.random_plane(70, chance)
    tree = rwgm.embed(plane.metric, plane.servers, Fraction(2), chance.order(70), Fraction(3, 2))
    for depth, axes in enumerate(figure.subplots(1, 3), start=1):
        clusters = list(dict.fromkeys(leaf[:depth] for leaf in tree.leaves))
        for k, cluster in enumerate(clusters):
            inside = [
                p
                for p, leaf in zip(plane.servers, tree.leaves, strict=True)
                if leaf[:depth] == cluster
            ]
            cx, cy = (sum(axis) / len(inside) for axis in zip(*inside, strict=True))
            # Steps of the golden angle never repeat a hue, and keep successive ones far apart.
            colour = hls_to_rgb((0.6 + 0.382 * k) % 1, (0.45, 0.33, 0.58)[k % 3], 0.7)
            for x, y in inside:
                axes.plot([cx, x], [cy, y], "-o", color=colour, lw=0.9, ms=2.5, markevery=[1])
        axes.set(xticks=[], yticks=[], aspect="equal", title=f"{len(clusters)} clusters")
    return figure


def race(game: Instance) -> Figure:
    return plots.standings(rwgm.compare(game, runs=100), "")


def oracle_failure() -> str:
    try:
        assert_conforms(rwgm.MNP)
    except AssertionError as failure:
        return f'<div class="highlight wrapped"><pre>{escape(str(failure))}</pre></div>'
    raise AssertionError("the oracle took MNP for RWGM")


def coq_table() -> Rows:
    rows = [("paper", "proved of", "statements")]
    for name, theorem in THEOREMS.items():
        subject = "the model" if theorem.untranslated else "the Python"
        is_checked = HAS_COQ and entries[name].status == "proved"
        paper = entries[name].paper or "ours"
        rows.append(
            (paper, subject if is_checked else "not checked", ", ".join(statements_of(name)))
        )
    return rows


def named_tree(tree: rwgm.Embedding, names: list[int]) -> str:
    return f'<div class="picture">{embedding_svg(tree, names)}</div>'
