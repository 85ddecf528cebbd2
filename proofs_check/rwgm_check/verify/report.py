"""Verdicts as JSON-ready records, which the command line and the docs both print."""

import re
from fractions import Fraction
from typing import Any

from rwgm.exact.logarithm import LogPolynomial, enclose
from rwgm.exact.numbers import written
from rwgm.files.instance_file import plain, to_json
from rwgm_check.show.text import decimal, number
from rwgm_check.verify.evidence import Finding
from rwgm_check.verify.verdict import Verdict
from rwgm_specs.claim import Claim


def side(value: object) -> str:
    """One side of a comparison: exact, with a decimal beside it."""
    match value:
        case LogPolynomial():
            name = "ln" if value.base == "e" else f"log{value.base}"
            logarithm = f"{name}({value.n})"
            terms = [
                written(a) + ("" if i == 0 else f"·{logarithm}" + (f"^{i}" if i > 1 else ""))
                for i, a in enumerate(value.coefficients)
                if a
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
    return str(plain(value))


def sides(finding: Finding) -> list[dict[str, Any]]:
    return [
        {"left": side(c.left), "relation": c.relation, "right": side(c.right), "holds": bool(c)}
        for c in finding.sides
    ]


def described(claim: Claim) -> dict[str, Any]:
    """What is known of a claim before any check."""
    return {
        "id": claim.id,
        "paper": claim.section.paper,
        "kind": claim.kind,
        "title": claim.title,
        "depends_on": list(claim.needs),
        "known_false": claim.repair is not None,
        "repair": claim.repair,
    }


def _witness(finding: Finding) -> dict[str, str]:
    """The values, other than an instance and its log n, at which the claim was judged."""
    hidden = ("instance", "log_n") if finding.size else ()
    return {name: side(value) for name, value in finding.case.items() if name not in hidden}


def record(verdict: Verdict) -> dict[str, Any]:
    """One entry of `rwgm verify --json`."""
    entry = described(verdict.claim) | {
        "status": verdict.status,
        "as_recorded": verdict.as_recorded,
        "evidence": [
            {"method": e.method, "scope": e.scope, "cases": e.cases, "status": e.status}
            for e in verdict.evidence
        ],
    }
    if found := verdict.counterexample:
        if "instance" in found.case:
            entry["counterexample"] = to_json(found.case["instance"])
        return entry | {"witness": _witness(found), "sides": sides(found)}
    if verdict.tightest:
        # One server meets most bounds trivially, so the report looks past it.
        closeness, finding = next(
            (p for p in verdict.tightest if p[1].size > 1), verdict.tightest[0]
        )
        entry["tightest"] = {
            "closeness": decimal(closeness, 4),
            "attained": finding.sides[0].left == finding.sides[0].right,
            "size": finding.size,
            "instance": to_json(finding.case["instance"]) if "instance" in finding.case else None,
            "sides": sides(finding),
        }
    if (evidence := verdict.evidence[0]).method == "instance" and evidence.first:
        entry["sides"] = sides(verdict.tightest[0][1] if verdict.tightest else evidence.first)
    return entry


def closeness(entry: dict[str, Any]) -> str:
    """How near the tightest case with more than one server came to the bound."""
    if not (tightest := entry.get("tightest")) or not tightest["size"]:
        return ""
    share = (
        "attained"
        if tightest["attained"]
        else f"{decimal(Fraction(tightest['closeness']) * 100, 3)}%"
    )
    return f"{share}, n = {tightest['size']}"


def comparison(condition: dict[str, Any]) -> str:
    """Both sides of a condition, with the relation that is really between them."""
    broken = {"≤": ">", "<": "≥", "=": "≠"}
    relation = condition["relation"] if condition["holds"] else broken[condition["relation"]]
    return f"{condition['left']}  {relation}  {condition['right']}"


def evidence_lines(entry: dict[str, Any]) -> list[str]:
    """One line for each engine's run. Conditions that fared alike share theirs."""
    lines = [
        f"{e['method']}: {e['scope']}" + ("" if e["method"] == "z3" else f" ({e['cases']:,})")
        for e in entry["evidence"]
    ]
    if entry["status"] == "holds":
        lines = [re.sub(r", condition \d+", "", line) for line in lines]
    return list(dict.fromkeys(lines))
