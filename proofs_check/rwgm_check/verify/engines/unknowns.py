"""Numbers that z3 does not know, on which a claim's own Python can run.

They offer exact arithmetic and nothing else. What Python would answer in silence, such as an `if`
or a lookup, stops the translation.
"""

import re
from collections.abc import Callable
from dataclasses import dataclass, field
from fractions import Fraction
from math import prod
from typing import Any, NoReturn

import z3

from rwgm.answers.z3_support import to_z3
from rwgm.exact.errors import brief
from rwgm_specs.formulas import Comparison, Unknown


class Untranslatable(BaseException):
    """Not an `Exception`, so that a claim's own `except` does not swallow it."""


@dataclass
class Notes:
    """What the unknowns of one translation went through."""

    divisors: list[Any] = field(default_factory=list)
    depth: int = 0  #: of the sums being unfolded
    refusal: str | None = None

    def refuse(self, what: str) -> NoReturn:
        self.refusal = what
        raise Untranslatable(what)


def term_of(value: object) -> Any:
    """The value as a z3 real."""
    if isinstance(value, Real):
        return value.term
    if not isinstance(value, int | Fraction):
        raise TypeError(f"{brief(value)} is not an integer or a fraction")
    return to_z3(value)


def _arithmetic(operation: Callable[[Any, Any], Any]) -> Callable[["Real", object], "Real"]:
    return lambda self, other: Real(operation(self.term, term_of(other)), self.notes)


def _comparison(relation: str, *, flipped: bool = False) -> Callable[["Real", object], Any]:
    return lambda a, b: Comparison(b, relation, a) if flipped else Comparison(a, relation, b)


class Real(Unknown):
    def __init__(self, term: Any, notes: Notes) -> None:
        self.term, self.notes = term, notes

    __add__ = __radd__ = _arithmetic(lambda x, y: x + y)
    __mul__ = __rmul__ = _arithmetic(lambda x, y: x * y)
    __sub__, __rsub__ = _arithmetic(lambda x, y: x - y), _arithmetic(lambda x, y: y - x)
    __le__, __ge__ = _comparison("≤"), _comparison("≤", flipped=True)
    __lt__, __gt__ = _comparison("<"), _comparison("<", flipped=True)
    __eq__, __ne__ = _comparison("="), _comparison("≠")

    def __neg__(self) -> "Real":
        return Real(-self.term, self.notes)

    def __abs__(self) -> "Real":
        return Real(z3.Abs(self.term), self.notes)

    def _quotient(self, top: Any, bottom: Any) -> "Real":
        self.notes.divisors.append(bottom)  # z3 would let x / 0 be anything
        return Real(top / bottom, self.notes)

    def __truediv__(self, other: object) -> "Real":
        return self._quotient(self.term, term_of(other))

    def __rtruediv__(self, other: object) -> "Real":
        return self._quotient(term_of(other), self.term)

    def __pow__(self, exponent: object) -> "Real":
        if not isinstance(exponent, int):
            self.notes.refuse("an exponent that is not an integer; use power")
        value = Real(prod([self.term] * abs(exponent), start=z3.RealVal(1)), self.notes)
        return value if exponent >= 0 else 1 / value

    def __bool__(self) -> bool:
        self.notes.refuse("an if, and, or, min or max on an unknown")

    def __hash__(self) -> int:
        self.notes.refuse("an unknown as a key")

    def series(self, term: Callable[[Any], Any]) -> Any:
        self.notes.refuse("a sum whose end is not the first parameter, or near it")

    def power(self, base: Any) -> Any:
        self.notes.refuse("an exponent that is not the first parameter, or near it")


class Index(Real):
    """The whole number k + offset, for an unknown k ≥ 0.

    A power or a sum up to k is a fresh real, about which nothing is assumed. The `offset` further
    factors or terms are written out, which is all that an induction step needs.
    """

    def __init__(self, name: str, offset: int, notes: Notes) -> None:
        super().__init__(z3.Abs(z3.Real(f"@{name}")) + offset, notes)
        self.name, self.offset = name, offset

    def __add__(self, other: object) -> Real:
        if isinstance(other, int) and self.offset + other >= 0:
            return Index(self.name, self.offset + other, self.notes)
        return Real(self.term + term_of(other), self.notes)

    __radd__ = __add__

    def __sub__(self, other: Any) -> Real:
        return self.__add__(-other)

    def _fresh(self, kind: str, of: object) -> Real:
        text = z3.simplify(term_of(of)).sexpr().replace("|", "")
        if re.search(rf"@{self.name}\b", text):
            self.notes.refuse("a base or a summand that depends on the upper end")
        return Real(z3.Real(f"{kind}[{text}]@{self.name}"), self.notes)

    def power(self, base: Any) -> Any:
        return prod([base] * self.offset, start=self._fresh("power", base))

    def series(self, term: Callable[[Any], Any]) -> Any:
        self.notes.depth += 1
        head = self._fresh("sum", term(Index(f"i{self.notes.depth}", 1, self.notes)))
        self.notes.depth -= 1
        last = (term(Index(self.name, i, self.notes)) for i in range(1, self.offset + 1))
        return sum(last, head)
