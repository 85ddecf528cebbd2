"""Which claims a run is about: ours by name, or those of a user's file."""

import ast
import inspect
from collections import Counter
from collections.abc import Iterable, Sequence
from pathlib import Path

from rwgm import InputError
from rwgm.exact.errors import at, brief, suggestion
from rwgm.files.code import load_source
from rwgm.files.text import read_bytes
from rwgm_specs.claim import Claim
from rwgm_specs.registry import claims


def _names(claim: Claim) -> tuple[str, str]:
    """The two names that select a claim: its id, and its place in the paper, as "lemma-7"."""
    return claim.id, (claim.section.paper or "ours").casefold().replace(" ", "-")


def select(names: Sequence[str]) -> list[Claim]:
    """The built-in claims with these ids or labels (as "lemma-7"), or all if none is given.

    Choosing a statement of the paper also chooses the steps of its proof.
    """
    chosen: set[Claim] = set()
    for name in names:
        wanted = name.casefold().replace(" ", "-")
        named = [claim for claim in claims().values() if wanted in _names(claim)]
        if not named:
            hint = suggestion(wanted, (x for claim in claims().values() for x in _names(claim)))
            raise InputError(
                f"no claim {brief(name)}{hint}; `rwgm verify --list --steps` names them all"
            )
        sections = {claim.section for claim in named if claim.kind == "statement"}
        chosen |= {
            *named,
            *(c for c in claims().values() if c.kind == "step" and c.section in sections),
        }
    return [claim for claim in claims().values() if claim in chosen or not names]


def _with_needs(name: str) -> set[str]:
    """The id of a claim, and the ids of all that it depends on, directly or not."""
    return {name}.union(*map(_with_needs, claims()[name].needs))


def twin_claims(twins: Iterable[str]) -> list[Claim]:
    """The claims with these ids, and all that they depend on, in the registry's order."""
    names = set[str]().union(*map(_with_needs, twins))
    return [claim for claim in claims().values() if claim.id in names]


def claims_of_source(path: Path, source: bytes) -> list[Claim]:
    """The claims that a file defines, given its path and its content."""
    module = load_source(path, source)
    found: dict[str, Claim] = {}
    for value in vars(module).values():
        claim = inspect.unwrap(value) if inspect.isfunction(value) else None
        if isinstance(claim, Claim):
            place = f"{path.name}, line {inspect.unwrap(claim.function).__code__.co_firstlineno}"
            raise InputError(f"{place}: @conjecture must be the top decorator of {claim.id}")
        if isinstance(value, Claim) and value.function.__module__ == module.__name__:
            found[value.id] = value
    defined = Counter[str]()
    for node in ast.parse(source).body:
        if isinstance(node, ast.FunctionDef) and any(
            "conjecture" in ast.unparse(d) for d in node.decorator_list
        ):
            defined[node.name] += 1
            if node.name.replace("_", "-") not in found or defined[node.name] > 1:
                raise InputError(
                    f"{path.name}, line {node.lineno}: the name {node.name} is used twice"
                )
    if not found:
        raise InputError(
            f"{path}: it has no claim; put @conjecture(Over.TREES), or the like, on one"
        )
    return list(found.values())


def claims_of_file(path: Path, names: Sequence[str]) -> list[Claim]:
    """The claims that the file defines, or those of them with these ids."""
    with at(path):
        source = read_bytes(path)
    found = {claim.id: claim for claim in claims_of_source(path, source)}
    for name in names:
        if name.replace("_", "-") not in found:
            raise InputError(f"{path}: no claim {brief(name)}; it has {', '.join(found)}")
    return [found[name.replace("_", "-")] for name in names] or [*found.values()]
