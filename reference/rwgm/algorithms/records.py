"""One record for each built-in algorithm, with all that the rest of the library knows of it.

To add an algorithm, write its class in `rwgm/rivals` and list a record in `_RECORDS`. Only the
first three fields are needed. Each of the others makes some answer quicker, or adds one.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import partial
from typing import Any

from rwgm.algorithms import guarantees, twins
from rwgm.algorithms.handover import CheckedTwin, wants_twin
from rwgm.algorithms.seed_order import MNPInSeedOrder, RWGMInSeedOrder
from rwgm.exact.budget import Budget
from rwgm.exact.chance import Chance, require_chance
from rwgm.fast.matchers.bbgn import FastBBGN
from rwgm.fast.matchers.trees import FastMNP, FastRWGM
from rwgm.method import Method
from rwgm.paper import algorithm, greedy
from rwgm.paper.expectation import PairLaw
from rwgm.paper.game import Instance
from rwgm.paper.metric import Metric, Point, as_metric
from rwgm.paper.online import Algorithm, Matcher
from rwgm.rivals import bbgn, mnp, permutation


@dataclass(frozen=True, eq=False, repr=False)
class BuiltIn:
    """A built-in algorithm. Calling the record starts a game, in the plain class or its twin."""

    name: str  #: for `--algorithm`, and wherever Python takes an algorithm
    plain: Callable[..., Matcher]  #: the class to read; its keyword parameters are the options
    draw: str | None  #: the method of `Chance` that it calls, or None if it is deterministic

    #: If so, on any other metric it plays on a random tree, as RWGM does in Theorem 1.
    needs_tree: bool = False
    embedding_lambda: Fraction | None = None  #: that tree's λ, if it is not Theorem 1's
    ignores_lambda: bool = False  #: whether its choices on an HST are the same for every λ
    #: a ratio that no requests to the servers of an instance on a tree can exceed
    guarantee: Callable[[Instance], Fraction] | None = None

    #: Starts a twin that makes the plain class's very draws. None from it: no twin suits the game.
    twin: Callable[..., Matcher | None] | None = None
    quickest: Algorithm | None = None  #: the twin for `match`, which may read a seed in another way
    in_seed_order: Algorithm | None = None  #: if it does, plain code that reads a seed as it does

    #: Twins for its expectation on a tree, of which it may see only the clusters. Give both.
    expected_turns: Callable[[Instance, Budget], tuple[Fraction, ...]] | None = None
    expected_pairs: Callable[[Instance, Budget], PairLaw] | None = None
    #: For the adversary's search: whether the plain class remembers only its free servers,
    remembers_only_free_servers: bool = False
    twin_remembers_less: bool = False  #: and whether more of the twin's states are equal

    def __repr__(self) -> str:
        return repr(self.name)

    def __call__(
        self,
        metric: Metric,
        servers: Sequence[Point],
        chance: Chance,
        *,
        method: Method = "auto",
        **options: Any,
    ) -> Matcher:
        servers = as_metric(metric).points(servers, "servers")
        if self.draw:
            require_chance(chance, self.draw)
        if wants_twin(method, servers) and self.twin:
            twin = self.twin(metric, servers, chance, **options)
            if twin is not None:
                return CheckedTwin(twin, metric, servers)
        return self.plain(metric, servers, chance, **options)


_RECORDS = [
    BuiltIn(
        "rwgm",
        algorithm.RWGM,
        draw="weighted",
        needs_tree=True,
        ignores_lambda=True,
        guarantee=guarantees.rwgm_ratio,
        twin=partial(twins.same_run, proportional=False),
        quickest=FastRWGM,
        in_seed_order=RWGMInSeedOrder,
        expected_turns=twins.rwgm_turns,
        expected_pairs=partial(twins.pairs_by_merging, algorithm.RWGM),
        remembers_only_free_servers=True,
    ),
    BuiltIn(
        "mnp",
        mnp.MNP,
        draw="weighted",
        needs_tree=True,
        ignores_lambda=True,
        twin=partial(twins.same_run, proportional=True),
        quickest=FastMNP,
        in_seed_order=MNPInSeedOrder,
        expected_turns=twins.mnp_turns,
        expected_pairs=partial(twins.pairs_by_merging, mnp.MNP),
        remembers_only_free_servers=True,
    ),
    BuiltIn(
        "greedy",
        greedy.Greedy,
        draw=None,
        ignores_lambda=True,
        twin=twins.greedy_if_it_suits,
        quickest=twins.greedy,
        remembers_only_free_servers=True,
    ),
    BuiltIn(
        "permutation",
        permutation.Permutation,
        draw=None,
        twin=partial(twins.robust_if_it_suits, t=1),
        quickest=partial(twins.robust, t=1),
    ),
    BuiltIn(
        "robust",
        permutation.Robust,
        draw=None,
        twin=twins.robust_if_it_suits,
        quickest=twins.robust,
    ),
    BuiltIn(
        "bbgn",
        bbgn.BBGN,
        draw="choice",
        needs_tree=True,
        embedding_lambda=Fraction(2),
        ignores_lambda=True,
        guarantee=guarantees.bbgn_ratio,
        twin=FastBBGN,
        quickest=FastBBGN,
        expected_turns=twins.turns_by_pools,
        expected_pairs=twins.pairs_by_pools,
        twin_remembers_less=True,  # it forgets the requests
    ),
]

BUILT_IN = {record.name: record for record in _RECORDS}
