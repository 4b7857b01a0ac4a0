"""The `@result` decorator: a function that knows how to derive something, not yet run."""

from __future__ import annotations

import inspect
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, Generic, TypeVar

from emsym.algebra import Relation
from emsym.physics import Law
from emsym.proof.printed import Printed

if TYPE_CHECKING:
    from emsym.proof.derivation import Derivation

COURSE = "emsym.derivations"

Relations = tuple[Relation, ...]
Conclusion = TypeVar("Conclusion", bound=Relation | Relations, covariant=True)


@dataclass(frozen=True, eq=False)
class Recipe(Generic[Conclusion]):
    """A reference to a result. Other derivations pass it to `Derivation.use`."""

    name: str
    topic: str
    title: str
    explanation: str
    printed: tuple[Printed, ...]
    function: Callable[[Derivation], Conclusion]


Premise = Law | Recipe[Any]


def topic_name(module: str) -> str:
    """A module is a topic. In the course, so is a package with all its modules."""
    inside = module.removeprefix(f"{COURSE}.")
    name = module.rpartition(".")[2] if inside == module else inside.partition(".")[0]
    return name.replace("_", "-")


def result(
    title: str, *, printed: Printed | Sequence[Printed] = ()
) -> Callable[[Callable[[Derivation], Conclusion]], Recipe[Conclusion]]:
    """Declare a result. The function's name is its name, and the docstring explains it."""
    formulas = (printed,) if isinstance(printed, Printed) else tuple(printed)

    def declare(function: Callable[[Derivation], Conclusion]) -> Recipe[Conclusion]:
        topic = topic_name(function.__module__)
        explanation = " ".join((inspect.getdoc(function) or "").split())
        return Recipe(function.__name__, topic, title, explanation, formulas, function)

    return declare
