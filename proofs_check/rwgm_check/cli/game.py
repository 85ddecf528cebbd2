"""`rwgm game`: the best ratio that any online algorithm can have on a small metric."""

from fractions import Fraction
from json import dumps
from typing import Annotated

import typer

from rwgm.answers.game.deterministic import best_deterministic, worst_case
from rwgm.answers.game.randomized import best_randomized
from rwgm.answers.game.rules import MAX_SIZE, Game
from rwgm.exact.chance import MAX_STATES
from rwgm.exact.errors import at
from rwgm.files.instance_file import plain
from rwgm_check.cli import options
from rwgm_check.cli.output import print_json, print_table, progress, setting, setting_rows
from rwgm_check.show.text import number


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
    with at(file), progress() as bar:
        game, task = Game(instance, max_size), bar.add_task("Solving the game", total=3)
        worst, sequence = worst_case(game, chosen, max_states)
        bar.advance(task)
        deterministic = best_deterministic(game)
        bar.advance(task)
        randomized = best_randomized(game)
    draws = randomized.adversary.items() if randomized else ()
    report = {
        "best_deterministic": deterministic,
        "best_randomized": randomized and randomized.ratio,
        "algorithm": algorithm,
        "worst_ratio": worst,
        "worst_requests": game.instance(sequence).requests,
        "adversary": [{"requests": game.instance(s).requests, "probability": p} for s, p in draws],
        **setting(instance, chosen),
    }
    if json:
        print_json(report)
        return

    def ratio(value: Fraction | None) -> str:
        if value:
            return number(value)
        return (
            "unbounded: it pays when the optimum is 0"
            if deterministic
            else "none: every optimum is 0"
        )

    print_table(
        [
            ("sequences", f"any {game.n} of {len(game.points)} points"),
            *setting_rows(report),
            ("best deterministic ratio", ratio(deterministic)),
            ("best randomized ratio", ratio(randomized.ratio if randomized else None)),
            (f"worst ratio of {algorithm}", ratio(worst)),
            ("on the requests", dumps(plain(report["worst_requests"]), ensure_ascii=False)),
        ]
    )
