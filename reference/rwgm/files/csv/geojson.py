"""GeoJSON points as a table: a row for each feature, with its geometry and its properties."""

import re
from typing import Any, NamedTuple

from rwgm.exact.errors import InputError, at
from rwgm.files.csv.rows import Row
from rwgm.files.text import parse_json

GEOMETRY = "geometry"  # the heading of the last column

#: The numbers of coordinate systems in degrees: WGS 84 by two names, NAD83 and ETRS89.
_IN_DEGREES = "84", "4326", "4269", "4258"


class Features(NamedTuple):
    """The features of a file. A row's number is that of its feature, from 1."""

    headings: list[str]
    rows: list[Row]
    are_degrees: bool


def is_json(first_line: str) -> bool:
    """Whether a file that starts with this line is JSON, and not CSV with a brace in a cell."""
    return bool(re.match(r'\s*(\{\s*("|$)|\[\s*([\[{]|$))', first_line))


def read_features(text: str) -> Features:
    """The features of a GeoJSON file, with each geometry written as WKT."""
    content = parse_json(text)
    kind = content.get("type") if isinstance(content, dict) else None
    if not isinstance(content, dict) or kind not in ("FeatureCollection", "Feature"):
        raise InputError(
            "this is JSON, but no GeoJSON FeatureCollection; an instance file is given as FILE"
        )
    features = content.get("features") if kind == "FeatureCollection" else [content]
    if not isinstance(features, list):
        raise InputError('"features" must be a list')
    system = _coordinate_system(content)
    are_degrees = system is None or system in _IN_DEGREES
    prefix = "" if are_degrees else f"SRID={system};"
    records = []
    for number, feature in enumerate(features, start=1):
        with at(f"feature {number}"):
            records.append((_properties(feature), _as_wkt(feature.get("geometry"), prefix)))
    names = list(dict.fromkeys(name for properties, _ in records for name in properties))
    rows = [
        (number, [*(_as_cell(properties.get(name)) for name in names), geometry])
        for number, (properties, geometry) in enumerate(records, start=1)
    ]
    return Features([*names, GEOMETRY], rows, are_degrees)


def _coordinate_system(content: dict[str, Any]) -> str | None:
    """The number of the system that an older file names in "crs", or None if it names none."""
    if not content.get("crs"):
        return None
    named = re.findall(r"(?:EPSG|CRS)\D*(?:[\d.]+:)?(\d+)", str(content["crs"]), re.IGNORECASE)
    if not named:
        raise InputError('"crs" names no EPSG number; export the file in WGS 84')
    return str(named[-1])


def _properties(feature: Any) -> dict[str, Any]:
    """The feature's properties, and its own id unless they have one."""
    if not isinstance(feature, dict) or not isinstance(feature.get("properties") or {}, dict):
        raise InputError('a feature is an object with "geometry" and "properties"')
    properties = feature.get("properties") or {}
    if "id" in feature and "id" not in map(str.lower, properties):
        return {"id": feature["id"], **properties}
    return properties


def _as_cell(value: object) -> str:
    """A JSON value as the text of a cell. Numbers keep the digits that they were written with."""
    return "" if value is None else str(value).strip()


def _as_wkt(geometry: Any, prefix: str) -> str:
    """A feature's point as WKT, or an empty cell if it has none."""
    if geometry is None:
        return ""
    kind = geometry.get("type") if isinstance(geometry, dict) else None
    if kind not in ("Point", "MultiPoint"):
        raise InputError(f"its geometry is {kind or 'unknown'}, but a Point is needed")
    position = geometry.get("coordinates")
    if kind == "MultiPoint" and isinstance(position, list) and position:
        if len(position) > 1:
            raise InputError(f"it has {len(position)} points; give each a feature of its own")
        position = position[0]
    if not isinstance(position, list) or len(position) == 1:
        raise InputError('"coordinates" must be a list: [longitude, latitude]')
    if not position or None in position[:2]:
        return ""
    return f"{prefix}POINT ({' '.join(map(str, position[:2]))})"
