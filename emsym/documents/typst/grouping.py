"""Add the brackets that pandoc needs to group a formula as Typst does.

Pandoc reads `C'/L'` as C ('/L) ', `e^x^2` as (e^x)^2, and `√x` as a root of nothing.
"""

from __future__ import annotations

import re

_GROUP = r"\((?:[^()]|\((?:[^()]|\((?:[^()]|\([^()]*+\))*+\))*+\))*+\)"
_ATOM = rf"(?:\d++(?:\.\d++)?|[^\W\d_][^\W_]*+(?:\.[a-z]++)*+(?:{_GROUP})?|{_GROUP})"
_LITERAL = r'\\.|"(?:[^"\\]|\\.)*+"'
_STACKED = re.compile(rf"{_LITERAL}|([_^])({_ATOM}(?:\1{_ATOM})++)")
_ROOT = re.compile(rf"{_LITERAL}|([√∛∜])\s*+({_ATOM}(?:[_^]{_ATOM})*+)")
_PRIMES = re.compile(rf"{_LITERAL}|(?<![\s$(^_])('+)(_{_ATOM})?(?:\^({_ATOM}))?")
_ROOTS = {"√": "sqrt(", "∛": "root(3, ", "∜": "root(4, "}
_MATHS = re.compile(r'\$(?:\\.|"(?:[^"\\]|\\.)*+"|[^$])*+\$', re.DOTALL)
_DEEPEST = 4


def regrouped(code: str) -> str:
    """`code` is a formula with its dollars, or a definition that may hold some."""
    return _MATHS.sub(lambda maths: _regrouped(maths[0]), code)


def _regrouped(formula: str) -> str:
    for _ in range(_DEEPEST):
        formula = _STACKED.sub(lambda m: f"{m[1]}({m[2]})" if m[1] else m[0], formula)
        formula = _ROOT.sub(_root, formula)
    return _PRIMES.sub(_primes, formula)


def _bare(atom: str) -> str:
    return atom[1:-1] if re.fullmatch(_GROUP, atom) else atom


def _primes(match: re.Match[str]) -> str:
    if not match[1]:
        return match[0]
    return f"{match[2] or ''}^({'prime ' * len(match[1])}{_bare(match[3] or '')})"


def _root(match: re.Match[str]) -> str:
    return f" {_ROOTS[match[1]]}{_bare(match[2])})" if match[1] else match[0]
