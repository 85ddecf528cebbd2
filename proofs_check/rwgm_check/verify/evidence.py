"""Evaluate a claim on its cases, and collect what an engine finds."""

import inspect
from collections.abc import Iterable, Iterator
from contextlib import AbstractContextManager, nullcontext, suppress
from dataclasses import dataclass, field
from fractions import Fraction
from functools import lru_cache
from itertools import islice
from pathlib import Path
from typing import Literal, Protocol, TypeAlias

from icontract import ViolationError

from rwgm import Instance, LimitError
from rwgm.exact.budget import MAX_STATES, state_limit
from rwgm.exact.errors import described_error
from rwgm.exact.logarithm import Base, Term, enclose, log
from rwgm_check.verify.floats import refusing_floats
from rwgm_specs.claim import Case, Claim
from rwgm_specs.formulas import Comparison
from rwgm_specs.notation import affordable_method
from rwgm_specs.registry import is_ours

Status: TypeAlias = Literal["proved", "holds", "refuted", "undecided"]


#: All that a claim can raise. KeyboardInterrupt is the user's, and the solvers have their own.
FAILURES = Exception, SystemExit


@lru_cache(maxsize=4096)
def _closeness(left: Term, right: Term) -> Fraction | None:
    """A close lower bound on left / right, or None if the right side is not positive."""
    if right <= 0:
        return None
    return Fraction(1) if left == right else enclose(left, 12)[0] / enclose(right, 12)[1]


def size_of(case: Case) -> int:
    """The number of servers, or 0 for a case that has none."""
    size = len(case["instance"].servers) if "instance" in case else case.get("n")
    return size if isinstance(size, int) else 0


@dataclass(frozen=True)
class Finding:
    """The outcome of a claim on one case, with both sides of each of its conditions."""

    case: Case
    sides: list[Comparison]
    holds: bool
    error: str | None = None  #: why the case could not be judged
    too_large: bool = False

    @property
    def size(self) -> int:
        """The number of servers in the case that was checked, or 0 for a case that has none."""
        return size_of(self.case)

    @property
    def closeness(self) -> Fraction | None:
        """Left side over right side of the claim's first condition, rounded down, for reports.

        None unless that condition is a ≤ with a positive right side.
        """
        if not self.sides or self.sides[0].relation != "≤":
            return None
        return _closeness(self.sides[0].left, self.sides[0].right)


@dataclass
class Evidence:
    """One engine's verdict, and how far it looked."""

    method: str
    scope: str
    cases: int = 0
    status: Status = "undecided"
    first: Finding | None = None
    counterexample: Finding | None = None  #: or the case that could not be judged
    reason: str | None = None  #: why it is undecided
    plain: str = ""  #: the scope in a few words, if it is not a sample
    kept: list[Finding] = field(default_factory=list)  #: every case, for as long as Coq needs them
    passed_over: int = 0  #: cases that were too large
    largest: int = 0  #: the most servers in a case
    twins: tuple[str, ...] = ()  #: the claims of the twins that stood in for the algorithm
    #: For each number of servers, the case that came closest to the bound.
    tightest: dict[int, tuple[Fraction, Finding]] = field(default_factory=dict)

    def within(self, states: int | None, judged: Iterable[Finding]) -> Iterable[Finding]:
        """The findings that can be computed within a limit of `states`, or all if it is None.

        The others are counted in `passed_over`. The limit works only if `judged` is lazy.
        """
        if states is None:
            return judged
        with state_limit(states):
            every = list(judged)
        self.passed_over += sum(finding.too_large for finding in every)
        return [finding for finding in every if not finding.too_large]

    def note(self, finding: Finding) -> bool:
        """Record the claim's outcome on one more case, and return whether it held there.

        This updates the status, the counterexample and the cases nearest to the claim's bound.
        """
        self.cases += 1
        self.kept.append(finding)
        self.largest = max(self.largest, finding.size)
        self.first = self.first or finding
        if not finding.holds:
            self.status = "undecided" if finding.error else "refuted"
            self.counterexample = finding
            self.reason = finding.error
            return False
        if not self.counterexample:
            self.status = "holds"
        closeness = finding.closeness
        if closeness is not None and closeness > self.tightest.get(finding.size, (0,))[0]:
            self.tightest[finding.size] = closeness, finding
        return True


