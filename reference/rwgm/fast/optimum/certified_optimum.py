"""The optimum as SciPy finds it in floats, accepted only with a certificate in integers."""

from fractions import Fraction
from math import lcm

import numpy as np
from scipy.optimize import linear_sum_assignment

from rwgm.fast.optimum.augmenting_paths import check_table_size
from rwgm.fast.search.kd_tree import Indices
from rwgm.fast.search.nearest import site_search
from rwgm.metrics.integers import WORD, Integers, Scaled, times
from rwgm.paper.game import Instance


def _cost_table(instance: Instance) -> Scaled | None:
    """The distance from each request to each server, over one denominator.

    None if a matching's sum of the numerators might not fit a machine word.
    """
    check_table_size(len(instance.requests), len(instance.servers))
    site_of, search = site_search(instance.metric, instance.servers)
    sites = np.array(site_of)
    too_large = WORD // len(sites)
    costs = np.zeros((len(instance.requests), len(sites)), np.int64)
    denominator = 1
    for r, request in enumerate(instance.requests):
        row, row_denominator = search.distances_from(request)
        factor = lcm(denominator, row_denominator) // denominator
        if factor > 1:
            if max(1, int(costs[:r].max(initial=0))) * factor >= too_large:
                return None
            costs[:r] *= factor
            denominator *= factor
        row = times(row, denominator // row_denominator)
        if row.max() >= too_large:
            return None
        costs[r] = row[sites]
    return Scaled(costs, denominator)


def _server_prices(costs: Integers, server_of: Indices) -> Integers | None:
    """The servers' prices for a certificate, or None if the matching is not optimal.

    They are the highest, up to 0, at which each request's own server
    minimises distance minus price.
    """
    paid = costs[np.arange(len(costs)), server_of]
    prices = np.zeros(costs.shape[1], np.int64)
    to_visit = np.arange(len(costs))  # the requests whose own server's price has fallen
    for _ in range(len(costs) + 1):
        before = prices[server_of]
        for r in to_visit.tolist():
            np.minimum(prices, costs[r] + (prices[server_of[r]] - paid[r]), out=prices)
        if prices.min() < -int(paid.sum()):  # only a cycle leads so low; stop before an overflow
            return None
        to_visit = np.flatnonzero(prices[server_of] < before)
        if not len(to_visit):
            return prices
        to_visit = to_visit[np.argsort(prices[server_of[to_visit]])]
    return None


def certified_optimum(instance: Instance) -> Fraction | None:
    """The cost of an optimal matching, found by SciPy and then proved optimal in integers.

    None if the numbers are too long for machine words, or if rounding misled SciPy.
    """
    table = _cost_table(instance)
    if table is None:
        return None
    costs, denominator = table
    requests, server_of = linear_sum_assignment(costs)
    server_prices = _server_prices(costs, server_of)
    if server_prices is None:
        return None
    paid = costs[requests, server_of]
    request_prices = paid - server_prices[server_of]
    is_optimal = (
        len(set(server_of.tolist())) == len(costs)
        and (server_prices <= 0).all()
        and all((request_prices[r] + server_prices <= row).all() for r, row in enumerate(costs))
        and sum(request_prices.tolist()) + sum(server_prices.tolist()) == paid.sum()
    )
    return Fraction(int(paid.sum()), denominator) if is_optimal else None
