"""Which engines check a claim, and how far each goes."""

from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction
from functools import partial
from itertools import product

from hypothesis.strategies import SearchStrategy

from rwgm import Instance
from rwgm.exact.budget import MAX_STATES
from rwgm_check.instances import strategies
from rwgm_check.verify.engines.exhaustive import Exhaustive
from rwgm_check.verify.engines.growing import Growing
from rwgm_check.verify.engines.sampled import Sampled, fitted
from rwgm_check.verify.engines.solver import by_induction, for_all_reals
from rwgm_check.verify.evidence import Effort, Engine
from rwgm_check.verify.scopes import finite
from rwgm_check.verify.scopes.hard_cases import HARD_FAMILIES
from rwgm_check.verify.scopes.symbolic import symbolic
from rwgm_specs.claim import Claim, Over
from rwgm_specs.registry import is_ours

# The most states that one case of a user's claim may need.
SAMPLE_STATES = 20_000
FAMILY_STATES = 500_000


def _grid(claim: Claim, most: int = 0) -> Exhaustive:
    """The engine that tries a claim about reals on a small grid of fractions.

    It guards against a faulty translation to z3. An induction's parameter runs from 1 to `most`.
    """
    names = claim.parameters
    values = ["0", "1/2", "1", "2", "-1", "5"][: 6 if len(names) < 4 else 4]
    ranges: list[Sequence[Fraction | int]] = [[*map(Fraction, values)]] * len(names)
    scopes = [f"each real one of {', '.join(values)}"] * len(names)
    if claim.over is Over.INDUCTION:
        ranges[0] = range(1, most + 1)
        scopes[0] = f"{names[0]} ≤ {most}"
    return Exhaustive(
        ", ".join(dict.fromkeys(scopes)),
        lambda: (dict(zip(names, row, strict=True)) for row in product(*ranges)),
    )


