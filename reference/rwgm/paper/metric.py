"""What every metric offers, and the line."""

from abc import ABC, abstractmethod
from collections.abc import Iterable
from dataclasses import dataclass
from fractions import Fraction
from numbers import Integral
from typing import Any, TypeAlias

from rwgm.exact.errors import InputError, brief, listed
from rwgm.exact.numbers import exact

#: Any hashable value; each metric says which.
Point: TypeAlias = Any
Label: TypeAlias = int | str


class Metric(ABC):
    """The base class of all metrics. Distinct points may be at distance 0."""

    @abstractmethod
    def distance(self, a: Point, b: Point, /) -> Fraction:
        """The distance d(a, b), for points in the form that the method `point` returns."""

    def point(self, value: Any, /) -> Point:
        """Convert a value to a point of this space, or raise `InputError` if it is not one."""
        return value

    def points(self, values: Iterable[Any], name: str) -> tuple[Point, ...]:
        """Each value as a point. A refusal names its place as `name[index]`."""
        points: list[Point] = []
        for value in listed(values, name):
            try:
                points.append(self.point(value))
            except InputError as error:
                raise InputError(f"{name}[{len(points)}]: {error}") from None
        return tuple(points)


def as_metric(value: Metric) -> Metric:
    """The value itself, if it is a metric."""
    if isinstance(value, type) or not hasattr(value, "points"):
        raise InputError(f"metric: give one such as Line() or HST(4, 2), not {brief(value)}")
    return value


def label(value: object) -> Label:
    """A name for a point or a branch. Booleans are refused, as True would equal 1."""
    if type(value) is int or isinstance(value, str):
        return value
    if isinstance(value, bool) or not isinstance(value, Integral):
        raise InputError(f"a label is a string or an integer, not {brief(value)}")
    return int(value)


def labels(value: object) -> tuple[Label, ...]:
    """A list, a tuple or a row of an array as a tuple of labels."""
    if hasattr(value, "tolist"):
        value = value.tolist()
    if not isinstance(value, (list, tuple)):
        raise InputError(f"a leaf is a list of branch labels, not {brief(value)}")
    return tuple(map(label, value))


@dataclass(frozen=True)
class Line(Metric):
    """The real line, with its usual distance. A point is a number."""

    def distance(self, a: Fraction, b: Fraction, /) -> Fraction:
        return abs(a - b)

    def point(self, value: object, /) -> Fraction:
        return exact(value)
