"""The process in which CrossHair runs. It answers the questions that come on standard input.

CrossHair changes much of Python and of other libraries as it loads, so no other module imports it.
"""

import os
import pickle
import signal
import sys
from collections import Counter
from collections.abc import Sequence
from contextlib import suppress
from queue import SimpleQueue
from threading import Thread
from types import GenericAlias
from typing import Any

import icontract

from rwgm_check.verify.checking import require_contracts
from rwgm_check.verify.engines.symbolic import Exploration, Symbolic
from rwgm_check.verify.evidence import FAILURES
from rwgm_check.verify.scopes.symbolic import symbolic
from rwgm_specs.claim import Claim
from rwgm_specs.registry import claims

# If CrossHair finds icontract, it switches contracts off and assumes the callees' postconditions.
# We want it to run them as ordinary code, so icontract is out of its sight while it loads.
sys.modules["icontract"] = None  # type: ignore[assignment]
try:
    from crosshair.condition_parser import CompositeConditionParser, condition_parser
    from crosshair.core import deep_realize, register_patch
    from crosshair.core_and_libs import analyze_function, run_checkables
    from crosshair.options import AnalysisKind, AnalysisOptionSet
    from crosshair.statespace import MessageType
    from crosshair.tracers import NoTracing
    from crosshair.util import CrossHairValue
finally:
    sys.modules["icontract"] = icontract

# To word a violation, icontract runs the condition again, down paths without end. So on CrossHair's
# paths, and only there, the violation has no words.
register_patch(
    icontract._checkers._create_violation_error, lambda *_, **__: icontract.ViolationError()
)


def _count_by_equality(*arguments: Any, **keywords: Any) -> Any:
    """`Counter` on CrossHair's paths: a tuple of symbolic values is counted without hashing them.

    A hash fixes a value, so there would be a path for each integer. CrossHair spares `set` and
    `dict` in the same way. The result is a plain mapping, which raises on a missing key.
    """
    with NoTracing():  # type: ignore[no-untyped-call]
        is_one_tuple = len(arguments) == 1 and not keywords and type(arguments[0]) is tuple
        is_symbolic = is_one_tuple and any(isinstance(x, CrossHairValue) for x in arguments[0])
    if not is_symbolic:
        return Counter(*arguments, **keywords)
    (values,) = arguments
    return {value: values.count(value) for value in values}


register_patch(Counter, _count_by_equality)

CPU_SECONDS = 600.0  # for one shape; each needs a few on an ordinary machine


def explore(shape: Symbolic, claim: Claim) -> Exploration:
    """Run the claim under CrossHair on the cases that `shape` builds from symbolic integers.

    Returns how many paths held, the integers that seemed to fail, and whether all paths held.
    """
    # This also makes icontract's set of running checks, which must not be one of CrossHair's.
    require_contracts()
    suspects: list[Sequence[int]] = []
    paths = 0

    def harness(numbers: Any) -> bool:
        """post: _"""
        nonlocal paths
        if not shape.signed and any(number < 0 for number in numbers):
            return True
        with suppress(*FAILURES):
            case = shape.build(numbers)
            if not all(claim.hypotheses(case)):
                return True
            if all(claim.conclusions(case)):
                with NoTracing():  # type: ignore[no-untyped-call]
                    paths += 1
                return True
        suspects.append(deep_realize(numbers))
        return False

    harness.__annotations__["numbers"] = GenericAlias(tuple, (int,) * shape.numbers)
    options = AnalysisOptionSet(
        analysis_kind=[AnalysisKind.PEP316],
        per_condition_timeout=CPU_SECONDS,
        per_path_timeout=CPU_SECONDS,
        max_uninteresting_iterations=10**9,
        report_all=True,
    )
    checkables = analyze_function(harness, options)
    # With any parser, CrossHair would spend most of its time looking for the callees' contracts.
    with condition_parser([]) as parser:
        assert isinstance(parser, CompositeConditionParser)
        parser.parsers.clear()
        states = [message.state for message in run_checkables(checkables)]
    return Exploration(paths, suspects, is_complete=states == [MessageType.CONFIRMED])


def _read_questions(questions: SimpleQueue[tuple[str, str]]) -> None:
    """Queue the questions from standard input, and exit when it closes, even in mid-search."""
    with suppress(EOFError):
        while True:
            questions.put(pickle.load(sys.stdin.buffer))
    os._exit(0)


def main() -> None:
    """Answer questions forever, each a claim's id and the description of a shape.

    They come pickled on standard input, and CrossHair's results go pickled to standard output.
    """
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C is the parent's business
    questions: SimpleQueue[tuple[str, str]] = SimpleQueue()
    Thread(target=_read_questions, args=[questions], daemon=True).start()
    while True:
        name, scope = questions.get()
        claim = claims()[name]
        shapes = [*symbolic(claim, thorough=False), *symbolic(claim, thorough=True)]
        shape = next(shape for shape in shapes if shape.scope == scope)
        sys.stdout.buffer.write(pickle.dumps(explore(shape, claim)))
        sys.stdout.buffer.flush()


if __name__ == "__main__":
    main()
