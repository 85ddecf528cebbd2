"""Checking the translator and its primitives against CPython, on seeded cases."""

import inspect
import re
from collections.abc import Callable, Iterator
from fractions import Fraction
from math import factorial
from random import Random
from typing import Any, get_args, get_origin, get_type_hints

from rwgm.exact.chance import Chance, exact_weights
from rwgm.exact.errors import listed
from rwgm.exact.logarithm import log
from rwgm.exact.numbers import exact, whole
from rwgm.paper.game import Instance, matching_of
from rwgm.paper.hst import Leaf, Uniform
from rwgm.paper.metric import Label, as_metric, label, labels
from rwgm_check.coq import samples
from rwgm_check.coq.compiler import Build, CoqFailure, coqc
from rwgm_check.coq.translation.program import Program

SEED, CASES = 7054673, 25  # cases for each sample


def sample_functions() -> dict[str, Callable[..., Any]]:
    """The functions that `samples` defines, by name."""
    functions = inspect.getmembers(samples, inspect.isfunction)
    return {name: f for name, f in functions if f.__module__ == samples.__name__}


def _argument(kind: Any, random: Random) -> Any:
    """A small random value of this type. Small ones collide, and so reach the edge cases."""
    if kind is int:
        return random.randint(-4, 5)
    if kind is Fraction:
        return Fraction(random.randint(-6, 6), random.randint(1, 4))
    if kind == Label:
        return random.randrange(3)
    if kind == Leaf:
        return random.randrange(3), random.randrange(3)
    items = range(random.randrange(7))
    if get_origin(kind) is dict:
        key, value = get_args(kind)
        return {_argument(key, random): _argument(value, random) for _ in items}
    return [_argument(get_args(kind)[0], random) for _ in items]


def _literal(value: Any, kind: Any) -> str:
    """A value of this type as a term of Coq."""
    parts = get_args(kind)
    if kind is Chance:
        return "fair"
    if kind is bool:
        return str(value).lower()
    if kind is int:
        return f"({value})"
    if kind is Fraction:
        return f"(Qmake ({value.numerator}) {value.denominator})"
    if kind == Label:
        return f"(int_label {value})"
    if get_origin(kind) is dict:
        return f"(Dict {_literal(list(value.items()), list[tuple[*parts]])})"  # type: ignore[valid-type]
    if get_origin(kind) is tuple and parts[-1] is not ...:
        return f"({', '.join(map(_literal, value, parts))})"
    return f"[{'; '.join(_literal(item, parts[0]) for item in value)}]"


def _scripted_chance(number: int) -> Chance:
    """Fixed draws, the same as Agreement.v's.

    A draw below k gives `number` mod k, and `number` then becomes 7·number + 3.
    """

    def below(k: int) -> int:
        nonlocal number
        drawn = number % k
        number = 7 * number + 3
        return drawn

    return Chance(below)


def _has_float(result: object) -> bool:
    """Whether a float is in the result, as in `2 ** -1`. The translation must then give none."""
    if isinstance(result, tuple | list):
        return any(map(_has_float, result))
    return isinstance(result, float)


def _case(name: str, function: Callable[..., Any], random: Random) -> str:
    """Call a sample on random arguments, and write that case as a Coq triple.

    It holds the seed of the draws, the translated call, and Python's result (None if it raised
    or gave a float).
    """
    kinds = get_type_hints(function)
    returned = kinds.pop("return")
    number = random.getrandbits(70)
    arguments = [
        _scripted_chance(number) if kind is Chance else _argument(kind, random)
        for kind in kinds.values()
    ]
    call = " ".join([f"samples'{name}", *map(_literal, arguments, kinds.values())])
    try:
        result = function(*arguments)
    except Exception:  # the translation must fail too, whatever the exception is
        return f"({number}, {call}, None)"
    given = "None" if _has_float(result) else f"Some {_literal(result, returned)}"
    return f"({number}, {call}, {given})"


def _failing_samples(build: Build, shipped: Program) -> Iterator[str]:
    """Yield the names of the samples on which the translation and CPython differ.

    If part of `shipped` was refused, the samples that draw are left out.
    """
    program = Program(("rwgm", "rwgm_check"))
    random = Random(SEED)
    functions = {
        name: function
        for name, function in sample_functions().items()
        if not (shipped.refusals and Chance in get_type_hints(function).values())
    }
    checks = []
    for name, function in functions.items():
        program.callee(f"{samples.__name__}.{name}")
        cases = ";\n  ".join(_case(name, function, random) for _ in range(CASES))
        checks.append(f"Eval vm_compute in passes [{cases}].")
    build.compile("Agreement")
    source = "\n".join([program.text(), "From Rwgm Require Import Agreement.", *checks])
    verdicts = re.findall(r"= (\w+)\s+: bool", coqc(build.folder, "Samples", source))
    yield from (
        name for name, verdict in zip(functions, verdicts, strict=True) if verdict != "true"
    )


def _failing_conversions() -> Iterator[str]:
    """Yield the names of the `CONVERSIONS` that change a valid value, which none may do."""
    random, instance = Random(SEED), Instance(Uniform(), "a", "")
    for size in 0, 1, 2, 30, 1001, 20_000:
        numbers = [random.getrandbits(1 + k % 200) - k for k in range(size)]
        path = tuple(n if n % 3 else str(n) for n in numbers)
        fractions = [Fraction(n, 1 + k) for k, n in enumerate(numbers)]
        unchanged = {
            "exact": [exact(x) for x in fractions] == fractions,
            "whole": [whole(n, "n") for n in numbers] == numbers,
            "exact_weights": exact_weights([*numbers, *fractions]) == [*numbers, *fractions],
            "label": tuple(map(label, path)) == path,
            "labels": labels(path) == path,
            "listed": listed(path, "points") == list(path),
            "as_metric": as_metric(instance.metric) is instance.metric,
            "matching_of": matching_of(instance, numbers) == tuple(numbers),
        }
        yield from (name for name, is_unchanged in unchanged.items() if not is_unchanged)


def _log_is_natural() -> bool:
    """Whether log 1 = 0 and log ⌊e^k⌋ < k < log(⌊e^k⌋ + 1) for k = 1 to 39, by our `log`.

    This is tested in Python, as Coq cannot compute logarithms.
    """
    e = sum(Fraction(1, factorial(i)) for i in range(80))  # off by under 10⁻¹¹⁸
    return log(1) == 0 and all(
        2 * (1 + log(int(e**k))) < 2 * (1 + k) < 2 * (1 + log(int(e**k) + 1)) for k in range(1, 40)
    )


def check_primitives(build: Build, shipped: Program) -> None:
    """Test the translator and its Coq definitions of Python's built-ins against CPython.

    Raises `CoqFailure`, naming what differs. `shipped` is the translation of the paper's code.
    """
    failing = [*_failing_conversions(), *([] if _log_is_natural() else ["log"])]
    failing += _failing_samples(build, shipped)
    if failing:
        raise CoqFailure(f"Python.v and CPython differ on {', '.join(dict.fromkeys(failing))}")
