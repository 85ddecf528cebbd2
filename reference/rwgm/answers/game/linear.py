"""Linear programs solved exactly: minimize x[0] subject to equations, with x ≥ 0.

Floats propose which variables and which reduced costs are 0, and elimination in fractions gives
the numbers. Where floats are too coarse for that, z3's rational simplex does the whole job.
"""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from fractions import Fraction
from heapq import heapify, heappop, heappush
from typing import Any, TypeAlias

import numpy as np
from scipy.optimize import linprog
from scipy.sparse import dok_array

#: The non-zero coefficients by variable, and the right side.
Equation: TypeAlias = tuple[dict[int, Fraction], Fraction]
Solution: TypeAlias = tuple[Mapping[int, Fraction], Mapping[int, Fraction]]  #: x, and the dual y

SOLVER_SECONDS = 600


def eliminate(equations: Sequence[Equation], guess: Mapping[int, float]) -> dict[int, Fraction]:
    """Solve for the guessed variables, the others being 0. One left free keeps its guess."""
    rows = [{j: a for j, a in row.items() if j in guess} for row, _ in equations]
    sides, holders = [side for _, side in equations], defaultdict(set)
    for i, row in enumerate(rows):
        for j in row:
            holders[j].add(i)
    pivots: dict[int, int] = {}
    queue = [(len(row), i) for i, row in enumerate(rows)]
    heapify(queue)
    while queue:  # the shortest row first, which keeps the rows sparse
        size, i = heappop(queue)
        if i in pivots or size != len(rows[i]) or not size:
            continue
        pivot = pivots[i] = min(rows[i], key=lambda j: len(holders[j]))
        for j in rows[i]:
            holders[j].remove(i)
        for k in list(holders[pivot]):
            factor = rows[k][pivot] / rows[i][pivot]
            sides[k] -= factor * sides[i]
            for j, a in rows[i].items():
                rows[k][j] = rows[k].get(j, 0) - factor * a
                holders[j].add(k)
                if not rows[k][j]:
                    del rows[k][j]
                    holders[j].remove(k)
            heappush(queue, (len(rows[k]), k))
    x = {j: Fraction(value) for j, value in guess.items()}
    for i, pivot in reversed(pivots.items()):
        rest = sum(a * x[j] for j, a in rows[i].items() if j != pivot)
        x[pivot] = (sides[i] - rest) / rows[i][pivot]
    return x


def _columns(equations: Sequence[Equation], variables: int) -> list[Equation]:
    """The dual's constraints: each column times y is at most that variable's cost."""
    columns: list[Equation] = [({}, Fraction(j == 0)) for j in range(variables)]
    for i, (row, _) in enumerate(equations):
        for j, a in row.items():
            columns[j][0][i] = a
    return columns


def _from_floats(equations: Sequence[Equation], variables: int) -> Iterator[Solution]:
    if any(abs(a) > 10**12 for row, _ in equations for a in row.values()):
        return
    matrix = dok_array((len(equations), variables))
    for i, (row, _) in enumerate(equations):
        for j, a in row.items():
            matrix[i, j] = float(a)
    costs, sides = np.eye(1, variables)[0], [float(side) for _, side in equations]
    tight: Any = {"primal_feasibility_tolerance": 1e-10, "dual_feasibility_tolerance": 1e-10}
    sparse: Any = matrix.tocsr()
    found: Any = linprog(costs, A_eq=sparse, b_eq=sides, method="highs-ipm", options=tight)
    if found.status != 0:
        return
    columns, y = _columns(equations, variables), found.eqlin.marginals
    reduced = costs - sparse.T @ y
    for zero in (1e-9, 1e-12):
        yield (
            eliminate(equations, {j: v for j, v in enumerate(found.x) if v > zero}),
            eliminate(
                [column for column, cost in zip(columns, reduced, strict=True) if cost < zero],
                {i: v for i, v in enumerate(y) if abs(v) > zero},
            ),
        )


def _from_z3(equations: Sequence[Equation], variables: int) -> Iterator[Solution]:
    import z3  # slow to load, and seldom needed

    from rwgm.answers.z3_support import check, from_z3, to_z3

    x, y = z3.RealVector("x", variables), z3.RealVector("y", len(equations))
    primal, dual = z3.Optimize(), z3.Optimize()
    primal.add(*(v >= 0 for v in x))
    for row, side in equations:
        primal.add(z3.Sum([x[j] * to_z3(a) for j, a in row.items()]) == to_z3(side))
    primal.minimize(x[0])
    for column, cost in _columns(equations, variables):
        if column:
            dual.add(z3.Sum([y[i] * to_z3(a) for i, a in column.items()]) <= to_z3(cost))
    dual.maximize(z3.Sum([v * to_z3(b) for v, (_, b) in zip(y, equations, strict=True) if b]))
    values = []
    for problem, unknowns in ((primal, x), (dual, y)):
        if check(problem, SOLVER_SECONDS) != z3.sat:
            return
        model = problem.model()
        values.append({k: from_z3(model.eval(v, True)) for k, v in enumerate(unknowns)})
    yield values[0], values[1]


def candidates(equations: Sequence[Equation], variables: int) -> Iterator[Solution]:
    """Pairs that are likely to be optimal, cheapest first. The caller checks them."""
    yield from _from_floats(equations, variables)
    yield from _from_z3(equations, variables)
