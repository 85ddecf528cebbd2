"""The law of one child's share, when a vertex hands m requests to children of limited capacity.

In an *allocation*, each request in turn goes to a uniformly random child that is not yet full. A
child's *capacity* is the most requests that it can take, and its *share* is the number it gets.

The children depend on each other, and continuous time makes them independent. Give each a Poisson
process of rate 1, and a request at each of its *events* until it is full. The next event is equally
likely to be any child's, so the first m requests fall just as in the allocation. By the time t, a
child of capacity k has taken min(k, its events) requests. The generating function of that number,
in the variable z, is e^(−t) times

    G_k = 1 + z^k·x + Σ_{0<i<k} (z^i − z^k)·t^i/i!,   where x = e^t − 1.

Our child's share is at least a exactly if its siblings have taken at most m − a requests by its
a-th event. The time of that event has the density e^(−t)·t^(a−1)/(a − 1)!, and dividing a
generating function by 1 − z turns "exactly" into "at most". So with c children in all,

    Pr[share ≥ a] = ∫ e^(−ct)·t^(a−1)/(a − 1)! · [z^(m−a)] Π G_k/(1 − z) dt,

where t runs from 0 to ∞, the product is over the siblings, and [z^p] takes the coefficient of z^p.
`SiblingProduct` expands the product, and `_integrals` integrates its terms.
"""

from collections import Counter
from collections.abc import Sequence
from functools import lru_cache
from itertools import accumulate, pairwise
from math import lcm
from operator import mul
from typing import NamedTuple


class Allocation(NamedTuple):
    """An allocation of m requests, as one child sees it. The number m may itself be random."""

    capacity: int  #: the child's own
    siblings: Counter[int]  #: how many of the other children have each capacity
    least_requests: int  #: the least value of m
    most_requests: int  #: the greatest

    @property
    def shares(self) -> range:
        """The child's possible shares."""
        elsewhere = sum(capacity * count for capacity, count in self.siblings.items())
        least = max(0, self.least_requests - elsewhere)
        return range(least, min(self.capacity, self.most_requests) + 1)

    @property
    def children(self) -> int:
        """The number of children, this one included."""
        return self.siblings.total() + 1

    @property
    def is_trivial(self) -> bool:
        """Whether only one share is possible, or there is no sibling, or all capacities are 1."""
        return len(self.shares) == 1 or not self.siblings or {self.capacity, *self.siblings} == {1}


class ShareLaw(NamedTuple):
    """The law of a child's share.

    The functions that return one take whole-number `weights` for the values of
    m, from the least up. If those are probabilities times D, the weights here
    are probabilities times D·`denominator`.
    """

    weights: list[int]  #: one for each of `Allocation.shares`
    denominator: int


class SiblingProduct:
    """The product Π G/(1 − z) over a child's siblings, up to z^`degree`.

    `rows[r][q]` is the coefficient of x^r·(zt)^q/q!. That is a polynomial in z, packed in one
    integer with a signed digit for each power.
    """

    def __init__(self, children: int, degree: int) -> None:
        """Start with no siblings. The vertex's number of `children` bounds the coefficients."""
        self.degree = degree
        self.siblings = Counter[int]()
        self.digit_size = digit_size(children, degree)
        bits = 8 * self.digit_size
        # Column q has the factor z^q already, so it keeps q digits fewer.
        self._masks = [(1 << bits * (degree + 1 - q)) - 1 for q in range(degree + 1)]
        self._ones = self._masks[0] // ((1 << bits) - 1)  # 1/(1 − z) = 1 + z + z² + …
        self.rows = [[self._ones] + [0] * degree]

    def set_siblings(self, siblings: Counter[int]) -> None:
        """Change the factors to those of these siblings, who are counted by capacity."""
        for capacity in (self.siblings - siblings).elements():
            self._multiply(capacity, exponent=-1)
        for capacity in (siblings - self.siblings).elements():
            self._multiply(capacity, exponent=1)
        self.siblings = siblings

    def _multiply(self, k: int, exponent: int) -> None:
        """Multiply by G_k if `exponent` is 1, or divide by it if `exponent` is −1.

        Multiplying adds to each entry a combination of earlier ones, so it goes backwards; dividing
        goes forwards, and subtracts it.
        """
        rows = self.rows
        bits = 8 * self.digit_size
        rows.append([0] * (self.degree + 1))
        for r in range(len(rows))[::-exponent]:
            row = rows[r]
            for q in range(self.degree + 1)[::-exponent]:
                added = rows[r - 1][q] << bits * k if r else 0  # from z^k·x
                for i in range(1, min(k, q + 1)):  # from (1 − z^(k−i))·(zt)^i/i!
                    if earlier := row[q - i]:
                        term = _cached_binomials(q)[i] * (earlier & self._masks[q])
                        added += term - (term << bits * (k - i))
                row[q] = (row[q] + exponent * added) & self._masks[q]
        while not any(rows[-1]):
            rows.pop()

    def coefficients(self, r: int, q: int, powers: range) -> list[int]:
        """The coefficients of these powers of z in `rows[r][q]`. A negative power gives 0."""
        size = self.digit_size
        # A negative coefficient borrows from the next digit. Adding half the base prevents that.
        half = 1 << 8 * size - 1
        raised = (self.rows[r][q] + half * self._ones) & self._masks[q]
        digits = raised.to_bytes(size * (self.degree + 1 - q), "little")
        return [
            int.from_bytes(digits[size * p : size * (p + 1)], "little") - half if p >= 0 else 0
            for p in powers
        ]


