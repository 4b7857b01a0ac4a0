"""Other forms of a formula for one quantity: its size, a component, a share, that of an element."""

from __future__ import annotations

from collections.abc import Iterator

import sympy as sp

from emsym.algebra import coordinates as co
from emsym.algebra.quantity import Quantity
from emsym.algebra.regions import VolumeIntegral
from emsym.algebra.relation import Op, Relation
from emsym.algebra.vectors import (
    Cross,
    Dot,
    Norm,
    Partial,
    vector_terms,
)
from emsym.checker.laws.forms.relations import (
    AXES,
    FIELD_UNITS,
    NABLAS,
    has,
    has_unit,
    is_algebraic,
    length_of,
    letter_of,
    quantities_of,
    replaced,
    respelled,
)

_OUTWARDS = Quantity("outwards", r"\hat{\mathbf{R}}", "1", unit_length=True)
_NORMAL = Quantity("normal", r"\hat{\mathbf{n}}", "1", unit_length=True)
_FORCE = Quantity("F", r"\mathbf{F}", "N", vector=True)


def one_field(relation: Relation) -> Iterator[Relation]:
    """The electric and the magnetic share of a force or an energy."""
    if not (isinstance(relation.lhs, Quantity) and is_algebraic(relation)):
        return
    terms = sp.Add.make_args(sp.expand_mul(relation.rhs))
    fields = [[q for q in term.atoms(Quantity) if q.vector] for term in terms]
    electric = [any(has_unit(q, "V/m") for q in found) for found in fields]
    magnetic = [any(has_unit(q, "T", "A/m") for q in found) for found in fields]
    if len(terms) == 2 and electric == magnetic[::-1] != magnetic:
        yield from (Relation(relation.lhs, relation.op, term) for term in terms)


def first_angle(relation: Relation) -> Iterator[Relation]:
    """Of a series of angles the first, which is often small."""
    orders = [q for q in quantities_of(relation) if q.is_integer]
    is_ratio = any(has_unit(q, "m") for q in quantities_of(relation))
    if isinstance(relation.lhs, sp.sin) and is_ratio and not has(relation, sp.Add):
        first = replaced(relation, dict.fromkeys(orders, sp.S.One))
        yield from (first, Relation(first.lhs.args[0], Op.APPROX, first.rhs))


def from_afar(relation: Relation) -> Iterator[Relation]:
    """The way from a source to a point is r r̂, a vector of its own, or r − r′."""
    if has(relation, *NABLAS, Partial, sp.Integral, sp.Sum, co.theta, co.phi, *co.SPACE):
        return
    others = co.BASIS - {co.r_hat, co.rho_hat}
    lengths = [q for q in quantities_of(relation) if has_unit(q, "m") and not q.vector]
    if has(relation, *others) or set(lengths) - {co.r, co.rho}:
        return
    is_wave = has(relation, sp.I) and not has(relation, VolumeIntegral)
    if is_wave or not has_unit(relation.lhs, *FIELD_UNITS, "J"):
        return
    position, apart = co.position, co.position - co.source_position
    if has(relation, co.rho_hat):
        yield replaced(relation, {co.rho_hat: _OUTWARDS, co.rho: co.r})
        return
    central = replaced(relation, {apart: position})
    if has(central, co.source_position) or not has(central, co.r, position):
        return
    central = replaced(central, {co.r_hat: position / Norm(position), co.r: Norm(position)})
    yield replaced(central, {position: co.r * _OUTWARDS, Norm(position): co.r})
    yield central
    yield replaced(central, {position: apart})


def of_an_element(relation: Relation) -> Iterator[Relation]:
    """What is proportional to a point charge or a short wire holds for each element of a source."""
    given = relation.lhs
    if not (is_algebraic(relation) and has_unit(given, *FIELD_UNITS)):
        return
    sources = [q for q in quantities_of(relation) if _is_element(q) and not letter_of(q).prefix]
    if len(sources) != 1 or letter_of(given).prefix:
        return
    (source,) = sources
    is_local = has(relation, co.r, co.position) or has_unit(given, "N")
    is_single = not has(replaced(relation, {co.position - co.source_position: co.position}), sp.Add)
    has_size = any(has_unit(q, "m") and not q.vector and q != co.r for q in quantities_of(relation))
    if is_local and is_single and not has_size:
        pieces = {q: respelled(q, vector=q.vector, prefix="d") for q in (given, source)}
        if not any(power.base == source for power in relation.rhs.atoms(sp.Pow)):
            yield replaced(relation, pieces)


def _is_element(quantity: Quantity) -> bool:
    is_step = quantity.vector and letter_of(quantity).base in ("l", r"\ell", "L")
    return has_unit(quantity, "C") or (is_step and has_unit(quantity, "m"))


