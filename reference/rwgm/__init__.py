"""Csaba and Pluhár's randomized algorithm for online matching, in exact arithmetic.

The names in `__all__` are the public interface. The submodules are private: read them beside the
paper, but import from here.
"""

from rwgm.algorithms.discretization import discretized
from rwgm.algorithms.general import Embedded
from rwgm.algorithms.greedy import Greedy
from rwgm.algorithms.online import Algorithm, Matcher, play
from rwgm.algorithms.permutation import Permutation, Robust
from rwgm.algorithms.rwgm import MNP, RWGM
from rwgm.algorithms.trace import Trace
from rwgm.arithmetic import harmonic
from rwgm.chance import Chance
from rwgm.embedding.core import Embedding, embed
from rwgm.errors import InputError, LimitError, RwgmError
from rwgm.expectation.expected import distribution, expected_cost, expected_turns
from rwgm.files.instance_file import read_instance
from rwgm.instance import Instance, cost
from rwgm.metrics.base import Line, Metric
from rwgm.metrics.coordinates import Euclidean, Manhattan
from rwgm.metrics.geo import Geo
from rwgm.metrics.graph import Graph
from rwgm.metrics.table import Table
from rwgm.metrics.tree import HST, Uniform, level
from rwgm.offline import optimal_matching, optimum
from rwgm.sampling import Standing, compare, match
from rwgm.turns import optimal_turns

__all__ = [
    "HST",
    "MNP",
    "RWGM",
    "Algorithm",
    "Chance",
    "Embedded",
    "Embedding",
    "Euclidean",
    "Geo",
    "Graph",
    "Greedy",
    "InputError",
    "Instance",
    "LimitError",
    "Line",
    "Manhattan",
    "Matcher",
    "Metric",
    "Permutation",
    "Robust",
    "RwgmError",
    "Standing",
    "Table",
    "Trace",
    "Uniform",
    "compare",
    "cost",
    "discretized",
    "distribution",
    "embed",
    "expected_cost",
    "expected_turns",
    "harmonic",
    "level",
    "match",
    "optimal_matching",
    "optimal_turns",
    "optimum",
    "play",
    "read_instance",
]
