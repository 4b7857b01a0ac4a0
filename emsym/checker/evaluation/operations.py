"""Integrals, sums, means and values at a point, once a model says what their letters are."""

from __future__ import annotations

from functools import partial
from typing import TYPE_CHECKING

from emsym.checker.claims import terms as tm
from emsym.checker.claims.terms import ZERO, Term, UnsupportedError, add, mul, term
from emsym.checker.evaluation import impulses, sums
from emsym.checker.evaluation.by_parts import without_divergences
from emsym.checker.evaluation.components import (
    Action,
    Deferral,
    Setting,
    parts_of,
    unmarked,
    weight,
)
from emsym.checker.evaluation.derivatives import Jet, at_point, derivative, jet_of, varies
from emsym.checker.evaluation.geometry import Parts
from emsym.checker.evaluation.regions import DIRECTION, SHAPES, Region, over_shape, shape_atom
from emsym.checker.evaluation.sources import (
    HAS_SOURCES,
    SOURCE,
    coordinates_at,
    is_density,
    length_of,
)
from emsym.checker.scopes.variation import CARTESIAN, OMEGA, SPATIAL, R, T, is_constant, is_explicit
from emsym.latex.tree import Letter

if TYPE_CHECKING:
    from emsym.checker.evaluation.models import Model

_ANY_VOLUME = weight(*Region(3, False, ""), False)
_TIMES = (T, tm.letter(T.letter._replace(primes=1)))
_PERIODIC = ("sin", "cos")


def carried_out(model: Model, part: Term) -> Term:
    """The value of a deferred operation other than a derivative."""
    deferral: Deferral = part.data
    operand, *ends = part.args
    match deferral.action:
        case Action.APPLY:
            return _applied(model, operand, deferral.plain or tuple(ends), deferral)
        case Action.MEAN:
            return _mean(model, operand, deferral.setting)
        case Action.REGION:
            return _over_region(model, operand, ends[0], deferral)
        case Action.NEAR:
            return _near(model(operand), tuple(model(unmarked(end)) for end in ends))
        case Action.INTEGRAL:
            return _integral(model, model.holding({*deferral.variables})(operand), ends, deferral)
        case Action.SUM:
            (index,) = deferral.variables
            body = model.holding({index, sums.plain_letter(index)})(operand)
            model.budget.spend(body.length)  # It may be written out many times.
            return model(sums.summed(body, index, tuple(map(unmarked, ends))))
    return _at(model, operand, ends[0], deferral)


def _at(model: Model, operand: Term, place: Term, deferral: Deferral) -> Term:
    (variable,), setting = deferral.variables, deferral.setting
    body = model.holding({variable})(operand)
    unknown = [atom for atom in body.unknowns if varies(atom, variable, setting, explicit=True)]
    point = (variable, unmarked(place), tm.number(deferral.detail))
    if variable not in body.atoms and not unknown:
        unknown = [a for a in body.unknowns if not is_constant(a.letter)] or [*body.unknowns]
    body = tm.substituted(body, {atom: model(at_point(atom, point)) for atom in unknown})
    if deferral.action is Action.LIMIT or deferral.detail:
        return term("limit", (body, variable, model(place)), deferral.detail or None)
    return _put(body, {variable: model(place)})


def _near(body: Term, offset: Parts) -> Term:
    """The limit of the body as the offset of the position from some point shrinks."""
    scale = tm.letter(Letter("∑", sub="shrinking"))
    shrunk = {
        x: add(x, mul(tm.minus(scale, tm.ONE), u)) for x, u in zip(CARTESIAN, offset, strict=True)
    }
    return term("limit", (tm.substituted(body, {**shrunk, R: mul(scale, R)}), scale, ZERO))


