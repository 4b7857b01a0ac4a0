"""From the arguments as they were typed to a function's values on one or two axes."""

from __future__ import annotations

import math
import re
import warnings
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from emsym.book.figures.subjects import Subject
from emsym.formulas import DomainError
from emsym.formulas.runtime.definition import Parameter
from emsym.formulas.runtime.stand_ins import Arguments
from emsym.formulas.runtime.table import read_words
from emsym.formulas.runtime.text_values import read_values
from emsym.solvers.arguments import require_at_most

MOST_POINTS = 250_000
MOST_CURVES = 8
_MOST_GAPS = 50_000
#: The points of a range that does not say, when it is alone and when it is one of two.
_COUNTS = 1001, 201

#: With no range given, the first of these that has no value is the axis.
_USUAL_AXES = ("z", "theta", "phase_step", "delta", "phase", "t", "frequency")
_DIRECTION_COSINES = ("alpha", "beta", "sin_theta")


@dataclass(frozen=True)
class Variable:
    parameter: Parameter
    values: NDArray[Any]
    is_range: bool = False
    is_log: bool = False


@dataclass(frozen=True)
class Sweep:
    """Each result is indexed [second, axis]. `notes` tell what was assumed or left out."""

    subject: Subject
    axis: Variable
    second: Variable | None
    fixed: list[Variable]
    results: list[NDArray[Any]]
    notes: list[str]

    @property
    def is_image(self) -> bool:
        return self.second is not None and len(self.second.values) > MOST_CURVES


def sweep(subject: Subject, words: Sequence[str]) -> Sweep:
    texts = read_words(subject.parameters, words)
    given, evaluate = Arguments(subject.parameters, texts), subject.evaluate
    subject = replace(
        subject,
        parameters=given.parameters,
        evaluate=lambda points: evaluate(given.own_values(points, math.pi)),
    )
    variables, assumed = _variables(subject, texts)
    axis, *others = _varying(subject, variables)
    second = others[0] if others else None
    shape = len(second.values) if second else 1, len(axis.values)
    require_at_most("points to plot", math.prod(shape), MOST_POINTS)
    points = [
        np.broadcast_to(x.values[:, None] if x is second else x.values, shape).ravel()
        for x in variables
    ]
    notes = [f"example values stand for {', '.join(assumed)}"] * bool(assumed) + given.notes
    results = [values.reshape(shape) for values in _evaluate(subject, points, notes)]
    fixed = [x for x in variables if len(x.values) == 1]
    return Sweep(subject, axis, second, fixed, results, notes)


def _variables(subject: Subject, texts: dict[str, str]) -> tuple[list[Variable], list[str]]:
    ranges = sum(":" in text for text in texts.values())
    known = {p.name: p for p in subject.parameters}
    given = {name: _read(known[name], text, _COUNTS[ranges > 1]) for name, text in texts.items()}
    free = [p for p in subject.parameters if p.name not in given and p.default is None]
    for p in subject.parameters:
        value = p.example if p.default is None else p.default
        given.setdefault(p.name, Variable(p, np.array([value]) + 0.0))
    has_room = not ranges and sum(len(x.values) > 1 for x in given.values()) < 2
    choices = [p for p in free or (() if texts else subject.parameters) if not p.domain.whole]
    if has_room and choices:
        usual = (p for name in _USUAL_AXES for p in choices if p.name == name)
        chosen = next(usual, choices[0])
        given[chosen.name] = _usual_range(chosen, list(given.values()))
        free = [p for p in free if p is not chosen]
    return [given[name] for name in known], [p.name for p in free]


