"""The sentence of a step: its author's reason, with the equations that it uses worked in."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace

from emsym.book.document import Span
from emsym.book.spans import listed, text, with_letters

#: Reasons that say nothing which the citations do not.
_EMPTY = re.compile(
    r"Put (it|them|this|that|these|those|both) (in|back)|Put in (each|both)|Likewise|And here"
)
_PRONOUNS = ("it", "them", "this", "that", "these")
_CLAUSE_END = re.compile(r"(?=[,;:.] )")
_IMPERATIVES = """
    Add Apply Average Bring Cancel Change Clear Collect Combine Compare Conjugate Count Cross
    Describe Differentiate Divide Do Drop Eliminate Evaluate Expand Express Find Flatten Gather Give
    Go Integrate Invert Join Keep Let Look Make Multiply Name Project Put Recognise Recognize
    Replace Restore Return Rewrite Round Separate Set Shorten Simplify Solve Split Square Substitute
    Subtract Sum Take Tidy Treat Turn Use Work Write
""".split()
#: For a reason that gives no order, the words that go before the equation that the move works on.
_ORDERS = {
    "solve": "Solve",
    "solve_together": "Solve",
    "solve_ode": "Solve",
    "solve_inequality": "Solve",
    "expand": "Expand",
    "simplify": "Simplify",
    "rewrite": "Rewrite",
    "integrate": "Work out",
    "average": "Average",
    "differentiate": "Differentiate",
    "square": "Square",
    "components": "Take the components of",
    "real_and_imaginary": "Take the real and imaginary parts of",
    "to_phasors": "Go to phasors in",
    "limit": "Take the limit of",
    "at_surface": "Apply",
    "over": "Apply",
}
#: Moves that change something inside an equation, where others start from it.
_WITHIN = ("substitute", "rewrite", "simplify", "to_phasors", "expand", "neglect", "in_frame")
#: For some moves, reasons in which the equation can follow the first group of the pattern.
_OBJECT_AFTER = {
    "solve": r"(Solve)( for .*|)",
    "solve_together": r"(Solve)( for .*|)",
    "solve_ode": r"(Solve)( for .*|)",
    "over_volume": r"(Integrate)( over .*|)",
    "over": r"(Integrate)( (?:over|along|round|across) .*|)",
    "average": r"(Average)( over .*|)",
    "differentiate": r"(Differentiate)( (?:along|in|with) .*|)",
    "square": r"(Square)()",
    "multiply": r"(Multiply|Divide)( by .*)",
}
#: Reasons that name the equation that they work on. Its number can follow the first group.
_NAMED_OBJECT = re.compile(
    r"((?:Solve|Square|Differentiate|Average) (?:it|the \w+|\S+'s law)"
    r"|(?:Go to phasors in|Take the \w+ of) \S+'s law)( for .*|)"
)
_ANY_EQUATION = r" (it|the (equation|first|second))$"


@dataclass(frozen=True)
class Cited:
    """What a step uses. A line that the reader has just seen needs no citation."""

    #: The equations that it works on.
    subjects: Sequence[Span] = ()
    #: Those that it puts in, or draws on.
    helpers: Sequence[Span] = ()
    #: How many more helpers it has, which go without a citation.
    at_hand: int = 0


def says_nothing(why: str) -> bool:
    return bool(_EMPTY.fullmatch(why.rstrip(".")))


def has_pronoun(why: str) -> bool:
    return not {*re.findall(r"\w+", why)}.isdisjoint(_PRONOUNS)


def needs_names(why: str) -> bool:
    """Whether it says only "it" or "this" of what it puts in."""
    return says_nothing(why) or bool(re.match(rf"Put ({'|'.join(_PRONOUNS)}) ", why))


def without_stop(why: str) -> str:
    return why.strip().rstrip(".,:;")


def stop_of(why: str) -> str:
    """A reason that ends in a comma runs on into the next."""
    return "," if why.rstrip().endswith(",") else "."


def lead_in(words: list[Span], why: str) -> list[Span]:
    """The words with the mark that leads to a display."""
    return text(words, "," if stop_of(why) == "," else ":") if words else []


def sentences(reasons: Sequence[tuple[str, str, Cited]], *, is_run: bool) -> list[Span]:
    """For each step its move, its reason and what it cites. The last stop is left out."""
    if is_run and len(reasons) > 1 and not any(_is_order(why) for _, why, _ in reasons):
        # The statements stand together, and one order serves them all.
        subjects = dict.fromkeys(span for *_, cited in reasons for span in cited.subjects)
        helpers = dict.fromkeys(span for *_, cited in reasons for span in cited.helpers)
        whys = " ".join(why.strip() for _, why, _ in reasons)
        reasons = [(reasons[0][0], whys, Cited(list(subjects), list(helpers)))]
    words: list[Span] = []
    for number, (move, why, cited) in enumerate(reasons, 1):
        own = _sentence(move, why, cited)
        words += text(own, f"{stop_of(why)} " if own and number < len(reasons) else "")
    return [
        s for span in words for s in (with_letters(span.text) if span.kind == "words" else [span])
    ]


def _is_order(why: str) -> bool:
    return re.split(r"\W", why.strip())[0] in _IMPERATIVES


def _sentence(move: str, why: str, cited: Cited) -> list[Span]:
    reason = without_stop(why)
    if not (cited.subjects or cited.helpers):
        return text(reason)
    if says_nothing(reason) or not reason:
        return _order(move, cited)
    head, *rest = _CLAUSE_END.split(reason, maxsplit=1)
    tail, subjects = "".join(rest), listed(cited.subjects)
    using = text(", using ", listed(cited.helpers)) if cited.helpers else []
    if move == "substitute" and (put := _put(head, cited)):
        return text(put, tail)
    if subjects and (found := re.fullmatch(_OBJECT_AFTER.get(move, "(?!)"), head)):
        return text(found[1], " ", subjects, found[2], using, tail)
    if len(cited.subjects) == 1 and not cited.helpers and (found := _NAMED_OBJECT.fullmatch(head)):
        return text(re.sub(_ANY_EQUATION, "", found[1]), " ", subjects, found[2], tail)
    if _is_order(reason) and subjects:
        start = "In " if move in _WITHIN else "From "
        return text(start, subjects, ", ", head[0].lower() + head[1:], using, tail)
    if _is_order(reason):
        return text(reason, using) if tail.startswith(",") else text(head, using, tail)
    if head[0].islower() or stop_of(why) == ",":
        # It is a part of a longer sentence, which must not be cut in two.
        return text(reason, ", from ", listed([*cited.subjects, *cited.helpers]))
    # After a statement, "this" would no longer be the line above.
    return text(
        reason, " " if reason[-1] in "?!" else ". ", _order(move, replace(cited, at_hand=0))
    )


def _order(move: str, cited: Cited) -> list[Span]:
    """A sentence from the move alone, such as "Put (14.9) into (14.5)"."""
    subjects, helpers = listed(cited.subjects), listed(cited.helpers)
    if move == "substitute" and (cited.helpers or cited.at_hand):
        what = _with_those_at_hand(cited)
        return text("Put ", what, " into ", subjects) if subjects else text("Put in ", what)
    if not subjects or move not in _ORDERS:
        return text("Use ", listed([*cited.subjects, *cited.helpers]))
    return text(_ORDERS[move], " ", subjects, ", using " if helpers else "", helpers)


def _with_those_at_hand(cited: Cited) -> list[Span]:
    return listed([("", "this", "these")[min(cited.at_hand, 2)], *cited.helpers])


def _put(clause: str, cited: Cited) -> list[Span]:
    """A noun takes a citation only where there is no other line that it could name."""
    found = re.fullmatch(r"Put in (.+)()", clause) or re.fullmatch(r"Put (.+) into (.+)", clause)
    if not found:
        return []
    what, using = text(found[1]), []
    if found[1] in _PRONOUNS and cited.helpers:
        what = _with_those_at_hand(cited)
    elif len(cited.helpers) == 1 and not cited.at_hand and cited.helpers[0].kind == "equation":
        what += text(" ", cited.helpers[0])
    elif cited.helpers:
        using = text(", using ", listed(cited.helpers))
    if not (cited.subjects or found[2]):
        return text("Put in ", what, using)
    gap = " " if cited.subjects and found[2] else ""
    return text("Put ", what, " into ", found[2], gap, listed(cited.subjects), using)
