"""The other forms in which people write a derived law. Only the writing of the index needs them."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from functools import partial

import sympy as sp

from emsym.algebra import coordinates as co
from emsym.algebra.quantity import Quantity
from emsym.algebra.regions import REGIONS, Circulation, Flux, OutwardFlux, VolumeIntegral
from emsym.algebra.relation import Op, Relation
from emsym.algebra.units import Dimension
from emsym.algebra.vectors import (
    Along,
    Cross,
    Curl,
    Div,
    Dot,
    Grad,
    Laplacian,
    Norm,
    Partial,
    is_vector,
    vector_terms,
)
from emsym.errors import EmsymError
from emsym.latex.printer import to_latex
from emsym.latex.reader import letter_key
from emsym.latex.tree import Letter

_NABLAS = (Curl, Div, Grad, Laplacian, Along)
_OPERATORS = (*_NABLAS, Partial, *REGIONS, sp.Integral, sp.Sum)
_AXES = {unit: q for f in co.FRAMES for unit, q in zip(f.basis, f.coordinates, strict=True)}
_CARTESIAN = {axis.latex: axis for axis in co.SPACE}
_OMEGA = Quantity("omega", r"\omega", "1/s", positive=True)
_MEDIUM = Quantity("mu", r"\mu", "H/m") * Quantity("epsilon", r"\epsilon", "F/m")
_OUTWARDS = Quantity("outwards", r"\hat{\mathbf{R}}", "1", unit_length=True)
_NORMAL = Quantity("normal", r"\hat{\mathbf{n}}", "1", unit_length=True)
_RESISTIVITY = Quantity("resistivity", r"\rho", "Ω m", positive=True)
_TANGENT = Quantity("tangent", r"\hat{\mathbf{t}}", "1", unit_length=True)
_CURRENT, _LENGTH = Quantity("I", "I", "A"), Quantity("l", r"\ell", "m")
_STEP = Quantity("dl", r"d\mathbf{l}", "m", vector=True)
_FIELD_UNITS = ("V", "V/m", "T", "A/m", "T m", "N")
_FORCE = Quantity("F", r"\mathbf{F}", "N", vector=True)
_POYNTING = Quantity("S", r"\mathbf{S}", "W/m^2", vector=True, depends=co.SPACE)
_ENERGY_DENSITY = Quantity("u", "u", "J/m^3", depends=(co.t,))
#: The subscript of the wave that each coefficient gives.
_WAVES = {r"\Gamma": "r", r"\tau": "t"}
#: The letter for an integral, by its kind and the unit of what it sums.
_TOTALS = {
    (VolumeIntegral, "C/m^3"): Quantity("Q", "Q", "C"),
    (Flux, "A/m^2"): _CURRENT,
    (OutwardFlux, "A/m^2"): _CURRENT,
    (Flux, "T"): Quantity("Phi", r"\Phi", "Wb"),
    (Flux, "C/m^2"): Quantity("epsilon", r"\epsilon", "F/m") * Quantity("Phi_E", r"\Phi_E", "V m"),
    (OutwardFlux, "C/m^2"): Quantity("epsilon", r"\epsilon", "F/m")
    * Quantity("Phi", r"\Phi_E", "V m"),
    (Circulation, "V/m"): Quantity("emf", r"\mathcal{E}", "V"),
}
_CHARGE, _AREA, _TURNS = Quantity("Q", "Q", "C"), Quantity("A", "A", "m^2"), Quantity("N", "N", "1")
#: What people write for a letter in a unit. A plain ω leads on to f and T.
_DEFINITIONS = {
    ("M", "A m"): _CURRENT * _LENGTH,
    ("n", "1/m"): _TURNS / _LENGTH,
    (r"\sigma", "C/m^2"): _CHARGE / _AREA,
    (r"\lambda", "C/m"): _CHARGE / _LENGTH,
    ("J", "A/m^2"): _CURRENT / _AREA,
    ("p", "C m"): _CHARGE * Quantity("d", "d", "m"),
    ("m", "A m^2"): _CURRENT * _AREA,
    (r"\Psi", "Wb"): _TURNS * Quantity("Phi", r"\Phi", "Wb"),
    (r"\omega", "1/s"): _OMEGA,
}
#: For the density of a source in a volume, that on a surface and that on a line.
_THINNER = {
    "C/m^3": (Quantity("sigma", r"\sigma", "C/m^2"), Quantity("lambda", r"\lambda", "C/m")),
    "A/m^2": (Quantity("K", r"\mathbf{K}", "A/m", vector=True), _CURRENT * _STEP),
}


@dataclass(frozen=True)
class Form:
    relation: Relation
    #: The names of the rules that made it.
    rules: tuple[str, ...] = ()
    #: How its volume integral is written instead, with {} for the integrand; or the sign to put
    #: before a right side that is summed.
    integral: str = ""

    @property
    def latex(self) -> str:
        if not self.integral:
            return to_latex(self.relation)
        if "summed" in self.rules:
            return f"{to_latex(self.relation.lhs)} = {self.integral} {to_latex(self.relation.rhs)}"
        factor, whole = self.relation.rhs.as_independent(VolumeIntegral, as_Add=False)
        integral = self.integral.replace("{}", to_latex(whole.args[0]))
        return f"{to_latex(self.relation.lhs)} = {to_latex(factor)} {integral}"


def quantities_of(relation: Relation) -> list[Quantity]:
    return sorted(sp.Tuple(relation.lhs, relation.rhs).atoms(Quantity) - co.BASIS, key=str)


def _has_unit(expr: sp.Expr, *units: str) -> bool:
    return isinstance(expr, Quantity) and expr.dimension in [*map(Dimension.parse, units)]


def _has(relation: Relation, *kinds: object) -> bool:
    return bool(relation.lhs.has(*kinds) or relation.rhs.has(*kinds))


def _letter(quantity: Quantity) -> Letter:
    try:
        found = letter_key(quantity.latex)
    except EmsymError:  # The checker cannot read such a law back either.
        found = None
    return found if isinstance(found, Letter) else Letter(quantity.latex)


def _respelled(
    quantity: Quantity, *, vector: bool, sub: str | None = None, prefix: str = ""
) -> Quantity:
    name = _letter(quantity)
    name = name._replace(sub=name.sub if sub is None else sub, prefix=prefix or name.prefix)
    name = name._replace(marks=name.marks - {"vec"} | ({"vec"} if vector else set()))
    return Quantity(str(name), str(name), quantity.dimension, vector=vector)


def _mapped(relation: Relation, change: Callable[[sp.Expr], sp.Expr]) -> Relation:
    return Relation(change(relation.lhs), relation.op, change(relation.rhs))


def _replaced(relation: Relation, values: dict[sp.Expr, sp.Expr]) -> Relation:
    return _mapped(relation, lambda side: side.xreplace(values))


def _without(side: sp.Expr, unwanted: Callable[[sp.Expr], bool]) -> sp.Expr:
    return sp.Add(*(term for term in sp.Add.make_args(side) if not unwanted(term)))


def _is_linear(relation: Relation) -> bool:
    """Whether it relates derivatives of fields, with no products of them."""
    return _has(relation, *_NABLAS, Partial) and not _has(relation, Dot, Cross, Norm, sp.Function)


def _is_algebraic(relation: Relation) -> bool:
    return not _has(relation, *_OPERATORS, sp.I, sp.conjugate)


def _magnetic_currents(relation: Relation) -> list[Quantity]:
    return [q for q in quantities_of(relation) if q.vector and _has_unit(q, "V/m^2")]


def _physical(relation: Relation) -> Iterator[Relation]:
    """Without magnetic currents."""
    currents = _magnetic_currents(relation)
    if currents and _has(relation, Curl, Circulation):
        yield _mapped(relation, lambda side: _without(side, lambda term: term.has(*currents)))


def _in_time(relation: Relation) -> Iterator[Relation]:
    """jω is a derivative by time, unless the medium is given by complex numbers."""
    letters = {quantity.latex: quantity for quantity in quantities_of(relation)}
    if not _is_linear(relation) or any(_letter(q).sub == "c" for q in letters.values()):
        return
    omega = letters.get(r"\omega", _OMEGA)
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

    found = _mapped(relation, converted)
    if _has(found, co.t) and not (_has(relation, co.t) or _has(found, sp.I, omega)):
        yield found


def _as_phasors(relation: Relation) -> Iterator[Relation]:
    def is_rate(part: sp.Expr) -> bool:
        return isinstance(part, Partial) and part.args[1] == co.t

    if _is_linear(relation) or (_has(relation, Circulation) and not _has(relation, Dot, Cross)):
        found = _mapped(relation, lambda s: s.replace(is_rate, lambda p: sp.I * _OMEGA * p.args[0]))
        if found != relation and not _has(found, co.t):
            yield found


def _static(relation: Relation) -> Iterator[Relation]:
    """A law of first order, without its one rate of change."""
    rates = [p for p in sp.Tuple(relation.lhs, relation.rhs).atoms(Partial) if p.args[1] == co.t]
    is_plain = len(rates) == 1 and not _has(relation, Dot, Cross, Norm, Laplacian, sp.Function)
    if is_plain and not relation.lhs.has(*rates) and _has(relation, *_NABLAS, Circulation):
        yield Relation(relation.lhs, relation.op, _without(relation.rhs, lambda t: t.has(*rates)))


def _dual(relation: Relation) -> Iterator[Relation]:
    """Without sources, H obeys the wave equation of E."""
    fields = [quantity for quantity in quantities_of(relation) if quantity.vector]
    is_wave = _is_linear(relation) and _has(relation, Laplacian) and not _has(relation, Grad)
    if is_wave and len(fields) == 1 and _has_unit(fields[0], "V/m"):
        yield _replaced(relation, {fields[0]: fields[0].like("H", r"\mathbf{H}", dimension="A/m")})


def _with_totals(relation: Relation) -> Iterator[Relation]:
    """Q for the integral of ρ, I for that of J, and Φ for a flux."""
    integrals = sorted(sp.Tuple(relation.lhs, relation.rhs).atoms(*REGIONS), key=str)
    found = [relation]
    for integral in integrals:
        for (kind, unit), total in _TOTALS.items():
            if isinstance(integral, kind) and _has_unit(integral.args[0], unit):
                found += [_replaced(form, {integral: total}) for form in found]
    yield from (form for form in found[1:] if form.rhs != 0)


def _one_field(relation: Relation) -> Iterator[Relation]:
    """The electric and the magnetic share of a force or an energy."""
    if not (isinstance(relation.lhs, Quantity) and _is_algebraic(relation)):
        return
    terms = sp.Add.make_args(sp.expand_mul(relation.rhs))
    fields = [[q for q in term.atoms(Quantity) if q.vector] for term in terms]
    electric = [any(_has_unit(q, "V/m") for q in found) for found in fields]
    magnetic = [any(_has_unit(q, "T", "A/m") for q in found) for found in fields]
    if len(terms) == 2 and electric == magnetic[::-1] != magnetic:
        yield from (Relation(relation.lhs, relation.op, term) for term in terms)


def _spelled_out(relation: Relation) -> Iterator[Relation]:
    """Iℓ for the moment of a short current, N/ℓ for the turns in a metre, Q/A for σ, and so on."""
    found = quantities_of(relation)
    is_product = _is_algebraic(relation) and not _has(relation, sp.Add, Dot, Cross, Norm)
    for quantity in (q for q in found if not q.vector and _letter(q).sub in ("", "c", "0")):
        for (base, unit), value in _DEFINITIONS.items():
            is_clear = {q.latex for q in found}.isdisjoint(q.latex for q in value.atoms(Quantity))
            if is_clear and _letter(quantity).base == base and _has_unit(quantity, unit):
                is_moment = unit == "A m" and quantity != relation.lhs
                is_given = quantity == relation.lhs or base != r"\omega"
                yield from [_replaced(relation, {quantity: value})] * (
                    is_moment or (is_product and is_given)
                )


def _by_resistivity(relation: Relation) -> Iterator[Relation]:
    """In a product of powers, 1/ρ for σ."""
    found = [q for q in quantities_of(relation) if _has_unit(q, "S/m")]
    is_free = all(_letter(q).base != r"\rho" for q in quantities_of(relation))
    is_product = _is_algebraic(relation) and not _has(relation, sp.Add)
    if len(found) == 1 and is_free and is_product and found[0] != relation.lhs:
        yield _replaced(relation, {found[0]: 1 / _RESISTIVITY})


def _first_angle(relation: Relation) -> Iterator[Relation]:
    """Of a series of angles the first, which is often small."""
    orders = [q for q in quantities_of(relation) if q.is_integer]
    is_ratio = any(_has_unit(q, "m") for q in quantities_of(relation))
    if isinstance(relation.lhs, sp.sin) and is_ratio and not _has(relation, sp.Add):
        first = _replaced(relation, dict.fromkeys(orders, sp.S.One))
        yield from (first, Relation(first.lhs.args[0], Op.APPROX, first.rhs))


def _from_afar(relation: Relation) -> Iterator[Relation]:
    """The way from a source to a point is r r̂, a vector of its own, or r − r′."""
    if _has(relation, *_NABLAS, Partial, sp.Integral, sp.Sum, co.theta, co.phi, *co.SPACE):
        return
    others = co.BASIS - {co.r_hat, co.rho_hat}
    lengths = [q for q in quantities_of(relation) if _has_unit(q, "m") and not q.vector]
    if _has(relation, *others) or set(lengths) - {co.r, co.rho}:
        return
    is_wave = _has(relation, sp.I) and not _has(relation, VolumeIntegral)
    if is_wave or not _has_unit(relation.lhs, *_FIELD_UNITS, "J"):
        return
    position, apart = co.position, co.position - co.source_position
    if _has(relation, co.rho_hat):
        yield _replaced(relation, {co.rho_hat: _OUTWARDS, co.rho: co.r})
        return
    central = _replaced(relation, {apart: position})
    if _has(central, co.source_position) or not _has(central, co.r, position):
        return
    central = _replaced(central, {co.r_hat: position / Norm(position), co.r: Norm(position)})
    yield _replaced(central, {position: co.r * _OUTWARDS, Norm(position): co.r})
    yield central
    yield _replaced(central, {position: apart})


def _of_an_element(relation: Relation) -> Iterator[Relation]:
    """What is proportional to a point charge or a short wire holds for each element of a source."""
    given = relation.lhs
    if not (_is_algebraic(relation) and _has_unit(given, *_FIELD_UNITS)):
        return
    sources = [q for q in quantities_of(relation) if _is_element(q) and not _letter(q).prefix]
    if len(sources) != 1 or _letter(given).prefix:
        return
    (source,) = sources
    is_local = _has(relation, co.r, co.position) or _has_unit(given, "N")
    is_single = not _has(
        _replaced(relation, {co.position - co.source_position: co.position}), sp.Add
    )
    has_size = any(
        _has_unit(q, "m") and not q.vector and q != co.r for q in quantities_of(relation)
    )
    if is_local and is_single and not has_size:
        pieces = {q: _respelled(q, vector=q.vector, prefix="d") for q in (given, source)}
        if not any(power.base == source for power in relation.rhs.atoms(sp.Pow)):
            yield _replaced(relation, pieces)


def _is_element(quantity: Quantity) -> bool:
    is_step = quantity.vector and _letter(quantity).base in ("l", r"\ell", "L")
    return _has_unit(quantity, "C") or (is_step and _has_unit(quantity, "m"))


def _sizes(relation: Relation) -> Iterator[Relation]:
    """The length of each side of a law with one direction, which a component gives as well."""
    given, value = relation.lhs, relation.rhs
    if not (isinstance(given, Quantity) and _is_algebraic(relation)) or value == 0:
        return
    if given.vector and len(terms := vector_terms(value)) == 1 and not given.unit_length:
        ((direction, scale),) = terms.items()
        factors = direction.args if isinstance(direction, Cross) else (direction,)
        if all(isinstance(factor, Quantity) for factor in factors):
            size = (-scale if scale.could_extract_minus_sign() else scale) * sp.Mul(
                *map(_length, factors)
            )
            size = size.replace(Norm, lambda v: _length(v) if isinstance(v, Quantity) else Norm(v))
            is_free = not any(f.unit_length or _has_unit(f, "1/m") for f in factors)
            turned = len(factors) == 2 and is_free and not size.has(co.theta)
            angles = (
                [sp.sin(co.theta)]
                if co.r_hat in factors[1:]
                else [1, sp.sin(co.theta)][: 1 + turned]
            )
            for factor in angles if not size.has(Dot, Norm) else ():
                yield Relation(_length(given), relation.op, size * factor)
    elif not given.vector and _letter(given).sub in {axis.latex for axis in _AXES.values()}:
        plain = _respelled(given, vector=False, sub="")
        is_field = _has_unit(given, *_FIELD_UNITS) and _letter(given).base in "VEBHA"
        if is_field and all(_letter(q).base != _letter(given).base for q in value.atoms(Quantity)):
            yield Relation(plain, relation.op, value)


def _directed(relation: Relation) -> Iterator[Relation]:
    """A field on an axis of symmetry lies along it, and one at a surface along the normal."""
    given, value = relation.lhs, relation.rhs
    if not (_has_unit(given, "V/m", "T", "A/m") and _is_algebraic(relation)) or given.vector:
        return
    name, others = _letter(given), quantities_of(Relation(value, relation.op, sp.S.Zero))
    is_of_fields = any(q.vector or _has_unit(q, "V/m", "T", "V") for q in others)
    if (
        name.sub not in ("", "n", "z")
        or is_of_fields
        or value.has(co.r, co.rho, co.theta, co.x, co.y)
    ):
        return
    field = _respelled(given, vector=True, sub="")
    if any(_has_unit(q, "C/m^2") for q in others) and not value.has(co.z):
        yield Relation(field, relation.op, value * _NORMAL)
        yield Relation(Dot(_NORMAL, field), relation.op, value)
    if not any(_has_unit(q, "A/m") for q in others):  # That of a sheet of current lies along it.
        yield Relation(field, relation.op, value * co.z_hat)


def _length(vector: Quantity) -> sp.Expr:
    if vector == co.position:
        return co.r
    return sp.S.One if vector.unit_length else _respelled(vector, vector=False)


def _with_angles(relation: Relation) -> Iterator[Relation]:
    """A scalar law with lengths for its vectors, and a cosine for a dot product."""
    products = sp.Tuple(relation.lhs, relation.rhs).atoms(Dot, Norm)
    is_plain = all(isinstance(arg, Quantity) for product in products for arg in product.args)
    is_local = not _has(relation, *_NABLAS, Partial, sp.Integral, sp.Sum, sp.I, Cross)
    is_value = isinstance(relation.lhs, Quantity) and not relation.lhs.vector
    if not (products and is_plain and is_local and is_value):
        return
    oblique = [p for p in products if isinstance(p, Dot) and p.args[0] != p.args[1]]
    lengths = {p: sp.Mul(*map(_length, p.args)) for p in products}
    if not any(
        arg in co.BASIS or arg in (_OUTWARDS, co.position) for p in oblique for arg in p.args
    ):
        yield _replaced(relation, lengths)
    if len(oblique) == 1 and not _has(relation, co.theta, sp.cos):
        yield _replaced(relation, lengths | {oblique[0]: lengths[oblique[0]] * sp.cos(co.theta)})


def _on_a_line(relation: Relation) -> Iterator[Relation]:
    """A field that depends on one coordinate, and each of its components."""
    if isinstance(relation.lhs, Quantity) and isinstance(slope := -relation.rhs, Grad):
        for axis in (co.x, co.z, co.r):
            yield Relation(_length(relation.lhs), relation.op, -Partial(slope.args[0], axis))
    if not (_is_linear(relation) and _has(relation, Laplacian)) or _has(relation, Grad, Div, Curl):
        return
    if not all(co.varies_with(part.args[0], co.z) for part in _laplacians(relation)):
        return  # Its Laplacian is that across a guide.
    vectors = [quantity for quantity in quantities_of(relation) if quantity.vector]
    scalar = _replaced(relation, {q: _respelled(q, vector=False) for q in vectors})
    yield from [scalar] * bool(vectors)
    for form in dict.fromkeys((relation, scalar)):
        for axis in (co.z, co.x):
            second = {p: Partial(Partial(p.args[0], axis), axis) for p in _laplacians(form)}
            yield _replaced(form, second)


def _laplacians(relation: Relation) -> set[sp.Expr]:
    return set(sp.Tuple(relation.lhs, relation.rhs).atoms(Laplacian))


def _normal_of(relation: Relation) -> Quantity | None:
    """That of a boundary condition, which has one field on both sides of an interface."""
    found = quantities_of(relation)
    subs = {_letter(quantity).sub for quantity in found if quantity.vector}
    normal = next((q for q in found if q.unit_length and _letter(q).base == "n"), None)
    return normal if subs >= {"1", "2"} and not _has(relation, *_OPERATORS) else None


def _parts(relation: Relation) -> Iterator[Relation]:
    """A boundary condition on the normal or the tangential parts."""
    product, normal = relation.lhs, _normal_of(relation)
    if normal is None or not isinstance(product, Dot | Cross) or relation.rhs.has(normal):
        return
    (jump,) = (arg for arg in product.args if arg != normal)
    fields, source = [q for q in jump.atoms(Quantity) if q.vector], relation.rhs

    def parts(part: str, *, vector: bool) -> sp.Expr:
        names = {q: _respelled(q, vector=vector, sub=_letter(q).sub + part) for q in fields}
        return jump.xreplace(names)

    if isinstance(product, Dot):
        yield Relation(parts("n", vector=False), relation.op, source)
        return
    across = Cross(source, normal) if source != 0 else source
    yield Relation(
        parts("t", vector=False), relation.op, _length(source) if source != 0 else source
    )
    yield Relation(parts("t", vector=True), relation.op, across)
    if source == 0:
        yield Relation(Dot(_TANGENT, jump), relation.op, source)
    else:
        yield Relation(parts("t", vector=True), relation.op, sp.S.Zero)


def _plain_dummies(relation: Relation) -> Iterator[Relation]:
    """A variable of integration needs no prime where the letter has no other use."""
    sides = sp.Tuple(relation.lhs, relation.rhs)
    written = {quantity.latex for quantity in sides.atoms(Quantity)}
    dummies = {variable for node in sides.atoms(sp.Integral) for variable in node.variables}
    plain = {q: _CARTESIAN.get(q.latex.removesuffix("'")) for q in dummies}
    if plain and all(axis is not None and axis.latex not in written for axis in plain.values()):
        yield _replaced(relation, plain)


def _components(relation: Relation) -> Iterator[Relation]:
    """People often state a field one component at a time."""
    field = relation.lhs
    if isinstance(field, Quantity) and field.vector and relation.rhs != 0:
        terms, name = vector_terms(relation.rhs), _letter(field)
        if set(terms) <= set(_AXES) and not (name.sub or field.unit_length):
            for axis in sorted(terms, key=str):
                latex = f"{name.base}_{{{_AXES[axis].latex}}}"
                part = Quantity(f"{field.name}_{axis.name}", latex, field.dimension)
                if part.latex not in {q.latex for q in terms[axis].atoms(Quantity)}:
                    yield Relation(part, relation.op, sp.S(terms[axis]))


def _abbreviated(relation: Relation) -> Iterator[Relation]:
    """In a balance of energy, S for E × H, and the rate of u for what the fields store."""
    flows = [p for p in relation.lhs.atoms(Cross) if _has_unit(p.args[0], "V/m")]
    terms = sp.Add.make_args(relation.rhs)
    stored = [term for term in terms if term.has(Partial) and term.could_extract_minus_sign()]
    if isinstance(relation.lhs, Div) and len(flows) == 1 and len(stored) == 2:
        # The one current that is left stands for that of conduction too.
        others = [q for q in quantities_of(relation) if _has_unit(q, "V/m^2", "S/m")]
        work = _without(relation.rhs, lambda term: term.has(Partial, *others))
        currents = [q for q in work.atoms(Quantity) if _has_unit(q, "A/m^2")]
        work = work.xreplace({q: _respelled(q, vector=True, sub="") for q in currents})
        yield Relation(Div(_POYNTING), relation.op, work - Partial(_ENERGY_DENSITY, co.t))


def _over_a_volume(relation: Relation) -> Iterator[Relation]:
    """The force on a body, from its density."""
    if _has_unit(relation.lhs, "N/m^3") and relation.lhs.vector and _is_algebraic(relation):
        yield Relation(_FORCE, relation.op, VolumeIntegral(relation.rhs))


def _as_amplitudes(relation: Relation, waves: tuple[str, ...]) -> Iterator[Relation]:
    """A coefficient of an interface is the ratio of two amplitudes."""
    given = relation.lhs
    wave = _WAVES.get(_letter(given).base) if _has_unit(given, "1") else None
    subs = {_letter(quantity).sub for quantity in quantities_of(relation)}
    is_electric = wave and _letter(given).sub in waves
    is_exact = relation.op is Op.EQUAL and _is_algebraic(relation)
    if is_electric and is_exact and subs >= {"1", "2"} and subs.isdisjoint(("3", "21", "tz")):
        after, before = (Quantity(f"E_{name}", f"E_{name}", "V/m") for name in (wave, "i"))
        yield Relation(after, relation.op, before * relation.rhs)


def _with_a_third(relation: Relation) -> Iterator[Relation]:
    """The second of two parts in series or in parallel may be two itself."""
    whole, parts = relation.lhs, {_letter(q).sub: q for q in relation.rhs.atoms(Quantity)}
    letters = [_letter(quantity) for quantity in quantities_of(relation)]
    is_pair = isinstance(whole, Quantity) and parts.keys() == {"1", "2"} and len(letters) == 3
    if is_pair and {letter.base for letter in letters} in map(set, "CRLZ"):
        third = _respelled(parts["2"], vector=False, sub="3")
        rest = relation.rhs.xreplace({parts["1"]: parts["2"], parts["2"]: third})
        yield _replaced(relation, {parts["2"]: rest})


Rule = Callable[[Relation], Iterable[Relation]]
#: Each applies to the law and to what earlier rules made, except for the rules named beside it.
_RULES: list[tuple[str, Rule, str]] = [
    ("physical", _physical, ""),
    ("time", _in_time, ""),
    ("phasor", _as_phasors, "time"),
    ("static", _static, ""),
    ("dual", _dual, ""),
    ("totals", _with_totals, ""),
    ("abbreviated", _abbreviated, ""),
    ("share", _one_field, ""),
    ("spelled", _spelled_out, ""),
    ("resistivity", _by_resistivity, "spelled"),
    ("first", _first_angle, ""),
    ("afar", _from_afar, "spelled"),
    ("line", _on_a_line, ""),
    ("parts", _parts, ""),
    ("dummies", _plain_dummies, ""),
    ("component", _components, ""),
    ("size", _sizes, "component afar"),
    ("angle", _with_angles, "afar"),
    ("spelled", _spelled_out, "spelled component afar"),
    ("directed", _directed, "component size angle spelled"),
    ("element", _of_an_element, "component spelled"),
    ("body", _over_a_volume, "size angle"),
    ("ratio", partial(_as_amplitudes, waves=("", "TE")), ""),
    # Authors do not agree on which way the reflected field of a TM wave is counted.
    ("signless", partial(_as_amplitudes, waves=("TM",)), ""),
    ("third", _with_a_third, ""),
]


def _thinner_sources(form: Form) -> Iterator[Form]:
    """An integral over the source in a volume gives those over a surface and along a line."""
    relation = form.relation
    _, whole = relation.rhs.as_independent(VolumeIntegral, as_Add=False)
    if not isinstance(whole, VolumeIntegral) or not whole.has(co.r, co.position) or whole.has(sp.I):
        return
    rules = (*form.rules, "source")
    for unit, (on_surface, on_line) in _THINNER.items():
        for density in (q for q in whole.atoms(Quantity) if _has_unit(q, unit)):
            yield Form(_replaced(relation, {density: on_surface}), rules, r"\int_S {} \, dS'")
            along = r"\int_C {}" + ("" if density.vector else r" \, dl'")
            yield Form(_replaced(relation, {density: on_line}), rules, along)


def _summed(form: Form) -> Iterator[Form]:
    """The integral over the elements of a source."""
    given = form.relation.lhs
    if "element" in form.rules and (given.vector or _has_unit(given, "V")):
        name = str(_letter(given)._replace(prefix=""))
        whole = given.like(name, name)
        yield Form(
            _replaced(form.relation, {given: whole}), (*form.rules, "summed", "source"), r"\int"
        )


def forms_of(relation: Relation, *, is_general: bool) -> list[Form]:
    """The relation itself comes first. One that is not general has lost terms already."""
    if relation.op not in (Op.EQUAL, Op.APPROX) or isinstance(relation.lhs, sp.MatrixBase):
        return []
    # For a real field E·E is the same as |E|², but it does not pass for E·E*.
    squares = {Norm(q) ** 2: Dot(q, q) for q in quantities_of(relation) if q.vector and q.is_real}
    relation = _replaced(relation, squares)
    found = {relation: Form(relation, ("boundary",) if _normal_of(relation) else ())}
    for name, rule, barred in _RULES:
        for form in [f for f in found.values() if set(barred.split()).isdisjoint(f.rules)]:
            is_idle = rule not in (_physical, _abbreviated) and bool(
                _magnetic_currents(form.relation)
            )
            for made in (
                () if is_idle or (rule is _static and not is_general) else rule(form.relation)
            ):
                if made.lhs != made.rhs:
                    found.setdefault(made, Form(made, (*form.rules, name)))
    return [
        *found.values(),
        *(made for f in found.values() for made in (*_thinner_sources(f), *_summed(f))),
    ]


def proportion_of(relation: Relation) -> tuple[str, float] | None:
    """For a product of powers, its build in units alone, and the number in front."""
    for size in (relation, *_sizes(relation)):
        number, rest = size.rhs.as_independent(*size.rhs.free_symbols, as_Add=False)
        powers = rest.as_powers_dict()
        letters = [size.lhs, *powers]
        is_plain = number.is_real and number != 0 and not number.has(sp.Add)
        if is_plain and all(isinstance(q, Quantity) and not q.vector for q in letters):
            # B and H are one field, so a medium's constants are left out.
            factors = [(q, n) for q, n in powers.items() if not _has_unit(q, "F/m", "H/m")]
            build = sorted(f"[{q.dimension}]^{power}" for q, power in factors)
            given = "T" if _has_unit(size.lhs, "A/m") else size.lhs.dimension
            return f"[{given}] = {' '.join(build)}", round(abs(complex(number)), 9)
    return None
