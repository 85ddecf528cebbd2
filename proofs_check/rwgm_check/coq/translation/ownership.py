"""Which objects may be changed in place.

Coq has values, where Python has objects. A change is translated by giving the variable a new value,
and that is right only if no other name refers to the object. So a variable or attribute that is
changed in place must *own* its object: it gets a new one, and never gives it a second name.

A *table* is a dict of lists that are changed in place. It starts empty, and its lists, the *rows*,
get no second name either.
"""

import ast
from collections.abc import Iterable

from rwgm_check.coq.translation.expressions import Expressions
from rwgm_check.coq.translation.primitives import CHANGERS, MAKERS, READERS
from rwgm_check.coq.translation.source import walk

_NEW = ast.List, ast.Dict, ast.ListComp, ast.DictComp, ast.SetComp


def changed_object(node: ast.AST) -> tuple[ast.expr, bool] | None:
    """The variable or attribute that this node changes in place, or None if it changes none.

    It comes with whether the change is to a row, as in `x[key].append(y)`.
    """
    match node:
        case ast.Call(ast.Attribute(receiver, method)) if method in CHANGERS:
            match receiver:
                case ast.Subscript(table) | ast.Call(ast.Attribute(table, "setdefault")):
                    return table, True
            return receiver, False
        case ast.Subscript(whole, _, ast.Store() | ast.Del()):
            return whole, False
    return None


def changed_in_place(nodes: Iterable[ast.AST]) -> dict[str, bool]:
    """All that the nodes change in place, as source text, each with whether it is a table."""
    found: dict[str, bool] = {}
    for changed in filter(None, map(changed_object, walk(nodes))):
        name = ast.unparse(changed[0])
        found[name] = found.get(name, False) or changed[1]
    return found


class OwnershipCheck:
    """Refuses a function in which an object that is changed in place could get a second name."""

    def __init__(self, expressions: Expressions, body: list[ast.stmt]) -> None:
        self._module = expressions.module
        self._body = body
        self._global_name = expressions.global_name
        self._makes_matcher = expressions.makes_matcher
        self._parent = {child: node for node in walk(body) for child in ast.iter_child_nodes(node)}
        self._served = {
            ast.unparse(node.value)
            for node in walk(body)
            if isinstance(node, ast.Attribute) and node.attr == "serve"
        }

    def require(self, owners: dict[str, bool], matchers: set[str]) -> None:
        """Refuse the function unless each of the `owners` owns its object.

        `owners` says of each whether it is a table. `matchers` are the parameters that hold a
        matcher, each of which may be assigned to one owner.
        """
        handed_over: set[str] = set()
        for node in walk(self._body):
            name = ast.unparse(node) if isinstance(node, ast.Name | ast.Attribute) else ""
            parent = self._parent.get(node)
            if name in matchers and isinstance(parent, ast.Assign) and name not in handed_over:
                handed_over.add(name)
                if ast.unparse(parent.targets[0]) not in owners:
                    self._module.refuse(parent, f"this gives `{name}` a second name")
            elif name in owners and isinstance(getattr(node, "ctx", None), ast.Store):
                if owners[name] and ast.unparse(getattr(parent, "value", node)) != "{}":
                    self._module.refuse(parent or node, f"the table `{name}` must start as {{}}")
                if not self._gives_new_object(parent, name, matchers):
                    self._module.refuse(parent or node, f"`{name}` must get a new object")
            elif (name in owners or name in matchers) and not self._is_safe(node, owners.get(name)):
                self._module.refuse(parent or node, f"this could give `{name}` a second name")

    def _gives_new_object(self, statement: ast.AST | None, name: str, matchers: set[str]) -> bool:
        """Whether the statement assigns to `name` an object that nothing else refers to."""
        if not isinstance(statement, ast.Assign | ast.AnnAssign):
            return False
        value = statement.value
        if isinstance(value, ast.Call) and name in self._served:
            return self._makes_matcher(value)
        if isinstance(value, ast.Call):
            return self._global_name(value.func) in MAKERS
        return isinstance(value, _NEW) or (isinstance(value, ast.Name) and value.id in matchers)

    def _is_safe(self, node: ast.AST, is_table: bool | None) -> bool:
        """Whether this use of an owner gives no second name to its object, nor to a row."""
        parent = self._parent[node]
        if is_table:
            return self._changes_a_row(parent) or self._only_measures_rows(parent)
        match parent:
            case ast.Call(function) if node is not function:
                return self._global_name(function) in READERS
            case ast.Return() | ast.Tuple():  # a local's name ends with the function
                returned = parent if isinstance(parent, ast.Return) else self._parent[parent]
                return isinstance(returned, ast.Return) and isinstance(node, ast.Name)
        reads = ast.Attribute, ast.Subscript, ast.Compare, ast.Starred, ast.UnaryOp, ast.If
        return isinstance(parent, reads)

    def _changes_a_row(self, parent: ast.AST) -> bool:
        """Whether this is `d[key]` or `d.setdefault`, in a call that changes that row."""
        row = self._parent[parent] if isinstance(parent, ast.Attribute) else parent
        method = self._parent[row]
        return isinstance(method, ast.Attribute) and bool(changed_object(self._parent[method]))

    def _only_measures_rows(self, parent: ast.AST) -> bool:
        """Whether this is `d.items` in a comprehension that uses only rows' length or truth."""
        match parent, self._parent[self._parent[parent]]:
            case ast.Attribute(_, "items"), ast.comprehension(
                ast.Tuple([_, ast.Name(row)])
            ) as loop:
                uses = [
                    node
                    for node in ast.walk(self._parent[loop])
                    if isinstance(node, ast.Name) and node.id == row and type(node.ctx) is ast.Load
                ]
                return all(use in loop.ifs or self._is_argument_of_len(use) for use in uses)
        return False

    def _is_argument_of_len(self, node: ast.AST) -> bool:
        """Whether the syntax node stands directly inside a call of the built-in `len`."""
        call = self._parent[node]
        return isinstance(call, ast.Call) and self._global_name(call.func) == "len"
