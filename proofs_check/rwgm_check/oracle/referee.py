"""Which moves are legal, and which random choices lie behind a legal game."""

from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import replace
from functools import cache
from json import dumps
from typing import Literal, TypeAlias

from rwgm import Instance, optimum
from rwgm.exact.numbers import readable
from rwgm.files.instance_file import plain
from rwgm.paper.game import Matching
from rwgm.paper.hst import Leaf
from rwgm.paper.metric import Point
from rwgm.paper.step import evenly
from rwgm.paper.trace import Draw, retrace
from rwgm.rivals.mnp import in_proportion
from rwgm_check.oracle.fault import Fault

Judged: TypeAlias = Literal["rwgm", "mnp", "greedy", "permutation"]
DESCENTS = {"rwgm": evenly, "mnp": in_proportion}


def shown(point: Point) -> str:
    return dumps(plain(point))


class Referee:
    """The rules of one algorithm on one instance. Servers on one point are interchangeable."""

    def __init__(self, instance: Instance, algorithm: Judged) -> None:
        self.instance, self.algorithm = instance, algorithm
        self._distance = cache(instance.metric.distance)  # which has a contract to check
        first: dict[Point, int] = {}
        self._site = [first.setdefault(point, s) for s, point in enumerate(instance.servers)]
        self._legal: dict[tuple[Matching, int], tuple[Draw, ...]] = {}

    def follow(self, answers: Iterable[int]) -> Iterator[tuple[tuple[Leaf, ...], tuple[Draw, ...]]]:
        """For each answer, the points used before it and the draws behind it. Refuses bad ones."""
        servers, used = self.instance.servers, list[int]()
        for server in answers:
            if not 0 <= server < len(servers):
                raise self._illegal(
                    used, server, f"servers are numbered 0 to {len(servers) - 1}", None
                )
            if server in used:
                step = "Steps 2 and 3: use the server up, and erase the colour of what is empty"
                raise self._illegal(used, server, "that server is already used", step)
            move = tuple(sorted(self._site[s] for s in used)), self._site[server]
            if move not in self._legal:
                self._legal[move] = self._judge(used, server)
            yield tuple(servers[s] for s in used), self._legal[move]
            used.append(server)

    def _judge(self, used: list[int], server: int) -> tuple[Draw, ...]:
        instance, point = self.instance, self.instance.servers[server]
        request = instance.requests[len(used)]
        if self.algorithm == "permutation":
            # The used servers must carry an optimal matching of the requests so far.
            so_far = replace(instance, requests=instance.requests[: len(used) + 1])
            mine = optimum(
                replace(so_far, servers=tuple(instance.servers[s] for s in [*used, server]))
            )
            if mine > (best := optimum(so_far)):
                why = f"its servers so far allow {readable(mine)} at best, not {readable(best)}"
                raise self._illegal(used, server, why, "extend along a shortest augmenting path")
            return ()
        free = Counter(instance.servers) - Counter(instance.servers[s] for s in used)
        nearest = min(free, key=lambda other: self._distance(request, other))
        if self._distance(request, nearest) < self._distance(request, point):
            why = f"that is on {shown(point)}, and an unused server on {shown(nearest)} is nearer"
            raise self._illegal(used, server, why, "Step 1: climb only to the first green vertex")
        if self.algorithm == "greedy":
            return ()
        return retrace(free, request, point, server, DESCENTS[self.algorithm]).draws

    def _illegal(self, used: list[int], server: int, why: str, step: str | None) -> Fault:
        earlier = f"after the answers {used}, " if used else ""
        request = f"request {len(used)} at {shown(self.instance.requests[len(used)])}"
        numbered = step is not None and step.startswith("Step")  # the paper's steps are RWGM's
        step = step if self.algorithm in DESCENTS or not numbered else None
        return Fault(
            "wrong", f"illegal move: {earlier}{request} got server {server}, but {why}", step
        )
