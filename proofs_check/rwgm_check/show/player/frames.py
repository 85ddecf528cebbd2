"""Every moment of every run on one tree, as frames that point to their successors."""

from collections import Counter
from dataclasses import replace
from fractions import Fraction
from functools import cache
from itertools import pairwise
from typing import Any, TypeAlias

from rwgm import Instance, LimitError, optimum
from rwgm.drawing.trees import places
from rwgm.exact.numbers import written
from rwgm.paper.hst import Vertex, ancestors, as_tree, leaves, turning_height
from rwgm.paper.step import climb, evenly, is_green
from rwgm.rivals.mnp import in_proportion
from rwgm_check.show.text import number

RULES = {"rwgm": evenly, "mnp": in_proportion}
MAX_FRAMES = 20_000
MAX_SIZE = 256  # also bounds the depth of the recursion

#: A frame's number, and the expected final cost from there under each rule.
Outlook: TypeAlias = tuple[int, dict[str, Fraction]]


def _name(vertex: Vertex) -> str:
    return "/".join(map(str, vertex)) if vertex else "the root"


class Film:
    """Runs that leave the same servers at the same cost share their frames from there on."""

    def __init__(self, instance: Instance) -> None:
        self._tree, (self._servers, self._requests) = as_tree(instance.metric), leaves(instance)
        if len(self._servers) * (self._tree.height + 1) > MAX_SIZE:
            raise LimitError(f"the player's limit is {MAX_SIZE} for servers times (height + 1)")
        self._number = {u: k for k, u in enumerate(places([*self._servers, *self._requests]))}
        prefixes = (instance.requests[:t] for t in range(len(instance.requests) + 1))
        self._optimum = [optimum(replace(instance, requests=prefix)) for prefix in prefixes]
        self.frames: list[dict[str, Any]] = []
        self._rest = cache(self._between)
        free, text = tuple(self._servers), "A vertex is green while a server below it is unused."
        self.start, _ = self._then(free, Fraction(), text, [], self._rest(free, Fraction()))

    def _add(
        self,
        free: tuple[Vertex, ...],
        paid: Fraction,
        text: str,
        path: list[Vertex],
        onward: list[tuple[Vertex | None, dict[str, Fraction], Outlook]],
    ) -> Outlook:
        if len(self.frames) >= MAX_FRAMES:
            raise LimitError(
                f"the player would need over {MAX_FRAMES:,} frames; use fewer requests"
            )
        counts = Counter(free)
        expected = {
            rule: sum((p[rule] * then[rule] for _, p, (_, then) in onward), Fraction())
            if onward
            else paid
            for rule in RULES
        }
        options = [
            {"frame": frame}
            | ({"vertex": self._number[u], "name": _name(u)} if u else {})
            | {"probability": {rule: written(p[rule]) for rule in RULES}}
            for u, p, (frame, _) in onward
        ]
        self.frames.append(
            {
                "text": text,
                "green": [k for u, k in self._number.items() if is_green(counts, u)],
                "free": {self._number[leaf]: count for leaf, count in counts.items()},
                "here": self._number[path[-1]] if path else None,
                "edges": [self._number[max(ends, key=len)] for ends in pairwise(path)],
                "cost": number(paid),
                "optimum": number(self._optimum[len(self._servers) - len(free)]),
                "expected": {rule: number(value) for rule, value in expected.items()},
                "options": options,
            }
        )
        return len(self.frames) - 1, expected

    def _then(
        self,
        free: tuple[Vertex, ...],
        paid: Fraction,
        text: str,
        path: list[Vertex],
        following: Outlook,
    ) -> Outlook:
        return self._add(
            free, paid, text, path, [(None, dict.fromkeys(RULES, Fraction(1)), following)]
        )

    def _between(self, free: tuple[Vertex, ...], paid: Fraction) -> Outlook:
        """From a request's arrival on, or the end of the game."""
        time = len(self._servers) - len(free)
        if time == len(self._requests):
            return self._add(free, paid, "Every request is served.", [], [])
        request = self._requests[time]
        climbed = ancestors(request)[: len(request) - len(climb(Counter(free), request)) + 1]
        outlook = self._descend(free, paid, climbed)
        for k in reversed(range(len(climbed) - 1)):
            where = (
                f"Request {time} arrives at {_name(request)}, which"
                if k == 0
                else _name(climbed[k])
            )
            outlook = self._then(
                free, paid, f"{where} is not green. Climb.", climbed[: k + 1], outlook
            )
        return outlook

    def _descend(self, free: tuple[Vertex, ...], paid: Fraction, path: list[Vertex]) -> Outlook:
        here, counts, time = path[-1], Counter(free), len(self._servers) - len(free)
        if odds := {
            rule: descent(counts, here) for rule, descent in RULES.items() if not counts[here]
        }:
            onward = [
                (
                    child,
                    {rule: Fraction(w[child], sum(w.values())) for rule, w in odds.items()},
                    self._descend(free, paid, [*path, child]),
                )
                for child in sorted(odds["rwgm"], key=self._number.__getitem__)
            ]
            task = (
                "Draw one of its green children." if len(onward) > 1 else "It has one green child."
            )
            subject = _name(here) if here else "The root"
            return self._add(free, paid, f"{subject} is green. {task}", path, [*onward])
        left = free[: free.index(here)] + free[free.index(here) + 1 :]
        cost = self._tree.turn_cost(turning_height(path[0], here))
        place = "its own leaf, " * (len(path) == 1) + _name(here)
        text = f"Request {time} takes a server on {place}, at cost {written(cost)}."
        if faded := [_name(u) for u in ancestors(here) if not is_green(Counter(left), u)]:
            text += f" No longer green: {', '.join(faded)}."
        return self._then(left, paid + cost, text, path, self._rest(left, paid + cost))
