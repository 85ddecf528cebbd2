"""Where the labels of a table are: on top, on the left, on both sides, or nowhere.

The shape decides. Rows come without their padding, so those of a lower triangle are short.
"""

import re
from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

from rwgm.exact.errors import InputError, brief
from rwgm.files.csv.number_reader import is_blank, looks_numeric
from rwgm.files.csv.sheet import Row

TITLES = 30


class Grid(NamedTuple):
    labels: list[str]
    body: list[Row]  #: the distances alone, with the rows in the order of the labels
    sides: list[str]  #: where the labels were taken from


def are_numbers(cells: Sequence[str]) -> bool:
    return all(is_blank(cell) or looks_numeric(cell) for cell in cells[:50])


def _is_numbering(labels: list[str]) -> bool:
    """Whether pandas or R made these up: 0, 1, … or V1, V2, …."""
    numbers = [label.lstrip("VX") for label in labels]
    return numbers in ([str(k + first) for k in range(len(labels))] for first in (0, 1))


def _as_r_writes(label: str) -> str:
    return re.sub(r"\W", ".", label if re.match(r"[^\W\d_]|\.", label) else f"X{label}")


def _headed(rows: list[Row]) -> tuple[list[str], list[Row]]:
    return [cells[0] for _, cells in rows], [(line, cells[1:]) for line, cells in rows]


def _on_both_sides(header: list[str], below: list[Row]) -> Grid | None:
    """The corner may hold anything, or be left out. One side may only stand for the other."""
    left, body = _headed(below)
    top = header[-len(left) :]
    if len(header) - len(left) not in (0, 1) or not all(left + top) or len(set(left)) < len(left):
        return None
    if set(top) == set(left):
        row_of = dict(zip(left, body, strict=True))
        return Grid(top, [row_of[label] for label in top], ["top", "left"])
    unlike = set(top).isdisjoint(left) or (_is_numbering(top) and _is_numbering(left))
    if top == [*map(_as_r_writes, left)] or (unlike and len(top) > 1 and _is_numbering(top)):
        return Grid(left, body, ["left"])
    return Grid(top, body, ["top"]) if unlike and len(top) > 1 and _is_numbering(left) else None


def _beginning_with(rows: list[Row]) -> Grid | None:
    (_, first), below, n = rows[0], rows[1:], len(rows)
    width, (left, body) = max(len(cells) for _, cells in rows), _headed(rows)
    bare = Grid([*map(str, range(n))], rows, [])
    is_bare = width == n and first[0] and are_numbers(first) and are_numbers(left)
    if is_bare and len(first) in (1, n):
        return bare
    if len(first) == width == n - 1 and all(first) and are_numbers(left[1:]):
        return Grid(first, below, ["top"])
    if below and (grid := _on_both_sides(first, below)):
        return grid
    if width == n + 1 and all(left) and are_numbers(first[1:]):
        return Grid(left, body, ["left"])
    return bare if is_bare else None


def find_grid(rows: list[Row]) -> tuple[Grid, list[Row]]:
    """The table, and the titles above it."""
    for start in range(min(len(rows), TITLES + 1)):
        if grid := _beginning_with(rows[start:]):
            # Only labels that agree show that a wide row above them, or one of numbers, is a title.
            if len(grid.sides) == 2 or all(
                len(cells) < max(2, len(grid.labels)) and not are_numbers(cells[-1:])
                for _, cells in rows[:start]
            ):
                return grid, rows[:start]
            break
    raise _misshapen(rows)


def _misshapen(rows: list[Row]) -> InputError:
    width = max((len(cells) for _, cells in rows), default=0)
    rows = rows[
        next((k for k, (_, x) in enumerate(rows) if len(x) >= max(2, width - 1)), len(rows)) :
    ]
    if len(rows) < 2:
        return InputError("no table found: it needs a row and a column of distances for each point")
    header, (left, body) = rows[0][1], _headed(rows[1:])
    if not (header[0] and are_numbers(header)) and 2 * len({*left} & {*header}) >= len(left):
        seen = Counter[str]()
        for label, (line, _) in zip(left, body, strict=True):
            seen[label] += 1
            if seen[label] > 1 or label not in header:
                cause = "has two rows" if seen[label] > 1 else "is not in the header"
                return InputError(f"line {line}: {brief(label)} {cause}")
        for label in (label for label in header[1:] if label not in seen):
            return InputError(f"{brief(label)} has a column but no row")
    return InputError(
        f"its {len(rows):,} rows and {width:,} columns are not the same points: the top has "
        f"{brief(header[:4])} and the left {brief(left[:3])}. A rectangular table, "
        "as of requests against servers, lacks the distances between servers that the "
        "algorithms need; give a square table, or list the pairs in --edges to use shortest paths"
    )
