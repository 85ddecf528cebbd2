"""The installed Python as the file Code.v, and which function is behind a proof that breaks."""

import ast
import inspect
import re
from collections.abc import Iterator, Mapping
from functools import cached_property
from importlib import import_module
from pkgutil import resolve_name
from types import CodeType

from rwgm_check.coq.compiler import Build, CoqFailure
from rwgm_check.coq.translation.primitives import CACHE
from rwgm_check.coq.translation.program import Program, Source
from rwgm_check.coq.translation.source import Refusal

#: What the theorems of Shipped.v name. Each is translated with all that it uses.
ROOTS = [
    *("hst.HST", "hst.Uniform", "game.Instance", "online.play", "algorithm.RWGM", "greedy.Greedy"),
    *("discretization.discretized", "embedding.embed", "general.Embedded", "game.cost"),
    *("harmonic.harmonic", "partners.delta", "turns.tau_of", "turns.optimal_turns"),
    "turns.cost_formula",
]


def translate(rejected: Mapping[str, str] | None = None) -> Program:
    """Translate the Python of the paper's algorithms to Coq.

    `rejected` maps Coq names to reasons; those functions are defined to always fail.
    """
    program = Program(("rwgm",), rejected)
    for root in ROOTS:
        if program.callee(f"rwgm.paper.{root}") is None:
            raise Refusal(f"rwgm.paper.{root} is not a function or a class")
    program.class_named("rwgm.paper.embedding.Embedding").method("distance")
    return program


def _code_inside(code: CodeType) -> Iterator[CodeType]:
    """The code object, and those of all the functions and classes that it defines."""
    yield code
    for constant in code.co_consts:
        if isinstance(constant, CodeType):
            yield from _code_inside(constant)


def replaced_at_run_time(program: Program) -> dict[str, str]:
    """The translated functions that, in this process, are not what their source says.

    That is so if something has replaced the function, or a global that it uses.
    """
    replaced = {}
    compiled = {
        module: [*_code_inside(compile(module.path.read_bytes(), module.path, "exec"))]
        for module in {source.module for source in program.sources.values()}
    }
    for name, source in program.sources.items():
        if not _is_as_written(source, compiled[source.module]):
            replaced[name] = "another function has taken its place in this process"
        for local, qualified in source.globals_used.items():
            if _is_rebound(program, source.module.name, local, qualified):
                replaced[name] = f"`{local}` has been bound again in this process"
    return replaced


def _is_as_written(source: Source, compiled: list[CodeType]) -> bool:
    """Whether the function of this name, under its contracts and cache, has its source's code."""
    live = resolve_name(source.python_name)
    if isinstance(live, cached_property):
        live = live.func
    if hasattr(live, "cache_info") and CACHE in source.module.decorators(source.node):
        live = live.__wrapped__
    code = getattr(inspect.unwrap(live, stop=_is_no_contract), "__code__", None)
    first_line = min([source.node.lineno, *(x.lineno for x in source.node.decorator_list)])
    return code is not None and code in compiled and code.co_firstlineno == first_line


def _is_no_contract(wrapper: object) -> bool:
    """Whether a wrapper comes from elsewhere than icontract, and so may do anything."""
    return not getattr(wrapper, "__globals__", {}).get("__name__", "").startswith("icontract")


def _is_rebound(program: Program, module: str, name: str, qualified: str) -> bool:
    """Whether the module's `name` is no longer the object `qualified`, as its source says."""
    names = vars(import_module(module))
    if "." not in qualified:
        return name in names
    match program.find(qualified):
        case _, ast.Assign(_, ast.Constant(int(number))):
            return repr(names[name]) != repr(number)
    return names[name] is not resolve_name(qualified)


def compile_translation(build: Build) -> Program:
    """Translate the Python, and compile it as Code.v.

    A function that Coq finds ill-typed is defined as a failure, so the others still compile.
    """
    try:
        rejected = replaced_at_run_time(translate())
        while True:
            program = translate(rejected)
            build.add("Code", program.text())
            try:
                build.compile("Code")
                return program
            except CoqFailure as failure:
                before = "\n".join(program.text().splitlines()[: failure.line])
                name = re.findall(r"^Section (\S+)\.", before, re.M)[-1:]
                if failure.file != "Code" or not name or name[0] in rejected:
                    raise
                rejected[name[0]] = "Coq finds its translation ill-typed"
    except Refusal as refusal:
        raise CoqFailure(f"the Python was not translated: {refusal}") from None


def _named_in(text: str, program: Program) -> list[str]:
    """The translated definitions that some Coq text names."""
    return [
        name for name in dict.fromkeys(re.findall(r"[\w']+", text)) if name in program.definitions
    ]


def blame(failure: CoqFailure, build: Build, program: Program) -> str:
    """Say which Python function a proof that does not compile is about, if it is about any."""
    lines = build.sources.get(failure.file, "").splitlines()[: failure.line]
    lemma = re.split(r"^ *(?=Lemma|Theorem|Corollary|Example)", "\n".join(lines), flags=re.M)[-1]
    named = _named_in(lemma, program)
    reached = list(named)
    for name in reached:
        reached += [x for x in _named_in(program.definitions[name], program) if x not in reached]
    if refusals := [program.refusals[name] for name in reached if name in program.refusals]:
        return f"the translator refuses {refusals[0]}"
    if not named:
        return str(failure)
    functions = dict.fromkeys(name.removesuffix("'by_default").replace("'", ".") for name in named)
    return (
        f"the proof about {', '.join(functions)} no longer fits the code "
        f"({failure.file}.v, line {failure.line}); the code may still be right"
    )
