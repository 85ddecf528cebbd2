"""Lemma 2: moving each request to its nearest server turns a ratio c into 2c + 1."""

from collections.abc import Iterator
from fractions import Fraction
from functools import lru_cache
from itertools import product

from icontract import ensure, require

from rwgm import Chance, Instance, cost, discretized, optimum, play
from rwgm.exact.numbers import Term
from rwgm.paper.discretization import nearest_among
from rwgm.paper.game import Matching, pairs
from rwgm.paper.metric import Point
from rwgm_specs.claim import Over, Section, at_most
from rwgm_specs.notation import matchings, om

lemma = Section("Lemma 2", Over.METRICS, place=2)

#: g(r_i) for each request, as a server number.
Nearest = tuple[int, ...]


def tie_breaks(instance: Instance) -> Iterator[Nearest]:
    """Every g: each request goes to any one of its nearest points."""
    servers = instance.servers
    distinct = [servers.index(point) for point in dict.fromkeys(servers)]
    return product(
        *(nearest_among(instance.metric, servers, distinct, r) for r in instance.requests)
    )


@lru_cache(maxsize=16)
def moved(instance: Instance, g: Nearest) -> Instance:
    """The auxiliary game, with requests R′."""
    return Instance(instance.metric, instance.servers, [instance.servers[s] for s in g])


def lengths(instance: Instance, matching: Matching) -> list[Fraction]:
    """The distance from each request to the server named for it."""
    return [instance.metric.distance(*pair) for pair in pairs(instance, matching)]


def detour(instance: Instance, g: Nearest) -> Term:
    """Σ d(r_i, g(r_i))."""
    return sum(lengths(instance, g))


def mai(instance: Instance, g: Nearest, ma: Matching) -> Matching:
    """Run the real wrapper around an MA that gives the answers `ma` to R′, and to nothing else."""
    script, ties = iter(zip(moved(instance, g).requests, ma, strict=True)), iter(g)

    class Scripted:
        def serve(self, request: Point) -> int:
            awaited, server = next(script)
            return server if request == awaited else -1

    wrapped = discretized(lambda *_: Scripted(), ties=lambda tied, _: tied[tied.index(next(ties))])
    return play(instance, wrapped, Chance.seeded(0))


def ratio(instance: Instance, matching: Matching) -> Fraction | None:
    """The least c ≥ 1 with cost ≤ c·opt, if there is one."""
    paid, best = cost(instance, matching), optimum(instance)
    return paid / best if best else None if paid else Fraction(1)


def loss(c: Term) -> Term:
    """The ratio of MAI, when MA's is c."""
    return 2 * c + 1


def lemma_bound(instance: Instance, g: Nearest, ma: Matching) -> Term:
    """(2c + 1)·opt, with the best c that MA can claim after this game."""
    return loss(ratio(moved(instance, g), ma)) * optimum(instance)


def worst(left: list[Fraction], *right: list[Fraction]) -> Fraction:
    """The largest left[i] − Σ right[i], which is ≤ 0 when every request keeps its inequality."""
    excess = (first - sum(rest) for first, *rest in zip(left, *right, strict=True))
    return max(excess, default=Fraction())


EVERY_G = {"g": tie_breaks}
EVERY_G_AND_MA = {"g": tie_breaks, "ma": matchings}


@lemma.statement(
    each=EVERY_G_AND_MA, needs=("detour-bound", "moved-optimum", "wrapper-cost", "factor-chain")
)
@require(lambda instance, g, ma: ratio(moved(instance, g), ma) is not None)
@ensure(lambda instance, g, ma, result: at_most(result, lemma_bound(instance, g, ma)))
def discretization(instance: Instance, g: Nearest, ma: Matching) -> Fraction:
    """MAI ≤ (2c + 1)·opt, for every MA and every way of breaking ties in g.

    A run of MA is a matching, so all matchings stand for all algorithms.
    """
    return cost(instance, mai(instance, g, ma))


@lemma.step(each=EVERY_G)
@ensure(lambda instance, result: at_most(result, optimum(instance)))
def detour_bound(instance: Instance, g: Nearest) -> Term:
    """Σ d(r, g(r)) ≤ opt."""
    return detour(instance, g)


@lemma.step(each=EVERY_G)
@ensure(lambda result: at_most(result, 0))
def induced_edge(instance: Instance, g: Nearest) -> Fraction:
    """OM′(g(r)) ≤ OM(r) + d(g(r), r), for each request."""
    best = om(instance)
    return worst(lengths(moved(instance, g), best), lengths(instance, best), lengths(instance, g))


@lemma.step(each=EVERY_G, needs=("induced-edge",))
@ensure(lambda instance, g, result: at_most(optimum(moved(instance, g)), result))
@ensure(lambda instance, g, result: at_most(result, optimum(instance) + detour(instance, g)))
def induced_matching(instance: Instance, g: Nearest) -> Fraction:
    """opt′ ≤ cost(OM′) ≤ cost(OM) + Σ d(r, g(r))."""
    return cost(moved(instance, g), om(instance))


@lemma.step(each=EVERY_G, needs=("induced-matching", "detour-bound"))
@ensure(lambda instance, result: at_most(result, 2 * optimum(instance)))
def moved_optimum(instance: Instance, g: Nearest) -> Fraction:
    """opt′ ≤ 2·opt."""
    return optimum(moved(instance, g))


@lemma.step(each=EVERY_G_AND_MA)
@ensure(lambda result: at_most(result[0], 0))
@ensure(lambda result: at_most(result[1], 0))
def wrapper_edge(instance: Instance, g: Nearest, ma: Matching) -> list[Fraction]:
    """MAI(r) ≤ MA(g(r)) + d(g(r), r), and MAI(r) ≤ MA(g(r)) + OM(r), for each request."""
    outer, inner = lengths(instance, mai(instance, g, ma)), lengths(moved(instance, g), ma)
    return [worst(outer, inner, lengths(instance, to)) for to in (g, om(instance))]


@lemma.step(each=EVERY_G_AND_MA, needs=("wrapper-edge", "detour-bound"))
@ensure(lambda instance, g, result: at_most(result, detour(instance, g)))
@ensure(lambda instance, result: at_most(result, optimum(instance)))
def wrapper_cost(instance: Instance, g: Nearest, ma: Matching) -> Fraction:
    """MAI − MA ≤ Σ d(r, g(r)), and so MAI − MA ≤ opt."""
    return cost(instance, mai(instance, g, ma)) - cost(moved(instance, g), ma)


@lemma.step(over=Over.REALS)
@require(lambda c: c >= 0)
@require(lambda detours, opt: detours <= opt)
@require(lambda opt_moved, opt, detours: opt_moved <= opt + detours)
@require(lambda ma, c, opt_moved: ma <= c * opt_moved)
@ensure(lambda c, opt, result: at_most(result, loss(c) * opt))
def factor_chain(c: Term, opt: Term, opt_moved: Term, detours: Term, ma: Term) -> Term:
    """The links add up: MA + Σ d(r, g(r)) ≤ c·opt′ + opt ≤ (2c + 1)·opt, for every real c ≥ 0."""
    return ma + detours