class Engine(Protocol):
    """One way to check a claim, given the base of the logarithm."""

    def __call__(self, claim: Claim, base: Base, /) -> list[Evidence]: ...


def _float_guard(claim: Claim) -> AbstractContextManager[None]:
    """A context that refuses floats in a user's claim, and does nothing for ours.

    The guard is slow, so it is the tests that apply it to our own claims.
    """
    return nullcontext() if is_ours(claim) else refusing_floats()


def completions(claim: Claim, case: Case, base: Base, limit: int | None = None) -> Iterator[Case]:
    """Yield the case with each choice of "for every" parameters that meets the preconditions.

    Each such parameter takes at most `limit` values. If the claim takes `log_n` (the logarithm of
    the number of servers) or `method` (how to compute), a missing one is filled in.
    """
    if "method" in claim.parameters and "method" not in case:
        case = {**case, "method": affordable_method(case["instance"])}
    if "log_n" in claim.parameters and "log_n" not in case:
        n = len(case["instance"].servers) if "instance" in case else case["n"]
        case = {**case, "log_n": log(n, base)}
    with _float_guard(claim):
        if not all(claim.hypotheses(case)):
            return
    missing = next((name for name in claim.each if name not in case), None)
    if missing is None:
        yield case
        return
    for value in islice(claim.each[missing](case["instance"]), limit):
        yield from completions(claim, {**case, missing: value}, base, limit)


def describe_error(error: BaseException, claim: Claim) -> str:
    """Describe an exception, naming the last line of the claim's file that it passed through."""
    code = inspect.unwrap(claim.function).__code__
    return described_error(error, code.co_filename, code.co_firstlineno)


def finding_of_error(claim: Claim, case: Case, error: BaseException) -> Finding:
    """The finding for a case on which the claim raised an exception.

    A broken contract refutes a claim about the code. Any other exception leaves the case undecided.
    """
    if isinstance(error, LimitError):
        return Finding(case, [], False, str(error), too_large=True)
    if isinstance(error, ViolationError) and claim.section.is_code:
        return Finding(case, [Comparison(f"broken contract: {error}", "=", "none broken")], False)
    return Finding(case, [], False, describe_error(error, claim))


def judge(claim: Claim, case: Case) -> Finding:
    """Evaluate the claim on a case that gives all its parameters. An exception is recorded."""
    try:
        with _float_guard(claim):
            sides = claim.conclusions(case)
            truths = [bool(side) for side in sides]  # all of them, so that none hides an error
        return Finding(case, sides, all(truths))
    except FAILURES as error:
        return finding_of_error(claim, case, error)


def findings(claim: Claim, case: Case, base: Base, limit: int | None = None) -> Iterator[Finding]:
    """Yield the claim's outcome on each way to fill in the case's missing parameters.

    Only cases that meet the preconditions count, and at most `limit` of them.
    """
    try:
        for complete in islice(completions(claim, case, base, limit), limit):
            yield judge(claim, complete)
    except FAILURES as error:
        yield finding_of_error(claim, case, error)


def applies(claim: Claim, instance: Instance) -> bool:
    """Whether the instance meets the preconditions. If they raise, judging it will say so."""
    with suppress(*FAILURES):
        return "instance" in claim.parameters and all(claim.hypotheses({"instance": instance}))
    return True


@dataclass(frozen=True)
class Effort:
    """The options of a run: the base of the logarithm, and how far the engines search."""

    base: Base = "e"
    thorough: bool = False
    max_servers: int = 0  #: how far the exhaustive scopes go at least
    max_height: int = 0
    instance: Instance | None = None  #: if there is one, it is the only case
    max_states: int = MAX_STATES
    coq: Path | None = None  #: the folder in which Coq's model is compiled, if it is wanted
