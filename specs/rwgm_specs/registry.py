"""All the claims, found by importing every module of this package."""

from functools import cache
from graphlib import TopologicalSorter
from importlib import import_module
from pkgutil import walk_packages

import rwgm_specs
from rwgm_specs.claim import Claim


@cache
def claims() -> dict[str, Claim]:
    """Every claim of this package by its id, in reading order.

    Raises if two share an id, one refers to an unknown id, or their dependencies form a cycle.
    """
    modules = [import_module(m.name) for m in walk_packages(rwgm_specs.__path__, "rwgm_specs.")]
    found = dict.fromkeys(x for m in modules for x in vars(m).values() if isinstance(x, Claim))
    ordered = sorted(found, key=lambda claim: (claim.section.position, claim.kind == "step"))
    by_id = {claim.id: claim for claim in ordered}
    if len(by_id) < len(ordered):
        raise LookupError("two claims have one id")
    for claim in ordered:
        if missing := {*claim.needs, claim.repair or claim.id} - by_id.keys():
            raise LookupError(f"{claim.id} names claims that do not exist: {sorted(missing)}")
    TopologicalSorter({claim.id: claim.needs for claim in ordered}).prepare()
    return by_id


def is_ours(claim: Claim) -> bool:
    """Whether the claim is one of this package's, and not a user's, even one with the same id."""
    return claims().get(claim.id) is claim
