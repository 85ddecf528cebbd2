"""Refusing a wrong kind of argument from Python, with an example of the right call."""

from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction
from typing import Any, cast

from rwgm.exact.errors import InputError, brief
from rwgm.paper.game import Instance
from rwgm.paper.metric import Metric, Point


def wrong_kind(name: str, value: object, wanted: str, example: str) -> InputError:
    """The error for an argument that is not what is `wanted`. The example is a right call."""
    return InputError(f"{name}: it must be {wanted}, not {brief(value)}; for example, {example}")


def iterate(values: Any, name: str, wanted: str, example: str) -> Iterator[Any]:
    """An iterator over the argument. If it cannot be looped over, raise `wrong_kind`'s error."""
    try:
        iterator: Iterator[Any] = iter(values)
    except TypeError:
        raise wrong_kind(name, values, wanted, example) from None
    return iterator


@dataclass(frozen=True)
class _ForeignMetric(Metric):
    """A user's object with a method `distance`, as a `Metric` with all its attributes."""

    original: Any

    def distance(self, a: Point, b: Point, /) -> Fraction:
        return cast(Fraction, self.original.distance(a, b))

    def __getattr__(self, name: str) -> Any:
        return getattr(object.__getattribute__(self, "original"), name)


def as_instance(given: Any) -> Instance:
    """An `Instance`, from anything that has a `metric`, `servers` and `requests`."""
    if isinstance(given, Instance):
        return given
    if not all(hasattr(given, name) for name in ("metric", "servers", "requests")):
        raise InputError(
            "instance: give rwgm.Instance(metric, servers, requests) or rwgm.read_instance(path), "
            f"not {brief(given)}"
        )
    metric = given.metric
    if hasattr(metric, "distance") and not hasattr(metric, "points"):
        metric = _ForeignMetric(metric)
    return Instance(metric, given.servers, given.requests)
