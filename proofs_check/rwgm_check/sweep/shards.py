"""The pieces of a sweep, called *shards*, in a fixed order, and the checking of one piece.

A statement's *closeness* on an instance is its left side over its right side. `profiles` says what
a profile is.
"""

from collections import Counter
from collections.abc import Hashable, Iterable, Iterator
from fractions import Fraction
from functools import lru_cache
from hashlib import sha256
from itertools import islice
from typing import NamedTuple

from rwgm import HST, Instance, RwgmError
from rwgm.exact.logarithm import LogPolynomial
from rwgm_check.instances.listing import (
    Shape,
    request_sequences,
    server_leaves,
    shapes,
    tree_instances,
)
from rwgm_check.sweep.conjectures import ClaimsFile, check_conjectures, conjectures_fingerprint
from rwgm_check.sweep.profiles import Profile, Profiler, Requests
from rwgm_check.sweep.totals import Example, Score, Totals
from rwgm_check.sweep.unordered import representative_matchings, request_multisets
from rwgm_check.verify.checking import require_contracts
from rwgm_check.verify.evidence import Finding, findings
from rwgm_specs.claim import Case, Claim, Over
from rwgm_specs.notation import rwgm_turns
from rwgm_specs.registry import claims

LAMBDA = Fraction(3)  # of the paper's statements, only Definition 3's read it
TAIL = 4  # a shard holds every way to make the last so many requests
CONJECTURE_TAIL = 2  # the same for a user's claims, which take far longer for each instance
MAX_CACHED_OUTCOMES = 2**19

#: The statements of a checkpoint that names none.
FIRST_STATEMENTS = (
    *("uniform-case", "multiplicities", "matching-cost", "one-tau", "optimum-split", "moves"),
    *("tree-theorem", "sharp-uniform", "sharp-uniform-attained", "harmonic-moves"),
)
STATEMENTS = (*FIRST_STATEMENTS, "tree-ratio")


class _Outcome(NamedTuple):
    """How a statement fares on the instances of one profile."""

    holds: bool
    closeness: Fraction


#: By statement and profile. None where the statement does not apply.
_outcomes: dict[Hashable, _Outcome | None] = {}


class Shard(NamedTuple):
    """The instances with the servers of one shape, whose requests start with one prefix."""

    height: int
    shape: Shape
    prefix: Requests | None  #: None for the statements about matchings, on all requests
    names: tuple[str, ...]  #: the statements to check
    file: ClaimsFile | None = None  #: that defines them, if they are a user's


def statements(names: Iterable[str] = STATEMENTS) -> list[Claim]:
    """The claims with these ids; by default, all that a sweep checks."""
    return [claims()[name] for name in names]


def checked_findings(claim: Claim, case: Case) -> Iterator[Finding]:
    """Yield the statement's findings on the case.

    It uses the fast method and natural logarithms. An error in evaluating raises `RwgmError`.
    """
    for finding in findings(claim, {**case, "method": "fast"}, "e"):
        if finding.error:
            raise RwgmError(f"{claim.id} could not be judged: {finding.error}")
        yield finding


def _plain_value(side: object) -> object:
    """One side of a comparison as plain data, whatever type the code happens to hold it in."""
    if isinstance(side, dict):
        return sorted(side.items())
    if not isinstance(side, LogPolynomial):
        return [str(side)]
    coefficients = {len(numbers): a for numbers, a in side.summands}  # of the powers of log n
    return [str(coefficients.get(i, 0)) for i in range(max(coefficients) + 1)]


def fingerprint(names: tuple[str, ...], file: ClaimsFile | None = None) -> str:
    """A hash of both sides of these statements on some fixed instances.

    It changes when their meaning does, which shows a checkpoint or a worker of another version.
    `file` defines the statements, if they are a user's.
    """
    if file:
        return conjectures_fingerprint(file, names)
    fixed = [*tree_instances(1, 3, 3), *islice(tree_instances(2, 3, 3), 0, None, 37)]
    values = [
        (
            claim.id,
            [(_plain_value(c.left), c.relation, _plain_value(c.right)) for c in finding.sides],
        )
        for claim in statements(names)
        for instance in fixed
        for finding in islice(checked_findings(claim, {"instance": instance}), 1)
    ]
    return sha256(repr(values).encode()).hexdigest()


def shards(
    height: int, servers: int, names: tuple[str, ...], file: ClaimsFile | None = None
) -> Iterator[Shard]:
    """Split all instances of this size into shards, and yield them in a fixed order.

    `names` are the ids of the statements to check, and `file` defines them if they are a user's.
    """
    tail = CONJECTURE_TAIL if file else TAIL
    for shape in shapes(height, servers):
        if not file:
            yield Shard(height, shape, None, names)
        for prefix in request_sequences(shape, height, max(0, servers - tail)):
            yield Shard(height, shape, prefix, names, file)


_cached_profiler = lru_cache(maxsize=1)(Profiler)  # neighbouring shards have the same shape


