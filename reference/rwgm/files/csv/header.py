"""The header of a CSV file, and the one rule by which its columns are chosen.

A *role* is what a column is wanted for, such as the id or the length. A column that a flag names
is taken. Otherwise the role has its usual names in *ranks*, from the likeliest to the least likely,
and the first rank that the header has decides. If that leaves two columns, the file is refused.
A flag may also give a column's position, from 1. In the code, columns are numbered from 0.
"""

import re
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass

from rwgm.exact.errors import InputError, brief
from rwgm.files.csv.number_reader import looks_numeric
from rwgm.files.csv.rows import without_padding

_MAX_WORDS = 3  # a longer heading is a sentence, in which a word may appear by chance
_MAX_LISTED = 20
_POSITION = re.compile(r"(?:column )?([0-9]{1,6})")


def simplified(heading: str) -> str:
    """The heading in lower case, without punctuation or a unit in brackets.

    >>> simplified("# Pickup_Latitude (deg)")
    'pickup latitude'
    """
    without_unit = re.sub(r"[(\[].*?[)\]]", "", heading)
    return " ".join(re.findall(r"[^\W_]+", without_unit.casefold()))


def words(heading: str) -> list[str]:
    """The words of the simplified heading. A capital starts one, as in `decimalLatitude`."""
    return simplified(re.sub("(?<=[a-z])(?=[A-Z])", " ", heading)).split()


def are_positions(names: Sequence[str]) -> bool:
    """Whether a flag gives its columns by position, as in `2,3`."""
    return bool(names) and all(map(_POSITION.fullmatch, names))


def is_counting(cells: list[str]) -> bool:
    """Whether the cells are 0, 1, …, as pandas heads unnamed columns, perhaps after a blank."""
    numbers = without_padding(cells if cells[0] else cells[1:])
    return bool(numbers) and numbers == [str(k) for k in range(len(numbers))]


def has_headings(cells: list[str], names: Sequence[str]) -> bool:
    """Whether the line is a header with these names. A row that has such numbers in it is none."""
    header = Header(cells)
    if not all(name in cells or header.named(simplified(name)) for name in names):
        return False
    if all(map(looks_numeric, names)):
        is_pandas = is_counting(cells) and ("0" in names or not cells[0] or len(cells) > len(names))
        return is_pandas or bool(header.named("id", "name"))
    return True


@dataclass(frozen=True)
class Header:
    """The headings of a file's columns. They are all empty if the file has no header."""

    cells: Sequence[str]
    line: int = 0  #: on which the table starts; 0 if messages need not say

    def named(self, *names: str) -> list[int]:
        """The columns whose simplified heading is one of these names.

        Of headings that simplify alike, one that differs only in case wins: `ID` beats `_id`.
        """
        found = [k for k, cell in enumerate(self.cells) if simplified(cell) in names]
        literal = [k for k in found if self.cells[k].casefold() in names]
        are_alike = len({simplified(self.cells[k]) for k in found}) == 1
        return literal if literal and are_alike else found

    def mentioning(self, *wanted: str, camel_case: bool = False) -> list[int]:
        """The columns with a short heading that has one of these words, as `pickup_latitude` has.

        With `camel_case`, a capital letter also starts a word, as in `decimalLatitude`.
        """
        found = []
        for column, heading in enumerate(self.cells):
            its_words = words(heading) if camel_case else simplified(heading).split()
            if len(its_words) <= _MAX_WORDS and not set(its_words).isdisjoint(wanted):
                found.append(column)
        return found

    def require(self, name: str, flag: str) -> int:
        """The column that the user named with this flag. Refuse if there is none, or two."""
        found = [k for k, cell in enumerate(self.cells) if cell == name]
        if not found:
            found = self.named(simplified(name))
        position = _POSITION.fullmatch(name)
        if not found and position and 1 <= int(position[1]) <= len(self.cells):
            return int(position[1]) - 1
        if not found and not any(self.cells):
            raise InputError(
                f"{flag}: no column {brief(name)}; the file has no header, so give positions "
                f"from 1 to {len(self.cells)}"
            )
        if not found:
            raise self._error(f"{flag}: no column {brief(name)} among {self.listed()}")
        if len(found) > 1:
            raise InputError(f"{flag}: the header has two columns named {brief(name)}")
        return found[0]

    def require_all(self, names: Sequence[str], flag: str) -> list[int]:
        """The columns that the user named with this flag, which must all differ."""
        columns = [self.require(name, flag) for name in names]
        if len(set(columns)) < len(columns):
            raise InputError(f"{flag} names a column twice")
        return columns

    def optional(self, role: str, name: str | None, flag: str) -> int | None:
        """The column that the user named, or else the one headed `role`; None if there is none."""
        if name:
            return self.require(name, flag)
        return self.choose(f"the {role}", flag, self.named(role))

    def _error(self, text: str) -> InputError:
        """An error about the header, which names its line."""
        return InputError(f"line {self.line}: {text}" if self.line else text)

    def choose(
        self,
        role: str,
        flag: str,
        *ranks: Sequence[int],
        fits: Callable[[int], bool] = lambda column: True,
    ) -> int | None:
        """The column in the first of these lists that is not empty; None if they all are.

        If that list has several, `fits` tells whose values suit the role. If several are still
        left, the refusal names the role and the flag with which the user can choose.
        """
        candidates = next((rank for rank in ranks if rank), ())
        if len(candidates) > 1:
            candidates = list(filter(fits, candidates)) or candidates
        if len(candidates) > 1:
            raise self.ambiguity_error(role, flag, candidates)
        return candidates[0] if candidates else None

    def ambiguity_error(self, role: str, flag: str, candidates: Iterable[int]) -> InputError:
        """The error to raise when several columns could have the role."""
        return self._error(
            f"several columns could be {role} ({self.listed(candidates)}); choose with {flag}"
        )

    def missing_error(self, role: str, flag: str) -> InputError:
        """The error to raise when no column has the role."""
        if not any(self.cells):
            return self._error(f"no header names {role}; add one, or give positions with {flag}")
        return self._error(
            f"no column is known as {role} among {self.listed()}; choose with {flag}"
        )

    def name(self, column: int) -> str:
        """The column's heading, or words such as "column 3" if it has none."""
        return self.cells[column] or f"column {column + 1}"

    def listed(self, columns: Iterable[int] | None = None) -> str:
        """The quoted names of these columns, or of all, for a message. A long list is cut."""
        if columns is None:
            columns = range(len(self.cells))
        names = [brief(self.name(column)) for column in columns]
        if len(names) > _MAX_LISTED:
            names[_MAX_LISTED:] = ["…"]
        return ", ".join(names)
