"""Which moves are legal, and which random choices lie behind a legal game."""

from collections.abc import Hashable, Iterable, Iterator
from typing import Any, Literal, TypeAlias

from rwgm import Instance
from rwgm.paper.metric import Point
from rwgm.paper.trace import Draw
from rwgm_check.oracle.fault import Fault
from rwgm_check.oracle.rules.augmenting import PermutationRules, RobustRules
from rwgm_check.oracle.rules.base import Illegal, Rules, Ruling, shown
from rwgm_check.oracle.rules.bbgn import BBGNRules
from rwgm_check.oracle.rules.nearest import GreedyRules, MNPRules, RWGMRules

JudgedAlgorithm: TypeAlias = Literal["rwgm", "mnp", "greedy", "permutation", "robust", "bbgn"]
RULES: dict[JudgedAlgorithm, type[Rules]] = {
    "rwgm": RWGMRules,
    "mnp": MNPRules,
    "greedy": GreedyRules,
    "permutation": PermutationRules,
    "robust": RobustRules,
    "bbgn": BBGNRules,
}
RANDOMIZED = "rwgm", "mnp", "bbgn"
ILLEGAL = "illegal move"

#: For each answer, the points used before it and the draws behind it.
Moves: TypeAlias = Iterator[tuple[tuple[Point, ...], tuple[Draw, ...]]]

_USE_UP = "Steps 2 and 3: use the server up, and erase the colour of what is empty"


class MoveChecker:
    """The rules of one algorithm on one instance. Each move is judged once for each state."""

    def __init__(self, instance: Instance, algorithm: JudgedAlgorithm) -> None:
        self.instance, self.algorithm = instance, algorithm
        self._rules = RULES[algorithm](instance.metric, instance.servers)
        first: dict[Point, int] = {}
        self._site = [first.setdefault(point, s) for s, point in enumerate(instance.servers)]
        self._legal: dict[Hashable, Ruling] = {}

    def follow(self, answers: Iterable[Any]) -> Moves:
        """Raises a `Fault` at the first answer that is not legal."""
        return self.follow_pairs(zip(self.instance.requests, answers, strict=False))

    def follow_pairs(self, pairs: Iterable[tuple[Point, int]]) -> Moves:
        servers, used, memory = self.instance.servers, list[int](), self._rules.opening
        for request, server in pairs:
            if not 0 <= server < len(servers):
                why = Illegal(f"servers are numbered 0 to {len(servers) - 1}")
                raise _fault(used, request, server, why)
            if server in used:
                step = _USE_UP if isinstance(self._rules, RWGMRules) else None
                why = Illegal("that server is already used", step)
                raise _fault(used, request, server, why)
            move = memory, tuple(sorted(self._site[s] for s in used)), request, self._site[server]
            if (ruling := self._legal.get(move)) is None:
                try:
                    ruling = self._legal[move] = self._rules.judge(memory, used, request, server)
                except Illegal as illegal:
                    raise _fault(used, request, server, illegal) from None
            memory, draws = ruling
            yield tuple(servers[s] for s in used), draws
            used.append(server)


def _fault(used: list[int], request: Point, server: int, illegal: Illegal) -> Fault:
    earlier = f"after the answers {used}, " if used else ""
    move = f"request {len(used)} at {shown(request)} got server {server}"
    reason = f"{ILLEGAL}: {earlier}{move}, but {illegal.why}"
    return Fault("wrong", reason, illegal.step, kind=ILLEGAL)
