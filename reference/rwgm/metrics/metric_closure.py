"""From the entries of a table to a metric, or to a refusal that names the entries at fault."""

from collections.abc import Hashable, Sequence
from dataclasses import dataclass
from fractions import Fraction

import numpy as np

from rwgm.exact.errors import InputError, brief, note
from rwgm.exact.numbers import readable
from rwgm.metrics.integers import Integers
from rwgm.metrics.shortest_paths import shortest_paths, triangle_violation

NOISE = 10**6  # rounding noise is at most the largest entry over this
_REPAIR = "--repair (repair=True in Python)"


@dataclass
class UncheckedTable:
    """A square table that may be no metric. The distance from i to j is d[i, j] / denominator."""

    d: Integers
    denominator: int
    labels: Sequence[Hashable]

    def as_metric(self, *, repair: bool) -> Integers:
        """The numerators of a metric: the table's own, or with `repair` its shortest paths.

        Raises `InputError` with the entries that break an axiom, unless `repair` can mend them.
        """
        self._mirror_lone_triangle()
        self._check_diagonal(repair=repair)
        if negative := _first_cell((self.d < 0) & ~np.eye(len(self.d), dtype=bool)):
            raise InputError(f"{self._entry_text(*negative)} is negative")
        if repair:
            return self._repaired()
        text = self._entry_text
        hint = f"{_REPAIR} uses shortest paths instead"
        if asymmetric := _first_cell(self.d != self.d.T):
            i, j = asymmetric
            raise InputError(
                f"not symmetric: {text(i, j)} but {text(j, i)}, and the paper does not cover "
                f"directed distances; {hint}"
            )
        if violation := triangle_violation(self.d):
            i, k, j = violation
            sides = f"{text(i, j)}, but {text(i, k)} and {text(k, j)}"
            raise InputError(f"the triangle inequality fails: {sides}; {hint}")
        return self.d

    def _mirror_lone_triangle(self) -> None:
        """If one triangle is all zeros and the other is not, copy the other into it, and warn."""
        lower, upper = np.tril(self.d, -1), np.triu(self.d, 1)
        if lower.any() != upper.any():
            side = "lower" if lower.any() else "upper"
            note(f"distances: only the {side} triangle is filled in, so it is taken for both")
            self.d = self.d + lower.T + upper.T

    def _check_diagonal(self, *, repair: bool) -> None:
        """Refuse a diagonal entry other than 0, unless a repair will clear it.

        That clears rounding noise, and one negative or largest value all along the diagonal, which
        solvers use for "never".
        """
        values = set(self.d.diagonal().tolist())
        others = self.d[~np.eye(len(self.d), dtype=bool)] if values != {0} else self.d[:0]
        if len(values) == 1 and others.size and not 0 <= min(values) < others.max():
            if repair:
                return
            raise InputError(
                f"{self._entry_text(0, 0)}, but the diagonal must be 0; "
                f"if that value stands for never, {_REPAIR} clears it"
            )
        for i in np.flatnonzero(self.d.diagonal()).tolist():
            message = f"{self._entry_text(i, i)}, but the diagonal must be 0"
            is_noise = abs(int(self.d[i, i])) * NOISE <= self.d.max()
            if not is_noise:
                if self.d.diagonal().all():
                    message += "; if the rows and the columns are two sets, this is no metric"
                raise InputError(message)
            if not repair:
                raise InputError(f"{message}; {_REPAIR} clears such rounding noise")

    def _repaired(self) -> Integers:
        """The table of shortest paths, in either direction, with a warning that says what changed.

        It is refused if half of the distances would become 0.
        """
        repaired = np.minimum(self.d, self.d.T)
        np.fill_diagonal(repaired, 0)
        if triangle_violation(repaired):
            repaired = shortest_paths(repaired)
        off_diagonal = np.where(np.eye(len(self.d), dtype=bool), 0, self.d)
        above_noise = off_diagonal > int(off_diagonal.max(initial=0)) // NOISE
        zeroed = above_noise & (repaired == 0)
        example = _first_cell(zeroed)
        if example and 2 * zeroed.sum() >= above_noise.sum():
            raise InputError(
                f"a repair would turn most distances into 0, such as {self._entry_text(*example)}; "
                "if 0 stands for no direct way, give the other entries as edges"
            )
        self._note_false_zero(off_diagonal)
        change = abs(self.d - repaired)
        if changed := np.count_nonzero(change):
            i, j = divmod(int(change.argmax()), len(change))
            note(
                f"distances: the repair changed {changed:,} of {change.size:,} entries; "
                f"the largest change is from {self._entry_text(i, j)} "
                f"to {self._number_text(repaired[i, j])}"
            )
        return repaired

    def _note_false_zero(self, off_diagonal: Integers) -> None:
        """Note the first two points that are 0 apart, though their other distances differ."""
        noise = int(off_diagonal.max(initial=0)) // NOISE
        for i, row in enumerate(off_diagonal):
            for j in np.flatnonzero(row == 0).tolist():
                if i != j and (abs(row - off_diagonal[j]) > noise).any():
                    note(
                        f"distances: {brief(self.labels[i])} and {brief(self.labels[j])} are 0 "
                        "apart though their rows differ, so the repair makes them one point; "
                        "if 0 stands for no direct way, give the other entries as --edges"
                    )
                    return

    def _number_text(self, numerator: int) -> str:
        """The distance with this numerator, for a message."""
        return readable(Fraction(int(numerator), self.denominator))

    def _entry_text(self, i: int, j: int) -> str:
        """An entry for a message, such as "d('mill', 'inn') = 3.5"."""
        pair = f"{brief(self.labels[i])}, {brief(self.labels[j])}"
        return f"d({pair}) = {self._number_text(self.d[i, j])}"


def _first_cell(flags: Integers) -> tuple[int, int] | None:
    """The row and the column of the first true entry of a square table, or None."""
    return divmod(int(flags.argmax()), len(flags)) if flags.any() else None
