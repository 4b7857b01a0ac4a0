"""The same law in other letters: totals for integrals, products for densities, amplitudes."""

from __future__ import annotations

from collections.abc import Iterator

import sympy as sp

from emsym.algebra import coordinates as co
from emsym.algebra.quantity import Quantity
from emsym.algebra.regions import REGIONS, Circulation, Flux, OutwardFlux, VolumeIntegral
from emsym.algebra.relation import Op, Relation
from emsym.algebra.vectors import (
    Cross,
    Dot,
    Norm,
    Partial,
)
from emsym.checker.laws.forms.equations import OMEGA
from emsym.checker.laws.forms.relations import (
    has,
    has_unit,
    is_algebraic,
    letter_of,
    quantities_of,
    replaced,
    respelled,
)

_CARTESIAN = {axis.latex: axis for axis in co.SPACE}
_RESISTIVITY = Quantity("resistivity", r"\rho", "Ω m", positive=True)
CURRENT, _LENGTH = Quantity("I", "I", "A"), Quantity("l", r"\ell", "m")
#: The subscript of the wave that each coefficient gives.
_WAVES = {r"\Gamma": "r", r"\tau": "t"}
#: The letter for an integral, by its kind and the unit of what it sums.
_TOTALS = {
    (VolumeIntegral, "C/m^3"): Quantity("Q", "Q", "C"),
    (Flux, "A/m^2"): CURRENT,
    (OutwardFlux, "A/m^2"): CURRENT,
    (Flux, "T"): Quantity("Phi", r"\Phi", "Wb"),
    (Flux, "C/m^2"): Quantity("epsilon", r"\epsilon", "F/m") * Quantity("Phi_E", r"\Phi_E", "V m"),
    (OutwardFlux, "C/m^2"): Quantity("epsilon", r"\epsilon", "F/m")
    * Quantity("Phi", r"\Phi_E", "V m"),
    (Circulation, "V/m"): Quantity("emf", r"\mathcal{E}", "V"),
}
_CHARGE, _AREA, _TURNS = Quantity("Q", "Q", "C"), Quantity("A", "A", "m^2"), Quantity("N", "N", "1")
#: What people write for a letter in a unit. A plain ω leads on to f and T.
_DEFINITIONS = {
    ("M", "A m"): CURRENT * _LENGTH,
    ("n", "1/m"): _TURNS / _LENGTH,
    (r"\sigma", "C/m^2"): _CHARGE / _AREA,
    (r"\lambda", "C/m"): _CHARGE / _LENGTH,
    ("J", "A/m^2"): CURRENT / _AREA,
    ("p", "C m"): _CHARGE * Quantity("d", "d", "m"),
    ("m", "A m^2"): CURRENT * _AREA,
    (r"\Psi", "Wb"): _TURNS * Quantity("Phi", r"\Phi", "Wb"),
    (r"\omega", "1/s"): OMEGA,
}


def with_totals(relation: Relation) -> Iterator[Relation]:
    """Q for the integral of ρ, I for that of J, and Φ for a flux."""
    integrals = sorted(sp.Tuple(relation.lhs, relation.rhs).atoms(*REGIONS), key=str)
    found = [relation]
    for integral in integrals:
        for (kind, unit), total in _TOTALS.items():
            if isinstance(integral, kind) and has_unit(integral.args[0], unit):
                found += [replaced(form, {integral: total}) for form in found]
    yield from (form for form in found[1:] if form.rhs != 0)


def spelled_out(relation: Relation) -> Iterator[Relation]:
    """Iℓ for the moment of a short current, N/ℓ for the turns in a metre, Q/A for σ, and so on."""
    found = quantities_of(relation)
    is_product = is_algebraic(relation) and not has(relation, sp.Add, Dot, Cross, Norm)
    for quantity in (q for q in found if not q.vector and letter_of(q).sub in ("", "c", "0")):
        for (base, unit), value in _DEFINITIONS.items():
            is_clear = {q.latex for q in found}.isdisjoint(q.latex for q in value.atoms(Quantity))
            if is_clear and letter_of(quantity).base == base and has_unit(quantity, unit):
                is_moment = unit == "A m" and quantity != relation.lhs
                is_given = quantity == relation.lhs or base != r"\omega"
                yield from [replaced(relation, {quantity: value})] * (
                    is_moment or (is_product and is_given)
                )


