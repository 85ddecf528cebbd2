"""The graph of the claims, laid out in columns so that each comes after what it rests on."""

from functools import cache
from html import escape
from itertools import groupby
from statistics import mean

from docutils import nodes
from sphinx.util.docutils import SphinxDirective

from companion.computed import raw, scrolling
from companion.verdicts import address, entries
from rwgm.drawing.svg import GREY, picture, tag, text

WIDTH, HEIGHT, ACROSS, DOWN = 150, 26, 186, 36
Needs = dict[str, list[str]]


def _layout(needs: Needs) -> dict[str, tuple[int, int]]:
    """Column by longest chain, then pulled right; rows near those of a claim's neighbours."""

    @cache
    def depth(name: str) -> int:
        return max((depth(need) + 1 for need in needs[name]), default=0)

    @cache
    def column(name: str) -> int:
        users = [column(user) - 1 for user in needs if name in needs[user]]
        return min(users, default=depth(name))

    at: dict[str, tuple[int, int]] = {}
    for x in sorted(set(map(column, needs)), reverse=True):
        wanted = {
            name: mean(
                [at[user][1] for user in at if name in needs[user]] or [0 if needs[name] else 99]
            )
            for name in needs
            if column(name) == x
        }
        # An edge that passes through this column keeps its row free.
        taken = {at[u][1] for u in at for need in needs[u] if column(need) < x}
        for name in sorted(wanted, key=wanted.__getitem__):
            row = next(y for y in range(200) if y not in taken)
            at[name] = x, row
            taken.add(row)
    return at


def _graph(needs: Needs, labels: dict[str, str], here: str, borrowed: set[str]) -> str:
    at = {name: (2 + ACROSS * x, 2 + DOWN * y) for name, (x, y) in _layout(needs).items()}
    edges, boxes = [], []
    for name, (x, y) in at.items():
        for need in needs[name]:
            x0, y0, y1 = at[need][0] + WIDTH, at[need][1] + HEIGHT / 2, y + HEIGHT / 2
            bend = (ACROSS - WIDTH) / 2
            path = f"M{x0} {y0} C{x0 + bend} {y0} {x0 + bend} {y1} {x0 + 2 * bend} {y1} H{x}"
            dashes = "4 3" if entries[need].known_false else "none"
            edges.append(tag("path", d=path, fill="none", stroke=GREY, stroke_dasharray=dashes))
        entry = entries[name]
        content = (
            tag("title", escape(f"{entry.status}: {entry.title}"))
            + tag("rect", x=x, y=y, width=WIDTH, height=HEIGHT, rx=13 * (entry.kind == "step"))
            + text(labels.get(name, name), x + WIDTH / 2, y + 17.5, font_size=12)
        )
        kind = entry.status + " borrowed" * (name in borrowed)
        boxes.append(tag("a", content, href=address(name, here), class_=kind))
    width, height = (max(spot[k] for spot in at.values()) for k in (0, 1))
    svg = picture(edges + boxes, width + WIDTH + 2, height + HEIGHT + 2, "A graph of claims")
    return scrolling(svg.replace('role="img"', 'role="group"'), "proof-map")


def _statements_under(name: str) -> set[str]:
    needs = entries[name].depends_on
    found = ({n} if entries[n].kind == "statement" else _statements_under(n) for n in needs)
    return set().union(*found)


class ProofMap(SphinxDirective):
    """The paper's statements, then each proof with its steps."""

    def run(self) -> list[nodes.Node]:
        here, paper = self.env.docname, [e for e in entries.values() if e.paper]
        main = {e.id: e.paper for e in paper if e.kind == "statement"}
        labels = {name: x for name, x in main.items() if list(main.values()).count(x) == 1}
        direct = {name: _statements_under(name) & main.keys() for name in main}
        # An edge that a path of two already implies would only be clutter.
        overview = {n: sorted(x.difference(*map(direct.__getitem__, x))) for n, x in direct.items()}
        parts: list[nodes.Node] = [raw(_graph(overview, labels, here, set()))]
        for label, group in groupby(entries.values(), lambda e: e.paper or "Not in the paper"):
            needs = {e.id: list(e.depends_on) for e in group}
            if len(needs) > 1:
                for name in (name for name in list(needs) if entries[name].known_false):
                    needs.setdefault(entries[name].repair, []).append(name)
                every = {*needs, *(need for found in needs.values() for need in found)}
                borrowed = {n for n in every if (entries[n].paper or "Not in the paper") != label}
                graph = _graph({n: [] for n in sorted(borrowed)} | needs, labels, here, borrowed)
                title = nodes.title(text=label)
                parts.append(nodes.section("", title, raw(graph), ids=[nodes.make_id(label)]))
        return parts
