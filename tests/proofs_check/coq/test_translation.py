"""The translator refuses what it could get wrong, and what it trusts agrees with CPython."""

import ast
import re
import sys
from functools import lru_cache, partial, wraps
from importlib import import_module, invalidate_caches
from pathlib import Path
from textwrap import dedent

import pytest

from rwgm_check.coq import agreement, samples
from rwgm_check.coq.compiler import Build, CoqFailure
from rwgm_check.coq.shipped import replaced_at_run_time, translate
from rwgm_check.coq.translation import primitives
from rwgm_check.coq.translation.program import Program
from rwgm_check.coq.translation.source import Refusal

IMPORTS = """\
from abc import ABC, abstractmethod
from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property, lru_cache
from icontract import ensure
from rwgm.exact.chance import Chance
from rwgm.exact.errors import at
from rwgm.paper.hst import Tree
from rwgm.paper.metric import Metric, Point
from rwgm.paper.online import Algorithm, Matcher, Referee
"""


def function(*lines):
    """The source of `f`, with these lines as its body."""
    head = "def f(n: int, xs: list[int], rows: dict[int, list[int]]) -> int:"
    return "\n    ".join([head, *lines])


def matcher(*lines, head="class f:"):
    """The source of the class `f`, which has these lines and a `serve` that does nothing."""
    serve = "def serve(self, request: Point) -> int: return 0"
    has_serve = any("def serve" in line for line in lines)
    return "\n    ".join([head, *lines, *([] if has_serve else [serve])])


