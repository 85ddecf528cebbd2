"""Notes on the coordinates of the servers and the requests together.

A set of points has a *centre*, the median on each axis, and a *spread*, the median distance from
that. Neither is moved by a few wrong points.
"""

import math
import re
from collections.abc import Callable, Sequence
from contextlib import suppress
from itertools import pairwise
from statistics import median, median_low
from typing import Any, NamedTuple, TypeAlias

from rwgm.files.csv.header import words
from rwgm.files.csv.place_file import PlaceFile
from rwgm.files.csv.place_list import Place
from rwgm.files.csv.plausibility.placeholders import FAR, LEAST_OTHERS, Placeholders, as_vector
from rwgm.files.csv.rows import SAMPLE_ROWS, list_lines
from rwgm.metrics.geo import Geo
from rwgm.paper.metric import Line, Metric

Floats: TypeAlias = tuple[float, ...]
Distance: TypeAlias = Callable[[Any, Any], float]

APART = 10  # times the spreads
OTHER_SCALE = 200  # between two files' typical coordinates; metres and kilometres differ by 1,000
_UNITS = {
    **dict.fromkeys(["m", "metres", "meters"], "m"),
    **dict.fromkeys(["ft", "feet"], "ft"),
    **dict.fromkeys(["mi", "miles"], "mi"),
    **dict.fromkeys(["deg", "degrees"], "degrees"),
    **{unit: unit for unit in ("km", "cm", "mm", "rad")},
}


class Side(NamedTuple):
    """The servers or the requests that are used, and their file."""

    file: PlaceFile
    places: Sequence[Place]

    def lines(self, places: Sequence[Place]) -> str:
        """The lines of these places, in words."""
        return list_lines(sorted(place.line for place in places), self.file.row_word)


