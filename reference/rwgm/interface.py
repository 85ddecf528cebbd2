"""The public names, which a user imports from `rwgm` itself."""

import rwgm.families as families
from rwgm.adversary.solution import GameSolution, solve_game
from rwgm.adversary.worst import WorstCase, worst_case
from rwgm.algorithms.classes import BBGN, MNP, RWGM, Greedy, Permutation, Robust
from rwgm.algorithms.combinations import Embedded, Guarded, discretized
from rwgm.algorithms.comparison import Standing, compare
from rwgm.algorithms.runs import match, play, random_embedding
from rwgm.definitions import embed, harmonic, level
from rwgm.exact.chance import Chance
from rwgm.exact.errors import InputError, LimitError, RwgmError
from rwgm.expectation.expected import distribution, expected_cost, expected_turns
from rwgm.files.csv.problem import read_csv
from rwgm.files.json.instance_file import read_instance, write_instance
from rwgm.metrics.coordinates import Euclidean, Manhattan
from rwgm.metrics.geo import Geo
from rwgm.metrics.graph import Graph
from rwgm.metrics.table import Table
from rwgm.offline import cost, optimal_matching, optimal_turns, optimum
from rwgm.paper.embedding import Embedding
from rwgm.paper.game import Instance
from rwgm.paper.hst import HST, Uniform, ancestors, is_below, turning_height
from rwgm.paper.metric import Line, Metric
from rwgm.paper.online import Algorithm, Matcher, lowest
from rwgm.paper.trace import Trace

__all__ = [
    "BBGN",
    "HST",
    "MNP",
    "RWGM",
    "Algorithm",
    "Chance",
    "Embedded",
    "Embedding",
    "Euclidean",
    "GameSolution",
    "Geo",
    "Graph",
    "Greedy",
    "Guarded",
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
    "WorstCase",
    "ancestors",
    "compare",
    "cost",
    "discretized",
    "distribution",
    "embed",
    "expected_cost",
    "expected_turns",
    "families",
    "harmonic",
    "is_below",
    "level",
    "lowest",
    "match",
    "optimal_matching",
    "optimal_turns",
    "optimum",
    "play",
    "random_embedding",
    "read_csv",
    "read_instance",
    "solve_game",
    "turning_height",
    "worst_case",
    "write_instance",
]
