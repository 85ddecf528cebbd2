"""How much work the clocks will need, counted before any of it is done.

Work is added up in operations on machine words, and given in states of the Markov chains.
"""

from collections import Counter
from collections.abc import Iterable
from math import lcm

from rwgm.fast.expectation.allocation import Throw, digit_size
from rwgm.paper.hst import Vertex

STEP, STATE = 60, 4000  # the price of one step of Python, and of one state


def _product(a: int, b: int) -> int:
    """The price of multiplying numbers of so many bits."""
    return STEP + (a // 30 + 1) * (b // 30 + 1)


class Forecast:
    """Goes through the same throws as the clocks, and keeps only the sizes."""

    def __init__(self) -> None:
        self._kept: dict[Vertex, tuple[Counter[int], int]] = {}
        self._integrals: set[tuple[int, int]] = set()

    def of(self, path: Iterable[tuple[Vertex, Throw]]) -> int:
        work, bits = 0, 0  # the bits of the weights so far
        for vertex, throw in path:
            values, takes = throw.high - throw.low + 1, len(throw.takes)
            if throw.is_trivial:
                work += values * _product(bits, 1)
            elif throw.children == 2:
                work += values * (takes * _product(bits, throw.high) + throw.high**2 // 100)
                bits += throw.high
            else:
                more, longer = self._by_clocks(vertex, throw, bits)
                work, bits = work + more, bits + longer
            work += 3 * STATE + 4 * _product(bits, bits)  # lowest terms
        return 1 + work // STATE

    def _by_clocks(self, vertex: Vertex, throw: Throw, bits: int) -> tuple[int, int]:
        """The work, and the bits that the weights gain."""
        siblings, most = self._kept.get(vertex, (Counter(), 0))
        if most < throw.high:
            siblings, most = Counter(), throw.high
        self._kept[vertex] = throw.siblings, most
        # Row r needs the r smallest siblings full, and its rings come from the others.
        rings, rows, left = sum((k - 1) * n for k, n in throw.siblings.items()), [], most
        for k in [*sorted(throw.siblings.elements())[:most], most]:
            if left > 0:
                rows.append(min(left, rings + 1))
                rings, left = rings - (k - 1), left - k
        digit = 8 * digit_size(throw.children, most)
        rate = lcm(*range(throw.children - len(rows) + 1, throw.children + 1))
        longer = throw.high * rate.bit_length()
        changed = (siblings - throw.siblings) + (throw.siblings - siblings)
        terms = sum(n * min(k, most) for k, n in changed.items())
        work = terms * sum(rows) * (4 * STEP + most * digit // 20)
        work += changed.total() * len(rows) * most * 4 * STEP
        values, takes = throw.high - throw.low + 1, len(throw.takes)
        reading = values * _product(bits, digit) + _product(bits + digit, longer) + 8 * STEP
        work += sum(rows) * takes * reading // 2
        if (throw.children, throw.high) not in self._integrals:
            self._integrals.add((throw.children, throw.high))
            work += len(rows) ** 2 * throw.high * _product(longer, 1)
        return work, longer
