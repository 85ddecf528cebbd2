"""The same tree as the plain `embed`, without looking at all pairs of points.

At each radius, a site's *centre* is the first site in the random order that lies within that radius
of it. From the root down, each cluster splits by those centres.
"""

from collections.abc import Sequence
from fractions import Fraction

import numpy as np

from rwgm.exact.chance import Chance
from rwgm.fast.search.nearest import SiteSearch, site_search
from rwgm.machine.memory import SITE, require_memory
from rwgm.paper.embedding import Embedding, check_height
from rwgm.paper.hst import HST
from rwgm.paper.metric import Metric, Point
from rwgm.paper.random_tree import draw_beta, spread_bound


def embed_sites(
    search: SiteSearch, site_of: Sequence[int], lam: Fraction, order: Sequence[int], beta: Fraction
) -> Embedding:
    """Theorem 8's λ-HST for this order of the sites and this β.

    `site_of` gives each point's site, and the result has a leaf for each point.
    """
    check_height(lam, search.least_distance, search.diameter_exceeds)
    n = len(order)
    unit = beta * search.least_distance
    radii = []
    radius = unit / lam
    while search.diameter_exceeds(radius):
        radii.append(radius)
        radius *= lam
    require_memory(n * (SITE + 16 * len(radii)), f"at this λ, the {len(radii):,} levels")
    shared_ints = np.array(range(n), object)  # so that no level makes integers of its own
    order_array = np.array(order)
    label = np.zeros(n, np.intp)  # for each site, the lowest site of its cluster
    centre = np.zeros(n, np.intp)  # its centre's position in the order, which can only rise
    levels = []
    for radius in reversed(radii):
        not_alone = np.flatnonzero(np.bincount(label)[label] > 1)  # a lone site cannot split
        centre[not_alone] = search.first_within(radius, order_array, not_alone, centre[not_alone])
        label_and_centre = label[not_alone] * n + centre[not_alone]
        _, lowest, cluster = np.unique(label_and_centre, return_index=True, return_inverse=True)
        label[not_alone] = not_alone[lowest][cluster]
        levels.append(shared_ints[label].tolist())
    leaf_of = list(zip(*levels, strict=True)) if levels else [()]
    return Embedding(HST(lam, len(radii)), unit, tuple(leaf_of[site] for site in site_of))


def draw_tree(
    metric: Metric, points: Sequence[Point], lam: Fraction, chance: Chance
) -> tuple[Embedding, list[int], SiteSearch]:
    """Draw Theorem 8's random λ-HST on the points, as `random_embedding` would.

    With it come each point's site and the search among the sites, for the caller to reuse.
    """
    site_of, search = site_search(metric, points)
    order = chance.order(len(search.points))
    spread = spread_bound(search.least_distance, search.diameter_exceeds)
    beta = draw_beta(lam, chance, spread)
    return embed_sites(search, site_of, lam, order, beta), site_of, search
