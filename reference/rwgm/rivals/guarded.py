"""Greedy with a guard: as cheap as greedy on ordinary input, with another algorithm's guarantee."""

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction

from icontract import ensure

from rwgm.exact.chance import Chance
from rwgm.exact.errors import InputError, at
from rwgm.exact.numbers import exact, readable
from rwgm.paper.greedy import Greedy
from rwgm.paper.metric import Metric, Point
from rwgm.paper.online import Algorithm, Matcher
from rwgm.rivals.bbgn import bbgn_on


def guard_factor(c: Fraction) -> Fraction:
    """On every run, the guarded algorithm pays at most this many times what its background does."""
    return 2 * c + 1


@dataclass(frozen=True, kw_only=True)
class Guarded:
    """Serve greedily while that costs at most c times what `background` pays; then follow that.

    It pays at most 2c + 1 times as much as `background`, which defaults to BBGN.
    """

    background: Algorithm | None = None
    c: Fraction = Fraction(2)

    def __post_init__(self) -> None:
        with at("c"):
            object.__setattr__(self, "c", exact(self.c))
            if self.c < 0:
                raise InputError(f"it must be 0 or more, not {readable(self.c)}")

    def __call__(self, metric: Metric, servers: Sequence[Point], chance: Chance) -> Matcher:
        return Guard(Greedy, behind(self, metric), self.c, metric, servers, chance)


def behind(algorithm: Guarded, metric: Metric) -> Algorithm:
    """The algorithm that runs in the background."""
    return algorithm.background or bbgn_on(metric)


class Guard:
    """One game. Both algorithms play on servers of their own, as if the other were not there."""

    def __init__(
        self,
        greedy: Algorithm,
        background: Algorithm,
        c: Fraction,
        metric: Metric,
        servers: Sequence[Point],
        chance: Chance,
    ) -> None:
        self._metric, self._servers, self._c = metric, metric.points(servers, "servers"), c
        self._background = background(metric, self._servers, chance)
        self._greedy: Matcher | None = greedy(metric, self._servers, chance)
        self._instead: dict[int, int] = {}  # for a used server, what the background gave its user
        self._paid = self._paid_behind = Fraction()

    @ensure(
        lambda self: self._paid <= guard_factor(self._c) * self._paid_behind,
        "it has paid at most 2c + 1 times what the background has",
    )
    def serve(self, request: Point, /) -> int:
        """The number of the server that the request gets."""
        point = self._metric.point(request)
        advised = self._background.serve(point)
        self._paid_behind += self._length(point, advised)
        if self._greedy:
            length = self._length(point, server := self._greedy.serve(point))
            if self._paid + length > self._c * self._paid_behind:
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
        return self._metric.distance(point, self._servers[server])
