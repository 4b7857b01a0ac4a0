"""A premise is cited. It is written out again only if a case changes how it reads."""

from __future__ import annotations

from collections.abc import Sequence
from enum import Enum, auto
from itertools import groupby

from emsym.algebra import Relation
from emsym.book.displays import LINE
from emsym.book.document import Span
from emsym.book.line_breaks import width
from emsym.book.spans import equation_key, joined, listed
from emsym.book.telling import cases
from emsym.book.telling.folding import Group
from emsym.book.telling.page import Line, Page, index_in
from emsym.proof.results import Step

#: The width in letters of a formula that may stand in a sentence.
SHORT = 26


class _Form(Enum):
    IN_WORDS = auto()
    INLINE = auto()
    DISPLAYED = auto()


def cite_premises(page: Page) -> None:
    for step in (step for step in page.usage.result.steps if step.premise):
        general = page.premises[str(step.premise)].relations
        for before, after in zip(general, step.relations, strict=True):
            if page.printer.relation(before) == page.printer.relation(after):
                page.citations[id(after)] = _source(page, step, after)
            elif earlier := page.setting.displayed.get(_instance(step, after)):
                page.citations[id(after)] = Span("equation", earlier)


def untold_cases(page: Page, group: Group) -> list[Step]:
    """The premises that the group takes for some case, and that no earlier group took."""
    makers = {page.usage.maker(r) for r in group.needs if id(r) not in page.citations}
    return sorted((step for step in makers if step.premise), key=lambda step: step.number)


def tell_cases(page: Page, steps: Sequence[Step], group: Group | None) -> None:
    """Steps share a sentence if they take one premise and only add labels to its letters."""

    def kind(step: Step) -> tuple[_Form, str | None, Step | None]:
        return _form(page, step, group), step.premise, step if _spoken(page, step) else None

    for (form, _, _), run in groupby(steps, kind):
        _tell(page, list(run), form)


def _source(page: Page, step: Step, relation: Relation) -> Span:
    return Span(
        "equation", equation_key(page.premises[str(step.premise)], index_in(step, relation))
    )


def _instance(step: Step, relation: Relation) -> object:
    """What the line says, by which another result of the chapter can cite it."""
    return step.premise, step.case, relation


def _spoken(page: Page, step: Step) -> list[Relation]:
    """The replacements that the formula does not show by itself."""
    case = cases.changes(step.case, page.printer)
    return [change for change in case if not cases.only_labels(change, page.printer)]


def _lines(page: Page, step: Step) -> list[Line]:
    shown = page.usage.result._shown(step)
    return [Line([step], r) for r in shown if id(r) not in page.citations or page.is_stated(r)]


def _form(page: Page, step: Step, group: Group | None) -> _Form:
    lines = _lines(page, step)
    users = [user for line in lines for user in page.usage.users(line.relation)]
    if not group or any(user not in group.steps for user in users):
        return _Form.DISPLAYED  # A later step will cite it by its number.
    if all(user.move == "simplify" for user in users):
        return _Form.IN_WORDS
    if all(page.fits_in_text(line, SHORT) for line in lines):
        return _Form.INLINE
    is_long = sum(width(page.equation(line).latex) for line in lines) > LINE
    is_plain = all(change.rhs.is_Atom for change in step.case)
    return _Form.IN_WORDS if is_long and is_plain else _Form.DISPLAYED


def _tell(page: Page, steps: list[Step], form: _Form) -> None:
    lines = [line for step in steps for line in _lines(page, step)]
    sources = list(dict.fromkeys(_source(page, line.steps[0], line.relation) for line in lines))
    if form is _Form.IN_WORDS:
        each = (cases.in_words(cases.changes(s.case, page.printer), page.printer) for s in steps)
        page.say("Take ", listed(sources), " with ", joined(each, ", and again with "), ".")
        page.at_hand |= {id(line.relation) for line in lines}
        return
    if case := _spoken(page, steps[0]):
        verb = " becomes" if len(sources) == 1 else " become"
        page.say("With ", cases.in_words(case, page.printer), ", ", listed(sources), verb)
    else:
        page.say("By ", listed(sources), ",")
    if form is _Form.INLINE:
        page.say(listed(map(page.inline, lines)), ".")
    else:
        page.display(lines, ".")
        for line in lines:
            key = page.citations[id(line.relation)].text
            page.setting.displayed.setdefault(_instance(line.steps[0], line.relation), key)
