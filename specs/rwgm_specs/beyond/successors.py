"""BBGN as we reconstruct it, and greedy with a guard."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import lru_cache, partial

from icontract import ensure, require

from rwgm import Chance, Instance, expected_cost
from rwgm.algorithms.guarantees import bbgn_ratio
from rwgm.exact.replay import law
from rwgm.method import Method
from rwgm.paper.game import Matching, cost
from rwgm.paper.greedy import Greedy
from rwgm.paper.hst import is_tree
from rwgm.paper.metric import Metric, Point
from rwgm.paper.online import play
from rwgm.rivals.bbgn import BBGN, virtual_cost
from rwgm.rivals.guarded import GuardedGreedy, guard_factor
from rwgm_specs.claim import Over, Section
from rwgm_specs.formulas import at_most, equal
from rwgm_specs.notation import matchings, optimum

ours = Section(None, Over.TINY_TREES, position=21.2)


@ours.statement()
@require(lambda instance: is_tree(instance) and len(instance.servers) <= 6)
@ensure(lambda instance, result: equal(result, {optimum(instance)}))
def bbgn_invariant(instance: Instance) -> set[Fraction]:
    """On every run of BBGN, the virtual matching is optimal."""

    def run(chance: Chance) -> Fraction:
        game = BBGN(instance.metric, instance.servers, chance)
        for request in instance.requests:
            game.serve(request)
        return virtual_cost(game)

    return set(law(run))


@ours.statement(over=Over.LARGE_TREES, needs=("bbgn-invariant",))
@require(lambda instance: is_tree(instance))
@ensure(lambda instance, result: at_most(result, bbgn_ratio(instance) * optimum(instance)))
def bbgn_bound(instance: Instance, method: Method) -> Fraction:
    """On a λ-HST, E[BBGN] ≤ λ/(λ − 1)·H_n·opt. On the uniform metric, E[BBGN] ≤ H_n·opt."""
    return expected_cost(instance, "bbgn", method=method)


@dataclass
class Scripted:
    """An algorithm that gives a fixed list of answers, so it can stand for any run of another."""

    answers: Iterator[int]

    def __call__(self, metric: Metric, servers: Sequence[Point], chance: Chance) -> "Scripted":
        return self

    def serve(self, request: Point, /) -> int:
        """Return the next server index in the fixed list of answers, whatever the request is."""
        return next(self.answers)


@lru_cache(maxsize=1)
def _greedy_run(instance: Instance) -> Matching:
    """Greedy's matching. Inside the guard it plays by itself, so one run serves for every case."""
    return play(instance, Greedy, Chance.seeded(0))


@ours.statement(over=Over.METRICS, each={"run": matchings, "c": lambda _: (2, Fraction(1, 2))})
@ensure(lambda instance, run, c, result: at_most(result, guard_factor(c) * cost(instance, run)))
def guarded_bound(instance: Instance, run: Matching, c: Fraction) -> Fraction:
    """Guarded greedy pays at most 2c + 1 times what its background algorithm pays, on every run."""
    greedy = Scripted(iter(_greedy_run(instance)))
    guarded = partial(GuardedGreedy, greedy=greedy, background=Scripted(iter(run)), c=c)
    return cost(instance, play(instance, guarded, Chance.seeded(0)))