def check_shard(shard: Shard) -> Totals:
    """Check the shard's statements on its instances, and return the counts."""
    require_contracts()  # a cluster's workers are started by someone else
    if shard.file:
        tree, servers = HST(LAMBDA, shard.height), server_leaves(shard.shape)
        sequences = request_sequences(shard.shape, shard.height, len(servers), shard.prefix or ())
        instances = [Instance(tree, servers, requests) for requests in sequences]
        return check_conjectures(shard.file, shard.names, instances)
    profiler = _cached_profiler(shard.shape, shard.height)
    chosen = statements(shard.names)
    if shard.prefix is None:
        return _check_matchings(profiler, [c for c in chosen if c.over is Over.MATCHINGS])
    about_rwgm = [c for c in chosen if c.over is not Over.MATCHINGS]
    return _check_sequences(profiler, shard.prefix, about_rwgm)


def _instance(profiler: Profiler, requests: Requests) -> Instance:
    """The instance with these requests and `profiler`'s servers, on an HST of `profiler`'s height
    with λ = `LAMBDA`.
    """
    return Instance(HST(LAMBDA, profiler.height), profiler.servers, requests)


def _check_matchings(profiler: Profiler, chosen: list[Claim]) -> Totals:
    """Check statements about matchings on these servers, with each multiset of requests."""
    totals = Totals(shards=1, scores={claim.id: Score() for claim in chosen})
    for requests in request_multisets(profiler.shape, profiler.height):
        instance = _instance(profiler, requests)
        every = [{"instance": instance, "matching": m} for m in representative_matchings(instance)]
        for claim in chosen:
            score = totals.scores[claim.id]
            score.cases += 1
            cases = every if claim.each else every[:1]  # else it does not read the matching
            failures = (f for case in cases for f in checked_findings(claim, case) if not f.holds)
            if failure := next(failures, None):
                score.add(Score(violations=1, counterexample=Example.of(failure)))
    return totals


def _worst_finding(claim: Claim, instance: Instance) -> Finding | None:
    """The claim's finding on the instance that fails, or else is nearest to its bound.

    Return None if the claim does not apply.
    """
    found = checked_findings(claim, {"instance": instance})
    return max(found, key=lambda x: (not x.holds, x.closeness or 0), default=None)


def _cached_outcome(claim: Claim, instance: Instance, key: Hashable) -> _Outcome | None:
    """Whether the claim holds on the instance, and its closeness; cached by `key`.

    Return None if the claim does not apply.
    """
    try:
        return _outcomes[key]
    except KeyError:
        pass
    worst = _worst_finding(claim, instance)
    outcome = _Outcome(worst.holds, worst.closeness or Fraction()) if worst else None
    _outcomes[key] = outcome
    return outcome


def _profile_outcomes(
    profiler: Profiler, profile: Profile, requests: Requests, chosen: list[Claim]
) -> list[_Outcome | None]:
    """For each chosen claim, whether it holds and how tightly, or None if it does not apply.

    They are judged on the profiler's servers and `requests`, and cached by that instance's
    `profile`.
    """
    if len(_outcomes) >= MAX_CACHED_OUTCOMES:
        _outcomes.clear()
    # A statement for every λ reads the tree too.
    keys = [
        (c.id, len(requests), profile, profiler.occupied_leaves if "lam" in c.each else None)
        for c in chosen
    ]
    # Another of a Dask worker's threads may empty the cache at any time, so it is read only once.
    try:
        return [_outcomes[key] for key in keys]
    except KeyError:
        pass
    instance = _instance(profiler, requests)
    if tuple(t * profiler.denominator for t in rwgm_turns(instance, "fast")) != profile.turns:
        raise AssertionError(f"two routes to the expected turns disagree on {instance}")
    return [_cached_outcome(claim, instance, key) for claim, key in zip(chosen, keys, strict=True)]


def _check_sequences(profiler: Profiler, prefix: Requests, chosen: list[Claim]) -> Totals:
    """Check the chosen claims on the profiler's servers, for all requests that start with `prefix`.

    Sequences with one profile fare alike, so only one is judged.
    """
    counts = Counter[Profile]()
    first_with: dict[Profile, Requests] = {}
    for requests, profile in profiler.profiles(prefix):
        counts[profile] += 1
        first_with.setdefault(profile, requests)
    outcomes = {
        profile: _profile_outcomes(profiler, profile, requests, chosen)
        for profile, requests in first_with.items()
    }

    def example(claim: Claim, profile: Profile) -> Example | None:
        """The claim's worst finding on the first request sequence with this profile, if any."""
        worst = _worst_finding(claim, _instance(profiler, first_with[profile]))
        return Example.of(worst) if worst else None

    totals = Totals(shards=1, instances=counts.total())
    for k, claim in enumerate(chosen):
        judged = {p: outcome for p, row in outcomes.items() if (outcome := row[k]) is not None}
        if not judged:
            continue
        failed = [profile for profile, outcome in judged.items() if not outcome.holds]
        closest = max(judged, key=lambda profile: judged[profile].closeness)
        totals.scores[claim.id] = Score(
            cases=sum(counts[profile] for profile in judged),
            violations=sum(counts[profile] for profile in failed),
            counterexample=example(claim, failed[0]) if failed else None,
            tightest=example(claim, closest) if judged[closest].closeness else None,
        )
    return totals
