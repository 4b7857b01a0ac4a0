"""Prints a program as assignments. A language is a table, not a printer of its own."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from emsym.formulas.runtime.errors import UnsupportedError
from emsym.formulas.runtime.program import LEAVES, Program

# Functions that most languages call by these names.
ELEMENTARY = (
    *("sqrt", "hypot", "exp", "expm1", "log", "log1p", "floor"),
    *("sin", "cos", "tan", "asin", "acos", "atan", "atan2"),
    *("sinh", "cosh", "tanh", "asinh", "acosh", "atanh"),
)
_INFIX = {"add": "+", "sub": "-", "mul": "*", "div": "/", "less": "<"}
_BINDING = {"less": 0, "neg": 1, "add": 2, "sub": 2, "mul": 3, "div": 3}
_ATOM = 4
_LONGEST_INLINE = 44


def calls(names: Sequence[str], prefix: str = "") -> dict[str, str]:
    """Templates for functions that keep their names."""
    return {n: f"{prefix}{n}({{0}}{', {1}' * (n in ('hypot', 'atan2'))})" for n in names}


@dataclass(frozen=True)
class Dialect:
    name: str
    templates: Mapping[str, str]
    infix: Mapping[str, str] = field(default_factory=dict)
    number: Callable[[str], str] = str
    temporary: str = "t"


def assignments(
    program: Program, dialect: Dialect, inputs: Sequence[str]
) -> tuple[list[tuple[str, str, bool]], list[str]]:
    """The temporaries, as (name, code, is a truth value), and the code of each output.

    A step that is read once is printed where it is read, so that the code looks like a formula.
    """
    uses = program.uses()
    for step in program.steps:
        template = dialect.templates.get(step.operation, "")
        uses.update(i for n, i in enumerate(step.operands) if template.count(f"{{{n}}}") > 1)

    lines: list[tuple[str, str, bool]] = []
    printed: list[tuple[str, int]] = []
    for index, (operation, operands, literal) in enumerate(program.steps):
        if operation in LEAVES:
            code = inputs[int(literal)] if operation == "input" else dialect.number(literal)
            printed.append((code, _BINDING["neg"] if literal.startswith("-") else _ATOM))
            continue
        code = _print(operation, [printed[i] for i in operands], dialect)
        if uses[index] == 1 and len(code) <= _LONGEST_INLINE:
            printed.append((code, _BINDING.get(operation, _ATOM)))
        else:
            lines.append((f"{dialect.temporary}{len(lines)}", code, operation == "less"))
            printed.append((lines[-1][0], _ATOM))
    return lines, [printed[i][0] for i in program.outputs]


def _print(operation: str, operands: list[tuple[str, int]], dialect: Dialect) -> str:
    def operand(position: int, binding: int) -> str:
        code, own = operands[position]
        return code if own >= binding else f"({code})"

    if operation == "neg":
        return f"-{operand(0, _ATOM)}"
    if operation in _INFIX:
        # Floating-point arithmetic is not associative, so the right side keeps its brackets.
        symbol, binding = dialect.infix.get(operation, _INFIX[operation]), _BINDING[operation]
        return f"{operand(0, binding)} {symbol} {operand(1, binding + 1)}"
    if operation not in dialect.templates:
        raise UnsupportedError(f"{dialect.name} has no function for {operation}")
    template = dialect.templates[operation]
    binding = _ATOM if any(symbol in template for symbol in "/*^") else 0
    return template.format(*(operand(n, binding) for n in range(len(operands))))


def compiled_kernel(lines: Sequence[str], namespace: Mapping[str, Any]) -> Any:
    """The function `kernel` of Python source that holds only generated names and numbers."""
    scope = dict(namespace)
    exec(compile("\n".join(lines), "<emsym kernel>", "exec"), scope)
    return scope["kernel"]
