"""Moves from a point to a region, and from any region to a particular one."""

from __future__ import annotations

from collections.abc import Sequence
from functools import partial
from itertools import product

import sympy as sp

from emsym.algebra import (
    CARTESIAN,
    SPACE,
    Circulation,
    Div,
    Dot,
    Flux,
    Grad,
    Laplacian,
    OutwardFlux,
    Partial,
    Relation,
    Sphere,
    ValueAt,
    VolumeIntegral,
    rho,
    t,
    z_hat,
)
from emsym.algebra.consistency import can_hold, follows
from emsym.algebra.coordinates import COORDINATES, SOURCE, has_function_of, is_function, varies_with
from emsym.algebra.identities import constants_outside, term_by_term, worked_out
from emsym.algebra.integrals import position_of
from emsym.algebra.quantity import variables_of
from emsym.algebra.regions import REGIONS
from emsym.algebra.relation import Op
from emsym.algebra.shapes import Patch, Shape
from emsym.algebra.spans import Limits, Sweep, in_terms_of, sweeps_in
from emsym.algebra.substitution import substituted
from emsym.algebra.vectors import is_vector, vector_terms
from emsym.physics import n_hat
from emsym.proof import domains
from emsym.proof.draft import Draft, Tidy
from emsym.proof.grounds import REGION, varies
from emsym.proof.hypotheses import Kind
from emsym.proof.integrating import evaluated, search_for
from emsym.proof.moving import Moves, move
from emsym.proof.results import RejectedError
from emsym.proof.stages.integrals import evaluation, is_immediate
from emsym.proof.stages.regions import parts_of_a_shape

_TESTS = {Op.LESS: sp.Lt, Op.AT_MOST: sp.Le, Op.GREATER: sp.Gt, Op.AT_LEAST: sp.Ge}


class RegionMoves(Moves):
    @move
    def over_volume(self, equation: Relation, *, why: str, tidy: Tidy = None) -> Relation:
        """Integrate over any volume in the line's domain; each divergence becomes a flux."""

        def integral(side: sp.Expr) -> sp.Expr:
            total, rest = sp.S.Zero, sp.S.Zero
            for term in sp.Add.make_args(side):
                scale, core = term.as_coeff_Mul()
                if isinstance(core, Div):
                    total += scale * OutwardFlux(core.args[0])
                elif isinstance(core, Laplacian) and not is_vector(core):
                    total += scale * OutwardFlux(Grad(core.args[0]))
                else:
                    rest += term
            return total + constants_outside(VolumeIntegral(rest))

        draft = self._draft(why, equation)
        relation = Relation(integral(equation.lhs), draft.sign(), integral(equation.rhs))
        draft.vary(equation, Sweep(equation.residual, SPACE))
        draft.note(equation.lhs, equation.rhs)
        right = relation.rhs if tidy is None else tidy
        return draft.conclude(relation, tidy if isinstance(tidy, tuple) else (relation.lhs, right))

    @move
    def over_surface(self, equation: Relation, *, why: str) -> Relation:
        """From n · F = 0 all over a closed surface, conclude that F has no flux through it."""
        draft, lhs = self._draft(why, equation), equation.lhs
        if not (isinstance(lhs, Dot) and lhs.args[0] == n_hat and equation.rhs == 0):
            raise RejectedError("the equation must say that a normal component is zero")
        if any(h.op == "=" for h in draft.grounds.of_kind(Kind.DOMAIN)):
            raise RejectedError(f"{equation} does not hold all over a closed surface")
        draft.fix(REGION)
        return draft.record(Relation(OutwardFlux(lhs.args[1]), draft.sign(), 0))[0]

    @move
    def piecewise(self, *forms: Relation, why: str) -> Relation:
        """Join the forms that one quantity has in regions that together fill their domain."""
        draft = self._draft(why, *forms)
        sign = draft.sign()
        if len(forms) < 2 or len({form.lhs for form in forms}) > 1:
            raise RejectedError("two or more forms of the same quantity are needed")
        regions = [self._kernel.line(form).grounds.of_kind(Kind.DOMAIN) for form in forms]
        shared = [bound for bound in regions[0] if all(bound in region for region in regions)]
        regions = [[bound for bound in region if bound not in shared] for region in regions]
        if not all(region and all(b.op in _TESTS for b in region) for region in regions):
            raise RejectedError("each form must hold in a region of its own, given by `where`")
        assuming = [*shared, *draft.rely_on_conditions(*(b.residual for r in regions for b in r))]
        assuming = [c for c in assuming if not any(c in region for region in regions)]
        for bounds in product(*regions):
            if can_hold([*assuming, *map(domains.beyond, bounds)]):
                gap = " and ".join(str(domains.beyond(bound)) for bound in bounds)
                raise RejectedError(f"no form is given where {gap}")
        for form, region in zip(forms, regions, strict=True):
            draft.release(form, partial(domains.as_one_case, region=region))
            draft.divide_by(*(b.residual for b in region if b.op in (Op.LESS, Op.GREATER)))
        tests = [sp.And(*(_TESTS[b.op](b.lhs, b.rhs) for b in region)) for region in regions]
        vector = any(is_vector(form.rhs) for form in forms)
        terms = [vector_terms(form.rhs) if vector else {sp.S.One: form.rhs} for form in forms]
        value = sp.Add(
            *(
                atom
                * sp.Piecewise(
                    *zip((t.get(atom, 0) for t in terms), [*tests[:-1], True], strict=True)
                )
                for atom in set().union(*terms)
            )
        )
        return draft.record(Relation(forms[0].lhs, sign, value))[0]

    @move
    def over(
        self, equation: Relation, shape: Shape, *rules: Relation, why: str, tidy: Tidy = None
    ) -> Relation:
        """Take `shape` as the region of an integral law, put in the rules, and integrate.

        The rules give the sources, and the form that a symmetry leaves to the field. The size of
        the shape may be a coordinate, as in `Sphere(r)`; the line then holds at every r.
        """
        if not isinstance(shape, Shape):
            raise RejectedError(f"{shape} is no Sphere, Cylinder, Box, Circle, Disc or Rectangle")
        return _over(self._draft(why, equation, *rules), shape, tidy)

    @move
    def on_sphere(
        self, equation: Relation, radius: sp.Expr, *rules: Relation, why: str
    ) -> Relation:
        """The same as `over`, with `Sphere(radius)`."""
        return _over(self._draft(why, equation, *rules), Sphere(radius), None)


