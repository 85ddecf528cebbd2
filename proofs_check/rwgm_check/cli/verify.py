"""`rwgm verify`: the status of each claim, and the evidence for it."""

from collections import Counter
from pathlib import Path
from typing import Annotated

import typer
from rich.text import Text

from rwgm import read_instance
from rwgm.exact.chance import MAX_STATES
from rwgm.exact.logarithm import Base
from rwgm.files.instance_file import to_json
from rwgm_check.cli import options
from rwgm_check.cli.output import print_json, print_table, say, tracking
from rwgm_check.show.text import instance_text
from rwgm_check.verify.report import Described, Result, described, evidence_lines
from rwgm_check.verify.run import select, verify

STYLES = {"proved": "bold green", "holds": "green", "refuted": "red", "undecided": "yellow"}


def command(
    names: Annotated[
        list[str] | None,
        typer.Argument(metavar="[CLAIM]...", help="Ids, or labels such as lemma-7. Default: all."),
    ] = None,
    instance: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Judge the claims on this instance alone.")
    ] = None,
    steps: Annotated[bool, typer.Option("--steps", help="Show the steps of the proofs.")] = False,
    listing: Annotated[bool, typer.Option("--list", help="Name the claims; check none.")] = False,
    thorough: Annotated[bool, typer.Option("--thorough", help="Search larger scopes.")] = False,
    log_base: Annotated[Base, typer.Option(help='How to read the paper\'s "log".')] = "e",
    max_states: options.MaxStates = MAX_STATES,
    repair: options.Repair = False,
    json: options.Json = False,
) -> None:
    """Check the paper's lemmas and the steps of their proofs."""
    chosen, names = select(names or []), names or []
    shown = {c.id for c in chosen if steps or c.kind == "statement" or c.id in names}
    if listing:
        _list([described(c) for c in chosen if json or c.id in shown], json=json)
        return
    given = read_instance(instance, repair=repair) if instance else None
    with tracking("Checking claims") as progress:
        found = verify(
            *names,
            instance=given,
            thorough=thorough,
            log_base=log_base,
            max_states=max_states,
            progress=progress,
        )
    if json:
        print_json(found)
    else:
        failed = [e for e in found.claims if not e.as_recorded]
        # A failed step is shown unasked, unless its statement's failure already tells the story.
        explained = {e.paper for e in failed if e.kind == "statement"}
        shown |= {e.id for e in failed if e.paper not in explained}
        _show([e for e in found.claims if e.id in shown], bool(instance))
        _summarize(found.claims, found.skipped, hint=not steps)
    raise typer.Exit(0 if found.passed else 1)


def _name(entry: Result) -> str:
    if entry.kind == "step":
        return f"  · {entry.id}"
    return f"{entry.paper or 'Not in the paper'}\n{entry.id}"


def _list(entries: list[Described], *, json: bool) -> None:
    if json:
        print_json({"claims": entries})
    else:
        rows = [(e.id, e.paper or "", e.kind, e.title) for e in entries]
        print_table(rows, ("id", "paper", "kind", "claim"))


def _show(entries: list[Result], on_instance: bool) -> None:
    rows = []
    for entry in entries:
        status = Text(entry.status, STYLES[entry.status])
        details = evidence_lines(entry)
        if on_instance and entry.sides:
            details = [entry.title, *map(str, entry.sides)]
            if entry.evidence[0].cases > 1 or "up to 1 " in entry.evidence[0].scope:
                details += evidence_lines(entry)
        if entry.known_false:
            details.append(f"known to be false; use {entry.repair}")
        rows.append((_name(entry), status, "\n".join(details), str(entry.tightest or "")))
    print_table(rows, ("claim", "status", "evidence (cases)", "tightest"))
    for entry in entries:
        if entry.status == "refuted":
            say(f"\n{entry.paper or 'Not in the paper'}, {entry.id}: {entry.title}", "bold")
            for condition in (c for c in entry.sides or () if not c.holds):
                say(f"Refuted:  {condition}")
            for name, value in (entry.witness or {}).items():
                say(f"with {name} = {value}")
            if entry.counterexample and not on_instance:
                say(instance_text(to_json(entry.counterexample)))


def _summarize(entries: list[Result], skipped: dict[str, str], *, hint: bool) -> None:
    say()
    for kind in ("statement", "step"):
        counts = Counter(
            e.status + " as recorded" * (e.status == "refuted" and e.known_false)
            for e in entries
            if e.kind == kind
        )
        if counts:
            tally = ", ".join(f"{count} {status}" for status, count in sorted(counts.items()))
            ending = " Show them with --steps." if hint and kind == "step" else ""
            say(f"{kind.capitalize()}s: {tally.replace('holds', 'hold')}.{ending}")
    for reason, count in Counter(skipped.values()).items():
        say(f"Steps not checked: {count} ({reason}).")
