"""The same tree as the plain `embed`, without looking at all pairs."""

from collections.abc import Sequence
from fractions import Fraction

import numpy as np

from rwgm.exact.chance import Chance
from rwgm.exact.memory import SITE, require_memory
from rwgm.fast.search.kd_tree import Cloud
from rwgm.fast.search.nearest import Rows, search_space
from rwgm.paper.embedding import Embedding, check_height
from rwgm.paper.hst import HST
from rwgm.paper.metric import Metric, Point
from rwgm.paper.random_tree import draw_beta, spread_bound


def embed_sites(
    space: Cloud | Rows, site_of: Sequence[int], lam: Fraction, order: Sequence[int], beta: Fraction
) -> Embedding:
    """The tree for an order of the sites and a scale β."""
    check_height(lam, space.least_distance, space.exceeds)
    n = len(order)
    unit = beta * space.least_distance
    radii: list[Fraction] = []
    while space.exceeds(radius := unit * lam ** (len(radii) - 1)):
        radii.append(radius)
    require_memory(n * (SITE + 16 * len(radii)), f"at this λ, the {len(radii):,} levels")
    numbers = np.array(range(n), object)  # so that all levels share their labels
    ranked, label, levels = np.array(order), np.zeros(n, np.intp), []
    centre = np.zeros(n, np.intp)  # a place in the order, which rises as the radius falls
    for radius in reversed(radii):
        crowded = np.flatnonzero(np.bincount(label)[label] > 1)  # a lone site cannot split
        centre[crowded] = space.first_within(radius, ranked, crowded, centre[crowded])
        cluster = label[crowded] * n + centre[crowded]
        _, lowest, member = np.unique(cluster, return_index=True, return_inverse=True)
        label[crowded] = crowded[lowest][member]
        levels.append(numbers[label].tolist())
    paths = list(zip(*levels, strict=True)) or [()]
    return Embedding(HST(lam, len(radii)), unit, tuple(paths[site] for site in site_of))


def draw_tree(
    metric: Metric, points: Sequence[Point], lam: Fraction, chance: Chance
) -> tuple[Embedding, list[int], Cloud | Rows]:
    """The plain `random_embedding`'s tree, with each point's site and the sites to search."""
    site_of, space = search_space(metric, points)
    order, spread = (
        chance.order(len(space.points)),
        spread_bound(space.least_distance, space.exceeds),
    )
    return embed_sites(space, site_of, lam, order, draw_beta(lam, chance, spread)), site_of, space
