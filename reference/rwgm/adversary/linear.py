"""Linear programs solved exactly: minimize x[0] subject to equations, with x ≥ 0.

The *dual* program has a variable y[i] for each equation. It maximizes the right sides times y,
where each variable's column times y is at most its cost: 1 for x[0], and 0 for the others.
What is left of the cost is the variable's *reduced cost*.

A solver in floats suggests which variables and which reduced costs are 0, and elimination in
fractions then gives the numbers. Where floats are too coarse, z3's rational simplex does it all.
"""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from fractions import Fraction
from heapq import heapify, heappop, heappush
from typing import Any, NamedTuple, TypeAlias

import numpy as np
from scipy.optimize import linprog
from scipy.sparse import dok_array

#: The non-zero coefficients by variable, and the right side.
Equation: TypeAlias = tuple[dict[int, Fraction], Fraction]

SOLVER_SECONDS = 600


class PrimalDual(NamedTuple):
    """Values for a program's variables and for its dual's. One that is left out is 0."""

    x: Mapping[int, Fraction]
    y: Mapping[int, Fraction]


def _solve_exactly(
    equations: Sequence[Equation], guess: Mapping[int, float]
) -> dict[int, Fraction]:
    """Solve for the variables that have a guess, by Gaussian elimination, with all the others 0.

    A variable that the equations leave open keeps its guess. A contradiction is not noticed.
    """
    rows = [{j: a for j, a in row.items() if j in guess} for row, _ in equations]
    sides = [side for _, side in equations]
    rows_with = defaultdict(set)  # for each variable, the rows without a pivot that contain it
    for i, row in enumerate(rows):
        for j in row:
            rows_with[j].add(i)
    pivots: dict[int, int] = {}  # from a row to the variable that it is solved for
    queue = [(len(row), i) for i, row in enumerate(rows)]
    heapify(queue)
    while queue:  # the shortest row first, and its rarest variable, which keeps the rows sparse
        size, i = heappop(queue)
        is_outdated = i in pivots or size != len(rows[i])
        if is_outdated or not size:
            continue
        pivot = pivots[i] = min(rows[i], key=lambda j: len(rows_with[j]))
        for j in rows[i]:
            rows_with[j].remove(i)
        for k in list(rows_with[pivot]):
            factor = rows[k][pivot] / rows[i][pivot]
            sides[k] -= factor * sides[i]
            for j, a in rows[i].items():
                rows[k][j] = rows[k].get(j, 0) - factor * a
                rows_with[j].add(k)
                if not rows[k][j]:
                    del rows[k][j]
                    rows_with[j].remove(k)
            heappush(queue, (len(rows[k]), k))
    x = {j: Fraction(value) for j, value in guess.items()}
    for i, pivot in reversed(pivots.items()):
        rest = sum(a * x[j] for j, a in rows[i].items() if j != pivot)
        x[pivot] = (sides[i] - rest) / rows[i][pivot]
    return x


def _dual_constraints(equations: Sequence[Equation], variables: int) -> list[Equation]:
    """The dual's constraints, column·y ≤ cost, as each variable's column and its cost."""
    columns: list[dict[int, Fraction]] = [{} for _ in range(variables)]
    for i, (row, _) in enumerate(equations):
        for j, a in row.items():
            columns[j][i] = a
    return [(column, Fraction(1 if j == 0 else 0)) for j, column in enumerate(columns)]


def _from_floats(equations: Sequence[Equation], variables: int) -> Iterator[PrimalDual]:
    """Solve in floats, and yield that solution made exact, for two ideas of what counts as 0.

    Yields nothing if a coefficient is too large, or the solver fails.
    """
    if any(abs(a) > 10**12 for row, _ in equations for a in row.values()):
        return
    entries = dok_array((len(equations), variables))
    for i, (row, _) in enumerate(equations):
        for j, a in row.items():
            entries[i, j] = float(a)
    matrix: Any = entries.tocsr()
    costs = np.eye(1, variables)[0]
    sides = [float(side) for _, side in equations]
    options: Any = {"primal_feasibility_tolerance": 1e-10, "dual_feasibility_tolerance": 1e-10}
    found: Any = linprog(costs, A_eq=matrix, b_eq=sides, method="highs-ipm", options=options)
    if found.status != 0:
        return
    constraints = _dual_constraints(equations, variables)
    y = found.eqlin.marginals
    reduced_costs = costs - matrix.T @ y
    for negligible in (1e-9, 1e-12):
        x_guess = {j: value for j, value in enumerate(found.x) if value > negligible}
        y_guess = {i: value for i, value in enumerate(y) if abs(value) > negligible}
        tight = [constraints[j] for j, cost in enumerate(reduced_costs) if cost < negligible]
        yield PrimalDual(_solve_exactly(equations, x_guess), _solve_exactly(tight, y_guess))


def _from_z3(equations: Sequence[Equation], variables: int) -> Iterator[PrimalDual]:
    """Yield the optimal solution as z3 finds it, or nothing if it finds none in time."""
    import z3  # slow to load, and seldom needed

    from rwgm.z3_support import check, from_z3, to_z3

    x = z3.RealVector("x", variables)
    primal = z3.Optimize()
    primal.add(*(unknown >= 0 for unknown in x))
    for row, side in equations:
        primal.add(z3.Sum([x[j] * to_z3(a) for j, a in row.items()]) == to_z3(side))
    primal.minimize(x[0])

    y = z3.RealVector("y", len(equations))
    dual = z3.Optimize()
    for column, cost in _dual_constraints(equations, variables):
        if column:
            dual.add(z3.Sum([y[i] * to_z3(a) for i, a in column.items()]) <= to_z3(cost))
    dual.maximize(z3.Sum([y[i] * to_z3(side) for i, (_, side) in enumerate(equations) if side]))

    solutions = []
    for problem, unknowns in ((primal, x), (dual, y)):
        if check(problem, SOLVER_SECONDS) != z3.sat:
            return
        model = problem.model()
        values = (model.eval(unknown, model_completion=True) for unknown in unknowns)
        solutions.append(dict(enumerate(map(from_z3, values))))
    yield PrimalDual(*solutions)


def candidates(equations: Sequence[Equation], variables: int) -> Iterator[PrimalDual]:
    """Yield solutions of the program and its dual that are likely to be optimal, quickest first.

    One that came from floats may be wrong, so the caller has to check them.
    """
    yield from _from_floats(equations, variables)
    yield from _from_z3(equations, variables)
