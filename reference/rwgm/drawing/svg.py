"""The little of SVG that the pictures need."""

from collections.abc import Iterable
from fractions import Fraction
from html import escape
from typing import Any

BLUE, ORANGE, GREY = "#2673b8", "#c9620f", "#8a9099"
MAX_POINTS = 600  # past this a picture is a smear, and a notebook shows plain text instead
LEGEND_WIDTH = 324


def clamped(value: Fraction) -> float:
    """The value as a float, cut off at ±10³⁰⁰ so that it cannot overflow."""
    if abs(value) < 10**300:
        return float(value)
    return 1e300 if value > 0 else -1e300


def tag(name: str, content: str = "", **attributes: object) -> str:
    """The markup of an SVG or HTML element. Its attributes are escaped, but its content is not.

    >>> tag("g", "…", font_size=12, class_="leaf")
    '<g font-size="12" class="leaf">…</g>'
    """
    opening = name
    for key, value in attributes.items():
        shown = f"{value:.1f}" if isinstance(value, float) else escape(str(value))
        opening += f' {key.rstrip("_").replace("_", "-")}="{shown}"'
    return f"<{opening}>{content}</{name}>"


def text(words: object, x: float, y: float, most: int = 200, **attributes: object) -> str:
    """A text element at (x, y). Past `most` characters it is cut, with all of it in a tooltip."""
    whole = "".join(c if c.isprintable() else "\N{REPLACEMENT CHARACTER}" for c in str(words))
    content = escape(whole)
    if len(whole) > most:
        content = escape(whole[: most - 1]) + "…" + tag("title", content)
    return tag("text", content, x=x, y=y, **{"fill": "currentColor", **attributes})


def server_mark(x: float, y: float) -> str:
    """The square that stands for a server."""
    return tag("rect", x=x - 8, y=y - 8, width=16, height=16, rx=2, fill=BLUE)


def request_mark(number: int, x: float, y: float) -> str:
    """A disc with the request's place in the order of arrival, from 1 as in the paper."""
    disc = tag("circle", cx=x, cy=y, r=10, fill=ORANGE)
    return disc + text(number + 1, x, y + 4.5, fill="#fff", font_size=13 if number < 99 else 10)


def legend(y: float, *, requests: bool, pairs: bool) -> list[str]:
    """The elements of a line at height y that explains the marks of servers, requests and pairs."""
    style: dict[str, Any] = {"text_anchor": "start", "font_size": 12}
    parts = [tag("rect", x=8, y=y - 10, width=11, height=11, rx=2, fill=BLUE)]
    parts.append(text("server", 24, y, **style))
    if requests:
        parts.append(tag("circle", cx=80, cy=y - 4, r=6, fill=ORANGE))
        parts.append(text("request, in order of arrival", 91, y, **style))
    if pairs:
        parts.append(tag("line", x1=262, y1=y - 4, x2=276, y2=y - 4, stroke=ORANGE, stroke_width=2))
        parts.append(text("match", 281, y, **style))
    return parts


def picture(parts: Iterable[str], width: float, height: float, description: str) -> str:
    """A whole SVG image of these elements. The description is for screen readers."""
    return tag(
        "svg",
        "".join(parts),
        xmlns="http://www.w3.org/2000/svg",
        viewBox=f"0 0 {width:.0f} {height:.0f}",
        width=round(width),
        height=round(height),
        role="img",
        aria_label=description,
        font_family="system-ui, sans-serif",
        font_size=13,
        text_anchor="middle",
    )