# Each source defines `f`, and marks with "#!" the line to be named. The cause comes first.
OUTSIDE = "outside the subset"
REFUSED = {
    "a float": (OUTSIDE, function("return 0.5  #!")),
    "break": (OUTSIDE, function("for x in xs:", "    break  #!")),
    "for with else": (OUTSIDE, function("for x in xs:  #!", "    pass", "else:", "    n = 1")),
    "return in a loop": (OUTSIDE, function("for x in xs:", "    return x  #!")),
    "assert": (OUTSIDE, function("assert n  #!")),
    "a yield that is not reached": (OUTSIDE, function("return n", "yield n  #!")),
    "a caught exception": (OUTSIDE, function("try:  #!", "    n = xs[0]", "except: n = 0")),
    "an unknown keyword": (OUTSIDE, function("return sorted(xs, reverse=True)[0]  #!")),
    "a loose zip": (OUTSIDE, function("return len(list(zip(xs, xs, strict=False)))  #!")),
    "recursion": (OUTSIDE, function("return f(n, xs, rows)  #!")),
    "a stored iterator": ("an iterator must", function("pairs = enumerate(xs)  #!")),
    "a computed place": (OUTSIDE, function("with at(xs[9]):  #!", "    return n")),
    "a quotient of ints": ("this is a float", "def f() -> Fraction: return 1 / 3  #!"),
    "an int for a fraction": ("not declared as an int", """
        def third(x: Fraction) -> Fraction: return x / 3
        def f() -> Fraction: return third(1)  #!"""),
    "an int as a fraction's default": (
        "not declared as an int", "def f(x: Fraction = 1) -> Fraction: return x / 3  #!"),
    "an int for a method's fraction": ("not declared as an int", """
        class f:
            def third(self, x: Fraction) -> Fraction: return x / 3
            def __call__(self, n: int) -> Fraction: return self.third(1)  #!"""),
    "a keyword for a positional parameter": ("do not fit", """
        def g(n: int, /) -> int: return n
        def f() -> int: return g(n=1)  #!"""),
    # Names
    "a function defined twice": ("`f` is bound again", """
        def f() -> int: return 1
        def f() -> int: return 2  #!"""),
    "a constant set twice": ("`N` is bound again", "N = 1\nN = 2  #!\n" + function("return N")),
    "a global statement": ("`N` is bound again", """
        N = 1
        def f() -> int: return N
        def g():
            global N  #!"""),
    "a star import": ("could bind", "from math import *  #!\n" + function("return n")),
    "a hidden built-in": (OUTSIDE, "min = max\n" + function("return min(xs)  #!")),
    "a base bound again": (
        "`ABC` is bound again", "ABC = dict  #!\n" + matcher(head="class f(ABC):")),
    "a method defined twice": ("`serve` is bound again", matcher(
        "def serve(self, request: Point) -> int: return 0", "serve = None  #!")),
    "a lambda with a self": ("`self` is bound again", matcher(
        "def __call__(self, n: int) -> int:", "    g = lambda self: n  #!", "    return n",
        "def serve(self, request: Point) -> int: return self.__call__(0)")),
    "a default from the class": ("hides a global", "N = 1\n" + matcher(
        "N = 2", "def __init__(self, n: int = N) -> None: pass  #!")),
    "a later loop's variable": (
        "before it has a value", function("return sum(x for x in xs if n for n in xs)  #!")),
    "a captured variable that changes": (
        "could change", function("g = lambda x: n  #!", "n = 0", "return g(1)")),
    "a captured variable that its own statement sets": ("could change", function(
        "n, g = (", "    0, lambda x: n)  #!", "return g(1)")),
    "a captured function defined again": ("could change", function(
        "def h(x: int) -> int: return 1", "g = lambda x: h(x)  #!",
        "def h(x: int) -> int: return 2", "return g(1)")),
    "an inner variable with an outer name": ("hides one of the outer", function(
        "def g(x: int) -> int:  #!", "    n = n + x", "    return n", "return g(1)")),
    # Aliasing
    "a changed parameter": ("does not own", "def f(xs: list[int]) -> None: xs.append(1)  #!"),
    "a changed alias": ("must get a new object", function("mine = xs  #!", "mine.append(1)")),
    "an alias of what changes": (
        "second name", function("mine = list(xs)", "other = mine  #!", "mine.append(1)")),
    "an alias through next": ("second name", function(
        "mine = list(xs)", "other = next((xs for x in xs), mine)  #!", "mine.append(1)")),
    "a shallow copy": ("must start as {}", function("mine = dict(rows)  #!", "mine[0].append(1)")),
    "a row twice": ("must start as {}", function("mine = [xs, xs]  #!", "mine[0].append(1)")),
    "a changed loop": ("what it loops over", function(
        "mine = list(xs)", "for x in reversed(mine):  #!", "    mine.append(x)")),
    "a matcher out of a list": ("must get a new object", """
        def f(games: list[Matcher], request: Point) -> int:
            game = next(game for game in games)  #!
            return game.serve(request)"""),
    "a matcher handed over from a list": ("handed over as it is made", """
        def f(games: list[Matcher]) -> Matcher:
            return Referee(next(game for game in games), 1)  #!"""),
    "a matcher shared by all games": ("returned as it is made", """
        def f(algorithm: Algorithm, on: Metric, points: list[Point], first: Chance) -> Algorithm:
            game = algorithm(on, points, first)
            def start(metric: Metric, servers: list[Point], chance: Chance) -> Matcher:
                return game  #!
            return start"""),
    "a method kept while its object changes": ("called at once", matcher(
        "n: int", "def __init__(self) -> None: self.n = 0",
        "def get(self, k: int) -> int: return self.n",
        "def serve(self, request: Point) -> int:",
        "    get = self.get  #!", "    self.n = 1", "    return get(0)")),
    "an alias through __setattr__": ("changed in place", matcher(
        "free: list[int]", "def __init__(self, xs: list[int]) -> None:",
        "    object.__setattr__(self, 'free', xs)  #!",
        "def serve(self, request: Point) -> int: return self.free.pop(0)")),
    "__setattr__ in a loop": ("in a loop", matcher(
        "n: int", "def __init__(self, xs: list[int]) -> None:", "    self.n = 0",
        "    for x in xs: object.__setattr__(self, 'n', x)  #!")),
    # Decorators
    "an unknown decorator": ("could change a result", "@staticmethod  #!\n" + function("return n")),
    "a cached draw": ("could change a result", """
        @lru_cache  #!
        def f(chance: Chance) -> int: return chance.below(2)"""),
    "a cached serve": ("could change a result", matcher(
        "@lru_cache(maxsize=9)  #!", "def serve(self, request: Point) -> int: return 0")),
    "a cached property that draws": ("could change a result", matcher(
        "chance: Chance", "@cached_property  #!",
        "def drawn(self) -> int: return self.chance.below(2)",
        "def serve(self, request: Point) -> int: return self.drawn",
        head="@dataclass\nclass f:")),
    "a property cached too early": ("only attributes", """
        @dataclass
        class f:
            n: int
            @cached_property
            def twice(self) -> int: return 2 * self.n
            def __post_init__(self) -> None: self.n = self.twice  #!"""),
    "a contract that changes the result": ("may change nothing", """
        @ensure(lambda result: result.pop(0) >= 0)  #!
        def f(n: int) -> list[int]: return [n]"""),
    # Classes
    "a TYPE_CHECKING that is true": ("", """
        TYPE_CHECKING = True
        class f:
            def serve(self, request: Point) -> int: return 0
            if TYPE_CHECKING:  #!
                def serve(self, request: Point) -> int: return 1"""),
    "a special method": ("special method", matcher("def __getattribute__(self, name): pass  #!")),
    "no dataclass": ("no constructor", matcher("n: int", head="class f:  #!")),
    "a dataclass without init": (
        "no constructor", matcher("n: int", head="@dataclass(init=False)\nclass f:  #!")),
    "a computed option": (OUTSIDE, matcher("n: int", head="@dataclass(kw_only=1)  #!\nclass f:")),
    "a base with fields": (OUTSIDE, """
        @dataclass  #!
        class Base:
            b: int
        @dataclass
        class f(Base):
            a: int
            b: int"""),
    "an inherited constructor": ("replaces the inherited", """
        class Base:
            def __init__(self, n: int) -> None: self.n = n + 1
        @dataclass
        class f(Base):  #!
            n: int"""),
    "a base's property": ("also an attribute", """
        class Base:
            n = property(lambda self: 0, lambda self, n: None)  #!
        @dataclass
        class f(Base):
            n: int"""),
    "an abstract method": ("abstract", matcher(
        "@abstractmethod", "def reset(self): pass  #!", head="class f(ABC):")),
    "a frozen attribute": ("frozen", matcher(
        "n: int", "def __post_init__(self) -> None: self.n = 1  #!",
        head="@dataclass(frozen=True)\nclass f:")),
    "a constructor's result": (
        "returns nothing", matcher("def __init__(self) -> None: return 1  #!")),
    "a request by keyword": (
        "by position", matcher("def serve(self, *, request: Point) -> int: return 0  #!")),
    "a height to call": ("`height` is a method", """
        class f(Tree):  #!
            def height(self) -> int: return 1"""),
}  # fmt: skip


