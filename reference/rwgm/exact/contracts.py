"""Importing CrossHair switches icontract off for the whole process. This switches it on again."""

from importlib.util import module_from_spec
from types import FunctionType

from icontract import _checkers

_CHECKS = "_assert_preconditions", "_assert_postconditions", "_assert_invariant"


def switch_on() -> None:
    if any(getattr(_checkers, name).__module__ != _checkers.__name__ for name in _CHECKS):
        spec = _checkers.__spec__
        assert spec and spec.loader
        spec.loader.exec_module(untouched := module_from_spec(spec))
        for name in _CHECKS:
            # Rebound to the live module, which knows the checks that are in progress.
            setattr(
                _checkers, name, FunctionType(getattr(untouched, name).__code__, vars(_checkers))
            )
