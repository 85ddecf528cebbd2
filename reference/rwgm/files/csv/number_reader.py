"""Numbers as spreadsheets write them. The *decimal mark* is a point or a comma."""

import re
from collections.abc import Callable, Iterable
from fractions import Fraction
from itertools import islice

from rwgm.exact.errors import InputError, brief
from rwgm.exact.numbers import exact, plain_decimal

#: What programs write for a missing value, in lower case.
BLANK = frozenset({"", "na", "n/a", "#n/a", "null", "none", "nan", "<na>", "-", "\\n"})
INFINITE = frozenset({"inf", "+inf", "-inf", "infinity", "-infinity"})

_AMBIGUOUS = re.compile(r"[+-]?[1-9]\d{0,2}[.,]\d{3}")  # 1,234 may be a thousand, or just over one
_THOUSANDS_SPACE = re.compile(r"(?<=\d)[ \u00a0\u202f'](?=\d{3}(\D|$))")
_OTHER_MARK = {".": ",", ",": "."}


def _evident_mark(cell: str) -> str | None:
    """The decimal mark that a number shows beyond doubt, or None if it shows none."""
    if ("." not in cell and "," not in cell) or _AMBIGUOUS.fullmatch(cell):
        return None
    marks = re.findall("[.,]", cell)
    last = marks[-1]
    separates_thousands = marks.count(last) > 1
    return _OTHER_MARK[last] if separates_thousands else last


class NumberReader:
    """Reads one file's numbers exactly, all with the same decimal mark.

    If no mark is given, most of the cells in `sample` that show one decide, or else the first
    that is read. `warn` is told if an unusual mark turns a number like 1.234 into a whole one.

    >>> NumberReader(";", None, ["1.234,5"]).read("1.234")
    Fraction(1234, 1)
    """

    def __init__(
        self,
        separator: str,
        decimal_mark: str | None,
        sample: Iterable[str] = (),
        warn: Callable[[str], object] | None = None,
    ) -> None:
        # Semicolons come with decimal commas, and the other separators with decimal points.
        self._usual_mark = "," if separator == ";" else "."
        self._mark = decimal_mark
        self._warn = None if decimal_mark else warn
        if not decimal_mark and (
            shown := list(islice(filter(None, map(_evident_mark, sample)), 99))
        ):
            self._mark = max(self._usual_mark, _OTHER_MARK[self._usual_mark], key=shown.count)

    def read(self, cell: str) -> Fraction:
        """The number in the cell. Raises `InputError` if it is none, or has two readings."""
        units, point, decimals = cell.partition(".")
        digits = units.removeprefix("-") + decimals
        is_plain = digits.isdecimal() and digits.isascii() and len(digits) < 40
        if is_plain and (self._mark == "." or not point):  # as nearly all are, so it has a shortcut
            return Fraction(int(units + decimals), 10 ** len(decimals))
        return Fraction(*self.read_ratio(cell))

    def read_ratio(self, cell: str) -> tuple[int, int]:
        """The number in the cell as a numerator and a denominator, perhaps not in lowest terms."""
        if self._mark == "." or "." not in cell:
            text = cell.replace(",", ".") if self._mark == "," else cell
            if ratio := plain_decimal(text):
                return ratio
        return self._read_any_form(cell).as_integer_ratio()

    def _read_any_form(self, cell: str) -> Fraction:
        """Read a number that may have its thousands set apart, or a mark that is not yet known."""
        text = _THOUSANDS_SPACE.sub("", cell.replace("\N{MINUS SIGN}", "-"))
        if not self._mark:
            self._mark = _evident_mark(text)
        mark = self._mark
        if mark is None:
            mark = self._usual_mark
            if _AMBIGUOUS.fullmatch(text) and mark not in text:
                raise InputError(f"{brief(cell)} is ambiguous; give --decimal . or --decimal ,")
        thousands = _OTHER_MARK[mark]
        if thousands in text:
            grouped = rf"[+-]?[1-9]\d{{0,2}}([{thousands}]\d{{3}})+([{mark}]\d*)?"
            if not re.fullmatch(grouped, text):
                raise InputError(f"{brief(cell)} is not a number with the decimal mark '{mark}'")
            if self._warn and mark != self._usual_mark and _AMBIGUOUS.fullmatch(text):
                self._warn(
                    f"{brief(cell)} is read as {text.replace(thousands, '')}, since other numbers "
                    f"have the decimal mark '{mark}'; --decimal can say otherwise"
                )
                self._warn = None
            text = text.replace(thousands, "")
        return exact(text.replace(",", "."))


def looks_numeric(cell: str) -> bool:
    """Whether the cell is meant as a number, valid or not."""
    return bool(
        re.fullmatch(r"[-+−]?([\d.,][-+\d.,/e \u00a0\u202f]*|nan|inf(inity)?)", cell.lower())
    )


def is_blank(cell: str) -> bool:
    """Whether a table's cell holds no number: it is empty, a dash, or a mark such as NA."""
    return cell.lower() in BLANK
