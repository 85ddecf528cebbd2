"""The pictures that notebooks show, attached from here so that the paper's code knows of none."""

from collections.abc import Sequence

from rwgm.drawing.flat import flat_svg
from rwgm.drawing.svg import MAX_POINTS
from rwgm.drawing.trees import embedding_svg, tree_svg
from rwgm.paper.embedding import Embedding
from rwgm.paper.game import Instance, Played
from rwgm.paper.hst import is_tree


def instance_svg(instance: Instance, matching: Sequence[int] = ()) -> str | None:
    if len(instance.servers) > MAX_POINTS:
        return None
    return tree_svg(instance, matching) if is_tree(instance) else flat_svg(instance, matching)


def _embedding_svg(tree: Embedding) -> str | None:
    return embedding_svg(tree) if len(tree.leaves) <= MAX_POINTS else None


def _matching_svg(matching: Played) -> str | None:
    return instance_svg(matching.instance, matching)


def attach_pictures() -> None:
    for kind, draw in (
        (Instance, instance_svg),
        (Played, _matching_svg),
        (Embedding, _embedding_svg),
    ):
        setattr(kind, "_repr_svg_", draw)  # noqa: B010
