"""The optimum as SciPy proposes it in floats, accepted only with a certificate in integers."""

from fractions import Fraction
from math import lcm

import numpy as np
from scipy.optimize import linear_sum_assignment

from rwgm.fast.optimum.augmenting_paths import check_entries
from rwgm.fast.search.kd_tree import Indices
from rwgm.fast.search.nearest import search_space
from rwgm.metrics.integers import WORD, Integers, times
from rwgm.paper.game import Instance


def _costs(instance: Instance) -> tuple[Integers, int] | None:
    """All distances over one denominator, unless sums of them would not fit a machine word."""
    check_entries(len(instance.requests), len(instance.servers))
    site_of, space = search_space(instance.metric, instance.servers)
    sites, most = np.array(site_of), WORD // len(site_of)
    costs, scale = np.zeros((len(instance.requests), len(sites)), np.int64), 1
    for r, request in enumerate(instance.requests):
        row, own = space.row(request)
        if (factor := lcm(scale, own) // scale) > 1:
            if max(1, int(costs[:r].max(initial=0))) * factor >= most:
                return None
            costs[:r] *= factor
            scale *= factor
        if (row := times(row, scale // own)).max() >= most:
            return None
        costs[r] = row[sites]
    return costs, scale


def _prices(costs: Integers, server_of: Indices) -> Integers | None:
    """The servers' highest prices, up to 0, at which no request prefers another server.

    Bellman and Ford's method finds them. It never settles if some cycle of swaps is a gain.
    """
    paid = costs[np.arange(len(costs)), server_of]
    prices, stale = np.zeros(costs.shape[1], np.int64), np.arange(len(costs))
    for _ in range(len(costs) + 1):
        before = prices[server_of]
        for r in stale.tolist():
            np.minimum(prices, costs[r] + (prices[server_of[r]] - paid[r]), out=prices)
        if prices.min() < -int(paid.sum()):
            return None
        if not len(stale := np.flatnonzero(prices[server_of] < before)):
            return prices
        stale = stale[np.argsort(prices[server_of[stale]])]
    return None


def proposed_optimum(instance: Instance) -> Fraction | None:
    """None if the numbers are too long for this way, or if rounding misled the proposal."""
    if not (found := _costs(instance)):
        return None
    costs, scale = found
    requests, server_of = linear_sum_assignment(costs)
    if (v := _prices(costs, server_of)) is None:
        return None
    paid = costs[requests, server_of]
    u = paid - v[server_of]
    is_feasible = (v <= 0).all() and all((u[r] + v <= row).all() for r, row in enumerate(costs))
    is_matching = len(set(server_of.tolist())) == len(costs)
    if not (is_matching and is_feasible and sum(u.tolist()) + sum(v.tolist()) == paid.sum()):
        return None
    return Fraction(int(paid.sum()), scale)
