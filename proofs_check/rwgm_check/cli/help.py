"""What --help shows: a line for each command, examples, and flags without Python's type names."""

import re
from typing import Any

from typer.core import TyperCommand

#: Each command's line in the list, and its examples.
COMMANDS = {
    "verify": (
        "Check the paper's claims, or your own.",
        "verify",
        "verify lemma-7 --steps",
        "verify --claims examples/conjecture.py",
    ),
    "expect": (
        "Give an exact expected cost.",
        "expect examples/tree.json",
        "expect examples/line.json --algorithm greedy --distribution",
    ),
    "match": (
        "Match requests to servers, at any size.",
        "match --servers examples/stations.csv --requests examples/calls.csv",
        "match examples/tree.json --algorithm guarded --seed 1 -o pairs.csv",
    ),
    "compare": (
        "Compare the algorithms on one input.",
        "compare --servers examples/stations.csv --requests examples/calls.csv",
        "compare --family star --size 16",
    ),
    "oracle": ("Judge your implementation.", "oracle -- node examples/oracle/rwgm.js"),
    "vectors": ("Write known answers for your tests.", "vectors vectors/"),
    "sweep": ("Check every tree instance of one size.", "sweep --height 2 --servers 3"),
    "game": ("Find the best ratio that any algorithm can have.", "game examples/star.json"),
}


def _argument(parameter: Any) -> str:
    name = str(parameter.metavar) + "..." * (parameter.nargs == -1)
    return name if parameter.required else f"[{name}]"


def _option(parameter: Any, ctx: Any) -> tuple[str, str]:
    """Typer names a value by its type, or lists its choices in brackets."""
    flags = parameter.get_help_record(ctx)[0]
    for pattern, plain in ("<int.*>", "N"), ("<float.*>", "NUMBER"), ("[<>]", ""):
        flags = re.sub(pattern, plain, flags)
    return flags, parameter.help + f" Default: {parameter.default}." * bool(parameter.default)


class CommandWithExamples(TyperCommand):
    def _parameters(self, kind: str, ctx: Any) -> list[Any]:
        return [p for p in self.get_params(ctx) if p.param_type_name == kind]

    def collect_usage_pieces(self, ctx: Any) -> list[str]:
        return ["[OPTIONS]", *map(_argument, self._parameters("argument", ctx))]

    def format_options(self, ctx: Any, formatter: Any) -> None:
        sections = {
            "Arguments": [(p.metavar, p.help) for p in self._parameters("argument", ctx)],
            "Options": [_option(p, ctx) for p in self._parameters("option", ctx)],
        }
        for title in filter(sections.get, sections):
            with formatter.section(title):
                formatter.write_dl(sections[title])
        with formatter.section("Examples"):
            formatter.write("".join(f"  rwgm {line}\n" for line in COMMANDS[str(self.name)][1:]))
