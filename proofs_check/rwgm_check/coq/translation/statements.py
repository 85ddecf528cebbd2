"""A function's body as one computation.

An assignment becomes a `let`, and so does a change in place. A loop carries the variables that it
assigns or changes from round to round. Both branches of an `if` go on with the statements after it.

`bound` lists Coq's names of the variables that have a value so far. A method that translates one
statement appends its lines to `steps`, and the names that it defines to `bound`.
"""

import ast
import re
from collections.abc import Callable

from rwgm_check.coq.translation import primitives
from rwgm_check.coq.translation.annotations import coq_type
from rwgm_check.coq.translation.expressions import (
    Expressions,
    Steps,
    applied,
    ending_with,
    packed,
)
from rwgm_check.coq.translation.ownership import changed_in_place, changed_object
from rwgm_check.coq.translation.source import assigned_names, names_in, walk

_COMPREHENSIONS = ast.ListComp, ast.SetComp, ast.DictComp, ast.GeneratorExp
#: Even where it never runs, each of these changes what a function or a name means.
_NEVER = ast.Yield, ast.YieldFrom, ast.Await, ast.Global, ast.Nonlocal, ast.Delete, ast.ClassDef
_NEVER += (ast.Import, ast.ImportFrom, ast.Match, ast.AsyncFunctionDef)  # type: ignore[assignment]


def local_names(body: list[ast.stmt]) -> set[str]:
    """The names that a function's body binds, apart from those of its comprehensions."""
    private = {
        node
        for comprehension in walk(body)
        if isinstance(comprehension, _COMPREHENSIONS)
        for node in walk(loop.target for loop in comprehension.generators)
    }
    stored = (node for node in walk(body) if isinstance(node, ast.Name) and node not in private)
    functions = {node.name for node in walk(body) if isinstance(node, ast.FunctionDef)}
    caught = {node.name for node in walk(body) if isinstance(node, ast.ExceptHandler) and node.name}
    return assigned_names(stored) | functions | caught


