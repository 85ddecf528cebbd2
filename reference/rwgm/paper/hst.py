"""Definition 1: the λ-HST, and the uniform metric as its case of height 1.

A vertex is its path of branch labels from the root, so the root is `()`. The tree itself is never
stored: it consists of the paths that an instance names.
"""

from abc import abstractmethod
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property, lru_cache
from itertools import pairwise
from typing import TYPE_CHECKING, TypeAlias

from icontract import ensure

from rwgm.exact.errors import InputError, at, brief
from rwgm.exact.logarithm import Term, log
from rwgm.exact.numbers import Numeral, exact, readable, whole
from rwgm.paper.game import Instance
from rwgm.paper.metric import Label, Metric, Point, label, labels

Vertex: TypeAlias = tuple[Label, ...]
Leaf: TypeAlias = Vertex


def is_below(vertex: Vertex, top: Vertex) -> bool:
    """Whether `vertex` is `top` or one of its descendants."""
    return vertex[: len(top)] == top


def ancestors(vertex: Vertex) -> list[Vertex]:
    """The vertex itself, its parent, and so on up to the root."""
    return [vertex[:depth] for depth in reversed(range(len(vertex) + 1))]


def turning_height(a: Leaf, b: Leaf) -> int:
    """The height of the lowest common ancestor of two leaves. Leaves have height 0."""
    return next((len(a) - depth for depth in range(len(a)) if a[depth] != b[depth]), 0)


@ensure(lambda a, b, result: is_below(a, result) and is_below(b, result), "it is above both")
@ensure(lambda a, b, result: result == a or a[len(result)] != b[len(result)], "no child is")
def turning_point(a: Leaf, b: Leaf) -> Vertex:
    """Definition 3: that highest vertex.

    >>> turning_point((0, 1, 0), (0, 2, 0))
    (0,)
    """
    return next((a[:depth] for depth in range(len(a)) if a[depth] != b[depth]), a)


def path_length(height: int, lam: Term) -> Term:
    """The length of a path up to this height and down again, over edges of weight 1, λ, λ², …."""
    return 2 * sum(lam**i for i in range(height))


def valid_lambda(value: object) -> Fraction:
    """The value as a λ, which Definition 1 wants above 1."""
    with at("lambda"):
        lam = exact(value)
        if lam <= 1:
            raise InputError(f"λ must be greater than 1, not {readable(lam)}")
        return lam


def has_weights(lengths: Sequence[Fraction], lam: Fraction) -> bool:
    """Definition 1: whether each level adds two edges of weight 1, λ, λ², … to a path."""
    return lengths[0] == 0 and all(
        y - x == 2 * lam**i for i, (x, y) in enumerate(pairwise(lengths))
    )


class Tree(Metric):
    """A metric on the leaves of a tree, in which distance grows with the height of the turn."""

    height: int

    @abstractmethod
    def leaf(self, point: Point, /) -> Leaf:
        """The path from the root to the point."""

    @abstractmethod
    def turn_cost(self, height: int, /) -> Fraction:
        """The distance between two leaves whose path turns at this height."""

    def distance(self, a: Point, b: Point, /) -> Fraction:
        return self.turn_cost(turning_height(self.leaf(a), self.leaf(b)))

    def cost_of(self, turns: Sequence[Fraction | int]) -> Fraction:
        """The cost of having `turns[h]` pairs turn at each height h."""
        return sum((pairs * self.turn_cost(h) for h, pairs in enumerate(turns)), Fraction())


