"""A finite metric, given by all of its distances."""

from collections.abc import Callable, Hashable, Iterable, Mapping, Set
from fractions import Fraction
from numbers import Integral
from typing import TYPE_CHECKING, Any

from rwgm.exact.errors import InputError, LimitError, at, brief, note
from rwgm.exact.numbers import exact
from rwgm.metrics.names import known, unboxed
from rwgm.paper.metric import Metric

if TYPE_CHECKING:
    from rwgm.metrics.integers import Scaled

MAX_ROWS = 3000  # the triangle inequality has n³ cases


class Table(Metric):
    """A square table of distances: nested lists, a NumPy array, or a data frame with its labels.

    A point is a label, or a row number if no label is an integer. One triangle may be all zeros. A
    table that is no metric is refused, unless `repair` replaces each entry by the shortest path in
    either direction; a warning then says what changed.

    >>> Table([[0, 1, 2], [1, 0, 1], [2, 1, 0]], labels="abc").distance("a", "c")
    Fraction(2, 1)
    """

    def __init__(
        self,
        distances: Iterable[Iterable[object]],
        labels: Iterable[Hashable] | None = None,
        *,
        repair: bool = False,
    ) -> None:
        from rwgm.metrics.integers import stacked  # loads NumPy
        from rwgm.metrics.metric_closure import Entries

        if hasattr(distances, "columns"):
            distances, own_labels = _from_frame(distances)
            labels = own_labels if labels is None else labels
        rows = _listed(distances, "distances")
        check_size(n := len(rows))
        self.labels = tuple(range(n) if labels is None else map(unboxed, labels))
        self._row = {name: i for i, name in enumerate(self.labels)}
        if not len(self._row) == len(self.labels) == n:
            raise InputError(f"labels: {n} rows need {n} different labels")
        self._is_named = not any(isinstance(name, int) for name in self.labels)
        entries, self._scale = stacked([_exact_row(row, i, n) for i, row in enumerate(rows)])
        with at("distances"):
            self._d = Entries(entries, self._scale, self.labels).metric(repair=repair)

    @staticmethod
    def from_function(
        points: Iterable[Hashable], distance: Callable[[Any, Any], object], *, repair: bool = False
    ) -> "Table":
        """Tabulate a distance function on the points, which checks that it is a metric."""
        names = list(dict.fromkeys(points))
        check_size(len(names))
        return Table([[distance(a, b) for b in names] for a in names], names, repair=repair)

    def _number(self, value: object) -> int:
        if (row := known(value, self._row)) is not None:
            return row
        if self._is_named and isinstance(value, Integral) and not isinstance(value, bool):
            if self._row.get(str(value), value) != value:
                note(
                    "points that are numbers are taken for rows from 0; to mean labels, quote them"
                )
            if 0 <= int(value) < len(self.labels):
                return int(value)
        raise InputError(f"the table has no row {brief(unboxed(value))}")

    def _from(self, a: Hashable) -> tuple[Any, int]:
        """The distances to all points in their order, over a denominator."""
        return self._d[self._number(a)], self._scale

    def distance(self, a: Hashable, b: Hashable, /) -> Fraction:
        return Fraction(int(self._d[self._number(a), self._number(b)]), self._scale)

    def point(self, value: object, /) -> Hashable:
        return self.labels[self._number(value)]


def check_size(rows: int) -> None:
    if rows > MAX_ROWS:
        raise LimitError(f"distances: {rows:,} rows are past the limit of {MAX_ROWS:,}")


def _from_frame(frame: Any) -> tuple[Any, list[Hashable]]:
    """The entries, and the labels of whichever side has more than the default numbers."""
    top, numbers = list(frame.columns), list(range(len(frame.columns)))
    left = list(getattr(frame, "index", numbers))
    if set(left) == set(top) and len(set(top)) == len(top):
        return frame[left].to_numpy(), left
    if list(map(str, left)) == list(map(str, top)) or numbers in (left, top):
        return frame.to_numpy(), top if left == numbers else left
    raise InputError("distances: the data frame's index and columns must hold the same labels")


def _listed(values: Any, place: str) -> list[Any]:
    if isinstance(values, str | Mapping | Set) or not isinstance(values, Iterable):
        raise InputError(
            f"{place}: it must be a list in the order of the rows, not {brief(values)}"
        )
    return list(values)


def _exact_row(row: Any, i: int, n: int) -> "Scaled":
    from rwgm.metrics.integers import Scaled, scaled

    if isinstance(row, Scaled):  # from a reader, which has checked it
        return row
    if len(entries := _listed(row, f"distances[{i}]")) != n:
        raise InputError(f"distances[{i}]: ragged: {len(entries)} entries, but {n} rows")
    values: list[Fraction] = []
    try:
        values += map(exact, entries)
    except InputError as error:
        raise InputError(f"distances[{i}][{len(values)}]: {error}") from None
    return scaled(values)
