"""The instances that are known to be hard on general metrics, at growing sizes.

Small and random instances seldom come near them: on the line, greedy needs gaps that double.
"""

from collections.abc import Iterator

from rwgm import Instance, Table, families
from rwgm.paper.hst import default_lambda
from rwgm.paper.metric import Point

#: The steps are small at first, since a claim's work may grow like n!.
_SIZES = [*range(2, 13), 14, 16, 20, 24, 32, 48, 64]

#: Rungs, groups and the size of a group, for 5 to 64 points.
_LADDERS = [
    *((1, 1, 1), (1, 2, 1), (1, 3, 1), (1, 2, 2), (2, 1, 1), (2, 2, 1), (2, 3, 1), (2, 2, 2)),
    *((2, 3, 2), (2, 3, 3), (3, 2, 3), (3, 4, 4), (4, 4, 4), (4, 6, 5)),
]


def _on_a_table(instance: Instance) -> Instance:
    """The same instance on a table whose points are 0, 1, …, as `Over.METRICS` promises."""
    points = dict.fromkeys(instance.servers + instance.requests)
    row_of: dict[Point, int] = {point: row for row, point in enumerate(points)}
    table = Table([[instance.metric.distance(a, b) for b in points] for a in points])
    return Instance(table, map(row_of.get, instance.servers), map(row_of.get, instance.requests))


def _lines(most: int) -> Iterator[Instance]:
    """The lines of up to `most` servers on which greedy pays 2ⁿ − 1."""
    return (families.exponential_line(n) for n in _SIZES if n <= most)


def _stars(most: int) -> Iterator[Instance]:
    """The stars of up to `most` leaves, on which a deterministic algorithm pays up to 2n − 1."""
    return (_on_a_table(families.star(n)) for n in _SIZES if n <= most)


def _ladders(most: int) -> Iterator[Instance]:
    """The ladders of up to `most` points, each for the default λ of Theorem 1's algorithm."""
    for rungs, groups, size in _LADDERS:
        n = 2 ** (rungs + 1) + groups * size
        if n <= most:
            yield _on_a_table(families.ladder(rungs, groups, size, default_lambda(n)))


HARD_FAMILIES = {"line": _lines, "star": _stars, "ladder": _ladders}
