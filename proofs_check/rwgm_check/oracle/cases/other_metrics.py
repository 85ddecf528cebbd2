"""The cases on the line, in the Manhattan plane and in tables."""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from typing import TypeAlias

from rwgm import Chance, Instance, Line, Manhattan, Table
from rwgm.families import exponential_line

KINDS = "line", "manhattan", "matrix"
Grid: TypeAlias = Sequence[tuple[int, int]]

#: A unit, an origin, and the cases of each size. Coordinates are a few units from the origin, so
#: unequal sums of distances differ by far more than doubles round, and ties may go either way.
_SCALES = [
    (Fraction(1), 0, 16),
    (Fraction(1, 10), 0, 10),
    (Fraction(37, 100), 0, 2),
    (Fraction(1, 10**7), 0, 2),
    (Fraction(10**10), 0, 2),  # past 32 bits, and past a careless "infinity"
    (Fraction(1), 10**9, 2),  # past single precision
]


def _laid_out(
    kinds: Sequence[str], servers: Grid, requests: Grid, unit: Fraction, origin: int = 0
) -> Iterator[Instance]:
    """The same points of a grid in each kind of metric."""
    sides = servers, requests
    if "line" in kinds:
        yield Instance(Line(), *([origin + unit * (x + 3 * y) for x, y in side] for side in sides))
    if "manhattan" in kinds:
        yield Instance(Manhattan(), *([[origin + unit * x for x in p] for p in s] for s in sides))
    if "matrix" in kinds:
        # Equal points are rows at distance 0, except where that would make the table large.
        rows, n = [*servers, *requests], len(servers)
        numbers = [*range(len(rows))]
        if len(rows) > 16:
            numbers, rows = [sorted(set(rows)).index(p) for p in rows], sorted(set(rows))
        table = Table([[unit * (abs(x - u) + abs(y - v)) for x, y in rows] for u, v in rows])
        yield Instance(table, numbers[:n], numbers[n:])


def scattered(kinds: Sequence[str], chance: Chance) -> Iterator[Instance]:
    """Up to 8 servers on a small grid, which makes many ties, at each scale."""
    if "line" in kinds:
        yield from map(exponential_line, range(1, 9))
    # A real Permutation in doubles threw on this one.
    yield from _laid_out(kinds, [(6, 0), (1, 0), (9, 0)], [(0, 0), (2, 0), (0, 0)], Fraction(1, 10))
    for unit, origin, count in _SCALES:
        for n in [*range(1, 9)] * count:
            grid = [(chance.below(7) - 3, chance.below(7) - 3) for _ in range(2 * n)]
            yield from _laid_out(kinds, grid[:n], grid[n:], unit, origin)
    yield from _laid_out(kinds, [(1, 0)] * 259 + [(9, 0)], [(0, 0)] * 7, Fraction(1))


def landmarks(kinds: Sequence[str]) -> list[Instance]:
    """Requests that use up one server's point, so that any good tree leaves a real choice."""
    lopsided = [(0, 0), (20, 0), (20, 0), (20, 0), (23, 0), (24, 0)]
    diamond = [(1, 0), (0, 1), (-1, 0), (0, -1)]
    return [
        case
        for servers in (lopsided, diamond)
        for case in _laid_out(kinds, servers, servers[:1] * 3, Fraction(1))
    ]