def _integral(model: Model, body: Term, ends: list[Term], deferral: Deferral) -> Term:
    (variable,), setting = deferral.variables, deferral.setting
    if body.has(tm.DISTRIBUTION):
        spikes, rest = _sifted(body, (variable,), setting)
        if spikes:
            limits = [unmarked(model(end)) for end in ends]
            inside = (
                impulses.within(unmarked(s.point[0]), *limits) if ends else tm.ONE for s in spikes
            )
            values = (_on_line(model, spike, variable, setting) for spike in spikes)
            others = _integral(model, rest, ends, deferral) if rest is not ZERO else ZERO
            return add(*map(mul, inside, values), others)
    # In ∫dQ the limits, if any, are those of another variable.
    is_total = not body.unknowns and (not ends or variable.letter.base.isupper())
    explicit = is_explicit(body, variable) or body.has(tm.kinds("integral"))
    is_known = not any(_depends(a, variable, setting, explicit) for a in body.unknowns)
    if is_known and not is_total:
        op: tm.Op = "integral" if ends else "antiderivative"
        return term(op, (body, variable, *map(model, ends))) if body is not ZERO else ZERO
    names = [weight(variable.order, unmarked(end).order, deferral.detail) for end in ends]
    measure = tm.minus(*names[::-1]) if ends else weight(variable.order, deferral.detail)
    return model(mul(measure, body))


def _sifted(body: Term, variables: Parts, setting: Setting) -> tuple[list[impulses.Spike], Term]:
    """A delta function that cannot be sifted stays, and then no test can fail."""
    try:
        return impulses.sifted(body, variables, partial(derivative, setting=setting))
    except UnsupportedError:
        return [], body


def _on_line(model: Model, spike: impulses.Spike, variable: Term, setting: Setting) -> Term:
    """The factor of a delta function of one variable, at its root."""
    (root,), alphabet, values = spike.point, setting.variation.alphabet, {}
    unprimed = tm.letter(variable.letter._replace(primes=0))
    for atom in spike.factor.unknowns - {variable}:
        jet = jet_of(atom)
        if not (_stands_in(variable, jet.point) or varies(atom, variable, setting, explicit=True)):
            continue
        names = alphabet.signature(alphabet.family(atom.letter), len(jet.point) or None)
        usual = tuple(tm.letter(name) for name in names) or (variable,)
        point = jet.point or tuple(variable if name is unprimed else name for name in usual)
        point = tuple(unmarked(tm.substituted(place, {variable: root})) for place in point)
        if jet.point and point == usual and not jet.variables:
            values[atom] = jet.root
        elif point != usual:
            moved = term("jet", (), jet._replace(point=point))
            values[atom] = moved if jet.point else at_point(atom, point)
    return model(tm.substituted(spike.factor, {variable: root, **values}))


def _stands_in(variable: Term, point: Parts) -> bool:
    return any(variable in place.atoms for place in point)


def _over_region(model: Model, formal: Term, integrand: Term, deferral: Deferral) -> Term:
    """`formal` is the integral over any region."""
    setting, dimension, coordinates = deferral.setting, deferral.detail, deferral.variables
    if dimension == 3 and (model.has_impulses or integrand.has(tm.DISTRIBUTION)):
        spikes, rest = _sifted(model.holding({*coordinates})(integrand), coordinates, setting)
        if spikes:
            values = (_in_space(spike, coordinates, setting) for spike in spikes)
            return model(add(*values, mul(_ANY_VOLUME, rest)))
    if (rule := model.rules.get(shape_atom(dimension))) is None:
        if HAS_SOURCES not in model.rules or coordinates == SOURCE:
            return model(formal)
        moved = at_source(model.holding(set(CARTESIAN))(formal), setting, is_field=False)
        return model(formal if moved is None else moved)
    name, sizes = rule.value.data, rule.value.args
    if name == "all space":
        return _by_parts(model, integrand, coordinates, setting)
    if name in SHAPES:
        return _over_shape(model, integrand, name, sizes, setting)
    # Of any shape: the first three operands are the direction of the element.
    body = tm.substituted(integrand, dict(zip(parts_of(DIRECTION), sizes[:3], strict=True)))
    if name == "straight":
        along = Deferral(Action.INTEGRAL, setting, sizes[3:4])
        return model(term("deferred", (body, *sizes[4:]), along))
    if name == "uniform" and not SPATIAL.isdisjoint(model(body).atoms - {R}):
        return tm.UNDEFINED
    return model(mul(sizes[3], body))


