"""Numbers as spreadsheets write them, with a decimal point or a decimal comma."""

import re
from collections.abc import Iterable
from fractions import Fraction

from rwgm.exact.errors import InputError, brief
from rwgm.exact.numbers import exact, plain_decimal

_EITHER = re.compile(r"[+-]?[1-9]\d{0,2}[.,]\d{3}")  # 1,234 may be a thousand, or just over one
_SPACES = re.compile(r"(?<=\d)[ \u00a0\u202f'](?=\d{3}(\D|$))")
BLANK = frozenset({"", "na", "n/a", "#n/a", "null", "none", "nan", "<na>"})


def _evident_mark(cell: str) -> str | None:
    """The decimal mark that a cell shows beyond doubt."""
    if ("." not in cell and "," not in cell) or _EITHER.fullmatch(cell):
        return None
    marks = re.findall("[.,]", cell)
    repeated = marks.count(marks[-1]) > 1
    return {".": ",", ",": "."}[marks[-1]] if repeated else marks[-1]


class Numerals:
    """Reads one file's numbers. The first cell that shows its decimal mark settles it for all.

    >>> Numerals(";", None, ["1.234,5"]).read("1.234")
    Fraction(1234, 1)
    """

    def __init__(self, separator: str, mark: str | None, sample: Iterable[str] = ()) -> None:
        self._separator = separator
        self._mark = mark or next(filter(None, map(_evident_mark, sample)), None)

    def ratio(self, cell: str) -> tuple[int, int]:
        """A numerator and a denominator, which need not be in lowest terms."""
        if self._mark == "." or "." not in cell:
            text = cell.replace(",", ".") if self._mark == "," else cell
            if found := plain_decimal(text):
                return found
        return self._carefully(cell).as_integer_ratio()

    def read(self, cell: str) -> Fraction:
        return Fraction(*self.ratio(cell))

    def _carefully(self, cell: str) -> Fraction:
        text = _SPACES.sub("", cell.replace("\N{MINUS SIGN}", "-"))
        mark = self._mark = self._mark or _evident_mark(text)
        if mark is None:
            # Semicolons come with decimal commas, and the other separators with decimal points.
            mark = "," if self._separator == ";" else "."
            if _EITHER.fullmatch(text) and mark not in text:
                raise InputError(f"{brief(cell)} is ambiguous; give --decimal . or --decimal ,")
        group = "." if mark == "," else ","
        if group in text:
            if not re.fullmatch(rf"[+-]?[1-9]\d{{0,2}}([{group}]\d{{3}})+([{mark}]\d*)?", text):
                raise InputError(f"{brief(cell)} is not a number with the decimal mark '{mark}'")
            text = text.replace(group, "")
        return exact(text.replace(",", "."))


def looks_numeric(cell: str) -> bool:
    """Whether the cell is meant as a number, valid or not."""
    return bool(
        re.fullmatch(r"[-+−]?([\d.,][-+\d.,/e \u00a0\u202f]*|nan|inf(inity)?)", cell.lower())
    )


def is_blank(cell: str) -> bool:
    """Whether a table's cell holds no number: it is empty, a dash, or a mark such as NA."""
    return cell == "-" or cell.lower() in BLANK
