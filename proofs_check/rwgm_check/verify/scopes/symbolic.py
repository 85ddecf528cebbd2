"""The fixed shapes on which CrossHair runs the reference, with every number left unbounded."""

import inspect
from collections.abc import Sequence
from functools import partial
from itertools import product

from rwgm import Instance, Uniform
from rwgm.exact.logarithm import Term
from rwgm.paper.hst import Leaf
from rwgm_check.verify.engines.symbolic import Symbolic
from rwgm_specs.claim import Case, Claim, Over

TREES: dict[str, list[Leaf]] = {
    "star": [(0,), (1,), (2,)],
    "lopsided tree": [(0, 0), (0, 1), (1, 0)],
    "binary tree": [(0, 0), (0, 1), (1, 0), (1, 1)],
    "deep tree": [(0, 0, 0), (0, 0, 1), (0, 1, 0), (1, 0, 0)],
}


def _leaf_counts(leaves: list[Leaf], numbers: Sequence[int]) -> Case:
    """The case in which the numbers are, in turn, each leaf's servers and its requests."""
    servers, requests = (dict(zip(leaves, numbers[k::2], strict=True)) for k in (0, 1))
    return {"servers": servers, "requests": requests}


def _pair_counts(leaves: list[Leaf], numbers: Sequence[int]) -> Case:
    """The case in which the numbers are λ, then a count for each ordered pair of leaves."""
    return {
        "lam": numbers[0],
        "pairs": dict(zip(product(leaves, leaves), numbers[1:], strict=True)),
    }


def _draws(leaves: list[Leaf], numbers: Sequence[int]) -> Case:
    """The case on a tree with these leaves in which the numbers give, in order, the requested leaf,
    each leaf's count of free servers, and the outcomes of the algorithm's random draws.
    """
    which, counts, draws = numbers[0], numbers[1 : 1 + len(leaves)], numbers[1 + len(leaves) :]
    outside = (9,) * len(leaves[0])
    request = next((leaf for k, leaf in enumerate(leaves, start=1) if k == which), outside)
    return {"free": dict(zip(leaves, counts, strict=True)), "request": request, "draws": draws}


def _leaves(numbers: Sequence[int]) -> Case:
    """The case in which the numbers give λ − 2, then the labels of two leaves in turn."""
    return {"lam": 2 + numbers[0], "a": tuple(numbers[1::2]), "b": tuple(numbers[2::2])}


def _labels(numbers: Sequence[int]) -> Case:
    """A uniform game in which the numbers label two requests and then the servers.

    The labels are shifted, so that small numbers give distinct ones too.
    """
    return {
        "game": Instance(
            Uniform(), [x + k for k, x in enumerate(numbers[2:])], [numbers[0], numbers[1] + 1]
        )
    }


def _costs(numbers: Sequence[int]) -> Case:
    """The case in which the numbers fill a cost matrix of two rows."""
    return {"costs": [numbers[::2], numbers[1::2]]}


def symbolic(claim: Claim, *, thorough: bool) -> list[Symbolic]:
    """The CrossHair engines for a claim, one for each shape, such as a small tree.

    `thorough` gives larger shapes.
    """
    if claim.over is Over.REALS:
        names = claim.parameters
        if {*inspect.get_annotations(claim.function).values()} != {Term}:
            return []  # only a formula for any `Term` is sure to make no float of integers
        build = lambda numbers: dict(zip(names, numbers, strict=True))  # noqa: E731
        return [Symbolic("all integers", len(names), build, signed=True)]
    n = 4 if thorough else 3
    if claim.over is Over.LEAVES:
        return [Symbolic(f"any λ and labels on two leaves of depth {n}", 2 * n + 1, _leaves)]
    if claim.over is Over.LABELS:
        return [Symbolic(f"any labels on {n} servers and 2 requests", n + 2, _labels, signed=True)]
    if claim.over is Over.COSTS:
        return [Symbolic(f"any costs between {n - 1} servers and 2 requests", 2 * n - 2, _costs)]
    if claim.over is Over.COORDINATES:
        scope = f"a request and {n} servers at any integers"
        return [Symbolic(scope, n + 1, lambda x: {"at": x[0], "points": x[1:]}, signed=True)]
    runs = []
    for name in TREES if thorough else ("star", "lopsided tree"):
        leaves = TREES[name]
        numbers, builder = {
            Over.LEAF_COUNTS: (2 * len(leaves), _leaf_counts),
            Over.PAIR_COUNTS: (1 + len(leaves) ** 2, _pair_counts),
            Over.DRAWS: (1 + len(leaves) + len(leaves[0]), _draws),
        }[claim.over]
        scope = f"any counts on a {name} of {len(leaves)} leaves"
        runs.append(Symbolic(scope, numbers, partial(builder, leaves)))
    return runs
