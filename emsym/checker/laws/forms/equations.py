"""Other forms of an equation between fields: in time, as phasors, static, on a line, in parts."""

from __future__ import annotations

from collections.abc import Iterator

import sympy as sp

from emsym.algebra import coordinates as co
from emsym.algebra.quantity import Quantity
from emsym.algebra.regions import Circulation
from emsym.algebra.relation import Relation
from emsym.algebra.vectors import (
    Cross,
    Curl,
    Div,
    Dot,
    Grad,
    Laplacian,
    Norm,
    Partial,
    is_vector,
)
from emsym.checker.laws.forms.relations import (
    NABLAS,
    OPERATORS,
    has,
    has_unit,
    is_linear,
    length_of,
    letter_of,
    mapped,
    quantities_of,
    replaced,
    respelled,
    without,
)

OMEGA = Quantity("omega", r"\omega", "1/s", positive=True)
_MEDIUM = Quantity("mu", r"\mu", "H/m") * Quantity("epsilon", r"\epsilon", "F/m")
_TANGENT = Quantity("tangent", r"\hat{\mathbf{t}}", "1", unit_length=True)
_POYNTING = Quantity("S", r"\mathbf{S}", "W/m^2", vector=True, depends=co.SPACE)
_ENERGY_DENSITY = Quantity("u", "u", "J/m^3", depends=(co.t,))


def magnetic_currents(relation: Relation) -> list[Quantity]:
    return [q for q in quantities_of(relation) if q.vector and has_unit(q, "V/m^2")]


def without_magnetic_currents(relation: Relation) -> Iterator[Relation]:
    """Without magnetic currents."""
    currents = magnetic_currents(relation)
    if currents and has(relation, Curl, Circulation):
        yield mapped(relation, lambda side: without(side, lambda term: term.has(*currents)))


def in_time(relation: Relation) -> Iterator[Relation]:
    """jω is a derivative by time, unless the medium is given by complex numbers."""
    letters = {quantity.latex: quantity for quantity in quantities_of(relation)}
    if not is_linear(relation) or any(letter_of(q).sub == "c" for q in letters.values()):
        return
    omega = letters.get(r"\omega", OMEGA)
    wavenumber = {letters["k"] ** 2: omega**2 * _MEDIUM} if "k" in letters else {}

    def derived(term: sp.Expr) -> sp.Expr:
        rest, order = term.as_coeff_exponent(omega)
        fields = [f for f in sp.Mul.make_args(rest) if co.varies_in_space(f) or is_vector(f)]
        if not order.is_positive or len(fields) != 1:
            return term
        rate = fields[0]
        for _ in range(order):
            rate = Partial(rate, co.t)
        return rest / fields[0] / sp.I**order * rate

    def converted(side: sp.Expr) -> sp.Expr:
        return sp.Add(
            *map(derived, sp.Add.make_args(sp.expand_mul(side.xreplace(wavenumber), deep=False)))
        )

    found = mapped(relation, converted)
    if has(found, co.t) and not (has(relation, co.t) or has(found, sp.I, omega)):
        yield found


def as_phasors(relation: Relation) -> Iterator[Relation]:
    def is_rate(part: sp.Expr) -> bool:
        return isinstance(part, Partial) and part.args[1] == co.t

    if is_linear(relation) or (has(relation, Circulation) and not has(relation, Dot, Cross)):
        found = mapped(relation, lambda s: s.replace(is_rate, lambda p: sp.I * OMEGA * p.args[0]))
        if found != relation and not has(found, co.t):
            yield found


def as_static(relation: Relation) -> Iterator[Relation]:
    """A law of first order, without its one rate of change."""
    rates = [p for p in sp.Tuple(relation.lhs, relation.rhs).atoms(Partial) if p.args[1] == co.t]
    is_plain = len(rates) == 1 and not has(relation, Dot, Cross, Norm, Laplacian, sp.Function)
    if is_plain and not relation.lhs.has(*rates) and has(relation, *NABLAS, Circulation):
        yield Relation(relation.lhs, relation.op, without(relation.rhs, lambda t: t.has(*rates)))


