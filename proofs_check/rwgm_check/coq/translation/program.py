"""Functions as Coq's definitions, each after those that it uses.

A function whose body is refused is defined as a failure, so that only the proofs about it break.
"""

import ast
from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace

from rwgm_check.coq.translation import primitives
from rwgm_check.coq.translation.annotations import coq_type
from rwgm_check.coq.translation.classes import Class
from rwgm_check.coq.translation.expressions import Expressions, applied
from rwgm_check.coq.translation.ownership import (
    OwnershipCheck,
    changed_in_place,
    changed_object,
)
from rwgm_check.coq.translation.signatures import (
    Callee,
    Parameter,
    binders_of,
    is_matcher_type,
)
from rwgm_check.coq.translation.source import Module, Refusal, walk
from rwgm_check.coq.translation.statements import Body, local_names

#: What a definition may be about. Coq drops those that it does not use.
_CONTEXT = "Context {Point Weight : Type} `{Eq Point} `{Rational Weight} `{Fuel}."


@dataclass(frozen=True)
class Source:
    """Where a translated function comes from."""

    python_name: str  #: in full, such as "rwgm.paper.hst.HST.distance"
    module: Module  #: the one that defines it, which for an inherited method is its base's
    node: ast.FunctionDef
    globals_used: dict[str, str]  #: each global or built-in that it names, with its full name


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

    def define(self, name: str, text: str) -> None:
        """Add the text that defines this name, which must be new."""
        if name in self.definitions:
            raise Refusal(f"two definitions would have the name {name} in Coq")
        self.definitions[name] = text

    def add(self, name: str, head: str, body: str) -> None:
        """Add a Coq definition. `head` is the text of its parameters and its result type."""
        definition = f"Definition {name}{head} :=\n{body}.".replace("\n", "\n  ")
        self.define(name, f"Section {name}.\n{_CONTEXT}\n{definition}\nEnd {name}.")

    def find(self, qualified: str) -> tuple[Module, ast.stmt] | None:
        """The module and the statement that define the global with this full name.

        None if there is none in the packages being translated.
        """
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
            self.add(
                f"{callee.name}'by_default", f"{binders_of(required)} : M {callee.result}", call
            )

    def value(self, qualified: str) -> str | None:
        """The Coq term for a global that is used but not called: an integer, function or class.

        None if it is something else, or if its parameters do not allow passing it as a value.
        """
        match self.find(qualified):
            case module, ast.Assign([ast.Name(name)], ast.Constant(int(number))):
                module.scope.require_fixed(name, module)
                return str(number).lower()
        callee = self.callee(qualified)
        if callee is None or any(p.is_matcher for p in callee.parameters):
            return None
        if any(p.is_keyword_only != bool(p.default) for p in callee.parameters):
            return None  # a value is called by position, with all its parameters but the defaults
        has_defaults = any(p.default for p in callee.parameters)
        return f"{callee.name}'by_default" if has_defaults else callee.name

    def class_named(self, qualified: str) -> Class:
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
        is_keyword_only: bool,
    ) -> Parameter:
        """A parameter with its type and its default, which must be a constant or a global."""
        parameter = Parameter(name, coq_type(self, module, annotation), None, is_keyword_only)
        if default is None:
            return parameter
        if not isinstance(default, ast.Constant | ast.Name):
            module.refuse(default)
        term = Expressions(self, module, set()).argument(default, parameter, [])
        return replace(parameter, default=term)

    def _parameters(self, module: Module, node: ast.FunctionDef, skip: int) -> list[Parameter]:
        """A function's parameters, without the first `skip`."""
        given = node.args
        if given.vararg or given.kwarg:
            module.refuse(node, "starred parameters")
        positional = [*given.posonlyargs, *given.args]
        defaults = [None] * (len(positional) - len(given.defaults)) + [*given.defaults]
        rows = zip(positional + given.kwonlyargs, defaults + given.kw_defaults, strict=True)
        parameters = []
        for p, default in list(rows)[skip:]:
            made = self.parameter(
                module, p.arg, p.annotation or node, default, p in given.kwonlyargs
            )
            parameters.append(replace(made, is_positional_only=p in given.posonlyargs))
        return parameters

    def _require_idle_decorators(
        self,
        module: Module,
        node: ast.FunctionDef,
        parameters: list[Parameter],
        owner: Class | None,
    ) -> None:
        """Refuse a decorator, unless skipping it changes no result."""
        idle = set(primitives.CONTRACTS)
        takes_numbers = all(parameter.is_number for parameter in parameters)
        if not owner and takes_numbers and coq_type(self, module, node.returns or node) == "Q":
            idle.add(primitives.CACHE)
        if owner and owner.holds_only_numbers() and not parameters and node.name[:2] != "__":
            idle.add(primitives.CACHED_PROPERTY)
        for name, decorator in module.decorators(node).items():
            if name not in idle:
                module.refuse(decorator, "this decorator could change a result")
        for part in walk(node.decorator_list):
            if changed_object(part):
                module.refuse(part, "a contract may change nothing")

    def _body(
        self,
        expressions: Expressions,
        node: ast.FunctionDef,
        parameters: list[Parameter],
        finish: Callable[[str], str],
    ) -> str:
        """A function's body as Coq text, if it owns all that it changes in place."""
        module, owner = expressions.module, expressions.owner
        returns_matcher = is_matcher_type(coq_type(self, module, node.returns or node))
        owners = changed_in_place(node.body)
        for name in owners:
            is_attribute = name.startswith("self.") and expressions.may_set_attributes
            is_parameter = name in (parameter.name for parameter in parameters)
            if not is_attribute and (is_parameter or name not in local_names(node.body)):
                module.refuse(node, f"it changes `{name}`, which it does not own")
        matchers = {parameter.name for parameter in parameters if parameter.is_matcher}
        check = OwnershipCheck(expressions, node.body)
        check.require(owners | (owner.changed_attributes() if owner else {}), matchers)
        bound = [f"{parameter.name}'" for parameter in parameters]
        if owner and node.name != "__init__":
            bound += owner.state
        body = Body(expressions, finish).translate(node.body, bound)
        for ending in (part for part in walk(node.body) if isinstance(part, ast.Return)):
            if expressions.is_constructor:
                module.refuse(ending, "a constructor returns nothing")
            if returns_matcher and not expressions.makes_matcher(ending.value):
                module.refuse(ending, "a matcher must be returned as it is made")
        return body

    def inner_function(self, outer: Expressions, node: ast.FunctionDef) -> tuple[str, str]:
        """The parameter list and the body of a nested function, both as Coq text."""
        module = outer.module
        parameters = self._parameters(module, node, 0)
        if any(
            p.default or p.is_keyword_only or p.is_matcher or p.name == "self" for p in parameters
        ):
            module.refuse(node)
        expressions = outer.with_variables({p.name for p in parameters} | local_names(node.body))
        return binders_of(parameters), self._body(expressions, node, parameters, "Done {}".format)

    def function(
        self,
        module: Module,
        node: ast.FunctionDef,
        python_name: str,
        owner: Class | None = None,
    ) -> Callee:
        """Translate a function, or a method of `owner`, to a Coq definition; return its signature.

        A method takes its object's attributes first. A refused body is defined to always fail.
        """
        name = "'".join(python_name.split(".")[-3 if owner else -2 :])
        parameters = self._parameters(module, node, 1 if owner else 0)
        variables = {p.name for p in parameters} | local_names(node.body)
        expressions = Expressions(self, module, variables | ({"self"} if owner else set()), owner)
        head, result = binders_of(parameters), coq_type(self, module, node.returns or node)
        finish: Callable[[str], str] = "Done {}".format
        if owner:
            expressions.is_constructor = node.name in ("__init__", "__post_init__")
            expressions.may_set_attributes = expressions.is_constructor or node.name == "serve"
            head, result, finish = owner.as_method(node.name, head, result)
        try:
            module.scope.require_fixed(node.name, module)
            if owner:
                owner.require_plain()
                if [*node.args.posonlyargs, *node.args.args][0].arg != "self":
                    module.refuse(node, "its first parameter must be `self`")
                if node.args.kwonlyargs and node.name != "__init__":
                    module.refuse(node, "a method's parameters are given by position")
            self._require_idle_decorators(module, node, parameters, owner)
            if name in self._rejected:
                module.refuse(node, self._rejected[name])
            body = self._body(expressions, node, parameters, finish)
        except Refusal as refusal:
            self.refusals[name] = str(refusal)
            body = "Fail Untranslated"
        self.sources[name] = Source(python_name, module, node, expressions.globals_used)
        self.add(name, f"{head} : M {result}", body)
        return Callee(name, parameters, result)
