"""The installed source files, and what their global names stand for."""

import ast
from collections.abc import Iterable
from importlib.util import find_spec
from pathlib import Path
from typing import NoReturn


class Refusal(Exception):
    """Some source is outside the subset. The message gives its file and line."""


def walk(nodes: Iterable[ast.AST]) -> list[ast.AST]:
    """The nodes, and all that is inside them."""
    return [inner for node in nodes for inner in ast.walk(node)]


def assigned_names(nodes: Iterable[ast.AST]) -> set[str]:
    """The variables that are assigned anywhere inside the nodes."""
    names = (node for node in walk(nodes) if isinstance(node, ast.Name))
    return {name.id for name in names if not isinstance(name.ctx, ast.Load)}


def names_in(nodes: Iterable[ast.AST]) -> set[str]:
    """The names that occur anywhere inside the nodes."""
    return {node.id for node in walk(nodes) if isinstance(node, ast.Name)}


def _names_bound_by(statement: ast.stmt) -> list[str] | None:
    """The names that a statement of a module or class binds. None if it may do more than that."""
    match statement:
        case ast.Expr(ast.Constant()) | ast.Pass():
            return []
        case ast.Import(aliases) | ast.ImportFrom(_, aliases, 0) if aliases[0].name != "*":
            return [alias.asname or alias.name.partition(".")[0] for alias in aliases]
        case ast.FunctionDef(name) | ast.ClassDef(name):
            return [name]
        case ast.Assign([ast.Name()]) | ast.AnnAssign(ast.Name()):
            return sorted(assigned_names([statement]))
    return None


class Scope:
    """The names that the body of a module or a class binds, each with its first binding."""

    def __init__(self, body: list[ast.stmt]) -> None:
        self.bindings: dict[str, ast.stmt] = {}
        self._bound_again: dict[str, ast.stmt] = {}
        self._unknown_effect: ast.stmt | None = None
        for statement in body:
            names = _names_bound_by(statement)
            if names is None:
                self._unknown_effect = statement
            for name in names or ():
                if self.bindings.setdefault(name, statement) is not statement:
                    self._bound_again[name] = statement
        for node in walk(body):
            if isinstance(node, ast.Global):
                self._bound_again |= dict.fromkeys(node.names, node)

    def require_fixed(self, name: str, module: "Module") -> None:
        """Refuse a name that might stand for something else than its first binding."""
        if name in self._bound_again:
            module.refuse(self._bound_again[name], f"`{name}` is bound again")
        if self._unknown_effect:
            module.refuse(self._unknown_effect, f"this statement could bind `{name}` again")


class Module:
    """One source file."""

    def __init__(self, name: str) -> None:
        spec = find_spec(name)
        assert spec and spec.origin
        self.name = name
        self.path = Path(spec.origin)
        self.scope = Scope(ast.parse(self.path.read_bytes(), self.path).body)

    def refuse(self, node: ast.AST, why: str = "outside the subset") -> NoReturn:
        """Raise a `Refusal` that gives the node's file, line and text."""
        text = next(line for line in ast.unparse(node).splitlines() if not line.startswith("@"))
        raise Refusal(f"{self.path}:{getattr(node, 'lineno', 0)}: {why}: {text}")

    def qualify(self, name: str) -> str:
        """A global's full name, such as "math.lcm". A built-in's name stays as it is."""
        binding = self.scope.bindings.get(name)
        if isinstance(binding, ast.ImportFrom):
            original = {alias.asname or alias.name: alias.name for alias in binding.names}[name]
            return f"{binding.module}.{original}"
        return f"{self.name}.{name}" if binding else name

    def at_run_time(self, body: list[ast.stmt]) -> list[ast.stmt]:
        """A class's statements, without those under `if TYPE_CHECKING:`, which never run."""

        def runs(statement: ast.stmt) -> bool:
            match statement:
                case ast.If(ast.Name(name), _, []) if self.qualify(name) == "typing.TYPE_CHECKING":
                    self.scope.require_fixed(name, self)
                    return name in assigned_names(body)
            return True

        return list(filter(runs, body))

    def decorators(self, node: ast.FunctionDef | ast.ClassDef) -> dict[str, ast.expr]:
        """A definition's decorators, each under its full name."""
        found = {}
        for decorator in node.decorator_list:
            name = ast.unparse(decorator.func if isinstance(decorator, ast.Call) else decorator)
            self.scope.require_fixed(name, self)
            found[self.qualify(name)] = decorator
        return found
