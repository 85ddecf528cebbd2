"""`rwgm oracle`: judge a program in any language."""

from collections.abc import Iterator
from contextlib import contextmanager
from math import inf
from pathlib import Path
from time import monotonic
from typing import Annotated

import typer

from rwgm import InputError, Instance, read_instance
from rwgm.exact.errors import at, note
from rwgm.files.json.instance_file import from_json
from rwgm.files.text import parse_json
from rwgm_check.cli import options
from rwgm_check.cli.output import complain, print_json, progress, say
from rwgm_check.oracle.arguments import bias_as_probability, require_at_least
from rwgm_check.oracle.embeddings.embedding_check import EmbeddingRequirements
from rwgm_check.oracle.fault_log import FaultLog
from rwgm_check.oracle.program_run import ProgramRun
from rwgm_check.oracle.progress import StageProgress
from rwgm_check.oracle.protocol.program import Program
from rwgm_check.oracle.report.records import OracleReport
from rwgm_check.oracle.report.replay import add_replays
from rwgm_check.oracle.report.text import report_text
from rwgm_check.oracle.rules.move_checker import RANDOMIZED, JudgedAlgorithm

SECONDS_BETWEEN_LINES = 10  # of progress, where there is no terminal


@contextmanager
def _progress_display() -> Iterator[StageProgress]:
    """Show each stage's time left: as a bar on a terminal, and elsewhere as a line now and then."""
    with progress() as bar:
        task = bar.add_task("")
        stage = ""
        stage_began = last_line_at = monotonic()

        def show(title: str, share_done: float) -> None:
            nonlocal stage, stage_began, last_line_at
            now = monotonic()
            if title != stage or share_done == 0:
                stage = title
                stage_began = now
                bar.reset(task, description=title)
            bar.update(task, completed=100 * share_done)
            if bar.disable and share_done > 0 and now - last_line_at >= SECONDS_BETWEEN_LINES:
                last_line_at = now
                seconds_left = (now - stage_began) * (1 - share_done) / share_done
                complain(
                    f"{title}: {share_done:.0%}, about {seconds_left:.0f} s left in this stage"
                )

        yield StageProgress(show)


def _replayed(content: str | None) -> dict[str, Instance]:
    """The instance that is the value of --replay, under that name; none if there is no value."""
    with at("--replay"):
        return {} if content is None else {"--replay": from_json(parse_json(content))}


def _given(**values: object) -> list[str]:
    """The flags with these names and values, without those that have none."""
    return [f"--{name.replace('_', '-')}={x}" for name, x in values.items() if x is not None]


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
    timeout: Annotated[float, typer.Option(help="Seconds to wait for a line.")] = 10,
    tolerance: Annotated[float, typer.Option(help="A tree's relative error.")] = 1e-6,
    max_stretch: Annotated[
        float | None, typer.Option(help="The most that a pair's mean stretch may be.")
    ] = None,
    lam: Annotated[
        str | None,
        typer.Option(
            "--lambda", metavar="NUMBER", help="Require Theorem 8 of the trees, at this λ."
        ),
    ] = None,
    keep_going: Annotated[
        bool, typer.Option("--keep-going", help="Go on after a fault, and list each kind.")
    ] = False,
    seed: options.Seed = None,
    json: options.Json = False,
) -> None:
    """Judge an implementation by its moves and their distribution."""
    bias_probability = 0 if embedding else bias_as_probability(bias)  # no tree needs it
    require_at_least("--timeout", timeout, 0.01)
    require_at_least("--tolerance", tolerance, 0)
    if tolerance == inf:
        note("--tolerance is infinite, so no tree can fail for its distances")
    if max_stretch is not None:
        require_at_least("--max-stretch", max_stretch, 1)
    seed = options.given_seed(seed)
    if max_stretch and not embedding:
        raise InputError("--max-stretch goes with --embedding")
    if lam and not embedding and algorithm not in RANDOMIZED:
        raise InputError(f"--lambda goes with --embedding, or with {', '.join(RANDOMIZED)}")
    requirements = EmbeddingRequirements(tolerance, max_stretch, options.given_lambda(lam))
    users_cases = _replayed(replay) | {str(path): read_instance(path) for path in instance or ()}
    with _progress_display() as display:

        def judge(case: str | None, *, shrinks: bool = False) -> OracleReport:
            """Judge a fresh process of the program: on this case alone, or as the flags say."""
            run = ProgramRun(
                Program(program, timeout, may_embed=algorithm in RANDOMIZED),
                users_cases if case is None else _replayed(case),
                only_users_cases=case is not None or replay is not None,
                seed=seed,
                fault_log=FaultLog(keep_going=keep_going and case is None),
                progress=display,
                shrinks=shrinks,
            )
            if embedding:
                return run.judge_embedding(requirements)
            return run.judge_matcher(algorithm, bias_probability, requirements)

        report = judge(None, shrinks=True)
        kind = ["--embedding"] if embedding else [f"--algorithm={algorithm}", f"--bias={bias:g}"]
        flags = kind + _given(tolerance=tolerance, max_stretch=max_stretch, **{"lambda": lam})
        flags += _given(timeout=f"{timeout:g}", seed=seed)
        whole_run = _given(replay=replay) + [f"--instance={path}" for path in instance or ()]
        if keep_going:
            whole_run.append("--keep-going")
        add_replays(report, judge, flags, whole_run, program)
    if json:
        print_json(report)
    else:
        say(report_text(report))
    raise typer.Exit(0 if report.verdict == "pass" else 1)