def as_sizes(relation: Relation) -> Iterator[Relation]:
    """The length of each side of a law with one direction, which a component gives as well."""
    given, value = relation.lhs, relation.rhs
    if not (isinstance(given, Quantity) and is_algebraic(relation)) or value == 0:
        return
    if given.vector and len(terms := vector_terms(value)) == 1 and not given.unit_length:
        ((direction, scale),) = terms.items()
        factors = direction.args if isinstance(direction, Cross) else (direction,)
        if all(isinstance(factor, Quantity) for factor in factors):
            size = (-scale if scale.could_extract_minus_sign() else scale) * sp.Mul(
                *map(length_of, factors)
            )
            size = size.replace(
                Norm, lambda v: length_of(v) if isinstance(v, Quantity) else Norm(v)
            )
            is_free = not any(f.unit_length or has_unit(f, "1/m") for f in factors)
            turned = len(factors) == 2 and is_free and not size.has(co.theta)
            angles = (
                [sp.sin(co.theta)]
                if co.r_hat in factors[1:]
                else [1, sp.sin(co.theta)][: 1 + turned]
            )
            for factor in angles if not size.has(Dot, Norm) else ():
                yield Relation(length_of(given), relation.op, size * factor)
    elif not given.vector and letter_of(given).sub in {axis.latex for axis in AXES.values()}:
        plain = respelled(given, vector=False, sub="")
        is_field = has_unit(given, *FIELD_UNITS) and letter_of(given).base in "VEBHA"
        if is_field and all(
            letter_of(q).base != letter_of(given).base for q in value.atoms(Quantity)
        ):
            yield Relation(plain, relation.op, value)


def directed(relation: Relation) -> Iterator[Relation]:
    """A field on an axis of symmetry lies along it, and one at a surface along the normal."""
    given, value = relation.lhs, relation.rhs
    if not (has_unit(given, "V/m", "T", "A/m") and is_algebraic(relation)) or given.vector:
        return
    name, others = letter_of(given), quantities_of(Relation(value, relation.op, sp.S.Zero))
    is_of_fields = any(q.vector or has_unit(q, "V/m", "T", "V") for q in others)
    if (
        name.sub not in ("", "n", "z")
        or is_of_fields
        or value.has(co.r, co.rho, co.theta, co.x, co.y)
    ):
        return
    field = respelled(given, vector=True, sub="")
    if any(has_unit(q, "C/m^2") for q in others) and not value.has(co.z):
        yield Relation(field, relation.op, value * _NORMAL)
        yield Relation(Dot(_NORMAL, field), relation.op, value)
    if not any(has_unit(q, "A/m") for q in others):  # That of a sheet of current lies along it.
        yield Relation(field, relation.op, value * co.z_hat)


def with_angles(relation: Relation) -> Iterator[Relation]:
    """A scalar law with lengths for its vectors, and a cosine for a dot product."""
    products = sp.Tuple(relation.lhs, relation.rhs).atoms(Dot, Norm)
    is_plain = all(isinstance(arg, Quantity) for product in products for arg in product.args)
    is_local = not has(relation, *NABLAS, Partial, sp.Integral, sp.Sum, sp.I, Cross)
    is_value = isinstance(relation.lhs, Quantity) and not relation.lhs.vector
    if not (products and is_plain and is_local and is_value):
        return
    oblique = [p for p in products if isinstance(p, Dot) and p.args[0] != p.args[1]]
    lengths = {p: sp.Mul(*map(length_of, p.args)) for p in products}
    if not any(
        arg in co.BASIS or arg in (_OUTWARDS, co.position) for p in oblique for arg in p.args
    ):
        yield replaced(relation, lengths)
    if len(oblique) == 1 and not has(relation, co.theta, sp.cos):
        yield replaced(relation, lengths | {oblique[0]: lengths[oblique[0]] * sp.cos(co.theta)})


def as_components(relation: Relation) -> Iterator[Relation]:
    """People often state a field one component at a time."""
    field = relation.lhs
    if isinstance(field, Quantity) and field.vector and relation.rhs != 0:
        terms, name = vector_terms(relation.rhs), letter_of(field)
        if set(terms) <= set(AXES) and not (name.sub or field.unit_length):
            for axis in sorted(terms, key=str):
                latex = f"{name.base}_{{{AXES[axis].latex}}}"
                part = Quantity(f"{field.name}_{axis.name}", latex, field.dimension)
                if part.latex not in {q.latex for q in terms[axis].atoms(Quantity)}:
                    yield Relation(part, relation.op, sp.S(terms[axis]))


def over_a_volume(relation: Relation) -> Iterator[Relation]:
    """The force on a body, from its density."""
    if has_unit(relation.lhs, "N/m^3") and relation.lhs.vector and is_algebraic(relation):
        yield Relation(_FORCE, relation.op, VolumeIntegral(relation.rhs))