def digit_size(children: int, degree: int) -> int:
    """The bytes in a digit of a `SiblingProduct`, which is at most (2·children)^(degree + 1)."""
    return int((2 * children) ** (degree + 1)).bit_length() // 8 + 1


def _binomials(n: int) -> list[int]:
    """Row n of Pascal's triangle."""
    return [*accumulate(range(n), lambda c, i: c * (n - i) // (i + 1), initial=1)]


_CACHED_ROWS = 1024  # longer rows would fill the memory
_cached_binomials = lru_cache(maxsize=_CACHED_ROWS)(_binomials)


@lru_cache(maxsize=16)
def _integrals(children: int, rows: int, max_n: int) -> tuple[list[Sequence[int]], int]:
    """Tabulate ∫ (e^t − 1)^r·e^(−children·t)·t^(n−1)/(n − 1)! dt, over t from 0 to ∞.

    Returns numerators indexed [r][n], for r < rows and n ≤ max_n, and their common denominator. For
    r = 0 it is 1/children^n; each factor e^t − 1 takes one finite difference in `children`.
    """
    rates = range(children, children - rows, -1)
    denominator = lcm(*rates) ** max_n
    inverse_powers = [denominator] * rows  # the numerator of 1/rate^n, for each rate
    columns = []
    for _ in range(max_n + 1):
        column = []
        differences = inverse_powers
        while differences:
            column.append(differences[0])
            differences = [b - a for a, b in pairwise(differences)]
        columns.append(column)
        inverse_powers = [value // rate for value, rate in zip(inverse_powers, rates, strict=True)]
    return [*zip(*columns, strict=True)], denominator


def general_share(allocation: Allocation, weights: list[int], product: SiblingProduct) -> ShareLaw:
    """The law of the share for any siblings, by the integral above.

    `product` is updated in place. Its degree must be at least the greatest m, less 1.
    """
    product.set_siblings(allocation.siblings)
    least_m, most_m = allocation.least_requests, allocation.most_requests
    shares = allocation.shares
    integrals, denominator = _integrals(allocation.children, len(product.rows), most_m)
    at_least = [0] * len(shares)  # the weight of "share ≥ a", for each possible share a
    at_least[0] = sum(weights) * denominator
    for r, row in enumerate(product.rows):
        for q in range(most_m):
            if not row[q]:
                continue
            # This entry has the factor z^q, so read its coefficient of z^(m−a−q) for all m and a.
            powers = range(least_m - shares[-1] - q, most_m - shares[0] - q)
            coefficients = product.coefficients(r, q, powers)
            for a in range(shares[0] + 1, min(shares[-1], most_m - q) + 1):
                start = shares[-1] - a
                over_m = sum(map(mul, weights, coefficients[start : start + len(weights)]))
                if over_m:
                    # t^q/q! · t^(a−1)/(a − 1)! is this binomial times t^(q+a−1)/(q + a − 1)!.
                    binomial = _cached_binomials(q + a - 1)[q]
                    at_least[a - shares[0]] += binomial * over_m * integrals[r][q + a]
    return ShareLaw([this - more for this, more in pairwise([*at_least, 0])], denominator)


def binomial_share(allocation: Allocation, weights: list[int]) -> ShareLaw:
    """The law of the share with one sibling.

    That is the number of heads in m coin tosses, cut off where either child is full.
    """
    (sibling_capacity,) = allocation.siblings
    shares = allocation.shares
    share_weights = [0] * len(shares)
    for m, weight in enumerate(weights, start=allocation.least_requests):
        least = max(0, m - sibling_capacity)
        most = min(allocation.capacity, m)
        row = _cached_binomials(m) if m < _CACHED_ROWS else _binomials(m)
        ways = row[least : most + 1]
        ways[0] += sum(row[:least])
        ways[-1] += sum(row[most + 1 :])
        weight <<= allocation.most_requests - m  # from the denominator 2^m to the common one
        for index, count in enumerate(ways, start=least - shares[0]):
            share_weights[index] += weight * count
    return ShareLaw(share_weights, 1 << allocation.most_requests)


def trivial_share(allocation: Allocation, weights: list[int]) -> ShareLaw:
    """The law of the share when the allocation `is_trivial`."""
    if len(allocation.shares) == 1:
        return ShareLaw([sum(weights)], 1)
    if not allocation.siblings:
        return ShareLaw(weights, 1)
    # All capacities are 1, so the child gets a request with probability m/children.
    one = sum(m * weight for m, weight in enumerate(weights, start=allocation.least_requests))
    return ShareLaw([allocation.children * sum(weights) - one, one], allocation.children)
