"""What a translated function takes and returns."""

from dataclasses import dataclass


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


def binders_of(parameters: list[Parameter], name: str = "{}'") -> str:
    """The parameters as Coq declares them, such as " (n' : Z)". `name` formats each name."""
    return "".join(f" ({name.format(p.name)} : {p.kind})" for p in parameters)
