"""Every example in Python passes `mypy --strict`, as it would in a user's own project."""

import doctest
import re
import subprocess
import sys

import pytest

from helpers import EXAMPLES, ROOT

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("[!_]*/*.md"))]

#: Calls that the manual describes in words. The last two must be refused.
CALLS = """
import rwgm
from rwgm import HST, Embedded, Instance, Robust

tree = Instance(HST(4, height=2), [(0, 0), (1, 0)], [(0, 1)])
for algorithm in Embedded(lam=2), Robust(t=2), rwgm.RWGM(trace=None), rwgm.Guarded(), rwgm.MNP:
    print(rwgm.expected_cost(tree, algorithm).denominator)
print(rwgm.Euclidean(resolution="0.01"), rwgm.families.hard, rwgm.__version__)
rwgm.expected_cost(tree, method="quick")  # type: ignore[arg-type]
rwgm.expect(tree)  # type: ignore[attr-defined]
"""


def source_of(page):
    """The page's blocks of Python, as one program."""
    blocks = re.findall(r"^```(python|pycon|\{doctest\})\n(.*?)^```", page, re.M | re.S)
    sessions = doctest.DocTestParser().get_examples
    return "".join(
        text if kind == "python" else "".join(example.source for example in sessions(text))
        for kind, text in blocks
    )


@pytest.mark.slow
def test_the_examples_have_strict_types(tmp_path):
    programs = {"calls": CALLS}
    for path in PAGES:
        if source := source_of(path.read_text("utf-8")):
            programs[re.sub(r"\W", "_", f"page_{path.stem}")] = f"import rwgm\n{source}"
    assert {"page_README", "page_api", "page_testing"} <= programs.keys()
    for name, source in programs.items():
        (tmp_path / f"{name}.py").write_text(source, "utf-8")
    files = [*tmp_path.glob("*.py"), *EXAMPLES.glob("*.py")]
    command = [sys.executable, "-m", "mypy", "--strict", *files]
    run = subprocess.run(command, cwd=ROOT, capture_output=True, text=True)
    assert run.returncode == 0, run.stdout
