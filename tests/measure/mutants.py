"""Mutation testing of rwgm.paper: python tests/measure/mutants.py [COUNT [SEED]].

Cosmic Ray makes the mutants, in copies of the checkout, and every module has some in the sample.
Each meets those tests of the reference and the claims that run its line, quickest first. Survivors
are printed to be read, as some do not change behaviour.
"""

import difflib
import json
import os
import random
import shutil
import subprocess
import sys
import tempfile
from collections import Counter, defaultdict
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from queue import Queue
from xml.etree import ElementTree

import coverage
import parso
from cosmic_ray.ast import ast_nodes
from cosmic_ray.mutating import mutate_code
from cosmic_ray.plugins import get_operator

ROOT = Path(__file__).parents[2]
# Tests of constants and of decorators' arguments, which run no line of their own.
PINS = {
    "tests/test_promises.py::test_stated_limits_are_kept",
    "tests/specs/test_claims.py::test_no_claim_is_renamed_weakened_or_narrowed_unnoticed",
}
PAPER = "reference/rwgm/paper"
TESTS = [PAPER, "tests/reference", "tests/specs/test_claims.py", "tests/test_promises.py"]
SOURCE_FOLDERS = ["reference", "specs", "proofs_check"]
# Slips that a person might make. Swapping + for << only crashes, and would flatter the score.
OPERATORS = [
    *(
        f"ReplaceBinaryOperator_{x}"
        for x in ("Add_Sub", "Sub_Add", "Mul_Add", "Div_Mul", "FloorDiv_Mul", "Pow_Mul")
    ),
    *(
        f"ReplaceComparisonOperator_{x}"
        for x in ("Lt_LtE", "LtE_Lt", "Gt_GtE", "GtE_Gt", "Eq_NotEq", "NotEq_Eq", "Is_IsNot")
    ),
    *(
        "ReplaceUnaryOperator_Delete_Not",
        "ReplaceUnaryOperator_Delete_USub",
        "AddNot",
        "NumberReplacer",
    ),
    *("ReplaceTrueWithFalse", "ReplaceFalseWithTrue", "ReplaceAndWithOr", "ReplaceOrWithAnd"),
    *("ReplaceBreakWithContinue", "ReplaceContinueWithBreak", "ZeroIterationForLoop"),
]


def mutants():
    """Yield every small change that the operators can make to a module of rwgm.paper."""
    for path in sorted((ROOT / PAPER).glob("*.py")):
        source = path.read_text("utf-8")
        nodes = list(ast_nodes(parso.parse(source)))
        for name in OPERATORS:
            operator = get_operator(f"core/{name}")()
            places = (start for node in nodes for start, _ in operator.mutation_positions(node))
            for occurrence, (line, _) in enumerate(places):
                yield path.relative_to(ROOT), source, line, operator, occurrence


def passes(copy, *arguments, seconds=None, **environment):
    """Whether the tests pass in a copy of the checkout."""
    paths = os.pathsep.join(str(copy / room) for room in [*SOURCE_FOLDERS, "tests/measure"])
    environment |= {
        "PYTHONPATH": paths,
        "PYTHONDONTWRITEBYTECODE": "1",
        "OPENBLAS_NUM_THREADS": "1",
    }
    limited = ["sh", "-c", 'ulimit -v 6000000; exec "$@"', "sh"]  # a mutant may eat all memory
    command = [
        *limited,
        sys.executable,
        "-m",
        "pytest",
        "-qx",
        "--tb=no",
        "-m",
        "not subprocess and not browser and not coq",
        *arguments,
    ]
    try:
        done = subprocess.run(
            command, cwd=copy, env=os.environ | environment, capture_output=True, timeout=seconds
        )
    except subprocess.TimeoutExpired:
        return False
    return done.returncode == 0


def pytest_collection_modifyitems(items):
    """As a pytest plugin: keep the tests that ORDER names, in that order."""
    by_name = defaultdict(list)
    for item in items:
        for name in {item.nodeid, item.nodeid.split("[")[0]}:
            by_name[name].append(item)
    order = json.loads(Path(os.environ["ORDER"]).read_text())
    items[:] = dict.fromkeys(item for name in order for item in by_name[name])


def survey(copy):
    """Run the tests under coverage, and return their times and the tests that run each line."""
    flags = [f"--cov={PAPER}", "--cov-context=test", "--junitxml=times.xml"]
    if not passes(copy, "-n2", *TESTS, *flags):
        sys.exit("the tests fail without any mutant; see `make test`")
    seconds = {
        case.get("name"): float(case.get("time"))
        for case in ElementTree.parse(copy / "times.xml").iter("testcase")
    }
    data, running = coverage.CoverageData(copy / ".coverage"), defaultdict(dict)
    data.read()
    for file in data.measured_files():
        for line, contexts in data.contexts_by_lineno(file).items():
            running[Path(file).relative_to(copy)][line] = {
                c.rsplit("|", 1)[0] for c in contexts if c
            }
    return lambda test: seconds.get(test.split("::", 1)[1], 0), running


def main(count=150, seed=1):
    """Test a seeded sample of `count` mutants, and print how many are caught."""
    every = list(mutants())
    random.Random(seed).shuffle(every)
    chosen = every[:count]
    chosen += {m[0]: m for m in every if m[0] not in {path for path, *_ in chosen}}.values()
    with tempfile.TemporaryDirectory() as folder:
        copies = Queue()
        for k in range(os.cpu_count()):
            ignore = shutil.ignore_patterns(".*", "_build", "__pycache__")
            copies.put(copy := shutil.copytree(ROOT, Path(folder, str(k)).resolve(), ignore=ignore))
        seconds, running = survey(copy)

        def survives(mutant):
            path, source, line, operator, occurrence = mutant
            # A line that runs on import, or once into a cache, is not credited to its tests.
            tests = running[path].get(line, set())
            if len(tests) < 5:
                tests = set().union(*running[path].values()) | PINS
            tests, copy = sorted(tests, key=lambda test: (seconds(test), test)), copies.get()
            changed = mutate_code(source, operator, occurrence)
            (copy / path).write_text(changed, "utf-8")
            (copy / "order").write_text(json.dumps(tests))
            files = sorted({test.split("::")[0] for test in tests})
            patience = 30 + 2 * sum(map(seconds, tests))
            alive = passes(copy, "-p", "mutants", *files, seconds=patience, ORDER="order")
            (copy / path).write_text(source, "utf-8")
            copies.put(copy)
            if alive:
                lines = difflib.unified_diff(source.splitlines(), changed.splitlines(), n=0)
                print(f"{path}:{line}", *list(lines)[3:], sep="\n", flush=True)
            return alive

        with ThreadPoolExecutor(os.cpu_count()) as pool:
            alive = Counter(pool.map(survives, chosen))
    print(f"{alive[False]} killed and {alive[True]} survived, drawn from {len(every)}")


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