@pytest.fixture
def translated(tmp_path, monkeypatch):
    """Translate the `f` of a source, which is the module `tiny.code` of a package of its own."""
    (tmp_path / "tiny").mkdir()
    (tmp_path / "tiny" / "__init__.py").touch()
    monkeypatch.syspath_prepend(tmp_path)

    def translate_source(source):
        (tmp_path / "tiny" / "code.py").write_text(source, "utf-8")
        invalidate_caches()
        program = Program(("rwgm", "tiny"))
        assert program.callee("tiny.code.f")
        return program

    yield translate_source
    for name in [name for name in sys.modules if name.partition(".")[0] == "tiny"]:
        del sys.modules[name]


@pytest.fixture(scope="module")
def shipped():
    return translate()


@pytest.mark.parametrize(("cause", "source"), REFUSED.values(), ids=REFUSED)
def test_it_refuses_with_the_file_the_line_and_the_cause(translated, tmp_path, cause, source):
    source = IMPORTS + dedent(source)
    line = source[: source.index("#!")].count("\n") + 1
    try:
        program = translated(source)
        refusals = list(program.refusals.values())
        assert all("Fail Untranslated" in program.definitions[name] for name in program.refusals)
    except Refusal as refusal:
        refusals = [str(refusal)]
    place = f"{tmp_path / 'tiny' / 'code.py'}:{line}: "
    assert any(text.startswith(place) and cause in text for text in refusals), refusals


def test_two_modules_of_one_name_do_not_share_a_definition(translated, tmp_path):
    (tmp_path / "tiny" / "hst.py").write_text("def is_below(n: int) -> int: return n")
    program = translated("""
from rwgm.paper.hst import is_below
from tiny.hst import is_below as other
def f() -> int: return other(1) if is_below((), ()) else 0""")
    assert "two definitions would have the name hst'is_below" in program.refusals["code'f"]


def test_what_only_a_type_checker_reads_is_left_out(translated):
    hidden = "if TYPE_CHECKING:", "    def serve(self, request: Point) -> int: return 0.5"
    plain = "def serve(self, request: Point) -> int: return 0"
    start = f"{IMPORTS}from typing import TYPE_CHECKING\n"
    with_hidden = translated(start + matcher(plain, *hidden))
    assert with_hidden.refusals == {}
    assert with_hidden.text() == translated(start + matcher(plain)).text()


def test_a_handlers_name_is_a_local_variable(translated):
    program = translated(function("try: n = len(xs)", "except OSError as len: raise", "return n"))
    assert "len' xs'" in program.text()  # which Coq finds unbound, as Python does


