"""Derived results as the text and the JSON that the commands print."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping
from typing import Any

from emsym.book.record import HEADINGS, Entry, RememberingPrinter, entry_of, hypothesis_latex
from emsym.cli.cache import Account
from emsym.cli.plain_text import erratum_text, hanging, plain_sentence, plain_text, wrapped
from emsym.latex.printer import SIGNS, Printer
from emsym.proof.catalogue import chain_of
from emsym.proof.results import Result, Stage
from emsym.proof.survey import Survey
from emsym.proof.verification import Comparison


def describe(
    names: Iterable[str], found: Survey, functions: Mapping[str, list[str]]
) -> dict[str, Account]:
    """`found` has the results with their comparisons, and all their premises."""
    printer = RememberingPrinter()
    return {n: _account(found.results[n], found, functions.get(n, []), printer) for n in names}


def _account(result: Result, found: Survey, functions: list[str], printer: Printer) -> Account:
    # Its own chain sets the order, so the text does not depend on what was derived with it.
    chain = chain_of([result.name], found.results.__getitem__)
    comparisons = found.comparisons[result.name]
    entry = entry_of(result, {r.name: r for r in chain}, comparisons, functions, printer)
    headings = list(HEADINGS.values())
    return {
        "shown": "\n".join(_shown(entry, result, printer)),
        "listed": _listed(result, functions, printer),
        "compared": list(map(_compared, comparisons)),
        "errata": [
            (headings.index(e.heading), f"{erratum_text(e)}\n  see: emsym show {e.result}")
            for e in entry.errata
        ],
    }


def _shown(entry: Entry, result: Result, printer: Printer) -> Iterator[str]:
    yield f"{entry.name}: {entry.title}\n{wrapped(entry.explanation)}\n"
    for line in entry.lines:
        reason = f"From {line.premise}" if line.premise else line.why
        case = f", with {', '.join(map(plain_text, line.case))}" if line.case else ""
        basis = line.tag or ", ".join(map(str, line.sources))
        yield f"{line.number:3}. {reason}{case}" + (f" [{basis}]" if basis else "")
        for stage in result.steps[line.number - 1].stages:
            yield from _stage_text(stage, printer)
        for formula in line.formulas:
            yield f"{'⇒' if formula.boxed else '':>8} {plain_text(formula.latex)}"
    for formula in entry.formulas:
        yield f"{'⇒':>8} {plain_text(formula.latex)}"
    facts = {
        "evidence": entry.evidence,
        "regime": ", ".join(map(plain_text, entry.regime)),
        "assumes": ", ".join(entry.models),
        "numeric": ", ".join(f"emsym.formulas.{function}" for function in entry.functions),
        "printed": f"{entry.agreeing} agree" if entry.agreeing else "",
        "LaTeX": result.latex,
    }
    yield ""
    yield from (f"{label}: {value}" for label, value in facts.items() if value)
    if entry.hypotheses:
        yield "hypotheses:"
    for group in entry.hypotheses:
        source = "" if group.origin == entry.name else f", in {group.origin}"
        yield hanging(f"{group.label}{source}: ", list(map(plain_text, group.formulas)))
    for erratum in entry.errata:
        yield f"\n{erratum_text(erratum)}"


def _stage_text(stage: Stage, printer: Printer) -> Iterator[str]:
    if sentence := stage._sentence(printer):
        yield wrapped(plain_sentence(sentence), "     | ")
    for first, *others in stage._chains():
        yield f"     |     {plain_text(printer.relation(first))}"
        yield from (
            f"     |       {plain_text(f'{SIGNS[link.op]} {printer(link.rhs)}')}" for link in others
        )


def _listed(result: Result, functions: list[str], printer: Printer) -> dict[str, Any]:
    return {
        "name": result.name,
        "topic": result.topic,
        "title": result.title,
        "latex": result.latex,
        "premises": list(result.premises),
        "evidence": result.evidence.kind,
        "hypotheses": [
            {"kind": h.kind, "latex": hypothesis_latex(h, printer), "origin": h.origin}
            for h in result.hypotheses
        ],
        "numeric": functions[0] if functions else None,
    }


def _compared(comparison: Comparison) -> dict[str, Any]:
    fields = ("result", "source", "reference", "printed", "derived", "status", "cause", "reason")
    witness = str(comparison.witness) if comparison.witness else None
    return {name: getattr(comparison, name) for name in fields} | {"witness": witness}
