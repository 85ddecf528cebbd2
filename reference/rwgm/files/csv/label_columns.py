"""Which column of a list holds the labels, and whether the list's first line is its header."""

import re
from collections.abc import Collection, Sequence

from rwgm.files.csv.header import Header, is_counting, words
from rwgm.files.csv.number_reader import is_blank
from rwgm.files.csv.rows import Row, column_cells
from rwgm.metrics.labels import nearest_label

_LOCATION = "location", "vertex", "node"
_LABEL = *_LOCATION, "label", "point", "place", "site", "city"

#: Words for a place that do not single out a column, but do show that a line is a header.
PLACE_WORDS = {
    *(*_LABEL, "stop", "station", "zone", "depot", "address", "area", "district", "town"),
    *("pickup", "dropoff", "origin", "destination", "from", "to", "start", "end", "source", "dest"),
    "where",
}
_HEADING_WORDS = PLACE_WORDS | {"id", "name", "code", "no", "number", "server", "request"}
_NEAR_MISS_ROWS = 20


def is_usual_heading(cell: str) -> bool:
    """Whether the cell has only words that head a column of labels, as `stop_id` has."""
    return bool(words(cell)) and _HEADING_WORDS.issuperset(words(cell))


def is_label_header(cells: list[str], labels: Collection[str]) -> bool:
    """Whether the line has headings that are known for a list of labels."""
    if Header(cells).named(*_LABEL, "name", "id"):
        return True
    return any(map(is_usual_heading, cells)) and not any(cell in labels for cell in cells)


def is_meant_as_label(cell: str, labels: Collection[str]) -> bool:
    """Whether the cell is a label, or one with a slip in it. `zone` is no slip for `zone 1`."""
    if cell in labels:
        return True
    nearest = nearest_label(cell, labels)
    if nearest is None:
        return False
    its_words = re.findall(r"[^\W\d_]+|\d+", nearest.casefold())
    return len(its_words) == 1 or cell.casefold() not in its_words


def is_row(cells: list[str], column: int, labels: Collection[str]) -> bool:
    """Whether a list's first line is a row and not a header, if this column holds the labels."""
    cell = cells[column] if column < len(cells) else ""
    if is_usual_heading(cell):
        return cell in labels and not Header([cell]).named(*_LABEL, "name", "id")
    if not cell or (is_counting(cells) and cell not in labels):
        return not any(map(is_usual_heading, cells)) and not is_counting(cells)
    if cell not in labels and (Header(cells).named("id", "name") or _ends_like_a_heading(cell)):
        return False
    if is_blank(cell) or not any(map(str.isalpha, cell)):
        return True
    return any(other[:1].isdigit() for other in cells) or is_meant_as_label(cell, labels)


def _ends_like_a_heading(cell: str) -> bool:
    """Whether the cell's last word is one such as id or name, as in `Store ID`."""
    return words(cell)[-1:] in (["id"], ["name"], ["code"], ["number"])


def holds_labels(rows: Sequence[Row], column: int, labels: Collection[str]) -> bool:
    """Whether at least half of the rows have a label in this column.

    Half will do, so that a slip in the right column does not hand the choice to another.
    """
    return 2 * sum(cell in labels for cell in column_cells(rows, column)) >= len(rows) > 0


def nearly_holds_labels(rows: Sequence[Row], column: int, labels: Collection[str]) -> bool:
    """Whether at least half of the first rows have a label in this column, but for a slip."""
    cells = column_cells(rows[:_NEAR_MISS_ROWS], column)
    return 2 * sum(is_meant_as_label(cell, labels) for cell in cells) >= len(cells) > 0


def label_column(
    header: Header, flag: str, sample: Sequence[Row], labels: Collection[str], others: Sequence[int]
) -> int:
    """The column of labels: one with a heading such as "location", or the one that holds labels.

    `others` are the columns that have no other role.
    """

    def fits(column: int) -> bool:
        return holds_labels(sample, column, labels)

    by_name = header.named(*_LOCATION), header.mentioning(*_LABEL, camel_case=True)
    column = header.choose("the label", flag, *by_name, list(filter(fits, others)), fits=fits)
    if column is None:
        # No column fits. The likeliest is taken, so that the refusal can name a bad label.
        column = header.choose(
            "the label",
            flag,
            others if len(others) == 1 else [],
            [k for k in others if nearly_holds_labels(sample, k, labels)],
            header.named("name"),
            header.named("id"),
            [k for k in others if is_usual_heading(header.cells[k])],
        )
    if column is None:
        first = f"; line {sample[0][0]} has none of the labels" if sample else ""
        raise header.missing_error("the label (location, node, or the like)", flag + first)
    return column
