"""Tables, for notebooks."""

from collections.abc import Iterable, Sequence
from html import escape

from rwgm.drawing.svg import tag


def html_table(headers: Sequence[str], rows: Iterable[Sequence[object]]) -> str:
    def line(cell: str, values: Sequence[object]) -> str:
        shown = ("" if value is None else escape(str(value)) for value in values)
        return tag("tr", "".join(tag(cell, x, style="text-align: left") for x in shown))

    return tag("table", line("th", headers) + "".join(line("td", row) for row in rows))
