"""Tell the steps of one result in order, and the computed ones with what they cite."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import replace

from emsym.algebra import Relation
from emsym.book.displays import Equation, condition_latex, displays
from emsym.book.document import Span
from emsym.book.line_breaks import width
from emsym.book.spans import listed, maths, text, with_letters
from emsym.book.telling.folding import Group, grouped
from emsym.book.telling.givens import tell_givens
from emsym.book.telling.page import Line, Page, index_in, lines_of, stated_equations
from emsym.book.telling.premises import cite_premises, tell_cases, untold_cases
from emsym.book.telling.sentences import (
    Cited,
    has_pronoun,
    lead_in,
    needs_names,
    says_nothing,
    sentences,
    stop_of,
)
from emsym.book.telling.working import working
from emsym.proof.results import Step

#: Widths in letters: of a chain that may fill a box, and of a line that may wait for the next.
_BOXED_CHAIN, _SHORT_STEP = 36, 32
_MOST_WAITING = 2
#: Working of up to this many lines is quicker to read again than to look up.
_SHORT_WORKING = 2
#: Most moves work on their first input, and put the others in.
_WITHOUT_SUBJECT = ("compute", "deduce", "potential", "transform", "eigenvalues")
_ALL_SUBJECTS = ("solve_together", "piecewise", "add", "subtract", "divide", "apply")


def tell(page: Page) -> None:
    result = page.usage.result
    if not result.steps:
        equations = stated_equations(result, page.printer, page.setting)
        page.add(displays(equations, boxed=page.boxed, stop="."))
        page.printed += result.relations
    cite_premises(page)
    steps = [step for step in result.steps if not _cite_earlier(page, step)]
    groups = grouped(steps, page.usage, lambda chain: _may_end_chain(page, chain))
    givens: list[Step] = []
    waiting: list[Line] = []
    for group, following in zip(groups, [*groups[1:], None], strict=False):
        if group.is_given:
            givens += group.steps
            if not (following and following.is_given):
                tell_givens(page, givens, following)
                givens = []
        elif group.steps[0].premise:
            tell_cases(page, group.steps, None)
        else:
            waiting = _tell_group(page, group, following, waiting)


def _from_premises_alone(page: Page, step: Step) -> object | None:
    """What the step says, if it only combines premises. Another result may then repeat it."""
    makers = [page.usage.maker(relation) for relation in step.needs]
    if len(step.relations) != 1 or not makers or any(m.case or not m.premise for m in makers):
        return None
    return step.relations, step.place, step.needs


def _cite_earlier(page: Page, step: Step) -> bool:
    """Whether the chapter has taken this very step before, so that its line is cited instead."""
    earlier = page.setting.displayed.get(_from_premises_alone(page, step))
    if not earlier or page.usage.concludes(step) or not page.usage.users(step.relations[0]):
        return False
    page.citations[id(step.relations[0])] = Span("equation", earlier)
    return True


def _may_end_chain(page: Page, steps: list[Step]) -> bool:
    """A box holds the result, and no long way to it."""
    if not (page.boxed and page.usage.concludes(steps[-1])):
        return True
    chain = Equation.of([step.relations[0] for step in steps], page.printer)
    return width(chain.latex) <= _BOXED_CHAIN


def _tell_group(
    page: Page, group: Group, following: Group | None, waiting: list[Line]
) -> list[Line]:
    """A short line waits to be displayed above the next. Gives the lines that are waiting."""
    if untold := untold_cases(page, group):
        # After another sentence, "it" is no longer the line above.
        is_in_doubt = has_pronoun(group.steps[0].why)
        page.at_hand = set() if is_in_doubt else _just_said(page)
        tell_cases(page, untold, group)
    last, lines = group.steps[-1], _lines(page, group)
    if not lines and last.move == "satisfy":
        _tell_checks(page, group.steps)
        if last.stages:
            page.add(working(last, page.printer))
        page.at_hand.clear()
        return []
    words, stop = _words(page, group), stop_of(last.why)
    page.at_hand.clear()
    shown = [*waiting, *(replace(x, follows=bool(waiting) and x is lines[0]) for x in lines)]
    if len(waiting) < _MOST_WAITING and _may_wait(page, lines, following):
        page.say(words, stop)
        page.at_hand.add(id(lines[0].relation))
        return shown
    if last.stages:
        _tell_stages(page, words, last)
    else:
        page.say(lead_in(words, last.why) if shown else text(words, stop))
    page.display(shown, stop)
    page.at_hand -= {id(line.relation) for line in waiting}
    if last.stages and lines:
        page.setting.displayed.setdefault(last.stages, page.citations[id(lines[0].relation)].text)
    for line in (line for line in shown if len(line.steps) == 1):
        if said := _from_premises_alone(page, line.steps[0]):
            page.setting.displayed.setdefault(said, str(page.equation(line).key))
    return []


def _tell_stages(page: Page, words: list[Span], step: Step) -> None:
    """Long working that the chapter has shown already is pointed to."""
    is_long = sum(len(stage.relations) for stage in step.stages) > _SHORT_WORKING
    if is_long and (earlier := page.setting.displayed.get(step.stages)):
        page.say(words, ". The working is as for ", Span("equation", earlier), ", and gives")
        return
    page.say(words, "." if step.stages[0].why else ":")
    page.add(working(step, page.printer))
    page.say("This gives")


def _lines(page: Page, group: Group) -> list[Line]:
    """Less a line that reads as its input does, and a law that was only checked."""
    if group.is_chain:
        return [Line(group.steps, group.steps[-1].relations[0])]
    lines = []
    for step in group.steps:
        for line in lines_of(step):
            relation = line.relation
            is_idle = not page.usage.users(relation)
            if page.is_stated(relation) or (
                step.stages and not (is_idle and step.move == "satisfy")
            ):
                lines.append(line)
            elif is_idle and (step.move == "satisfy" or relation.lhs == relation.rhs):
                continue
            elif same := _input_that_reads_the_same(page, line):
                page.citations[id(relation)] = same
            else:
                lines.append(line)
    return lines


def _input_that_reads_the_same(page: Page, line: Line) -> Span | None:
    for source in line.steps[0].needs[:1]:
        before = page.equation(Line([page.usage.maker(source)], source))
        if before.latex == page.equation(line).latex:
            return page.citations.get(id(source))
    return None


def _may_wait(page: Page, lines: list[Line], following: Group | None) -> bool:
    if len(lines) != 1 or not following or (len(following.steps) > 1 and not following.is_chain):
        return False
    (line,), step = lines, following.steps[0]
    if page.is_stated(line.relation) or page.usage.users(line.relation) != [step]:
        return False
    if line.steps[-1].stages or step.stages or step.move == "satisfy":
        return False
    is_boxed = page.boxed and page.usage.concludes(following.steps[-1])
    takes_case = any(page.usage.maker(r).case for r in following.needs)
    widths = (width(page.equation(x).latex) for x in (line, *lines_of(following.steps[-1])))
    is_subject = step.needs[0] is line.relation
    return is_subject and not (is_boxed or takes_case) and max(widths) <= _SHORT_STEP


def _tell_checks(page: Page, steps: Sequence[Step]) -> None:
    """The law that a solution obeys is cited, and not written out again."""
    reasons = " ".join(dict.fromkeys(step.why.strip() for step in steps))
    page.say(with_letters(reasons))
    opening = "That is, " if stop_of(reasons) == "." else "that is, "
    for step in steps:
        law, *solution = (page.citations.get(id(relation)) for relation in step.needs)
        used = listed(dict.fromkeys(filter(None, solution)))
        place = condition_latex(step.place, page.printer)
        page.say(
            text(opening if step is steps[0] else "and ", law or "it", " holds"),
            text(" ", maths(place)) if place else "",
            text(", given ", used) if used else "",
            "." if step is steps[-1] else ";",
        )


def _words(page: Page, group: Group) -> list[Span]:
    """Steps of a run that add no words of their own share the sentence before them."""
    batches: list[list[Step]] = []
    for step in group.steps:
        is_echo = batches and (step.why == batches[-1][0].why or says_nothing(step.why))
        if is_echo and not group.is_chain:
            batches[-1].append(step)
        else:
            batches.append([step])
    # Of several lines at hand, those that are meant must be named, unless all of them are.
    meant = {id(relation) for relation in group.needs}
    unnamed = set(page.at_hand) if page.at_hand <= meant else set()
    if group.is_chain:
        unnamed |= {id(step.relations[0]) for step in group.steps}
    # A formula from the last sentence or two is said again only where "it" would be in doubt.
    just_said = _just_said(page)
    reasons = []
    for batch in batches:
        move, why = batch[0].move, batch[0].why
        skipped = unnamed if needs_names(why) else unnamed | just_said
        reasons.append((move, why, _cited(page, batch, skipped)))
    return sentences(reasons, is_run=not group.is_chain)


def _just_said(page: Page) -> set[int]:
    """The relations at hand that stand in a sentence."""
    citations = {identity: page.citations.get(identity) for identity in page.at_hand}
    return {identity for identity, span in citations.items() if span and span.kind == "maths"}


def _place_in_book(page: Page, relation: Relation) -> tuple[int, int, int]:
    """Premises come before the result's own lines."""
    step, order = page.usage.maker(relation), page.setting.order
    is_own = not step.premise or bool(step.case)
    rank = len(order) if is_own else order.get(str(step.premise), 0)
    return rank, step.number, index_in(step, relation)


def _cited(page: Page, steps: list[Step], unnamed: set[int]) -> Cited:
    subjects: list[Relation] = []
    helpers: list[Relation] = []
    for step in steps:
        count = len(step.needs) if step.move in _ALL_SUBJECTS else 1
        count = 0 if step.move in _WITHOUT_SUBJECT else count
        subjects += step.needs[:count]
        helpers += step.needs[count:]

    def citations(relations: Iterable[Relation]) -> list[Span]:
        return list(dict.fromkeys(filter(None, (page.citations.get(id(r)) for r in relations))))

    named = [r for r in helpers if id(r) not in unnamed and id(r) in page.citations]
    return Cited(
        [] if all(id(relation) in unnamed for relation in subjects) else citations(subjects),
        citations(sorted(named, key=lambda relation: _place_in_book(page, relation))),
        len({*map(id, helpers)} - {*map(id, named)}),
    )
