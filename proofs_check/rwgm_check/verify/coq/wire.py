"""Asking Coq to compute a function of the model on many questions. `Tie.v` describes the format."""

import re
from collections.abc import Iterable, Sequence
from fractions import Fraction
from itertools import islice
from pathlib import Path
from typing import Any

from rwgm.exact.errors import brief
from rwgm_check.verify.coq.compiler import coqc

BATCH = 400  # questions; Coq's parser and printer recurse along a list


def _spelt(value: object) -> str:
    """A tuple is Coq's nest of pairs, and a list is a list."""
    match value:
        case int():
            return f"{value:o}8".lstrip("0")
        case tuple() if len(value) > 2:
            return _spelt([value[:-1], value[-1]])
        case tuple() | list():
            return f"9{''.join(map(_spelt, value))}a"
        case Fraction(denominator=1):
            return _spelt(value.numerator)
        case Fraction():
            return _spelt([value.numerator, value.denominator])
    raise TypeError(f"{brief(value)} cannot be sent to Coq")


def _parsed(printed: str) -> list[Any]:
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
    """A third member marks a negative number."""
    return Fraction(answer[0], answer[1]) * (-1 if answer[2:] else 1)


def ask(folder: Path, name: str, questions: Iterable[tuple[str, object]]) -> list[Any]:
    """The answer to each question, which is a function of `Tie.v` with its argument."""
    asked = [(function, _spelt(argument)) for function, argument in questions]
    distinct, batches = dict.fromkeys(asked), []
    lines = ["From Coq Require Import Uint63.", "From Rwgm Require Import Paper Tie."]
    lines.append("Set Printing Depth 100000000. Open Scope uint63_scope.")
    for function in dict.fromkeys(function for function, _ in distinct):
        its = (question for question in distinct if question[0] == function)
        while batch := list(islice(its, BATCH)):
            words = re.findall(".{1,15}", "".join(text for _, text in batch))
            packed = ";".join(str(int(f"{word:f<15}", 16)) for word in words)  # quicker than hex
            lines.append(f"Eval vm_compute in answer ({function}) [{packed}].")
            batches.append(batch)
    printed = re.findall(r"= \[(.*?): list", coqc(folder, name, "\n".join(lines)), re.S)
    answers: dict[tuple[str, str], Any] = {}
    for batch, text in zip(batches, printed, strict=True):
        answers |= dict(zip(batch, _parsed(text), strict=True))
    return [answers[question] for question in asked]
