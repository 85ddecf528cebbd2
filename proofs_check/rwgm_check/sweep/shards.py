"""The pieces of a sweep, in a fixed order, and the checking of one piece."""

from collections import Counter
from collections.abc import Hashable, Iterable, Iterator
from fractions import Fraction
from functools import lru_cache
from hashlib import sha256
from itertools import islice
from typing import NamedTuple

from rwgm import HST, Instance, RwgmError
from rwgm.exact.logarithm import LogPolynomial
from rwgm.paper.hst import Leaf
from rwgm_check.instances.listing import Shape, request_sequences, shapes, tree_instances
from rwgm_check.sweep.ordered import Profile, Walker
from rwgm_check.sweep.totals import Example, Score, Totals
from rwgm_check.sweep.unordered import request_multisets, unlike_matchings
from rwgm_check.verify.checking import require_contracts
from rwgm_check.verify.evidence import Finding, findings
from rwgm_specs.claim import Case, Claim, Over
from rwgm_specs.notation import rwgm_turns
from rwgm_specs.registry import claims

LAMBDA = Fraction(3)  # only Definition 3's statements read it
TAIL = 4  # a shard holds every way to make the last so many requests
KEPT_OUTCOMES = 2**19

#: The statements of a checkpoint that names none.
FIRST_STATEMENTS = (
    *("uniform-case", "multiplicities", "matching-cost", "one-tau", "optimum-split", "moves"),
    *("tree-theorem", "sharp-uniform", "sharp-uniform-attained", "harmonic-moves"),
)
STATEMENTS = (*FIRST_STATEMENTS, "tree-ratio")

#: Whether a statement holds on a profile, and its closeness. None if it does not apply.
_Outcome = tuple[bool, Fraction] | None
_outcomes: dict[Hashable, _Outcome] = {}


class Shard(NamedTuple):
    height: int
    shape: Shape
    prefix: tuple[Leaf, ...] | None  #: None for the statements about matchings
    names: tuple[str, ...]  #: the statements to check


def statements(names: Iterable[str] = STATEMENTS) -> list[Claim]:
    return [claims()[name] for name in names]


def judgements(claim: Claim, case: Case) -> Iterator[Finding]:
    for finding in findings(claim, case, "e"):
        if finding.error:
            raise RwgmError(f"{claim.id} could not be judged: {finding.error}")
        yield finding


def _meaning(side: object) -> object:
    """A side's value, whatever type the code happens to hold it in."""
    if isinstance(side, dict):
        return sorted(side.items())
    if not isinstance(side, LogPolynomial):
        return [str(side)]
    coefficients = {len(numbers): a for numbers, a in side.summands}  # of the powers of log n
    return [str(coefficients.get(i, 0)) for i in range(max(coefficients) + 1)]


def fingerprint(names: Iterable[str]) -> str:
    """Both sides of each statement on some fixed instances: it changes when their meaning does."""
    fixed = [*tree_instances(1, 3, 3), *islice(tree_instances(2, 3, 3), 0, None, 37)]
    values = [
        (claim.id, [(_meaning(c.left), c.relation, _meaning(c.right)) for c in finding.sides])
        for claim in statements(names)
        for instance in fixed
        for finding in islice(judgements(claim, {"instance": instance}), 1)
    ]
    return sha256(repr(values).encode()).hexdigest()


def shards(height: int, servers: int, names: tuple[str, ...]) -> Iterator[Shard]:
    for shape in shapes(height, servers):
        yield Shard(height, shape, None, names)
        for prefix in request_sequences(shape, height, max(0, servers - TAIL)):
            yield Shard(height, shape, prefix, names)


_walker = lru_cache(maxsize=1)(Walker)


def check_shard(shard: Shard) -> Totals:
    require_contracts()  # a cluster's workers are started by someone else
    walker = _walker(shard.shape, shard.height)
    unordered = shard.prefix is None
    chosen = [c for c in statements(shard.names) if (c.over is Over.MATCHINGS) == unordered]
    if shard.prefix is None:
        return _matchings(walker, chosen)
    return _sequences(walker, shard.prefix, chosen)


def _instance(walker: Walker, requests: Iterable[Leaf]) -> Instance:
    return Instance(HST(LAMBDA, walker.height), walker.servers, requests)


def _matchings(walker: Walker, chosen: list[Claim]) -> Totals:
    totals = Totals(shards=1, scores={claim.id: Score() for claim in chosen})
    for requests in request_multisets(walker.shape, walker.height):
        instance = _instance(walker, requests)
        each = [{"instance": instance, "matching": m} for m in unlike_matchings(instance)]
        for claim in chosen:
            score, cases = totals.scores[claim.id], each if claim.each else each[:1]
            score.cases += 1
            if failed := next(
                (f for c in cases for f in judgements(claim, c) if not f.holds), None
            ):
                score.add(Score(violations=1, counterexample=Example.of(failed)))
    return totals


def _worst(claim: Claim, instance: Instance) -> Finding | None:
    """The finding that fails, or else comes closest."""
    found = judgements(claim, {"instance": instance})
    return max(found, key=lambda x: (not x.holds, x.closeness or 0), default=None)


def _outcome(claim: Claim, instance: Instance, key: Hashable) -> _Outcome:
    """The claim's outcome on the instance, which is cached under the key."""
    try:
        return _outcomes[key]
    except KeyError:
        pass
    worst = _worst(claim, instance)
    outcome = (worst.holds, worst.closeness or Fraction()) if worst else None
    _outcomes[key] = outcome
    return outcome


def _outcomes_of(
    walker: Walker, profile: Profile, requests: tuple[Leaf, ...], chosen: list[Claim]
) -> list[_Outcome]:
    """Instances with one profile fare alike, so the claims themselves judge one of them."""
    if len(_outcomes) >= KEPT_OUTCOMES:
        _outcomes.clear()
    # A statement for every λ reads the tree too.
    keys = [(c.id, len(requests), profile, "lam" in c.each and walker.outline) for c in chosen]
    # Another of a Dask worker's threads may empty the cache at any time, so it is read only once.
    try:
        return [_outcomes[key] for key in keys]
    except KeyError:
        pass
    instance = _instance(walker, requests)
    if tuple(t * walker.denominator for t in rwgm_turns(instance)) != profile.turns:
        raise AssertionError(f"two routes to the expected turns disagree on {instance}")
    return [_outcome(claim, instance, key) for claim, key in zip(chosen, keys, strict=True)]


def _sequences(walker: Walker, prefix: tuple[Leaf, ...], chosen: list[Claim]) -> Totals:
    counts, first = Counter[Profile](), dict[Profile, tuple[Leaf, ...]]()
    for requests, profile in walker.profiles(prefix):
        counts[profile] += 1
        first.setdefault(profile, requests)
    outcomes = {p: _outcomes_of(walker, p, requests, chosen) for p, requests in first.items()}
    totals = Totals(shards=1, instances=counts.total())

    def example(claim: Claim, profile: Profile) -> Example | None:
        found = _worst(claim, _instance(walker, first[profile]))
        return Example.of(found) if found else None

    for k, claim in enumerate(chosen):
        if judged := {p: outcome for p, found in outcomes.items() if (outcome := found[k])}:
            failed = [profile for profile, (holds, _) in judged.items() if not holds]
            closest = max(judged, key=lambda profile: judged[profile][1])
            totals.scores[claim.id] = Score(
                cases=sum(counts[profile] for profile in judged),
                violations=sum(counts[profile] for profile in failed),
                counterexample=example(claim, failed[0]) if failed else None,
                tightest=example(claim, closest) if judged[closest][1] else None,
            )
    return totals