def _over(draft: Draft, shape: Shape, tidy: Tidy) -> Relation:
    sign, (equation, *rules) = draft.sign(), draft.inputs
    if not varies(equation, REGION):
        raise RejectedError(f"{equation} has no integral over a region")
    if sp.Tuple(equation.lhs, equation.rhs).has(Partial) and any(
        t in variables_of(size) for size in shape._sizes
    ):
        raise RejectedError("the integral laws are for a region that stands still")
    for order in shape._order:
        if not follows(order, draft.rely_on_conditions(order.residual)):
            draft.suppose(order, Kind.DOMAIN if order.symbols & COORDINATES else Kind.CONDITION)
    is_one_region = REGION in draft.grounds.fixed
    sides = [term_by_term(worked_out(side)) for side in (equation.lhs, equation.rhs)]
    for rule in (rule for rule in rules if rule.lhs.has(*REGIONS)):
        sides = [substituted(side, {rule.lhs: rule.rhs}) for side in sides]
    rules = [rule for rule in rules if not rule.lhs.has(*REGIONS)]
    _require_room(draft, equation, shape, sides)

    def explicit(node: sp.Expr) -> sp.Expr:
        if variables_of(node) & set(SOURCE):
            return node
        patches = shape._patches(type(node))
        body = _with_rules(draft, node, rules, patches)
        parts = [_integral(draft, shape, patch, body) for patch in patches]
        places = [shape._place_of(patch) for patch in patches]
        search, _ = search_for(draft, sp.Add(*parts))
        draft.show(parts_of_a_shape, node, list(zip(places, parts, strict=True)), search)
        return sp.Add(*parts)

    outside = [side.xreplace(dict.fromkeys(side.atoms(*REGIONS), sp.Dummy())) for side in sides]
    sides = [side.replace(lambda e: isinstance(e, REGIONS), explicit) for side in sides]
    for rule in (r for r in rules if any(side.has(r.lhs) for side in outside)):
        draft.release(rule, lambda _, rule=rule: draft.kernel.line(rule).grounds)  # type: ignore[misc]
        sides = [substituted(side, {rule.lhs: rule.rhs}) for side in sides]
    found = [evaluated(draft, side) for side in sides]
    for part, evidence in (item for side in found for item in side.parts.items()):
        if not is_immediate(part):
            draft.show(evaluation, part, evidence)
    sides = [side.value for side in found]
    for node in (node for side in sides for node in side.atoms(sp.Integral)):
        if any(is_function(s) and s.depends[:3] == SPACE for s in node.function.free_symbols):
            raise RejectedError("the rules must give every field in the integrals explicitly")
    relation = _at_its_place(draft, Relation(sides[0], sign, sides[1]))
    sizes = set().union(*(size.free_symbols for size in shape._sizes))
    if is_one_region:
        draft.suppose(Relation(REGION, "=", shape._label), Kind.DOMAIN, is_remote=True)
    # Unless a function takes up the change, another size would need other values.
    held = {v for v in sizes if is_one_region or not has_function_of(relation.residual, v)}
    draft.fix(*held)
    return draft.conclude(relation, tidy)


def _require_room(draft: Draft, equation: Relation, shape: Shape, sides: list[sp.Expr]) -> None:
    """The law was found for regions within its domain, so the shape must lie there."""
    kinds = {type(node) for side in sides for node in side.atoms(*REGIONS)}
    inside = VolumeIntegral if kinds & {VolumeIntegral, OutwardFlux} else Flux
    for kind in (*(kinds & {Circulation, OutwardFlux}), *([inside] if kinds else [])):
        for patch in shape._patches(kind):
            sweep = patch.sweep(equation.residual, is_boundary=kind is not inside)
            draft.vary(equation, sweep, only_there=kind is inside)
    draft.release(equation, lambda passed: domains.for_the_boundary(passed, False))


