"""Verdicts as records, which the command line and the docs both print."""

from collections import Counter
from dataclasses import dataclass
from fractions import Fraction
from functools import partial

from rwgm import Instance
from rwgm.exact.logarithm import LogPolynomial, enclose
from rwgm.exact.numbers import written
from rwgm.files.json.instance_file import json_value
from rwgm_check.show.text import decimal, number
from rwgm_check.verify.evidence import Evidence, Finding, Status
from rwgm_check.verify.report.verdict import Verdict
from rwgm_specs.claim import Claim
from rwgm_specs.errata import ERRATA, Erratum


def side(value: object) -> str:
    """One side of a comparison: exact, with a decimal beside it."""
    match value:
        case LogPolynomial():
            name = "ln" if value.base == "e" else f"log{value.base}"
            terms = [
                written(a)
                + "".join(f"·{name}({n})" + f"^{i}" * (i > 1) for n, i in Counter(numbers).items())
                for numbers, a in value.summands
            ]
            exact, rounded = " + ".join(terms).replace(" 1·", " "), decimal(enclose(value)[0])
            return f"{exact} ≈ {rounded}" if len(exact) <= 60 else f"≈ {rounded}"
        case Fraction() | int() if not isinstance(value, bool):
            return number(value)
        case dict():
            return (
                "{"
                + ", ".join(f"{key}: {side(x)}" for key, x in sorted(value.items(), key=str))
                + "}"
            )
    return str(json_value(value))


@dataclass(frozen=True)
class Sides:
    """One condition, evaluated."""

    left: str
    relation: str
    right: str
    holds: bool

    def __str__(self) -> str:
        """Both sides, with the relation that is really between them."""
        relation = self.relation if self.holds else {"≤": ">", "<": "≥", "=": "≠"}[self.relation]
        return f"{self.left}  {relation}  {self.right}"


def sides(finding: Finding) -> list[Sides]:
    return [Sides(side(c.left), c.relation, side(c.right), bool(c)) for c in finding.sides]


@dataclass(frozen=True)
class Described:
    """What is known of a claim before any check."""

    id: str
    paper: str | None
    kind: str
    title: str
    depends_on: tuple[str, ...]
    known_false: bool
    repair: str | None
    erratum: Erratum | None  #: for a line of the paper that is false as printed


def described(c: Claim) -> Described:
    false = bool(c.repair), c.repair, ERRATA.get(c.id) if c.repair else None
    return Described(c.id, c.section.paper, c.kind, c.title, c.needs, *false)


@dataclass(frozen=True)
class Search:
    """One engine's evidence, without the cases themselves."""

    method: str
    scope: str
    cases: int
    status: Status
    twins: tuple[str, ...]  #: the claims of the twins that stood in for the algorithm

    def __str__(self) -> str:
        return f"{self.method}: {self.scope}" + f" ({self.cases:,})" * (self.method != "z3")


@dataclass(frozen=True)
class Tightest:
    """The case that came closest to a bound."""

    closeness: str
    attained: bool
    size: int
    instance: Instance | None
    sides: list[Sides]

    def __str__(self) -> str:
        share = f"{decimal(Fraction(self.closeness) * 100, 3)}%"
        return f"{'attained' if self.attained else share}, n = {self.size}" if self.size else ""


@dataclass(frozen=True)
class Result(Described):
    """What a run found out about one claim."""

    status: Status
    as_recorded: bool
    evidence: list[Search]
    reach: str  #: how far the evidence goes, in plain language
    counterexample: Instance | None = None
    witness: dict[str, str] | None = None
    sides: list[Sides] | None = None
    tightest: Tightest | None = None
    reason: str | None = None  #: why it is undecided
    failed_on: Instance | None = None  #: the instance on which it could not be judged


def _witness(finding: Finding) -> dict[str, str]:
    """The values, other than an instance and its log n, at which the claim was judged."""
    hidden = ("instance", "log_n", "method") if finding.size else ()
    return {name: side(value) for name, value in finding.case.items() if name not in hidden}


def _search(e: Evidence) -> Search:
    scope = e.scope + f", through {' and '.join(e.twins)}" * bool(e.twins)
    scope += f", but for {e.passed_over:,} that were too large" * bool(e.passed_over)
    return Search(e.method, scope, e.cases, e.status, e.twins)


def _reach(verdict: Verdict) -> str:
    """A star marks what came from a twin."""
    if verdict.status == "proved":
        return "; ".join(e.plain for e in verdict.evidence if e.status == "proved")
    whole = [
        e.plain + "*" * bool(e.twins) for e in verdict.evidence if e.plain and e.method != "z3"
    ]
    samples = [e for e in verdict.evidence if not e.plain and e.largest]
    if samples:
        star = "*" * any(e.twins for e in samples)
        whole.append(f"samples to {max(e.largest for e in samples)}{star}")
    if too_large := sum(e.passed_over for e in verdict.evidence):
        whole.append(f"{too_large:,} were too large")
    return "; ".join(whole)


def _tightest(verdict: Verdict) -> Tightest | None:
    if not (ranked := verdict.tightest):
        return None
    # One server meets most bounds trivially, so the report looks past it.
    closeness, found = next((pair for pair in ranked if pair[1].size > 1), ranked[0])
    attained, instance = found.sides[0].left == found.sides[0].right, found.case.get("instance")
    return Tightest(decimal(closeness, 4), attained, found.size, instance, sides(found))


def result(verdict: Verdict) -> Result:
    known = partial(
        Result,
        **vars(described(verdict.claim)),
        status=verdict.status,
        as_recorded=verdict.as_recorded,
        reach=_reach(verdict),
        reason=verdict.reason,
        evidence=[*map(_search, verdict.evidence)],
    )
    if found := verdict.counterexample:
        instance = found.case.get("instance")
        if verdict.status != "refuted":
            return known(failed_on=None if found.too_large else instance, witness=_witness(found))
        return known(counterexample=instance, witness=_witness(found), sides=sides(found))
    shown = None
    if (evidence := verdict.evidence[0]).method == "instance" and evidence.first:
        shown = sides(verdict.tightest[0][1] if verdict.tightest else evidence.first)
    return known(sides=shown, tightest=_tightest(verdict))


def evidence_lines(found: Result) -> list[str]:
    """One line for each engine's run, and why the claim is undecided."""
    return [*map(str, found.evidence), *filter(None, [found.reason])]
