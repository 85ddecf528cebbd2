"""A run of `verify`, findings first, on about one screen."""

import re
import textwrap
from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass, replace
from itertools import groupby

from rwgm.drawing.tables import html_table
from rwgm.exact.logarithm import Base
from rwgm.files.json.instance_file import to_json
from rwgm_check.show.text import instance_text
from rwgm_check.verify.coq.theorems import THEOREMS
from rwgm_check.verify.report.records import Result
from rwgm_specs.errata import ERRATA
from rwgm_specs.registry import claims

WIDTH, INDENT = 80, 23
_WORST_FIRST = "refuted", "undecided", "holds", "proved"


@dataclass(frozen=True, repr=False)
class Report:
    """A run of `verify`. It prints as the command does, and shows as a table in a notebook."""

    log_base: Base
    claims: list[Result]  #: each has the keys of `rwgm verify --json` as attributes
    twins: list[Result]  #: the checks of the twins that those rest on, unless they are among them
    skipped: dict[str, str]  #: the steps that were left out, with the reason

    @property
    def passed(self) -> bool:
        """Whether every claim is proved or holds, and every step known to be false is refuted."""
        return all(claim.as_recorded for claim in self.claims + self.twins)

    def __repr__(self) -> str:
        return summary(self)

    def _repr_html_(self) -> str:
        shown = [c for c in self.claims if c.kind == "statement" or c.erratum or not c.as_recorded]
        rows = [
            (c.paper, c.id, c.title, c.status, "; ".join(failure(c)) or c.reach)
            for c in shown or self.claims
        ]
        return html_table(("paper", "claim", "it says", "status", "evidence"), rows)


def broken_sides(found: Result) -> list[str]:
    """The conditions that fail, with the names of their sides where those are known."""
    named = found.erratum
    left, right = (f"{named.left} = ", f"{named.right} = ") if named else ("", "")
    broken = (c for c in found.sides or () if not c.holds)
    return [str(replace(c, left=left + c.left, right=right + c.right)) for c in broken]


def failure(found: Result) -> list[str]:
    """What a claim failed on, and how."""
    lines = broken_sides(found)
    lines += [found.reason] if found.reason else []
    lines += [f"with {name} = {value}" for name, value in (found.witness or {}).items()]
    instance = found.counterexample or found.failed_on
    if instance and found.evidence[0].method != "instance":
        lines.append(instance_text(to_json(instance)))
    return lines


def _row(name: str, status: str, *texts: str) -> list[str]:
    lines = [line for text in texts for line in textwrap.wrap(text, WIDTH - INDENT)] or [""]
    if len(name) > 12:
        return [name, *_row("", status, *texts)]
    return [f"{name:13}{status:9} {lines[0]}", *(" " * INDENT + line for line in lines[1:])]


def _label(found: Result) -> str:
    return (found.paper or found.id).split(",")[0].removesuffix(" remark")


def _evidence(found: Result) -> list[str]:
    """On a given instance both sides, and otherwise the scope."""
    if found.status in ("refuted", "undecided"):
        return []
    star = "*" * bool(found.evidence[0].twins)
    return [f"{sides}{star}" for sides in found.sides] if found.sides else [found.reach]


def _results(statements: list[Result]) -> list[str]:
    lines = []
    for _, group in groupby(statements, lambda found: found.paper or found.id):
        worst = min(group, key=lambda found: _WORST_FIRST.index(found.status))
        words = (
            claims()[worst.id].section.summary
            if worst.paper and worst.id in claims()
            else worst.title
        )
        lines += _row(_label(worst), worst.status, words, *_evidence(worst))
    return lines


def _false_lines(refuted: list[Result]) -> list[str]:
    lines, by_id = [], {found.id: found for found in refuted}
    for found, erratum in ((by_id[name], ERRATA[name]) for name in ERRATA if name in by_id):
        texts = [f"{erratum.fault} {erratum.remedy}"]
        if erratum.weight == "gap":
            texts = [erratum.fault, erratum.remedy]
        if found.evidence[0].method == "instance":
            texts += [f"{found.id}: {line}" for line in failure(found)]
        lines += _row(_label(found), erratum.weight, *texts)
    return lines


def tally(results: Iterable[Result]) -> str:
    counts = Counter(
        found.status + " as recorded" * (found.status == "refuted" and found.known_false)
        for found in results
    )
    return ", ".join(
        f"{n} {x.replace('holds', 'hold') if n > 1 else x}" for x, n in sorted(counts.items())
    )


def failures(results: Iterable[Result]) -> list[str]:
    """A paragraph for each claim."""
    lines = []
    for found in results:
        name = ", ".join(filter(None, (found.paper, found.id)))
        unrefuted = ["it is on record as false, but no counterexample was found"]
        lines += [
            "",
            f"{name}: {found.status}. {found.title}".rstrip(),
            *(failure(found) or unrefuted),
        ]
    return lines


def summary(report: Report) -> str:
    every = report.claims
    statements = [found for found in every if found.kind == "statement" and found.paper]
    ours = [c for c in every if not c.paper and (c.id in claims() or statements)]
    lines = _results(
        statements or [c for c in every if c.kind == "statement" or c.id not in claims()]
    )
    refuted = [found for found in every if found.known_false and found.status == "refuted"]
    if false := _false_lines(refuted):
        lines += [
            "",
            "False as printed, with the repair. A gap needs a new argument; a slip does not.",
            *false,
        ]
    lines.append("")
    given = any(found.evidence[0].method == "instance" for found in every)
    if given and (others := [found.id for found in refuted if not found.erratum]):
        lines.append(f"Also false here, as on record: {', '.join(others)}.")
    if steps := [c for c in every if c.kind == "step" and c.paper and c not in refuted]:
        lines.append(f"The other steps of the proofs: {tally(steps)}.")
    if statements and ours:
        lines.append(f"Our own results, and checks of the code: {tally(ours)}.")
    for reason, count in Counter(report.skipped.values()).items():
        lines += textwrap.wrap(f"Steps not checked: {count} ({reason}).", WIDTH)
    if any(re.search(r"\*(;|$)", line) for line in lines):
        lines.append("* By a faster twin, which the same run checks against the real algorithm.")
    if not given and any(found.status == "holds" for found in every):
        lines.append('"holds" means no counterexample in that scope. --details gives the evidence.')
    by_coq = [search for found in every for search in found.evidence if search.method == "coq"]
    if any(search.status == "proved" for search in by_coq):
        lines.append("Where Coq proves, its model was tested equal to the Python, on rationals.")
    elif not by_coq and not given and any(found.paper and found.id in THEOREMS for found in every):
        lines.append("All but the stars have Coq proofs for every n. Check them: rwgm verify --coq")
    # A step's failure adds nothing once its statement's has told the story.
    failed = [found for found in every + report.twins if not found.as_recorded]
    told = {found.paper for found in failed if found.kind == "statement"} - {None}
    lines += failures(c for c in failed if c.kind == "statement" or c.paper not in told)
    return re.sub(r"\n{3,}", "\n\n", "\n".join(lines)).strip("\n")
