"""`rwgm worst`: an algorithm's exact competitive ratio on a file's servers."""

from json import dumps
from pathlib import Path
from typing import Annotated

import typer

from rwgm import HST, Instance, write_instance
from rwgm.adversary.rules import Game
from rwgm.adversary.worst import WorstCase, worst_of
from rwgm.exact.budget import MAX_STATES, Budget
from rwgm.exact.errors import at, note
from rwgm.files.json.instance_file import InstanceWithPoints, json_value
from rwgm.files.writing import check_target
from rwgm_check.cli import options
from rwgm_check.cli.output import print_json, print_table, progress_callback, setting_rows
from rwgm_check.show.text import number, worst_ratio


def command(
    file: options.File,
    algorithm: options.AlgorithmName = "rwgm",
    random_order: Annotated[
        bool, typer.Option("--random-order", help="The requests come in a uniformly random order.")
    ] = False,
    output: Annotated[
        Path | None,
        typer.Option("--output", "-o", metavar="FILE", help="Save the worst case as an instance."),
    ] = None,
    lam: options.Lambda = None,
    max_states: options.MaxStates = MAX_STATES,
    repair: options.Repair = False,
    json: options.Json = False,
) -> None:
    """Give an algorithm's exact competitive ratio on a file's servers, and the worst requests."""
    instance = options.load(file, lam, repair=repair)
    chosen = options.given_algorithm(algorithm, instance.metric, lam)
    if output:
        check_target(output, [file, options.code_of(algorithm)])
    with at(file), progress_callback("Searching") as progress:
        game = Game(instance)
        found = worst_of(
            game, chosen, Budget(max_states), random_order=random_order, progress=progress
        )
    if json:
        print_json({"algorithm": algorithm}, found)
    else:
        _print_worst_case(algorithm, game, found)
    if output:
        _save(output, game, found)
        if random_order:
            note(f"{output} has the requests in one order; `compare --shuffle` samples them all")
        if lam and not isinstance(instance.metric, HST):
            note(f"{output} cannot hold the embedding's λ; give --lambda {lam} to replay it")


def _save(path: Path, game: Game, found: WorstCase) -> None:
    """Write the worst case as an instance file, in which the adversary has the same points."""
    parts = game.setting.metric, game.setting.servers, found.worst_requests
    named = set(Game(Instance(*parts)).points)
    further = [point for point in game.points if point not in named]
    write_instance(InstanceWithPoints(*parts, further), path)


def _print_worst_case(algorithm: str, game: Game, found: WorstCase) -> None:
    """Print the ratio, and the requests that attain it, with their cost and optimum."""
    order = "a uniformly random" if found.random_order else "the worst"
    print_table(
        [
            ("algorithm", algorithm),
            ("requests", f"any {game.n} of {len(game.points)} points, in {order} order"),
            *setting_rows(found.setting),
            ("worst ratio", worst_ratio(found.worst_ratio, pays=bool(found.expected_cost))),
            ("on the requests", dumps(json_value(found.worst_requests), ensure_ascii=False)),
            ("expected cost", number(found.expected_cost)),
            ("optimum", number(found.optimum)),
        ]
    )
