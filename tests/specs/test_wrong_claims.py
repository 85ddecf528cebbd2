"""Every check can fail: each statement gets a mistake, and each of its engines must refute it.

That the engines accept each claim as it is, is what `rwgm verify` shows.
"""

from dataclasses import replace
from fractions import Fraction
from importlib import import_module

import pytest

from rwgm import MNP, Greedy, expected_turns, harmonic
from rwgm.fast.expectation.markov import mnp_rule
from rwgm.rivals import mnp
from rwgm.rivals.mnp import in_proportion
from rwgm_check.verify.evidence import Effort
from rwgm_check.verify.scopes.plan import planned
from rwgm_specs.notation import optimal_turns
from rwgm_specs.registry import claims


def minus_one(right):
    return lambda *arguments: right(*arguments) - 1


def a_tenth(right):
    return lambda *arguments: right(*arguments) / 10


def turning_too_high(right):
    """τ with everything that is matched inside a subtree moved up to the root."""
    return lambda *arguments: {(): sum(right(*arguments).values())}


def one_term_fewer(right):
    return lambda q, terms: right(q, terms - 1)


def top_level_free(right):
    return lambda turns, *rest: right((*turns[:-1], 0), *rest)


def with_the_last_server(_):
    """Whatever was asked for, greedy with ties to the highest number."""
    return lambda *_: Greedy(ties=lambda tied, _: tied[-1])


