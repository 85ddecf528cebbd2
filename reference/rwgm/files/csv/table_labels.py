"""Finding the labels of a table of distances: on top, at one side, at both, or nowhere.

The shape decides. Rows come without their trailing empty cells, so a lower triangle's are short.
"""

import re
from collections.abc import Sequence
from typing import NamedTuple

from rwgm.exact.errors import InputError, brief
from rwgm.files.csv.number_reader import is_blank, looks_numeric
from rwgm.files.csv.rows import MAX_TITLES, Row
from rwgm.metrics.labels import label_suggestion
from rwgm.metrics.table import TWO_SETS


class LabelledRows(NamedTuple):
    """A table with its labels set apart. Its distances are still text."""

    labels: list[str]
    rows: list[Row]  #: the distances alone, in the order of the labels
    sides: list[str]  #: where the labels were taken from: "top", "left" or "right"


def find_table(rows: list[Row]) -> tuple[LabelledRows, list[Row]]:
    """Split a file's rows into the square table and the titles above it. Refuse if it has none."""
    for start in range(min(len(rows), MAX_TITLES + 1)):
        table = _separate_labels(rows[start:]) or _labelled_on_the_right(rows[start:])
        if table is None:
            continue
        titles = rows[:start]
        # Only labels that agree show that a wide row above them, or one of numbers, is a title.
        if len(table.sides) == 2 or all(
            len(cells) < max(2, len(table.labels)) and not are_numbers(cells[-1:])
            for _, cells in titles
        ):
            return table, titles
        break
    raise _shape_error(rows)


def are_numbers(cells: Sequence[str]) -> bool:
    """Whether the cells could be distances: each of the first 50 is a number or is blank."""
    return all(is_blank(cell) or looks_numeric(cell) for cell in cells[:50])


def _separate_labels(rows: list[Row]) -> LabelledRows | None:
    """Split these rows into labels and a square table of distances; None if they form no table."""
    n = len(rows)
    width = max(len(cells) for _, cells in rows)
    top, below_top = rows[0][1], rows[1:]
    left, right_of_left = _split_first_column(rows)
    unlabelled = LabelledRows([str(k) for k in range(n)], rows, [])
    may_be_unlabelled = width == n and top[0] != "" and are_numbers(top) and are_numbers(left)
    if may_be_unlabelled and len(top) in (1, n):
        return unlabelled
    if len(top) == width == n - 1 and all(top) and are_numbers(left[1:]):
        return LabelledRows(top, below_top, ["top"])
    if below_top and (table := _labelled_on_both_sides(top, below_top)):
        return table
    if width == n + 1 and all(left) and are_numbers(top[1:]):
        return LabelledRows(left, right_of_left, ["left"])
    return unlabelled if may_be_unlabelled else None


def _labelled_on_the_right(rows: list[Row]) -> LabelledRows | None:
    """Read a table whose rows end with their labels, or return None if it is not one."""
    width = len(rows[-1][1])
    if any(len(cells) != width for _, cells in rows[1:]) or width < 3:
        return None
    if are_numbers([cells[-1] for _, cells in rows]):
        return None
    moved = [(k, [cells[-1], *cells[:-1]] if len(cells) == width else cells) for k, cells in rows]
    table = _separate_labels(moved)
    if table is None or "left" not in table.sides:
        return None
    return table._replace(sides=[side.replace("left", "right") for side in table.sides])


def _labelled_on_both_sides(header: list[str], below: list[Row]) -> LabelledRows | None:
    """Read a table with labels on top and on the left, or return None if it is not one.

    The corner may hold anything, or be left out. If one side has labels that a program made up,
    the other side names the points.
    """
    left, rows = _split_first_column(below)
    top = header[-len(left) :]
    corner_cells = len(header) - len(left)
    if corner_cells not in (0, 1) or not all(left + top) or len(set(left)) < len(left):
        return None
    if set(top) == set(left):
        by_label = dict(zip(left, rows, strict=True))
        return LabelledRows(top, [by_label[label] for label in top], ["top", "left"])
    row_of = {label.casefold(): (label, row) for label, row in zip(left, rows, strict=True)}
    if sorted(map(str.casefold, top)) == sorted(row_of):
        labels, ordered = zip(*(row_of[heading.casefold()] for heading in top), strict=True)
        return LabelledRows(list(labels), list(ordered), ["left"])
    if top == [_as_r_heading(label) for label in left]:
        return LabelledRows(left, rows, ["left"])
    # Sides that share only some of their labels point to a slip, and not to made-up ones.
    are_unrelated = set(top).isdisjoint(left) or (_is_numbering(top) and _is_numbering(left))
    if are_unrelated and len(top) > 1:
        if _is_numbering(top):
            return LabelledRows(left, rows, ["left"])
        if _is_numbering(left):
            return LabelledRows(top, rows, ["top"])
    return None


def _is_numbering(labels: list[str]) -> bool:
    """Whether the labels only count, like those that pandas and R make up: 0, 1, … or V1, V2, …."""
    numbers = [label.lstrip("VX") for label in labels]
    return any(numbers == [str(first + k) for k in range(len(labels))] for first in (0, 1))


def _as_r_heading(label: str) -> str:
    """The label as the language R rewrites it to head a column.

    >>> _as_r_heading("5th Ave")
    'X5th.Ave'
    """
    if not re.match(r"[^\W\d_]|\.", label):
        label = f"X{label}"
    return re.sub(r"\W", ".", label)


def _split_first_column(rows: list[Row]) -> tuple[list[str], list[Row]]:
    """The first cell of each row, and the rows without it."""
    return [cells[0] for _, cells in rows], [(line, cells[1:]) for line, cells in rows]


def _shape_error(rows: list[Row]) -> InputError:
    """The error that best explains why these rows are no square table."""
    width = max((len(cells) for _, cells in rows), default=0)
    wide_rows = (k for k, (_, cells) in enumerate(rows) if len(cells) >= max(2, width - 1))
    rows = rows[next(wide_rows, len(rows)) :]  # without the titles
    if len(rows) < 2:
        return InputError("no table found: it needs a row and a column of distances for each point")
    header = rows[0][1]
    left, _ = _split_first_column(rows[1:])
    header_is_distances = header[0] != "" and are_numbers(header)
    sides_mostly_agree = 2 * len(set(left) & set(header)) >= len(left)
    if sides_mostly_agree and not header_is_distances:
        seen = set()
        for line, (label, *_) in rows[1:]:
            if not label:
                return InputError(f"line {line}: the row has no label")
            if label in seen:
                return InputError(f"line {line}: {brief(label)} has two rows")
            if label not in header:
                hint = label_suggestion(label, header)
                return InputError(
                    f"line {line}: {brief(label)} is not in the header on line {rows[0][0]}{hint}"
                )
            seen.add(label)
        for label in header[1:]:
            if label not in seen:
                return InputError(f"{brief(label)} has a column but no row")
    return InputError(
        f"its {len(rows):,} rows and {width:,} columns are not the same points: the top has "
        f"{brief(header[:4])} and the left {brief(left[:3])}. A rectangular table, "
        f"as of requests against servers, lists {TWO_SETS}; give a square table of all the points"
    )
