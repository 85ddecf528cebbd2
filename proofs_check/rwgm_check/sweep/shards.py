"""The pieces of a sweep, in a fixed order, and the checking of one piece."""

from collections import Counter
from collections.abc import Iterable, Iterator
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
KEPT_PROFILES = 2**16

#: What each statement found on one profile, and its closeness: (holds, closeness).
_Outcome = dict[str, tuple[bool, Fraction]]
_outcomes: dict[tuple[int, int, Profile], _Outcome] = {}


class Shard(NamedTuple):
    height: int
    shape: Shape
    prefix: tuple[Leaf, ...] | None  #: None for the statements about matchings


def statements() -> list[Claim]:
    """The statements about trees."""
    kinds = (Over.UNIFORM, Over.DISTINCT, Over.TREES, Over.MATCHINGS)
    return [c for c in claims().values() if c.kind == "statement" and c.over in kinds]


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


def fingerprint() -> str:
    """Both sides of each statement on some fixed instances: it changes when their meaning does."""
    fixed = [*tree_instances(1, 3, 3), *islice(tree_instances(2, 3, 3), 0, None, 37)]
    values = [
        (claim.id, [(_meaning(c.left), c.relation, _meaning(c.right)) for c in finding.sides])
        for claim in statements()
        for instance in fixed
        for finding in islice(judgements(claim, {"instance": instance}), 1)
    ]
    return sha256(repr(values).encode()).hexdigest()


def shards(height: int, servers: int) -> Iterator[Shard]:
    for shape in shapes(height, servers):
        yield Shard(height, shape, None)
        for prefix in request_sequences(shape, height, max(0, servers - TAIL)):
            yield Shard(height, shape, prefix)


_walker = lru_cache(maxsize=1)(Walker)


def check_shard(shard: Shard) -> Totals:
    require_contracts()  # a cluster's workers are started by someone else
    walker = _walker(shard.shape, shard.height)
    return _matchings(walker) if shard.prefix is None else _sequences(walker, shard.prefix)


def _instance(walker: Walker, requests: Iterable[Leaf]) -> Instance:
    return Instance(HST(LAMBDA, walker.height), walker.servers, requests)


def _matchings(walker: Walker) -> Totals:
    chosen = [claim for claim in statements() if claim.over is Over.MATCHINGS]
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


def _outcome(walker: Walker, profile: Profile, requests: tuple[Leaf, ...]) -> _Outcome:
    """Instances with one profile fare alike, so the claims themselves judge one of them."""
    key = walker.height, len(requests), profile
    if key not in _outcomes:
        if len(_outcomes) >= KEPT_PROFILES:
            _outcomes.clear()
        case = {"instance": _instance(walker, requests)}
        if tuple(t * walker.denominator for t in rwgm_turns(case["instance"])) != profile.turns:
            raise AssertionError(f"two routes to the expected turns disagree on {case}")
        _outcomes[key] = {
            claim.id: (finding.holds, finding.closeness or Fraction())
            for claim in statements()
            if claim.over is not Over.MATCHINGS
            for finding in judgements(claim, case)
        }
    return _outcomes[key]


def _sequences(walker: Walker, prefix: tuple[Leaf, ...]) -> Totals:
    counts, first = Counter[Profile](), dict[Profile, tuple[Leaf, ...]]()
    for requests, profile in walker.profiles(prefix):
        counts[profile] += 1
        first.setdefault(profile, requests)
    outcomes = {profile: _outcome(walker, profile, requests) for profile, requests in first.items()}
    totals = Totals(shards=1, instances=counts.total())

    def example(claim: Claim, profile: Profile) -> Example:
        return Example.of(next(judgements(claim, {"instance": _instance(walker, first[profile])})))

    for claim in statements():
        if judged := {p: found[claim.id] for p, found in outcomes.items() if claim.id in found}:
            failed = [profile for profile, (holds, _) in judged.items() if not holds]
            closest = max(judged, key=lambda profile: judged[profile][1])
            totals.scores[claim.id] = Score(
                cases=sum(counts[profile] for profile in judged),
                violations=sum(counts[profile] for profile in failed),
                counterexample=example(claim, failed[0]) if failed else None,
                tightest=example(claim, closest) if judged[closest][1] else None,
            )
    return totals
