"""The report of a run of `verify`, and its summary on about one screen."""

import re
import textwrap
from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass, replace
from itertools import groupby

from rwgm.drawing.tables import html_table
from rwgm.exact.logarithm import Base
from rwgm.files.json.instance_file import instance_text, to_json
from rwgm_check.coq.theorems import THEOREMS
from rwgm_check.verify.report.records import Result
from rwgm_specs.errata import ERRATA
from rwgm_specs.registry import claims

WIDTH = 80
INDENT = 23  # the columns of the name and the status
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
        """An HTML table for notebooks of the paper's statements, the errata and any claim with an
        unexpected outcome; or of all the checked claims, if there are none of those.
        """
        shown = [c for c in self.claims if c.kind == "statement" or c.erratum or not c.as_recorded]
        rows = [
            (c.paper, c.id, c.title, c.status, "; ".join(failure_lines(c)) or c.reach)
            for c in shown or self.claims
        ]
        return html_table(("paper", "claim", "it says", "status", "evidence"), rows)


def broken_sides(found: Result) -> list[str]:
    """One line for each failed condition of the claim, with its left and right values.

    For a known error of the paper, each value is preceded by the name of its quantity.
    """
    named = found.erratum
    left, right = (f"{named.left} = ", f"{named.right} = ") if named else ("", "")
    broken = (c for c in found.sides or () if not c.holds)
    return [str(replace(c, left=left + c.left, right=right + c.right)) for c in broken]


def failure_lines(found: Result) -> list[str]:
    """Lines that tell how a claim failed: its broken conditions, values and instance."""
    lines = broken_sides(found)
    if found.reason:
        lines.append(found.reason)
    lines += [f"with {name} = {value}" for name, value in (found.witness or {}).items()]
    instance = found.counterexample or found.failed_on
    if instance and found.evidence[0].method != "instance":
        lines.append(instance_text(to_json(instance)))
    return lines


def _row(name: str, status: str, *texts: str) -> list[str]:
    """The lines of one row of the summary: a name, a status, and a column of wrapped texts."""
    lines = [line for text in texts for line in textwrap.wrap(text, WIDTH - INDENT)] or [""]
    if len(name) > 12:
        return [name, *_row("", status, *texts)]
    return [f"{name:13}{status:9} {lines[0]}", *(" " * INDENT + line for line in lines[1:])]


def _label(found: Result) -> str:
    """The name of a claim's row, such as "Lemma 7", or its id if it is not in the paper."""
    return (found.paper or found.id).split(",")[0].removesuffix(" remark")


def _evidence_texts(found: Result) -> list[str]:
    """What supports a claim: each condition's values on the user's instance, or else a phrase for
    the cases covered. Empty if the claim is refuted or undecided.
    """
    if found.status in ("refuted", "undecided"):
        return []
    mark = "*" if found.evidence[0].twins else ""
    return [f"{sides}{mark}" for sides in found.sides] if found.sides else [found.reach]


def _is_proved_of_the_model(found: Result) -> bool:
    """Whether Coq proved this claim only of the definitions written directly in Coq, because a
    Python function that the claim is about is not translated to Coq.
    """
    by_coq = any(e.method == "coq" and e.status == "proved" for e in found.evidence)
    return by_coq and bool(THEOREMS[found.id].untranslated)


def _statement_rows(statements: list[Result]) -> list[str]:
    """A row for each statement of the paper, with the worst status among its claims."""
    lines = []
    for _, results in groupby(statements, lambda found: found.paper or found.id):
        group = list(results)
        worst = min(group, key=lambda found: _WORST_FIRST.index(found.status))
        words = (
            claims()[worst.id].section.summary
            if worst.paper and worst.id in claims()
            else worst.title
        )
        of_the_model = [
            f"but {found.id} is proved of the model"
            for found in group
            if found is not worst and _is_proved_of_the_model(found)
        ]
        lines += _row(_label(worst), worst.status, words, *_evidence_texts(worst), *of_the_model)
    return lines


