"""The paper's Python and the Coq statements as pages, and links to a definition in them."""

import ast
import re
from functools import cache
from html import escape
from pathlib import Path
from typing import Any, ClassVar

from docutils import nodes
from docutils.parsers.rst import directives
from pygments import highlight
from pygments.formatters import HtmlFormatter
from pygments.lexers import get_lexer_by_name
from sphinx.errors import ExtensionError
from sphinx.util.docutils import SphinxDirective, SphinxRole

import rwgm.paper
from companion.computed import raw
from companion.verdicts import PAPER_MODULES, address, entries
from rwgm.drawing.svg import tag
from rwgm_check.coq.compiler import THEORIES
from rwgm_check.coq.theorems import THEOREMS, statements_of

FILES = {
    "python": [Path(rwgm.paper.__file__).with_name(f"{name}.py") for name in PAPER_MODULES],
    "coq": [THEORIES / name for name in ("Paper.v", "Shipped.v", "Python.v")],
}


@cache
def definitions(path: Path) -> dict[int, str]:
    """The name that each line defines, by line number. A Python name starts with its module's."""
    source = path.read_text("utf-8")
    if path.suffix == ".v":
        lines = (re.match(r"(?:Definition|Fixpoint) (\w+)", line) for line in source.splitlines())
        return {k: found[1] for k, found in enumerate(lines, 1) if found}
    named = (x for x in ast.parse(source).body if isinstance(x, ast.FunctionDef | ast.ClassDef))
    return {x.lineno: f"{path.stem}.{x.name}" for x in named}


def link(language: str, name: str, here: str) -> str:
    """A link from the page `here` to a definition. A public name of `rwgm` leads to the API."""
    is_public = name.startswith("rwgm.") and name.removeprefix("rwgm.") in rwgm.__all__
    if not is_public and not any(name in definitions(path).values() for path in FILES[language]):
        raise ExtensionError(f"{here} links to {name}, which the {language} does not define")
    page = "manual/api" if is_public else f"source/{language}"
    return tag("a", tag("code", escape(name)), href=f"{'../' * here.count('/')}{page}.html#{name}")


def _listing(path: Path, language: str) -> str:
    """The file, highlighted, with an anchor on the first line of each definition."""

    def anchored(line: re.Match[str]) -> str:
        name = definitions(path).get(int(line[1]))
        return f'<span class="definition" id="{name}">' if name else "<span>"

    lexer = get_lexer_by_name(language, stripnl=False)
    markup = highlight(path.read_text("utf-8"), lexer, HtmlFormatter(linespans="line"))
    return tag("div", re.sub(r'<span id="line-(\d+)">', anchored, markup), class_="listing")


class Listings(SphinxDirective):
    """A section for each file in the language `python` or `coq`."""

    required_arguments = 1

    def run(self) -> list[nodes.Node]:
        language = self.arguments[0]
        return [
            nodes.section(
                "",
                nodes.title(text=path.name),
                raw(_listing(path, language)),
                ids=[nodes.make_id(path.name)],
            )
            for path in FILES[language]
        ]


class Source(SphinxRole):
    """A link to a function or a class of the paper's Python, given as `module.name`."""

    def run(self) -> tuple[list[nodes.Node], list[nodes.system_message]]:
        return [raw(link("python", self.text, self.env.docname))], []


class Sources(SphinxDirective):
    """Under a statement: links to its Python, its claims and its Coq text.

    It takes the claims' ids. `:coq:` names definitions, where the claims have no theorem.
    """

    required_arguments, final_argument_whitespace = 1, True
    option_spec: ClassVar[dict[str, Any]] = dict.fromkeys(
        ("python", "coq"), directives.unchanged_required
    )

    def run(self) -> list[nodes.Node]:
        here, ids = self.env.docname, self.arguments[0].split()
        coq = [name for claim in ids if claim in THEOREMS for name in statements_of(claim)]
        coq += self.options.get("coq", "").split()
        claims = [
            tag("a", tag("code", claim), href=address(claim, here))
            + f' <span class="status {entries[claim].status}">{entries[claim].status}</span>'
            for claim in ids
        ]
        rows = {
            "Python": [link("python", name, here) for name in self.options["python"].split()],
            "Claim": claims,
            "Coq": [link("coq", name, here) for name in dict.fromkeys(coq)] or ["none"],
        }
        items = (tag("dt", title) + tag("dd", ", ".join(links)) for title, links in rows.items())
        return [raw(tag("dl", "".join(items), class_="sources"))]
