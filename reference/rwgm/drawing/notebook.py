"""The pictures that notebooks show. Each is None where there are too many points to draw."""

from collections.abc import Sequence
from functools import singledispatch

from rwgm.drawing.flat import flat_svg
from rwgm.drawing.svg import MAX_POINTS
from rwgm.drawing.trees import embedding_svg, tree_svg
from rwgm.paper.embedding import Embedding
from rwgm.paper.game import Instance, Played
from rwgm.paper.hst import is_tree


@singledispatch
def picture(subject: object) -> str | None:
    """The subject as SVG, by the function below for its class."""
    return None


@picture.register(Instance)
def instance_svg(instance: Instance, matching: Sequence[int] = ()) -> str | None:
    """The instance, and any matching."""
    if len(instance.servers) > MAX_POINTS:
        return None
    return tree_svg(instance, matching) if is_tree(instance) else flat_svg(instance, matching)


@picture.register(Played)
def _matching_svg(matching: Played) -> str | None:
    return instance_svg(matching.instance, matching)


@picture.register(Embedding)
def _embedding_svg(tree: Embedding) -> str | None:
    return embedding_svg(tree) if len(tree.leaves) <= MAX_POINTS else None
