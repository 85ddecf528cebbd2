"""Greedy, RWGM and MNP: all go to a nearest unused server, and remember nothing."""

from collections.abc import Sequence

from rwgm.paper.metric import Point
from rwgm.paper.step import evenly
from rwgm.paper.trace import retrace
from rwgm.rivals.mnp import in_proportion
from rwgm_check.oracle.rules.base import Illegal, Rules, Ruling, shown


class GreedyRules(Rules):
    _step: str | None = None

    def judge(self, memory: object, used: Sequence[int], request: Point, server: int) -> Ruling:
        point = self.servers[server]
        nearest = min(self.free(used), key=lambda other: self.distance(request, other))
        if self.distance(request, nearest) < self.distance(request, point):
            why = f"that is on {shown(point)}, and an unused server on {shown(nearest)} is nearer"
            raise Illegal(why, self._step)
        return (), ()


class RWGMRules(GreedyRules):
    _step = "Step 1: climb only to the first green vertex"
    _descent = staticmethod(evenly)

    def judge(self, memory: object, used: Sequence[int], request: Point, server: int) -> Ruling:
        super().judge(memory, used, request, server)
        trace = retrace(self.free(used), request, self.servers[server], server, self._descent)
        return (), trace.draws


class MNPRules(RWGMRules):
    _descent = staticmethod(in_proportion)
