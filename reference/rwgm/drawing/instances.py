"""The picture of an instance, or of an embedding."""

from collections.abc import Sequence

from rwgm.drawing.flat import flat_svg
from rwgm.drawing.svg import MAX_POINTS
from rwgm.drawing.trees import tree_svg
from rwgm.instance import Instance, is_tree, leaves
from rwgm.metrics.tree import Leaf


def instance_svg(instance: Instance, matching: Sequence[int] = ()) -> str | None:
    if len(instance.servers) > MAX_POINTS:
        return None
    return (
        tree_svg(*leaves(instance), matching) if is_tree(instance) else flat_svg(instance, matching)
    )


def embedding_svg(placed: Sequence[Leaf]) -> str | None:
    return tree_svg([], placed, legend="points") if len(placed) <= MAX_POINTS else None
