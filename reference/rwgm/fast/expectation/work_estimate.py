"""How much work the polynomial method will need, estimated before any of it is done.

Work is added up in operations on machine words. It is then converted to a `Budget`'s unit, the time
that one state of a Markov chain takes, so that the two methods can be compared. The formulas follow
the loops of `allocation.py`, and their constants are rough.
"""

from collections import Counter
from collections.abc import Iterable
from math import lcm

from rwgm.fast.expectation.allocation import Allocation, digit_size
from rwgm.paper.hst import Vertex

STEP_WORK = 60  # of one step of Python
STATE_WORK = 4000  # of one state of a Markov chain


def _multiplication_work(bits: int, other_bits: int) -> int:
    """The work to multiply two integers of these bit lengths."""
    return STEP_WORK + (bits // 30 + 1) * (other_bits // 30 + 1)


def _row_lengths(siblings: Counter[int], degree: int) -> list[int]:
    """Estimate the number of non-zero entries in each row of a `SiblingProduct`."""
    power_of_t = sum((capacity - 1) * count for capacity, count in siblings.items())
    powers_of_z = degree
    lengths = []
    for capacity in [*sorted(siblings.elements())[:degree], degree]:
        if powers_of_z <= 0:
            break
        lengths.append(min(powers_of_z, power_of_t + 1))
        power_of_t -= capacity - 1
        powers_of_z -= capacity
    return lengths


class WorkEstimator:
    """Estimates the work of `polynomial_turns`, by tracking only the sizes of its numbers."""

    def __init__(self) -> None:
        # What the method will have cached: each vertex's product, by its siblings and its degree,
        # and the tables of integrals, by the number of children and the most requests.
        self._products: dict[Vertex, tuple[Counter[int], int]] = {}
        self._integrals: set[tuple[int, int]] = set()

    def next_request(self, path: Iterable[tuple[Vertex, Allocation]]) -> int:
        """The next request's work in a budget's unit, given its ancestors' allocations."""
        work = 0
        bits = 0  # the length of the weights so far
        for vertex, allocation in path:
            most = allocation.most_requests
            weights = most - allocation.least_requests + 1
            if allocation.is_trivial:
                work += weights * _multiplication_work(bits, 1)
            elif allocation.children == 2:
                products = len(allocation.shares) * _multiplication_work(bits, most)
                work += weights * (products + most**2 // 100)
                bits += most
            else:
                more_work, more_bits = self._general_share(vertex, allocation, bits)
                work += more_work
                bits += more_bits
            work += 3 * STATE_WORK + 4 * _multiplication_work(bits, bits)  # for lowest terms
        return 1 + work // STATE_WORK

    def _general_share(self, vertex: Vertex, allocation: Allocation, bits: int) -> tuple[int, int]:
        """The work of `general_share` on weights of `bits` bits, and the bits that they gain."""
        children, most = allocation.children, allocation.most_requests
        old_siblings, degree = self._products.get(vertex, (Counter(), 0))
        if degree < most:  # the product is started afresh
            old_siblings = Counter()
            degree = most
        self._products[vertex] = allocation.siblings, degree
        rows = _row_lengths(allocation.siblings, degree)
        digit_bits = 8 * digit_size(children, degree)
        integral_bits = most * lcm(*range(children - len(rows) + 1, children + 1)).bit_length()

        # Multiplying and dividing by the factors that have changed.
        changed = (old_siblings - allocation.siblings) + (allocation.siblings - old_siblings)
        terms = sum(count * min(capacity, degree) for capacity, count in changed.items())
        work = terms * sum(rows) * (4 * STEP_WORK + degree * digit_bits // 20)
        work += changed.total() * len(rows) * degree * 4 * STEP_WORK

        # Adding up each entry's part in each share.
        weights = most - allocation.least_requests + 1
        one_part = (
            weights * _multiplication_work(bits, digit_bits)
            + _multiplication_work(bits + digit_bits, integral_bits)
            + 8 * STEP_WORK
        )
        work += sum(rows) * len(allocation.shares) * one_part // 2

        if (children, most) not in self._integrals:
            self._integrals.add((children, most))
            work += len(rows) ** 2 * most * _multiplication_work(integral_bits, 1)
        return work, integral_bits
