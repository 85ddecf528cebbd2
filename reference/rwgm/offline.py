"""The cost of a matching, and the offline optimum."""

from collections.abc import Sized
from fractions import Fraction

from rwgm.exact.errors import InputError, brief, note
from rwgm.exact.numbers import readable
from rwgm.metrics.arguments import as_instance
from rwgm.metrics.coordinates import Euclidean
from rwgm.metrics.geo import Geo
from rwgm.paper import game, turns
from rwgm.paper.game import Instance, Matching, matching_of
from rwgm.paper.hst import Tree
from rwgm.paper.metric import Line
from rwgm.paper.optimum import cheapest_matching

#: The most (request, server) pairs for which the commands run the assignment solver unasked.
MAX_PAIRS = 4_000_000
FEW = 12  # servers, for which the plain solver is quick enough


def cost(instance: Instance, matching: Matching) -> Fraction:
    """The cost of a matching: the sum of the distances from each request to its server."""
    instance = as_instance(instance)
    if not isinstance(matching, Sized):
        raise InputError(
            f"matching: give a server's number for each request, not {brief(matching)}"
        )
    return game.cost(instance, matching)


def optimal_turns(instance: Instance) -> tuple[int, ...]:
    """On a tree, how many pairs of an optimal matching turn at each height.

    Entry h counts the pairs whose request and server have their lowest common ancestor at height h.
    Entry 0 counts those that share a leaf.
    """
    instance = as_instance(instance)
    return turns.optimal_turns(instance)


def optimal_matching(instance: Instance) -> Matching:
    """A cheapest matching, in any metric. A solution of the dual linear program certifies it."""
    instance = as_instance(instance)
    if len(instance.servers) > FEW:
        from rwgm.fast.optimum.augmenting_paths import fast_solve  # loads SciPy

        return matching_of(instance, fast_solve(instance).server_of)
    return matching_of(instance, cheapest_matching(instance))


def _is_sortable(instance: Instance) -> bool:
    """Whether matching in sorted order is optimal, as on the line with no spare server."""
    return type(instance.metric) is Line and len(instance.servers) == len(instance.requests)


def optimum(instance: Instance) -> Fraction:
    """The cost of a cheapest matching, chosen with all requests known: the paper's opt.

    On a tree it comes from the number of pairs that turn at each vertex (the paper's τ). On the
    line with no spare server it comes from sorting, and elsewhere from an assignment solver.

    >>> optimum(Instance(Line(), servers=[1, -1], requests=[0, 1]))
    Fraction(1, 1)
    """
    instance = as_instance(instance)
    if isinstance(instance.metric, Tree):
        return instance.metric.cost_of(optimal_turns(instance))
    if _is_sortable(instance):
        in_order = map(
            instance.metric.distance, sorted(instance.requests), sorted(instance.servers)
        )
        return sum(in_order, Fraction())
    return noting_rounding(instance, _by_assignment(instance))


def _by_assignment(instance: Instance) -> Fraction:
    """The optimum from an assignment solver: SciPy's if it can be certified, or else our own."""
    if len(instance.servers) > FEW:
        from rwgm.fast.optimum.certified_optimum import certified_optimum  # loads SciPy

        if (best := certified_optimum(instance)) is not None:
            return best
    return cost(instance, optimal_matching(instance))


def noting_rounding(instance: Instance, total: Fraction) -> Fraction:
    """Return a matching's cost, with a note if over a hundredth of it may be rounding."""
    metric = instance.metric
    pairs = len(instance.requests)
    if isinstance(metric, Euclidean | Geo) and 0 < total < 100 * pairs * metric.resolution:
        note(
            f"distances are rounded up to multiples of {readable(metric.resolution)}, which may be "
            "over 1% of this result; set a smaller resolution"
        )
    return total


def optimum_within(instance: Instance, max_pairs: int) -> Fraction | None:
    """The optimum, or None if the assignment solver would need more pairs than this."""
    cheap = isinstance(instance.metric, Tree) or _is_sortable(instance)
    small = len(instance.servers) * len(instance.requests) <= max_pairs
    return optimum(instance) if cheap or small else None
