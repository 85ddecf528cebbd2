"""The cases on the line, in the Manhattan plane and in tables, all made from points of a grid."""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from typing import NamedTuple, TypeAlias

from rwgm import Chance, Instance, Line, Manhattan, Table
from rwgm.families import exponential_line

METRIC_TYPES = "line", "manhattan", "matrix"
GridPoints: TypeAlias = Sequence[tuple[int, int]]


class _Scale(NamedTuple):
    unit: Fraction
    origin: int
    cases_per_size: int


#: Coordinates are a few units from the origin, so unequal sums of distances differ by far more
#: than doubles round, and ties may go either way.
_SCALES = [
    _Scale(Fraction(1), 0, 16),
    _Scale(Fraction(1, 10), 0, 10),
    _Scale(Fraction(37, 100), 0, 2),
    _Scale(Fraction(1, 10**7), 0, 2),
    _Scale(Fraction(10**10), 0, 2),  # past 32 bits, and past a careless "infinity"
    _Scale(Fraction(1), 10**9, 2),  # past single precision
]


def metric_cases(metric_types: Sequence[str], chance: Chance) -> Iterator[Instance]:
    """Yield the built-in cases of these types of metric.

    Most have up to 8 servers on a small grid, which makes many ties, at several scales.
    """
    if "line" in metric_types:
        yield from map(exponential_line, range(1, 9))
    # Rounding upsets a careless Permutation in doubles here.
    servers, requests = [(6, 0), (1, 0), (9, 0)], [(0, 0), (2, 0), (0, 0)]
    yield from _in_each_metric(metric_types, servers, requests, Fraction(1, 10))
    for unit, origin, cases_per_size in _SCALES:
        for n in list(range(1, 9)) * cases_per_size:
            points = [(chance.below(7) - 3, chance.below(7) - 3) for _ in range(2 * n)]
            yield from _in_each_metric(metric_types, points[:n], points[n:], unit, origin)
    crowded = [(1, 0)] * 259 + [(9, 0)]
    yield from _in_each_metric(metric_types, crowded, [(0, 0)] * 7, Fraction(1))


def long_cases(metric_types: Sequence[str], most_servers: int, chance: Chance) -> list[Instance]:
    """Games of 40 servers, and of up to `most_servers`, that are played to the last server.

    Only the first of the named metric types gets the largest, and the others 130 servers at most.
    """
    kinds = [kind for kind in METRIC_TYPES if kind in metric_types]
    cases: list[Instance] = []
    for kind in kinds:
        largest = most_servers if kind == kinds[0] else min(most_servers, 130)
        for n in dict.fromkeys([40, largest]):
            cases += _in_each_metric([kind], *_long_game(n, chance), Fraction(1))
    return sorted(cases, key=lambda case: len(case.servers))


def _long_game(n: int, chance: Chance) -> tuple[GridPoints, GridPoints]:
    """Scattered servers, and as many requests, of which half come near an earlier one.

    The nearest server of such a request is mostly used, and the nearest unused one is another.
    Many servers share one coordinate, so a search along one axis does not tell them apart.
    """
    places = chance.sample(range(1, 20 * n), n - 3)
    servers = [chance.choice([(0, k), (k, 0), (k, chance.below(20 * n))]) for k in places]
    servers[n // 2 : n // 2] = chance.sample(servers, 3)
    requests = [servers[-1], servers[0], servers[-2]]  # a loop that is one short misses these
    while len(requests) < n:
        x, y = chance.choice(requests if chance.below(2) else servers)
        reach = chance.choice([0, 5, 40, 400])
        dx, dy = (chance.randint(-reach, reach) for _ in "xy")
        requests.append((x + dx, y + dy))
    return servers, requests


def sequence_cases(metric_types: Sequence[str]) -> list[Instance]:
    """Cases with three requests on one server's point, so that the later ones must go elsewhere."""
    lopsided = [(0, 0), (20, 0), (20, 0), (20, 0), (23, 0), (24, 0)]
    diamond = [(1, 0), (0, 1), (-1, 0), (0, -1)]
    return [
        case
        for servers in (lopsided, diamond)
        for case in _in_each_metric(metric_types, servers, [servers[0]] * 3, Fraction(1))
    ]


def _in_each_metric(
    metric_types: Sequence[str],
    servers: GridPoints,
    requests: GridPoints,
    unit: Fraction,
    origin: int = 0,
) -> Iterator[Instance]:
    """Yield an instance of each named type of metric, made from the same integer grid points.

    Coordinates are multiplied by `unit`, and then shifted by `origin`.
    """

    def on_line(points: GridPoints) -> list[Fraction]:
        return [origin + unit * (x + 3 * y) for x, y in points]

    def in_plane(points: GridPoints) -> list[list[Fraction]]:
        return [[origin + unit * x, origin + unit * y] for x, y in points]

    if "line" in metric_types:
        yield Instance(Line(), on_line(servers), on_line(requests))
    if "manhattan" in metric_types:
        yield Instance(Manhattan(), in_plane(servers), in_plane(requests))
    if "matrix" in metric_types:
        yield _as_table(servers, requests, unit)


def _as_table(servers: GridPoints, requests: GridPoints, unit: Fraction) -> Instance:
    """The instance whose metric is the table of the points' Manhattan distances, times `unit`.

    Equal points are distinct rows at distance 0, except where that would make the table large.
    """
    points = [*servers, *requests]
    if len(points) > 16:
        rows = sorted(set(points))
        row_numbers = [rows.index(point) for point in points]
    else:
        rows = points
        row_numbers = list(range(len(points)))
    table = Table([[unit * (abs(x - u) + abs(y - v)) for x, y in rows] for u, v in rows])
    return Instance(table, row_numbers[: len(servers)], row_numbers[len(servers) :])
