"""`rwgm match`: one run of an algorithm on the user's own data."""

from decimal import Decimal
from pathlib import Path
from typing import Annotated

import typer

from rwgm.algorithms.runs import Served, serve_each
from rwgm.exact.errors import note
from rwgm.exact.numbers import readable, total
from rwgm.files.csv.problem import Problem
from rwgm.files.text import STANDARD_INPUT
from rwgm.files.writing import as_text, check_target, csv_bytes, is_fragile, write_atomically
from rwgm.method import allowing, twin_log
from rwgm.offline import MAX_PAIRS, noting_rounding, optimum_within
from rwgm_check.cli import options
from rwgm_check.cli.inputs import Inputs, with_inputs
from rwgm_check.cli.output import complain, print_json, print_table, printable, progress, say
from rwgm_check.cli.summary import Context, context_rows, length_text, optimum_row
from rwgm_check.show import plots
from rwgm_check.show.text import decimal


@with_inputs
def command(
    inputs: Inputs,
    notes: list[str],
    algorithm: options.AlgorithmName = "rwgm",
    method: options.MethodName = "auto",
    seed: options.Seed = None,
    output: Annotated[
        Path | None, typer.Option("--output", "-o", metavar="FILE", help="Write the pairs as CSV.")
    ] = None,
    force_text: Annotated[
        bool, typer.Option("--force-text", help='Write ids as ="0E8", for a spreadsheet.')
    ] = False,
    plot: options.Plot = None,
    max_pairs: options.MaxPairs = MAX_PAIRS,
    json: options.Json = False,
) -> None:
    """Match requests to servers online, and compare the cost with the optimum."""
    sources = [*inputs.paths, options.code_of(algorithm)]
    if output:
        check_target(output, sources)
    if plot:
        plots.check_plot(plot, [*sources, output])
    problem = inputs.read()
    seed = options.given_seed(seed)
    chosen = options.given_algorithm(algorithm, problem.metric, inputs.lam)
    streaming = inputs.requests == STANDARD_INPUT
    served: list[Served] = []
    try:
        with twin_log() as ran, allowing(method):
            if streaming:
                complain(f"seed {seed}")
                for pair in serve_each(problem, problem.requests, chosen, seed, method):
                    _print_pair(problem, len(served), pair, json=json)
                    served.append(pair)
            else:
                requests = list(problem.requests)
                with progress() as bar:
                    pairs = serve_each(problem, requests, chosen, seed, method)
                    served += list(bar.track(pairs, len(requests), description="Matching"))
    except BaseException:
        if output and served:  # what a stream has been told is not lost with a later bad line
            _write_pairs(output, problem, served, force_text=force_text)
        raise
    if output:
        _write_pairs(output, problem, served, force_text=force_text)
    instance = problem.instance([request for request, _, _ in served])
    assignment = tuple(server for _, server, _ in served)
    cost = noting_rounding(instance, total(pair.distance for pair in served))
    best = optimum_within(instance, max_pairs)
    context = Context.of(instance, chosen, seed, best, max_pairs, problem.columns)
    if plot:
        against = f", {decimal(cost / best, 3)} times the optimum" if best else ""
        title = f"{algorithm}, seed {seed}: cost {decimal(cost, 5)}{against}"
        plots.save(plots.matching(instance, assignment, title), plot)
    if json and not streaming:
        ids = [problem.servers[server].id for server in assignment]
        paid = {"cost": cost, "ratio": cost / best if best else None}
        answers = {"assignment": assignment, "server_ids": ids, "notes": notes}
        if inputs.order_by:  # the assignment is no longer in the order of the file
            answers["request_ids"] = [request.id for request, _, _ in served]
        print_json(
            {"algorithm": algorithm, "method": ran.method}, context, paid, answers, indent=None
        )
        return
    rows = [
        ("algorithm", algorithm),
        options.method_row(ran.method),
        *context_rows(context),
        ("cost", length_text(context, cost)),
        optimum_row(context),
        ("ratio", decimal(cost / best, 4) if best else "none"),
    ]
    print_table(rows, stderr=streaming)
    if not streaming and not output:
        _print_first_pairs(problem, served)


def _csv_row(problem: Problem, number: int, pair: Served, *, force_text: bool) -> list[object]:
    """The cells of one pair: the request's number and id, the server's, and their distance."""
    request, server, distance = pair
    request_id, server_id = (
        as_text(p.id, force=force_text) for p in (request, problem.servers[server])
    )
    text = readable(distance)
    return [number, request_id, server, server_id, text if "/" in text else Decimal(text)]


def _print_pair(problem: Problem, number: int, pair: Served, *, json: bool) -> None:
    """Print one pair at once, as a line of JSON or CSV, in answer to a streamed request."""
    request, server, distance = pair
    if json:
        line = {"request": number, "request_id": request.id, "server": server}
        print_json(
            line | {"server_id": problem.servers[server].id, "distance": distance}, indent=None
        )
    else:
        row = csv_bytes([_csv_row(problem, number, pair, force_text=False)])
        print(printable(row.decode("utf-8-sig").rstrip()), flush=True)


def _write_pairs(path: Path, problem: Problem, served: list[Served], *, force_text: bool) -> None:
    """Write the pairs as CSV, and warn if a spreadsheet would take an id for a number."""
    header = ["request", "request_id", "server", "server_id", "distance"]
    rows = [_csv_row(problem, k, pair, force_text=force_text) for k, pair in enumerate(served)]
    write_atomically(path, csv_bytes([header, *rows]))
    ids = (cell for _, request_id, _, server_id, _ in rows for cell in (request_id, server_id))
    if fragile := next((cell for cell in ids if is_fragile(str(cell))), None):
        note(f"a spreadsheet may take the id {fragile} for a number; --force-text stops it")


def _print_first_pairs(problem: Problem, served: list[Served], most: int = 10) -> None:
    """Print a table of the first pairs, and say how many more there are."""
    say()
    rows = [(r.id, problem.servers[s].id, decimal(d)) for r, s, d in served[:most]]
    print_table(rows, ("request", "server", "distance"))
    if len(served) > most:
        say(f"and {len(served) - most:,} more; --output FILE writes them all")
