"""The little of SVG that the pictures need."""

from collections.abc import Iterable
from html import escape

BLUE, ORANGE, GREY = "#2673b8", "#c9620f", "#8a9099"
MAX_POINTS = 600  # past this a picture is a smear, and a notebook shows plain text instead


def tag(name: str, content: str = "", **attributes: object) -> str:
    """An element. Underscores in an attribute's name become hyphens, or go if they end it."""
    opening = name
    for key, value in attributes.items():
        shown = f"{value:.1f}" if isinstance(value, float) else escape(str(value))
        opening += f' {key.rstrip("_").replace("_", "-")}="{shown}"'
    return f"<{opening}>{content}</{name}>"


def text(words: object, x: float, y: float, most: int = 200, **attributes: object) -> str:
    """Centred text, cut to so many characters, with all of it in a tooltip."""
    whole = "".join(c if c.isprintable() else "\N{REPLACEMENT CHARACTER}" for c in str(words))
    content = escape(whole)
    if len(whole) > most:
        content = escape(whole[: most - 1]) + "…" + tag("title", content)
    return tag("text", content, x=x, y=y, **{"fill": "currentColor", **attributes})


def picture(parts: Iterable[str], width: float, height: float, description: str) -> str:
    return tag(
        "svg",
        "".join(parts),
        xmlns="http://www.w3.org/2000/svg",
        viewBox=f"0 0 {width:.0f} {height:.0f}",
        width=round(width),
        height=round(height),
        style=f"min-width: {0.55 * width:.0f}px",  # a narrow page scrolls rather than blur it
        role="img",
        aria_label=description,
        font_family="system-ui, sans-serif",
        font_size=13,
        text_anchor="middle",
    )
