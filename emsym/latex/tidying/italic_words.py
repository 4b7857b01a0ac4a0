r"""Words among the italic letters of a formula: the cos of `Ecos\theta`, and names like VSWR."""

from __future__ import annotations

import re

from emsym.latex import lexicon as lex

#: No product of letters is likely to spell these, so they are found even within a run.
_WITHIN_RUNS = re.compile(r"(?:arc)?(?:sin|cos|tan)(?:h(?![A-Za-z]))?|sinc(?![A-Za-z])|exp|log")
_BRACKET = re.compile(r" ?(?:[(\[]|\\\{|\\left|\\[bB]ig)")
_GREEK = "|".join(name for name in lex.GREEK.values() if len(name) > 1)
_OPERAND = re.compile(rf" ?(?:[(|\d{{]|\\left|\\d?frac|\\(?:{_GREEK}|[,; ]))| [A-Za-z]|_\{{?\d")
_MOST_FACTORS = 4


def italic_word(run: str, after: str, *, whole: bool) -> str:
    """The word with which a run of letters starts, if any. `whole` says that none precede it."""
    if whole and _is_word(run, after):
        return run
    if run in lex.CONSTANT_WORDS or len(run) < 3:
        return ""
    name = run if run == "sinc" else match[0] if (match := _WITHIN_RUNS.match(run)) else ""
    rest = run[len(name) :]
    acts = len(rest) <= _MOST_FACTORS if rest else bool(after.strip(" })]")[:1].strip("=+-,."))
    return name if acts else ""


def _is_word(run: str, after: str) -> bool:
    if run in ("Re", "Im", "abs", "sqrt"):
        return bool(_BRACKET.match(after))
    if run in ("ln", "lg", "tg"):
        return bool(_OPERAND.match(after))
    named = len(run) > 2 and (run in lex.FUNCTIONS or run in lex.OPERATORS)
    return named or run in lex.CONSTANT_WORDS or run in lex.ACRONYMS
