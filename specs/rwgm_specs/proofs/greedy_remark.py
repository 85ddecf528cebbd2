"""The induction behind greedy's ratio, and the instance that attains it."""

from fractions import Fraction

from icontract import ensure

from rwgm import Greedy, cost, optimum
from rwgm.exact.logarithm import Term
from rwgm.families import exponential_line
from rwgm_specs.claim import Over
from rwgm_specs.discretization import loss
from rwgm_specs.formulas import equal
from rwgm_specs.greedy_remark import greedy_ratio, remark, runs


@remark.step(over=Over.INDUCTION)
@ensure(lambda n, result: equal(result, greedy_ratio(n)))
def greedy_recurrence(n: int) -> Term:
    """Lemma 2's loss, applied to the ratio for n − 1 servers, gives the ratio for n."""
    return loss(greedy_ratio(n - 1))


@remark.step(over=Over.NATURALS)
@ensure(lambda n, result: equal(result, greedy_ratio(n)))
def greedy_attained(n: int) -> Fraction:
    """The ratio 2ⁿ − 1 is attained on the line, by servers 1, 3, 7, …, −1."""
    line = exponential_line(n)
    return cost(line, next(runs(Greedy, line))) / optimum(line)
