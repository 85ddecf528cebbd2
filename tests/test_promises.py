"""What users may rely on: the public names, a light import, and the README's examples."""

import re
import subprocess
import sys
from importlib.metadata import version
from pkgutil import resolve_name

import pytest

import rwgm
from helpers import ROOT


@pytest.mark.parametrize(
    ("name", "value"),
    [
        ("exact.budget.MAX_STATES", 7_000_000),
        ("offline.MAX_PAIRS", 4_000_000),
        ("adversary.rules.MAX_SIZE", 300_000),
        ("exact.numbers.MAX_DIGITS", 4000),
        ("files.text.MAX_BYTES", 268_435_456),
        ("files.csv.rows.MAX_LINE", 33_554_432),
        ("files.json.schema.MAX_HEIGHT", 500),
        ("files.csv.reading.MAX_SERVERS", 2_000_000),
        ("paper.embedding.MAX_LEVELS", 5000),
        ("metrics.table.MAX_ROWS", 3000),
        ("fast.search.nearest.MAX_SITES", 10_000),
        ("fast.optimum.augmenting_paths.MAX_ENTRIES", 100_000_000),
        ("drawing.svg.MAX_POINTS", 600),
    ],
)
def test_stated_limits_are_kept(name, value):
    """A lower limit would refuse what users could do before."""
    assert resolve_name(f"rwgm.{name}") == value


def test_the_version_is_the_installed_one(cli):
    assert cli("--version").out.split() == ["rwgm", rwgm.__version__] == ["rwgm", version("rwgm")]


@pytest.mark.subprocess
def test_importing_the_library_loads_no_heavy_library():
    code = "import rwgm, sys; print(*sys.modules)"
    loaded = set(subprocess.check_output([sys.executable, "-c", code], text=True).split())
    assert not loaded & {
        "numpy",
        "pydantic",
        "z3",
        "crosshair",
        "hypothesis",
        "scipy",
        "matplotlib",
        "typer",
        "rich",
    }


def test_the_paper_imports_only_the_standard_library_and_icontract():
    """`lint-imports` knows the libraries that we use today, and this covers any other."""
    sources = [path.read_text("utf-8") for path in (ROOT / "reference/rwgm/paper").glob("*.py")]
    imported = set(re.findall(r"^ *(?:from|import) (\w+)", "".join(sources), re.M))
    assert imported - sys.stdlib_module_names == {"icontract", "rwgm"}


def test_the_papers_modules_are_listed_in_reading_order():
    """No module needs one that comes after it."""
    listed = re.findall(r"^    (\w+)", rwgm.paper.__doc__, re.M)
    files = {path.stem: path for path in (ROOT / "reference/rwgm/paper").glob("[a-z]*.py")}
    assert sorted(listed) == sorted(files)
    for k, name in enumerate(listed):
        needed = re.findall(r"^from rwgm\.paper\.(\w+)", files[name].read_text("utf-8"), re.M)
        assert set(needed) <= set(listed[:k]), name
