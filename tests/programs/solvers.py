"""A solver for each file of vectors, which makes the mistake that it is given by name.

A solver takes a case and a mistake, or None for none, and returns members of the case's answer.
"""

import math
from collections import Counter
from fractions import Fraction
from functools import partial
from itertools import permutations

from rwgm.fast.expectation.tree_law import embedding_law
from rwgm.files.json.instance_file import from_json, json_value

STUCK = {"answer": None}


def below(leaves, vertex):
    """Those of the leaves that are on or below the vertex."""
    return [leaf for leaf in leaves if leaf[: len(vertex)] == vertex]


def descents(free, vertex, request, mistake):
    """Yield each leaf that Pick-a-leaf may reach from the vertex, with its probability."""
    if len(vertex) == len(request):
        yield vertex, 1
        return
    under = below(free, vertex)
    depth = len(vertex) + 1
    children = sorted({leaf[:depth] for leaf in under})
    if mistake in ("descending in proportion", "drawing among servers, not leaves"):
        children = [leaf[:depth] for leaf in under]
    elif mistake == "drawing among all leaves at once":
        children = sorted(set(under))
    elif mistake == "always taking the first green child":
        children = children[:1]
    elif mistake == "matching labels below the fork":
        children = [child for child in children if child[-1] == request[depth - 1]] or children
    for child in children:
        for leaf, p in descents(free, child, request, mistake):
            yield leaf, p / Fraction(len(children))


def games(servers, requests, mistake, used=()):
    """Yield the leaves of each RWGM game, with its probability. A stuck game is left out."""
    if len(used) == len(requests):
        yield used, Fraction(1)
        return
    vertex = request = requests[len(used)]
    free = {
        "using a server twice": servers,
        "erasing a leaf after one use": [leaf for leaf in servers if leaf not in used],
    }.get(mistake, [*(Counter(servers) - Counter(used)).elements()])
    if mistake == "passing over a server on the request's leaf":
        vertex = vertex[:-1]
    green = servers if mistake == "leaving an emptied vertex green" else free
    while vertex and not below(green, vertex):
        vertex = vertex[:-1]
    if mistake == "climbing past the first green vertex":
        vertex = vertex[:-1]
    if mistake == "reusing a draw for a later request" and used and used[-1] in below(free, vertex):
        vertex = used[-1]
    for leaf, p in descents(free, vertex, request, mistake):
        for game, q in games(servers, requests, mistake, (*used, leaf)):
            yield game, p * q


def law(case, mistake):
    """RWGM's law of the leaves that serve the requests."""
    game = from_json(case["instance"])
    found = Counter()
    for leaves, p in games(game.servers, game.requests, mistake):
        found[leaves] += p
    return json_value({"rwgm": [{"leaves": x, "probability": p} for x, p in sorted(found.items())]})


def line_cost(game, lam, mistake):
    """The expected cost of Theorem 1's algorithm on the line, over all trees and games."""
    d = game.metric.distance
    servers = game.servers
    total = 0
    via = [min(range(len(servers)), key=lambda s: d(r, servers[s])) for r in game.requests]
    for tree, p in embedding_law(game.metric, servers, lam).items():
        for leaves, q in games(tree.leaves, [tree.leaves[s] for s in via], None):
            for r, nearest, s in zip(
                game.requests, via, map(tree.leaves.index, leaves), strict=True
            ):
                in_tree = mistake == "paying tree distances, not the metric's"
                total += p * q * (tree.distance(nearest, s) if in_tree else d(r, servers[s]))
    return total


def cost(case, mistake):
    """RWGM's expected cost."""
    game = from_json(case["instance"])
    kind = case["instance"]["metric"]["type"]
    if kind == "line":
        return json_value({"rwgm": line_cost(game, case["λ"], mistake)})
    servers, requests = ([*map(game.metric.leaf, x)] for x in (game.servers, game.requests))
    if mistake == "pulling equal servers apart":
        servers = [x if x not in servers[:k] else (f"copy {k}",) for k, x in enumerate(servers)]
    lam = round(case["λ"]) if mistake == "rounding λ" else case.get("λ", 1)
    edge = Fraction(1, 2) if kind == "uniform" and mistake != "doubling uniform distances" else 1

    def paid(r, s):
        height = sum(r[: k + 1] != s[: k + 1] for k in range(len(r)))
        forgetful = mistake == "forgetting the displacements before a request leaves a star"
        if forgetful and r in servers and height == 1:
            return 0
        return 2 * edge * sum(lam**k for k in range(height))

    found = games(servers, requests, mistake)
    return json_value({"rwgm": sum(p * sum(map(paid, requests, leaves)) for leaves, p in found)})


