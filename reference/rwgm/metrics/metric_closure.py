"""From the entries of a table to a metric, or to a refusal that names the entries at fault."""

from collections.abc import Hashable, Sequence
from dataclasses import dataclass
from fractions import Fraction

import numpy as np

from rwgm.exact.errors import InputError, brief, note
from rwgm.exact.numbers import readable
from rwgm.metrics.integers import Integers
from rwgm.metrics.paths import closure, shortcut

NOISE = 10**6  # rounding noise is at most the largest entry over this
_HINT = "--repair (repair=True in Python)"


@dataclass
class Entries:
    d: Integers
    scale: int
    labels: Sequence[Hashable]

    def _value(self, entry: int) -> str:
        return readable(Fraction(int(entry), self.scale))

    def _shown(self, i: int, j: int) -> str:
        return f"d({brief(self.labels[i])}, {brief(self.labels[j])}) = {self._value(self.d[i, j])}"

    def metric(self, *, repair: bool) -> Integers:
        self._mirror()
        d, shown = self.d, self._shown
        for i in np.flatnonzero(d.diagonal()).tolist():
            is_noise = abs(int(d[i, i])) * NOISE <= d.max()
            if not (is_noise and repair):
                hint = f"; {_HINT} clears such rounding noise" * bool(is_noise)
                raise InputError(f"{shown(i, i)}, but the diagonal must be 0{hint}")
        for i, j in np.argwhere((d < 0) & ~np.eye(len(d), dtype=bool)):
            raise InputError(f"{shown(i, j)} is negative")
        if repair:
            return self._repaired()
        hint = f"{_HINT} uses shortest paths instead"
        for i, j in np.argwhere(d != d.T):
            raise InputError(f"not symmetric: {shown(i, j)} but {shown(j, i)}; {hint}")
        if triple := shortcut(d):
            i, k, j = triple
            ways = f"{shown(i, j)}, but {shown(i, k)} and {shown(k, j)}"
            raise InputError(f"the triangle inequality fails: {ways}; {hint}")
        return d

    def _mirror(self) -> None:
        """A triangle of zeros is padding."""
        lower, upper = np.tril(self.d, -1), np.triu(self.d, 1)
        if lower.any() != upper.any():
            side = "lower" if lower.any() else "upper"
            note(f"distances: only the {side} triangle is filled in, so it is taken for both")
            self.d = self.d + lower.T + upper.T

    def _repaired(self) -> Integers:
        new = np.minimum(self.d, self.d.T)
        np.fill_diagonal(new, 0)
        new = closure(new) if shortcut(new) else new
        change, real = abs(self.d - new), self.d > int(self.d.max(initial=0)) // NOISE
        if (lost := real & (new == 0)).any() and 2 * lost.sum() >= real.sum():
            example = self._shown(*np.argwhere(lost)[0])
            raise InputError(
                f"a repair would turn most distances into 0, such as {example}; "
                "if 0 stands for no direct way, give the other entries as edges"
            )
        if changed := np.count_nonzero(change):
            i, j = divmod(int(change.argmax()), len(change))
            note(
                f"distances: the repair changed {changed:,} of {change.size:,} entries; "
                f"the largest change is from {self._shown(i, j)} to {self._value(new[i, j])}"
            )
        return new
