"""The plain reference's answer to each case, and the files that hold them."""

import json
from collections import defaultdict
from collections.abc import Iterator
from fractions import Fraction
from typing import Any

import rwgm
from rwgm.files.json.instance_file import plain, to_json
from rwgm.paper.discretization import nearest_among
from rwgm.paper.hst import Leaf
from rwgm.paper.turns import tau
from rwgm_check.oracle.vectors import cases, models, notes
from rwgm_check.oracle.vectors.cases import Case

RULES = ("rwgm", "mnp")


def _outcomes(instance: rwgm.Instance, rule: str) -> list[dict[str, Any]]:
    law: dict[tuple[Leaf, ...], Fraction] = defaultdict(Fraction)
    for matching, probability in rwgm.distribution(instance, rule).items():
        law[tuple(instance.servers[s] for s in matching)] += probability
    return [{"leaves": leaves, "probability": p} for leaves, p in sorted(law.items())]


def _distribution(case: Case) -> dict[str, Any]:
    return {rule: _outcomes(case.instance, rule) for rule in RULES}


def _expected_cost(case: Case) -> dict[str, Any]:
    return {rule: rwgm.expected_cost(case.instance, rule) for rule in RULES}


def _tau(case: Case) -> dict[str, Any]:
    return {"tau": [{"vertex": u, "pairs": k} for u, k in sorted(tau(case.instance).items())]}


def _optimum(case: Case) -> dict[str, Any]:
    return {"optimum": rwgm.optimum(case.instance)}


def _discretization(case: Case) -> dict[str, Any]:
    metric, servers = case.instance.metric, case.instance.servers
    tied = [nearest_among(metric, servers, range(len(servers)), r) for r in case.instance.requests]
    return {"nearest": tied, "g": [*map(min, tied)]}


def _embedding(case: Case) -> dict[str, Any]:
    lam, order, beta = Fraction(case.draw[0]), case.draw[1], Fraction(case.draw[2])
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


def _text(content: object) -> bytes:
    return json.dumps(content, indent=1, sort_keys=True).encode() + b"\n"


def files() -> Iterator[tuple[str, bytes]]:
    """Each file's name and content: the answers, then their schema."""
    kinds: dict[str, tuple[Any, list[Case], Any]] = {
        "steps": (models.File[models.Distribution], cases.STEPS, _distribution),
        "runs": (models.File[models.Distribution], cases.RUNS, _distribution),
        "expected-costs": (models.File[models.ExpectedCost], cases.EXPECTED_COSTS, _expected_cost),
        "tau": (models.File[models.Tau], cases.TAUS, _tau),
        "optima": (models.File[models.Optimum], cases.OPTIMA, _optimum),
        "discretization": (
            models.File[models.Discretization],
            cases.DISCRETIZATIONS,
            _discretization,
        ),
        "embeddings": (models.File[models.Embedding], cases.EMBEDDINGS, _embedding),
    }
    for name, (model, questions, answer) in kinds.items():
        entries = [
            {
                "slug": c.slug,
                "paper": c.paper,
                "catches": c.catches,
                "instance": to_json(c.instance),
            }
            | plain(answer(c))
            for c in questions
        ]
        content = model(version=1, cases=entries).model_dump(by_alias=True)
        dialect = {"$schema": "https://json-schema.org/draft/2020-12/schema", "title": name}
        dialect["description"] = notes.description(name, questions)
        yield f"{name}.json", _text(content)
        yield f"{name}.schema.json", _text(model.model_json_schema() | dialect)