class Body:
    """Translates one function's statements. `finish` makes its last step from what it returns."""

    def __init__(self, expressions: Expressions, finish: Callable[[str], str]) -> None:
        self._expressions = expressions
        self._module = expressions.module
        self._finish = finish

    def translate(self, body: list[ast.stmt], bound: list[str]) -> str:
        """The whole body as one computation."""
        for node in walk(body):
            if isinstance(node, _NEVER):
                self._module.refuse(node)
            if isinstance(node, ast.Lambda | ast.FunctionDef):
                self._require_fixed_captures(node, body)
        return self._block(body, bound, None)

    def _require_fixed_captures(
        self, inner: ast.Lambda | ast.FunctionDef, body: list[ast.stmt]
    ) -> None:
        """Refuse an inner function that uses a variable which may change after it is made."""
        own = {node.arg for node in ast.walk(inner.args) if isinstance(node, ast.arg)}
        if isinstance(inner, ast.FunctionDef):
            own |= local_names(inner.body)
        used = names_in([inner]) - own
        later = local_names([node for node in body if (node.end_lineno or 0) >= inner.lineno])
        later |= assigned_names(x.target for x in walk(body) if isinstance(x, ast.comprehension))
        in_loop = any(isinstance(node, ast.For | ast.While) for node in walk(body))
        if in_loop or used & (later | changed_in_place(body).keys() | {"self"}):
            self._module.refuse(inner, "what this inner function uses could change")

    def _block(self, body: list[ast.stmt], bound: list[str], end_of_round: str | None) -> str:
        """The statements as one computation.

        Inside a loop they finish with `end_of_round`, and may not return.
        """
        if not body:
            return end_of_round or self._finish("tt")
        node, *rest = body
        expressions = self._expressions
        bound = list(bound)
        steps: Steps = []
        match node:
            case ast.Expr(ast.Constant()) | ast.Pass():
                pass
            case ast.Raise():
                return "Fail Raised"
            case ast.Expr() if any(
                expressions.global_name(inner) in primitives.UNREACHED for inner in ast.walk(node)
            ):
                return "Fail Untranslated"
            case ast.Return(ast.expr() as value) if not end_of_round:
                result = self._value(value, steps)
                return "\n".join(ending_with(steps, self._finish(result)))
            case ast.If(test, yes, no):
                condition = expressions.test(test, steps)
                first = self._block(yes + rest, bound, end_of_round)
                second = self._block(no + rest, bound, end_of_round)
                return "\n".join([*steps, f"if {condition} then ({first}) else", second])
            case ast.With(
                [ast.withitem(ast.Call(function, [ast.Constant()], []), None)], inner
            ) if expressions.global_name(function) == primitives.REWORDING:
                rest = inner + rest
            case ast.Try(inner, [ast.ExceptHandler(body=[ast.Raise()])], [], []):
                rest = inner + rest  # the handler only rewords the exception
            case ast.For(_, _, _, []) | ast.While(_, _, []):
                self._loop(node, bound, steps)
            case ast.FunctionDef(decorator_list=[]):
                self._inner_function(node, bound, steps)
            case _:
                self._simple(node, bound, steps)
        return "\n".join([*steps, self._block(rest, bound, end_of_round)])

    def _simple(self, node: ast.stmt, bound: list[str], steps: Steps) -> None:
        """Translate an assignment or an expression statement, and refuse any other."""
        expressions = self._expressions
        match node:
            case ast.Expr(
                ast.Call(ast.Attribute(root, "__setattr__"), [owner, ast.Constant(name), value], [])
            ) if expressions.global_name(root) == "object":
                target = ast.copy_location(ast.Attribute(owner, str(name)), node)
                if (
                    not expressions.owner
                    or ast.unparse(target) in expressions.owner.changed_attributes()
                ):
                    self._module.refuse(node, "`__setattr__` may not set what is changed in place")
                self._assign(target, expressions.term(value, steps), bound, steps)
            case ast.Expr(value):
                self._value(value, steps)
            case ast.Assign([ast.Tuple(targets)], ast.Tuple(values)) if len(targets) == len(values):
                # Each value is named before any target changes.
                terms = [expressions.term(value, steps) for value in values]
                names = [expressions.step(steps, "Done", term) for term in terms]
                for each, name in zip(targets, names, strict=True):
                    self._assign(each, name, bound, steps)
            case ast.Assign([single], value):
                self._assign(single, self._value(value, steps), bound, steps)
            case ast.AnnAssign(single, annotation, ast.expr() as value):
                kind = expressions.in_class(coq_type(expressions.program, self._module, annotation))
                self._assign(single, f"({self._value(value, steps)} : {kind})", bound, steps)
            case ast.AugAssign(single, operator, value) if not isinstance(operator, ast.BitAnd):
                if any(isinstance(part, ast.Call) for part in ast.walk(single)):
                    self._module.refuse(node, "its target would be evaluated twice")
                result = ast.copy_location(ast.BinOp(single, operator, value), node)
                self._assign(single, expressions.term(result, steps), bound, steps)
            case _:
                self._module.refuse(node)

    def _assign(self, target: ast.expr, term: str, bound: list[str], steps: Steps) -> None:
        """Assign `term` to a variable, an attribute, an item or a tuple of variables."""
        expressions = self._expressions
        if isinstance(target, ast.Subscript):
            whole = expressions.variable(target.value)
            key = expressions.term(target.slice, steps)
            steps.append(f"do {whole} <- setitem {whole} {key} {term};")
            return
        pattern = expressions.pattern(target)
        names = re.findall(r"[^(), ]+", pattern)
        if any(name.startswith("self'") for name in names) and not expressions.may_set_attributes:
            self._module.refuse(target, "only a constructor and `serve` may set an attribute")
        quote = "'" if isinstance(target, ast.Tuple) else ""
        steps.append(f"let {quote}{pattern} := {term} in")
        bound += [name for name in names if name not in bound]

    def _value(self, node: ast.expr, steps: Steps) -> str:
        """The term for a statement's whole expression.

        Only here may a method change its object, as `pop` does.
        """
        expressions = self._expressions
        changed = changed_object(node)
        match node:
            case ast.Call(ast.Attribute(receiver, method), [given], []) if changed:
                owner = expressions.variable(changed[0])
            case _:
                return expressions.term(node, steps)
        key_term: str | None
        match receiver:
            case ast.Subscript(_, key):
                key_term = expressions.term(key, steps)
                before = expressions.step(steps, "getitem", owner, key_term)
            case ast.Call(_, [key, ast.List([])], []):
                key_term = expressions.term(key, steps)
                before = applied("get_2", owner, key_term, "[]")
            case _:
                key_term = None
                before = expressions.variable(receiver)
        after = expressions.step(steps, f"{method}_1", before, expressions.term(given, steps))
        if key_term:
            steps.append(f"do {owner} <- setitem {owner} {key_term} (snd {after});")
        else:
            steps.append(f"let {owner} := snd {after} in")
        return applied("fst", after)

    def _carried(self, loop: ast.stmt, bound: list[str]) -> str:
        """The Coq tuple of those variables in `bound` that the loop may change."""
        changed = {f"{name}'" for name in local_names([loop])}
        for node in ast.walk(loop):
            in_place = changed_object(node)
            if in_place:
                changed.add(self._expressions.variable(in_place[0]))
            if isinstance(node, ast.Attribute) and isinstance(node.ctx, ast.Store):
                changed.add(self._expressions.variable(node))
            if isinstance(node, ast.Attribute) and node.attr == "__setattr__":
                self._module.refuse(node, "`__setattr__` in a loop")
        return packed([name for name in bound if name in changed])

    def _loop(self, node: ast.For | ast.While, bound: list[str], steps: Steps) -> None:
        """Translate a whole loop."""
        expressions = self._expressions
        state = self._carried(node, bound)
        inside = list(bound)
        opening: Steps = []
        if isinstance(node, ast.For):
            read = {ast.unparse(part) for part in ast.walk(node.iter) if isinstance(part, ast.expr)}
            is_lazy = any(isinstance(part, ast.GeneratorExp) for part in ast.walk(node.iter))
            if is_lazy or read & changed_in_place(node.body).keys():
                self._module.refuse(node.iter, "the loop could change what it loops over")
            source = applied("contents", expressions.term(node.iter, steps, is_used_up=True))
            self._assign(node.target, "item", inside, opening)
            head = f"for_loop {source} {state} (fun '{state} item =>"
            one_round = self._block(node.body, inside, f"Done {state}")
        else:
            test = node.test
            if isinstance(test, ast.NamedExpr):
                self._assign(test.target, expressions.term(test.value, opening), inside, opening)
                test = test.target
            condition = expressions.test(test, opening)
            opening.append(f"if negb {condition} then Done (false, {state}) else")
            head = f"while_loop {state} (fun '{state} =>"
            one_round = self._block(node.body, inside, f"Done (true, {state})")
        steps += [f"do {state} <- {head}", *opening, f"{one_round});"]

    def _inner_function(self, node: ast.FunctionDef, bound: list[str], steps: Steps) -> None:
        """Translate a nested function, as a `let`."""
        outer = self._expressions
        own = local_names(node.body) - {p.arg for p in [*node.args.posonlyargs, *node.args.args]}
        if any(f"{name}'" in bound for name in own):
            self._module.refuse(node, "one of its variables hides one of the outer function")
        binders, body = outer.program.inner_function(outer, node)
        steps.append(f"let {node.name}' := fun{binders} =>\n{body} in")
        bound.append(f"{node.name}'")
