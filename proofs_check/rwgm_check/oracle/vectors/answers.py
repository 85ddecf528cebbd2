"""The plain reference's answer to each case, and the files that hold them."""

import json
from collections import defaultdict
from collections.abc import Callable, Iterator
from fractions import Fraction
from typing import Any, NamedTuple

import rwgm
from rwgm.files.json.instance_file import json_value, to_json
from rwgm.paper.discretization import nearest_among
from rwgm.paper.hst import Leaf
from rwgm.paper.turns import tau
from rwgm_check.oracle.vectors import cases, models, notes
from rwgm_check.oracle.vectors.cases import VectorCase

RULES = ("rwgm", "mnp")


def _leaf_law(instance: rwgm.Instance, rule: str) -> list[dict[str, Any]]:
    """Each sequence of leaves that the rule may give the requests, with its probability."""
    law: dict[tuple[Leaf, ...], Fraction] = defaultdict(Fraction)
    for matching, probability in rwgm.distribution(instance, rule).items():
        law[tuple(instance.servers[s] for s in matching)] += probability
    return [{"leaves": leaves, "probability": p} for leaves, p in sorted(law.items())]


def _distribution(case: VectorCase) -> dict[str, Any]:
    """For RWGM and MNP, the law of the leaves that serve the requests."""
    return {rule: _leaf_law(case.instance, rule) for rule in RULES}


def _expected_cost(case: VectorCase) -> dict[str, Any]:
    """For RWGM and MNP, the exact expected cost."""
    return {rule: rwgm.expected_cost(case.instance, rule) for rule in RULES}


def _tau(case: VectorCase) -> dict[str, Any]:
    """τ of Definition 3, at each vertex where it is not 0."""
    return {"tau": [{"vertex": u, "pairs": k} for u, k in sorted(tau(case.instance).items())]}


def _optimum(case: VectorCase) -> dict[str, Any]:
    """The cost of a cheapest matching."""
    return {"optimum": rwgm.optimum(case.instance)}


def _discretization(case: VectorCase) -> dict[str, Any]:
    """Each request's nearest servers, and g of Lemma 2, which is the lowest of them."""
    metric, servers = case.instance.metric, case.instance.servers
    tied = [nearest_among(metric, servers, range(len(servers)), r) for r in case.instance.requests]
    return {"nearest": tied, "g": [min(nearest) for nearest in tied]}


def _embedding(case: VectorCase) -> dict[str, Any]:
    """The case's λ, order and β, and the leaves and distances of the HST that they determine."""
    lam = Fraction(case.choices.lam)
    order = case.choices.order
    beta = Fraction(case.choices.beta)
    tree = rwgm.embed(case.instance.metric, case.instance.servers, lam, order, beta)
    numbers = range(len(tree.leaves))
    distances = [[tree.distance(i, j) for j in numbers] for i in numbers]
    return {
        "lambda": lam,
        "order": order,
        "beta": beta,
        "leaves": tree.leaves,
        "distances": distances,
    }


class _FileSpec(NamedTuple):
    name: str
    case_model: type[models.Vector]
    questions: list[VectorCase]
    answer: Callable[[VectorCase], dict[str, Any]]


_FILES = [
    _FileSpec("steps", models.Distribution, cases.STEPS, _distribution),
    _FileSpec("runs", models.Distribution, cases.RUNS, _distribution),
    _FileSpec("expected-costs", models.ExpectedCost, cases.EXPECTED_COSTS, _expected_cost),
    _FileSpec("tau", models.Tau, cases.TAUS, _tau),
    _FileSpec("optima", models.Optimum, cases.OPTIMA, _optimum),
    _FileSpec("discretization", models.Discretization, cases.DISCRETIZATIONS, _discretization),
    _FileSpec("embeddings", models.Embedding, cases.EMBEDDINGS, _embedding),
]


def _question(case: VectorCase) -> dict[str, Any]:
    """The JSON members that every vector has."""
    return {
        "slug": case.slug,
        "paper": case.paper,
        "catches": case.catches,
        "instance": to_json(case.instance),
    }


def _json_bytes(content: object) -> bytes:
    """The content as the bytes of a JSON file: indented, with sorted keys and a final newline."""
    return json.dumps(content, indent=1, sort_keys=True).encode() + b"\n"


def files() -> Iterator[tuple[str, bytes]]:
    """Yield the name and bytes of each file of vectors, and of its JSON Schema."""
    for name, case_model, questions, answer in _FILES:
        model = models.VectorFile[case_model]  # type: ignore[valid-type]
        entries = [_question(case) | json_value(answer(case)) for case in questions]
        content = model(version=1, cases=entries).model_dump(by_alias=True)
        schema = model.model_json_schema() | {
            "$schema": "https://json-schema.org/draft/2020-12/schema",
            "title": name,
            "description": notes.description(name, questions),
        }
        yield f"{name}.json", _json_bytes(content)
        yield f"{name}.schema.json", _json_bytes(schema)
