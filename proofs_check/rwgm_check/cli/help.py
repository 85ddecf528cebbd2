"""What --help shows: a line for each command, examples, and flags without Python's type names."""

import re
from typing import Any, NamedTuple

from typer.core import TyperCommand


class Description(NamedTuple):
    summary: str  #: the command's line in the list of commands
    examples: list[str]  #: what to type after `rwgm`


COMMANDS = {
    "verify": Description(
        "Check the paper's claims, or your own.",
        ["verify", "verify lemma-7 --steps", "verify --claims examples/conjecture.py"],
    ),
    "expect": Description(
        "Give an exact expected cost.",
        [
            "expect examples/tree.json",
            "expect examples/line.json --algorithm greedy --distribution",
        ],
    ),
    "match": Description(
        "Match requests to servers, at any size.",
        [
            "match --servers examples/stations.csv --requests examples/calls.csv",
            "match examples/tree.json --algorithm guarded --seed 1 -o pairs.csv",
        ],
    ),
    "compare": Description(
        "Compare the algorithms on one input.",
        [
            "compare --servers examples/stations.csv --requests examples/calls.csv",
            "compare --family star --size 16",
        ],
    ),
    "oracle": Description("Judge your implementation.", ["oracle -- node examples/oracle/rwgm.js"]),
    "vectors": Description("Write known answers for your tests.", ["vectors vectors/"]),
    "sweep": Description(
        "Check every tree instance of one size.",
        [
            "sweep --height 2 --servers 3",
            "sweep --height 1 --servers 3 --claims examples/conjecture.py",
        ],
    ),
    "worst": Description(
        "Find an algorithm's exact competitive ratio.",
        [
            "worst examples/adversary.json",
            "worst examples/line.json --algorithm greedy --random-order",
        ],
    ),
    "game": Description(
        "Find the best ratio that any algorithm can have.", ["game examples/star.json"]
    ),
}


def _usage_word(argument: Any) -> str:
    """A positional argument as the usage line shows it, such as FILE or [CLAIM...]."""
    name = str(argument.metavar)
    if argument.nargs == -1:
        name += "..."
    return name if argument.required else f"[{name}]"


def _option_row(option: Any, ctx: Any) -> tuple[str, str]:
    """An option's flags, and its help with its default. N and NUMBER replace Python's types."""
    flags = option.get_help_record(ctx)[0]
    for pattern, plain in ("<int.*>", "N"), ("<float.*>", "NUMBER"), ("[<>]", ""):
        flags = re.sub(pattern, plain, flags)
    if option.default:
        return flags, f"{option.help} Default: {option.default}."
    return flags, option.help


class CommandWithExamples(TyperCommand):
    """A Typer command whose --help names no Python types, and ends with examples."""

    def _parameters(self, kind: str, ctx: Any) -> list[Any]:
        """The command's parameters of one kind: "argument" or "option"."""
        return [p for p in self.get_params(ctx) if p.param_type_name == kind]

    def collect_usage_pieces(self, ctx: Any) -> list[str]:
        """The words that follow the command's name in its usage line."""
        return ["[OPTIONS]", *map(_usage_word, self._parameters("argument", ctx))]

    def format_options(self, ctx: Any, formatter: Any) -> None:
        """Write the help's sections of arguments, options and examples."""
        sections = {
            "Arguments": [(p.metavar, p.help) for p in self._parameters("argument", ctx)],
            "Options": [_option_row(p, ctx) for p in self._parameters("option", ctx)],
        }
        for title, rows in sections.items():
            if rows:
                with formatter.section(title):
                    formatter.write_dl(rows)
        with formatter.section("Examples"):
            for example in COMMANDS[str(self.name)].examples:
                formatter.write(f"  rwgm {example}\n")
