"""The player's markup: a fragment for the docs, or a whole page that needs no other file."""

import json
from html import escape
from importlib.resources import files

from rwgm import InputError, Instance
from rwgm.drawing.trees import tree_svg
from rwgm.paper.hst import is_tree, leaves
from rwgm_check.show.player.frames import RULES, Film


def _asset(name: str) -> str:
    return files("rwgm_check.show.player").joinpath(name).read_text(encoding="utf-8")


def fragment(instance: Instance, rule: str = "rwgm") -> str:
    """Needs player.css and player.js on its page."""
    if rule not in RULES or not is_tree(instance):
        raise InputError("--html plays rwgm or mnp, on an hst or a uniform metric")
    film = Film(instance)
    data = json.dumps({"rule": rule, "start": film.start, "frames": film.frames})
    # A label could otherwise close the script element.
    return _asset("player.html").format(
        svg=tree_svg(*leaves(instance)), data=data.replace("<", "\\u003c")
    )


def page(instance: Instance, rule: str, title: str) -> str:
    return f"""<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta name="color-scheme" content="light dark">
<title>{escape(title)}</title>
<style>
body {{ font: 16px/1.5 system-ui, sans-serif; max-width: 52rem; margin: auto; padding: 1rem }}
{_asset("player.css")}</style>
<h1>{escape(title)}</h1>
{fragment(instance, rule)}
<script>{_asset("player.js")}</script>
</html>
"""
