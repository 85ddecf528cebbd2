"""What the translator takes as given. `Python.v` defines each term that is named here.

A call is keyed by its function, its number of positional arguments and its keywords, as in
"min/1/default". Its term is the same with underscores, unless `RENAMED` says otherwise.
"""

import ast

#: These decorators are skipped. Their conditions are taken to hold, and to change nothing.
CONTRACTS = {"icontract.require", "icontract.ensure", "icontract.snapshot"}
#: These are skipped too, but only where all that they could remember is numbers.
CACHE, CACHED_PROPERTY = "functools.lru_cache", "functools.cached_property"
#: `with at(place):` only rewords an exception.
REWORDING = "rwgm.exact.errors.at"
#: A statement that calls one of these becomes a failure, which a proof must show is not reached.
UNREACHED = {"rwgm.paper.trace.retrace"}

#: The project's own conversions of what users give. They return a well-formed value unchanged.
CONVERSIONS = {
    *("rwgm.exact.numbers.exact/1", "rwgm.exact.numbers.whole/2"),
    *("rwgm.exact.chance.exact_weights/1", "rwgm.paper.game.matching_of/2"),
    *("rwgm.paper.metric.label/1", "rwgm.paper.metric.labels/1"),
    *("rwgm.exact.errors.listed/2", "rwgm.paper.metric.as_metric/1"),
}
#: These give an iterator or a view, which must be used up where it is made.
LAZY = {
    *("enumerate/1", "reversed/1", "zip/2/strict", "itertools.accumulate/1"),
    *(".items/0", ".values/0"),
}
#: These can fail, and so are steps of a computation. A name with a dot in front is a method.
STEPS = {
    *("min/1", "max/1", "next/1", "zip/2/strict", ".index/1", "bisect.bisect_right/2"),
    *("fractions.Fraction/2", "rwgm.exact.logarithm.log/1", "rwgm.exact.numbers.whole/2/least"),
    *(".point/1", ".points/2", ".distance/2", ".leaf/1"),
}
PURE = {
    *("len/1", "list/1", "tuple/1", "set/1", "dict/1", "collections.Counter/1", "sorted/1"),
    *("range/1", "range/2", "any/1", "next/2", "sum/1", "sum/2", ".get/2", ".count/1"),
    *("min/2", "max/2", "min/1/default", "int/1", "math.floor/1"),
    *("fractions.Fraction/0", "fractions.Fraction/1"),
    *CONVERSIONS,
    *(LAZY - STEPS),
}
RENAMED = {"list/1": "contents", "tuple/1": "contents"}
#: These only read a collection that they are given, and keep no reference to it.
READERS = {
    *("len", "list", "tuple", "set", "dict", "sorted", "sum", "min", "max", "any"),
    *("enumerate", "reversed", "zip", "hasattr", "collections.Counter", "itertools.accumulate"),
    *("rwgm.paper.game.matching_of", "rwgm.exact.errors.brief"),
}
#: These give a new collection, which nothing else refers to.
MAKERS = {"list", "set", "dict"}
#: Methods that change their object.
CHANGERS = {"append", "pop", "remove", "serve"}

OPERATORS: dict[type[ast.AST], str] = {
    ast.Add: "add",
    ast.Sub: "subtract",
    ast.Mult: "multiply",
    ast.BitAnd: "intersect",
    ast.Eq: "equals",
    ast.Lt: "less",
    ast.LtE: "less_or_equal",
    ast.Gt: "greater",
    ast.GtE: "greater_or_equal",
}
FAILING_OPERATORS: dict[type[ast.AST], str] = {
    ast.Div: "divide",
    ast.FloorDiv: "floor_divide",
    ast.Pow: "raise_to",
}
#: `isinstance(x, kind)`, by kind.
KIND_TESTS = {"numbers.Integral": "is_integral", "rwgm.paper.hst.Tree": "is_a_tree"}

CHANCE, METRIC, TREE = "rwgm.exact.chance.Chance", "rwgm.paper.metric.Metric", "rwgm.paper.hst.Tree"
#: The methods of `Chance` that are translated. They rest on the one draw `self._below(k)`.
CHANCE_METHODS = {"below", "weighted", "order"}
#: The methods of a metric, each with its field of the record `Metric`.
METRIC_METHODS = {
    "point": "point_1",
    "points": "points_2",
    "distance": "distance_2",
    "leaf": "leaf_1",
}


def term_for(key: str) -> str:
    """The term for the call with this key."""
    return RENAMED.get(key) or key.rpartition(".")[2].replace("/", "_")
