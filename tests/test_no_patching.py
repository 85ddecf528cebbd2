"""What you read is what runs: no module sets an attribute on another's class or on a library."""

import ast
import subprocess
import sys

import pytest

from helpers import ROOT

SOURCES = [
    path
    for folder in ("reference", "specs", "proofs_check")
    for path in sorted((ROOT / folder).rglob("*.py"))
]


def patches(source):
    """The lines that call setattr, import mock, or assign to an attribute of what is imported."""
    nodes = list(ast.walk(ast.parse(source)))
    imports = [node for node in nodes if isinstance(node, ast.Import | ast.ImportFrom)]
    imported = {(x.asname or x.name).split(".")[0] for node in imports for x in node.names}
    parameters = {node.arg for node in nodes if isinstance(node, ast.arg)}
    lines = [node.lineno for node in imports if "mock" in ast.unparse(node)]
    for node in nodes:
        if isinstance(node, ast.Name) and node.id in ("setattr", "delattr"):
            lines.append(node.lineno)
        if isinstance(node, ast.Attribute) and not isinstance(node.ctx, ast.Load):
            owner = ast.unparse(node).split(".")[0]
            if owner in imported - parameters:
                lines.append(node.lineno)
    return lines


def test_no_source_file_patches_anything():
    found = {path.name: patches(path.read_text("utf-8")) for path in SOURCES}
    assert len(SOURCES) > 100
    assert {name: lines for name, lines in found.items() if lines} == {}


@pytest.mark.parametrize(
    "source",
    [
        "import warnings\nwarnings.showwarning = print",
        "from rwgm.paper.game import Instance\nInstance._repr_svg_ = str",
        "for kind in kinds: setattr(kind, '__init__', None)",
        "from unittest.mock import patch",
    ],
)
def test_a_patch_would_be_seen(source):
    assert patches(source)


WATCHER = """
import fractions, inspect, random, sys, warnings
import icontract._checkers
from hypothesis.internal.conjecture import providers

def functions():
    modules = fractions, random, warnings, icontract._checkers, providers
    owners = [*modules, fractions.Fraction, random.Random]
    return {(x, name): value for x in owners for name, value in vars(x).items() if callable(value)}

before = functions()
import rwgm
from icontract import ensure
from rwgm_check.verify import verify
from rwgm_specs import Over, conjecture

@conjecture(Over.UNIFORM)
@ensure(lambda result: result)
def untouched(instance):
    return len(instance.servers) < 3 or functions() == before

assert verify(untouched, "prune-code").passed and functions() == before
assert "crosshair" not in sys.modules
LOW = "paper", "rivals", "exact"
for name, module in sys.modules.items():
    if name.startswith(("rwgm.paper.", "rwgm.rivals.")):
        for kind in filter(inspect.isclass, vars(module).values()):
            for member in filter(inspect.isfunction, vars(kind).values()):
                home = member.__globals__["__name__"]
                assert home.split(".")[0] != "rwgm" or home.split(".")[1] in LOW, (kind, member)
"""


@pytest.mark.slow
@pytest.mark.subprocess
def test_the_libraries_and_the_papers_classes_stay_as_written_while_verify_runs():
    run = subprocess.run([sys.executable, "-c", WATCHER], capture_output=True, text=True)
    assert run.returncode == 0, run.stderr