class _Cloud(NamedTuple):
    """Where a set of points lies."""

    sample: list[Floats]  #: of its points, evenly through the file
    centre: Floats
    spread: float

    @staticmethod
    def of(places: Sequence[Place], metric: Metric, distance: Distance) -> "_Cloud":
        """The centre and the spread of these places."""
        chosen = places[:: 1 + len(places) // SAMPLE_ROWS]
        sample = [tuple(map(float, as_vector(place.point, metric))) for place in chosen]
        centre = tuple(map(median_low, zip(*sample, strict=True)))
        return _Cloud(sample, centre, median(distance(centre, point) for point in sample))


def _degrees_apart(a: Any, b: Any) -> float:
    """Roughly how many degrees of arc two points of the globe are apart."""
    east = abs(float(a[1]) - float(b[1])) % 360
    return math.hypot(float(a[0]) - float(b[0]), min(east, 360 - east))


def check_coordinates(
    metric: Metric, servers: Side, requests: Side, *, is_metric_given: bool
) -> None:
    """Give the notes on both files' points. `is_metric_given` is whether --metric was."""
    distance: Distance = _degrees_apart if isinstance(metric, Geo) else math.dist
    sides = [_without_placeholders(metric, side, servers, requests) for side in (servers, requests)]
    sides = [side for side in sides if side.places]
    with suppress(OverflowError):  # numbers past 10^308 are no measurements
        clouds = [_Cloud.of(side.places, metric, distance) for side in sides]
        if len(sides) == 2 and (advice := _mismatch(metric, sides, clouds, distance)):
            requests.file.warn(advice)
        elif sides:
            _check_outliers(metric, sides, distance)
        points = [point for cloud in clouds for point in cloud.sample]
        if isinstance(metric, Geo) and points and all(-90 <= lat < -60 for lat, _ in points):
            if all(abs(lon) <= 90 for _, lon in points):
                servers.file.warn(
                    "all points are in Antarctica; if latitude and longitude are exchanged, "
                    "exchange their headings"
                )
        elif not is_metric_given and not isinstance(metric, Geo):
            _check_degrees(servers.file, points)


def _without_placeholders(metric: Metric, side: Side, servers: Side, requests: Side) -> Side:
    """Note the places whose coordinates stand for "unknown", and return the others."""
    # Only those on the diagonal can be placeholders, which spares the rest a closer look.
    suspects = side.places
    if not isinstance(metric, Line):
        suspects = [p for p in suspects if p.point[0].numerator == p.point[-1].numerator]
    if not suspects:
        return side
    by_servers = Placeholders(metric, [place.point for place in servers.places])
    every = [place.point for place in (*servers.places, *requests.places)]
    by_all = Placeholders(metric, every, with_doubtful=True)
    found = [place for place in suspects if place.point in by_servers or place.point in by_all]
    if not found:
        return side
    value = ", ".join(map(str, as_vector(found[0].point, metric)))
    remedy = "--skip-incomplete leaves such rows out"
    if found[0].point not in by_servers:
        remedy = "if so, delete such rows"
    side.file.warn(f"{side.lines(found)}: {value} looks like a placeholder for no point; {remedy}")
    lines = {place.line for place in found}
    return Side(side.file, [place for place in side.places if place.line not in lines])


def _unit(heading: str) -> str | None:
    """The unit that a heading names, as `x (km)` and `x_km` do."""
    named = words(heading) + re.findall(r"[(\[] *(\w+)", heading.casefold())
    return next((_UNITS[word] for word in named if word in _UNITS), None)


def _mismatch(
    metric: Metric, sides: list[Side], clouds: list[_Cloud], distance: Distance
) -> str | None:
    """What is to be said if the requests do not lie where the servers do; otherwise None."""
    servers, requests = clouds
    headings = [heading for side in sides for heading in side.file.used_headings["point"]]
    units = list(dict.fromkeys(filter(None, map(_unit, headings))))
    if len(units) > 1:
        return f"the coordinates' headings have the units {' and '.join(units)}; none is converted"
    gap = distance(servers.centre, requests.centre)
    spreads = servers.spread + requests.spread
    distinct = min(len(set(cloud.sample)) for cloud in clouds)
    may_be_swapped = len(servers.centre) == 2 and (
        spreads > 0 or gap > 1000 or isinstance(metric, Geo)
    )
    swapped_gap = distance(servers.centre, requests.centre[::-1])
    if may_be_swapped and gap > max(3 * spreads, APART * swapped_gap):
        return (
            f"from {sides[1].lines(sides[1].places[:1])} on, the requests are far from the "
            "servers, but would overlap them if one file's axes were swapped; if they are, "
            "exchange its two columns or their headings"
        )
    small, large = sorted(median(max(map(abs, p)) for p in cloud.sample) for cloud in clouds)
    is_other_scale = 0 < OTHER_SCALE * small < large and not isinstance(metric, Geo)
    is_apart = gap > APART * spreads and (distinct > 2 or (distinct > 1 and gap > FAR * spreads))
    if is_other_scale or is_apart:
        here, there = (", ".join(f"{x:.6g}" for x in cloud.centre) for cloud in (requests, servers))
        cause = (
            "a sign or a unit" if isinstance(metric, Geo) else "their units or coordinate systems"
        )
        return (
            f"the requests lie around {here}, far from the servers around {there}; "
            f"do the two files differ in {cause}?"
        )
    return None


def _check_outliers(metric: Metric, sides: list[Side], distance: Distance) -> None:
    """Note up to a quarter of the points, if they are `FAR` times further out than all the rest."""
    places = [place for side in sides for place in side.places]
    cloud = _Cloud.of(places, metric, distance)
    if isinstance(places[0].point, tuple):
        radii = [distance(cloud.centre, place.point) for place in places]
    else:
        radii = [abs(cloud.centre[0] - float(place.point)) for place in places]
    outer = sorted(radii)[max(LEAST_OTHERS, len(radii) - len(radii) // 4) - 1 :]
    steps = pairwise(outer)
    limit = next((inner for inner, next_one in steps if next_one > FAR * inner > 0), None)
    if limit is None:
        return
    remaining = iter(radii)
    for side in sides:
        if far := [place for place in side.places if next(remaining) > limit]:
            point = as_vector(far[0].point, metric)
            is_swapped = len(point) == 2 and distance(cloud.centre, point[::-1]) <= 3 * limit
            cause = "are its axes swapped?" if is_swapped else "is a sign, a digit or a unit wrong?"
            side.file.warn(
                f"{side.lines(far)}: over {FAR} times as far out as all other points; {cause}"
            )


def _check_degrees(file: PlaceFile, points: list[Floats]) -> None:
    """Note points of a plane that look like degrees: in range, and from a map or a small patch."""
    if not points or len(points[0]) < 2:
        return
    xs, ys = [point[0] for point in points], [point[1] for point in points]
    smaller, larger = sorted(max(map(abs, axis)) for axis in (xs, ys))
    if smaller > 90 or larger > 180:
        return
    is_from_a_map = file.is_wkt or file.used_headings["point"][:2] == ["X", "Y"]
    extent = max(max(axis) - min(axis) for axis in (xs, ys))
    is_a_patch = min(map(math.hypot, xs, ys)) > max(5, extent)
    is_finely_given = any(round(value, 1) != value for value in xs + ys)
    if is_from_a_map or (is_a_patch and is_finely_given):
        file.warn(
            "the points are taken to lie in a plane, but look like degrees; "
            "if they are, give --metric geo, and if not, --metric euclidean"
        )
