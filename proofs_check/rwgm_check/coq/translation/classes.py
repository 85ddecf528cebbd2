"""A class as Coq's definitions: its methods, its constructor, and a record if it only holds data.

A class's *lineage* is the class itself, then its base, then that one's base, and so on.
"""

import ast
import re
from collections.abc import Callable
from typing import TYPE_CHECKING

from rwgm_check.coq.translation import primitives
from rwgm_check.coq.translation.annotations import coq_type
from rwgm_check.coq.translation.expressions import applied, packed
from rwgm_check.coq.translation.ownership import changed_in_place
from rwgm_check.coq.translation.signatures import Callee, binders_of
from rwgm_check.coq.translation.source import Module, Refusal, Scope, names_in, walk

if TYPE_CHECKING:
    from rwgm_check.coq.translation.program import Program

#: Bases and special methods that change nothing about attributes and calls.
_PLAIN_BASES = {"abc.ABC", "random.Random"}
_PLAIN_SPECIALS = {"__init__", "__post_init__", "__call__", "__reduce__", "__repr__"}
_DATACLASS = "dataclasses.dataclass"
_DATACLASS_OPTIONS = {"frozen=True", "kw_only=True", "init=False"}


class Class:
    """A class whose attributes are declared in its body. An object is the tuple of their values.

    What the constructor returns depends on the class: a `Matcher` if it has `serve`, a `Metric` if
    it is one, a function if it can be called, and otherwise a record. Inherited methods are
    translated again for each class, so `self.method` is known. A user's subclass is not covered.
    """

    def __init__(self, program: "Program", qualified: str) -> None:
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
            self._lineage.append((base, module, node, Scope(module.at_run_time(node.body))))
            base = module.qualify(ast.unparse(node.bases[0])) if node.bases else None
        _, self._module, self._node, _ = self._lineage[0]
        self._dataclass = self._module.decorators(self._node).get(_DATACLASS)
        self._options: set[str] = set()
        if isinstance(self._dataclass, ast.Call):
            self._options = set(map(ast.unparse, self._dataclass.args + self._dataclass.keywords))
        self.attributes = {
            target.id: program.parameter(
                self._module, target.id, kind, default, "kw_only=True" in self._options
            )
            for statement in self._node.body
            if isinstance(statement, ast.AnnAssign)
            for target, kind, default in [(statement.target, statement.annotation, statement.value)]
            if isinstance(target, ast.Name)
        }
        #: Coq's names for the attributes. A `Chance` has none, and is passed whole.
        self.state = ["self'"] if self.is_chance else [f"self'{name}" for name in self.attributes]

    def _is_a(self, qualified: str) -> bool:
        """Whether the class with this full name is in the lineage."""
        return any(name == qualified for name, *_ in self._lineage)

    def _lookup(self, name: str) -> tuple[Module, ast.ClassDef, ast.stmt] | None:
        """The module, class and statement that first define this member in the lineage, if any."""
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
                self._require_plain_member(module, scope, name)
            if len(node.bases) > 1 or node.keywords:
                module.refuse(node)
            for base in node.bases:
                module.scope.require_fixed(ast.unparse(base), module)
            for decorator in node.decorator_list:  # a base's fields would join the constructor
                if decorator is not self._dataclass or self._options - _DATACLASS_OPTIONS:
                    module.refuse(decorator)
        init = self._lookup("__init__")
        is_generated = self._dataclass and "init=False" not in self._options
        if init and is_generated and init[1] is not self._node:
            self._module.refuse(self._node, "`dataclass` replaces the inherited constructor")
        if not init and not is_generated and (self.attributes or self._lookup("__post_init__")):
            self._module.refuse(self._node, "it has no constructor")

    def _require_plain_member(self, module: Module, scope: Scope, name: str) -> None:
        """Refuse a member that the translation would misread.

        Examples are an abstract method, a method named as an attribute, and one that writes
        to a frozen object.
        """
        member = scope.bindings[name]
        early: list[ast.expr | None] = []  # what is evaluated in the class's own scope
        if isinstance(member, ast.AnnAssign):
            early = [member.value]
        elif name in self.attributes:
            module.refuse(member, f"`{name}` is also an attribute")
        elif isinstance(member, ast.FunctionDef):
            early = [*member.args.defaults, *member.args.kw_defaults]
            early += [x.func if isinstance(x, ast.Call) else x for x in member.decorator_list]
            is_in_force = member in (self._lookup(name) or ())
            if is_in_force and "abc.abstractmethod" in module.decorators(member):
                module.refuse(member, "an abstract method")
            for node in walk(member.body):
                is_set = isinstance(node, ast.Attribute) and isinstance(node.ctx, ast.Store)
                if is_set and "frozen=True" in self._options:
                    module.refuse(node, "the class is frozen")
        if names_in(filter(None, early)) & scope.bindings.keys():
            module.refuse(member, "the class hides a global that this uses")

    def changed_attributes(self) -> dict[str, bool]:
        """Each attribute that is changed in place, as "self.x", with whether it is a table."""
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
        """A method's parameters and result type with the attributes added, and its `finish`.

        `finish` makes the last step from the term that is returned. A constructor returns the
        attributes, and `serve` returns them beside its result.
        """
        attributes = list(self.attributes.values())
        state = packed(self.state)
        state_type = f"({' * '.join(a.kind for a in attributes)})%type" if attributes else "unit"
        own = " (self' : Chance)" if self.is_chance else binders_of(attributes, "self'{}")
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

    def is_method(self, name: str) -> bool:
        """Whether `self.name` is a method to call."""
        match self._lookup(name):
            case module, _, ast.FunctionDef() as node:
                return primitives.CACHED_PROPERTY not in module.decorators(node)
        return False

    def uses_self(self, name: str) -> bool:
        """Whether the body of this method names `self`."""
        match self._lookup(name):
            case _, _, ast.FunctionDef(body=body):
                return "self" in names_in(body)
        return False

    def holds_only_numbers(self) -> bool:
        """Whether an object has no attribute but numbers, and no `serve` that could set them."""
        is_numeric = all(attribute.is_number for attribute in self.attributes.values())
        return is_numeric and not self._lookup("serve") and not self.is_chance

    def member(self, name: str) -> str | None:
        """The Coq term for `self.name`, if it is a method or an integer constant.

        None for anything else, and for `serve` and the constructors.
        """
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
            self._program.define(record, "\n".join(lines))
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
            if self.is_method("height"):
                self._module.refuse(self._node, "`height` is a method")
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
        """Define the Coq function that makes an object of this class, and return its signature."""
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
        self._program.add(self.name, f"{binders_of(parameters)} : M {kind}", body)
        return Callee(self.name, parameters, kind)
