"""Assumptions and definitions. Each is printed, or cited where the chapter has printed it."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import groupby

from emsym.book.document import Span
from emsym.book.spans import with_letters
from emsym.book.telling.folding import Group
from emsym.book.telling.page import Page, lines_of
from emsym.book.telling.premises import SHORT
from emsym.book.telling.sentences import lead_in, stop_of, without_stop
from emsym.proof.results import Step

#: The width in letters of a formula that is cited by saying it again.
_TINY = 11


def tell_givens(page: Page, steps: Sequence[Step], following: Group | None) -> None:
    """Those that are displayed one after the other share a display."""
    page.at_hand.clear()

    def kind(step: Step) -> tuple[bool, bool]:
        return _is_displayed(page, step, following), page.usage.concludes(step)

    for (is_displayed, _), run in groupby(steps, kind):
        if is_displayed:
            _display(page, list(run))
        else:
            for step in run:
                _say(page, step)


def _is_displayed(page: Page, step: Step, following: Group | None) -> bool:
    (line,) = lines_of(step)
    if page.is_stated(line.relation):
        return True
    used_next = all(following and s in following.steps for s in page.usage.users(line.relation))
    fits = page.fits_in_text(line, SHORT if used_next else _TINY)
    return not fits and (step.relations, step.place) not in page.setting.displayed


def _display(page: Page, steps: list[Step]) -> None:
    reasons = " ".join(dict.fromkeys(step.why.strip() for step in steps))
    page.say(lead_in(with_letters(without_stop(reasons)), reasons))
    lines = [line for step in steps for line in lines_of(step)]
    page.display(lines, stop_of(reasons))
    for step, line in zip(steps, lines, strict=True):
        key = str(page.equation(line).key)
        page.setting.displayed.setdefault((step.relations, step.place), key)


def _say(page: Page, step: Step) -> None:
    (line,) = lines_of(step)
    reason, stop = without_stop(step.why), stop_of(step.why)
    earlier = page.setting.displayed.get((step.relations, step.place))
    if earlier and not page.fits_in_text(line, _TINY):
        citation = page.citations[id(line.relation)] = Span("equation", earlier)
        page.at_hand.add(id(line.relation))
        page.say(with_letters(reason or "Take it"), ", as in ", citation, stop)
    else:
        gap = ", " if stop == "," or ":" in reason else ": "
        page.say(with_letters(reason), gap if reason else "", page.inline(line), stop)
    if not page.usage.users(line.relation):
        page.at_hand.discard(id(line.relation))  # An inequality is in force, but never put in.
