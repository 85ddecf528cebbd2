"""What a sweep has found so far. Totals of shards add up."""

from dataclasses import dataclass
from fractions import Fraction
from typing import Any

from pydantic import BaseModel, ConfigDict

from rwgm.drawing.tables import html_table
from rwgm.exact.numbers import exact, written
from rwgm.files.json.instance_file import to_json
from rwgm_check.show.text import decimal
from rwgm_check.verify.evidence import Finding
from rwgm_check.verify.report.records import Sides, sides


class _Record(BaseModel):
    model_config = ConfigDict(extra="forbid")


class Example(_Record):
    """An instance, with both sides of a statement on it, in the form that a checkpoint holds."""

    closeness: str  #: left side over right side; exact, or a close fraction below an irrational
    instance: dict[str, Any]
    sides: list[Sides]

    @staticmethod
    def of(finding: Finding) -> "Example":
        """Convert the result of checking a statement on one instance to a form fit for JSON."""
        instance = to_json(finding.case["instance"])
        closeness = written(finding.closeness or Fraction())
        return Example(closeness=closeness, instance=instance, sides=sides(finding))


class Score(_Record):
    """One statement's counts, its first counterexample, and the case closest to its bound."""

    cases: int = 0
    violations: int = 0
    counterexample: Example | None = None
    tightest: Example | None = None

    def add(self, later: "Score") -> None:
        """Add in the same statement's counts and examples from instances that were checked later.

        Among equals the earlier example stays, so it does not matter who did which part.
        """
        self.cases += later.cases
        self.violations += later.violations
        self.counterexample = self.counterexample or later.counterexample
        examples = filter(None, (self.tightest, later.tightest))
        self.tightest = max(examples, key=lambda example: exact(example.closeness), default=None)


class Totals(_Record):
    """The numbers of shards and instances checked, and each statement's score by its id."""

    shards: int = 0
    instances: int = 0
    scores: dict[str, Score] = {}

    def add(self, later: "Totals") -> None:
        """Add the counts and examples from instances that were checked later to these, in place."""
        self.shards += later.shards
        self.instances += later.instances
        for name, score in later.scores.items():
            self.scores.setdefault(name, Score()).add(score)


@dataclass(frozen=True)
class SweepReport:
    """A finished sweep."""

    height: int
    servers: int
    instances: int
    #: For each statement's id: its `cases`, `violations`, `counterexample` and `tightest`.
    scores: dict[str, Score]
    left_out: list[str]  #: the statements that are newer than the checkpoint

    @property
    def violations(self) -> int:
        """The number of times that a statement failed."""
        return sum(score.violations for score in self.scores.values())

    def _repr_html_(self) -> str:
        """The scores as a table, for a notebook."""
        rows = []
        for name, score in self.scores.items():
            closest = decimal(exact(score.tightest.closeness), 4) if score.tightest else None
            rows.append((name, score.cases, score.violations, closest))
        return html_table(("claim", "cases", "violations", "closest to its bound"), rows)
