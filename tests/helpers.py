"""Short ways to write instances."""

import os
import shutil
import subprocess
import sys
from fractions import Fraction
from pathlib import Path

from rwgm import HST, Instance, Uniform
from rwgm_check.instances.strategies import line_instances, table_instances, tree_instances

ROOT = Path(__file__).parents[1]
EXAMPLES = ROOT / "examples"
SERVERS = "id,lat,lon\n#1,47.5,19.25\n0E8,47.125,19.5\nCafé,48,18.75\n"
REQUESTS = "latitude,longitude\n47.1,19.4\n48.1,18.7\n47.4,19.2\n"


def tree(servers, requests, lam=4):
    """Leaves as strings of digits."""
    sides = [[tuple(map(int, leaf)) for leaf in side.split()] for side in (servers, requests)]
    return Instance(HST(lam, len(sides[0][0])), *sides)


def uniform(servers, requests):
    return Instance(Uniform(), servers, requests)


def fractions(text):
    return tuple(map(Fraction, text.split()))


def content(kind, servers, requests=(), **metric):
    """An instance file's content."""
    return {"metric": {"type": kind, **metric}, "servers": servers, "requests": list(requests)}


small_instances = (
    line_instances(max_servers=5) | table_instances(max_servers=5) | tree_instances(max_servers=5)
)


NASTY = "</script><img src=x onerror=alert(1)>\0"


#: A change for `planted`: RWGM descends in proportion to the servers.
MNP_IN_THE_CLASS = (
    "paper/algorithm",
    "return evenly(free, vertex)",
    "return {c: sum(k for x, k in free.items() if x[: len(c)] == c) for c in evenly(free, vertex)}",
)


def planted(tmp_path, module, old, new, *command):
    """Run Python on a copy of the reference in which one text is replaced."""
    return with_changes(tmp_path, [(module, old, new)], *command)


def with_changes(tmp_path, changes, *command):
    """The same, for a list of changes."""
    copy = shutil.copytree(ROOT / "reference/rwgm", tmp_path / "rwgm")
    for module, old, new in changes:
        source = (copy / f"{module}.py").read_text("utf-8")
        assert source.count(old) == 1
        (copy / f"{module}.py").write_text(source.replace(old, new), "utf-8")
    paths = os.pathsep.join([str(tmp_path), os.environ.get("PYTHONPATH", "")])
    run = [sys.executable, *command]
    return subprocess.run(
        run, env=os.environ | {"PYTHONPATH": paths}, capture_output=True, text=True
    )
