"""rwgm expect examples/tree.json --algorithm examples/variant.py:Fullest"""

from collections.abc import Sequence
from fractions import Fraction
from typing import Any

from icontract import ensure

from rwgm import Chance, Embedded, Instance, ancestors, expected_cost, is_below
from rwgm_specs import Over, at_most, conjecture


class Fullest:
    """Climb as RWGM does. Then draw among the leaves below that have the most unused servers."""

    def __init__(self, metric: Any, servers: Sequence[Any], chance: Chance) -> None:
        self.metric, self.chance = metric, chance
        self.unused: dict[Any, list[int]] = {}  # the servers' numbers, by leaf
        for number, point in enumerate(servers):
            self.unused.setdefault(metric.leaf(point), []).append(number)

    def serve(self, request: Any) -> int:
        for vertex in ancestors(self.metric.leaf(request)):
            piles = [p for leaf, p in self.unused.items() if p and is_below(leaf, vertex)]
            if piles:
                break
        most = max(map(len, piles))
        return self.chance.choice([p for p in piles if len(p) == most]).pop()


anywhere = Embedded(rule=Fullest)  # on a random tree, for any other metric


@conjecture(Over.TREES)
@ensure(lambda instance, result: at_most(result, expected_cost(instance)))
def fullest_is_better(instance: Instance) -> Fraction:
    """Fullest never pays more than RWGM."""
    return expected_cost(instance, Fullest)
