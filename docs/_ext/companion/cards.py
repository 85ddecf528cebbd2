"""A claim's card: its status, its contract from the source, and the evidence."""

import inspect
import re
from html import escape

from docutils import nodes
from sphinx.util.docutils import SphinxDirective

from companion.computed import raw, scrolling
from companion.verdicts import HAS_COQ, address, entries
from rwgm.files.json.instance_file import instance_text, to_json
from rwgm_check.coq.compiler import THEORIES
from rwgm_check.coq.theorems import THEOREMS
from rwgm_check.verify.report import records as report
from rwgm_check.verify.report.summary import broken_sides
from rwgm_specs.registry import claims


def typeset(title: str) -> str:
    """A docstring's plain-text formula, with real subscripts and superscripts."""
    markup = re.sub("`(.*?)`", r"<code>\1</code>", escape(title))
    markup = re.sub(r"\^\(((?:[^()]|\(.*?\))*)\)", r"^{\1}", markup)
    for mark, element in ("_", "sub"), (r"\^", "sup"):
        markup = re.sub(mark + r"(?:\{(.*?)\}|(\d+|\w))", rf"<{element}>\1\2</{element}>", markup)
    return markup


def coq_statement(name: str) -> list[nodes.Node]:
    """Its text in Paper.v or Shipped.v, and whether this build checked its proof."""
    paper = "".join((THEORIES / file).read_text("utf-8") for file in ("Paper.v", "Shipped.v"))
    source = re.search(rf"^Definition {name} :.*?\.$", paper, re.M | re.S)[0]
    note = (
        "In Coq:" if HAS_COQ else "In Coq, which this build lacked, so the proof was not checked:"
    )
    return [raw(f"<p>{note}</p>"), nodes.literal_block(source, source, language="coq", force=True)]


class Coq(SphinxDirective):
    """A statement in Coq that has no contract."""

    required_arguments = 1

    def run(self) -> list[nodes.Node]:
        return coq_statement(self.arguments[0])


class _Card(SphinxDirective):
    required_arguments, final_argument_whitespace = 1, True

    def link(self, name: str) -> str:
        return f'<a href="{address(name, self.env.docname)}"><code>{name}</code></a>'


class Claims(_Card):
    """Each folds out to its contract, its Coq statement and its evidence."""

    def run(self) -> list[nodes.Node]:
        return [node for name in self.arguments[0].split() for node in self._card(name)]

    def _card(self, name: str) -> list[nodes.Node]:
        entry, source = entries[name], inspect.getsource(claims()[name].function)
        facts = [escape(line) for line in report.evidence_lines(entry)]
        if closeness := str(entry.tightest or ""):
            facts.append(f"tightest: {closeness}")
        if entry.status == "refuted":
            facts.append(f"false as printed; {self.link(entry.repair)} takes its place")
        if entry.depends_on:
            facts.append("rests on " + ", ".join(map(self.link, entry.depends_on)))
        return [
            raw(
                f'<details class="claim" id="claim-{name}"><summary>'
                f'<span class="status {entry.status}">{entry.status}</span> '
                f"{typeset(entry.title)} <code>{name}</code></summary>"
            ),
            nodes.literal_block(source, source, language="python"),
            *(coq_statement(name.replace("-", "_")) if name in THEOREMS else []),
            raw(f"<ul>{''.join(f'<li>{fact}</li>' for fact in facts)}</ul></details>"),
        ]


class Counterexample(_Card):
    """The instance that refuted a claim, drawn, with both sides."""

    def run(self) -> list[nodes.Node]:
        entry = entries[name := self.arguments[0]]
        content, drawn = to_json(entry.counterexample), entry.counterexample._repr_svg_()
        failed = "<br>".join(map(escape, broken_sides(entry)))
        text = instance_text(content)
        return [
            raw(
                f'<div class="counterexample"><figure>{scrolling(drawn)}'
                f"<figcaption><p>{self.link(name)} claims: {typeset(entry.title)}</p>"
                f"<p>Here: <strong>{failed}</strong></p></figcaption></figure>"
                "<details><summary>As a file for <code>rwgm verify --instance</code></summary>"
            ),
            nodes.literal_block(text, text, language="json"),
            raw("</details></div>"),
        ]
