"""For each claim with a theorem in Paper.v: its case in Coq's terms, and the model behind it."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cache, lru_cache
from typing import Any, NamedTuple

from rwgm import Algorithm, Chance, Instance, embed
from rwgm.answers.enumeration.request_by_request import matching_law
from rwgm.paper.algorithm import RWGM
from rwgm.paper.embedding import sites
from rwgm.paper.general import Embedded
from rwgm.paper.hst import default_lambda, height, leaves
from rwgm.paper.random_tree import beta_ranges
from rwgm_check.instances.shrinking import renumbered
from rwgm_check.verify.coq.wire import fraction
from rwgm_specs.claim import Case, Claim
from rwgm_specs.notation import on_hst
from rwgm_specs.proofs.grid import OnGrid
from rwgm_specs.registry import is_ours

_sites, _default_lambda = lru_cache(maxsize=4)(sites), cache(default_lambda)


class Question(NamedTuple):
    """Something for Coq to compute, what the Python makes of it, and how to read Coq's answer."""

    topic: str
    function: str
    argument: object
    expected: object
    read: Callable[[Any], object]


@lru_cache(maxsize=4)
def _paths(instance: Instance) -> list[list[list[int]]]:
    """The servers and the requests. Coq's paths run up to the root."""
    return [[[*map(int, leaf[::-1])] for leaf in side] for side in leaves(renumbered(instance))]


def _tree(case: Case) -> object:
    return [height(case["instance"]), *_paths(case["instance"])]


def _with_lambda(case: Case) -> tuple[object, ...]:
    return _tree(case), on_hst(case["instance"])[1]


def _matched(case: Case) -> object:
    servers = _paths(case["instance"])[0]
    return *_with_lambda(case), [servers[s] for s in case["matching"]]


def _game(case: Case, *matchings: str) -> tuple[Any, ...]:
    """The table, the servers, the requests and the named matchings. Equal points become one."""
    instance = case["instance"]
    numbers, table = _sites(instance.metric, instance.servers + instance.requests)
    n = len(instance.servers)
    return table, numbers[:n], numbers[n:], *([numbers[s] for s in case[m]] for m in matchings)


def _points(case: Case) -> tuple[object, ...]:
    return *_game(case)[:2], case["lam"]


def _embedded(case: Case) -> tuple[object, ...]:
    return *_game(case), _default_lambda(len(case["instance"].servers))


def _law(
    function: str, argument: object, case: Case, algorithm: Algorithm, names: Sequence[int]
) -> Question:
    def total(outcomes: Iterable[tuple[Fraction, Iterable[int]]]) -> object:
        found: dict[object, Fraction] = defaultdict(Fraction)
        for probability, matching in outcomes:
            found[tuple(matching)] += probability
        return found

    real = matching_law(case["instance"], algorithm).items()
    expected = total((p, (names[s] for s in matching)) for matching, p in real)
    return Question(
        "the law of the matching",
        function,
        argument,
        expected,
        lambda answer: total((fraction(p), matching) for p, matching in answer),
    )


def _is_whole(case: Case) -> bool:
    """Both sides are online, so the law of a shorter game follows from that of a whole one."""
    return len(case["instance"].requests) == len(case["instance"].servers)


def _rwgm(case: Case) -> list[Question]:
    return [_rwgm_law(case["instance"])] if _is_whole(case) else []


@lru_cache(maxsize=1)  # a claim may have several cases on one instance
def _rwgm_law(instance: Instance) -> Question:
    case, servers = {"instance": instance}, instance.servers
    return _law("rwgm_law", _tree(case), case, RWGM, [*map(servers.index, servers)])


def _whole_algorithm(case: Case) -> Iterator[Question]:
    if not _is_whole(case):
        return
    if "grid" in case:
        argument = *_embedded(case), case["grid"]
        yield _law("sampled_law", argument, case, OnGrid(case["grid"]), _game(case)[1])
    else:
        yield _law("embedded_law", _embedded(case), case, Embedded(), _game(case)[1])


def _embeddings(case: Case) -> Iterator[Question]:
    """The trees for a β at which each range begins, where ≤ and < differ, in seeded orders."""
    instance, lam, chance = case["instance"], case["lam"], Chance.seeded(0)
    table, numbers = sites(instance.metric, instance.servers)[1], range(len(instance.servers))
    for beta, _, _ in beta_ranges(table, lam):
        tree = embed(
            instance.metric, instance.servers, lam, order := chance.order(len(table)), beta
        )
        yield Question(
            f"the tree for the order {order} and β = {beta}",
            "tree",
            (*_points(case), order, beta),
            (tree.tree.height, [[tree.distance(i, j) for j in numbers] for i in numbers]),
            lambda answer: (answer[0], [[*map(fraction, row)] for row in answer[1]]),
        )


@dataclass(frozen=True)
class Theorem:
    case: Callable[[Case], object]
    most: int  #: the most servers on which Coq can list all outcomes or matchings in time
    model: Callable[[Case], Iterable[Question]] = lambda case: ()
    also: tuple[str, ...] = ()  #: other statements of Paper.v that have to be proved with it


_ON_TREES = Theorem(_tree, 9, _rwgm, ("rwgm_is_an_online_algorithm",))
_ONLINE = "embedded_is_an_online_algorithm", "embedded_ignores_later_points"

#: A claim's statement in Paper.v has the name of its Python function.
THEOREMS = {
    "discretization": Theorem(
        lambda case: _game(case, "g", "ma"), 6, also=("expected_discretization",)
    ),
    "greedy-bound": Theorem(lambda case: _game(case, "run"), 6),
    "harmonic-identity": Theorem(lambda case: case["n"], 20),
    "uniform-case": _ON_TREES,
    "multiplicities": _ON_TREES,
    "matching-cost": Theorem(_matched, 8),
    "one-tau": Theorem(_matched, 6),
    "optimum-split": Theorem(_with_lambda, 6),
    "moves": _ON_TREES,
    "tree-theorem": replace(_ON_TREES, also=(*_ON_TREES.also, "rwgm_is_competitive")),
    "embedding-theorem": Theorem(
        _points,
        4,
        _embeddings,
        ("domination", "sampled_embedding", "weight_bound", "embedding_below_two"),
    ),
    "sampled-embedding": Theorem(
        lambda case: (*_points(case), case["grid"]), 4, _embeddings, ("domination",)
    ),
    "main-theorem": Theorem(
        _embedded, 4, _whole_algorithm, (*_ONLINE, "sampled_main_theorem", "closed_bound")
    ),
    "sampled-main-theorem": Theorem(
        lambda case: (*_embedded(case), case["grid"]), 4, _whole_algorithm, _ONLINE
    ),
    "extra-request": replace(_ON_TREES, case=lambda case: (_tree(case), case["extra"]), most=6),
    "tree-ratio": replace(_ON_TREES, case=lambda case: (_tree(case), case["lam"]), most=6),
}


def statements_of(name: str) -> tuple[str, ...]:
    """All that Coq has to prove for the claim with this id."""
    return name.replace("-", "_"), *THEOREMS[name].also


def has_theorem(claim: Claim) -> bool:
    return claim.id in THEOREMS and is_ours(claim)
