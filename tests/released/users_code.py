"""Code as users write it against rwgm, for the generated calls to name.

It has to load under every release, so it uses a public name only inside a function.
"""

import functools
import inspect
import io
import json
import shlex
from collections import namedtuple
from contextlib import redirect_stderr, redirect_stdout
from dataclasses import dataclass
from fractions import Fraction
from pathlib import Path
from types import SimpleNamespace

import numpy as np
from icontract import ensure

import rwgm
from rwgm_check.cli import main

# Algorithms


class Nearest:
    """Take a nearest free server, at random among equals."""

    def __init__(self, metric, servers, chance):
        self.metric, self.chance, self.free = metric, chance, dict(enumerate(servers))

    def serve(self, request):
        far = {s: self.metric.distance(point, request) for s, point in self.free.items()}
        server = self.chance.choice([s for s in far if far[s] == min(far.values())])
        del self.free[server]
        return server


def drawing(draw):
    """An algorithm that takes the free server at the place `draw(chance, how many are free)`."""

    def start(metric, servers, chance):
        free = list(range(len(servers)))
        return SimpleNamespace(serve=lambda request: free.pop(draw(chance, len(free))))

    return start


first_free = drawing(lambda chance, free: 0)


def answering(convert):
    """Greedy, with each answer converted."""

    def start(*game):
        inner = rwgm.Greedy(*game)
        return SimpleNamespace(serve=lambda request: convert(inner.serve(request)))

    return start


def highest(tied, chance):
    return tied[-1]


def any_tied(tied, chance):
    return chance.choice(tied)


def in_a_function(inner):
    return lambda metric, servers, chance: inner(metric, servers, chance)


def by_keywords(inner):
    return lambda m, s, c: inner(metric=m, servers=s, chance=c)


def with_lists(inner):
    return lambda metric, servers, chance: inner(metric, list(servers), chance)


def decorated(inner):
    return functools.wraps(inner, updated=())(lambda *game: inner(*game))


def decorated_with_an_argument(inner):
    """The function that it wraps takes a fourth argument, which the decorator supplies."""

    def start(metric, servers, chance, chosen):
        return chosen(metric, servers, chance)

    return functools.wraps(start)(lambda *game: start(*game, inner))


def decorated_without_chance(inner):
    """The function that it wraps takes only two of the three arguments."""

    def start(metric, servers):
        return inner(metric, servers, rwgm.Chance.seeded(0))

    return functools.wraps(start)(lambda metric, servers, chance: start(metric, servers))


def as_an_object(inner):
    @dataclass  # it compares by value, and so cannot be hashed
    class Starter:
        inner: object

        def __call__(self, metric, servers, chance):
            return self.inner(metric, servers, chance)

    return Starter(inner)


def as_a_method(inner):
    return as_an_object(inner).__call__


def with_a_false_signature(inner):
    """It describes itself by its own options, as some libraries' decorators do."""
    start = in_a_function(inner)
    start.__signature__ = inspect.signature(lambda options: None)
    return start


def as_a_proxy(inner):
    class Proxy:
        def __init__(self, *game):
            self.inner = inner(*game)

        def __getattr__(self, name):
            return getattr(vars(self)["inner"], name)

    return Proxy


def subclass(base):
    return type("Mine", (base,), {})


def subclass_that_counts(base):
    class Counting(base):
        def __init__(self, metric, servers, chance, start=0):
            super().__init__(metric, servers, chance)
            self.served = start

        def serve(self, request):
            self.served += 1
            return super().serve(request)

    return Counting


def subclass_with_its_own_rule(base):
    class Last(base):
        def __init__(self, metric, servers, chance):
            self.free = list(range(len(servers)))

        def serve(self, request):
            return self.free.pop()

    return Last


def subclass_with_its_own_call(base):
    class Calling(base):
        def __call__(self, metric, servers, chance):
            return super().__call__(metric, list(servers), chance)

    return Calling


def served(matcher, requests):
    return [matcher.serve(request) for request in requests]


def traces(algorithm, instance):
    found = []
    rwgm.play(instance, functools.partial(algorithm, trace=found.append), rwgm.Chance.seeded(1))
    return found


# Metrics and instances


