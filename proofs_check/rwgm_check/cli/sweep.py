"""`rwgm sweep`: every statement about trees, on every instance of one size."""

from pathlib import Path
from typing import Annotated

import typer

from rwgm.exact.numbers import exact
from rwgm.files.json.instance_file import instance_text
from rwgm_check.cli import options
from rwgm_check.cli.output import complain, print_json, print_table, progress_callback, say
from rwgm_check.show.text import decimal
from rwgm_check.sweep.run import sweep
from rwgm_check.sweep.totals import Example, Score, SweepReport
from rwgm_specs import registry


def command(
    height: Annotated[int, typer.Option(min=1, max=8, help="The height of the trees.")],
    servers: Annotated[int, typer.Option(min=1, max=12, help="Servers, and so requests.")],
    claims: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Check the conjectures of this Python file.")
    ] = None,
    workers: Annotated[int, typer.Option(min=1, max=256, help="Local processes.")] = 1,
    scheduler: Annotated[
        str | None, typer.Option(metavar="ADDRESS", help="Run on this Dask cluster instead.")
    ] = None,
    checkpoint: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Save progress here, and resume from it.")
    ] = None,
    json: options.Json = False,
) -> None:
    """Check the statements about trees on all instances of a size, each once up to renaming."""
    with progress_callback("Sweeping") as progress:
        found = sweep(
            height,
            servers,
            claims=claims,
            workers=workers,
            scheduler=scheduler,
            checkpoint=checkpoint,
            progress=progress,
        )
    if found.left_out:
        complain(f"note: the checkpoint began without {', '.join(found.left_out)}; it stays out")
    labels = {} if claims else {c.id: c.section.paper for c in registry.claims().values()}
    if json:
        print_json(_as_json(found, labels))
    else:
        say(f"{found.instances:,} instances, {found.violations:,} violations\n")
        _print_scores(found.scores, labels)
    raise typer.Exit(1 if found.violations else 0)


def _as_json(report: SweepReport, labels: dict[str, str | None]) -> dict[str, object]:
    """The output of `rwgm sweep --json`: totals, each claim's counts, and its tightest instance.

    `labels` has each of our statements' place in the paper.
    """
    counts = []
    tightest = []
    for name, score in report.scores.items():
        names = {"id": name, "paper": labels.get(name)}
        counts.append(names | score.model_dump(exclude={"tightest"}))
        if score.tightest:
            tightest.append(names | score.tightest.model_dump())
    return {
        "height": report.height,
        "servers": report.servers,
        "instances": report.instances,
        "violations": report.violations,
        "claims": counts,
        "tightest": tightest,
        "left_out": report.left_out,
    }


def _point_text(point: object) -> str:
    """A leaf as its branch labels with dots between, or a point of the uniform metric."""
    return ".".join(map(str, point)) if isinstance(point, list) else str(point)


def _tightest_cell(example: Example) -> str:
    """A table cell for the instance closest to a claim's bound: how close, servers and requests."""
    servers, requests = (
        " ".join(map(_point_text, example.instance[side])) for side in ("servers", "requests")
    )
    closeness = exact(example.closeness)
    share = "attained" if closeness == 1 else f"{decimal(100 * closeness, 3)}%"
    return f"{share}: servers {servers}\nrequests {requests}"


def _print_scores(scores: dict[str, Score], labels: dict[str, str | None]) -> None:
    """Print a table with a row for each statement, and then each counterexample."""
    rows = [
        (
            labels.get(name) or "",
            name,
            f"{score.cases:,}",
            f"{score.violations:,}",
            _tightest_cell(score.tightest) if score.tightest else "",
        )
        for name, score in scores.items()
    ]
    headers = "paper", "claim", "cases", "violations", "tightest"
    first_column = 0 if labels else 1  # a user's claims have no place in the paper
    print_table([row[first_column:] for row in rows], headers[first_column:])
    for name, score in scores.items():
        if found := score.counterexample:
            say(f"\n{name} fails: " + "; ".join(map(str, found.sides)), "bold")
            say(instance_text(found.instance))
