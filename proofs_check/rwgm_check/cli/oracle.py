"""`rwgm oracle`: judge a program in any language."""

import shlex
import signal
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from json import dumps
from pathlib import Path
from typing import Annotated, Any

import typer

from rwgm import Chance, Euclidean, InputError, Instance, read_instance
from rwgm.exact.errors import at
from rwgm.files.instance_file import from_json
from rwgm.files.text import parse_json
from rwgm_check.cli import options
from rwgm_check.cli.output import print_json, progress, say
from rwgm_check.oracle.embeddings import EmbeddingTrial, Points, point_sets
from rwgm_check.oracle.fault import Fault
from rwgm_check.oracle.outcome import conduct, explained, failure
from rwgm_check.oracle.program import Program
from rwgm_check.oracle.referee import Judged
from rwgm_check.oracle.trial import Trial

MAX_POINTS = 100


def command(
    program: Annotated[
        list[str],
        typer.Argument(metavar="COMMAND", help="The program, after --. It runs with no shell."),
    ],
    algorithm: Annotated[Judged, typer.Option(help="What the program should be.")] = "rwgm",
    embedding: Annotated[bool, typer.Option("--embedding", help="Judge a tree embedding.")] = False,
    instance: Annotated[
        list[Path] | None, typer.Option(metavar="FILE", help="Also try this; may be repeated.")
    ] = None,
    replay: Annotated[
        str | None, typer.Option(metavar="JSON", help="Try only this content of an instance file.")
    ] = None,
    bias: Annotated[float, typer.Option(help="Percentage points that sampling must catch.")] = 3,
    timeout: Annotated[float, typer.Option(min=0.01, help="Seconds to wait for a line.")] = 10,
    tolerance: Annotated[float, typer.Option(min=0, help="Embeddings' relative error.")] = 1e-6,
    max_stretch: Annotated[
        float | None, typer.Option(min=1, help="The most that a pair's mean stretch may be.")
    ] = None,
    seed: options.Seed = None,
    json: options.Json = False,
) -> None:
    """Judge an implementation by its moves and their distribution."""
    seed, subject = options.given_seed(seed), Program(program, timeout)
    with at("--replay"):
        given = {"--replay": from_json(parse_json(replay))} if replay else {}
    given |= {str(path): read_instance(path) for path in instance or ()}
    if max_stretch and not embedding:
        raise InputError("--max-stretch goes with --embedding")
    with _running(subject), progress() as bar:
        if embedding:
            judge = EmbeddingTrial(subject, Chance.seeded(seed), tolerance, max_stretch)
            sets = [] if replay else point_sets(judge.chance)
            sets += [_points(name, case) for name, case in given.items()]
            flags = ["--embedding", f"--tolerance={tolerance}"]
            flags += [f"--max-stretch={max_stretch}"] if max_stretch else []
            report = _greeted(subject) or conduct(
                judge, lambda: [*map(judge.examine, bar.track(sets, description="Embedding"))]
            )
        else:
            trial = Trial(subject, algorithm, Chance.seeded(seed), bias / 100)
            trial.track = lambda items, text: bar.track(items, description=text)
            cases = [_admitted(trial, name, case) for name, case in given.items()]
            flags = [f"--algorithm={algorithm}", f"--bias={bias:g}"]
            report = _greeted(subject) or conduct(
                trial,
                lambda: (
                    [*map(trial.examine, cases)] if replay else trial.run(cases, subject.metrics)
                ),
            )
        stderr = subject.close(politely=report["verdict"] == "pass")
    report |= {"name": subject.name, "seed": seed}
    if report["verdict"] != "pass":
        flags += [f"--timeout={timeout:g}", f"--seed={seed}"]
        if case := report["counterexample"]:
            flags += ["--replay", dumps(case, separators=(",", ":"))]
        report["replay"] = shlex.join(["rwgm", "oracle", *flags, "--", *program])
        report["stderr"] = report["stderr"] or stderr
    print_json(report) if json else say(explained(report))
    raise typer.Exit(0 if report["verdict"] == "pass" else 1)


@contextmanager
def _running(subject: Program) -> Iterator[None]:
    """However the oracle is ended, the program ends with it."""
    names = [name for name in ("SIGTERM", "SIGHUP", "SIGQUIT") if hasattr(signal, name)]
    before = {n: signal.signal(signal.Signals[n], lambda k, _: sys.exit(128 + k)) for n in names}
    try:
        yield
    finally:
        subject.close()
        for name, handler in before.items():
            signal.signal(signal.Signals[name], handler)


def _greeted(subject: Program) -> dict[str, Any] | None:
    try:
        subject.hello()
    except Fault as fault:
        return failure(fault)
    return None


def _admitted(trial: Trial, name: str, case: Instance) -> Instance:
    with at(name):
        return trial.admitted(case)


def _points(name: str, case: Instance) -> Points:
    finite = isinstance(case.metric, Euclidean) and all(
        abs(x) < 10**100 for p in case.servers for x in p
    )
    if not finite or len(case.servers) > MAX_POINTS:
        raise InputError(f"{name}: --embedding takes up to {MAX_POINTS} euclidean servers")
    return [[int(x) if x.denominator == 1 else float(x) for x in point] for point in case.servers]
