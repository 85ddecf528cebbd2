"""How a run of the oracle ended. The fields are the keys of its JSON."""

from dataclasses import dataclass

from rwgm_check.oracle.fault import OutcomeOdds


@dataclass(kw_only=True)
class OracleReport:
    """What every run reports, whether it passed or failed."""

    verdict: str = "pass"
    reason: str
    #: An instance file's content. An embedding's points are its servers.
    counterexample: dict[str, object] | None
    name: str | None  #: that the program gave itself
    seed: int
    faults: "list[FailureReport] | None" = None  #: with --keep-going, one of each kind


@dataclass(kw_only=True)
class FailureReport(OracleReport):
    """A shrunk fault. `Fault` explains the fields that come from it."""

    step: str | None
    probabilities: list[OutcomeOdds]
    games: int
    stderr: str
    replay: str | None = None  #: a command that shows the fault again
    cases: int | None = None  #: among `faults`, how many cases showed this kind
    hint: str | None = None  #: why there may be other faults, or why the replay is a whole run


@dataclass(kw_only=True)
class MatcherPassReport(OracleReport):
    """How much was checked of a matcher that showed no fault."""

    exact_cases: int
    sampled_cases: int
    games: int  #: sampled ones
    smallest_bias: float | None  #: that sampling would have caught
    false_alarm: float  #: a bound on the probability that a right program would have failed
    messages: int
    not_tried: list[str]  #: what the pass says nothing about, and how to add it


@dataclass(kw_only=True)
class EmbeddingPassReport(OracleReport):
    """What was measured of an embedding that showed no fault."""

    mean_stretch: float
    worst_stretch: float
    tolerance: float
    false_alarm: float | None = None  #: of the test of α
    warnings: list[str]
    not_tried: list[str]
