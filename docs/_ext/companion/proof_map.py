"""Which claim rests on which: the paper's results as a graph, and each proof as a list."""

from collections.abc import Iterable, Mapping
from html import escape
from itertools import groupby

from docutils import nodes
from sphinx.util.docutils import SphinxDirective

from companion.cards import typeset
from companion.computed import captioned, raw, scrolling
from companion.verdicts import address, entries
from rwgm.drawing.svg import picture, tag, text
from rwgm_check.verify.report.records import Result

WIDTH, HEIGHT, ACROSS, DOWN, LANE = 128, 46, 140, 76, 9

#: A result's title, its column and its row. Its edges and its marks are computed.
OVERVIEW = {
    "Lemma 4": ("harmonic numbers", 0.5, 0),
    "Greedy remark": ("ratio 2ⁿ − 1", 2, 0),
    "Lemma 5": ("the uniform case", 0, 1),
    "Lemma 6": ("multiplicities", 1, 1),
    "Definition 3": ("turning points", 2, 1),
    "Lemma 7": ("counting moves", 1, 2),
    "Lemma 2": ("discretization", 0, 3),
    "Theorem 3": ("trees", 1, 3),
    "Theorem 8": ("the random tree", 2, 3),
    "Theorem 1": ("any metric", 1, 4),
}


def _rests_on(entry: Result, label: str) -> set[str]:
    """The other results of the paper that this claim's proof uses."""
    needs = (entries[name] for name in entry.depends_on if entries[name].paper)
    return set().union(*({e.paper} if e.paper != label else _rests_on(e, label) for e in needs))


def _all_below(name: str, needs: Mapping[str, Iterable[str]]) -> str:
    """A node and all that it rests on, however indirectly, as `companion.js` reads them."""
    return "|".join(sorted(set(_in_order(name, needs))))


def _box(label: str, needs: dict[str, set[str]], here: str) -> str:
    title, column, row = OVERVIEW[label]
    x, y, own = (
        ACROSS * column + 2,
        DOWN * row + 12,
        [e for e in entries.values() if e.paper == label],
    )
    weights = {e.erratum.weight for e in own if e.erratum}
    content = tag("rect", x=x, y=y, width=WIDTH, height=HEIGHT, rx=6)
    content += text(label, x + WIDTH / 2, y + 21, font_weight="bold")
    content += text(title, x + WIDTH / 2, y + 37, font_size=12)
    if weight := next((w for w in ("gap", "slip") if w in weights), None):
        content += tag("rect", x=x + WIDTH - 38, y=y - 9, width=42, height=17, rx=8, class_=weight)
        content += text(weight, x + WIDTH - 17, y + 3.5, font_size=11)
    link = address(own[0].id, here)
    below = _all_below(label, needs)
    return tag("a", content, href=link, class_=own[0].status, data_node=label, data_below=below)


def _overview(here: str) -> str:
    needs = {
        label: set().union(
            *(
                _rests_on(e, label)
                for e in entries.values()
                if (e.paper, e.kind) == (label, "statement")
            )
        )
        for label in OVERVIEW
    }
    parts = []
    for label, direct in needs.items():
        # An edge that a path of two already implies would only be clutter.
        for need in sorted(direct.difference(*map(needs.__getitem__, direct))):
            (_, x0, y0), (_, x1, y1) = OVERVIEW[need], OVERVIEW[label]
            x, to = (ACROSS * k + 2 + WIDTH / 2 for k in (x0, x1 + (x0 - x1) / 5))
            y, end = DOWN * y0 + 12 + HEIGHT, DOWN * y1 + 11
            path = f"M{x} {y} C{x} {y + 18} {to} {end - 26} {to} {end} m-4 -7 l4 7 l4 -7"
            parts.append(tag("path", d=path, class_="edge", data_ends=f"{label}|{need}"))
    parts += [_box(label, needs, here) for label in OVERVIEW]
    svg = picture(parts, 2 * ACROSS + WIDTH + 10, 4 * DOWN + HEIGHT + 14, "The paper's results")
    return scrolling(svg.replace('role="img"', 'role="group"'), "picture proof-map")


def _lanes(order: list[str], needs: dict[str, list[str]]) -> dict[str, tuple[int, int, int]]:
    """Each claim gathers what it needs in a lane: its number, and its first and last row."""
    spans = {n: (min(map(order.index, needs[n])), k) for k, n in enumerate(order) if needs.get(n)}
    lanes: dict[str, tuple[int, int, int]] = {}
    for name, (first, last) in sorted(spans.items(), key=lambda item: item[1][1] - item[1][0]):
        taken = {lane for lane, top, bottom in lanes.values() if top <= last and first <= bottom}
        lanes[name] = min(set(range(len(order))) - taken), first, last
    return lanes


def _proof(own: list[Result], here: str) -> str:
    """A row for each claim. The lines are in percent of a row, whose title may wrap."""
    needs = {e.id: list(e.depends_on) for e in own}
    true_needs = {name: [*those] for name, those in needs.items()}
    for false in (e for e in own if e.known_false):
        needs.setdefault(false.repair, []).append(false.id)
    order: list[str] = []
    for name in needs:  # each as soon after what it needs as can be
        order = [*dict.fromkeys(order + _in_order(name, needs))]
    lanes, rows = _lanes(order, needs), []
    dot = LANE * (2 + max((lane for lane, _, _ in lanes.values()), default=-1))
    for row, name in enumerate(order):
        lines = []
        for user, (lane, first, last) in lanes.items():
            x, look = dot - LANE * (lane + 1.5), {"class_": "edge", "data_ends": user}
            if first <= row <= last:
                y1, y2 = "50%" if row == first else 0, "50%" if row == last else "100%"
                lines.append(tag("line", x1=x, x2=x, y1=y1, y2=y2, **look))
            if name == user or name in needs[user]:
                dashes = "3 2" if entries[name].known_false else "none"
                lines.append(
                    tag("line", x1=x, x2=dot, y1="50%", y2="50%", stroke_dasharray=dashes, **look)
                )
        entry = entries[name]
        kind = entry.status + " borrowed" * (entry not in own) + f" {entry.kind}"
        gutter = tag("svg", "".join(lines) + tag("circle", cx=dot, cy="50%", r=5), width=dot + 8)
        source = f" <small>({escape(entry.paper or 'ours')})</small>" * (entry not in own)
        words = tag("span", typeset(entry.title) + source)
        rows.append(
            tag(
                "a",
                tag("span", gutter, style=f"width: {dot + 12}px") + words,
                href=address(name, here),
                class_=kind,
                data_node=name,
                data_below=_all_below(name, true_needs),
                title=f"{name}: {entry.status}",
            )
        )
    return tag("div", "".join(rows), class_="proof-map steps")


def _in_order(name: str, needs: Mapping[str, Iterable[str]]) -> list[str]:
    """All that a node rests on, each after what it needs, and then the node. Names may repeat."""
    return [*(n for need in needs.get(name, ()) for n in _in_order(need, needs)), name]


class ProofMap(SphinxDirective):
    """The overview with its caption, then each proof with its steps."""

    has_content = True

    def run(self) -> list[nodes.Node]:
        here = self.env.docname
        parts = captioned(self, _overview(here), " ".join(self.content))
        for label, group in groupby(entries.values(), lambda e: e.paper):
            if label in OVERVIEW:
                title = nodes.title(text=f"{label}: {OVERVIEW[label][0]}")
                steps = raw(_proof([*group], here))
                parts.append(nodes.section("", title, steps, ids=[nodes.make_id(label)]))
        return parts
