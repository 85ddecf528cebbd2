"""`rwgm verify`: the status of each claim, and the evidence for it."""

from collections import Counter
from pathlib import Path
from typing import Annotated, Any

import typer
from rich.text import Text

from rwgm import InputError, Instance, read_instance
from rwgm.exact.chance import MAX_STATES, state_limit
from rwgm.exact.logarithm import Base
from rwgm_check.cli import options
from rwgm_check.cli.output import print_json, print_table, progress, say
from rwgm_check.show.text import instance_text
from rwgm_check.verify import report
from rwgm_check.verify.verdict import Verdict, check_all, check_instance, require_contracts, select
from rwgm_specs.claim import Claim

STEP_SERVERS = 16  # the steps of a proof list whole distributions, so they do not scale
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
    require_contracts()
    chosen, names = select(names or []), names or []
    shown = {c.id for c in chosen if steps or c.kind == "statement" or c.id in names}
    if listing:
        _list([report.described(c) for c in chosen if json or c.id in shown], json=json)
        return
    skipped: dict[str, str] = {}
    if instance:
        with state_limit(max_states):
            given = read_instance(instance, repair=repair)
            verdicts, skipped = _on_instance(chosen, given, log_base, names, thorough=thorough)
        if not verdicts:
            raise InputError(f"{instance}: none of the chosen claims applies to this instance")
    else:
        with progress() as bar:
            found = check_all(chosen, log_base, thorough=thorough)
            verdicts = list(bar.track(found, len(chosen), description="Checking claims"))
        verdicts.sort(key=lambda verdict: chosen.index(verdict.claim))
    entries = [report.record(verdict) for verdict in verdicts]
    if json:
        print_json({"log_base": log_base, "claims": entries, "skipped": skipped})
    else:
        failed = [e for e in entries if not e["as_recorded"]]
        # A failed step is shown unasked, unless its statement's failure already tells the story.
        explained = {e["paper"] for e in failed if e["kind"] == "statement"}
        shown |= {e["id"] for e in failed if e["paper"] not in explained}
        _show([e for e in entries if e["id"] in shown], bool(instance))
        _summarize(entries, skipped, hint=not steps)
    raise typer.Exit(0 if all(verdict.as_recorded for verdict in verdicts) else 1)


def _on_instance(
    chosen: list[Claim], instance: Instance, base: Base, names: list[str], *, thorough: bool
) -> tuple[list[Verdict], dict[str, str]]:
    """The verdicts of the claims that apply, and the reason for each step that was left out."""
    verdicts, skipped = [], {}
    with progress() as bar:
        for claim in bar.track(chosen, description="Checking claims"):
            if "instance" not in claim.parameters or not all(
                claim.hypotheses({"instance": instance})
            ):
                continue
            optional = claim.kind == "step" and claim.id not in names
            if optional and len(instance.servers) > STEP_SERVERS and not thorough:
                skipped[claim.id] = f"over {STEP_SERVERS} servers; name it or add --thorough"
                continue
            verdict = check_instance(claim, instance, base)
            if verdict.evidence and optional and verdict.status == "undecided":
                skipped[claim.id] = verdict.evidence[0].scope
            elif verdict.evidence:
                verdicts.append(verdict)
    return verdicts, skipped


def _name(entry: dict[str, Any]) -> str:
    if entry["kind"] == "step":
        return f"  · {entry['id']}"
    return f"{entry['paper'] or 'Not in the paper'}\n{entry['id']}"


def _list(entries: list[dict[str, Any]], *, json: bool) -> None:
    if json:
        print_json({"claims": entries})
    else:
        rows = [(e["id"], e["paper"] or "", e["kind"], e["title"]) for e in entries]
        print_table(rows, ("id", "paper", "kind", "claim"))


def _show(entries: list[dict[str, Any]], on_instance: bool) -> None:
    rows = []
    for entry in entries:
        status = Text(entry["status"], STYLES[entry["status"]])
        details = report.evidence_lines(entry)
        if on_instance and "sides" in entry:
            details = [entry["title"], *map(report.comparison, entry["sides"])]
            if entry["evidence"][0]["cases"] > 1 or "up to 1 " in entry["evidence"][0]["scope"]:
                details += report.evidence_lines(entry)
        if entry["known_false"]:
            details.append(f"known to be false; use {entry['repair']}")
        rows.append((_name(entry), status, "\n".join(details), report.closeness(entry)))
    print_table(rows, ("claim", "status", "evidence (cases)", "tightest"))
    for entry in entries:
        if entry["status"] == "refuted":
            say(
                f"\n{entry['paper'] or 'Not in the paper'}, {entry['id']}: {entry['title']}", "bold"
            )
            for condition in (c for c in entry["sides"] if not c["holds"]):
                say(f"Refuted:  {report.comparison(condition)}")
            for name, value in entry["witness"].items():
                say(f"with {name} = {value}")
            if "counterexample" in entry and not on_instance:
                say(instance_text(entry["counterexample"]))


def _summarize(entries: list[dict[str, Any]], skipped: dict[str, str], *, hint: bool) -> None:
    say()
    for kind in ("statement", "step"):
        counts = Counter(
            e["status"] + " as recorded" * (e["status"] == "refuted" and e["known_false"])
            for e in entries
            if e["kind"] == kind
        )
        if counts:
            tally = ", ".join(f"{count} {status}" for status, count in sorted(counts.items()))
            ending = " Show them with --steps." if hint and kind == "step" else ""
            say(f"{kind.capitalize()}s: {tally.replace('holds', 'hold')}.{ending}")
    for reason, count in Counter(skipped.values()).items():
        say(f"Steps not checked: {count} ({reason}).")
