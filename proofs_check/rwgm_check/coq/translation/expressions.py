"""An expression as a term of Coq.

A part that can fail or draw is not a term. It becomes a *step* `do t <- …;`, and the term then
names t. A method that takes `steps` appends to that list, in Python's order of evaluation, the
steps that must run before its term is used.
"""

import ast
import re
from collections.abc import Sequence
from copy import copy
from itertools import count, pairwise
from typing import TYPE_CHECKING, TypeAlias

from rwgm_check.coq.translation import primitives
from rwgm_check.coq.translation.signatures import Callee, Parameter, is_matcher_type
from rwgm_check.coq.translation.source import Module, assigned_names, names_in

if TYPE_CHECKING:
    from rwgm_check.coq.translation.classes import Class
    from rwgm_check.coq.translation.program import Program

Steps: TypeAlias = list[str]

#: Coq reads such a term as a fraction where one is expected. To Python it stays an int.
_NUMERAL = re.compile(r"\d+|\(-\d+\)")


def packed(terms: Sequence[str]) -> str:
    """The terms as one tuple of Coq's."""
    return f"({', '.join(terms)})" if terms else "tt"


def applied(*terms: str) -> str:
    """The first term applied to the others."""
    return f"({' '.join(terms)})"


def ending_with(steps: Steps, last: str) -> Steps:
    """The steps and then `last`, with a final `do t <- m; Done t` shortened to `m`."""
    binding = f"do {last.removeprefix('Done ')} <- "
    if last.startswith("Done t") and steps and steps[-1].startswith(binding):
        return [*steps[:-1], steps[-1].removeprefix(binding).removesuffix(";")]
    return [*steps, last]


