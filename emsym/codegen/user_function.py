"""A user's own formula as a numeric function."""

from __future__ import annotations

import keyword
import math
import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from inspect import Parameter as Argument
from inspect import Signature
from typing import Any

import numpy as np
import sympy as sp

from emsym.codegen.accuracy import Accuracy, available_backends, measure
from emsym.codegen.assembly import Target, assemble
from emsym.codegen.nodes import inert
from emsym.codegen.reading import read_formula
from emsym.errors import UnknownNameError
from emsym.formulas.runtime.arguments import (
    DEEPEST,
    NUMBERS,
    is_list,
    quantity_in,
    unit_label,
    without_label,
)
from emsym.formulas.runtime.checks import warn
from emsym.formulas.runtime.definition import Domain, Output, Parameter
from emsym.formulas.runtime.errors import DomainError, NotRealError, UnsupportedError
from emsym.formulas.runtime.formula import Backend, Formula
from emsym.formulas.runtime.units import is_coherent

_SMALLEST_SHARE = 1e-18


def lambdify(args: Any, expr_or_latex: Any) -> UserFunction:
    """An accurate, fast function of `args` from a SymPy expression, a list of them, or LaTeX.

    >>> f = lambdify(["x"], r"\\sqrt{1 + x^2} - 1")
    >>> f(1e-10)
    5.0000000000000005e-21
    """
    return UserFunction(*read_formula(args, expr_or_latex))


def _identifiers(symbols: Sequence[sp.Symbol]) -> list[str]:
    names: list[str] = []
    for symbol in symbols:
        name = re.sub(r"\W", "", symbol.name.replace("'", "_prime"))
        name = name if name.isidentifier() else f"x{len(names)}"
        while keyword.iskeyword(name) or name in (*names, "backend", "digits"):
            name += "_"
        names.append(name)
    return names


def _without_unit(name: str, value: Any, depth: int = 0) -> Any:
    """A user's formula declares no units, so there is nothing to convert to."""
    if quantity_in(value) is not None:
        raise DomainError("this formula's arguments have no declared units; pass magnitudes in SI")
    if getattr(value, "dtype", None) == np.dtype(object):
        value = np.asarray(value).tolist()
    if is_list(value):
        if depth > DEEPEST or NUMBERS.issuperset(map(type, value)):
            return value
        return [_without_unit(name, item, depth + 1) for item in value]
    if not (label := unit_label(value)):
        return value
    if not is_coherent(label):
        message = f"{name} is in {label}, which is not SI, and the formula takes it unconverted"
        warn(UserWarning(message))
    return without_label(value)


def _is_complex(value: Any) -> bool:
    try:
        return bool(np.iscomplexobj(value))
    except ValueError:
        return False


