"""Reading the random tree that a program reveals when it plays Theorem 1's algorithm."""

from fractions import Fraction
from typing import Any, NamedTuple

from rwgm import InputError
from rwgm.exact.errors import at
from rwgm.exact.numbers import exact
from rwgm.paper.hst import Leaf, Vertex, valid_lambda
from rwgm.paper.metric import label
from rwgm_check.oracle.fault import Fault
from rwgm_check.oracle.protocol.encoding import point_text

MAX_HEIGHT = 500


class RevealedTree(NamedTuple):
    """The HST in which a program says that it has embedded the servers."""

    lam: Fraction
    unit: Fraction  #: the length of an edge at a leaf
    leaves: tuple[Leaf, ...]  #: of each server; a branch is labelled by the lowest server below it

    def length(self, height: int) -> Fraction:
        """The distance between two leaves whose path turns at this height."""
        return 2 * self.unit * (self.lam**height - 1) / (self.lam - 1)

    def description(self) -> str:
        """A clause for a report, which gives the servers' leaves and explains their labels."""
        return (
            "in its tree, each branch is named here by the lowest server below it, "
            f"and the servers' leaves are {point_text(self.leaves)}"
        )


def read_tree(tree: dict[str, Any], server_count: int) -> RevealedTree:
    """Parse the "tree" of a reply to `start`. A malformed one raises a protocol error."""
    try:
        with at("unit"):
            unit = exact(tree.get("unit"))
            if unit <= 0:
                raise InputError("it must be positive")
        with at("leaves"):
            leaves = _read_leaves(tree.get("leaves"), server_count)
        return RevealedTree(valid_lambda(tree.get("lambda")), unit, leaves)
    except InputError as error:
        raise Fault("protocol-error", f'in "tree", {error}', kind="bad tree") from None


def _read_leaves(paths: object, server_count: int) -> tuple[Leaf, ...]:
    """Check the servers' leaves, and relabel each branch by the lowest server below it.

    All trees of one shape then have the same labels, so their games can be counted together.
    """
    if not isinstance(paths, list) or [type(path) for path in paths] != [list] * server_count:
        raise InputError(f"expected a list of branch labels for each of the {server_count} servers")
    if len(set(map(len, paths))) > 1 or len(paths[0]) > MAX_HEIGHT:
        raise InputError(f"all must have the same depth, of at most {MAX_HEIGHT}")
    lowest_server: dict[Vertex, int] = {}
    leaves: list[Leaf] = []
    for server, path in enumerate(paths):
        labels = tuple(map(label, path))
        vertices = [labels[: depth + 1] for depth in range(len(labels))]
        leaves.append(tuple(lowest_server.setdefault(vertex, server) for vertex in vertices))
    return tuple(leaves)
