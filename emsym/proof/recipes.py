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


def result(
    title: str, *, printed: Printed | Sequence[Printed] = ()
) -> Callable[[Callable[[Derivation], Conclusion]], Recipe[Conclusion]]:
    """Declare a result. The function's name is its name, and the docstring explains it."""
    formulas = (printed,) if isinstance(printed, Printed) else tuple(printed)

    def declare(function: Callable[[Derivation], Conclusion]) -> Recipe[Conclusion]:
        topic = function.__module__.rpartition(".")[2].replace("_", "-")
        explanation = " ".join((inspect.getdoc(function) or "").split())
        return Recipe(function.__name__, topic, title, explanation, formulas, function)

    return declare
