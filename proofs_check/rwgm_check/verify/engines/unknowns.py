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

from rwgm.exact.errors import brief
from rwgm.z3_support import to_z3
from rwgm_specs.formulas import Comparison, Unknown


class Untranslatable(BaseException):
    """The claim does something with an unknown that cannot be put to z3.

    It is not an `Exception`, so that a claim's own `except` does not swallow it.
    """


@dataclass
class TranslationState:
    """What is recorded while one claim runs on unknowns: its divisors, and any refusal."""

    divisors: list[Any] = field(default_factory=list)
    depth: int = 0  #: of the sums being unfolded
    refusal: str | None = None

    def refuse(self, what: str) -> NoReturn:
        """Stop the translation, and remember what could not be translated."""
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
    """An operator method of `Real` that applies the operation to the two z3 terms."""
    return lambda self, other: Real(operation(self.term, term_of(other)), self.state)


def _comparison(relation: str, *, flipped: bool = False) -> Callable[["Real", object], Any]:
    """An operator method of `Real` that returns a `Comparison`, with sides swapped if flipped."""
    return lambda a, b: Comparison(b, relation, a) if flipped else Comparison(a, relation, b)


class Real(Unknown):
    """An unknown real number. Arithmetic on it builds a z3 term."""

    def __init__(self, term: Any, state: TranslationState) -> None:
        self.term = term
        self.state = state

    __add__ = __radd__ = _arithmetic(lambda x, y: x + y)
    __mul__ = __rmul__ = _arithmetic(lambda x, y: x * y)
    __sub__ = _arithmetic(lambda x, y: x - y)
    __rsub__ = _arithmetic(lambda x, y: y - x)
    __le__ = _comparison("≤")
    __ge__ = _comparison("≤", flipped=True)
    __lt__ = _comparison("<")
    __gt__ = _comparison("<", flipped=True)
    __eq__ = _comparison("=")
    __ne__ = _comparison("≠")

    def __neg__(self) -> "Real":
        return Real(-self.term, self.state)

    def __abs__(self) -> "Real":
        return Real(z3.Abs(self.term), self.state)

    def _quotient(self, top: Any, bottom: Any) -> "Real":
        """The unknown top / bottom. The divisor is recorded, to be proved nonzero."""
        self.state.divisors.append(bottom)  # z3 would let x / 0 be anything
        return Real(top / bottom, self.state)

    def __truediv__(self, other: object) -> "Real":
        return self._quotient(self.term, term_of(other))

    def __rtruediv__(self, other: object) -> "Real":
        return self._quotient(term_of(other), self.term)

    def __pow__(self, exponent: object) -> "Real":
        if not isinstance(exponent, int):
            self.state.refuse("an exponent that is not an integer; use power")
        value = Real(prod([self.term] * abs(exponent), start=z3.RealVal(1)), self.state)
        return value if exponent >= 0 else 1 / value

    def __bool__(self) -> bool:
        self.state.refuse("an if, and, or, min or max on an unknown")

    def __hash__(self) -> int:
        self.state.refuse("an unknown as a key")

    def series(self, term: Callable[[Any], Any]) -> Any:
        """Refuse to translate a sum whose upper end is an arbitrary unknown real."""
        self.state.refuse("a sum whose end is not the first parameter, or near it")

    def power(self, base: Any) -> Any:
        """Refuse to translate a power whose exponent is an arbitrary unknown real."""
        self.state.refuse("an exponent that is not the first parameter, or near it")


class Index(Real):
    """The whole number k + offset, for an unknown k ≥ 0.

    A power or a sum up to k is a fresh real, about which nothing is assumed. The `offset` further
    factors or terms are written out, which is all that an induction step needs.
    """

    def __init__(self, name: str, offset: int, state: TranslationState) -> None:
        super().__init__(z3.Abs(z3.Real(f"@{name}")) + offset, state)
        self.name = name
        self.offset = offset

    def __add__(self, other: object) -> Real:
        if isinstance(other, int) and self.offset + other >= 0:
            return Index(self.name, self.offset + other, self.state)
        return Real(self.term + term_of(other), self.state)

    __radd__ = __add__

    def __sub__(self, other: Any) -> Real:
        return self.__add__(-other)

    def _opaque_real(self, kind: str, of: object) -> Real:
        """A z3 variable for the power or sum (`kind`) of `of` up to k. Equal ones share it."""
        text = z3.simplify(term_of(of)).sexpr().replace("|", "")
        if re.search(rf"@{self.name}\b", text):
            self.state.refuse("a base or a summand that depends on the upper end")
        return Real(z3.Real(f"{kind}[{text}]@{self.name}"), self.state)

    def power(self, base: Any) -> Any:
        """The base to the power k + offset, with the last `offset` factors written out."""
        return prod([base] * self.offset, start=self._opaque_real("power", base))

    def series(self, term: Callable[[Any], Any]) -> Any:
        """The sum of term(1) to term(k + offset), with the last `offset` terms written out."""
        self.state.depth += 1
        head = self._opaque_real("sum", term(Index(f"i{self.state.depth}", 1, self.state)))
        self.state.depth -= 1
        last = (term(Index(self.name, i, self.state)) for i in range(1, self.offset + 1))
        return sum(last, head)
