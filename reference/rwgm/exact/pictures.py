"""How a class gets its picture in a notebook, without knowing how to draw one."""

from functools import singledispatch


@singledispatch
def picture(subject: object) -> str | None:
    """The subject as SVG, or None. `rwgm.drawing.notebook` registers a drawer for each class."""
    return None