# The claim, then the name that is replaced and what becomes of it.
MISTAKES = [
    ("star-deterministic", "star_ratios.deterministic_ratio", minus_one),
    ("star-randomized", "star_ratios.randomized_ratio", lambda _: harmonic),
    ("discretization", "discretization.discretized_ratio", minus_one),
    ("factor-chain", "proofs.discretization.discretized_ratio", minus_one),
    ("greedy-bound", "greedy_remark.greedy_ratio", minus_one),
    ("greedy-recurrence", "proofs.greedy_remark.discretized_ratio", minus_one),
    (
        "harmonic-identity",
        "harmonic_identity.one_above_mean",
        lambda f: lambda n: f(n) + Fraction(1) / n,
    ),
    ("uniform-case", "uniform_case.sum_of_harmonics", one_term_fewer),
    ("multiplicities", "uniform_case.sum_of_harmonics", one_term_fewer),
    ("matching-cost", "turning_points.tau_of", turning_too_high),
    ("one-tau", "turning_points.tau", turning_too_high),
    ("optimum-split", "turning_points.inside_stars", a_tenth),
    ("moves", "moves.moves_bound", top_level_free),
    (
        "induction-step",
        "proofs.moves_repaired.repaired_right_side",
        lambda f: lambda x, t, m: f(x, t, m) + m,
    ),
    (
        "charges-add-up",
        "proofs.moves_repaired.repaired_right_side",
        lambda f: lambda x, t, m: f(x, 0, m),
    ),
    ("tree-theorem", "tree_theorem.theorem_bounds", top_level_free),
    ("constants", "proofs.tree_theorem_algebra.c", lambda f: lambda i: 2 * f(i)),
    (
        "coefficient-identity",
        "proofs.tree_theorem_algebra.charge",
        lambda f: lambda h, x: f(h - 1, x),
    ),
    ("embedding-theorem", "embedding_theorem.alpha", a_tenth),
    ("main-theorem", "main_theorem.competitive_ratio", lambda _: lambda lam, alpha: 1),
    ("composition", "main_theorem.discretized_ratio", minus_one),
    ("permutation-bound", "beyond.permutation_ratio.deterministic_ratio", minus_one),
    ("sharp-uniform", "beyond.sharper_bounds.sharp_bound", minus_one),
    ("sharp-uniform-attained", "beyond.sharper_bounds.harmonic", lambda f: lambda m: f(m - 1)),
    ("harmonic-moves", "beyond.sharper_bounds.harmonic", lambda f: lambda m: f(m - 1)),
    ("extra-request-range", "beyond.sharper_bounds.harmonic", lambda f: lambda m: f(m - 1)),
    ("tree-ratio", "beyond.tree_ratio.largest_rho", lambda _: lambda x, lam: harmonic(len(x) - 1)),
    ("closed-ratio", "beyond.tree_ratio.largest_rho", lambda f: lambda x, lam: 4 * f(x, lam)),
    (
        "ratio-nearly-attained",
        "beyond.tree_ratio.worst_requests",
        lambda f: lambda *given: replace(x := f(*given), requests=x.requests[::-1]),
    ),
    ("lambda-must-grow", "beyond.tree_ratio.rwgm_turns", lambda _: lambda x, _: optimal_turns(x)),
    ("ladder-cost", "beyond.ladder.harmonic", lambda f: lambda m: f(m + 1)),
    ("ladder-order", "beyond.ladder.harmonic", lambda _: lambda m: Fraction(1)),
    ("ladder-optimum", "beyond.ladder.optimum", minus_one),
    ("ladder-balls", "beyond.ladder.ladder", lambda f: lambda rungs, *rest: f(rungs + 1, *rest)),
    ("ladder-parting", "beyond.ladder.parting_probability", a_tenth),
    ("ladder-together", "beyond.ladder.are_parted", lambda _: lambda *_: False),
    ("ladder-parted", "beyond.ladder.harmonic", lambda f: lambda m: f(m + 1)),
    ("ladder-radius", "beyond.ladder.parting_probability", lambda f: lambda *given: f(*given) / 2),
    ("bbgn-invariant", "beyond.successors.virtual_cost", a_tenth),
    ("bbgn-bound", "beyond.successors.bbgn_ratio", lambda _: lambda instance: 1),
    ("guarded-bound", "beyond.successors.guard_factor", lambda _: lambda c: c),
    ("chains-twin", "beyond.twins.markov_turns", lambda f: lambda x, _, b: f(x, mnp_rule, b)),
    (
        "clocks-twin",
        "beyond.twins.polynomial_turns",
        lambda _: lambda x, *_: expected_turns(x, MNP),
    ),
    ("pools-twin", "beyond.twins.bbgn_turns", lambda _: lambda x, _: expected_turns(x)[::-1]),
    ("trees-twin", "beyond.twins.embedding_law", lambda f: lambda m, x, lam: f(m, x[::-1], lam)),
    ("merging-twin", "beyond.twins.expected_cost", lambda f: lambda x, method: f(x) / 2),
    ("stepping-code", "beyond.twins.pair_law", lambda f: lambda x, _: f(x, mnp.MNP)),
    ("exported-classes", "beyond.exported.with_method", with_the_last_server),
    ("matchers-twin", "beyond.exported.with_method", with_the_last_server),
    ("chance-code", "beyond.twins.Chance", lambda f: lambda below: f(lambda k: below(k) // 2)),
    ("climb-code", "beyond.reference_code.climb", lambda f: lambda *given: f(*given)[:-1]),
    ("distance-code", "beyond.reference_code.path_length", lambda f: lambda h, lam: f(h, lam + 1)),
    ("prune-code", "beyond.reference_code.prune", lambda _: lambda instance: instance),
    (
        "delta-code",
        "beyond.reference_code.delta",
        lambda _: lambda x: sum(r not in x.servers for r in x.requests),
    ),
    ("weights-code", "beyond.reference_code.weights", lambda f: lambda x: [1, *f(x)[1:]]),
    ("optimum-code", "beyond.reference_code.solve", lambda f: lambda costs: f(costs[::-1])),
    ("tau-code", "beyond.reference_code.tau_from_counts", turning_too_high),
    ("cost-formula-code", "beyond.reference_code.cost_formula", top_level_free),
    ("step-code", "beyond.reference_code.step", lambda f: lambda *given: f(*given, in_proportion)),
    (
        "discretization-code",
        "beyond.reference_code.g",
        lambda f: lambda *given: f(*given, lambda tied, _: tied[-1]),
    ),
]


def test_every_statement_has_a_mistake():
    statements = {name for name, claim in claims().items() if claim.kind == "statement"}
    assert statements <= {name for name, _, _ in MISTAKES}


@pytest.mark.slow
@pytest.mark.usefixtures("crosshair_here")
@pytest.mark.parametrize(("name", "target", "spoil"), MISTAKES, ids=[m[0] for m in MISTAKES])
def test_each_engine_refutes_the_mistake(monkeypatch, name, target, spoil):
    module, attribute = target.rsplit(".", 1)
    module = import_module(f"rwgm_specs.{module}")
    monkeypatch.setattr(module, attribute, spoil(getattr(module, attribute)))
    for engine in planned(claims()[name], Effort()):
        assert "refuted" in {evidence.status for evidence in engine(claims()[name], "e")}, engine