class Circle(rwgm.Metric):
    """The points 0 to 9 on a circle. `kind` converts each distance."""

    def __init__(self, kind=Fraction):
        self.kind = kind

    def distance(self, a, b):
        return self.kind(min((a - b) % 10, (b - a) % 10))


class OnlyDistance:
    """A metric that is no `Metric`."""

    def distance(self, a, b):
        return Fraction(abs(a - b))


class OnlyIndexed:
    """A sequence that has no `__iter__`."""

    def __init__(self, items):
        self.items = items

    def __len__(self):
        return len(self.items)

    def __getitem__(self, index):
        return self.items[index]


Triple = namedtuple("Triple", "metric servers requests")


def as_namespace(instance, kind=tuple):
    return SimpleNamespace(
        metric=instance.metric, servers=kind(instance.servers), requests=kind(instance.requests)
    )


def as_triple(instance):
    return Triple(instance.metric, instance.servers, instance.requests)


def as_subclass(instance):
    return subclass(rwgm.Instance)(*as_triple(instance))


def on(metric, servers=(0, 3, 4), requests=(2, 3)):
    return rwgm.Instance(metric, servers, requests)


def scattered(metric, n, width, dimension):
    """n servers and n requests, drawn without rwgm."""
    points = np.random.RandomState(n).randint(width, size=(2 * n, dimension)).tolist()
    return rwgm.Instance(metric, points[:n], points[n:])


LINE = on(rwgm.Line())
STAR = on(rwgm.Uniform(), "abb", "xa")
TREE = on(rwgm.HST(4, 2), [(0, 0), (0, 1), (1, 0)], [(2, 0), (0, 0)])
PLANE = on(rwgm.Euclidean(), [(0, 0), (3, 4), (1, 1)], [(2, 2), (1, 1)])
ROWS = [[0, 1, 3], [1, 0, 2], [3, 2, 0]]
EDGES = [("a", "b", 1), ("b", "c", 2)]
TABLE = on(rwgm.Table(ROWS, "abc"), "ac", "bb")
GRAPH = on(rwgm.Graph(EDGES), "ac", "bb")
# These two have enough servers for the faster code to take over.
LARGE_TREE = scattered(rwgm.HST(3, 3), 40, 3, 3)
LARGE_PLANE = scattered(rwgm.Manhattan(), 40, 20, 2)

# Claims


def ratio_claim(ratio, over="UNIFORM"):
    """The conjecture that RWGM has this ratio."""
    from rwgm_specs import Over, at_most, conjecture

    @conjecture(Over[over])
    @ensure(lambda instance, result: at_most(result, ratio * rwgm.optimum(instance)))
    def competitive(instance):
        return rwgm.expected_cost(instance)

    return competitive


def statuses(report):
    return report.passed, {claim.id: claim.status for claim in report.claims}


def totals(report):
    return report.instances, report.violations


def is_rejected(assertion, *arguments, **options):
    """Whether the assertion fails. A wrong program is judged much sooner than a right one."""
    try:
        assertion(*arguments, **options)
    except AssertionError:
        return True
    return False


def drawn_from(strategy):
    """Whether Hypothesis can draw an instance from the strategy."""
    from hypothesis import Phase, find, settings

    quick = settings(database=None, phases=[Phase.generate], derandomize=True)
    return isinstance(find(strategy, lambda _: True, settings=quick), rwgm.Instance)


# Files and commands


def file(name, content):
    """Write a file into the current folder, and give its name."""
    Path(name).write_text(content if isinstance(content, str) else json.dumps(content), "utf-8")
    return name


def command(line, **files):
    """The exit status and the JSON of `rwgm LINE`. A keyword gives the text of that flag's file."""
    name, *words = shlex.split(line)
    flags = [f"--{flag}={file(f'{flag}.csv', content)}" for flag, content in files.items()]
    with redirect_stdout(io.StringIO()) as out, redirect_stderr(io.StringIO()) as err:
        try:
            main([name, "--json", *flags, *words])
        except SystemExit as stop:
            status = stop.code
    if status not in (0, 1):
        raise rwgm.InputError(err.getvalue())
    return {"status": status, **json.loads(out.getvalue())}
