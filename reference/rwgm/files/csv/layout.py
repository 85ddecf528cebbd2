"""Which columns of a list of servers or requests hold the point."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Literal, TypeAlias

from rwgm.exact.errors import InputError
from rwgm.files.csv.header import Header

Kind: TypeAlias = Literal["geo", "euclidean", "manhattan", "line"]

LATITUDE = "latitude", "lat"
LONGITUDE = "longitude", "lon", "lng", "long"
GEOMETRY = "wkt", "geometry", "geom", "the geom"
LOCATION = "location", "vertex", "node"
PLACE = *LOCATION, "label", "point", "place", "site", "city"
COORDINATES = "the point (latitude and longitude, x and y, or x)"


@dataclass(frozen=True)
class Layout:
    columns: Sequence[int]
    kind: Kind  #: what their names suggest
    first: Literal["x", "y"] | None = None  #: the axis that comes first, if the names tell


def _pair(header: Header, flag: str, ones: list[int], others: list[int]) -> list[int]:
    if not ones or not others or ones == others:
        return []
    if len(ones + others) > 2:
        raise header.ambiguous("the point", flag, sorted({*ones, *others}))
    return ones + others


def _axes(header: Header, flag: str) -> Layout | None:
    """Latitude and longitude, or else x and y, by whole names or by words in them."""

    def like(*names: str, camel: bool = False) -> list[int]:
        return header.named(*names) or header.mentioning(*names, camel=camel)

    def whole(axis: str) -> list[int]:
        return header.named(axis) or header.named(f"{axis} coordinate", f"{axis} coord")

    if pair := _pair(header, flag, like(*LATITUDE), like(*LONGITUDE)):
        return Layout(pair, "geo", "y")
    if pair := _pair(header, flag, whole("x"), whole("y")):
        z = header.choose("z", flag, whole("z"))
        return Layout(pair if z is None else [*pair, z], "euclidean", "x")
    if pair := _pair(header, flag, like(*LATITUDE, camel=True), like(*LONGITUDE, camel=True)):
        return Layout(pair, "geo", "y")
    if pair := _pair(header, flag, like("x", camel=True), like("y", camel=True)):
        z = header.choose("z", flag, like("z", camel=True))
        return Layout(pair if z is None else [*pair, z], "euclidean", "x")
    return None


def coordinates(header: Header, given: Sequence[str], flag: str) -> Layout | None:
    """None if the header has no usual name for them."""
    if not given:
        if layout := _axes(header, flag):
            return layout
        ranks = header.named("x", "x coordinate", "x coord"), header.named("position")
        single = header.choose("the point", flag, *ranks, header.named(*GEOMETRY))
        return None if single is None else Layout([single], "line")
    places = [header.given(name, flag) for name in given]
    if len(set(places)) < len(places):
        raise InputError(f"{flag} names a column twice")
    named = _axes(Header([header.cells[k] for k in places]), flag) if len(places) <= 3 else None
    if named and (named.kind == "geo" or len(named.columns) == len(places)):
        return Layout([places[k] for k in named.columns], named.kind, named.first)
    return Layout(places, "line" if len(places) == 1 else "euclidean")


def label_column(header: Header, flag: str, fits: Callable[[int], bool], others: set[int]) -> int:
    """One named like a place. Failing that, the only one whose values are places."""
    free = [k for k in range(len(header.cells)) if k not in others]
    ranks = header.named(*LOCATION), header.mentioning(*PLACE, camel=True), [*filter(fits, free)]
    # With no fitting column at all, a usual name at least lets the refusal name a bad label.
    found = header.choose(
        "the label", flag, *ranks, header.named("name"), header.named("id"), fits=fits
    )
    if found is None:
        raise header.lacking("the label (location, node, or the like)", flag)
    return found