class UserFunction:
    """Call it with numbers or arrays, and optionally `backend=`.

    The result is real when the arguments and the values are, as with `numpy.emath`.
    """

    def __init__(
        self, symbols: Sequence[sp.Symbol], exprs: Sequence[sp.Expr], returns_tuple: bool
    ) -> None:
        self._symbols, self._exprs, self._returns_tuple = list(symbols), list(exprs), returns_tuple
        self._names = _identifiers(symbols)
        self.__name__ = "formula"
        self.__signature__ = Signature(
            [Argument(n, Argument.POSITIONAL_OR_KEYWORD) for n in self._names]
        )
        self._variants: dict[tuple[tuple[bool, ...], bool], Formula] = {}
        # Built now, so that what is not supported is refused now.
        self._real = self._variant((False,) * len(symbols), True)

    def __repr__(self) -> str:
        return f"<function ({', '.join(self._names)}) -> {', '.join(map(str, self._exprs))}>"

    def _variant(self, complexes: tuple[bool, ...], stay_real: bool) -> Formula:
        if (complexes, stay_real) not in self._variants:
            parameters = dict(map(_parameter, self._symbols, self._names, complexes))
            renamed = dict(zip(self._symbols, parameters, strict=True))
            exprs = [inert(expr).xreplace(renamed) for expr in self._exprs]
            targets = [
                Target(Output(f"value{n or ''}"), expr, expr) for n, expr in enumerate(exprs)
            ]
            definition = assemble(
                "the formula", parameters, targets, stay_real=stay_real, guard=True
            )
            self._variants[complexes, stay_real] = Formula(
                replace(definition, returns_tuple=self._returns_tuple)
            )
        return self._variants[complexes, stay_real]

    def _bind(self, arguments: tuple[Any, ...], named: dict[str, Any]) -> tuple[Any, ...]:
        if named or len(arguments) != len(self._names):
            return self.__signature__.bind(*arguments, **named).args
        return arguments

    def __call__(self, *arguments: Any, backend: Backend = "auto", **named: Any) -> Any:
        values = self._bind(arguments, named)
        if backend in ("auto", "numpy") and (result := self._real.scalar(*values)) is not None:
            return result
        values = tuple(map(_without_unit, self._names, values))
        complexes = tuple(map(_is_complex, values))
        if not any(complexes):
            try:
                return self._real.evaluate(values, backend)
            except NotRealError:
                pass
        return self._variant(complexes, False).evaluate(values, backend)

    def exact(self, *arguments: Any, digits: int = 50, **named: Any) -> Any:
        """The formula as it was written, to `digits` digits, as mpmath numbers."""
        definition = self._real.definition
        parameters = tuple(
            replace(p, imaginary=None if s.is_real else Domain())
            for p, s in zip(definition.parameters, self._symbols, strict=True)
        )
        return Formula(replace(definition, parameters=parameters)).exact(
            *map(_without_unit, self._names, self._bind(arguments, named)), digits=digits
        )

    def accuracy(
        self, domain: Mapping[Any, Any] | None = None, /, *, points: int = 300, **named: Any
    ) -> Accuracy:
        """Compare with mpmath, given a range `(low, high)` or one value for each argument.

        The ends of a complex range are opposite corners of a rectangle.
        """
        names = dict(zip(self._symbols, self._names, strict=True))
        ranges = {
            names.get(key, str(key)): value for key, value in {**(domain or {}), **named}.items()
        }
        if unknown := ranges.keys() - set(self._names):
            raise UnknownNameError("argument", min(unknown), self._names)
        if missing := [name for name in self._names if name not in ranges]:
            raise DomainError(f"give a range (low, high) or a value for {', '.join(missing)}")
        parameters = tuple(
            _sampled(name, ranges[name], bool(s.is_integer)) for s, name in names.items()
        )
        complexes = tuple(parameter.imaginary is not None for parameter in parameters)

        def measured(stay_real: bool) -> Accuracy:
            definition = self._variant(complexes, stay_real).definition
            for wanted, allowed in zip(parameters, definition.parameters, strict=True):
                if wanted.domain.low not in allowed.domain:
                    raise DomainError(f"{wanted.name} must be in {allowed.domain}")
            formula = Formula(replace(definition, parameters=parameters))
            try:
                return measure(formula, points, rescue=True)
            except UnsupportedError:
                return measure(formula, points, backends=available_backends()[:3], rescue=True)

        try:
            return measured(not any(complexes))
        except NotRealError:
            return measured(False)


def _parameter(symbol: sp.Symbol, name: str, is_complex: bool) -> tuple[sp.Symbol, Parameter]:
    """SymPy has already used what the symbol assumes, so the argument is held to it."""
    if is_complex and not symbol.is_real:
        return sp.Symbol(name, complex=True), Parameter(name, imaginary=Domain())
    low, high = (
        0.0 if symbol.is_nonnegative else -math.inf,
        0.0 if symbol.is_nonpositive else math.inf,
    )
    facts = {
        fact: True
        for fact in ("nonnegative", "nonpositive", "integer")
        if getattr(symbol, f"is_{fact}")
    }
    domain = Domain(low, high, False, False, whole=bool(symbol.is_integer))
    return sp.Symbol(name, real=True, **facts), Parameter(name, domain=domain)


def _sampled(name: str, ends: Any, whole: bool) -> Parameter:
    try:
        low, high = map(complex, ends if isinstance(ends, Iterable) else (ends, ends))
    except (TypeError, ValueError):
        low = high = complex(math.nan)
    if not (math.isfinite(abs(low) + abs(high)) and low.real <= high.real):
        raise DomainError(f"the range of {name} must be two finite numbers, the lower first")
    largest = max(abs(low), abs(high)) or 1.0
    smallest = (
        min(abs(low.real), abs(high.real))
        if low.real * high.real > 0
        else largest * _SMALLEST_SHARE
    )
    imaginary = Domain(min(low.imag, high.imag), max(low.imag, high.imag), False, False)
    return Parameter(
        name,
        domain=Domain(low.real, high.real, False, False, whole),
        imaginary=imaginary if low.imag or high.imag else None,
        example=(low.real + high.real) / 2,
        span=(smallest, largest),
    )
