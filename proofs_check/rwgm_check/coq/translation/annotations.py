"""Python's type annotations as Coq's types."""

import ast
from typing import TYPE_CHECKING

from rwgm_check.coq.translation.primitives import CHANCE
from rwgm_check.coq.translation.source import Module

if TYPE_CHECKING:
    from rwgm_check.coq.translation.program import Program

#: `Point` is any type with equality, and `Weight` is that of ints or of fractions.
_TYPES = {
    "int": "Z",
    "bool": "bool",
    "str": "Text",
    "object": "_",
    "fractions.Fraction": "Q",
    "list": "list",
    "dict": "dict",
    "set": "pyset",
    "collections.abc.Sequence": "list",
    "collections.abc.Iterable": "list",
    "collections.abc.Mapping": "dict",
    "typing.Any": "Point",
    CHANCE: "Chance",
    "rwgm.exact.numbers.Numeral": "Q",
    "rwgm.exact.logarithm.Term": "Real",
    "rwgm.paper.metric.Label": "Label",
    "rwgm.paper.metric.Metric": "(Metric Point)",
    "rwgm.paper.hst.Tree": "(Metric Point)",
    "rwgm.paper.hst.HST": "(Metric (list Label))",
    "rwgm.paper.online.Matcher": "(Matcher Point)",
    "rwgm.paper.trace.Trace": "unit",
}
#: Aliases in which a point is a leaf.
_ON_LEAVES = {"rwgm.paper.general.TreeAlgorithm", "rwgm.paper.general.TreeMatcher"}


def coq_type(program: "Program", module: Module, node: ast.AST) -> str:
    """The Coq type for a Python annotation in this module. An unknown one raises `Refusal`."""

    def of(inner: ast.AST) -> str:
        return coq_type(program, module, inner)

    match node:
        case ast.Constant(None):
            return "unit"
        case ast.Name(name):
            return _named_type(program, module, node, module.qualify(name))
        case ast.BinOp(ast.Name("Fraction"), ast.BitOr(), ast.Name("int")):
            return "Weight"
        case ast.BinOp(left, ast.BitOr(), ast.Constant(None)):
            return f"(option {of(left)})"
        case ast.Subscript(ast.Name("tuple"), ast.Tuple([item, ast.Constant()])):
            return f"(list {of(item)})"
        case ast.Subscript(ast.Name("tuple"), ast.Tuple(items)):
            return f"({' * '.join(map(of, items))})%type"
        case ast.Subscript(ast.Name("Callable"), ast.Tuple([ast.List(given), result])):
            returned = "unit" if of(result) == "_" else of(result)
            return f"({' -> '.join([*map(of, given), f'M {returned}'])})"
        case ast.Subscript(head, ast.Tuple(items)):
            return f"({' '.join(map(of, [head, *items]))})"
        case ast.Subscript(head, item):
            return f"({of(head)} {of(item)})"
    return module.refuse(node, "a missing or unknown type")


def _named_type(program: "Program", module: Module, node: ast.AST, qualified: str) -> str:
    """The type with this full name: a known one, an alias, or a class that holds data."""
    if qualified in _TYPES:
        return _TYPES[qualified]
    match program.find(qualified):
        case home, ast.AnnAssign(_, ast.Name("TypeAlias"), ast.expr() as meaning):
            aliased = coq_type(program, home, meaning)
            return aliased.replace("Point", "(list Label)") if qualified in _ON_LEAVES else aliased
        case _, ast.ClassDef():
            return program.record_type(qualified)
    return module.refuse(node, "an unknown type")
