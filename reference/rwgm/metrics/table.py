"""A finite metric, given by all of its distances."""

from collections.abc import Callable, Hashable, Iterable, Sequence
from fractions import Fraction
from itertools import product
from typing import Any

from rwgm.exact.errors import InputError, LimitError, at, brief
from rwgm.exact.numbers import exact, readable
from rwgm.metrics.names import known
from rwgm.paper.metric import Metric

MAX_ROWS = 3000  # the triangle inequality has n³ cases
_HINT = "--repair (repair=True in Python) uses shortest paths instead"


class Table(Metric):
    """A square table of distances, such as nested lists or a NumPy array.

    A point is a label, or a row number if no label is an integer. A table that is no metric is
    refused, unless `repair` replaces each entry by the shortest path in either direction.

    >>> Table([[0, 1, 5], [1, 0, 1], [5, 1, 0]], labels="abc", repair=True).distance("a", "c")
    Fraction(2, 1)
    """

    def __init__(
        self,
        distances: Iterable[Iterable[object]],
        labels: Iterable[Hashable] | None = None,
        *,
        repair: bool = False,
    ) -> None:
        from rwgm.metrics.integers import scaled  # loads NumPy

        rows = _square(distances)
        self.labels = tuple(range(len(rows)) if labels is None else labels)
        self._row = {name: i for i, name in enumerate(self.labels)}
        if not len(self._row) == len(self.labels) == len(rows):
            raise InputError(f"labels: {len(rows)} rows need {len(rows)} different labels")
        flat, self._scale = scaled([d for row in rows for d in row])
        self._d = flat.reshape(len(rows), len(rows))
        with at("distances"):
            self._check(repair=repair)

    @staticmethod
    def from_function(
        points: Iterable[Hashable], distance: Callable[[Any, Any], object], *, repair: bool = False
    ) -> "Table":
        """Tabulate a distance function on the points, which checks that it is a metric."""
        names = list(dict.fromkeys(points))
        return Table([[distance(a, b) for b in names] for a in names], names, repair=repair)

    def _shown(self, i: int, j: int) -> str:
        a, b = self.labels[i], self.labels[j]
        return f"d({brief(a)}, {brief(b)}) = {readable(self.distance(a, b))}"

    def _check(self, *, repair: bool) -> None:
        import numpy as np

        d, shown = self._d, self._shown
        for i in np.flatnonzero(d.diagonal()).tolist():
            raise InputError(f"{shown(i, i)}, but the diagonal must be 0")
        for i, j in np.argwhere(d < 0):
            raise InputError(f"{shown(i, j)} is negative")
        for i, j in np.argwhere(d != d.T):
            if not repair:
                raise InputError(f"not symmetric: {shown(i, j)} but {shown(j, i)}; {_HINT}")
            d[i, j] = min(d[i, j], d[j, i])
        for k in range(len(d)):
            through = d[:, k, None] + d[k]
            if repair:
                np.minimum(d, through, out=d)
            elif (shorter := through < d).any():
                i, j = np.argwhere(shorter)[0]
                raise InputError(
                    f"the triangle inequality fails: {shown(i, j)}, "
                    f"but {shown(i, k)} and {shown(k, j)}; {_HINT}"
                )

    def distance(self, a: Hashable, b: Hashable, /) -> Fraction:
        return Fraction(int(self._d[self._row[a], self._row[b]]), self._scale)

    def point(self, value: object, /) -> Hashable:
        if (row := known(value, self._row)) is not None:
            return self.labels[row]
        named = not any(isinstance(name, int) for name in self.labels)
        if named and type(value) is int and 0 <= value < len(self.labels):
            return self.labels[value]
        raise InputError(f"the table has no row {brief(value)}")


def _square(distances: Iterable[Iterable[object]]) -> Sequence[Sequence[Fraction]]:
    rows = [list(row) for row in distances]
    if len(rows) > MAX_ROWS:
        raise LimitError(f"distances: {len(rows):,} rows are past the limit of {MAX_ROWS:,}")
    for i, row in enumerate(rows):
        if len(row) != len(rows):
            raise InputError(f"distances[{i}]: ragged: {len(row)} entries, but {len(rows)} rows")
    table: list[list[Fraction]] = [[] for _ in rows]
    try:
        for i, j in product(range(len(rows)), repeat=2):
            table[i].append(exact(rows[i][j]))
    except InputError as error:
        raise InputError(f"distances[{i}][{j}]: {error}") from None
    return table
