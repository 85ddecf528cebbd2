"""`python -m released.answer CALLS ANSWERS` answers a JSON list of calls, with the rwgm it finds.

A call is a Python expression. Its answer is {"value": …} in plain JSON, or {"error": …}.
"""

import collections
import copy
import dataclasses
import decimal
import fractions
import functools
import inspect
import json
import math
import numbers
import pathlib
import pickle
import random
import re
import sys
import warnings
from collections.abc import Iterable, Mapping, Set
from contextlib import suppress
from importlib import import_module

import networkx
import numpy
import pandas

import rwgm
from released import users_code

PUBLIC_MODULES = ["rwgm", "rwgm_specs", "rwgm_check.testing"]
PUBLIC_MODULES += [f"rwgm_check.{name}" for name in ("instances", "sweep", "verify")]


def names():
    """What a call may name: this release's public names, the users' code, and some libraries."""
    found = {"np": numpy, "pd": pandas, "nx": networkx, "inf": math.inf, "nan": math.nan}
    found |= {module.__name__: module for module in (copy, inspect, math, pickle, random)}
    found |= {"Decimal": decimal.Decimal, "Fraction": fractions.Fraction, "Path": pathlib.Path}
    found |= {"partial": functools.partial, "replace": dataclasses.replace}
    found |= {"deque": collections.deque} | vars(users_code)
    for module in PUBLIC_MODULES:
        with suppress(ImportError, AttributeError):  # this release did not offer the module
            found |= {x: getattr(import_module(module), x) for x in import_module(module).__all__}
    return found


def plain(value):
    """The value as JSON. Equal numbers are written alike, and so are all kinds of sequence."""
    if value is None or isinstance(value, bool | float):
        return value
    if isinstance(value, str):
        return re.sub(r" at 0x\w+", "", value)  # a function's address is another in each run
    if isinstance(value, numpy.generic):
        return plain(value.item())
    if isinstance(value, numbers.Rational):
        return str(fractions.Fraction(value))
    if isinstance(value, rwgm.Instance):
        points = value.servers[:3] + value.requests[:3]
        distances = [value.metric.distance(a, b) for a in points for b in points]
        return plain({"servers": value.servers, "requests": value.requests, "d": distances})
    if dataclasses.is_dataclass(value) and not isinstance(value, type):
        return {x.name: plain(getattr(value, x.name)) for x in dataclasses.fields(value)}
    if isinstance(value, Mapping):
        return {
            k if isinstance(k, str) else json.dumps(plain(k)): plain(x) for k, x in value.items()
        }
    if isinstance(value, Set):
        return sorted(map(plain, value), key=json.dumps)
    if isinstance(value, Iterable):
        return list(map(plain, value))
    return "an object"


def answer(call, known):
    random.seed(0)
    try:
        return {"value": plain(eval(call, known))}
    except Exception as error:
        return {"error": f"{type(error).__name__}: {error}"[:300]}


if __name__ == "__main__":
    warnings.simplefilter("ignore")
    calls, answers = map(pathlib.Path, sys.argv[1:])
    known = names()
    found = {call: answer(call, known) for call in json.loads(calls.read_text())}
    answers.write_text(json.dumps({"from": rwgm.__file__, "answers": found}))
