"""`rwgm game`: the best ratio that any online algorithm can have on a small metric."""

from functools import partial
from json import dumps
from typing import Annotated

import typer

from rwgm.adversary.rules import MAX_SIZE, Game
from rwgm.adversary.solution import solved
from rwgm.exact.budget import MAX_STATES
from rwgm.exact.errors import at
from rwgm.files.json.instance_file import json_value
from rwgm_check.cli import options
from rwgm_check.cli.output import print_json, print_table, progress_callback, setting_rows
from rwgm_check.show.text import worst_ratio


def command(
    file: options.File,
    algorithm: options.AlgorithmName = "rwgm",
    lam: options.Lambda = None,
    max_size: Annotated[
        int, typer.Option(min=1, help="The most request sequences times sets of free servers.")
    ] = MAX_SIZE,
    max_states: options.MaxStates = MAX_STATES,
    repair: options.Repair = False,
    json: options.Json = False,
) -> None:
    """Solve the game on a file's servers and points, and give an algorithm's worst case."""
    instance = options.load(file, lam, repair=repair)
    chosen = options.given_algorithm(algorithm, instance.metric, lam)
    with at(file), progress_callback("Solving the game") as progress:
        game = Game(instance)
        found = solved(game, chosen, max_size, max_states, progress)
    if json:
        print_json({"algorithm": algorithm}, found)
        return
    ratio = partial(worst_ratio, pays=bool(found.best_deterministic))
    print_table(
        [
            ("sequences", f"any {game.n} of {len(game.points)} points"),
            *setting_rows(found.setting),
            ("best deterministic ratio", ratio(found.best_deterministic)),
            ("best randomized ratio", ratio(found.best_randomized)),
            (f"worst ratio of {algorithm}", ratio(found.worst_ratio)),
            ("on the requests", dumps(json_value(found.worst_requests), ensure_ascii=False)),
        ]
    )