def _with_rules(
    draft: Draft, node: sp.Expr, rules: Sequence[Relation], patches: Sequence[Patch]
) -> sp.Expr:
    """The integrand with the rules put in, each of which must hold all over the patches."""
    body = node.args[0]
    is_boundary = isinstance(node, Circulation | OutwardFlux)
    for rule in (*rules, *rules):
        if (after := substituted(body, {rule.lhs: rule.rhs})) == body:
            continue
        for sweep in domains.sweeps_over(rule, [body]):
            draft.vary(rule, sweep)
        for patch in patches:
            draft.vary(rule, patch.sweep(body, is_boundary), only_there=True)
        body = after
    for sweep in (s for s in sweeps_in(body) if s.differentiates and not is_boundary):
        for place in domains.poles_and_jumps(sweep.operand, sweep):
            if patches[0].span.meets(Relation(place, "=", 0), draft.conditions):
                raise RejectedError(f"{node} spans the singularity {place} = 0")
    short = draft.shortest(body)
    draft.require(short, body, "the integrand")
    return short


def _integral(draft: Draft, shape: Shape, patch: Patch, body: sp.Expr) -> sp.Expr:
    terms = sp.Add.make_args(sp.expand_mul(body)) if body.has(sp.DiracDelta) else (body,)
    thin = {term: _thin_source(draft, shape, patch, term) for term in terms}
    return sp.Add(*(patch.integral(term) if v is None else v for term, v in thin.items()))


def _thin_source(draft: Draft, shape: Shape, patch: Patch, term: sp.Expr) -> sp.Expr | None:
    """Delta functions of Cartesian coordinates, in a round shape: integrate along its chords."""
    own = {variable for variable, _, _ in patch.span.limits}
    axes = [q for q in SPACE if any(delta.has(q) for delta in term.atoms(sp.DiracDelta))]
    if set(axes) <= own:
        return None
    whole = patch.span.limits == shape._limits
    if not whole or (is_vector(patch.element) and patch.element != rho * z_hat):
        raise RejectedError(f"{term} can be integrated over a ball, a cylinder or a disc only")
    body = worked_out(Dot(z_hat, term) if is_vector(patch.element) else term)
    body = body.xreplace(in_terms_of(CARTESIAN))
    known: dict[sp.Symbol, sp.Expr] = {}
    for axis in axes:
        if body == 0:
            return body
        point = _place_of_source(body, axis)
        if _misses(draft, shape, body, axis, known):
            return sp.S.Zero
        low, high = shape._chord(axis, known)
        if position_of(point, low, high, draft.rely_on_conditions(point, low, high)):
            return sp.S.Zero
        body, known[axis] = evaluated(draft, sp.Integral(body, (axis, -sp.oo, sp.oo))).value, point
    limits: list[Limits] = []
    for axis in (q for q in SPACE if q not in axes):
        low, high = shape._chord(axis, known)
        known[axis] = axis
        if low == high:
            body = worked_out(ValueAt(body, axis, low))
        else:
            limits.insert(0, (axis, low, high))
    return sp.Integral(body, *limits) if limits else body


def _place_of_source(body: sp.Expr, axis: sp.Symbol) -> sp.Expr:
    delta = next(d for d in body.atoms(sp.DiracDelta) if d.has(axis))
    return sp.expand(axis - delta.args[0] / delta.args[0].diff(axis))


def _misses(
    draft: Draft, shape: Shape, body: sp.Expr, axis: sp.Symbol, known: dict[sp.Symbol, sp.Expr]
) -> bool:
    """Whether the source lies beyond a round shape, though each coordinate alone is in range."""
    axes = [q for q in SPACE if any(delta.has(q) for delta in body.atoms(sp.DiracDelta))]
    others = known | {q: _place_of_source(body, q) for q in axes if q != axis}
    low, high = shape._chord(axis, others)
    beyond = Relation(_place_of_source(body, axis) ** 2, ">", high**2)
    return low == -high and follows(beyond, draft.rely_on_conditions(beyond.residual))


def _at_its_place(draft: Draft, relation: Relation) -> Relation:
    """Write f(a) as f, on the domain r = a, if that is the only point at which the line looks."""
    nodes = relation.residual.atoms(ValueAt)
    places = {node.args[1:] for node in nodes}
    if len(places) != 1:
        return relation
    ((variable, value),) = places
    blank = relation.residual.xreplace(dict.fromkeys(nodes, sp.Dummy()))
    if varies_with(blank, variable) or varies_with(value, variable):
        return relation
    draft.suppose(Relation(variable, "=", value), Kind.DOMAIN)
    return relation.map(lambda side: side.xreplace({node: node.args[0] for node in nodes}))