def tau(case, mistake):
    """τ at each vertex where it is not 0."""
    game = from_json(case["instance"])
    vertices = sorted({x[:k] for x in game.servers + game.requests for k in range(len(x) + 1)})

    def pairs(u):
        asked = len(below(game.requests, u))
        by_requests = mistake == "counting requests, not min(S, R)"
        return asked if by_requests else min(asked, len(below(game.servers, u)))

    def turning(u):
        children = [v for v in vertices if v and v[:-1] == u]
        if mistake == "leaving out turns at leaves" and not children:
            return 0
        if mistake == "not subtracting the children's pairs":
            return pairs(u)
        return pairs(u) - sum(map(pairs, children))

    return json_value({"tau": [{"vertex": u, "pairs": turning(u)} for u in vertices if turning(u)]})


def optimum(case, mistake):
    """The cost of a cheapest matching, by trying all of them."""
    game = from_json(case["instance"])
    metric = game.metric
    true = metric.distance
    d = {
        "a leaf edge of weight λ, not 1": lambda a, b: case["λ"] * true(a, b),
        "holding distances in doubles": lambda a, b: Fraction(float(true(a, b))),
        "taking an edge for the shortest path": lambda a, b: next(
            (length for *ends, length in metric.edges if {*ends} == {a, b}), true(a, b)
        ),
        "rounding to the nearest step": lambda a, b: (
            round(math.dist(a, b) / metric.resolution) * metric.resolution
        ),
        "subtracting longitudes": lambda a, b: abs(a[1] - b[1]) * true((0, 0), (0, 1)),
    }.get(mistake, true)
    requests = game.requests
    orders = [*permutations(game.servers, len(requests))]
    if mistake == "matching greedily":
        for k, request in enumerate(requests):  # a tie goes to the lowest number
            nearest = min((order[k] for order in orders), key=partial(d, request))
            orders = [order for order in orders if order[k] == nearest]
    if mistake == "sorting when servers are spare":
        requests, orders = sorted(requests), [sorted(game.servers)]
    return json_value({"optimum": min(sum(map(d, requests, order)) for order in orders)})


def g(case, mistake):
    """Each request's nearest server."""
    game = from_json(case["instance"])
    found = []
    d = math.dist if mistake == "measuring in a straight line" else game.metric.distance
    for request in game.requests:
        among = [*enumerate(game.servers)]
        if mistake == "looking only at unused servers":
            among = [(s, x) for s, x in among if s not in found]
        if mistake == "breaking a tie by position, not number":
            among.sort(key=lambda server: server[1])
        found.append(min(among, key=lambda server: d(request, server[1]))[0])
    return {"g": found}


def radii(case, gaps, mistake):
    """The radius of each level of the tree, from the top down. `gaps` are the distances."""
    lam = case["λ"]
    found = [*map(Fraction, case["radii"].split())]
    if mistake == "a root below the diameter":
        return found[1:]
    if mistake == "starting the levels at radius 1":
        return [lam**k for k in range(99, -1, -1) if lam**k < max(gaps)]
    return found


def embedding(case, mistake):
    """The servers' leaves and distances in the tree, for points on the line."""
    points = from_json(case["instance"]).servers
    sites = list(dict.fromkeys(points))
    lam = case["λ"]
    gaps = [abs(x - y) for x, y in permutations(sites, 2)]
    if mistake == "asking for a least distance" and not gaps:
        return STUCK
    paths = dict.fromkeys(sites, ())
    levels = radii(case, gaps, mistake)
    for radius in levels:
        above = dict(paths)
        labels = {}
        for site, x in enumerate(sites):
            centres = [sites[k] for k in case["order"]]
            if mistake == "centres only from the same cluster":
                centres = [c for c in centres if above[c] == above[x]]
            if mistake == "losing points far from the first":
                centres = centres[:1]
            strict = mistake == "testing < for ≤"
            near = [
                c for c in centres if abs(c - x) < radius or (abs(c - x) == radius and not strict)
            ]
            paths[x] += (labels.setdefault((above[x], near[0]), site) if near else None,)
    leaves = [paths[x] for x in points]
    if mistake == "splitting equal points for ever" and len(set(leaves)) < len(leaves):
        return STUCK  # no smaller radius will part them

    def apart(a, b):
        return sum(
            (2 * lam * r for k, r in enumerate(levels) if a[: k + 1] != b[: k + 1]), Fraction()
        )

    return json_value(
        {"leaves": leaves, "distances": [[apart(a, b) for b in leaves] for a in leaves]}
    )


BY_PREFIX = {
    "step": law,
    "run": law,
    "cost": cost,
    "tau": tau,
    "optimum": optimum,
    "g": g,
    "embed": embedding,
}
