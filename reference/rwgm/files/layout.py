"""Which columns of a list of servers or requests hold the point, the id and the capacity."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal, TypeAlias

from rwgm.exact.errors import InputError, brief
from rwgm.files.sheet import column, key

Kind: TypeAlias = Literal["geo", "euclidean", "manhattan", "line"]

_LATITUDE = ("latitude", "lat")
_LONGITUDE = ("longitude", "lon", "lng", "long")
_LABEL = ("location", "label", "vertex", "node", "point", "place", "site", "city", "name", "id")


@dataclass(frozen=True)
class Columns:
    """The names that the user gave for one file."""

    point: Sequence[str] = ()
    id: str | None = None
    capacity: str | None = None


def _like(header: list[str], names: Sequence[str]) -> list[int]:
    """The column of that name, or else those with it as a word, as in `pickup_latitude`."""
    if (exactly := column(header, names)) is not None:
        return [exactly]
    words = [key(cell).split() for cell in header]
    return [k for k, found in enumerate(words) if len(found) <= 3 and set(found) & set(names)]


def _named(header: list[str], name: str) -> int | None:
    return header.index(name) if header.count(name) == 1 else column(header, [key(name)])


def point_columns(header: list[str], given: Columns, *, labelled: bool) -> tuple[list[int], Kind]:
    """Where the point is, and what the names suggest that it is. Empty if this is no header."""
    if given.point:
        places = [k for name in given.point if (k := _named(header, name)) is not None]
        if len(places) < len(given.point):
            return [], "line"
        if geographic := _geographic([header[k] for k in places]):
            return [places[k] for k in geographic], "geo"
        return places, "line" if len(places) == 1 else "euclidean"
    if labelled:
        return [k for k in [column(header, _LABEL)] if k is not None], "line"
    if places := _geographic(header):
        return places, "geo"
    x, y, z = (column(header, (axis, f"{axis} coordinate", f"{axis} coord")) for axis in "xyz")
    if x is not None and y is not None:
        return [x, y] if z is None else [x, y, z], "euclidean"
    return [k for k in [column(header, ("x", "position"))] if k is not None], "line"


def _geographic(header: list[str]) -> list[int]:
    latitudes, longitudes = _like(header, _LATITUDE), _like(header, _LONGITUDE)
    if not latitudes or not longitudes or latitudes[0] == longitudes[0]:
        return []
    if len(latitudes + longitudes) > 2:
        names = ", ".join(header[k] for k in latitudes + longitudes)
        raise InputError(f"several columns could be the point ({names}); choose with --columns")
    return latitudes + longitudes


def other_column(header: list[str], given: str | None, usual: Sequence[str]) -> int | None:
    """The column that the user named, which must be there, or else one of the usual names."""
    if given is None:
        return column(header, usual)
    if (place := _named(header, given)) is None:
        raise InputError(f"no column {brief(given)} among {brief(header)}")
    return place
