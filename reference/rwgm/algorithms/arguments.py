"""Checks of users' arguments. Each refuses only what cannot work, and shows the right call."""

import inspect
from collections.abc import Mapping, Sequence
from fractions import Fraction
from functools import cache
from typing import Any

from rwgm.exact.errors import InputError, brief, suggestion
from rwgm.exact.numbers import written
from rwgm.paper.online import Ties

GAME_ARGUMENTS = "metric", "servers", "chance"


def may_start_a_game(algorithm: Any) -> bool:
    """False only if the call `algorithm(metric, servers, chance)` is sure to fail.

    A decorator may supply arguments or drop them, so what it wraps or declares proves nothing.
    """
    if not callable(algorithm):
        return False
    if hasattr(algorithm, "__signature__"):
        return True
    try:
        parameters = inspect.signature(algorithm, follow_wrapped=False)
    except (TypeError, ValueError):
        return True  # compiled code has no signature to look at
    try:
        parameters.bind(*GAME_ARGUMENTS)
    except TypeError:
        return False
    return True


def require_algorithm(algorithm: Any) -> None:
    """Refuse what cannot be called as `algorithm(metric, servers, chance)`."""
    if not may_start_a_game(algorithm):
        started = hasattr(algorithm, "serve") and not isinstance(algorithm, type)
        given = "a game that has already started" if started else brief(algorithm)
        raise InputError(
            'algorithm: give a name such as "greedy", a class such as rwgm.Greedy, or anything '
            f"else that takes (metric, servers, chance), not {given}"
        )


@cache
def _options(built_in: type) -> list[str]:
    """The names of a built-in algorithm's parameters, but for metric, servers, chance, method."""
    parameters = inspect.signature(built_in).parameters
    return [name for name in parameters if name not in (*GAME_ARGUMENTS, "method")]


def starts_a_game(built_in: type, arguments: Sequence[object], named: Mapping[str, object]) -> bool:
    """True if a call of a built-in algorithm passes (metric, servers, chance); False if it passes
    only options, such as `ties`. Any other call raises `InputError`.
    """
    options, name = _options(built_in), built_in.__name__
    given = len(arguments) + sum(argument in named for argument in GAME_ARGUMENTS)
    if given not in (0, len(GAME_ARGUMENTS)):
        with_option = f"{name}({options[0]}=…)" if options else name
        raise InputError(
            f"call {name}(metric, servers, chance) to start a game, "
            f"or pass {with_option} where an algorithm is wanted"
        )
    if "method" in named and not given:
        raise InputError(f"{name} has no option method; give it to match or expected_cost")
    for option in named:
        if option not in (*options, *GAME_ARGUMENTS, "method"):
            hint, known = suggestion(option, options), ", ".join(options) or "none"
            raise InputError(f"{name} has no option {option}{hint}; it has {known}")
    return given > 0


def tie_rule(ties: Ties) -> Ties:
    """The tie rule itself. Refuses what is no function."""
    if not callable(ties):
        raise InputError(f"ties: give a function such as rwgm.lowest, not {brief(ties)}")
    return ties


def as_call(name: str, *arguments: object, **options: object) -> str:
    """The text of the call that makes an algorithm, with classes and functions by their names."""

    def shown(value: object) -> str:
        if isinstance(value, Fraction):
            return written(value) if value.denominator == 1 else repr(written(value))
        return (
            value.__name__ if inspect.isclass(value) or inspect.isfunction(value) else repr(value)
        )

    named = (f"{option}={shown(value)}" for option, value in options.items())
    return f"{name}({', '.join([*map(shown, arguments), *named])})"
