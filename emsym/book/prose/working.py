"""Works out the fields of an example or an exercise."""

from __future__ import annotations

import cmath
import warnings
from collections.abc import Callable, Collection
from dataclasses import dataclass, replace
from functools import cache

from emsym import formulas
from emsym.book.prose.amounts import Amount
from emsym.book.prose.evaluating import Lookup, value_of
from emsym.book.prose.records import Citation, Number, Passage, ProseError
from emsym.book.prose.syntax import Call, Field, Literal, pieces_of
from emsym.errors import EmsymError, UnknownNameError
from emsym.formulas.runtime.catalogue import formula_named
from emsym.formulas.runtime.definition import Definition, Parameter
from emsym.proof.results import Result


@dataclass(frozen=True)
class Sources:
    """What a text may cite and compute with."""

    results: Collection[str]
    result_named: Callable[[str], Result]
    #: Results of a user's module. They hide any function of the same name.
    own: Collection[str]
    minus_i: bool


def worked(sources: Sources, *paragraphs: str) -> list[Passage]:
    """A value that one paragraph names serves the later ones too."""
    sheet = _Sheet(sources)
    passages = [sheet.passage(paragraph) for paragraph in paragraphs]
    sheet.require_used(sheet.named)
    return passages


class _Sheet:
    def __init__(self, sources: Sources) -> None:
        self.sources = sources
        self.named: dict[str, Amount] = {}
        self.unused: set[str] = set()

    def passage(self, text: str) -> Passage:
        pieces = pieces_of(text)
        for piece in pieces:
            if isinstance(piece, Citation) and piece.result not in self.sources.results:
                raise UnknownNameError("result", piece.result, self.sources.results)
        return tuple(self._number(p) if isinstance(p, Field) else p for p in pieces)

    def require_used(self, names: Collection[str]) -> None:
        """A misspelt name would otherwise leave an argument at its default, unnoticed."""
        if unused := sorted(self.unused.intersection(names)):
            raise ProseError(f"no formula uses the value named {unused[0]}")

    def _number(self, field: Field) -> Number:
        try:
            amount = self._amount(field.value)
            shown = amount if field.unit is None else amount.to(field.unit)
        except (EmsymError, Warning) as error:
            raise ProseError(f"{{{field.text}}}: {error}") from error
        if field.name:
            self.require_used([field.name])
            self.named[field.name] = amount
            self.unused.add(field.name)
        if self.sources.minus_i and isinstance(field.value, Call):
            sign = -1 if field.value.part in ("imag", "phase") else 1
            shown = replace(shown, value=sign * shown.value)
        latex = shown.latex(field.digits if shown.source else None, self.sources.minus_i)
        return Number(latex, shown.source, shown.value)

    def _amount(self, value: Literal | Call) -> Amount:
        if isinstance(value, Literal):
            return Amount(value.value, value.unit)
        if value.source in self.named and not (value.output or value.arguments):
            self.unused.discard(value.source)
            amount = self.named[value.source]
        else:
            amount = self._computed(value)
        return _part_of(amount, value.part)

    def _computed(self, call: Call) -> Amount:
        given = {name: self._amount(value) for name, value in call.arguments}
        asked: set[str] = set()

        def lookup(parameter: Parameter) -> complex | None:
            names = [parameter.name, *(["frequency"] if parameter.name == "omega" else [])]
            for amounts in (given, self.named):
                for name in filter(amounts.__contains__, names):
                    if amounts is given:
                        asked.add(name)
                    else:
                        self.unused.discard(name)
                    return amounts[name].for_(parameter)
            return None

        if definition := self._function(call):
            amount = _called(definition, call.output, lookup)
        elif call.source in self.sources.results:
            amount = value_of(self.sources.result_named(call.source), call.output, lookup)
        else:
            known = {*self.sources.results, *_functions()}
            raise UnknownNameError("function or result", call.source, known)
        if extra := sorted(given.keys() - asked):
            raise ProseError(f"{call.source} takes no {extra[0]}")
        if not cmath.isfinite(amount.value):
            raise ProseError(f"{call.source} has no finite value here")
        return amount

    def _function(self, call: Call) -> Definition | None:
        """A function goes before the result of the same name, unless it lacks the output."""
        if call.source not in _functions() or call.source in self.sources.own:
            return None
        definition = formula_named(call.source).definition
        has_output = call.output in (None, *(output.name for output in definition.outputs))
        return definition if has_output or call.source not in self.sources.results else None


@cache
def _functions() -> frozenset[str]:
    return frozenset(formulas.functions())


def _called(definition: Definition, wanted: str | None, lookup: Lookup) -> Amount:
    outputs = {output.name: output for output in definition.outputs}
    if wanted not in outputs and (wanted or len(outputs) > 1):
        raise ProseError(f"choose an output of {definition.name}: {', '.join(outputs)}")
    arguments = {}
    for parameter in definition.parameters:
        if (value := lookup(parameter)) is not None:
            arguments[parameter.name] = value
        elif parameter.default is None:
            raise ProseError(f"it needs {parameter.name}, the {parameter.description}")
    with warnings.catch_warnings():
        # An example must lie within the regime of its formula.
        warnings.simplefilter("error", formulas.RegimeWarning)
        returned = getattr(formulas, definition.name)(**arguments)
    place = list(outputs).index(wanted) if wanted else 0
    value = returned[place] if definition.returns_tuple else returned
    return Amount(complex(value), definition.outputs[place].unit, definition.name)


def _part_of(amount: Amount, part: str | None) -> Amount:
    if part == "phase":
        return replace(amount, value=cmath.phase(amount.value), unit="rad")
    if part == "squared" and amount.unit:
        raise ProseError(f"only a pure number can be squared, and this is in {amount.unit}")
    value = amount.value
    parts = {"abs": abs(value), "real": value.real, "imag": value.imag, "squared": abs(value) ** 2}
    return replace(amount, value=parts[part]) if part else amount
