"""The field that must go with an explicit wave: H with E, or a line's current with its voltage."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import product
from typing import NamedTuple

import sympy as sp

from emsym.algebra.vectors import Curl, Dot, Laplacian, Partial
from emsym.algebra.written import UNITS
from emsym.checker.claims import Chain
from emsym.checker.context import Premise, subject_of
from emsym.checker.conventions import Conventions
from emsym.checker.expansion import symbols_in
from emsym.checker.inquiry import UNREADABLE, Inquiry
from emsym.checker.knowledge import table
from emsym.checker.lawbook import Law
from emsym.checker.letters import Symbol
from emsym.checker.matching import tag_of
from emsym.checker.readings import Sides
from emsym.checker.trials import Trial
from emsym.checker.variation import CARTESIAN, POSITION, T
from emsym.checker.worlds import Equation
from emsym.latex.meaning import is_vector
from emsym.latex.tree import Letter

PARTNER = Law("Maxwell's equations for a wave", words="")
_MOST_WAVES = 3
_REFRACTIVE = ("n", "N", r"\epsilon", r"\mu")


class Partner(NamedTuple):
    """What the claim's field must be, in exp(−iωt) if `mirrored`."""

    equations: list[Equation]
    mirrored: bool
    #: Whether there is no other wave that it might belong to.
    is_only: bool


def partners(inquiry: Inquiry, conventions: Conventions) -> Iterator[Partner]:
    name, written = subject_of(inquiry.first.lhs)[0], inquiry.first.rhs
    if name is None or not _is_wave(written):
        return
    for row in table("laws")["partner"]:
        if (name.letter.base, name.vector) != (row["field"], row["vector"]):
            continue
        if (found := _scale(written, row["scales"])) is None:
            continue
        (scale, of_k), waves = found, _waves_beside(inquiry, name, row["of"].split())
        mirrorings = (False,) if written.has(T) else conventions.wave_mirrorings()
        for premise, mirrored, sign in product(waves, mirrorings, row["signs"]):
            wave = premise.sides.rhs
            if _amplitude_letters(wave) & set(_letters(scale)):
                continue
            media = (_is_same_medium(s.letter, wave, inquiry, conventions) for s in _letters(scale))
            if not (of_k or all(media)):
                continue
            field = sign * scale * _turned(wave, mirrored, of_k)
            try:
                sides = Sides(name, field, inquiry.first.manner)
                posed = inquiry.setting.pose(sides, {}, inquiry.budget)
            except UNREADABLE:
                continue
            equations = [Equation(a, b, (PARTNER, premise)) for a, b in posed.pairs]
            yield Partner(equations, mirrored, len(waves) == 1)


def is_one_wave(trial: Trial) -> bool:
    """Whether both fields have one phase and no more, so that no other case can be meant."""
    waves = [source.sides.rhs for source in trial.premises]
    phases = [_phases(field) for field in (trial.posed.sides.rhs, *waves)]
    return is_vector(trial.posed.sides.lhs) and len(phases[0]) == 1 and phases[1:] == phases[:1]


def _phases(wave: sp.Expr) -> set[sp.Expr]:
    return {node for node in wave.atoms(sp.exp, sp.sin, sp.cos) if _moves(node)}


def _moves(node: sp.Expr) -> bool:
    return not symbols_in(node).isdisjoint((*CARTESIAN, POSITION))


def _amplitude_letters(wave: sp.Expr) -> set[Symbol]:
    return set(_letters(wave.xreplace(dict.fromkeys(_phases(wave), sp.S.One))))


def _scale(written: sp.Expr, scales: list[dict[str, float]]) -> tuple[sp.Expr, int] | None:
    """The ratio of the fields in the author's letters, and the power of the wavenumber in it."""
    letters = _amplitude_letters(written)
    for powers in scales:
        named = {b: [s for s in letters if s.letter.base == b] for b in powers if b != "k"}
        if all(named.values()):
            if any(len(found) > 1 for found in named.values()):
                return None
            factors = (found[0] ** sp.Rational(powers[base]) for base, found in named.items())
            return sp.Mul(*factors), int(powers.get("k", 0))
    return None


def _letters(expr: sp.Expr) -> list[Symbol]:
    return [s for s in symbols_in(expr) - set(UNITS) if isinstance(s, Symbol)]


def _is_wave(expr: sp.Expr) -> bool:
    oscillates = expr.has(sp.I) if not expr.has(T) else expr.has(sp.exp, sp.sin, sp.cos)
    plain = not expr.has(sp.Integral, Partial, Curl) and not symbols_in(expr) & set(UNITS)
    return bool(oscillates and plain and _phases(expr))


def _waves_beside(inquiry: Inquiry, name: Symbol, bases: list[str]) -> list[Premise]:
    """The latest run of formulas for the other field of the wave: E_r for H_r, and E′ for H′."""
    context, claim = inquiry.scene.context, inquiry.claim
    stated = (
        p for p in (*context.premises, *context.ended) if p.chain.section == claim.chain.section
    )
    found: dict[Chain, Premise] = {}
    for premise in sorted(stated, key=lambda p: p.claim.span, reverse=True):
        other = subject_of(premise.sides.lhs)[0]
        if other == name and found:
            break
        if other is not None and other.letter in (name.letter._replace(base=b) for b in bases):
            found.setdefault(premise.chain, premise)
    waves = list(found.values())[:_MOST_WAVES]
    in_time = inquiry.first.rhs.has(T)
    alike = [p for p in waves if _is_wave(p.sides.rhs) and p.sides.rhs.has(T) == in_time]
    return [p for p in alike if not p.slip] if waves[:1] == alike[:1] else []


def _is_same_medium(
    ratio: Letter, wave: sp.Expr, inquiry: Inquiry, conventions: Conventions
) -> bool:
    """Whether nothing shows that the impedance is of another medium than the wavenumber."""
    letters = [s.letter for phase in _phases(wave) for s in _letters(phase)]
    if any(letter.base in _REFRACTIVE for letter in letters):
        return False
    second = any(tag_of(n) == "second" for n in letters if n.base in ("k", r"\beta", r"\gamma"))
    is_vacuum = (ratio.sub == "0" or ratio.base == "c") and ratio.base != "Z"
    if is_vacuum and conventions.mentions_medium(inquiry.claim):
        return False
    return second == (tag_of(ratio) == "second")


def _turned(wave: sp.Expr, mirrored: bool, of_k: int) -> sp.Expr:
    """k̂ × E for each plane wave in E, by way of the curl, times a power of the wavenumber."""
    if is_vector(wave):
        turn, square = Curl(wave), Laplacian(wave)
    else:
        along = next((axis for axis in CARTESIAN[::-1] if wave.has(axis)), CARTESIAN[2])
        turn, square = Partial(wave, along), Partial(Partial(wave, along), along)
    scale = _rate(square, wave) ** (of_k - 1)
    if wave.has(T):
        return scale * Partial(turn, T) / _rate(Partial(Partial(wave, T), T), wave)
    return (-sp.I if mirrored else sp.I) * scale * turn


def _rate(second: sp.Expr, wave: sp.Expr) -> sp.Expr:
    """The k of a wave whose second derivative is −k² times itself."""
    if not is_vector(wave):
        return sp.sqrt(-second / wave)
    mirror = sp.conjugate(wave, evaluate=False)
    return sp.sqrt(-Dot(second, mirror) / Dot(wave, mirror))
