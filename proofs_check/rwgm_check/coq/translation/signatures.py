"""What a translated function takes and returns."""

from dataclasses import dataclass


def is_matcher_type(kind: str) -> bool:
    """Whether this type of Coq's is that of a matcher: an object that changes as it serves."""
    return kind.startswith("(Matcher")


@dataclass(frozen=True)
class Parameter:
    """One parameter of a function, or one attribute of a class."""

    name: str
    kind: str  #: its type in Coq
    default: str | None = None
    is_keyword_only: bool = False
    is_positional_only: bool = False

    @property
    def is_matcher(self) -> bool:
        """Whether it holds a matcher."""
        return is_matcher_type(self.kind)

    @property
    def is_number(self) -> bool:
        """Whether it holds an integer or a fraction."""
        return self.kind in ("Z", "Q")


@dataclass(frozen=True)
class Callee:
    """A translated function or constructor, as its callers see it."""

    name: str
    parameters: list[Parameter]
    result: str  #: the type of what it returns


def binders_of(parameters: list[Parameter], name: str = "{}'") -> str:
    """The parameters as Coq declares them, such as " (n' : Z)". `name` formats each name."""
    return "".join(f" ({name.format(p.name)} : {p.kind})" for p in parameters)
