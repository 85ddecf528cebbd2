"""The sandbox's markup: a fragment for the docs, or a whole page that needs no other file."""

import json
from collections.abc import Iterable, Sequence
from fractions import Fraction
from html import escape
from importlib.resources import files
from typing import Any

from rwgm import HST, InputError, Instance, LimitError
from rwgm.exact.numbers import written
from rwgm.paper.hst import Leaf, height, is_tree, leaves
from rwgm.paper.metric import Label

MAX_SIZE = 256

HOME = files("rwgm_check.show.sandbox")
STYLE = "sandbox.css"
#: Each needs only those before it. The first three draw nothing, and run in Node too.
SCRIPTS = [
    f"{name}.js"
    for name in (
        "fraction",
        "game",
        "exact",
        "draw",
        "board",
        "histogram",
        "panel",
        "sandbox",
        "controls",
    )
]


def check_playable(instance: Instance, rule: str) -> None:
    """Refuse all but RWGM or MNP, on a small instance on a tree or a uniform metric."""
    if rule not in ("rwgm", "mnp") or not is_tree(instance):
        raise InputError("--html plays rwgm or mnp, on an hst or a uniform metric")
    if len(instance.servers) * (height(instance) + 1) > MAX_SIZE:
        raise LimitError(f"the sandbox's limit is {MAX_SIZE} for servers times (height + 1)")


def _label_text(label: Label, labels: Sequence[Label]) -> str:
    """The text to show for a branch's label, among all the labels of its tree.

    A string is quoted where it would be invisible, or look like one of the numbers.
    """
    if isinstance(label, int):
        return written(label)
    if not label.strip() or label in (written(x) for x in labels if isinstance(x, int)):
        label = f'"{label}"'
    return "".join(c if c.isprintable() else "\N{REPLACEMENT CHARACTER}" for c in label)


def script_data(instance: Instance, empty: Iterable[Leaf] = ()) -> dict[str, Any]:
    """The instance as JSON data for the sandbox's scripts.

    `empty` are extra leaves to show. A label becomes one character, and a vertex a string. The
    label's own JSON is kept as text for saving, as JavaScript would round a long integer.
    """
    servers, requests = leaves(instance)
    every = {*servers, *requests, *empty}
    labels = sorted({x for leaf in every for x in leaf}, key=lambda x: (isinstance(x, str), x))
    code = {label: chr(ord("0") + k) for k, label in enumerate(labels)}

    def coded(some: Iterable[Leaf]) -> list[str]:
        return ["".join(map(code.__getitem__, leaf)) for leaf in some]

    return {
        "lambda": written(instance.metric.lam) if isinstance(instance.metric, HST) else None,
        "labels": {
            code[x]: {"text": _label_text(x, labels), "json": json.dumps(x)} for x in labels
        },
        "leaves": sorted(coded(every)),
        "servers": coded(servers),
        "requests": coded(requests),
        "rule": "rwgm",
    }


def fragment(data: dict[str, Any]) -> str:
    """The HTML of one sandbox, from `script_data`. Its page must include `STYLE` and `SCRIPTS`."""
    markup = HOME.joinpath("sandbox.html").read_text("utf-8")
    return markup.format(setting=escape(json.dumps(data)))


def page(instance: Instance, rule: str, title: str, turns: Sequence[Fraction]) -> str:
    """A whole HTML page, style and scripts included, on which to play the instance.

    `turns` are the rule's expected turns by height, which may take the script too long to work out.
    """
    data = script_data(instance) | {"rule": rule, "turns": list(map(written, turns))}
    style, *scripts = ((HOME / "static" / x).read_text("utf-8") for x in (STYLE, *SCRIPTS))
    return f"""<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta name="color-scheme" content="light dark">
<title>{escape(title)}</title>
<style>
body {{ font: 16px/1.5 system-ui, sans-serif; max-width: 52rem; margin: auto; padding: 1rem }}
h1 {{ font-size: 1.4rem; overflow-wrap: anywhere }}
{style}</style>
<h1>{escape(title)}</h1>
{fragment(data)}
<script>{"".join(scripts)}</script>
</html>
"""
