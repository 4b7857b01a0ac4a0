"""Functions that read far and wide in a document, and give a small answer."""

from __future__ import annotations

from collections.abc import Callable, Hashable
from functools import wraps
from typing import Any, TypeVar, cast

Function = TypeVar("Function", bound=Callable[..., Any])

#: The editor listens here, so that a verdict depends on an answer and not on all that was read.
listeners: list[Callable[..., Any]] = []


def question(function: Function) -> Function:
    """For a function of a survey or a scope, and of hashable values. Its answers are kept."""

    def answer(owner: object, *arguments: Hashable) -> Any:
        kept, key = vars(owner).setdefault("_answers", {}), (function, *arguments)
        if key not in kept:
            kept[key] = function(owner, *arguments)
        return kept[key]

    @wraps(function)
    def ask(owner: object, *arguments: Hashable) -> Any:
        return listeners[-1](answer, owner, *arguments) if listeners else answer(owner, *arguments)

    return cast(Function, ask)
