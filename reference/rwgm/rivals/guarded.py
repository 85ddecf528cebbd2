"""Greedy with a guard: as cheap as greedy on ordinary input, with another algorithm's guarantee."""

from collections.abc import Sequence
from fractions import Fraction

from icontract import ensure

from rwgm.exact.chance import Chance
from rwgm.exact.pickles import MovedClass
from rwgm.paper.metric import Metric, Point
from rwgm.paper.online import Algorithm, Matcher

Guard = Guarded = MovedClass  # older pickles name these


def guard_factor(c: Fraction) -> Fraction:
    """2c + 1: on any run, `GuardedGreedy` pays at most this many times what its background does."""
    return 2 * c + 1


class GuardedGreedy:
    """Serve greedily while that costs at most c times what `background` pays; then follow that.

    Both algorithms play on servers of their own, as if the other were not there.
    """

    def __init__(
        self,
        metric: Metric,
        servers: Sequence[Point],
        chance: Chance,
        *,
        greedy: Algorithm,
        background: Algorithm,
        c: Fraction,
    ) -> None:
        self._metric = metric
        self._servers = metric.points(servers, "servers")
        self._c = c
        self._background = background(metric, self._servers, chance)
        self._greedy: Matcher | None = greedy(metric, self._servers, chance)
        self._instead: dict[int, int] = {}  # for a used server, what the background gave its user
        self._paid = Fraction()
        self._background_paid = Fraction()

    @ensure(
        lambda self: self._paid <= guard_factor(self._c) * self._background_paid,
        "it has paid at most 2c + 1 times what the background has",
    )
    def serve(self, request: Point, /) -> int:
        """Use greedy's server until the guard fires, and from then on the background's.

        If that one is used, take the server that the background chose for the request that used it,
        and so on until one is free.
        """
        point = self._metric.point(request)
        advised = self._background.serve(point)
        self._background_paid += self._length(point, advised)
        if self._greedy:
            server = self._greedy.serve(point)
            length = self._length(point, server)
            if self._paid + length > self._c * self._background_paid:
                self._greedy = None  # the guard fires, once and for all
        if not self._greedy:
            server = advised
            while server in self._instead:
                server = self._instead[server]
            length = self._length(point, server)
        self._instead[server] = advised
        self._paid += length
        return server

    def _length(self, point: Point, server: int) -> Fraction:
        """The distance from the point to the server that has this index."""
        return self._metric.distance(point, self._servers[server])
