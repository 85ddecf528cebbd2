"""Which columns of a list of servers or requests hold its coordinates.

A `flag` here is the command's flag that names those columns, which a refusal points to.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Literal, TypeAlias

from rwgm.exact.errors import InputError
from rwgm.files.csv import wkt
from rwgm.files.csv.header import Header
from rwgm.files.csv.number_reader import looks_numeric
from rwgm.files.csv.rows import Row, column_cells

#: A kind of metric on coordinates, as --metric names it.
MetricKind: TypeAlias = Literal["geo", "euclidean", "manhattan", "line"]

_LATITUDE = "latitude", "lat"
_LONGITUDE = "longitude", "lon", "lng", "long"
_GEOMETRY = "wkt", "geometry", "geom", "the geom"


@dataclass(frozen=True)
class PointColumns:
    """The columns that hold a row's point, and what their headings tell about it."""

    columns: Sequence[int]
    kind: MetricKind  #: the metric that the headings suggest
    first_axis: Literal["x", "y"] | None = None  #: None if they do not tell; latitude is y


def coordinate_columns(header: Header, names: Sequence[str], flag: str) -> PointColumns | None:
    """The columns with the names that the user gave, or else with the usual names of coordinates.

    None if no names are given and the header has no usual ones.
    """
    if names:
        return _named_columns(header, names, flag)
    if axes := _find_axes(header, flag):
        return axes
    single = header.choose(
        "the point",
        flag,
        header.named("x", "x coordinate", "x coord"),
        header.named("position"),
        header.named(*_GEOMETRY),
    )
    return None if single is None else PointColumns([single], "line")


def _named_columns(header: Header, names: Sequence[str], flag: str) -> PointColumns:
    """The columns with these names, in the order of the axes if the names tell it."""
    columns = header.require_all(names, flag)
    if len(columns) <= 3:
        axes = _find_axes(Header([header.cells[k] for k in columns]), flag)
        if axes and (axes.kind == "geo" or len(axes.columns) == len(columns)):
            return PointColumns([columns[k] for k in axes.columns], axes.kind, axes.first_axis)
    return PointColumns(columns, "line" if len(columns) == 1 else "euclidean")


def _find_axes(header: Header, flag: str) -> PointColumns | None:
    """The columns of latitude and longitude, or else of x, y and perhaps z; or None.

    Whole headings are tried before the words in them, and words in camel case last.
    """

    def whole(axis: str) -> list[int]:
        return header.named(axis) or header.named(f"{axis} coordinate", f"{axis} coord")

    def by_word(*names: str) -> list[int]:
        return header.named(*names) or header.mentioning(*names)

    def by_camel_word(*names: str) -> list[int]:
        return header.named(*names) or header.mentioning(*names, camel_case=True)

    def on_globe(find: Callable[..., list[int]]) -> PointColumns | None:
        pair = _only_pair(header, flag, find(*_LATITUDE), find(*_LONGITUDE))
        return PointColumns(pair, "geo", "y") if pair else None

    def in_space(find: Callable[[str], list[int]]) -> PointColumns | None:
        pair = _only_pair(header, flag, find("x"), find("y"))
        if not pair:
            return None
        z = header.choose("z", flag, find("z"))
        return PointColumns(pair if z is None else [*pair, z], "euclidean", "x")

    return (
        on_globe(by_word) or in_space(whole) or on_globe(by_camel_word) or in_space(by_camel_word)
    )


def _only_pair(header: Header, flag: str, firsts: list[int], seconds: list[int]) -> list[int]:
    """The columns of two axes, from the candidates for each; empty if they make no pair.

    An axis with several candidates is refused.
    """
    if not firsts or not seconds or firsts == seconds:
        return []
    if len(firsts + seconds) > 2:
        raise header.ambiguity_error("the point", flag, sorted({*firsts, *seconds}))
    return firsts + seconds


def has_coordinates(header: Header) -> bool:
    """Whether the header has usual names of coordinates, even if it has too many of them."""
    try:
        return coordinate_columns(header, (), "") is not None
    except InputError:
        return True


def unheaded_columns(header: Header, sample: Sequence[Row], flag: str) -> PointColumns:
    """The point's columns in a file with no header: the only column, one of WKT, or the only two
    with numbers. Any other file is refused.
    """
    cells = [column_cells(sample, k) for k in range(len(header.cells))]
    filled = [k for k, column in enumerate(cells) if any(column)]
    geometries = [k for k in filled if any(map(wkt.is_point, cells[k]))]
    numeric = [k for k in filled if any(map(looks_numeric, cells[k]))]
    if len(geometries) == 1 or len(filled) == 1:
        return PointColumns(geometries or filled, "line")
    if len(numeric) == 2:
        return PointColumns(numeric, "euclidean")
    # A column with a single number may be one of names with a slip in it, so that line is named.
    rarest = min(numeric, key=lambda k: sum(map(looks_numeric, cells[k])), default=0)
    rows = zip(sample, cells[rarest], strict=True)
    line = next((row[0] for row, cell in rows if looks_numeric(cell)), header.line)
    found = header.listed(numeric) or "no column"
    raise InputError(
        f"there is no header, and line {line} has numbers in {found}; "
        f"give the point's positions with {flag}, such as 2,3"
    )
