"""`rwgm expect`: the exact expected cost of an algorithm on one instance."""

from collections.abc import Sequence
from fractions import Fraction
from pathlib import Path
from typing import Annotated

import typer

from rwgm.exact.budget import MAX_STATES, reporting
from rwgm.exact.errors import at
from rwgm.exact.numbers import written
from rwgm.expectation.reports import Expectation, expectation
from rwgm.files.writing import check_target, write_atomically
from rwgm_check.cli import options
from rwgm_check.cli.output import print_json, print_table, progress_callback, say, setting_rows
from rwgm_check.show.sandbox.page import check_playable, page
from rwgm_check.show.text import number


def command(
    file: options.File,
    algorithm: options.AlgorithmName = "rwgm",
    method: options.MethodName = "auto",
    lam: options.Lambda = None,
    distribution: Annotated[
        bool, typer.Option("--distribution", help="List every matching with its probability.")
    ] = False,
    html: Annotated[
        Path | None, typer.Option(metavar="OUT", help="Write a page on which to play the game.")
    ] = None,
    max_states: options.MaxStates = MAX_STATES,
    repair: options.Repair = False,
    json: options.Json = False,
) -> None:
    """Give an algorithm's expected cost on an instance as an exact fraction."""
    instance = options.load(file, lam, repair=repair)
    chosen = options.given_algorithm(algorithm, instance.metric, lam)
    if html:
        check_target(html, [file, options.code_of(algorithm)])
    with at(file), progress_callback("Working it out") as progress, reporting(progress):
        if html:
            check_playable(instance, algorithm)
        found = expectation(instance, chosen, max_states, method, with_distribution=distribution)
    if html:
        played = page(instance, algorithm, file.name, found.expected_turns or ())
        write_atomically(html, played.encode(errors="replace"))
    if json:
        print_json({"algorithm": algorithm}, found)
    else:
        _print_expectation(algorithm, found)


def _polynomial(coefficients: Sequence[Fraction]) -> str:
    """Write the polynomial in λ that has these coefficients, the constant first."""
    powers = ["", "·λ", *(f"·λ^{i}" for i in range(2, len(coefficients)))]
    terms = zip(coefficients, powers, strict=False)
    return " + ".join(written(a) + power for a, power in terms if a) or "0"


def _print_expectation(algorithm: str, found: Expectation) -> None:
    """Print the expected cost and the optimum, then two more tables where `found` has them.

    These give the pairs that turn at each height of the tree, and each matching's probability.
    """
    rows = [
        ("algorithm", algorithm),
        options.method_row(found.method),
        *setting_rows(found.setting),
    ]
    rows.append(("expected cost", number(found.expected_cost)))
    if found.cost_polynomial is not None:
        rows.append(("for any λ", _polynomial(found.cost_polynomial)))
    rows.append(("optimum", number(found.optimum)))
    rows.append(("ratio", number(found.ratio) if found.ratio else "none: the optimum is 0"))
    if found.guarantee:
        rows.append(("guarantee", f"{number(found.guarantee)}, for any requests to these servers"))
    print_table(rows)
    if found.expected_turns and found.optimal_turns:
        say()
        turns = enumerate(zip(found.expected_turns, found.optimal_turns, strict=True))
        print_table(
            [(str(h), number(mean), number(best)) for h, (mean, best) in turns],
            ("height", "expected turns", "optimal turns"),
        )
    if found.distribution:
        say()
        print_table(
            [
                (" ".join(map(str, m.assignment)), number(m.probability), number(m.cost))
                for m in found.distribution
            ],
            ("server of each request", "probability", "cost"),
        )
