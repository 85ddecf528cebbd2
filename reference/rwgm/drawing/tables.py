"""HTML tables, for notebooks."""

from collections.abc import Iterable, Sequence
from html import escape

from rwgm.drawing.svg import tag


def html_table(headers: Sequence[str], rows: Iterable[Sequence[object]]) -> str:
    """The markup of a table with these headers and rows. Values are escaped; None is left blank."""

    def table_row(cell_tag: str, values: Sequence[object]) -> str:
        shown = ("" if value is None else escape(str(value)) for value in values)
        return tag("tr", "".join(tag(cell_tag, x, style="text-align: left") for x in shown))

    return tag("table", table_row("th", headers) + "".join(table_row("td", row) for row in rows))
