"""Following a whole game: which moves are legal, and which draws lie behind them."""

from collections.abc import Hashable, Iterable, Iterator
from typing import Any, Literal, TypeAlias

from rwgm import Instance
from rwgm.paper.metric import Point
from rwgm.paper.trace import Draw
from rwgm_check.oracle.fault import Fault
from rwgm_check.oracle.protocol.encoding import point_text
from rwgm_check.oracle.rules.augmenting import PermutationRules, RobustRules
from rwgm_check.oracle.rules.base import IllegalMove, LegalMove, MoveRules
from rwgm_check.oracle.rules.bbgn import BBGNRules
from rwgm_check.oracle.rules.nearest import GreedyRules, MNPRules, RWGMRules

JudgedAlgorithm: TypeAlias = Literal["rwgm", "mnp", "greedy", "permutation", "robust", "bbgn"]
RULES: dict[JudgedAlgorithm, type[MoveRules]] = {
    "rwgm": RWGMRules,
    "mnp": MNPRules,
    "greedy": GreedyRules,
    "permutation": PermutationRules,
    "robust": RobustRules,
    "bbgn": BBGNRules,
}
#: These have a distribution to check, and they need a tree.
RANDOMIZED = "rwgm", "mnp", "bbgn"
ILLEGAL_MOVE = "illegal move"

#: For each answer, the points of the servers used before it, and the draws behind it.
CheckedMoves: TypeAlias = Iterator[tuple[tuple[Point, ...], tuple[Draw, ...]]]

_USE_UP_STEP = "Steps 2 and 3: use the server up, and erase the colour of what is empty"


class MoveChecker:
    """Checks games of one instance against the rules of one algorithm.

    It remembers the legal moves, so a move that comes again in the same position costs little.
    `rules` may replace the algorithm's own.
    """

    def __init__(
        self, instance: Instance, algorithm: JudgedAlgorithm, rules: type[MoveRules] | None = None
    ) -> None:
        self.instance = instance
        self.algorithm = algorithm
        self._rules = (rules or RULES[algorithm])(instance.metric, instance.servers)
        lowest_on: dict[Point, int] = {}
        #: For each server, the lowest one on the same point.
        self._site = [lowest_on.setdefault(point, s) for s, point in enumerate(instance.servers)]
        self._legal_moves: dict[Hashable, LegalMove] = {}

    def follow(self, answers: Iterable[Any]) -> CheckedMoves:
        """Check one game's answers in turn, and raise `Fault` at an illegal move."""
        return self.follow_moves(zip(self.instance.requests, answers, strict=False))

    def follow_moves(self, moves: Iterable[tuple[Point, int]]) -> CheckedMoves:
        """As `follow`, for pairs of a request and the number of its server."""
        servers = self.instance.servers
        used: list[int] = []
        state = self._rules.initial_state
        for request, server in moves:
            try:
                state, draws = self._judge(state, used, request, server)
            except IllegalMove as illegal:
                raise _illegal_move_fault(used, request, server, illegal) from None
            yield tuple(servers[s] for s in used), draws
            used.append(server)

    def _judge(self, state: Hashable, used: list[int], request: Point, server: int) -> LegalMove:
        """Judge one move: the server must exist, be unused, and be allowed by the rules."""
        if not 0 <= server < len(self._site):
            raise IllegalMove(f"servers are numbered 0 to {len(self._site) - 1}")
        if server in used:
            step = _USE_UP_STEP if isinstance(self._rules, RWGMRules) else None
            raise IllegalMove("that server is already used", step)
        key = state, tuple(sorted(self._site[s] for s in used)), request, self._site[server]
        move = self._legal_moves.get(key)
        if move is None:
            move = self._legal_moves[key] = self._rules.judge(state, used, request, server)
        return move


def _illegal_move_fault(
    used: list[int], request: Point, server: int, illegal: IllegalMove
) -> Fault:
    """The fault of an illegal move, which quotes the earlier answers."""
    earlier = f"after the answers {used}, " if used else ""
    move = f"request {len(used)} at {point_text(request)} got server {server}"
    reason = f"{ILLEGAL_MOVE}: {earlier}{move}, but {illegal.why}"
    return Fault("wrong", reason, illegal.step, kind=ILLEGAL_MOVE)
