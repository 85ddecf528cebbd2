"""Which columns of a list of servers or requests hold the point: its coordinates or its label.

A `flag` here is the command's flag that names those columns, which a refusal points to.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Literal, TypeAlias

from rwgm.exact.errors import InputError
from rwgm.files.csv.header import Header

#: A kind of metric on coordinates, as --metric names it.
MetricKind: TypeAlias = Literal["geo", "euclidean", "manhattan", "line"]

_LATITUDE = "latitude", "lat"
_LONGITUDE = "longitude", "lon", "lng", "long"
_GEOMETRY = "wkt", "geometry", "geom", "the geom"
_LOCATION = "location", "vertex", "node"
LABEL_HEADINGS = *_LOCATION, "label", "point", "place", "site", "city"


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
    columns = [header.require(name, flag) for name in names]
    if len(set(columns)) < len(columns):
        raise InputError(f"{flag} names a column twice")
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


def label_column(
    header: Header, flag: str, holds_labels: Callable[[int], bool], capacity_column: int | None
) -> int:
    """The column of labels: one with a heading such as "location", or the one that holds labels."""
    others = [k for k in range(len(header.cells)) if k != capacity_column]
    column = header.choose(
        "the label",
        flag,
        header.named(*_LOCATION),
        header.mentioning(*LABEL_HEADINGS, camel_case=True),
        list(filter(holds_labels, others)),
        # With no fitting column at all, a usual name at least lets the refusal name a bad label.
        header.named("name"),
        header.named("id"),
        fits=holds_labels,
    )
    if column is None:
        raise header.missing_error("the label (location, node, or the like)", flag)
    return column
