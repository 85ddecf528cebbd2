"""Having Coq compute a function at many arguments. `Tie.v` describes how the data are encoded."""

import re
from collections.abc import Iterable, Sequence
from fractions import Fraction
from pathlib import Path
from typing import Any

from rwgm.exact.errors import brief
from rwgm_check.coq.compiler import coqc

BATCH = 400  # arguments; Coq's parser and printer recurse along a list


def _encoded(value: object) -> str:
    """Numbers, lists and tuples as hexadecimal digits for Coq. A tuple is a nest of pairs."""
    match value:
        case int():
            return f"{value:o}8".lstrip("0")
        case tuple() if len(value) > 2:
            return _encoded([value[:-1], value[-1]])
        case tuple() | list():
            return f"9{''.join(map(_encoded, value))}a"
        case Fraction(denominator=1):
            return _encoded(value.numerator)
        case Fraction():
            return _encoded([value.numerator, value.denominator])
    raise TypeError(f"{brief(value)} cannot be sent to Coq")


def _decoded(printed: str) -> list[Any]:
    """The nested lists of numbers that Coq's printed machine words stand for."""
    symbols = "".join(
        f"{int(word, 0):x}"[1:] for word in re.findall(r"\b(?:0x[0-9a-f]+|\d+)", printed)
    )
    rows: list[list[Any]] = [[]]
    for token in re.findall("[0-7]*8|9|a", symbols):
        if token == "9":
            rows.append([])
        elif token == "a":
            done = rows.pop()
            rows[-1].append(done)
        else:
            rows[-1].append(int(token[:-1] or "0", 8))
    return rows[0]


def fraction(answer: Sequence[int]) -> Fraction:
    """The fraction that Coq sent as [numerator, denominator], with a third item if negative."""
    return Fraction(answer[0], answer[1]) * (-1 if answer[2:] else 1)


def evaluate(folder: Path, file: str, function: str, arguments: Iterable[object]) -> list[Any]:
    """The value of a function of Coq at each argument, computed in a new file of the folder."""
    encoded = [_encoded(argument) for argument in arguments]
    distinct = list(dict.fromkeys(encoded))
    lines = [
        "From Coq Require Import Uint63.",
        "From Rwgm Require Import Paper Tie.",
        "Set Printing Depth 100000000. Open Scope uint63_scope.",
    ]
    for start in range(0, len(distinct), BATCH):
        words = re.findall(".{1,15}", "".join(distinct[start : start + BATCH]))
        packed = ";".join(str(int(f"{word:f<15}", 16)) for word in words)  # quicker than hex
        lines.append(f"Eval vm_compute in answer ({function}) [{packed}].")
    printed = re.findall(r"= \[(.*?): list", coqc(folder, file, "\n".join(lines)), re.S)
    values = [value for batch in printed for value in _decoded(batch)]
    value_at = dict(zip(distinct, values, strict=True))
    return [value_at[argument] for argument in encoded]
