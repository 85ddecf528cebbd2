"""`rwgm expect`: the exact expected cost of an algorithm on one instance."""

from collections.abc import Sequence
from fractions import Fraction
from pathlib import Path
from typing import Annotated, Any

import typer

import rwgm
from rwgm.exact.chance import MAX_STATES
from rwgm.exact.errors import at
from rwgm.exact.numbers import written
from rwgm.files.writing import check_target, write_atomically
from rwgm.paper.hst import Tree
from rwgm.paper.turns import cost_polynomial
from rwgm_check.cli import options
from rwgm_check.cli.output import print_json, print_table, say, setting, setting_rows
from rwgm_check.show.player.page import page
from rwgm_check.show.text import number


def command(
    file: options.File,
    algorithm: options.AlgorithmName = "rwgm",
    lam: options.Lambda = None,
    distribution: Annotated[
        bool, typer.Option("--distribution", help="List every matching with its probability.")
    ] = False,
    html: Annotated[
        Path | None, typer.Option(metavar="OUT", help="Write a page that steps through the game.")
    ] = None,
    max_states: options.MaxStates = MAX_STATES,
    repair: options.Repair = False,
    json: options.Json = False,
) -> None:
    """Give an algorithm's expected cost on an instance as an exact fraction."""
    instance = options.load(file, lam, repair=repair)
    chosen = options.given_algorithm(algorithm, instance.metric, lam)
    if html:
        check_target(html, [file])
    with at(file):
        played = page(instance, algorithm, file.name) if html else ""
        report = {"algorithm": algorithm, **_expectation(instance, chosen, max_states)}
        if distribution:
            report["distribution"] = [
                {"assignment": matching, "probability": p, "cost": rwgm.cost(instance, matching)}
                for matching, p in rwgm.distribution(
                    instance, chosen, max_states=max_states
                ).items()
            ]
    if html:
        write_atomically(html, played.encode(errors="replace"))
    (print_json if json else _show)(report)


def _expectation(
    instance: rwgm.Instance, algorithm: rwgm.Algorithm, max_states: int
) -> dict[str, Any]:
    metric = instance.metric
    details: dict[str, Any] = setting(instance, algorithm)
    if isinstance(metric, Tree):
        turns = rwgm.expected_turns(instance, algorithm, max_states=max_states)
        cost = metric.cost_of(turns)
        details["expected_turns"] = turns
        details["optimal_turns"] = [Fraction(pairs) for pairs in rwgm.optimal_turns(instance)]
        if isinstance(metric, rwgm.HST) and algorithm in (rwgm.RWGM, rwgm.MNP, rwgm.Greedy):
            details["cost_polynomial"] = cost_polynomial(turns)  # their choices ignore λ
    else:
        cost = rwgm.expected_cost(instance, algorithm, max_states=max_states)
    optimum = rwgm.optimum(instance)
    ratio = cost / optimum if optimum else None
    return {"expected_cost": cost, "optimum": optimum, "ratio": ratio, **details}


def _polynomial(coefficients: Sequence[Fraction]) -> str:
    powers = ["", "·λ", *(f"·λ^{i}" for i in range(2, len(coefficients)))]
    terms = zip(coefficients, powers, strict=False)
    return " + ".join(written(a) + power for a, power in terms if a) or "0"


def _show(report: dict[str, Any]) -> None:
    rows = [("algorithm", report["algorithm"]), *setting_rows(report)]
    rows.append(("expected cost", number(report["expected_cost"])))
    if "cost_polynomial" in report:
        rows.append(("for any λ", _polynomial(report["cost_polynomial"])))
    rows.append(("optimum", number(report["optimum"])))
    rows.append(("ratio", number(report["ratio"]) if report["ratio"] else "none: the optimum is 0"))
    print_table(rows)
    if "expected_turns" in report:
        say()
        turns = enumerate(zip(report["expected_turns"], report["optimal_turns"], strict=True))
        print_table(
            [(str(h), number(mean), number(best)) for h, (mean, best) in turns],
            ("height", "expected turns", "optimal turns"),
        )
    if "distribution" in report:
        say()
        print_table(
            [
                (" ".join(map(str, m["assignment"])), number(m["probability"]), number(m["cost"]))
                for m in report["distribution"]
            ],
            ("server of each request", "probability", "cost"),
        )
