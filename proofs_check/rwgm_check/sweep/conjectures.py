"""A user's conjectures in a sweep.

The paper's statements read only an instance's profile, so one instance can stand for many. A
user's claim may read anything, so it is judged on every instance, and no outcome is reused.
"""

import ast
import json
from collections.abc import Iterable, Iterator, Sequence
from functools import lru_cache
from hashlib import sha256
from itertools import islice
from pathlib import Path
from typing import NamedTuple

from rwgm import InputError, Instance, RwgmError
from rwgm.exact.errors import at, note
from rwgm.files.json.instance_file import to_json
from rwgm.files.text import read_bytes
from rwgm.paper.hst import height
from rwgm_check.instances.listing import on_uniform_metric, tree_instances
from rwgm_check.sweep.totals import Example, Score, Totals
from rwgm_check.verify.choosing import claims_of_source
from rwgm_check.verify.evidence import Finding, describe_error, findings
from rwgm_specs.claim import Claim, Over
from rwgm_specs.formulas import ClaimError


class ClaimsFile(NamedTuple):
    """A user's file as it was when the sweep began. Workers are sent this, and need no copy."""

    path: Path
    source: bytes

    @staticmethod
    def read(path: Path) -> "ClaimsFile":
        """The file at this path."""
        with at(path):
            return ClaimsFile(path.resolve(), read_bytes(path))


@lru_cache(maxsize=4)
def _claims(file: ClaimsFile) -> dict[str, Claim]:
    """The file's claims by their ids. Each process runs the file once."""
    return {claim.id: claim for claim in claims_of_source(file.path, file.source)}


def sweepable(file: ClaimsFile, tree_height: int) -> tuple[str, ...]:
    """The ids of the file's claims that speak of trees of this height. A note names the others."""
    _claims.cache_clear()  # so that a second sweep sees changes to what the file imports or reads
    kinds = {Over.TREES, Over.METRICS} | ({Over.UNIFORM} if tree_height == 1 else set())
    names = []
    for name, claim in _claims(file).items():
        try:
            claim.check_form()
        except ClaimError as error:
            raise InputError(f"{name}: {describe_error(error, claim)}") from None
        if claim.over in kinds:
            names.append(name)
        elif claim.over is Over.UNIFORM:
            note(f"{name} is left out: it is about the uniform metric, so it needs --height 1")
        else:
            note(f"{name} is left out: it is not about instances")
    if not names:
        raise InputError(f"{file.path.name}: no claim is about trees of height {tree_height}")
    return tuple(names)


def _findings(claim: Claim, instance: Instance) -> Iterator[Finding]:
    """The claim's outcomes on the instance. One over `UNIFORM` is given it on that metric."""
    if claim.over is Over.UNIFORM and height(instance) == 1:
        instance = on_uniform_metric(instance)
    return findings(claim, {"instance": instance}, "e")


def conjectures_fingerprint(file: ClaimsFile, names: Sequence[str]) -> str:
    """A hash of the file's code, and of how its claims fare on some fixed instances.

    The instances show changes in what the file imports. Comments and layout do not count.
    """
    fixed = [*tree_instances(1, 2, 2), *islice(tree_instances(2, 3, 3), 0, None, 37)]
    outcomes = [
        (name, finding.holds, finding.closeness)
        for name in names
        for instance in fixed
        for finding in _findings(_claims(file)[name], instance)
    ]
    return sha256(repr((ast.unparse(ast.parse(file.source)), outcomes)).encode()).hexdigest()


def _score(claim: Claim, instances: Iterable[Instance]) -> Score:
    """The claim's counts on these instances, its first counterexample and its tightest case."""
    score = Score()
    tightest: Finding | None = None
    for finding in (found for instance in instances for found in _findings(claim, instance)):
        if finding.error:
            where = json.dumps(to_json(finding.case["instance"]))
            raise RwgmError(f"{claim.id} could not be judged: {finding.error}; on {where}")
        score.cases += 1
        if not finding.holds:
            score.violations += 1
            score.counterexample = score.counterexample or Example.of(finding)
        if (finding.closeness or 0) > ((tightest and tightest.closeness) or 0):
            tightest = finding
    score.tightest = Example.of(tightest) if tightest else None
    return score


def check_conjectures(file: ClaimsFile, names: Sequence[str], instances: list[Instance]) -> Totals:
    """Judge the file's claims with these ids on each of the instances of one shard."""
    scores = {name: _score(_claims(file)[name], instances) for name in names}
    return Totals(shards=1, instances=len(instances), scores=scores)