def test_a_loop_carries_a_variable_of_a_nested_target(translated):
    program = translated(function("n, (c, d) = rows", "for x in xs: c += x"))
    assert "do (c') <- for_loop" in program.text()


def test_the_shipped_code_is_translated_whole(shipped):
    assert shipped.refusals == {}
    assert replaced_at_run_time(shipped) == {}


def test_comments_and_docstrings_change_nothing(shipped, monkeypatch):
    read_bytes = Path.read_bytes

    def reworded(path):
        tree = ast.parse(read_bytes(path))
        for node in ast.walk(tree):
            if isinstance(node, ast.Module | ast.ClassDef | ast.FunctionDef):
                first_statement = 0 if ast.get_docstring(node) is None else 1
                node.body[:first_statement] = [ast.Expr(ast.Constant("Other words."))]
        return ast.unparse(tree).replace("\n", "  # a comment\n").encode()

    monkeypatch.setattr(Path, "read_bytes", reworded)
    program = translate()
    assert ast.get_docstring(program.sources["step'climb"].node) == "Other words."
    assert program.text() == shipped.text()


@pytest.mark.parametrize("name", ["a", "t1", "item", "fuel", "fun", "myself", "λ"])
def test_renaming_a_local_only_renames_it(translated, name):
    source = function("{0} = 0", "for x in xs:", "    n += x", "    {0} += n", "return {0}")
    before = translated(source.format("old")).text()
    assert translated(source.format(name)).text() == before.replace("old'", f"{name}'")


def wrapped(original):
    return wraps(original)(lambda *arguments: original(*arguments))


HST = import_module("rwgm.paper.hst").HST


@pytest.mark.parametrize(
    ("module", "path", "replace", "noticed"),
    [
        ("step", "climb", lambda _: lambda free, request: (), "step'climb"),
        ("step", "climb", wrapped, "step'climb"),
        ("step", "step", partial, "step'step"),
        ("random_tree", "draw_beta", lru_cache, "random_tree'draw_beta"),
        ("algorithm", "RWGM._descent", wrapped, "algorithm'RWGM'_descent"),
        ("hst", "Uniform.leaf", lambda _: HST.leaf, "hst'Uniform'leaf"),
        ("algorithm", "evenly", wrapped, "algorithm'RWGM'_descent"),
        ("embedding", "MAX_LEVELS", lambda _: 3, "embedding'check_height"),
        ("embedding", "max", lambda _: min, "embedding'diameter"),
    ],
)
def test_it_notices_a_replacement_at_run_time(shipped, monkeypatch, module, path, replace, noticed):
    home = import_module(f"rwgm.paper.{module}")
    owner, _, name = path.rpartition(".")
    home = getattr(home, owner) if owner else home
    monkeypatch.setattr(home, name, replace(getattr(home, name, None)), raising=False)
    assert noticed in replaced_at_run_time(shipped)


def test_the_samples_use_every_primitive(shipped, tmp_path):
    program = Program(("rwgm", "rwgm_check"))
    for name in agreement.sample_functions():
        program.callee(f"{samples.__name__}.{name}")
    assert program.refusals == {}
    known = {
        *map(primitives.term_for, primitives.PURE | primitives.STEPS),
        *primitives.OPERATORS.values(),
        *primitives.FAILING_OPERATORS.values(),
        *primitives.KIND_TESTS.values(),
        *(f"{method}_1" for method in primitives.CHANGERS),
    }
    defined = re.findall(r"(?:Definition|Fixpoint) (\w+)", Build(tmp_path).sources["Python"])
    known |= set(defined) & set(re.findall(r"[\w']+", shipped.text()))
    # Coq cannot compute a logarithm, so `check_primitives` compares it with a series.
    assert known - set(re.findall(r"[\w']+", program.text())) == {"log_1", "Real"}


@pytest.mark.coq
def test_the_primitives_agree_with_cpython(shipped, tmp_path):
    agreement.check_primitives(Build(tmp_path), shipped)
    assert (tmp_path / "Samples.vo").exists()


@pytest.mark.coq
def test_a_wrong_primitive_is_caught_by_name(shipped, tmp_path, monkeypatch):
    functions = agreement.sample_functions()
    few = {name: functions[name] for name in ("int_arithmetic", "int_division")}
    monkeypatch.setattr(agreement, "sample_functions", lambda: few)
    build = Build(tmp_path)
    build.add("Python", build.sources["Python"].replace("Done (a / b).", "Done (Z.quot a b)."))
    with pytest.raises(CoqFailure, match=r"differ on int_division$"):
        agreement.check_primitives(build, shipped)
