"""What a matcher's pass covers and what it does not, with the key or flag that would add each."""

from rwgm_check.oracle.cases.other_metrics import METRIC_TYPES
from rwgm_check.oracle.matcher_check import MatcherCheck
from rwgm_check.oracle.rules.move_checker import RANDOMIZED


def tried(check: MatcherCheck) -> str:
    """A clause with each type of metric that was played on, and its most servers."""
    sizes = (f"{kind} with up to {n:,} servers" for kind, n in check.most_servers.items())
    return f"tried: {', '.join(sizes)}"


def not_tried(check: MatcherCheck) -> list[str]:
    """Clauses that name what the pass says nothing about, and how to have it judged."""
    if not check.ran_built_in_cases:
        return ["the built-in cases, which --replay leaves out"]
    if check.algorithm in RANDOMIZED and not check.implementation.embeds:
        return [
            "Theorem 1 and Theorem 8, or any metric but trees, for which the reply to hello "
            'needs "embeds": true and a list of "metrics"'
        ]
    gaps = []
    if missing := [kind for kind in ("hst", *METRIC_TYPES) if kind not in check.most_servers]:
        gaps.append(f'{", ".join(missing)}, which "metrics" in the reply to hello can add')
    if check.theorem_1_cases and not check.stretch_check:
        gaps.append(
            "Theorem 8: the trees' stretch was not judged, so neither was Theorem 1's ratio, "
            "unless you give --lambda with the program's λ"
        )
    return gaps