def _over_shape(model: Model, integrand: Term, name: str, sizes: Parts, setting: Setting) -> Term:
    geometry, variation = setting.geometry, setting.variation
    direction = dict(zip(parts_of(DIRECTION), geometry.axes[SHAPES[name].direction], strict=True))
    body = model.holding({*CARTESIAN, *geometry.coordinates})(tm.substituted(integrand, direction))

    def radial(inside: Term, radius: Term) -> Term:
        named = (variation.section.arguments.get(atom.letter) for atom in inside.unknowns)
        if any(named):
            return tm.UNDEFINED  # Its density varies, and it is not known how.
        return term("integral", (inside, geometry.radius, ZERO, radius))

    return model(over_shape(body, name, sizes, geometry, radial))


def _by_parts(model: Model, integrand: Term, coordinates: Parts, setting: Setting) -> Term:
    body = model.holding({*coordinates})(integrand)
    if coordinates == SOURCE:
        fields = {atom for atom in body.unknowns if jet_of(atom).point == SOURCE}
    else:
        explicit = is_explicit(body, CARTESIAN[0])
        fields = {a for a in body.unknowns if varies(a, CARTESIAN[0], setting, explicit=explicit)}
        fields |= {atom for atom in body.unknowns if atom.op == "jet" and not atom.data.point}
    model.budget.spend(body.length * len(fields) // 4)
    by = SOURCE if coordinates == SOURCE else CARTESIAN
    rate = partial(derivative, setting=setting, nabla=True)
    return model(mul(_ANY_VOLUME, without_divergences(body, fields, by, rate)))


def _in_space(spike: impulses.Spike, coordinates: Parts, setting: Setting) -> Term:
    """The factor of a delta function in space, at its point."""
    point = tuple(map(unmarked, spike.point))
    values = dict(zip(coordinates, spike.point, strict=True))
    radius = tm.letter(R.letter._replace(primes=coordinates[0].letter.primes))
    values[radius] = length_of(spike.point)
    for atom in spike.factor.unknowns - values.keys():
        jet = jet_of(atom)
        is_moved = jet.point == SOURCE if coordinates == SOURCE else not jet.point
        if is_moved and (jet.point or varies(atom, CARTESIAN[0], setting, explicit=True)):
            place = () if point == CARTESIAN else (ZERO,) if set(point) == {ZERO} else point
            values[atom] = atom_of(jet._replace(point=place))
    return tm.substituted(spike.factor, values)


def atom_of(jet: Jet) -> Term:
    return term("jet", (), jet) if jet.variables or jet.point else jet.root


def at_source(value: Term, setting: Setting, *, is_field: bool = True) -> Term | None:
    """What a term comes to at r′, unless it has an r′ of its own. A field's formula must vary."""
    if not value.atoms.isdisjoint(SOURCE) or any(jet_of(a).point for a in value.unknowns):
        return None
    geometry, explicit = setting.geometry, is_explicit(value, CARTESIAN[0])
    places = coordinates_at(SOURCE, geometry.polar, geometry.azimuth)
    values = {
        name: place for name, place in places.items() if setting.variation.is_coordinate(name)
    }
    for atom in value.unknowns - values.keys() - {T}:
        may_vary = is_field and (atom is value or not (explicit or is_constant(atom.letter)))
        moves = may_vary or atom.op == "jet" or is_density(atom.letter)
        if moves or varies(atom, CARTESIAN[0], setting, explicit=True):
            values[atom] = atom_of(jet_of(atom)._replace(point=SOURCE))
    return tm.substituted(value, values)


def _mean(model: Model, operand: Term, setting: Setting) -> Term:
    body = model.holding({T, OMEGA})(operand)
    if T in body.atoms and not any(atom.op == "jet" for atom in body.atoms):
        waves = (unmarked(p.args[0]) for p in body.parts("call") if p.data in _PERIODIC)
        rates = {derivative(phase, T, setting) for phase in waves if T in phase.atoms}
        rate = OMEGA if OMEGA in body.atoms else rates.pop() if len(rates) == 1 else T
        if T not in rate.atoms:
            period = tm.over(mul(tm.TWO, tm.PI), rate)
            return model(tm.over(term("integral", (body, T, ZERO, period)), period))
    return model(_linear_mean(operand, setting))


def _linear_mean(operand: Term, setting: Setting) -> Term:
    """The mean of a sum is that of its terms, and a constant comes out of it."""

    def is_steady(part: Term) -> bool:
        letters = (atom.letter for atom in part.unknowns)
        return all(n.sub == "0" or n.base in ("c", r"\epsilon", r"\mu", r"\sigma") for n in letters)

    if operand.op == "add":
        return add(*(_linear_mean(part, setting) for part in operand.args))
    if is_steady(operand) and not operand.has(tm.kinds("deferred")):
        return operand
    steady = [f for f in operand.args if is_steady(f)] if operand.op == "mul" else []
    if steady and len(steady) < len(operand.args):
        rest = mul(*(factor for factor in operand.args if factor not in steady))
        return mul(*steady, _linear_mean(rest, setting))
    if operand.op == "deferred" and operand.data.action is Action.APPLY and operand.data.plain:
        return _linear_mean(operand.args[0], setting)
    return weight("mean", unmarked(operand).order)


def _applied(model: Model, function: Term, arguments: Parts, deferral: Deferral) -> Term:
    """Plain arguments come and go. Others go into the definition, or name one value."""
    defined = (model.rules[a].parameters for a in function.atoms if a in model.rules)
    own = next(filter(None, defined), ())
    parameters, spatial = own or deferral.variables, tuple(a for a in arguments if a not in _TIMES)
    if spatial == SOURCE and SOURCE[0] not in own:
        body = model.without_rules()(function)
        moved = {a: atom_of(jet_of(a)._replace(point=SOURCE)) for a in body.unknowns}
        return model(tm.substituted(body, moved))
    if (spatial == CARTESIAN and not own) or (deferral.plain and set(parameters) <= set(arguments)):
        return model(function)
    if len(parameters) == len(arguments):
        changed = {p: a for p, a in zip(parameters, arguments, strict=True) if p is not a}
        body = model.holding(set(changed))(function)
        if changed.keys() <= body.atoms:
            return _put(body, {name: model(value) for name, value in changed.items()})
    if deferral.plain:
        return model(function)
    body, point = model.without_rules()(function), tuple(map(unmarked, arguments))
    return model(tm.substituted(body, {atom: at_point(atom, point) for atom in body.unknowns}))


def _put(body: Term, values: dict[Term, Term]) -> Term:
    """A number may make 0/0 of the body, whose value is then found by continuity."""
    body = tm.substituted(body, {name: v for name, v in values.items() if v.unknowns})
    for name, value in values.items():
        if not value.unknowns and name in body.atoms:
            is_endless = value in (tm.INFINITY, tm.negative(tm.INFINITY))
            body = term("limit" if is_endless else "at", (body, name, value))
    return body


def _depends(atom: Term, variable: Term, setting: Setting, explicit: bool) -> bool:
    """Whether an unknown in an integrand is an unknown function of the variable."""
    if atom is variable:
        return False
    if point := jet_of(atom).point:
        return _stands_in(variable, point)
    if atom.letter.base == "∫":
        return not atom.letter.sub.startswith("sum")
    if varies(atom, variable, setting, explicit=explicit):
        coordinates = setting.variation.coordinates_of(atom.letter)
        return variable not in SPATIAL or variable in coordinates or not explicit
    unexplained = not (is_constant(atom.letter) or atom in SPATIAL or explicit)
    return unexplained and "uniform" not in setting.unusual
