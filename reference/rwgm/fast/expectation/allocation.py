"""Throw m requests at children with given rooms, each evenly among those not yet full.

How many does one child get? Give every child a Poisson clock of rate 1. By the time t, a sibling
with room k has taken min(k, rings) requests, and the generating function of that is e^(−t) times

    G_k = 1 + z^k·x + Σ_{0<i<k} (z^i − z^k)·t^i/i!,   where x = e^t − 1.

The child gets at least a exactly if its siblings have taken at most m − a by its a-th ring.
"""

from collections import Counter
from collections.abc import Sequence
from functools import lru_cache
from itertools import accumulate, pairwise
from math import lcm
from operator import mul
from typing import NamedTuple, TypeAlias

#: A number's weights for the values `low`, `low` + 1, …, and their denominator.
Weights: TypeAlias = tuple[list[int], int]


class Throw(NamedTuple):
    room: int
    siblings: Counter[int]  #: how many have each room
    low: int  #: the fewest requests that may be thrown
    high: int  #: and the most

    @property
    def takes(self) -> range:
        """What the child may get."""
        elsewhere = sum(k * times for k, times in self.siblings.items())
        most = min(self.room, self.high)
        return range(max(0, self.low - elsewhere), most + 1)

    @property
    def children(self) -> int:
        return self.siblings.total() + 1

    @property
    def is_trivial(self) -> bool:
        """Whether the child's share is forced, or all the children have one place each."""
        return len(self.takes) == 1 or not self.siblings or {self.room, *self.siblings} == {1}


class Product:
    """Π G_k / (1 − z) over some siblings, up to z^most. It is kept from one request to the next.

    `rows[r][q]` is the coefficient of x^r·(zt)^q/q!, a polynomial in z. That is stored as its value
    at a large power of two, so that Python's integers do the inner loops.
    """

    def __init__(self, children: int, most: int) -> None:
        self.most, self.siblings = most, Counter[int]()
        self.size = digit_size(children, most)
        self._masks = [(1 << 8 * self.size * (most + 1 - q)) - 1 for q in range(most + 1)]
        self._ones = self._masks[0] // ((1 << 8 * self.size) - 1)
        self.rows = [[self._ones] + [0] * most]

    def become(self, siblings: Counter[int]) -> None:
        for k in (self.siblings - siblings).elements():
            self._scale(k, -1)
        for k in (siblings - self.siblings).elements():
            self._scale(k, +1)
        self.siblings = siblings

    def _scale(self, k: int, sign: int) -> None:
        """Multiply by G_k from the last row back, or divide from the first row on."""
        rows, bits = self.rows, 8 * self.size
        rows.append([0] * (self.most + 1))
        for r in range(len(rows))[::-sign]:
            row = rows[r]
            for q in range(self.most + 1)[::-sign]:
                added = rows[r - 1][q] << bits * k if r else 0
                for i in range(1, min(k, q + 1)):
                    if earlier := row[q - i]:
                        term = _pascal(q)[i] * (earlier & self._masks[q])
                        added += term - (term << bits * (k - i))
                row[q] = (row[q] + sign * added) & self._masks[q]
        while not any(rows[-1]):
            rows.pop()

    def coefficients(self, r: int, q: int, powers: range) -> list[int]:
        """Those of these powers of z in one row. They may be negative."""
        size, half = self.size, 1 << 8 * self.size - 1
        raised = (self.rows[r][q] + half * self._ones) & self._masks[q]
        digits = raised.to_bytes(size * (self.most + 1 - q), "little")
        return [
            int.from_bytes(digits[size * p : size * (p + 1)], "little") - half if p >= 0 else 0
            for p in powers
        ]


def digit_size(children: int, most: int) -> int:
    """Bytes for a coefficient and its sign. None is above (2·children)^(most + 1)."""
    return int((2 * children) ** (most + 1)).bit_length() // 8 + 1


def _binomials(n: int) -> list[int]:
    return [*accumulate(range(n), lambda c, i: c * (n - i) // (i + 1), initial=1)]


_pascal = lru_cache(maxsize=1024)(_binomials)


@lru_cache(maxsize=16)
def _integrals(children: int, rows: int, most: int) -> tuple[list[Sequence[int]], int]:
    """∫ x^r·e^(−children·t)·t^(n−1)/(n − 1)! dt under [r][n], over one denominator.

    It is the r-th difference of 1/rate^n, as the rate falls from `children`.
    """
    rates = range(children, children - rows, -1)
    common, columns = lcm(*rates) ** most, []
    values = [common] * rows
    for _ in range(most + 1):
        column, differences = [], values
        while differences:
            column.append(differences[0])
            differences = [b - a for a, b in pairwise(differences)]
        columns.append(column)
        values = [value // rate for value, rate in zip(values, rates, strict=True)]
    return [*zip(*columns, strict=True)], common


def by_clocks(throw: Throw, weights: list[int], product: Product) -> Weights:
    """The law of what the child gets, from that of m."""
    product.become(throw.siblings)
    integrals, common = _integrals(throw.children, len(product.rows), throw.high)
    takes, at_least = throw.takes, [0] * len(throw.takes)
    for r, row in enumerate(product.rows):
        for q in (q for q in range(throw.high) if row[q]):
            powers = range(throw.low - takes[-1] - q, throw.high - takes[0] - q)
            taken = product.coefficients(r, q, powers)
            for a in range(takes[0] + 1, min(takes[-1], throw.high - q) + 1):
                start = takes[-1] - a
                if fits := sum(map(mul, weights, taken[start : start + len(weights)])):
                    at_least[a - takes[0]] += _pascal(q + a - 1)[q] * fits * integrals[r][q + a]
    at_least[0] = sum(weights) * common
    return [this - more for this, more in pairwise([*at_least, 0])], common


def by_coins(throw: Throw, weights: list[int]) -> Weights:
    """The same for one sibling: a binomial number, cut off where either child is full."""
    (other,), takes = throw.siblings, throw.takes
    found = [0] * len(takes)
    for m, weight in enumerate(weights, start=throw.low):
        least, most = max(0, m - other), min(throw.room, m)
        row = _pascal(m) if m < 1024 else _binomials(m)  # long rows would fill the memory
        ways = row[least : most + 1]
        ways[0] += sum(row[:least])
        ways[-1] += sum(row[most + 1 :])
        weight <<= throw.high - m
        for a, times in enumerate(ways, start=least - takes[0]):
            found[a] += weight * times
    return found, 1 << throw.high


def by_counting(throw: Throw, weights: list[int]) -> Weights:
    """The same for a trivial throw."""
    if len(throw.takes) == 1:
        return [sum(weights)], 1
    if not throw.siblings:
        return weights, 1
    hit = sum(m * weight for m, weight in enumerate(weights, start=throw.low))
    return [throw.children * sum(weights) - hit, hit], throw.children
