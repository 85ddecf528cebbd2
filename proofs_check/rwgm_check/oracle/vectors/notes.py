"""The text of each schema's `description`. Format 1 has no key for it in a case."""

from collections.abc import Sequence
from fractions import Fraction

from rwgm import HST
from rwgm.paper.embedding import balls, least_distance, sites
from rwgm.paper.hst import default_lambda, is_tree
from rwgm_check.oracle.vectors.cases import VectorCase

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


def _lambda_and_radii(case: VectorCase) -> str:
    """An embedding's λ, and the radius of each level from the top down, as text."""
    lam = Fraction(case.choices.lam)
    beta = Fraction(case.choices.beta)
    _, distances = sites(case.instance.metric, case.instance.servers)
    unit = beta * least_distance(distances)
    height = len(balls(distances, lam, beta))
    radii = [str(unit * lam ** (level - 1)) for level in reversed(range(height))]
    return f"λ = {lam}, radii [{', '.join(radii)}]"


def _parameters(file_name: str, case: VectorCase) -> str | None:
    """The λ and any radii that the case's answer depends on, as text; or None if it has no λ."""
    if file_name == "embeddings":
        return _lambda_and_radii(case)
    if isinstance(case.instance.metric, HST):
        return f"λ = {case.instance.metric.lam}"
    if file_name == "expected-costs" and not is_tree(case.instance):
        return f"λ = {default_lambda(len(case.instance.servers))}"
    return None


def description(file_name: str, cases: Sequence[VectorCase]) -> str:
    """The description in the JSON Schema of one file of known-answer tests.

    It says how to use the file, and gives the λ of each test that has one.
    """
    lines = [_EXACTLY, *_NOTES.get(file_name, [])]
    for case in cases:
        if parameters := _parameters(file_name, case):
            lines.append(f"{case.slug}: {parameters}")
    return "\n".join(lines)
