"""Which function of the paper is checked by what, read off the code."""

import ast
import inspect
import sys
from importlib import import_module

from companion.verdicts import PAPER_MODULES, entries
from rwgm_check.coq.shipped import translate
from rwgm_check.verify.evidence import findings
from rwgm_check.verify.scopes.symbolic import symbolic
from rwgm_specs.registry import claims


def _contracted():
    """Each function with a postcondition, in reading order."""
    for name in PAPER_MODULES:
        module = import_module(f"rwgm.paper.{name}")
        own = [x for x in vars(module).values() if getattr(x, "__module__", "") == module.__name__]
        for x in (y for z in own for y in (vars(z).values() if inspect.isclass(z) else [z])):
            if getattr(function := getattr(x, "func", x), "__postconditions__", None):
                yield name, function


def _reached(claim):
    """The code that runs on the smallest cases of a claim that CrossHair confirmed."""
    seen, cases = set(), list(symbolic(claim, thorough=False)[-1].smallest().cases())
    sys.setprofile(lambda frame, *_: seen.add(frame.f_code))
    try:
        for case in cases:
            list(findings(claim, case, "e"))
    finally:
        sys.setprofile(None)
    return seen


def contract_table():
    confirmed = [
        e.id
        for e in entries.values()
        if not e.paper and any(s.method == "crosshair" for s in e.evidence)
    ]
    reached = {name: _reached(claims()[name]) for name in confirmed}
    rows = [("function", "its postconditions say", "CrossHair confirms it in")]
    for module, function in _contracted():
        says = "; ".join(contract.description for contract in reversed(function.__postconditions__))
        by = [name for name in confirmed if inspect.unwrap(function).__code__ in reached[name]]
        cached = hasattr(function, "cache_info")  # its body runs once, and on a plain number
        rows.append(
            (f"{module}.{function.__qualname__}", says, "" if cached else ", ".join(by[:2]))
        )
    return rows


def _functions(module):
    """The line and the name of each function and method of a module."""
    for node in ast.parse(inspect.getsource(import_module(module))).body:
        is_class = isinstance(node, ast.ClassDef)
        for member in node.body if is_class else [node]:
            if isinstance(member, ast.FunctionDef):
                yield member.lineno, f"{node.name}.{member.name}" if is_class else member.name


def translated_table():
    """For each module of the paper, the functions that the translator reads, and the others."""
    translated = {(x.module.name, x.node.lineno) for x in translate().sources.values()}
    rows = [("module", "translated", "not translated")]
    for short_name in PAPER_MODULES:
        module = f"rwgm.paper.{short_name}"
        inside = [name for line, name in _functions(module) if (module, line) in translated]
        outside = [name for _, name in _functions(module) if name not in inside]
        rows.append((short_name, ", ".join(inside), ", ".join(outside)))
    return rows