def _erratum_rows(refuted: list[Result]) -> list[str]:
    """A row for each refuted line of the paper, with its fault and its repair."""
    lines = []
    by_id = {found.id: found for found in refuted}
    for name, erratum in ERRATA.items():
        if name not in by_id:
            continue
        found = by_id[name]
        if erratum.weight == "gap":
            texts = [erratum.fault, erratum.remedy]
        else:
            texts = [f"{erratum.fault} {erratum.remedy}"]
        if found.evidence[0].method == "instance":
            texts += [f"{found.id}: {line}" for line in failure_lines(found)]
        lines += _row(_label(found), erratum.weight, *texts)
    return lines


def tally(results: Iterable[Result]) -> str:
    """Count the results by status, as in "3 hold, 1 proved"."""
    counts = Counter(
        "refuted as recorded" if found.status == "refuted" and found.known_false else found.status
        for found in results
    )
    return ", ".join(
        f"{n} {x.replace('holds', 'hold') if n > 1 else x}" for x, n in sorted(counts.items())
    )


def failures(results: Iterable[Result]) -> list[str]:
    """The lines of one paragraph for each claim, which tells how it failed."""
    lines = []
    for found in results:
        name = ", ".join(filter(None, (found.paper, found.id)))
        unrefuted = ["it is on record as false, but no counterexample was found"]
        lines += [
            "",
            f"{name}: {found.status}. {found.title}".rstrip(),
            *(failure_lines(found) or unrefuted),
        ]
    return lines


def _footnotes(results: list[Result], lines: list[str], on_instance: bool) -> list[str]:
    """The summary's footnotes: on the asterisks, the word "holds", and what Coq proves.

    `on_instance` says that the run checked only an instance that the user gave.
    """
    notes = []
    if any(re.search(r"\*(;|$)", line) for line in lines):
        notes.append("* By a faster twin, which the same run checks against the real algorithm.")
    if not on_instance and any(found.status == "holds" for found in results):
        notes.append('"holds" means no counterexample in that scope. --details gives the evidence.')
    by_coq = [search for found in results for search in found.evidence if search.method == "coq"]
    has_coq_proof = any(found.paper and found.id in THEOREMS for found in results)
    if any(search.status == "proved" for search in by_coq):
        notes.append("Coq proves the paper's plain algorithms. Twins and solvers are only tested.")
    elif has_coq_proof and not by_coq and not on_instance:
        notes.append("All but the stars have Coq proofs for every n. Check them: rwgm verify --coq")
    return notes


def _unexpected(results: list[Result]) -> list[Result]:
    """The results with an unexpected status: undecided, refuted, or known false but not refuted.

    A proof step is left out if the statement that it belongs to is among them.
    """
    failed = [found for found in results if not found.as_recorded]
    failed_statements = {found.paper for found in failed if found.kind == "statement"} - {None}
    return [c for c in failed if c.kind == "statement" or c.paper not in failed_statements]


def summary(report: Report) -> str:
    """The text that `rwgm verify` prints: the statements, the errata, counts, and any failures."""
    results = report.claims
    statements = [found for found in results if found.kind == "statement" and found.paper]
    lines = _statement_rows(
        statements or [c for c in results if c.kind == "statement" or c.id not in claims()]
    )
    refuted = [found for found in results if found.known_false and found.status == "refuted"]
    if errata := _erratum_rows(refuted):
        lines += [
            "",
            "False as printed, with the repair. A gap needs a new argument; a slip does not.",
            *errata,
        ]
    lines.append("")
    on_instance = any(found.evidence[0].method == "instance" for found in results)
    also_false = [found.id for found in refuted if not found.erratum]
    if on_instance and also_false:
        lines.append(f"Also false here, as on record: {', '.join(also_false)}.")
    if steps := [c for c in results if c.kind == "step" and c.paper and c not in refuted]:
        lines.append(f"The other steps of the proofs: {tally(steps)}.")
    ours = [found for found in results if not found.paper]
    if statements and ours:
        lines.append(f"Our own results, and checks of the code: {tally(ours)}.")
    for reason, count in Counter(report.skipped.values()).items():
        lines += textwrap.wrap(f"Steps not checked: {count} ({reason}).", WIDTH)
    lines += _footnotes(results, lines, on_instance)
    lines += failures(_unexpected(results + report.twins))
    return re.sub(r"\n{3,}", "\n\n", "\n".join(lines)).strip("\n")
