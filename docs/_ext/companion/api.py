"""The types on the API page, as the source spells them and under names that the page explains.

Python replaces an alias by its value, so autodoc alone shows a `Point` as `Any`, and a class under
its private module. `autodoc_type_aliases` would need annotations to be strings throughout the code.
"""

import ast
import inspect
import re
import sys
from collections.abc import Callable
from dataclasses import is_dataclass
from pkgutil import resolve_name
from textwrap import dedent
from typing import Any, get_args, get_type_hints

from docutils import nodes
from sphinx import addnodes
from sphinx.application import Sphinx
from sphinx.environment import BuildEnvironment
from sphinx.util.nodes import make_refnode
from sphinx.util.typing import stringify_annotation

import rwgm
import rwgm_specs

PAGE = "manual/api"

#: The code's name for each private type that the page explains, and the page's name for it.
GENERAL = {
    "Point": "Point",
    "Label": "Label",
    "Vertex": "Vertex",
    "Leaf": "Leaf",
    "Matching": "Matching",
    "Ties": "TieRule",
    "Draw": "Draw",
    "Attack": "Attack",
}
OF_CLAIMS = {
    "Term": "ExactNumber",
    "Unknown": "Variable",
    "Comparison": "Condition",
    "Claim": "Claim",
    "Report": "VerifyReport",
    "SweepReport": "SweepReport",
    "Result": "ClaimResult",
    "Score": "ClaimScore",
    "Example": "Example",
}
EXPLAINED = GENERAL | OF_CLAIMS

#: The anchor of the section that explains each of the page's names.
SECTIONS = {
    **dict.fromkeys(GENERAL.values(), "type-names"),
    **dict.fromkeys(OF_CLAIMS.values(), "claims"),
    "SearchStrategy": "testing",
}
PUBLIC = {name: f"~{m.__name__}.{name}" for m in (rwgm, rwgm_specs) for name in m.__all__}

#: A string, which is left alone, or a name with any module before it.
_TOKEN = re.compile(r"'[^']*'|~?(?:\w+\.)*(\w+)")


def shown(annotation: str, module: str) -> str:
    """The annotation in the page's names. An alias that the page does not explain is spelt out."""

    def rename(token: re.Match[str]) -> str:
        name = token[1]
        if name is None:
            return token[0]
        if known := PUBLIC.get(name) or EXPLAINED.get(name):
            return known
        value = vars(sys.modules[module]).get(name)
        if get_args(value):  # an alias
            return shown(stringify_annotation(value).replace("[[...],", "[...,"), module)
        return name

    return _TOKEN.sub(rename, annotation)


def _text(annotation: ast.expr) -> str:
    """An annotation's source, without the quotes of a forward reference."""
    return (
        str(annotation.value) if isinstance(annotation, ast.Constant) else ast.unparse(annotation)
    )


def written(owner: Callable[..., Any]) -> dict[str, str]:
    """The types of a class's attributes, or of a function's parameters and its "return"."""
    try:
        source = inspect.getsource(owner)
    except OSError:  # Hypothesis's `composite` generates its functions
        hints = get_type_hints(owner).items()
        return {name: shown(stringify_annotation(x), owner.__module__) for name, x in hints}
    found: dict[str, ast.expr | None]
    match ast.parse(dedent(source)).body[0]:
        case ast.ClassDef(body=body):
            fields = (line for line in body if isinstance(line, ast.AnnAssign))
            found = {ast.unparse(field.target): field.annotation for field in fields}
        case ast.FunctionDef(args=args, returns=returns):
            found = {x.arg: x.annotation for x in ast.walk(args) if isinstance(x, ast.arg)}
            found["return"] = returns
    return {name: shown(_text(x), owner.__module__) for name, x in found.items() if x}


class _Verbatim(str):
    """Text that a signature prints without quotes."""

    def __repr__(self) -> str:
        return str(self)


def _default(value: object) -> object:
    """A default by its public name. A private function, which here does nothing, is an ellipsis."""
    if value is inspect.Parameter.empty or not callable(value):
        return value
    name = getattr(value, "__name__", "")
    return _Verbatim(name if name in PUBLIC else "...")


def signature(
    app: Sphinx, what: str, name: str, obj: Any, options: object, args: str | None, returns: str
) -> tuple[str, str] | None:
    """The parameters and the return type. A class that shows no parameters is left as it is."""
    if app.env.docname != PAGE or what not in ("class", "function", "method"):
        return None
    if what == "class":
        if not args or args == "()":
            return None
        # An algorithm's `__new__` takes anything. A dataclass's `__init__` may have no source.
        generated = is_dataclass(obj) and vars(obj)["__dataclass_params__"].init
        function: Any = obj.__init__
        types = written(obj if generated else function) | {"return": ""}
    else:
        function, types = obj, written(obj)
    real = inspect.signature(function)
    parameters = [
        p.replace(annotation=_Verbatim(types[p.name]), default=_default(p.default))
        for p in real.parameters.values()
        if p.name != "self"
    ]
    return str(inspect.Signature(parameters)), types["return"]


def _reference(name: str) -> addnodes.pending_xref:
    """A link to a type, which shows its name without the module."""
    text = nodes.Text(name.split(".")[-1])
    return addnodes.pending_xref(
        "", text, refdomain="py", reftype="class", reftarget=name.lstrip("~"), refdoc=PAGE
    )


def attribute(app: Sphinx, domain: str, what: str, content: addnodes.desc_content) -> None:
    """Replace the type that autodoc gave an attribute, for which it has no event of its own."""
    line = content.parent[0]
    if app.env.docname != PAGE or what != "attribute" or not line["module"]:
        return
    owner, name = line["fullname"].split(".")
    for old in line.findall(addnodes.desc_annotation):
        if old.astext().startswith(":"):
            text = written(resolve_name(f"{line['module']}.{owner}"))[name]
            old.children.clear()
            for k, part in enumerate(re.split(r"(~?\w[\w.]*)", f": {text}")):
                old += _reference(part) if k % 2 else nodes.Text(part)


def link(
    app: Sphinx, env: BuildEnvironment, node: addnodes.pending_xref, text: nodes.Element
) -> nodes.reference | None:
    """Link a name that the page explains to its explanation."""
    anchor = SECTIONS.get(node["reftarget"])
    if anchor and node.get("refdomain") == "py" and node.get("refdoc") == PAGE:
        return make_refnode(app.builder, PAGE, PAGE, anchor, text)
    return None


def setup(app: Sphinx) -> dict[str, Any]:
    app.connect("autodoc-process-signature", signature)
    app.connect("object-description-transform", attribute)
    app.connect("missing-reference", link)
    return {"parallel_read_safe": True}
