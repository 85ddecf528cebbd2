"""A point in one cell, as WKT ("well-known text"): `POINT (x y)`.

`SRID=4326;` in front gives the number of its coordinate system.
"""

import re
from collections import Counter
from collections.abc import Iterable
from fractions import Fraction

from rwgm.exact.errors import InputError, brief
from rwgm.exact.numbers import exact

_POINT = re.compile(
    r"(?:SRID=(?P<srid>\d+);)? *(?:MULTI)?POINT *Z? *(?:\((?P<numbers>.*)\)|EMPTY)", re.IGNORECASE
)


def is_point(cell: str) -> bool:
    """Whether the cell is meant as a point, though it may be empty or faulty."""
    return bool(_POINT.fullmatch(cell))


def is_empty(cell: str) -> bool:
    """Whether the cell says that it has no point."""
    return cell.lower().endswith("empty")


def srid(cell: str) -> str | None:
    """The number of the point's coordinate system, if it gives one."""
    found = _POINT.fullmatch(cell)
    return found["srid"] if found else None


def usual_dimension(cells: Iterable[str]) -> int:
    """The number of coordinates that most of the points have; 2 if that is as common as any."""
    points = filter(None, map(_POINT.fullmatch, cells))
    counts = Counter(len(point["numbers"].split()) for point in points if point["numbers"])
    return max([2, *counts], key=counts.__getitem__)


def coordinates(cell: str) -> tuple[Fraction, ...]:
    """The point's exact coordinates. A MULTIPOINT is taken if it has just one point."""
    found = _POINT.fullmatch(cell)
    if not found:
        raise InputError(f"{brief(cell)} is not a POINT (x y)")
    if "," in found["numbers"] and "multi" in cell.lower():
        raise InputError(f"{brief(cell)} has several points; give each a row of its own")
    return tuple(map(exact, found["numbers"].strip(" ()").split()))