def planned(claim: Claim, effort: Effort) -> Sequence[Engine]:
    """The engines that check the claim, in the order in which to run them.

    Small cases come first, so that the first counterexample found is a smallest one.
    """
    thorough = effort.thorough
    more = 1 if thorough else 0  # added to the sizes below
    extra = int(claim.kind == "statement")  # statements go further than their steps
    examples = (200 if extra else 60) * (10 if thorough else 1)

    # A user's claim may cost anything, so samples that are too large for it are passed over.
    ours = is_ours(claim)
    states = None
    if not ours:
        states = SAMPLE_STATES if effort.max_states == MAX_STATES else effort.max_states

    def widened(n: int) -> int:
        """The number of servers n, raised to --max-servers."""
        return max(n, effort.max_servers)

    def trees(*most: int, requests: bool = True) -> Exhaustive:
        """The engine for all trees with up to most[0] servers at height 1, most[1] at 2, …."""
        sizes = [*most, *[2] * (effort.max_height - len(most))]
        widest = {height: widened(n) for height, n in enumerate(sizes, start=1)}
        return finite.trees(widest, requests=requests)

    def sampled(scope: str, instances: SearchStrategy[Instance]) -> Sampled:
        """The engine that samples these instances, adjusted to the claim's preconditions.

        `scope` describes them in the report.
        """
        return Sampled(scope, instances.map(partial(fitted, claim)), examples, states)

    def sampled_trees(n: int, height: int) -> Sampled:
        instances = strategies.tree_instances(max_servers=n, max_height=height)
        return sampled(f"n ≤ {n}, height ≤ {height}", instances)

    def sampled_metrics(n: int) -> Sampled:
        line, table = strategies.line_instances, strategies.table_instances
        return sampled(f"lines and tables, n ≤ {n}", line(max_servers=n) | table(max_servers=n))

    small_trees = trees(3 + more, 3 + more, 2 + more)
    match claim.over:
        case Over.NATURALS:
            return [finite.numbers("n", widened(200 if thorough else 40))]
        case Over.REALS:
            return [
                for_all_reals,
                _grid(claim),
                *(symbolic(claim, thorough=thorough) if ours else []),
            ]
        case Over.INDUCTION:
            return [by_induction, _grid(claim, widened(20))]
        case Over.UNIFORM:
            instances = strategies.uniform_instances(max_servers=12)
            return [finite.uniform(widened(4 + more + extra)), sampled("n ≤ 12", instances)]
        case Over.DISTINCT:
            instances = strategies.uniform_instances(max_servers=14, repeats=False)
            return [
                finite.uniform(widened(7 + 3 * more), repeats=False),
                sampled("n ≤ 14", instances),
            ]
        case Over.TREES:
            every = trees(4 + 2 * more, 3 + more, 3)
            large = finite.families(thorough=thorough, as_hst=not ours)
            if states:
                large = replace(large, states=max(states, FAMILY_STATES))
            return [every, sampled_trees(12, 4), large]
        case Over.SMALL_TREES:
            return [small_trees, sampled_trees(6, 3)]
        case Over.TINY_TREES:
            return [small_trees, replace(sampled_trees(5 + more, 3), examples=examples // 4)]
        case Over.LARGE_TREES:
            large = finite.families(thorough=thorough, as_hst=False)
            return [small_trees, sampled_trees(12, 4), large]
        case Over.SHAPES:
            every = trees(6 + 2 * more, 5 + 2 * more, 4 + 2 * more, requests=False)
            return [every, replace(sampled_trees(16, 4), examples=examples // 4)]
        case Over.TWO_LEVELS:
            return [
                small_trees,
                finite.displacement_chains(widened(5 + more)),
                sampled_trees(10, 4),
            ]
        case Over.MATCHINGS:
            return [small_trees, sampled_trees(8, 4)]
        case Over.METRICS:  # a user's claim may list every random tree, so it gets fewer servers
            users_families = Growing(HARD_FAMILIES, 64, max(states or 0, FAMILY_STATES))
            return [
                finite.metrics(widened(2 + max(more, extra)), 3, 2 + 2 * more),
                sampled_metrics(6 if ours else 4 + more),
                Growing(HARD_FAMILIES, 5 + 7 * more) if ours else users_families,
            ]
        case Over.EMBEDDINGS:
            return [
                finite.metrics(widened(2 + max(more, extra)), 3, 2 + more),
                sampled_metrics(4 + more),
            ]
        case Over.LINE:
            return [finite.line(3, 5), sampled_metrics(6)]
        case Over.POINTS:
            return [
                finite.metrics(widened(3 + more), 3, 2 + more, requests=False),
                sampled_metrics(4 + more),
            ]
        case Over.PAIRS:
            every = finite.metrics(widened(3 + more), 3, 2 + more, requests=False)
            return [every, replace(sampled_metrics(3 + more), examples=examples // 4)]
        case Over.TWINS:
            return [small_trees, replace(sampled_trees(8, 4), examples=examples // 4)]
        case Over.SAMPLER:
            tree_only = "lam" in claim.each  # a claim about the tree alone needs no requests
            every = finite.metrics(3 if more or tree_only else 2, 3, 2, requests=not tree_only)
            return [every, replace(sampled_metrics(4), examples=examples // 8)]
        case Over.MATCHERS:
            drawn = [
                replace(x, examples=examples // 10)
                for x in (sampled_trees(10, 3), sampled_metrics(5))
            ]
            return [finite.around_handover(), *drawn]
        case Over.FEW:
            return [finite.numbers("n", 6 + more)]
        case Over.LADDERS:
            sizes = [(1, 1, 1), (1, 3, 2), (2, 2, 3), *[(2, 3, 3), (3, 4, 4)] * more]
            return [finite.ladders(sizes, "2, 7/2")]
        case Over.SMALL_LADDERS:
            sizes = [(1, 1, 1), (1, 1, 2), (1, 2, 1), *[(1, 1, 3), (1, 3, 1)] * more]
            return [finite.ladders(sizes, "2, 7/2, 5")]
        case Over.RUNGS:
            return [finite.rungs(200 if thorough else 24)]
        case Over.STARS:
            return [
                Exhaustive(
                    "k ≤ 4", finite.numbers("k", 4).cases, "game", "the game solved to 4 leaves"
                )
            ]
        case _:
            runs = symbolic(claim, thorough=thorough)
            return [runs[-1].smallest(), *runs]
