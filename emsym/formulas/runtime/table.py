"""Evaluates a function for arguments given as text, and lays the values out."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from decimal import Decimal
from itertools import chain
from typing import Any

import mpmath
import numpy as np

from emsym.errors import UnknownNameError
from emsym.formulas.runtime.definition import Definition, Parameter
from emsym.formulas.runtime.errors import DomainError
from emsym.formulas.runtime.formula import Formula
from emsym.formulas.runtime.reference import context
from emsym.formulas.runtime.stand_ins import Arguments, other_names
from emsym.formulas.runtime.text_values import MOST_POINTS, read_values

_PLAIN_DIGITS = 6
_MOST_EXACT_POINTS = 200


@dataclass(frozen=True)
class Column:
    name: str
    unit: str
    is_complex: bool
    values: Sequence[Any]

    def heading(self, suffix: str = "") -> str:
        return f"{self.name}{suffix} ({self.unit})" if self.unit else f"{self.name}{suffix}"


@dataclass(frozen=True)
class Table:
    """The arguments that vary, and the outputs, with a row for each combination."""

    arguments: list[Column]
    outputs: list[Column]
    digits: int | None
    notes: list[str]

    def as_text(self) -> Iterator[str]:
        digits = self.digits or _PLAIN_DIGITS
        if not self.arguments:
            yield from (
                f"{c.name} = {show(c.values[0], digits)} {c.unit}".rstrip() for c in self.outputs
            )
            return
        columns = [
            [c.heading(), *(show(x, digits) for x in c.values)]
            for c in self.arguments + self.outputs
        ]
        widths = [max(map(len, column)) for column in columns]
        for row in zip(*columns, strict=True):
            yield "  ".join(map(str.rjust, row, widths))

    def as_csv(self) -> Iterator[str]:
        columns = [
            chain([c.heading(suffix)], map(self._cell, [getattr(x, part) for x in c.values]))
            for c in self.arguments + self.outputs
            for suffix, part in (
                (("_re", "real"), ("_im", "imag")) if c.is_complex else (("", "real"),)
            )
        ]
        return map(",".join, zip(*columns, strict=True))

    def _cell(self, value: Any) -> str:
        return show(value, self.digits) if self.digits else repr(float(value) + 0.0)


def show(value: Any, digits: int) -> str:
    """A float or an mpmath number, in the manner of %g."""
    if value.imag:
        imaginary = show(value.imag, digits)
        return f"{show(value.real, digits)}{'+' * (imaginary[0] != '-')}{imaginary}j"
    value = value.real
    if isinstance(value, float) or not mpmath.isfinite(value):
        return f"{float(value) + 0.0:.{digits}g}"
    mantissa, _, exponent = mpmath.nstr(value, digits, min_fixed=-5, max_fixed=digits).partition(
        "e"
    )
    return f"{Decimal(mantissa):f}".removesuffix(".0") + (
        f"e{int(exponent):+03d}" if exponent else ""
    )


def _usage(parameters: Sequence[Parameter]) -> str:
    others = other_names(parameters)
    lines = (
        f"\n  {p.name}: {p.description}"
        + f", in {p.unit}" * bool(p.unit)
        + (f" (default {p.default:g})" if p.default is not None else "")
        + "".join(f"; or give {name}" for name in others[p.name])
        for p in parameters
    )
    return f"Its arguments are{''.join(lines)}"


def read_words(parameters: Sequence[Parameter], words: Sequence[str]) -> dict[str, str]:
    """The text that words of the form name=value give to each argument."""
    names = [n for name, others in other_names(parameters).items() for n in (name, *others)]
    texts: dict[str, str] = {}
    for word in words:
        name, equals, text = word.partition("=")
        name = name.strip()
        if not equals and texts and name not in names and not name[:1].isdigit():
            texts[list(texts)[-1]] += f" {word}"  # a unit after a space, which the shell split off
        elif not equals:
            raise DomainError(f"write arguments as name=value, not {word!r}. {_usage(parameters)}")
        elif name not in names:
            raise DomainError(f"{UnknownNameError('argument', name, names)}\n{_usage(parameters)}")
        elif name in texts:
            raise DomainError(f"{name} is given twice")
        else:
            texts[name] = text
    return texts


def _read(
    definition: Definition, words: Sequence[str], digits: int
) -> tuple[Arguments, list[list[Any]]]:
    texts = read_words(definition.parameters, words)
    given = Arguments(definition.parameters, texts)
    if missing := [p.name for p in given.parameters if p.name not in texts and p.default is None]:
        usage = _usage(definition.parameters)
        raise DomainError(f"{definition.name} needs {', '.join(missing)}. {usage}")
    return given, [
        read_values(p, texts.get(p.name, str(p.default)), digits).values for p in given.parameters
    ]


def tabulate(formula: Formula, words: Sequence[str], digits: int | None) -> Table:
    """Few points, or any with `digits`, come from mpmath, so that every digit shown is right."""
    definition = formula.definition
    given, axes = _read(definition, words, digits or 17)
    size = math.prod(map(len, axes))
    if size > MOST_POINTS:
        raise DomainError(f"the ranges make {size} points; the most is {MOST_POINTS}")
    if digits or size <= _MOST_EXACT_POINTS:
        grids = np.meshgrid(*(np.array(axis, object) for axis in axes), indexing="ij")
        results = formula.exact(*given.own_values(grids, +context().pi), digits=digits or 17)
    else:
        grids = np.meshgrid(
            *(np.array([complex(x) if x.imag else float(x.real) for x in axis]) for axis in axes),
            indexing="ij",
        )
        results = formula.evaluate(given.own_values(grids, math.pi), "numpy")
    arguments = [
        Column(p.name, p.unit, any(x.imag for x in axis), grid.ravel().tolist())
        for p, axis, grid in zip(given.parameters, axes, grids, strict=True)
        if len(axis) > 1
    ]
    outputs = [
        Column(o.name, o.unit, o.is_complex, values.ravel().tolist())
        for o, values in zip(
            definition.outputs, results if definition.returns_tuple else [results], strict=True
        )
    ]
    return Table(arguments, outputs, digits, given.notes)
