"""`rwgm compare`: all the algorithms on one input, over many seeds."""

from dataclasses import replace
from typing import Annotated, Literal

import typer

import rwgm
from rwgm import families
from rwgm.algorithms.combinations import ALGORITHMS
from rwgm.algorithms.comparison import shown_interval
from rwgm.exact.errors import note
from rwgm.files.csv.reading import UsedHeadings
from rwgm.offline import MAX_PAIRS
from rwgm_check.cli import options
from rwgm_check.cli.inputs import Inputs, with_inputs
from rwgm_check.cli.output import print_json, print_table, progress, say
from rwgm_check.cli.summary import Context, context_rows, optimum_row
from rwgm_check.show import plots
from rwgm_check.show.text import decimal

Family = Literal["uniform", "star", "line"]


@with_inputs
def command(
    inputs: Inputs,
    notes: list[str],
    family: Annotated[
        Family | None,
        typer.Option(
            help="Generate the input. uniform: uniformly random points in a square, which is "
            "not the uniform metric. star: a centre joined to leaves by equal edges. "
            "line: greedy's worst case."
        ),
    ] = None,
    size: Annotated[int, typer.Option(min=1, help="The family's number of servers.")] = 32,
    algorithm: Annotated[
        list[str] | None,
        typer.Option(metavar="A", help="Run only this one, or FILE.py:NAME; may be repeated."),
    ] = None,
    method: options.MethodName = "auto",
    runs: Annotated[int, typer.Option(min=1, help="Runs of each algorithm.")] = 30,
    shuffle: Annotated[bool, typer.Option("--shuffle", help="A new order in each run.")] = False,
    seed: options.Seed = None,
    plot: options.Plot = None,
    max_pairs: options.MaxPairs = MAX_PAIRS,
    json: options.Json = False,
) -> None:
    """Compare the algorithms' mean ratios to the optimum, with 95% confidence intervals."""
    if plot:
        plots.check_plot(plot, inputs.paths)
    seed = options.given_seed(seed)
    columns: UsedHeadings = {}
    if family:
        inputs.refuse_csv_flags("--family")
        if inputs.file:
            raise rwgm.InputError("give an instance file or --family, not both")
        instance = _generated(family, size, seed)
        instance = replace(instance, requests=instance.requests[: inputs.first])
    else:
        problem = inputs.read()
        instance = problem.instance(list(problem.requests))
        columns = problem.columns
    names = list(algorithm or ALGORITHMS)
    if not algorithm and len(instance.servers) * len(instance.requests) > max_pairs:
        note("permutation and robust are left out at this size; see --max-pairs")
        names = [name for name in names if name not in ("permutation", "robust")]
    chosen = {name: options.given_algorithm(name, instance.metric, inputs.lam) for name in names}
    with progress() as bar:
        task = bar.add_task("Running", total=runs * len(chosen))
        standings = rwgm.compare(
            instance,
            chosen,
            runs=runs,
            shuffle=shuffle,
            seed=seed,
            max_pairs=max_pairs,
            method=method,
            on_run=lambda: bar.advance(task),
        )
    paper = options.given_algorithm("rwgm", instance.metric, inputs.lam)
    context = Context.of(instance, paper, seed, standings[0].optimum, max_pairs, columns)
    order = f"{runs}, {'shuffled' if shuffle else 'in the order given'}"
    if plot:
        plots.save(plots.standings(standings, f"Runs: {order}"), plot)
    if json:
        print_json(
            context, {"runs": runs, "shuffle": shuffle, "algorithms": standings, "notes": notes}
        )
        return
    print_table([*context_rows(context), ("runs", order), optimum_row(context)])
    say()
    print_table(map(_row, standings), ("algorithm", "mean cost", "mean ratio", "95% interval"))


def _generated(family: Family, size: int, seed: int) -> rwgm.Instance:
    """Generate an instance of the named --family with `size` servers; LimitError if too many."""
    most = {"uniform": 1_000_000, "star": 3000, "line": 1000}[family]
    if size > most:
        raise rwgm.LimitError(f"--size: the {family} family goes up to {most:,} servers")
    if family == "uniform":
        return families.random_plane(size, rwgm.Chance.seeded(seed))
    return families.star(size) if family == "star" else families.exponential_line(size)


def _row(standing: rwgm.Standing) -> tuple[str, str, str, str]:
    """An algorithm's row of the table: its name, mean cost, mean ratio and 95% interval."""
    ratio = "none" if standing.mean_ratio is None else f"{standing.mean_ratio:.4g}"
    low, high = shown_interval(standing) or (0, 0)
    interval = "no spread" if high else ""
    if low < high:
        interval = f"{low:.4g} to {high:.4g}"
    return standing.name, decimal(standing.mean_cost), ratio, interval