def by_resistivity(relation: Relation) -> Iterator[Relation]:
    """In a product of powers, 1/ρ for σ."""
    found = [q for q in quantities_of(relation) if has_unit(q, "S/m")]
    is_free = all(letter_of(q).base != r"\rho" for q in quantities_of(relation))
    is_product = is_algebraic(relation) and not has(relation, sp.Add)
    if len(found) == 1 and is_free and is_product and found[0] != relation.lhs:
        yield replaced(relation, {found[0]: 1 / _RESISTIVITY})


def plain_dummies(relation: Relation) -> Iterator[Relation]:
    """A variable of integration needs no prime where the letter has no other use."""
    sides = sp.Tuple(relation.lhs, relation.rhs)
    written = {quantity.latex for quantity in sides.atoms(Quantity)}
    dummies = {variable for node in sides.atoms(sp.Integral) for variable in node.variables}
    plain = {q: _CARTESIAN.get(q.latex.removesuffix("'")) for q in dummies}
    if plain and all(axis is not None and axis.latex not in written for axis in plain.values()):
        yield replaced(relation, plain)


def as_amplitudes(relation: Relation, waves: tuple[str, ...]) -> Iterator[Relation]:
    """A coefficient of an interface is the ratio of two amplitudes."""
    given = relation.lhs
    wave = _WAVES.get(letter_of(given).base) if has_unit(given, "1") else None
    subs = {letter_of(quantity).sub for quantity in quantities_of(relation)}
    is_electric = wave and letter_of(given).sub in waves
    is_exact = relation.op is Op.EQUAL and is_algebraic(relation)
    if is_electric and is_exact and subs >= {"1", "2"} and subs.isdisjoint(("3", "21", "tz")):
        after, before = (Quantity(f"E_{name}", f"E_{name}", "V/m") for name in (wave, "i"))
        yield Relation(after, relation.op, before * relation.rhs)


def with_a_third(relation: Relation) -> Iterator[Relation]:
    """The second of two parts in series or in parallel may be two itself."""
    whole, parts = relation.lhs, {letter_of(q).sub: q for q in relation.rhs.atoms(Quantity)}
    letters = [letter_of(quantity) for quantity in quantities_of(relation)]
    is_pair = isinstance(whole, Quantity) and parts.keys() == {"1", "2"} and len(letters) == 3
    if is_pair and {letter.base for letter in letters} in map(set, "CRLZ"):
        third = respelled(parts["2"], vector=False, sub="3")
        rest = relation.rhs.xreplace({parts["1"]: parts["2"], parts["2"]: third})
        yield replaced(relation, {parts["2"]: rest})


def with_turns(relation: Relation) -> Iterator[Relation]:
    """A coil of N turns acts as one turn does with N times the current."""
    found = quantities_of(relation)
    currents = [q for q in found if has_unit(q, "A") and not q.vector]
    is_counted = any(letter_of(q).base in ("N", "n") for q in found)
    is_moment = has_unit(relation.lhs, "N m") and any(has_unit(q, "m^2") for q in found)
    is_of_a_loop = is_moment or isinstance(relation.lhs, Circulation)
    if is_of_a_loop and len(currents) == 1 and not (is_counted or has(relation, sp.Add)):
        yield replaced(relation, {currents[0]: _TURNS * currents[0]})


def with_differences(relation: Relation) -> Iterator[Relation]:
    """ΔΦ/Δt for the one derivative of a law between scalars, as a first course writes it."""
    rates = sp.Tuple(relation.lhs, relation.rhs).atoms(Partial)
    is_plain = all(isinstance(arg, Quantity) for rate in rates for arg in rate.args)
    is_scalar = not any(q.vector for q in quantities_of(relation))
    if len(rates) == 1 and is_plain and is_scalar and isinstance(relation.lhs, Quantity):
        (rate,) = rates
        above, below = (respelled(q, vector=False, prefix=r"\Delta") for q in rate.args)
        if rate.args[0] != relation.lhs and not has_unit(rate.args[0], "T"):  # ΔB is a Laplacian.
            yield replaced(relation, {rate: above / below})
