"""For each claim that Coq proves: its statements, and how one of its cases is written for Coq."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cache, lru_cache
from typing import Any

from rwgm import Instance
from rwgm.paper.embedding import sites
from rwgm.paper.hst import default_lambda, height, leaves
from rwgm_check.instances.shrinking import renumbered
from rwgm_specs.claim import Case, Claim
from rwgm_specs.notation import on_hst
from rwgm_specs.registry import is_ours

_sites = lru_cache(maxsize=4)(sites)
_default_lambda = cache(default_lambda)


@lru_cache(maxsize=4)
def _paths(instance: Instance) -> list[list[list[int]]]:
    """The servers and the requests as Paper.v writes leaves: as paths up to the root."""
    return [[[*map(int, leaf[::-1])] for leaf in side] for side in leaves(renumbered(instance))]


def _tree(case: Case) -> object:
    """The case's instance as the height of its tree, its servers and its requests."""
    return [height(case["instance"]), *_paths(case["instance"])]


def _tree_and_lambda(case: Case) -> tuple[object, ...]:
    """The case's instance, and the λ of its tree."""
    return _tree(case), on_hst(case["instance"])[1]


def _matching_on_tree(case: Case) -> object:
    """The case's instance, its λ, and the leaf that its matching gives each request."""
    servers = _paths(case["instance"])[0]
    return *_tree_and_lambda(case), [servers[s] for s in case["matching"]]


def _game(case: Case, *matchings: str) -> tuple[Any, ...]:
    """A table of distances, and the rows in it of the servers, the requests and each matching.

    `matchings` names parameters of the case. Points at distance 0 share a row.
    """
    instance = case["instance"]
    rows, table = _sites(instance.metric, instance.servers + instance.requests)
    n = len(instance.servers)
    return table, rows[:n], rows[n:], *([rows[s] for s in case[name]] for name in matchings)


def _servers_and_lambda(case: Case) -> tuple[object, ...]:
    """A table of distances, the servers' rows in it, and the case's λ."""
    return *_game(case)[:2], case["lam"]


def _game_and_default_lambda(case: Case) -> tuple[object, ...]:
    """A table of distances, the rows of the servers and of the requests, and the default λ."""
    return *_game(case), _default_lambda(len(case["instance"].servers))


@dataclass(frozen=True)
class Theorem:
    """What Coq must prove for a claim, besides the statement of Paper.v that has its name."""

    write_case: Callable[[Case], object]
    most_servers: int  #: on which Coq can list all outcomes or matchings in time
    of_the_code: tuple[str, ...]  #: statements of Shipped.v, without their prefix `shipped_`
    also: tuple[str, ...] = ()  #: further statements of Paper.v
    untranslated: str = ""  #: a function that the claim is about, which only tests tie to Coq


_RWGM_IS_ONLINE = ("rwgm_is_an_online_algorithm",)
_EMBEDDED_IS_ONLINE = "embedded_is_an_online_algorithm", "embedded_ignores_later_points"
_ON_UNIFORM = Theorem(_tree, 9, ("rwgm_on_uniform", "rwgm", "harmonic", "delta"), _RWGM_IS_ONLINE)
_ON_TREES = Theorem(_tree, 9, ("rwgm", "optimal_turns", "cost_formula"), _RWGM_IS_ONLINE)

THEOREMS = {
    "discretization": Theorem(
        lambda case: _game(case, "g", "ma"),
        6,
        ("discretized", "cost"),
        ("expected_discretization",),
    ),
    "greedy-bound": Theorem(lambda case: _game(case, "run"), 6, ("greedy", "cost")),
    "harmonic-identity": Theorem(lambda case: case["n"], 20, ("harmonic",)),
    "uniform-case": _ON_UNIFORM,
    "multiplicities": _ON_UNIFORM,
    "matching-cost": Theorem(
        _matching_on_tree, 8, ("cost", "tau_of", "cost_formula", "optimal_turns")
    ),
    "one-tau": Theorem(_matching_on_tree, 6, ("cost", "tau_of", "optimal_turns")),
    "optimum-split": Theorem(_tree_and_lambda, 6, ("cost", "optimal_turns"), untranslated="prune"),
    "moves": _ON_TREES,
    "tree-theorem": replace(
        _ON_TREES,
        of_the_code=("rwgm_is_competitive", *_ON_TREES.of_the_code),
        also=(*_RWGM_IS_ONLINE, "rwgm_is_competitive"),
    ),
    "embedding-theorem": Theorem(
        _servers_and_lambda,
        4,
        ("embedding",),
        ("domination", "sampled_embedding", "weight_bound", "embedding_below_two"),
    ),
    "sampled-embedding": Theorem(
        lambda case: (*_servers_and_lambda(case), case["grid"]), 4, ("embedding",), ("domination",)
    ),
    "main-theorem": Theorem(
        _game_and_default_lambda,
        4,
        ("main_theorem", "default_lambda"),
        (*_EMBEDDED_IS_ONLINE, "sampled_main_theorem", "closed_bound"),
    ),
    "sampled-main-theorem": Theorem(
        lambda case: (*_game_and_default_lambda(case), case["grid"]),
        4,
        ("main_theorem", "default_lambda"),
        _EMBEDDED_IS_ONLINE,
    ),
    "extra-request": Theorem(
        lambda case: (_tree(case), case["extra"]), 6, ("rwgm",), _RWGM_IS_ONLINE
    ),
    "tree-ratio": replace(
        _ON_TREES,
        write_case=lambda case: (_tree(case), case["lam"]),
        most_servers=6,
        untranslated="rho",
    ),
}


def statements_of(claim_id: str) -> tuple[str, ...]:
    """The statements to prove for a claim: those of Paper.v, and then those of Shipped.v."""
    theorem = THEOREMS[claim_id]
    of_the_code = (f"shipped_{name}" for name in theorem.of_the_code)
    return claim_id.replace("-", "_"), *theorem.also, *of_the_code


def has_theorem(claim: Claim) -> bool:
    """Whether Coq proves this claim. A user's conjecture with the same id is another claim."""
    return claim.id in THEOREMS and is_ours(claim)