@dataclass(frozen=True)
class HST(Tree):
    """The λ-HST of Definition 1, with λ = `lam` > 1 and all leaves at depth `height`.

    From the leaves up, the edges weigh 1, λ, λ², …. A point is a leaf, written as its path of
    branch labels from the root. Any labels will do: the branches need not be declared.

    >>> HST(4, height=2).distance((0, 0), (1, 0))
    Fraction(10, 1)
    """

    lam: Fraction
    height: int

    if TYPE_CHECKING:  # the constructor takes any numeral, and keeps a fraction

        def __init__(self, lam: Numeral, height: int) -> None: ...

    def __post_init__(self) -> None:
        object.__setattr__(self, "lam", valid_lambda(self.lam))
        object.__setattr__(self, "height", whole(self.height, "height", least=0))

    @cached_property
    @ensure(lambda self, result: has_weights(result, self.lam), "the edges weigh 1, λ, λ², …")
    def _turn_costs(self) -> list[Fraction]:
        """The distance between two leaves, for each height at which their path can turn."""
        return [2 * (self.lam**h - 1) / (self.lam - 1) for h in range(self.height + 1)]

    def leaf(self, point: Leaf, /) -> Leaf:
        return point

    def turn_cost(self, height: int, /) -> Fraction:
        return self._turn_costs[height]

    def point(self, value: object, /) -> Leaf:
        path = labels(value)
        if len(path) != self.height:
            raise InputError(
                f"leaf {brief(list(path))} has depth {len(path)}, "
                f"but all leaves must have the same depth, here {self.height}"
            )
        return path


@dataclass(frozen=True)
class Uniform(Tree):
    """The uniform metric: distinct points are 1 apart. A point is an integer or a string.

    It counts as a tree of height 1, with edges of weight 1/2.
    """

    height = 1

    def leaf(self, point: Label, /) -> Leaf:
        return (point,)

    def turn_cost(self, height: int, /) -> Fraction:
        return Fraction(height)

    def point(self, value: object, /) -> Label:
        return label(value)


@ensure(lambda result: len(set(map(len, result.values()))) <= 1, "all leaves have one depth")
@ensure(lambda result: all(is_below(new, old) for old, new in result.items()), "dummies go below")
def level(leaves: Iterable[Sequence[Label]]) -> dict[Leaf, Leaf]:
    """Extend leaves of uneven depth to one depth, as `HST` needs. Maps each to its new path.

    A shallow leaf gets a chain of the paper's dummy vertices below it. Every lowest common ancestor
    stays where it was. Distances are those of the extended tree.

    >>> level([("a",), ("b", 1), ("b", 2)])
    {('a',): ('a', 0), ('b', 1): ('b', 1), ('b', 2): ('b', 2)}
    """
    paths = [tuple(map(label, leaf)) for leaf in leaves]
    inner = {vertex for path in paths for vertex in ancestors(path)[1:]}
    for path in paths:
        if path in inner:
            raise InputError(f"{brief(path)} is not a leaf: another path goes through it")
    height = max(map(len, paths), default=0)
    return {path: path + (0,) * (height - len(path)) for path in paths}


def is_tree(instance: Instance) -> bool:
    """Whether the metric is a λ-HST or uniform."""
    return isinstance(instance.metric, Tree)


def as_tree(metric: Metric) -> Tree:
    """The metric itself, for what only makes sense on a tree."""
    if not isinstance(metric, Tree):
        raise InputError(f"this needs an HST or a uniform metric, not {type(metric).__name__}")
    return metric


def height(instance: Instance) -> int:
    """The height of the instance's tree."""
    return as_tree(instance.metric).height


def leaves(instance: Instance) -> tuple[list[Leaf], list[Leaf]]:
    """The servers and the requests, as paths from the root."""
    tree = as_tree(instance.metric)
    return [tree.leaf(s) for s in instance.servers], [tree.leaf(r) for r in instance.requests]


def paper_lambda(log_n: Term) -> Term:
    """The paper's λ = 2(1 + log n)."""
    return 2 * (1 + log_n)


@lru_cache(maxsize=1024)
@ensure(lambda n, result: result - 1 < paper_lambda(log(n)) <= result, "it is the least such")
def default_lambda(n: int) -> Fraction:
    """The least integer that is at least 2(1 + ln n).

    >>> int(default_lambda(1)), int(default_lambda(213))
    (2, 13)
    """
    lam = 2
    while lam < paper_lambda(log(n)):
        lam += 1
    return Fraction(lam)
