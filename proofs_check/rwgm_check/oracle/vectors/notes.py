"""What a schema says in words. It goes there because format 1 allows a case no further key."""

from collections.abc import Sequence
from fractions import Fraction

from rwgm import HST
from rwgm.paper.embedding import balls, least_distance, sites
from rwgm.paper.hst import default_lambda, is_tree
from rwgm_check.oracle.vectors.cases import Case

_EXACTLY = (
    'Compare exactly, with no tolerance. A number in a string is an integer or a fraction "p/q" in '
    "lowest terms, and may not fit a double. Servers count from 0 in the order given."
)
_TREES = (
    "In an hst, the edges weigh 1, λ, λ², … from the leaves up. In a uniform metric, distinct "
    "points are 1 apart."
)
_THEOREM_1 = (
    "On any other metric the algorithm is Theorem 1's, and pays the metric's own distances. A "
    "request moves to its nearest server, the lowest of a tie. The tree is built as in "
    "embeddings.schema.json, from a uniform order and a random β. For β, cut [1, λ) at the powers "
    "of two, draw a piece [a, b) with odds (b − a)/a, and draw uniformly in it. λ is the least "
    "integer that is at least 2(1 + ln n), for n servers."
)
_RADII = (
    "Let δ be the least distance between two sites. Level i = 0, 1, … has the radius β·δ·λ^(i−1), "
    "and the root is the first level whose radius is at least the diameter. From the root down, "
    "each cluster is split by the first site in the order, from any cluster, whose distance is at "
    "most the radius. The edge above level i weighs β·δ·λ^i. One site alone is a root with no "
    "levels. The radii below run from the root's children to the leaves."
)
_NOTES = {"expected-costs": [_TREES, _THEOREM_1], "optima": [_TREES], "embeddings": [_RADII]}


def _radii(case: Case) -> str:
    lam, beta = Fraction(case.draw[0]), Fraction(case.draw[2])
    _, distances = sites(case.instance.metric, case.instance.servers)
    unit, height = beta * least_distance(distances), len(balls(distances, lam, beta))
    return (
        f"λ = {lam}, radii [{', '.join(str(unit * lam ** (i - 1)) for i in range(height)[::-1])}]"
    )


def _setting(name: str, case: Case) -> str | None:
    if name == "embeddings":
        return _radii(case)
    if isinstance(metric := case.instance.metric, HST):
        return f"λ = {metric.lam}"
    if name == "expected-costs" and not is_tree(case.instance):
        return f"λ = {default_lambda(len(case.instance.servers))}"
    return None


def description(name: str, cases: Sequence[Case]) -> str:
    """How to use the file of this name, and the λ of each case that has one."""
    settings = [f"{case.slug}: {text}" for case in cases if (text := _setting(name, case))]
    return "\n".join([_EXACTLY, *_NOTES.get(name, []), *settings])
