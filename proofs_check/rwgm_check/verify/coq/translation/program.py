"""Functions and classes as Coq's definitions, each after those that it uses.

A function whose body is refused is defined as a failure, so that only the proofs about it break.
"""

import ast
import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass

from rwgm_check.verify.coq.translation import primitives
from rwgm_check.verify.coq.translation.annotations import coq_type
from rwgm_check.verify.coq.translation.expressions import Expressions, applied, packed
from rwgm_check.verify.coq.translation.ownership import OwnershipCheck, changed_in_place
from rwgm_check.verify.coq.translation.source import Module, Refusal, Scope
from rwgm_check.verify.coq.translation.statements import Body, local_names

#: What a definition may be about. Coq drops those that it does not use.
_CONTEXT = "Context {Point Weight : Type} `{Eq Point} `{Rational Weight} `{Fuel}."
#: Bases and special methods that change nothing about attributes and calls.
_PLAIN_BASES = {"abc.ABC", "random.Random"}
_PLAIN_SPECIALS = {"__init__", "__post_init__", "__call__", "__reduce__"}


@dataclass(frozen=True)
class Parameter:
    """One parameter of a function, or one attribute of a class."""

    name: str
    kind: str  #: its type in Coq
    default: str | None = None
    is_keyword_only: bool = False

    @property
    def is_matcher(self) -> bool:
        return self.kind.startswith("(Matcher")


@dataclass(frozen=True)
class Callee:
    """A translated function or constructor, as its callers see it."""

    name: str
    parameters: list[Parameter]
    result: str  #: the type of what it returns


@dataclass(frozen=True)
class Source:
    """Where a translated function comes from."""

    python_name: str  #: in full, such as "rwgm.paper.hst.HST.distance"
    module: Module  #: the one that defines it, which for an inherited method is its base's
    node: ast.FunctionDef
    globals_used: dict[str, str]  #: each global or built-in that it names, with its full name


def _binders(parameters: list[Parameter], name: str = "{}'") -> str:
    return "".join(f" ({name.format(p.name)} : {p.kind})" for p in parameters)