def as_dual(relation: Relation) -> Iterator[Relation]:
    """Without sources, H obeys the wave equation of E."""
    fields = [quantity for quantity in quantities_of(relation) if quantity.vector]
    is_wave = is_linear(relation) and has(relation, Laplacian) and not has(relation, Grad)
    if is_wave and len(fields) == 1 and has_unit(fields[0], "V/m"):
        yield replaced(relation, {fields[0]: fields[0].like("H", r"\mathbf{H}", dimension="A/m")})


def on_a_line(relation: Relation) -> Iterator[Relation]:
    """A field that depends on one coordinate, and each of its components."""
    if isinstance(relation.lhs, Quantity) and isinstance(slope := -relation.rhs, Grad):
        for axis in (co.x, co.z, co.r):
            yield Relation(length_of(relation.lhs), relation.op, -Partial(slope.args[0], axis))
    if not (is_linear(relation) and has(relation, Laplacian)) or has(relation, Grad, Div, Curl):
        return
    if not all(co.varies_with(part.args[0], co.z) for part in _laplacians(relation)):
        return  # Its Laplacian is that across a guide.
    vectors = [quantity for quantity in quantities_of(relation) if quantity.vector]
    scalar = replaced(relation, {q: respelled(q, vector=False) for q in vectors})
    yield from [scalar] * bool(vectors)
    for form in dict.fromkeys((relation, scalar)):
        for axis in (co.z, co.x):
            second = {p: Partial(Partial(p.args[0], axis), axis) for p in _laplacians(form)}
            yield replaced(form, second)


def _laplacians(relation: Relation) -> set[sp.Expr]:
    return set(sp.Tuple(relation.lhs, relation.rhs).atoms(Laplacian))


def normal_of(relation: Relation) -> Quantity | None:
    """That of a boundary condition, which has one field on both sides of an interface."""
    found = quantities_of(relation)
    subs = {letter_of(quantity).sub for quantity in found if quantity.vector}
    normal = next((q for q in found if q.unit_length and letter_of(q).base == "n"), None)
    return normal if subs >= {"1", "2"} and not has(relation, *OPERATORS) else None


def in_parts(relation: Relation) -> Iterator[Relation]:
    """A boundary condition on the normal or the tangential parts."""
    product, normal = relation.lhs, normal_of(relation)
    if normal is None or not isinstance(product, Dot | Cross) or relation.rhs.has(normal):
        return
    (jump,) = (arg for arg in product.args if arg != normal)
    fields, source = [q for q in jump.atoms(Quantity) if q.vector], relation.rhs

    def parts(part: str, *, vector: bool) -> sp.Expr:
        names = {q: respelled(q, vector=vector, sub=letter_of(q).sub + part) for q in fields}
        return jump.xreplace(names)

    if isinstance(product, Dot):
        yield Relation(parts("n", vector=False), relation.op, source)
        return
    across = Cross(source, normal) if source != 0 else source
    yield Relation(
        parts("t", vector=False), relation.op, length_of(source) if source != 0 else source
    )
    yield Relation(parts("t", vector=True), relation.op, across)
    if source == 0:
        yield Relation(Dot(_TANGENT, jump), relation.op, source)
    else:
        yield Relation(parts("t", vector=True), relation.op, sp.S.Zero)


def abbreviated(relation: Relation) -> Iterator[Relation]:
    """In a balance of energy, S for E × H, and the rate of u for what the fields store."""
    flows = [p for p in relation.lhs.atoms(Cross) if has_unit(p.args[0], "V/m")]
    terms = sp.Add.make_args(relation.rhs)
    stored = [term for term in terms if term.has(Partial) and term.could_extract_minus_sign()]
    if isinstance(relation.lhs, Div) and len(flows) == 1 and len(stored) == 2:
        # The one current that is left stands for that of conduction too.
        others = [q for q in quantities_of(relation) if has_unit(q, "V/m^2", "S/m")]
        work = without(relation.rhs, lambda term: term.has(Partial, *others))
        currents = [q for q in work.atoms(Quantity) if has_unit(q, "A/m^2")]
        work = work.xreplace({q: respelled(q, vector=True, sub="") for q in currents})
        yield Relation(Div(_POYNTING), relation.op, work - Partial(_ENERGY_DENSITY, co.t))
