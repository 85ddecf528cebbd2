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


def _polynomial_text(value: LogPolynomial) -> str:
    """Write a polynomial in logarithms exactly, as in "3 + 2·ln(5)^2"."""
    name = "ln" if value.base == "e" else f"log{value.base}"
    terms = []
    for arguments, coefficient in value.summands:
        factors = [written(coefficient)]
        for n, power in Counter(arguments).items():
            factors.append(f"{name}({n})^{power}" if power > 1 else f"{name}({n})")
        terms.append("·".join(factors))
    return " + ".join(terms).replace(" 1·", " ")


def side(value: object) -> str:
    """Write one side of a comparison exactly, with a decimal beside it where that helps."""
    match value:
        case LogPolynomial():
            exact = _polynomial_text(value)
            rounded = decimal(enclose(value)[0])
            return f"{exact} ≈ {rounded}" if len(exact) <= 60 else f"≈ {rounded}"
        case Fraction() | int() if not isinstance(value, bool):
            return number(value)
        case dict():
            entries = (f"{key}: {side(x)}" for key, x in sorted(value.items(), key=str))
            return "{" + ", ".join(entries) + "}"
    return str(json_value(value))


@dataclass(frozen=True)
class Sides:
    """One condition of a claim on one case: both sides as text, and whether it holds."""

    left: str
    relation: str
    right: str
    holds: bool

    def __str__(self) -> str:
        """Both sides, with the relation that is really between them."""
        relation = self.relation if self.holds else {"≤": ">", "<": "≥", "=": "≠"}[self.relation]
        return f"{self.left}  {relation}  {self.right}"


def sides(finding: Finding) -> list[Sides]:
    """Each condition of the finding, with both of its sides written out."""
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


def described(claim: Claim) -> Described:
    """A record of the claim's id, title, place in the paper, dependencies and any known error."""
    return Described(
        id=claim.id,
        paper=claim.section.paper,
        kind=claim.kind,
        title=claim.title,
        depends_on=claim.needs,
        known_false=bool(claim.repair),
        repair=claim.repair,
        erratum=ERRATA.get(claim.id) if claim.repair else None,
    )


@dataclass(frozen=True)
class Search:
    """One engine's evidence, without the cases themselves."""

    method: str
    scope: str
    cases: int
    status: Status
    twins: tuple[str, ...]  #: the claims of the twins that stood in for the algorithm

    def __str__(self) -> str:
        text = f"{self.method}: {self.scope}"
        return text if self.method == "z3" else f"{text} ({self.cases:,})"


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


def _search_record(evidence: Evidence) -> Search:
    """One engine's evidence as a printable record.

    Its scope also names the twins used, and counts the cases skipped as too large.
    """
    scope = evidence.scope
    if evidence.twins:
        scope += f", through {' and '.join(evidence.twins)}"
    if evidence.passed_over:
        scope += f", but for {evidence.passed_over:,} that were too large"
    return Search(evidence.method, scope, evidence.cases, evidence.status, evidence.twins)


def _reach(verdict: Verdict) -> str:
    """A short phrase for the cases on which the claim was checked or proved.

    An asterisk marks those computed by a twin.
    """
    if verdict.status == "proved":
        return "; ".join(e.plain for e in verdict.evidence if e.status == "proved")
    complete = [e for e in verdict.evidence if e.plain and e.method != "z3"]
    phrases = [f"{e.plain}*" if e.twins else e.plain for e in complete]
    samples = [e for e in verdict.evidence if not e.plain and e.largest]
    if samples:
        mark = "*" if any(e.twins for e in samples) else ""
        phrases.append(f"samples to {max(e.largest for e in samples)}{mark}")
    if too_large := sum(e.passed_over for e in verdict.evidence):
        phrases.append(f"{too_large:,} were too large")
    return "; ".join(phrases)


def _tightest(verdict: Verdict) -> Tightest | None:
    """The case with the highest ratio of left to right side in the claim's first condition.

    Cases with several servers are preferred. None if no case has a ≤ with a positive ratio.
    """
    ranked = verdict.tightest
    if not ranked:
        return None
    # One server meets most bounds trivially, so the report looks past it.
    closeness, found = next((pair for pair in ranked if pair[1].size > 1), ranked[0])
    attained = found.sides[0].left == found.sides[0].right
    instance = found.case.get("instance")
    return Tightest(decimal(closeness, 4), attained, found.size, instance, sides(found))


def result(verdict: Verdict) -> Result:
    """The printable record of a claim's check: its status, its evidence, and a counterexample or
    else the case in which its inequality came nearest to equality.
    """
    known = partial(
        Result,
        **vars(described(verdict.claim)),
        status=verdict.status,
        as_recorded=verdict.as_recorded,
        reach=_reach(verdict),
        reason=verdict.reason,
        evidence=[*map(_search_record, verdict.evidence)],
    )
    if found := verdict.counterexample:
        instance = found.case.get("instance")
        if verdict.status != "refuted":
            return known(failed_on=None if found.too_large else instance, witness=_witness(found))
        return known(counterexample=instance, witness=_witness(found), sides=sides(found))
    shown = None
    evidence = verdict.evidence[0]
    if evidence.method == "instance" and evidence.first:
        shown = sides(verdict.tightest[0][1] if verdict.tightest else evidence.first)
    return known(sides=shown, tightest=_tightest(verdict))


def evidence_lines(found: Result) -> list[str]:
    """One line for each engine's run, and why the claim is undecided."""
    return [*map(str, found.evidence), *filter(None, [found.reason])]
