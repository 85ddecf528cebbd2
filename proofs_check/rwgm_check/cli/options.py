"""The flags that several commands share, so that they mean the same everywhere."""

import secrets
from dataclasses import replace
from fractions import Fraction
from pathlib import Path
from typing import Annotated

import typer

from rwgm import HST, Algorithm, InputError, Instance, Metric, read_instance
from rwgm.algorithms.choosing import resolve, users_algorithm, with_lambda
from rwgm.algorithms.combinations import ALGORITHMS
from rwgm.method import Method
from rwgm.paper.hst import valid_lambda

File = Annotated[Path, typer.Argument(metavar="FILE", help="An instance file.")]
Json = Annotated[bool, typer.Option("--json", help="Print one JSON document.")]
AlgorithmName = Annotated[
    str,
    typer.Option(
        "--algorithm",
        metavar="A",
        help=f"{', '.join(ALGORITHMS)}, or your own as FILE.py:NAME or MODULE:NAME.",
    ),
]
MethodName = Annotated[
    Method,
    typer.Option(
        "--method",
        help="Run the algorithm's own code, or a faster twin with the same results. "
        "auto takes the first on small inputs.",
    ),
]
Lambda = Annotated[
    str | None,
    typer.Option(
        "--lambda",
        metavar="NUMBER",
        help="λ of the tree or the embedding. Default: the file's, "
        "or the least integer ≥ 2(1 + ln n); bbgn and guarded embed with 2.",
    ),
]
MaxStates = Annotated[
    int, typer.Option("--max-states", min=1, help="Refuse an exact answer that needs more states.")
]
Repair = Annotated[
    bool, typer.Option("--repair", help="Mend a table that is no metric, by shortest paths.")
]
Plot = Annotated[
    Path | None, typer.Option(metavar="FILE", help="Draw the result: .png, .svg or .pdf.")
]
MaxPairs = Annotated[
    int, typer.Option(min=0, help="Leave the optimum out past so many servers times requests.")
]
Seed = Annotated[int | None, typer.Option(min=0, help="Default: a new one, which is printed.")]


def given_seed(seed: int | None) -> int:
    """The value of --seed, or a fresh one."""
    return secrets.randbelow(10**9) if seed is None else seed


def given_lambda(text: str | None) -> Fraction | None:
    """Parse and validate the text of --lambda as a fraction. None if the flag was not given."""
    return None if text is None else valid_lambda(text)


def method_row(method: Method) -> tuple[str, str]:
    """The table row that says whether the reference or a twin gave the result."""
    if method == "fast":
        return "method", "fast: a twin with the same results"
    return "method", "reference: the algorithm's own code"


def code_of(algorithm: str) -> Path | None:
    """The path in an --algorithm of the form FILE.py:NAME, or None for a built-in algorithm."""
    place = algorithm.rpartition(":")[0]
    return Path(place) if place else None


def given_algorithm(text: str, metric: Metric, lam: str | None) -> Algorithm:
    """The algorithm that --algorithm names, for this metric and with the λ of --lambda."""
    place, _, name = text.rpartition(":")
    if text.endswith(".py"):
        raise InputError(f"--algorithm {text}: name the algorithm too, as in {text}:NAME")
    chosen = resolve(users_algorithm(place, name) if place else text, metric)
    value = given_lambda(lam)
    return with_lambda(chosen, value) if value else chosen


def load(file: Path, text: str | None, *, repair: bool) -> Instance:
    """Read an instance file. `text`, the value of --lambda if any, overrides its λ."""
    lam = given_lambda(text)
    instance = read_instance(file, repair=repair)
    if lam is not None and isinstance(instance.metric, HST):
        return replace(instance, metric=replace(instance.metric, lam=lam))
    return instance
