"""A column of numbers, dates or times of day, as values that can be put in order.

All dates of a column are read in one way, such as day, month, year. A *reading* is a way that fits
every cell.
"""

import calendar
import re
from collections.abc import Sequence
from datetime import date
from fractions import Fraction
from typing import Literal, NamedTuple

from rwgm.exact.errors import InputError, brief

_MONTHS = "january february march april may june july august september october november december"
_MONTH_OF = {name[:k]: n for n, name in enumerate(_MONTHS.split(), 1) for k in (3, 4, None)}
_WAYS = {"ymd": "year first", "dmy": "day first", "mdy": "month first"}

NO_TIME = "no time such as 2024-03-01 09:05, whose zone may follow as Z or +02:00"

_CLOCK = re.compile(
    r"(?:^|[ t,]+)(?P<hour>\d{1,2}):(?P<minute>[0-5]\d)(?::(?P<second>[0-6]\d(?:[.,]\d{1,12})?))?"
    r" ?(?P<half>[ap]\.?m\.?)? ?(?P<zone>z|utc|gmt)? ?(?P<offset>[+-]\d\d(?::?\d\d)?)?$"
)
_DATE = re.compile(
    r"(?:(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*,? )?"
    r"(\d{1,4}|[a-z]+)[-/., ]+(\d{1,2}|[a-z]+)[-/., ]+(\d{1,4})\.?"
)


class _Time(NamedTuple):
    """What one cell says."""

    kind: Literal["a time of day", "a date", "a date with a time zone"]
    days: dict[str, int]  #: the number of its day, for each way to read its date
    seconds: Fraction | int  #: from that day's midnight


def _day_numbers(text: str) -> dict[str, int]:
    """For each way in which the text is a date, the number of that day."""
    found = _DATE.fullmatch(text)
    days = {}
    for way in _WAYS if found else ():
        year, month, day = (found[1 + way.index(part)] for part in "ymd")  # type: ignore[index]
        if not (year + day).isdigit() or len(year) not in (2, 4) or len(day) > 2:
            continue
        if len(year) == 2 and way == "ymd" and month.isalpha():
            continue  # nobody writes 24-Mar-01 for a day of 2024
        y = int(year) if len(year) == 4 else 1969 + (int(year) - 69) % 100  # as POSIX has it
        m = int(month) if month.isdigit() else _MONTH_OF.get(month, 0)
        if y and 1 <= m <= 12 and 1 <= int(day) <= calendar.monthrange(y, m)[1]:
            days[way] = date(y, m, int(day)).toordinal()
    return days


def _seconds(clock: re.Match[str]) -> Fraction | int:
    """The seconds from midnight to a time of day, in UTC if it gives an offset from that."""
    hour = int(clock["hour"])
    if clock["half"]:
        hour = hour % 12 + (12 if clock["half"][0] == "p" else 0)
    minutes = 60 * hour + int(clock["minute"])
    if offset := clock["offset"]:
        ahead = 60 * int(offset[1:3]) + int(offset[3:].lstrip(":") or 0)
        minutes -= ahead if offset[0] == "+" else -ahead
    second = (clock["second"] or "0").replace(",", ".")
    return 60 * minutes + (int(second) if second.isdigit() else Fraction(second))


def _parse(cell: str, known_dates: dict[str, dict[str, int]]) -> _Time | None:
    """The cell as a time, or None if it is none. `known_dates` caches the dates of a column."""
    text = " ".join(cell.lower().split())
    clock = _CLOCK.search(text)
    if clock and clock.start() == 0:
        return _Time("a time of day", dict.fromkeys(_WAYS, 0), _seconds(clock))
    day = text[: clock.start()] if clock else text
    if day not in known_dates:
        known_dates[day] = _day_numbers(day)
    if not known_dates[day]:
        return None
    has_zone = clock and (clock["zone"] or clock["offset"])
    kind: Literal["a date", "a date with a time zone"] = "a date"
    if has_zone:
        kind = "a date with a time zone"
    return _Time(kind, known_dates[day], _seconds(clock) if clock else 0)


def is_time(cell: str) -> bool:
    """Whether the cell holds a date, a time of day, or both."""
    return _parse(cell, {}) is not None


def readings(cells: Sequence[str], places: Sequence[str]) -> dict[str, list[Fraction | int]]:
    """Each reading of the column, such as "day first", with every cell's time in seconds.

    Readings that give the same times are one. A refusal names a cell by its entry in `places`.
    """
    known_dates: dict[str, dict[str, int]] = {}
    times: list[_Time] = []
    ways = set(_WAYS)
    for cell, place in zip(cells, places, strict=True):
        time = _parse(cell, known_dates)
        if time is None:
            raise InputError(f"{place}: {brief(cell)} is {NO_TIME}")
        if times and time.kind != times[0].kind:
            raise InputError(
                f"{place}: {brief(cell)} is {time.kind}, but {places[0]} has {times[0].kind}"
            )
        if ways.isdisjoint(time.days):
            earlier = " or ".join(name for way, name in _WAYS.items() if way in ways)
            raise InputError(f"{place}: {brief(cell)} is no date {earlier}, as those above it are")
        ways &= time.days.keys()
        times.append(time)
    found: dict[str, list[Fraction | int]] = {}
    for way, name in _WAYS.items():
        if way in ways:
            seconds = [86_400 * time.days[way] + time.seconds for time in times]
            if seconds not in found.values():
                found[name] = seconds
    return found


def has_two_readings(cell: str) -> bool:
    """Whether the cell, taken by itself, could be either of two days."""
    time = _parse(cell, {})
    return time is not None and len(set(time.days.values())) > 1
