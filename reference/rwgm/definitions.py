"""The paper's definitions as users call them: each checks its arguments, then calls the paper's."""

from collections.abc import Iterable, Sequence
from fractions import Fraction
from typing import TypeVar

from rwgm.exact.errors import InputError, at, brief
from rwgm.exact.numbers import Numeral, exact, whole
from rwgm.paper import embedding, hst
from rwgm.paper.embedding import Embedding
from rwgm.paper.harmonic import harmonic as harmonic_number
from rwgm.paper.hst import Leaf
from rwgm.paper.metric import Label, Metric, Point, as_metric

T = TypeVar("T")


def _listed(values: Iterable[T], refusal: str) -> list[T]:
    """The values as a list. What cannot be looped over is refused with this message."""
    try:
        items = iter(values)
    except TypeError:
        raise InputError(f"{refusal}, not {brief(values)}") from None
    return list(items)


def harmonic(m: int) -> Fraction:
    """H_m = 1 + 1/2 + … + 1/m, which is 0 for m ≤ 0.

    >>> harmonic(4)
    Fraction(25, 12)
    """
    with at("harmonic(m)"):
        return harmonic_number(whole(m, "m"))


def level(leaves: Iterable[Sequence[Label]]) -> dict[Leaf, Leaf]:
    """Extend leaves of uneven depth to one depth, as `HST` needs. Maps each to its new path.

    A shallow leaf gets a chain of the paper's dummy vertices below it. Every lowest common ancestor
    stays where it was. Distances are those of the extended tree.

    >>> level([("a",), ("b", 1), ("b", 2)])
    {('a',): ('a', 0), ('b', 1): ('b', 1), ('b', 2): ('b', 2)}
    """
    refusal = 'leaves: give paths from the root, as in level([("a",), ("b", 1)])'
    return hst.level([_listed(path, refusal) for path in _listed(leaves, refusal)])


def embed(
    metric: Metric, points: Sequence[Point], lam: Numeral, order: Sequence[int], beta: Numeral
) -> Embedding:
    """The λ-HST that Theorem 8's construction gives when its two random choices are fixed.

    Points at distance 0 count as one *site*, and sites are numbered from 0 as they first appear.
    Level by level, each site joins the cluster of the first site in `order` that lies within the
    level's radius. The radii are β·λ^i times the least distance between sites, for λ = `lam` and a
    scale β = `beta` in [1, λ).

    >>> from rwgm import Line
    >>> embed(Line(), [0, 1, 5, 0], lam=2, order=[1, 0, 2], beta=1).leaves
    ((0, 0, 0, 0), (0, 0, 0, 1), (0, 2, 2, 2), (0, 0, 0, 0))
    """
    metric = as_metric(metric)
    sites = _listed(order, "order: give a list of the sites' numbers, such as chance.order(n)")
    order = [whole(site, f"order[{k}]") for k, site in enumerate(sites)]
    with at("beta"):
        beta = exact(beta)
    points = metric.points(points, "points")
    return embedding.embed(metric, points, hst.valid_lambda(lam), order, beta)
