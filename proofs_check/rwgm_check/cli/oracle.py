"""`rwgm oracle`: judge a program in any language."""

import shlex
from collections.abc import Iterator
from contextlib import contextmanager
from json import dumps
from pathlib import Path
from time import monotonic
from typing import Annotated

import typer

from rwgm import InputError, read_instance
from rwgm.exact.errors import at
from rwgm.files.json.instance_file import from_json
from rwgm.files.text import parse_json
from rwgm_check.cli import options
from rwgm_check.cli.output import complain, print_json, progress, say
from rwgm_check.oracle.embeddings.embedding_check import EmbeddingRequirements
from rwgm_check.oracle.fault_log import FaultLog
from rwgm_check.oracle.program_run import ProgramRun
from rwgm_check.oracle.progress import Progress
from rwgm_check.oracle.protocol.program import Program
from rwgm_check.oracle.report.records import Failure, explained
from rwgm_check.oracle.rules.move_checker import RANDOMIZED, JudgedAlgorithm

QUIET = 10  # seconds between two lines of progress, where there is no terminal


@contextmanager
def _shown() -> Iterator[Progress]:
    """A bar with the time left on a terminal, and elsewhere a line now and then."""
    with progress() as bar:
        task, stage, began, said = bar.add_task(""), "", monotonic(), monotonic()

        def show(title: str, share: float) -> None:
            nonlocal stage, began, said
            if title != stage or not share:
                stage, began = title, monotonic()
                bar.reset(task, description=title)
            bar.update(task, completed=100 * share)
            if bar.disable and share and monotonic() - said >= QUIET:
                said = monotonic()
                left = (said - began) * (1 - share) / share
                complain(f"{title}: {share:.0%}, about {left:.0f} s left in this stage")

        yield Progress(show)


def command(
    program: Annotated[
        list[str],
        typer.Argument(metavar="COMMAND", help="The program, after --. It runs with no shell."),
    ],
    algorithm: Annotated[
        JudgedAlgorithm, typer.Option(help="What the program should be.")
    ] = "rwgm",
    embedding: Annotated[bool, typer.Option("--embedding", help="Judge a tree embedding.")] = False,
    instance: Annotated[
        list[Path] | None, typer.Option(metavar="FILE", help="Also try this; may be repeated.")
    ] = None,
    replay: Annotated[
        str | None, typer.Option(metavar="JSON", help="Try only this content of an instance file.")
    ] = None,
    bias: Annotated[float, typer.Option(help="Percentage points that sampling must catch.")] = 3,
    timeout: Annotated[float, typer.Option(min=0.01, help="Seconds to wait for a line.")] = 10,
    tolerance: Annotated[float, typer.Option(min=0, help="A tree's relative error.")] = 1e-6,
    max_stretch: Annotated[
        float | None, typer.Option(min=1, help="The most that a pair's mean stretch may be.")
    ] = None,
    lam: Annotated[
        str | None,
        typer.Option("--lambda", metavar="NUMBER", help="Require Theorem 8 of an embedding."),
    ] = None,
    keep_going: Annotated[
        bool, typer.Option("--keep-going", help="Go on after a fault, and list each kind.")
    ] = False,
    seed: options.Seed = None,
    json: options.Json = False,
) -> None:
    """Judge an implementation by its moves and their distribution."""
    seed = options.given_seed(seed)
    subject = Program(program, timeout, on_trees=algorithm in RANDOMIZED)
    with at("--replay"):
        given = {"--replay": from_json(parse_json(replay))} if replay else {}
    given |= {str(path): read_instance(path) for path in instance or ()}
    if (max_stretch or lam) and not embedding:
        raise InputError(f"{'--lambda' if lam else '--max-stretch'} goes with --embedding")
    with _shown() as shown:
        hearing = ProgramRun(
            subject, given, bool(replay), seed, FaultLog(keep_going=keep_going), shown
        )
        if embedding:
            outcome = hearing.as_embedding(
                EmbeddingRequirements(tolerance, max_stretch, options.given_lambda(lam))
            )
            flags = ["--embedding", f"--tolerance={tolerance}"]
            flags += [f"--max-stretch={max_stretch}"] if max_stretch else []
            flags += [f"--lambda={lam}"] if lam else []
        else:
            outcome = hearing.as_matcher(algorithm, bias / 100, tolerance)
            flags = [f"--algorithm={algorithm}", f"--bias={bias:g}"]
            flags += [f"--tolerance={tolerance}"] * subject.embeds
    flags += [f"--timeout={timeout:g}", f"--seed={seed}"]
    for failure in [outcome, *(outcome.faults or ())]:
        if isinstance(failure, Failure):
            case = failure.counterexample
            again = ["--replay", dumps(case, separators=(",", ":"))] if case else []
            failure.replay = shlex.join(["rwgm", "oracle", *flags, *again, "--", *program])
    print_json(outcome) if json else say(explained(outcome))
    raise typer.Exit(0 if outcome.verdict == "pass" else 1)