class Program:
    """All that has been translated. Only the modules of `packages` are; the rest is refused.

    `rejected` names the definitions that Coq found ill-typed, each with the reason.
    """

    def __init__(
        self, packages: tuple[str, ...], rejected: Mapping[str, str] | None = None
    ) -> None:
        self._packages = packages
        self._rejected = rejected or {}
        self._modules: dict[str, Module] = {}
        self._callees: dict[str, Callee | None] = {}
        self._classes: dict[str, Class] = {}
        self.definitions: dict[str, str] = {}  #: each name in Coq, with its text
        self.refusals: dict[str, str] = {}  #: those that were defined as a failure, and why
        self.sources: dict[str, Source] = {}  #: for each function and method
        self.projections: dict[str, str] = {}  #: for each attribute of a class that holds data

    def text(self) -> str:
        """The whole translation, as a file of Coq."""
        return "\n\n".join(["From Rwgm Require Import Python.", *self.definitions.values()]) + "\n"

    def add(self, name: str, head: str, body: str) -> None:
        """Add the definition with this name, these parameters and this result type."""
        definition = f"Definition {name}{head} :=\n{body}.".replace("\n", "\n  ")
        self.definitions[name] = f"Section {name}.\n{_CONTEXT}\n{definition}\nEnd {name}."

    def find(self, qualified: str) -> tuple[Module, ast.stmt] | None:
        """The module and the statement that define a global of the packages."""
        home, _, name = qualified.rpartition(".")
        if home.partition(".")[0] not in self._packages:
            return None
        if home not in self._modules:
            self._modules[home] = Module(home)
        module = self._modules[home]
        return (module, module.scope.bindings[name]) if name in module.scope.bindings else None

    def callee(self, qualified: str) -> Callee | None:
        """Translate a function or a class. None for anything else, and for a recursive call."""
        if qualified not in self._callees:
            self._callees[qualified] = None
            match self.find(qualified):
                case module, ast.FunctionDef() as node:
                    self._callees[qualified] = self.function(module, node, qualified)
                case _, ast.ClassDef():
                    self._callees[qualified] = self.class_named(qualified).constructor()
            self._add_with_defaults(self._callees[qualified])
        return self._callees[qualified]

    def _add_with_defaults(self, callee: Callee | None) -> None:
        """Define `f'by_default`: the callee with each default filled in, if it has any."""
        if callee and any(p.default for p in callee.parameters):
            required = [p for p in callee.parameters if not p.default]
            call = applied(callee.name, *(p.default or f"{p.name}'" for p in callee.parameters))
            self.add(f"{callee.name}'by_default", f"{_binders(required)} : M {callee.result}", call)

    def value(self, qualified: str) -> str | None:
        """The term for a global that is not called: an integer, a function or a class."""
        match self.find(qualified):
            case module, ast.Assign([ast.Name(name)], ast.Constant(int(number))):
                module.scope.require_fixed(name, module)
                return str(number).lower()
        callee = self.callee(qualified)
        if callee is None or any(p.is_matcher for p in callee.parameters):
            return None
        if all(p.is_keyword_only == bool(p.default) for p in callee.parameters):
            return (
                f"{callee.name}'by_default"
                if any(p.default for p in callee.parameters)
                else callee.name
            )
        return None

    def class_named(self, qualified: str) -> "Class":
        """The class with this full name."""
        if qualified not in self._classes:
            self._classes[qualified] = Class(self, qualified)
        return self._classes[qualified]

    def record_type(self, qualified: str) -> str:
        """Coq's type for the instances of a class that holds data."""
        return self.class_named(qualified).record_type()

    def parameter(
        self,
        module: Module,
        name: str,
        annotation: ast.AST,
        default: ast.expr | None,
        keyword: bool,
    ) -> Parameter:
        """A parameter with its type and its default, which must be a constant or a global."""
        term = None
        if default is not None:
            if not isinstance(default, ast.Constant | ast.Name):
                module.refuse(default)
            term = Expressions(self, module, set()).term(default, [])
        return Parameter(name, coq_type(self, module, annotation), term, keyword)

    def _parameters(self, module: Module, node: ast.FunctionDef, skip: int) -> list[Parameter]:
        """A function's parameters, without the first `skip`."""
        given = node.args
        if given.vararg or given.kwarg:
            module.refuse(node, "starred parameters")
        positional = [*given.posonlyargs, *given.args]
        defaults = [None] * (len(positional) - len(given.defaults)) + [*given.defaults]
        rows = zip(positional + given.kwonlyargs, defaults + given.kw_defaults, strict=True)
        return [
            self.parameter(module, p.arg, p.annotation or node, default, p in given.kwonlyargs)
            for p, default in list(rows)[skip:]
        ]

    def _body(
        self,
        expressions: Expressions,
        node: ast.FunctionDef,
        parameters: list[Parameter],
        finish: Callable[[str], str],
    ) -> str:
        """A function's body, once its decorators and its changes in place have been checked."""
        module, owner = expressions.module, expressions.owner
        for decorator in node.decorator_list:
            named = decorator.func if isinstance(decorator, ast.Call) else decorator
            if (
                Expressions(self, module, set()).global_name(named)
                not in primitives.SKIPPED_DECORATORS
            ):
                module.refuse(decorator)
        owners = changed_in_place(node.body)
        for name in owners:
            is_attribute = name.startswith("self.") and expressions.may_set_attributes
            is_parameter = name in (parameter.name for parameter in parameters)
            if not is_attribute and (is_parameter or name not in local_names(node.body)):
                module.refuse(node, f"it changes `{name}`, which it does not own")
        matchers = {parameter.name for parameter in parameters if parameter.is_matcher}
        check = OwnershipCheck(module, node.body, expressions.global_name)
        check.require(owners | (owner.changed_attributes() if owner else {}), matchers)
        bound = [f"{parameter.name}'" for parameter in parameters]
        if owner and node.name != "__init__":
            bound += owner.state
        return Body(expressions, finish).translate(node.body, bound)

    def inner_function(self, outer: Expressions, node: ast.FunctionDef) -> tuple[str, str]:
        """The binders and the body of a function inside another."""
        module = outer.module
        parameters = self._parameters(module, node, 0)
        if any(p.default or p.is_keyword_only or p.is_matcher for p in parameters):
            module.refuse(node)
        expressions = outer.with_variables({p.name for p in parameters} | local_names(node.body))
        return _binders(parameters), self._body(expressions, node, parameters, "Done {}".format)

    def function(
        self,
        module: Module,
        node: ast.FunctionDef,
        python_name: str,
        owner: "Class | None" = None,
    ) -> Callee:
        """Define a function or a method. A method takes its object's attributes first."""
        name = "'".join(python_name.split(".")[-3 if owner else -2 :])
        parameters = self._parameters(module, node, 1 if owner else 0)
        variables = {p.name for p in parameters} | local_names(node.body)
        expressions = Expressions(self, module, variables | ({"self"} if owner else set()), owner)
        head, result = _binders(parameters), coq_type(self, module, node.returns or node)
        finish: Callable[[str], str] = "Done {}".format
        if owner:
            expressions.may_set_attributes = node.name in ("__init__", "__post_init__", "serve")
            head, result, finish = owner.as_method(node.name, head, result)
        try:
            module.scope.require_fixed(node.name, module)
            if owner:
                owner.require_plain()
                if [*node.args.posonlyargs, *node.args.args][0].arg != "self":
                    module.refuse(node, "its first parameter must be `self`")
            if name in self._rejected:
                module.refuse(node, self._rejected[name])
            body = self._body(expressions, node, parameters, finish)
        except Refusal as refusal:
            self.refusals[name] = str(refusal)
            body = "Fail Untranslated"
        self.sources[name] = Source(python_name, module, node, expressions.globals_used)
        self.add(name, f"{head} : M {result}", body)
        return Callee(name, parameters, result)


