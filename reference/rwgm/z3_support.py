"""Calling z3 safely: exact numbers of any length in and out, and a check that Ctrl-C can stop.

z3's own conversions go through `str` and `int`, which refuse numbers of over 4,300 digits.
"""

from decimal import Decimal
from fractions import Fraction
from math import ceil, inf
from time import monotonic
from typing import Any

import z3

from rwgm.exact.numbers import written


def to_z3(value: Fraction | int) -> Any:
    """The number as a z3 real."""
    return z3.RealVal(written(value))


def from_z3(numeral: Any) -> Fraction:
    """The value of a z3 integer or rational numeral, such as a model holds."""
    numerator, _, denominator = numeral.as_string().partition("/")
    return Fraction(int(Decimal(numerator)), int(Decimal(denominator or 1)))


def check(solver: Any, seconds: float = inf) -> Any:
    """Run a `Solver` or an `Optimize` for at most so long, and return sat, unsat or unknown.

    z3 catches Ctrl-C itself and answers unknown; this raises KeyboardInterrupt instead. An
    `Optimize` says "canceled" for both Ctrl-C and a timeout, and only the clock tells them apart.
    So give its time limit here, and do not set one on it.
    """
    if seconds < inf:
        solver.set(timeout=ceil(1000 * seconds))
    deadline = monotonic() + seconds
    answer = solver.check()
    if answer == z3.unknown:
        reason = solver.reason_unknown()
        canceled = isinstance(solver, z3.Optimize) and "canceled" in reason
        if "interrupted" in reason or (canceled and monotonic() < deadline):
            raise KeyboardInterrupt
    return answer
