"""`rwgm sweep`: every statement about trees, on every instance of one size."""

from pathlib import Path
from typing import Annotated

import typer

from rwgm.exact.numbers import exact
from rwgm_check.cli import options
from rwgm_check.cli.output import complain, print_json, print_table, say, tracking
from rwgm_check.show.text import decimal, instance_text
from rwgm_check.sweep.run import sweep
from rwgm_check.sweep.totals import Example, Score
from rwgm_specs.claim import Claim
from rwgm_specs.registry import claims


def command(
    height: Annotated[int, typer.Option(min=1, max=8, help="The height of the trees.")],
    servers: Annotated[int, typer.Option(min=1, max=12, help="Servers, and so requests.")],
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
    with tracking("Sweeping") as progress:
        found = sweep(
            height,
            servers,
            workers=workers,
            scheduler=scheduler,
            checkpoint=checkpoint,
            progress=progress,
        )
    scores, violations = {claims()[name]: s for name, s in found.scores.items()}, found.violations
    if found.left_out:
        complain(f"note: the checkpoint began without {', '.join(found.left_out)}; it stays out")
    if json:
        size = {"height": height, "servers": servers, "instances": found.instances}
        counts = [
            {"id": c.id, "paper": c.section.paper, **score.model_dump(exclude={"tightest"})}
            for c, score in scores.items()
        ]
        tightest = [
            {"id": c.id, "paper": c.section.paper, **score.tightest.model_dump()}
            for c, score in scores.items()
            if score.tightest
        ]
        print_json(
            size | {"violations": violations, "claims": counts, "tightest": tightest},
            {"left_out": found.left_out},
        )
    else:
        say(f"{found.instances:,} instances, {violations:,} violations\n")
        _show(scores)
    raise typer.Exit(1 if violations else 0)


def _compact(example: Example) -> str:
    servers, requests = (
        " ".join(".".join(map(str, leaf)) for leaf in example.instance[side])
        for side in ("servers", "requests")
    )
    share = decimal(100 * exact(example.closeness), 3)
    share = "attained" if example.closeness == "1" else f"{share}%"
    return f"{share}: servers {servers}\nrequests {requests}"


def _show(scores: dict[Claim, Score]) -> None:
    rows = [
        (
            c.section.paper or "",
            c.id,
            f"{s.cases:,}",
            f"{s.violations:,}",
            _compact(s.tightest) if s.tightest else "",
        )
        for c, s in scores.items()
    ]
    print_table(rows, ("paper", "claim", "cases", "violations", "tightest"))
    for claim, score in scores.items():
        if found := score.counterexample:
            say(f"\n{claim.id} fails: " + "; ".join(map(str, found.sides)), "bold")
            say(instance_text(found.instance))
