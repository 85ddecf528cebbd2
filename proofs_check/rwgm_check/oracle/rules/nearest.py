"""Greedy, RWGM and MNP: all go to a nearest unused server, and remember nothing."""

from collections.abc import Sequence

from rwgm.paper.metric import Point
from rwgm.paper.step import evenly
from rwgm.paper.trace import retrace
from rwgm.rivals.mnp import in_proportion
from rwgm_check.oracle.protocol.encoding import point_text
from rwgm_check.oracle.rules.base import IllegalMove, LegalMove, MoveRules


class AnyUnusedRules(MoveRules):
    """Any unused server is legal. It is for games too long for an algorithm's own rules."""

    def judge(self, state: object, used: Sequence[int], request: Point, server: int) -> LegalMove:
        """Accept the move."""
        return LegalMove(state=())


class GreedyRules(MoveRules):
    """Any nearest unused server is legal."""

    _broken_step: str | None = None

    def judge(self, state: object, used: Sequence[int], request: Point, server: int) -> LegalMove:
        """Accept the move, unless another unused server is strictly nearer to the request."""
        point = self.servers[server]
        nearest = min(self.free(used), key=lambda other: self.distance(request, other))
        if self.distance(request, nearest) < self.distance(request, point):
            raise IllegalMove(
                f"that is on {point_text(point)}, "
                f"and an unused server on {point_text(nearest)} is nearer",
                self._broken_step,
            )
        return LegalMove(state=())


class ClimbRules(GreedyRules):
    """The legal moves of RWGM and MNP, without the draws behind them, which take long to find."""

    _broken_step = "Step 1: climb only to the first green vertex"


class RWGMRules(ClimbRules):
    """A nearest unused server, reached by an even draw among the green children at each level."""

    _descent = staticmethod(evenly)

    def judge(self, state: object, used: Sequence[int], request: Point, server: int) -> LegalMove:
        """Accept only a nearest unused server, and return the draws that lead to it."""
        super().judge(state, used, request, server)
        trace = retrace(self.free(used), request, self.servers[server], server, self._descent)
        return LegalMove(state=(), draws=trace.draws)


class MNPRules(RWGMRules):
    """As RWGM, but a child is drawn in proportion to its unused servers."""

    _descent = staticmethod(in_proportion)
