"""`rwgm verify`: the status of each claim, and the evidence for it."""

import shlex
from pathlib import Path
from typing import Annotated

import typer
from rich.text import Text

from rwgm import read_instance
from rwgm.exact.logarithm import Base
from rwgm.machine.cores import usable_cores
from rwgm_check.cli import options
from rwgm_check.cli.output import (
    console,
    print_json,
    print_table,
    printable,
    progress_callback,
    say,
)
from rwgm_check.verify.choosing import claims_of_file, select
from rwgm_check.verify.report.records import Described, Result, described, evidence_lines
from rwgm_check.verify.report.summary import Report, failures, summary, tally
from rwgm_check.verify.run import verify

STYLES = {"proved": "bold green", "holds": "green", "refuted": "red", "undecided": "yellow"}


def command(
    names: Annotated[
        list[str] | None,
        typer.Argument(metavar="CLAIM", help="Ids, or labels such as lemma-7. Default: all."),
    ] = None,
    claims: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Check the conjectures of this Python file.")
    ] = None,
    instance: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Judge the claims on this instance alone.")
    ] = None,
    details: Annotated[
        bool, typer.Option("--details", help="Show each engine's evidence.")
    ] = False,
    steps: Annotated[bool, typer.Option("--steps", help="Show the steps of the proofs.")] = False,
    listing: Annotated[bool, typer.Option("--list", help="Name the claims; check none.")] = False,
    thorough: Annotated[bool, typer.Option("--thorough", help="Search larger scopes.")] = False,
    coq: Annotated[bool, typer.Option("--coq", help="Also check the Coq proofs.")] = False,
    log_base: Annotated[Base, typer.Option(help='How to read the paper\'s "log".')] = "e",
    max_servers: Annotated[
        int, typer.Option(min=0, max=12, metavar="N", help="Try every instance up to N servers.")
    ] = 0,
    max_height: Annotated[
        int, typer.Option(min=0, max=8, metavar="H", help="Try every tree up to height H.")
    ] = 0,
    max_states: Annotated[
        int | None, typer.Option(min=1, help="Give up on an exact answer that needs more states.")
    ] = None,
    repair: options.Repair = False,
    json: options.Json = False,
) -> None:
    """Check the paper's lemmas and the steps of their proofs, or your own conjectures."""
    names = names or []
    chosen = claims_of_file(claims, names) if claims else select(names)
    shown = {c.id for c in chosen if steps or claims or c.kind == "statement" or c.id in names}
    if listing:
        _print_list([described(c) for c in chosen if json or c.id in shown], json=json)
        return
    given = read_instance(instance, repair=repair) if instance else None
    with progress_callback("Checking claims") as progress:
        found = verify(
            *(chosen if claims else names),
            instance=given,
            thorough=thorough,
            coq=coq,
            log_base=log_base,
            max_servers=max_servers,
            max_height=max_height,
            max_states=max_states,
            workers=min(usable_cores(), 4),
            progress=progress,
        )
    if json:
        print_json(found)
    elif details or steps or any(c.kind == "step" and c.id in names for c in chosen):
        _print_details(found, shown)
    else:
        _print_summary(found)
    if claims and not given and not json and any(c.counterexample for c in found.claims):
        replay = shlex.join(["rwgm", "verify", "--claims", str(claims), "--instance", "FILE"])
        say(f"\nSave an instance as FILE to replay it: {replay}")
    raise typer.Exit(0 if found.passed else 1)


def _print_summary(found: Report) -> None:
    """Print the one-screen summary, with each status in its colour."""
    text = Text(printable(summary(found)))
    for status, style in STYLES.items():
        text.highlight_regex(rf"(?m)(?<=^.{{13}}){status}\b", style)
    console().print(text, soft_wrap=True)


def _name(entry: Result) -> str:
    """A claim's first cell in the table: a statement's place and id, or a step's id, indented."""
    if entry.kind == "step":
        return f"  · {entry.id}"
    return f"{entry.paper or 'Not in the paper'}\n{entry.id}"


def _print_list(entries: list[Described], *, json: bool) -> None:
    """Print the claims' ids and titles, as a table or as JSON."""
    if json:
        print_json({"claims": entries})
    else:
        rows = [(e.id, e.paper or "", e.kind, e.title) for e in entries]
        print_table(rows, ("id", "paper", "kind", "claim"))


def _print_details(found: Report, shown: set[str]) -> None:
    """Print a table of each claim's status and evidence, then the failures and the totals.

    It lists the claims whose ids are in `shown`, any with an unexpected outcome, and the checks of
    the twins.
    """
    listed = [e for e in found.claims if e.id in shown or not e.as_recorded] + found.twins
    rows = []
    for entry in listed:
        lines = evidence_lines(entry)
        if entry.sides and entry.evidence[0].method == "instance":
            lines = [entry.title, *map(str, entry.sides), *lines]
        if entry.known_false:
            lines.append(f"known to be false; use {entry.repair}")
        status = Text(entry.status, STYLES[entry.status])
        tightest = str(entry.tightest or "")
        rows.append((_name(entry), status, "\n".join(lines), tightest))
    print_table(rows, ("claim", "status", "evidence (cases)", "tightest"))
    say("\n".join([*failures(e for e in listed if e.status == "refuted" or not e.as_recorded), ""]))
    for kind in "statement", "step":
        if counts := tally(entry for entry in found.claims if entry.kind == kind):
            say(f"{kind.capitalize()}s: {counts}.")
    for name, reason in found.skipped.items():
        say(f"{name} was not checked: {reason}")
