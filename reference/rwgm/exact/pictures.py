"""How a class of the paper gets its picture in a notebook, without knowing how to draw one."""

from importlib import import_module


def picture(subject: object) -> str | None:
    """The subject as SVG, or None. Drawing code loads only now, so the paper can load alone."""
    svg: str | None = import_module("rwgm.drawing.notebook").picture(subject)
    return svg