class Expressions:
    """Translates the expressions of one function, in which `variables` are the local names."""

    def __init__(
        self, program: "Program", module: Module, variables: set[str], owner: "Class | None" = None
    ) -> None:
        self.program = program
        self.module = module
        self.variables = variables
        self.owner = owner
        self.may_set_attributes = False
        self.is_constructor = False
        self.globals_used: dict[str, str] = {}
        self._temporaries = count(1)

    def in_class(self, kind: str) -> str:
        """The type, with `Point` replaced by the class's own points if the class is a metric."""
        return self.owner.in_class(kind) if self.owner else kind

    def with_variables(self, names: set[str]) -> "Expressions":
        """The translator for an inner scope, in which these names are local too."""
        inner = copy(self)
        inner.variables = self.variables | names
        return inner

    def step(self, steps: Steps, *terms: str) -> str:
        """Add the step `do t <- terms;`, and return the fresh name t."""
        name = f"t{next(self._temporaries)}"
        steps.append(f"do {name} <- {' '.join(terms)};")
        return name

    def global_name(self, node: ast.AST) -> str:
        """The full name of the global or built-in that the node is, or "" if it is neither."""
        if not isinstance(node, ast.Name) or node.id in self.variables:
            return ""
        self.module.scope.require_fixed(node.id, self.module)
        qualified = self.module.qualify(node.id)
        self.globals_used[node.id] = qualified
        return qualified

    def own_attribute(self, node: ast.AST) -> str:
        """The x of `self.x`, or "" if the node is something else."""
        match node:
            case ast.Attribute(ast.Name("self"), attribute) if self.owner:
                return attribute
        return ""

    def variable(self, node: ast.AST) -> str:
        """Coq's name for a local variable, or for an attribute of `self`."""
        if isinstance(node, ast.Name) and node.id in self.variables and node.id != "self":
            return f"{node.id}'"
        if self.owner and self.own_attribute(node) in self.owner.attributes:
            return f"self'{self.own_attribute(node)}"
        return self.module.refuse(node, "not a variable or a declared attribute")

    def pattern(self, target: ast.expr) -> str:
        """The target of an assignment or a loop, as a pattern."""
        if isinstance(target, ast.Tuple) and len(target.elts) > 1:
            return packed([self.pattern(item) for item in target.elts])
        return self.variable(target)

    def argument(self, node: ast.expr, parameter: Parameter, steps: Steps) -> str:
        """The term for an argument to this parameter."""
        term = self.term(node, steps)
        if _NUMERAL.fullmatch(term) and parameter.kind not in ("Z", "_"):
            self.module.refuse(node, f"`{parameter.name}` is not declared as an int")
        if parameter.is_matcher and not self.makes_matcher(node):
            self.module.refuse(node, "a matcher must be handed over as it is made")
        return term

    def makes_matcher(self, node: ast.AST | None) -> bool:
        """Whether the node is a call that makes a new matcher.

        That is a call of a global that returns one, or of another value with three arguments.
        """
        if not isinstance(node, ast.Call):
            return False
        name = self.global_name(node.func)
        if not name:
            return len(node.args) == 3  # a metric, the servers and a chance
        callee = self.program.callee(name)
        return callee is not None and is_matcher_type(callee.result)

    def computation(self, node: ast.expr) -> str:
        """An expression as a self-contained Coq computation, for a branch that may not be run."""
        steps: Steps = []
        term = self.term(node, steps)
        return applied(*ending_with(steps, f"Done {term}"))

    def term(self, node: ast.expr, steps: Steps, *, is_used_up: bool = False) -> str:
        """The term for an expression.

        An iterator is refused unless `is_used_up` says that it is consumed at once.
        """
        match node:
            case ast.Constant(bool(value)):
                return str(value).lower()
            case ast.Constant(int(value)):
                return str(value)
            case ast.Constant(str()):
                return "tt"
            case ast.Constant(None):
                return "None"
            case ast.Name() if self.global_name(node):
                return self.program.value(self.global_name(node)) or self.module.refuse(node)
            case ast.Name():
                return self.variable(node)
            case ast.Attribute():
                return self._attribute(node, steps)
            case ast.UnaryOp(ast.Not(), operand):
                return applied("negb", self.test(operand, steps))
            case ast.UnaryOp(ast.USub(), ast.Constant(int(value))):
                return f"({-value})"
            case ast.BinOp(left, operator, right):
                operands = self.term(left, steps), self.term(right, steps)
                return self._operation(node, operator, *operands, steps)
            case ast.Compare():
                return self._comparison(node, steps)
            case ast.BoolOp(operator, [first, second]):
                return self._short_circuit(operator, first, second, steps)
            case ast.IfExp(ast.Compare(ast.Name() as name, [ast.Is()], [ast.Constant(None)])):
                optional = self.variable(name)
                absent, present = self.computation(node.body), self.computation(node.orelse)
                cases = f"None => {absent} | Some {optional} => {present}"
                return self.step(steps, f"(match {optional} with {cases} end)")
            case ast.IfExp(test, yes, no):
                choice = f"{self.test(test, steps)} then {self.computation(yes)}"
                return self.step(steps, f"(if {choice} else {self.computation(no)})")
            case ast.Subscript(whole, ast.Slice(None, ast.expr() as stop, None)):
                return applied("upto", self.term(whole, steps), self.term(stop, steps))
            case ast.Subscript(whole, key):
                return self.step(steps, "getitem", self.term(whole, steps), self.term(key, steps))
            case ast.Tuple() | ast.List() | ast.Dict():
                return self._display(node, steps)
            case ast.ListComp(item, loops):
                return self._comprehension([item], loops, steps)
            case ast.SetComp(item, loops):
                return applied("set_1", self._comprehension([item], loops, steps))
            case ast.DictComp(key, item, loops):
                return applied("dict_of", self._comprehension([key, item], loops, steps))
            case ast.GeneratorExp(item, loops) if is_used_up:
                return self._comprehension([item], loops, steps)
            case ast.Lambda(ast.arguments([], [ast.arg(name)], None, [], [], None, []), body):
                if name == "self":
                    self.module.refuse(node, "`self` is bound again")
                inner = self.with_variables({name})
                return f"(fun {name}' => {inner.computation(body)})"
            case ast.Call():
                return self._call(node, steps, is_used_up=is_used_up)
        return self.module.refuse(node)

    def test(self, node: ast.expr, steps: Steps) -> str:
        """The boolean term for the expression's truth."""
        term = self.term(node, steps)
        is_bool = isinstance(node, ast.Compare | ast.BoolOp | ast.UnaryOp)
        return term if is_bool else applied("truth", term)

    def _attribute(self, node: ast.Attribute, steps: Steps) -> str:
        """The term for reading an attribute."""
        if self.owner and self.own_attribute(node):
            if node.attr in self.owner.attributes:
                return self.variable(node)
            member = self._member(self.owner, node)
            if not self.owner.is_method(node.attr):
                return self.step(steps, member)
            if self.owner.uses_self(node.attr):
                self.module.refuse(node, "a method that uses `self` must be called at once")
            return member
        whole = self.term(node.value, steps)
        if node.attr in ("numerator", "denominator"):
            return applied(node.attr, whole)
        if node.attr == "height":
            return self.step(steps, "height_0", whole)
        return applied(self.program.projections.get(node.attr) or self.module.refuse(node), whole)

    def _member(self, owner: "Class", node: ast.Attribute) -> str:
        """The term for `self.x`, where x is a method or a constant of the class."""
        if self.is_constructor:
            self.module.refuse(node, "a constructor may use only attributes")
        return owner.member(node.attr) or self.module.refuse(node)

    def _operation(self, node: ast.AST, operator: ast.AST, a: str, b: str, steps: Steps) -> str:
        """The term for a binary operator or a comparison, applied to the terms `a` and `b`."""
        match operator:
            case ast.NotEq():
                return applied("negb", applied("equals", a, b))
            case ast.In():
                return applied("holds_item", b, a)
            case ast.NotIn():
                return applied("negb", applied("holds_item", b, a))
            case ast.Div() if _NUMERAL.fullmatch(a) and _NUMERAL.fullmatch(b):
                self.module.refuse(node, "this is a float")
        if type(operator) in primitives.FAILING_OPERATORS:
            return self.step(steps, primitives.FAILING_OPERATORS[type(operator)], a, b)
        return applied(primitives.OPERATORS.get(type(operator)) or self.module.refuse(node), a, b)

    def _comparison(self, node: ast.Compare, steps: Steps) -> str:
        """The term for a chain such as `a <= b < c`.

        Unlike Python it always evaluates c, which can only add errors.
        """
        operands = [self.term(operand, steps) for operand in (node.left, *node.comparators)]
        links = zip(node.ops, pairwise(operands), strict=True)
        tests = [self._operation(node, operator, *ends, steps) for operator, ends in links]
        return tests[0] if len(tests) == 1 else f"({' && '.join(tests)})"

    def _short_circuit(
        self, operator: ast.boolop, first: ast.expr, second: ast.expr, steps: Steps
    ) -> str:
        """The term for `and` or `or` on two bools. The second is evaluated only if needed."""
        known = f"({self.term(first, steps)} : bool)"
        rest = self.computation(second)
        if isinstance(operator, ast.And):
            return self.step(steps, f"(if {known} then {rest} else Done false)")
        return self.step(steps, f"(if {known} then Done true else {rest})")

    def _display(self, node: ast.expr, steps: Steps) -> str:
        """The term for a tuple or list literal, or for an empty dict."""
        match node:
            case ast.Dict([]):
                return "(Dict [])"
            case ast.Tuple([ast.Starred(front), last]) | ast.List([ast.Starred(front), last]):
                return applied("followed_by", self.term(front, steps), self.term(last, steps))
            case ast.Tuple(items) if len(items) > 1:
                return packed([self.term(item, steps) for item in items])
            case ast.Tuple(items) | ast.List(items):
                return f"[{'; '.join(self.term(item, steps) for item in items)}]"
        return self.module.refuse(node)

    def _comprehension(
        self, parts: list[ast.expr], loops: list[ast.comprehension], steps: Steps
    ) -> str:
        """The term for a comprehension's list. `parts` is its item, or its key and value."""
        loop, *inner_loops = loops
        if loop.is_async or len(loop.ifs) > 1:
            self.module.refuse(loop.iter)
        if "self" in names_in([loop.target]):
            self.module.refuse(loop.target)
        unbound = assigned_names(x.target for x in inner_loops) - assigned_names([loop.target])
        if unbound & names_in([*loop.ifs, *(x.iter for x in inner_loops[:1])]):
            self.module.refuse(loop.iter, "a later loop's variable is used before it has a value")
        source = applied("contents", self.term(loop.iter, steps, is_used_up=True))
        inner = self.with_variables(assigned_names([loop.target]))
        before: Steps = []
        making: Steps = []
        test = inner.test(loop.ifs[0], before) if loop.ifs else None
        if inner_loops:
            made = inner._comprehension(parts, inner_loops, making)
        else:
            made = f"[{packed([inner.term(part, making) for part in parts])}]"
        body = " ".join(ending_with(making, f"Done {made}"))
        if test:
            body = " ".join([*before, f"if {test} then ({body}) else Done []"])
        return self.step(steps, "collect", source, f"(fun '{inner.pattern(loop.target)} => {body})")

    def _call(self, node: ast.Call, steps: Steps, *, is_used_up: bool) -> str:
        """The term for a call's result."""
        name = self.global_name(node.func)
        match name, node.args, node.keywords:
            case "isinstance", [value, kind], [] if self.global_name(kind) in primitives.KIND_TESTS:
                return applied(
                    primitives.KIND_TESTS[self.global_name(kind)], self.term(value, steps)
                )
            case "hasattr", [value, ast.Constant("serve")], []:
                return applied("has_serve", self.term(value, steps))
            case "math.lcm", [ast.Starred(numbers)], []:
                return applied("lcm_of", self.term(numbers, steps))
        is_method = isinstance(node.func, ast.Attribute) and not self.own_attribute(node.func)
        if isinstance(node.func, ast.Attribute) and is_method:
            name = f".{node.func.attr}"
        key = "/".join([name, str(len(node.args)), *(str(k.arg) for k in node.keywords)])
        if key in primitives.PURE or key in primitives.STEPS:
            if key in primitives.LAZY and not is_used_up:
                self.module.refuse(node, "an iterator must be used up where it is made")
            return self._primitive(key, node, steps)
        if name and not is_method:
            callee = self.program.callee(name) or self.module.refuse(node)
            return self.step(steps, callee.name, *self._arguments(callee, node, steps))
        own = self.own_attribute(node.func)
        if self.owner and isinstance(node.func, ast.Attribute) and self.owner.is_method(own):
            member = self._member(self.owner, node.func)
            return self.step(steps, member, *self._arguments(self.owner.method(own), node, steps))
        if node.keywords:
            self.module.refuse(node)
        function = self._function_value(node.func, steps)
        return self.step(steps, function, *(self.term(argument, steps) for argument in node.args))

    def _function_value(self, node: ast.expr, steps: Steps) -> str:
        """The term for a called function that is no global: a random draw, or a value."""
        if self.owner and self.owner.is_chance and self.own_attribute(node) == "_below":
            return "draw self'"
        if isinstance(node, ast.Attribute) and not self.own_attribute(node):
            if node.attr not in primitives.CHANCE_METHODS:
                self.module.refuse(node)
            method = self.program.class_named(primitives.CHANCE).method(node.attr)
            return f"{method.name} {self.term(node.value, steps)}"
        return self.term(node, steps)

    def _primitive(self, key: str, node: ast.Call, steps: Steps) -> str:
        """The term for a call of the primitive with this key."""
        operands = [node.func.value] if isinstance(node.func, ast.Attribute) else []
        operands += node.args
        for keyword in node.keywords:
            if keyword.arg != "strict":
                operands.append(keyword.value)
            elif ast.unparse(keyword.value) != "True":
                self.module.refuse(node)
        function = key.partition("/")[0]
        # An iterator is used up as a first argument, or as either of `zip`'s, but not by these.
        uses_up = function in (primitives.READERS | {"next"}) - {"len", "hasattr", "reversed"}
        if function == "next" and not isinstance(operands[0], ast.GeneratorExp):
            self.module.refuse(node, "`next` takes a generator that is written there")
        terms = [
            self.term(operand, steps, is_used_up=uses_up and (place == 0 or function == "zip"))
            for place, operand in enumerate(operands)
        ]
        if key in primitives.STEPS:
            return self.step(steps, primitives.term_for(key), *terms)
        return applied(primitives.term_for(key), *terms)

    def _arguments(self, callee: Callee, node: ast.Call, steps: Steps) -> list[str]:
        """A term for each of the callee's parameters: the argument, or else the default."""
        positional = [p.name for p in callee.parameters if not p.is_keyword_only]
        given: dict[str, ast.expr] = dict(zip(positional, node.args, strict=False))
        given |= {str(keyword.arg): keyword.value for keyword in node.keywords}
        parameters = {parameter.name: parameter for parameter in callee.parameters}
        by_keyword = {p.name for p in callee.parameters if not p.is_positional_only}
        is_overfilled = len(given) < len(node.args) + len(node.keywords)
        if is_overfilled or any(keyword.arg not in by_keyword for keyword in node.keywords):
            self.module.refuse(node, "these arguments do not fit")
        terms = {
            name: self.argument(argument, parameters[name], steps)
            for name, argument in given.items()
        }
        return [
            terms.get(p.name) or p.default or self.module.refuse(node, f"`{p.name}` is missing")
            for p in callee.parameters
        ]