def _read(parameter: Parameter, text: str, count: int) -> Variable:
    parts = [part.strip() for part in text.split(":")]
    if len(parts) == 2 or parts[2:] == ["log"]:
        parts.insert(2, str(count))
    elif len(parts) > 2 and re.fullmatch("[0-9]{1,18}", parts[2]):
        require_at_most("points to plot", int(parts[2]), MOST_POINTS)
    numbers, is_log = read_values(parameter, ":".join(parts), 17)
    values = np.array([complex(x) for x in numbers])
    values = values if values.imag.any() else values.real
    if parameter.domain.whole and len(parts) > 1:
        values = np.unique(values.round())
    # An open end of the domain, as in frequency=0:1GHz, only leaves a gap.
    domain = parameter.domain
    if (outside := (values.real < domain.low) | (values.real > domain.high)).any():
        hint = " (write degrees as 30deg)" * (parameter.unit == "rad")
        interval = f"{domain} {parameter.unit}".rstrip()
        raise DomainError(
            f"{parameter.name} must be in {interval}, but is {values[outside][-1]:g}{hint}"
        )
    return Variable(parameter, values, len(parts) > 1, is_log and bool(values.real.min() > 0))


def _usual_range(parameter: Parameter, variables: list[Variable]) -> Variable:
    domain, size = parameter.domain, abs(parameter.example) or 1
    if parameter.unit == "rad":
        reach = 2 * math.pi
    elif parameter.name in _DIRECTION_COSINES and not parameter.unit:
        reach = 1
    elif parameter.name == "omega":
        # Past the highest resonance.
        reach = 2 * max(abs(x.values).max() for x in variables if x.parameter.unit == "rad/s")
    elif domain.low < 0 or parameter.name == "z":
        reach = 10 * size
    else:
        low, high = max(size / 100, domain.least), min(size * 100, domain.greatest)
        return Variable(parameter, np.geomspace(low, high, _COUNTS[0]), True, True)
    values = np.linspace(max(-reach, domain.low), min(reach, domain.high), _COUNTS[0])
    return Variable(parameter, values[[x in domain for x in values]], True)


def _varying(subject: Subject, variables: list[Variable]) -> list[Variable]:
    """The axis, then the other variable if there is one."""
    varying = [x for x in variables if len(x.values) > 1]
    if not varying:
        raise DomainError(
            f"nothing varies: give one argument a range, as in {subject.parameters[0].name}="
            "START:STOP, or leave it out"
        )
    if len(varying) > 2:
        names = ", ".join(x.parameter.name for x in varying)
        raise DomainError(f"at most two arguments may vary, but {names} all do")
    varying.sort(key=lambda x: (not x.is_range, len(x.values) <= MOST_CURVES))
    for x in varying:
        name, is_axis = x.parameter.name, x is varying[0] or len(x.values) > MOST_CURVES
        if is_axis and x is not varying[0] and not x.is_range:
            raise DomainError(f"{name} makes {len(x.values)} curves; the most is {MOST_CURVES}")
        if is_axis and not np.isfinite(x.values).all():
            raise DomainError(f"an axis must be finite, and {name} is not")
        if is_axis and bool(np.ptp(x.values.real)) == bool(np.ptp(x.values.imag)):
            raise DomainError(
                f"along an axis, {name} must change, in its real or imaginary part only"
            )
    return varying


def _evaluate(subject: Subject, points: list[Any], notes: list[str]) -> list[NDArray[Any]]:
    """Where the function does not exist, as short of the critical angle, the result is NaN."""
    try:
        return [np.asarray(values) for values in subject.evaluate(points)]
    except DomainError as error:
        exists = _where_it_exists(subject, points)
        if not exists.any():
            raise
        notes.append(f"{(~exists).sum()} of {len(exists)} points are left out: {error}")
    results = []
    for values in map(np.asarray, subject.evaluate([x[exists] for x in points])):
        results.append(np.full(len(exists), np.nan, values.dtype))
        results[-1][exists] = values
    return results


def _where_it_exists(subject: Subject, points: list[Any]) -> NDArray[np.bool_]:
    exists, spans, gaps = np.zeros(len(points[0]), bool), [(0, len(points[0]))], 0
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", UserWarning)
        while spans:
            start, stop = spans.pop()
            try:
                subject.evaluate([x[start:stop] for x in points])
                exists[start:stop] = True
            except DomainError:
                if stop - start > 1:
                    spans += [(start, (start + stop) // 2), ((start + stop) // 2, stop)]
                elif (gaps := gaps + 1) > _MOST_GAPS:
                    raise
    return exists
