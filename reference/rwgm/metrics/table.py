"""A finite metric, given by all of its distances."""

from collections.abc import Callable, Hashable, Iterable, Mapping, Set
from fractions import Fraction
from functools import cached_property, lru_cache
from numbers import Integral
from typing import TYPE_CHECKING, Any

from rwgm.exact.errors import InputError, LimitError, at, brief, note
from rwgm.exact.numbers import exact
from rwgm.exact.pickles import restore
from rwgm.metrics.arguments import iterate, wrong_kind
from rwgm.metrics.labels import index_of, label_suggestion, python_scalar, require_hashable
from rwgm.paper.metric import Metric

if TYPE_CHECKING:
    from rwgm.metrics.integers import Scaled

MAX_ROWS = 3000  # the triangle inequality has n³ cases
#: Ends a message about a file that is no metric because its rows and its columns are two sets.
TWO_SETS = (
    "costs between two sets, which the paper does not cover: its algorithm and its guarantee need "
    "the distances between servers too, and the triangle inequality"
)
_EXAMPLE = "Table([[0, 5], [5, 0]], labels=['a', 'b'])"


# Making a Fraction takes longer than the rest of a lookup, and a table repeats its entries.
_fraction = lru_cache(maxsize=1024)(Fraction)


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
        from rwgm.metrics.metric_closure import UncheckedTable

        if hasattr(distances, "columns"):
            distances, own_labels = _entries_and_labels(distances)
            labels = own_labels if labels is None else labels
        rows = _as_list(distances, "distances")
        n = len(rows)
        _check_size(n)
        if labels is None:
            labels = range(n)
        labels = iterate(labels, "labels", "a list with a label for each row", _EXAMPLE)
        self.labels: tuple[Hashable, ...] = tuple(map(python_scalar, labels))
        require_hashable(self.labels, "a label", _EXAMPLE)
        self._indices = {label: i for i, label in enumerate(self.labels)}
        if not len(self._indices) == len(self.labels) == n:
            raise InputError(f"labels: {n} rows need {n} different labels")
        self._takes_row_numbers = not any(isinstance(label, int) for label in self.labels)
        entries, self._denominator = stacked([_exact_row(row, i, n) for i, row in enumerate(rows)])
        with at("distances"):
            unchecked = UncheckedTable(entries, self._denominator, self.labels)
            self._numerators = unchecked.as_metric(repair=repair)

    @staticmethod
    def from_function(
        points: Iterable[Hashable], distance: Callable[[Any, Any], object], *, repair: bool = False
    ) -> "Table":
        """Tabulate a distance function on the points, which checks that it is a metric."""
        example = "Table.from_function([(0, 0), (3, 4)], math.dist)"
        listed = list(iterate(points, "points", "a list", example))
        require_hashable(listed, "a point", example)
        if not callable(distance):
            raise wrong_kind("distance", distance, "a function of two points", example)
        names = list(dict.fromkeys(listed))
        _check_size(len(names))
        return Table([[distance(a, b) for b in names] for a in names], names, repair=repair)

    def __repr__(self) -> str:
        return f"<Table of the distances between {len(self.labels):,} points: {brief(self.labels)}>"

    def __eq__(self, other: object) -> bool:
        """Tables with the same labels and distances are equal. A subclass may mean more by them."""
        if self is other or type(self) is not Table or type(other) is not Table:
            return self is other
        from rwgm.metrics.integers import times

        return self.labels == other.labels and bool(
            (
                times(self._numerators, other._denominator)
                == times(other._numerators, self._denominator)
            ).all()
        )

    def __hash__(self) -> int:
        return self._corner_hash

    @cached_property
    def _corner_hash(self) -> int:
        """A hash of the first few distances, which is the same in every process."""
        corner = self._numerators[:8, :8].ravel().tolist()
        return hash(tuple(_fraction(entry, self._denominator) for entry in corner))

    def __setstate__(self, state: dict[str, Any]) -> None:
        restore(self, state, needed=["_indices", "_numerators", "_denominator"])

    def _index(self, value: object) -> int:
        """The row that a label or a row number stands for. Raises `InputError` if there is none."""
        row = index_of(value, self._indices)
        if row is not None:
            return row
        if self._takes_row_numbers and isinstance(value, Integral) and not isinstance(value, bool):
            looks_like_another_label = self._indices.get(str(value), value) != value
            if looks_like_another_label:
                note(
                    "points that are numbers are taken for rows from 0; to mean labels, quote them"
                )
            if 0 <= int(value) < len(self.labels):
                return int(value)
        wrong = python_scalar(value)
        hint = label_suggestion(wrong, self.labels)
        raise InputError(f"the table has no row {brief(wrong)}{hint}")

    def _distances_from(self, a: Hashable) -> tuple[Any, int]:
        """The distances from a to all `labels`, as their numerators and one denominator."""
        return self._numerators[self._index(a)], self._denominator

    def distance(self, a: Hashable, b: Hashable, /) -> Fraction:
        return _fraction(self._numerators.item(self._index(a), self._index(b)), self._denominator)

    def point(self, value: object, /) -> Hashable:
        """The label of the row that the value names."""
        return self.labels[self._index(value)]


def _check_size(rows: int) -> None:
    """Raise `LimitError` if a table of this many rows would take too long to check."""
    if rows > MAX_ROWS:
        raise LimitError(f"distances: {rows:,} rows are past the limit of {MAX_ROWS:,}")


def _entries_and_labels(frame: Any) -> tuple[Any, list[Hashable]]:
    """A data frame's entries and its points' labels, from its index or its column names.

    If one of the two is just 0, 1, …, the other gives the labels. Other mismatches are refused.
    """
    if not hasattr(frame, "to_numpy"):
        raise wrong_kind("distances", frame, "rows, or a data frame with .to_numpy()", _EXAMPLE)
    top = list(frame.columns)
    numbers = list(range(len(top)))
    left = list(getattr(frame, "index", numbers))
    if set(left) == set(top) and len(set(top)) == len(top):
        return frame[left].to_numpy(), left
    if list(map(str, left)) == list(map(str, top)) or numbers in (left, top):
        return frame.to_numpy(), top if left == numbers else left
    raise InputError("distances: the data frame's index and columns must hold the same labels")


def _as_list(values: Any, place: str) -> list[Any]:
    """The values as a list. What is no ordered collection is refused, under the name `place`."""
    wanted = "a list in the order of the rows"
    if isinstance(values, str | Mapping | Set):
        raise wrong_kind(place, values, wanted, _EXAMPLE)
    return list(iterate(values, place, wanted, _EXAMPLE))


def _exact_row(row: Any, i: int, n: int) -> "Scaled":
    """Row i of a table of n rows, as exact numbers. A refusal names the entry at fault."""
    from rwgm.metrics.integers import Scaled, scaled

    if isinstance(row, Scaled):  # from a reader, which has checked it
        return row
    entries = _as_list(row, f"distances[{i}]")
    if len(entries) != n:
        raise InputError(f"distances[{i}]: ragged: {len(entries)} entries, but {n} rows")
    values: list[Fraction] = []
    try:
        values += map(exact, entries)  # on an error, it holds those before the bad one
    except InputError as error:
        raise InputError(f"distances[{i}][{len(values)}]: {error}") from None
    return scaled(values)
