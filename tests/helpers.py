"""Short ways to write instances."""

from fractions import Fraction
from pathlib import Path

from rwgm import HST, Instance, Uniform
from rwgm_check.instances.strategies import line_instances, table_instances, tree_instances

ROOT = Path(__file__).parents[1]
EXAMPLES = ROOT / "examples"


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
