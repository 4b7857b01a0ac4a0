"""How to read the book."""

from __future__ import annotations

from emsym.book.document import Block, Paragraph, Style
from emsym.book.spans import mixed

_METHOD = (
    "Each result is computed from the equations that it cites, and so in the end from the axioms "
    "or from a declared assumption. Each step is checked by a second route. "
)
_FOLDED = "A box holds a result to remember. Working in small type can be skipped at first."
_UNFOLDED = (
    "The numbers in square brackets say which steps it uses. What the result states is in a box."
)
_MARKS = (
    "A word beside each result gives its evidence. “Proved” means exact algebra. “Numeric” means "
    "that some step was tested to many digits, but not proved. “Asymptotic” means that terms were "
    "dropped, and that the error was measured to fall with a small number. A star means that the "
    "result holds under hypotheses: what was assumed, chosen or divided by, the cases to which a "
    "premise was applied, and the domain. {where}"
)
_CONVENTIONS = (
    "Units are SI. Phasors are peak values, and the time factor is {factor}. "
    r"The function sinc is $\sin(\pi x)/(\pi x)$."
)
_COMPARED = (
    " Of the formulas that the sources print, {count} {were} compared with the derived ones. Any "
    "that does not agree is among the errata, in the letters and the convention of its source."
)


def preface(style: Style, compared: int) -> list[Block]:
    factor = r"$e^{-i\omega t}$" if style.minus_i else r"$e^{+j\omega t}$"
    where = (
        "They follow each result." if style.every_step else "“Evidence”, at the back, lists them."
    )
    comparison = _COMPARED.format(count=compared, were="was" if compared == 1 else "were")
    paragraphs = (
        _METHOD + (_UNFOLDED if style.every_step else _FOLDED),
        _MARKS.format(where=where),
        _CONVENTIONS.format(factor=factor) + comparison * bool(compared),
    )
    return [Paragraph(mixed(paragraph)) for paragraph in paragraphs]
