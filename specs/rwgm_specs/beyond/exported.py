"""The algorithms that `rwgm` exports make the moves of the plain classes, draw for draw.

The paper's claims are checked on the classes of `rwgm.paper` and `rwgm.rivals`. These two carry
them over to what users call.
"""

from fractions import Fraction
from functools import partial

from icontract import ensure

import rwgm
from rwgm import Algorithm, Chance, Instance
from rwgm.algorithms.combinations import with_method
from rwgm.method import Method
from rwgm.paper.algorithm import RWGM
from rwgm.paper.discretization import discretized
from rwgm.paper.game import Matching
from rwgm.paper.general import Embedded
from rwgm.paper.greedy import Greedy
from rwgm.paper.hst import is_tree
from rwgm.paper.online import play
from rwgm.rivals.bbgn import BBGN
from rwgm.rivals.guarded import GuardedGreedy
from rwgm.rivals.mnp import MNP
from rwgm.rivals.permutation import Robust
from rwgm_specs.claim import Over, Section
from rwgm_specs.formulas import equal

code = Section(None, Over.MATCHERS, position=24, is_code=True)

TWO = Fraction(2)

#: Each exported algorithm, with the plain code that it stands for.
ON_TREES: dict[str, tuple[Algorithm, Algorithm]] = {
    "RWGM": (rwgm.RWGM, RWGM),
    "MNP": (rwgm.MNP, MNP),
    "BBGN": (rwgm.BBGN, BBGN),
    "Greedy": (rwgm.Greedy, Greedy),
    "Guarded": (rwgm.Guarded(), partial(GuardedGreedy, greedy=Greedy, background=BBGN, c=TWO)),
}
ELSEWHERE: dict[str, tuple[Algorithm, Algorithm]] = {
    "Embedded": (rwgm.Embedded(), Embedded()),
    "Embedded MNP": (rwgm.Embedded(rule=rwgm.MNP, lam=TWO), Embedded(rule=MNP, lam=TWO)),
    "Greedy": (rwgm.Greedy, Greedy),
    "Robust": (rwgm.Robust, Robust),
    "Permutation": (rwgm.Permutation, partial(Robust, t=1)),
    "discretized": (rwgm.discretized(rwgm.Greedy), discretized(Greedy)),
}


def algorithms(instance: Instance) -> dict[str, tuple[Algorithm, Algorithm]]:
    """Map each algorithm's name to the version that `rwgm` exports and its reference code.

    Only the algorithms that suit the instance's metric, a tree or not, are included.
    """
    return ON_TREES if is_tree(instance) else ELSEWHERE


def seed_for(instance: Instance) -> int:
    """A seed that differs from one instance to another."""
    return len(instance.servers) * len(set(instance.servers)) + len(set(instance.requests))


def plain_run(instance: Instance, name: str) -> Matching:
    """The matching from a seeded run of the named algorithm's reference code."""
    _, plain = algorithms(instance)[name]
    return play(instance, plain, Chance.seeded(seed_for(instance)))


def exported_run(instance: Instance, name: str, method: Method) -> Matching:
    """The matching from playing the named algorithm, as `rwgm` exports it, with this method.

    The seed depends only on the instance, so the result can be compared with other seeded runs.
    """
    exported, _ = algorithms(instance)[name]
    return play(instance, with_method(exported, method), Chance.seeded(seed_for(instance)))


def match_result(instance: Instance, name: str, method: Method) -> Matching:
    """The matching that `rwgm.match` gives for the exported algorithm of this name."""
    exported, _ = algorithms(instance)[name]
    return rwgm.match(instance, exported, seed=seed_for(instance), method=method)


@code.statement(each={"name": algorithms})
@ensure(lambda instance, name, result: equal(result, plain_run(instance, name)))
def exported_classes(instance: Instance, name: str) -> Matching:
    """Each exported algorithm, started as a user starts it, makes its plain class's moves."""
    return exported_run(instance, name, "auto")


@code.statement(each={"name": algorithms})
@ensure(lambda instance, name, result: equal(result[0], plain_run(instance, name)))
@ensure(lambda instance, name, result: equal(result[1], match_result(instance, name, "reference")))
def matchers_twin(instance: Instance, name: str) -> tuple[Matching, Matching]:
    """For a seed, the twins make the plain moves: in the exported algorithms, and in `match`."""
    return exported_run(instance, name, "fast"), match_result(instance, name, "fast")
