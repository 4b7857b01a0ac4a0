"""From the LaTeX that pandoc writes to the LaTeX that a person would have typed."""

from __future__ import annotations

import re

_ACCENTS = {
    "vec": r"\\rightarrow|\\rightharpoonup|[⃑⃗→⇀]",
    "dot": "[˙̇]",
    "ddot": "[¨̈]",
    "bar": "[¯‾̄̅]|\\\\macron",
    "tilde": r"[~˜̃]|\\sim",
    "hat": r"[\^ˆ̂]|\\hat\{\}",
}
_RULES = [
    *((rf"\\overset\{{(?:{marks})\}}", rf"\\{name}") for name, marks in _ACCENTS.items()),
    # Word's differential, exponential and imaginary unit.
    (r"\\mathbb\{([deij])\}", r" \1"),
    ("ⅆ", " d"), ("ⅇ", " e"), ("ⅈ", " i"), ("ⅉ", " j"),
    ("≔", ":="), ("ħ", r"\\hbar "),
    (r"\^\{('+)\}", r"\1"), (r"\^\{('+) ?([^{}]+)\}", r"\1^{\2}"),
    (r"\{\^\\circ\}", r"^{\\circ}"),
    # Word numbers an equation with #(1), in an array of one column.
    (r"\\#\s*(?:\\left)?\(\s*([\w.]+)\s*(?:\\right)?\)", r"\\tag{\1}"),
    (r"(?s)\A\\begin\{(array|matrix)\}(?:\{[rlc]\})?((?:(?!\\begin\{(?:array|matrix)).)*=.*)"
     r"\\end\{\1\}\Z", r"\\begin{aligned}\2\\end{aligned}"),
    # An operator that a definition in Typst has put in braces.
    (r"(?<![_^}\w])\{(\\nabla(?: \\(?:times|cdot))?|\\nabla\^\{2\})\}", r"\1 "),
    # Pandoc pads text with spaces, which a label must not have.
    (r"([_^]\{\\text\{) ?([^{}]*?) ?\}", r"\1\2}"),
    (r"\\mathrm\{(\\text\{[^{}]*\})\}", r"\1"),
    (r"\s*\n\s*", " "),
]  # fmt: skip
_COMPILED = [(re.compile(pattern), replacement) for pattern, replacement in _RULES]


def respelled(latex: str) -> str:
    """The result is on one line."""
    for pattern, replacement in _COMPILED:
        latex = pattern.sub(replacement, latex)
    return latex.strip(" ") if not latex.endswith("\\ ") else latex
