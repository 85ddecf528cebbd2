"""A finite metric, given by all of its distances."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from itertools import combinations, product

from rwgm.arithmetic import exact, written
from rwgm.errors import InputError, at, brief
from rwgm.metrics.base import Label, Metric, label


@dataclass(frozen=True, init=False)
class Table(Metric):
    """A square table of distances. A point is a label, or a row number if no label is an integer.

    >>> Table([[0, 3], [3, 0]], labels=["a", "b"]).distance("a", "b")
    Fraction(3, 1)
    """

    distances: tuple[tuple[Fraction, ...], ...]
    labels: tuple[Label, ...]
    _rows: dict[Label, int] = field(compare=False, repr=False)

    def __init__(
        self, distances: Iterable[Iterable[object]], labels: Iterable[Label] | None = None
    ) -> None:
        rows = tuple(_row(i, row) for i, row in enumerate(distances))
        with at("labels"):
            names = tuple(range(len(rows)) if labels is None else map(label, labels))
            if not len(set(names)) == len(names) == len(rows):
                raise InputError(f"{len(rows)} rows need {len(rows)} different labels")
        with at("distances"):
            _refuse_non_metric(rows, names)
        vars(self).update(distances=rows, labels=names, _rows={x: i for i, x in enumerate(names)})

    def distance(self, a: Label, b: Label, /) -> Fraction:
        return self.distances[self._rows[a]][self._rows[b]]

    def point(self, value: object, /) -> Label:
        if (name := label(value)) in self._rows:
            return name
        numbered = all(isinstance(known, str) for known in self.labels)
        if numbered and isinstance(name, int) and 0 <= name < len(self.labels):
            return self.labels[name]
        raise InputError(f"the table has no row {brief(value)}")


def _row(i: int, row: Iterable[object]) -> tuple[Fraction, ...]:
    with at(f"distances[{i}]"):
        return tuple(map(exact, row))


def _refuse_non_metric(d: Sequence[Sequence[Fraction]], names: Sequence[Label]) -> None:
    def shown(i: int, j: int) -> str:
        return f"d({names[i]!r}, {names[j]!r}) = {written(d[i][j])}"

    for i, row in enumerate(d):
        if len(row) != len(d):
            raise InputError(f"row {i} has {len(row)} entries, but there are {len(d)} rows")
        if row[i] != 0:
            raise InputError(f"{shown(i, i)}, but the diagonal must be 0")
    pairs = list(combinations(range(len(d)), 2))
    for i, j in pairs:
        if d[i][j] < 0:
            raise InputError(f"{shown(i, j)} is negative")
        if d[i][j] != d[j][i]:
            raise InputError(f"not symmetric: {shown(i, j)} but {shown(j, i)}")
    for (i, j), k in product(pairs, range(len(d))):
        if d[i][j] > d[i][k] + d[k][j]:
            raise InputError(
                f"the triangle inequality fails: {shown(i, j)} but {shown(i, k)} and {shown(k, j)}"
            )
