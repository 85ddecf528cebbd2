"""rwgm verify --claims examples/conjecture.py"""

from icontract import ensure

from rwgm import expected_cost, optimum
from rwgm_specs import Over, at_most, conjecture


@conjecture(Over.TREES)
@ensure(lambda instance, result: at_most(result, 2 * optimum(instance)))
def twice_the_optimum(instance):
    """RWGM is 2-competitive on trees."""
    return expected_cost(instance)


@conjecture(Over.UNIFORM)
@ensure(lambda instance, log_n, result: at_most(result, (1 + log_n) * optimum(instance)))
def logarithmic(instance, log_n):
    """RWGM is (1 + log n)-competitive on the uniform metric."""
    return expected_cost(instance)