class Class:
    """A class whose attributes are declared in its body. An object is the tuple of their values.

    What the constructor returns depends on the class: a `Matcher` if it has `serve`, a `Metric` if
    it is one, a function if it can be called, and otherwise a record. Inherited methods are
    translated again for each class, so `self.method` is known. A user's subclass is not covered.
    """

    def __init__(self, program: Program, qualified: str) -> None:
        self._program = program
        self._lineage: list[tuple[str, Module, ast.ClassDef, Scope]] = []
        self._methods: dict[str, Callee | None] = {}
        self._record_type: str | None = None
        self.name = "'".join(qualified.split(".")[-2:])
        self.is_chance = qualified == primitives.CHANCE
        base: str | None = qualified
        while base and base not in _PLAIN_BASES:
            module, node = program.find(base) or (None, None)
            if module is None or not isinstance(node, ast.ClassDef):
                raise Refusal(f"{qualified}: {base} is not a class that can be translated")
            self._lineage.append((base, module, node, Scope(node.body)))
            base = module.qualify(ast.unparse(node.bases[0])) if node.bases else None
        _, self._module, self._node, _ = self._lineage[0]
        options = " ".join(map(ast.unparse, self._node.decorator_list))
        self.attributes = {
            target.id: program.parameter(
                self._module, target.id, kind, default, "kw_only=True" in options
            )
            for statement in self._node.body
            if isinstance(statement, ast.AnnAssign)
            for target, kind, default in [(statement.target, statement.annotation, statement.value)]
            if isinstance(target, ast.Name)
        }
        #: Coq's names for the attributes. A `Chance` has none, and is passed whole.
        self.state = ["self'"] if self.is_chance else [f"self'{name}" for name in self.attributes]

    def _is_a(self, qualified: str) -> bool:
        return any(name == qualified for name, *_ in self._lineage)

    def _lookup(self, name: str) -> tuple[Module, ast.ClassDef, ast.stmt] | None:
        """The member of this name, from the first class in the lineage that has one."""
        for _, module, node, scope in self._lineage:
            if name in scope.bindings:
                return module, node, scope.bindings[name]
        return None

    def require_plain(self) -> None:
        """Refuse a class that could make attributes or calls mean something else."""
        for _, module, node, scope in self._lineage:
            module.scope.require_fixed(node.name, module)
            for name in scope.bindings:
                scope.require_fixed(name, module)
                if name.startswith("__") and name not in _PLAIN_SPECIALS:
                    module.refuse(scope.bindings[name], "a special method")
            if len(node.bases) > 1 or node.keywords:
                module.refuse(node)
            for decorator in node.decorator_list:
                named = decorator.func if isinstance(decorator, ast.Call) else decorator
                if (
                    Expressions(self._program, module, set()).global_name(named)
                    != "dataclasses.dataclass"
                ):
                    module.refuse(decorator)

    def changed_attributes(self) -> dict[str, bool]:
        """The attributes that some method changes in place, each with whether it is a table."""
        changed = changed_in_place(node for _, _, node, _ in self._lineage)
        owned = {name: is_table for name, is_table in changed.items() if name.startswith("self.")}
        for name in owned:
            attribute = self.attributes.get(name.removeprefix("self."))
            if not self._lookup("__init__") and not (attribute and attribute.is_matcher):
                self._module.refuse(self._node, f"`{name}` comes from outside, and is changed")
        return owned

    def in_class(self, text: str) -> str:
        """Coq's text with `Point` replaced by this class's own points, if it is a metric."""
        found = self._lookup("point") if self._is_a(primitives.METRIC) else None
        if not found or not isinstance(found[2], ast.FunctionDef):
            return text
        point = coq_type(self._program, found[0], found[2].returns or found[2])
        return re.sub(r"\bPoint\b|(?<=: )_(?=\))", point, text)

    def as_method(
        self, name: str, binders: str, result: str
    ) -> tuple[str, str, Callable[[str], str]]:
        """A method's binders, its result type, and how it finishes.

        A constructor returns the attributes, and `serve` returns them beside its result.
        """
        attributes = list(self.attributes.values())
        state = packed(self.state)
        state_type = f"({' * '.join(a.kind for a in attributes)})%type" if attributes else "unit"
        own = " (self' : Chance)" if self.is_chance else _binders(attributes, "self'{}")
        if name == "__init__":
            return binders, state_type, lambda _: f"Done {state}"
        if name == "__post_init__":
            return own, state_type, lambda _: f"Done {state}"
        if name == "serve":
            return own + binders, f"({result} * {state_type})", lambda x: f"Done ({x}, {state})"
        return self.in_class(own + binders), self.in_class(result), "Done {}".format

    def method(self, name: str) -> Callee:
        """Translate the method of this name."""
        if name not in self._methods:
            self._methods[name] = None
            match self._lookup(name):
                case module, _, ast.FunctionDef() as node:
                    self._methods[name] = self._program.function(
                        module, node, f"{self._lineage[0][0]}.{name}", self
                    )
        return self._methods[name] or self._module.refuse(self._node, f"no method `{name}`")

    def is_value(self, name: str) -> bool:
        """Whether `self.name` is read without a call: it is a constant or a cached property."""
        match self._lookup(name):
            case _, _, ast.FunctionDef(decorator_list=decorators):
                return "cached_property" in map(ast.unparse, decorators)
        return True

    def member(self, name: str) -> str | None:
        """`self.name`, for a method or an integer constant. None if the class has no such one."""
        match self._lookup(name):
            case _, _, ast.Assign(_, ast.Constant(int(number))):
                return f"(Done {number})"
            case _, _, ast.FunctionDef() if name not in ("serve", "__init__", "__post_init__"):
                return applied(self.method(name).name, *self.state)
        return None

    def record_type(self) -> str:
        """Define the record that holds this class's attributes, and return its type."""
        if self._record_type is None:
            record = f"{self._node.name}'"
            fields = {f"{record}{a.name}": a.kind for a in self.attributes.values()}
            has_points = any("Point" in kind for kind in fields.values())
            listed = "; ".join(f"{field} : {kind}" for field, kind in fields.items())
            lines = [f"Record {record}{' Point' if has_points else ''} := {{ {listed} }}."]
            if has_points:
                lines += [f"Arguments {field} {{Point}}." for field in fields]
            self._program.definitions[record] = "\n".join(lines)
            self._program.projections |= dict(zip(self.attributes, fields, strict=True))
            self._record_type = f"({record} Point)" if has_points else record
        return self._record_type

    def _object(self) -> tuple[str, str]:
        """The type and the term of an object whose attributes are in scope."""
        state = packed(self.state)
        if self._lookup("serve"):
            serve = applied(self.method("serve").name, *self.state)
            return "(Matcher Point)", f"(matcher fuel (fun '{state} => {serve}) {state})"
        if self._lookup("__call__"):
            call = self.method("__call__")
            kind = " -> ".join([*(p.kind for p in call.parameters), f"M {call.result}"])
            return f"({kind})", applied(call.name, *self.state)
        if self._is_a(primitives.METRIC):
            height = "(Done self'height)" if "height" in self.attributes else self.member("height")
            fields = {"is_a_tree": str(self._is_a(primitives.TREE)).lower(), "height_0": height}
            fields |= {
                field: self.member(name) for name, field in primitives.METRIC_METHODS.items()
            }
            record = "; ".join(f"{field} := {term}" for field, term in fields.items())
            return self.in_class("(Metric Point)"), f"{{| {record} |}}"
        kind = self.record_type()
        record = "; ".join(f"{self._node.name}'{name} := self'{name}" for name in self.attributes)
        return kind, f"{{| {record} |}}"

    def constructor(self) -> Callee:
        """Define the function that makes an object."""
        parameters = list(self.attributes.values())
        if self._lookup("__init__"):
            parameters = self.method("__init__").parameters
        arguments = [f"{parameter.name}'" for parameter in parameters]
        first = applied("Done", packed(arguments))
        for special in "__post_init__", "__init__":
            if self._lookup(special):
                first = applied(self.method(special).name, *arguments)
        kind, made = self._object()
        body = f"do {packed(self.state)} <- {first};\nDone {made}"
        try:
            self.require_plain()
        except Refusal as refusal:
            self._program.refusals[self.name] = str(refusal)
            body = f"do _ <- (Fail Untranslated : M unit);\n{body}"
        self._program.add(self.name, f"{_binders(parameters)} : M {kind}", body)
        return Callee(self.name, parameters, kind)
