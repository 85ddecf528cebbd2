"""The one rule by which columns are chosen, in lists of places and in lists of edges.

A column that a flag names is taken. Otherwise a role has its usual names, in ranks, and the first
rank that the header has decides. If that leaves two readings, the file is refused.
"""

import re
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass

from rwgm.exact.errors import InputError, brief


def key(heading: str) -> str:
    """A column's name without case, marks or a unit in brackets.

    >>> key("# Pickup_Latitude (deg)")
    'pickup latitude'
    """
    return " ".join(re.findall(r"[^\W_]+", re.sub(r"[(\[].*?[)\]]", "", heading).casefold()))


@dataclass(frozen=True)
class Header:
    cells: Sequence[str]

    def named(self, *names: str) -> list[int]:
        """The columns with one of these names. `ID` beats `_id`, which only reduces to it."""
        found = [k for k, cell in enumerate(self.cells) if key(cell) in names]
        spelt = [k for k in found if self.cells[k].casefold() in names]
        return spelt if spelt and len({key(self.cells[k]) for k in found}) == 1 else found

    def mentioning(self, *words: str, camel: bool = False) -> list[int]:
        """Those with one as a word of a short name, such as `pickup_latitude`."""
        cells = (re.sub("(?<=[a-z])(?=[A-Z])", " ", c) if camel else c for c in self.cells)
        split = [key(cell).split() for cell in cells]
        return [k for k, found in enumerate(split) if len(found) <= 3 and {*found} & {*words}]

    def given(self, name: str, flag: str) -> int:
        """The column that the user named."""
        found = [k for k, cell in enumerate(self.cells) if cell == name] or self.named(key(name))
        if not found:
            raise InputError(f"{flag}: no column {brief(name)} among {self.listed()}")
        if len(found) > 1:
            raise InputError(f"{flag}: the header has two columns named {brief(name)}")
        return found[0]

    def choose(
        self,
        role: str,
        flag: str,
        *ranks: Sequence[int],
        fits: Callable[[int], bool] = lambda column: True,
    ) -> int | None:
        """The column for a role. Of equal rank, one whose values do not fit gives way."""
        candidates = next(filter(None, ranks), ())
        if len(candidates) > 1:
            candidates = [*filter(fits, candidates)] or candidates
        if len(candidates) > 1:
            raise self.ambiguous(role, flag, candidates)
        return candidates[0] if candidates else None

    def ambiguous(self, role: str, flag: str, candidates: Iterable[int]) -> InputError:
        return InputError(
            f"several columns could be {role} ({self.listed(candidates)}); choose with {flag}"
        )

    def lacking(self, role: str, flag: str) -> InputError:
        if not any(self.cells):
            return InputError(f"no header names {role}; add one, and name them with {flag}")
        return InputError(f"no column is known as {role} among {self.listed()}; choose with {flag}")

    def name(self, column: int) -> str:
        return self.cells[column] or f"column {column + 1}"

    def listed(self, columns: Iterable[int] | None = None) -> str:
        names = [*map(self.name, range(len(self.cells)) if columns is None else columns)]
        return ", ".join(map(brief, names[:20])) + ", …" * (len(names) > 20)
