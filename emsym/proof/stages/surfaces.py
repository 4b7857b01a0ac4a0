"""The faces of a pillbox and the sides of a loop, and what is left as they flatten."""

from __future__ import annotations

from itertools import pairwise

import sympy as sp

from emsym.algebra import (
    CARTESIAN,
    Circulation,
    Cross,
    Dot,
    Partial,
    Quantity,
    Relation,
    t,
    x,
    y,
    z,
    z_hat,
)
from emsym.algebra.boxes import CORNER, FACE_NORMAL, boundary_parts, on_box
from emsym.algebra.coordinates import varies_in_space
from emsym.algebra.dimensions import dimension_of
from emsym.algebra.identities import worked_out
from emsym.algebra.regions import REGIONS
from emsym.algebra.vectors import OrderedSum, is_vector, unordered
from emsym.physics import differential_form
from emsym.physics.boundary import (
    SHEETS,
    SIDES,
    face_area,
    height,
    loop_length,
    loop_normal,
    n_hat,
    perimeter,
    tangent,
)
from emsym.proof.results import Term
from emsym.proof.stages.sheet import Relations, Sheet

_WIDTH, _DEPTH, _HEIGHT = CORNER.values()
#: The box of `algebra.boxes` is the pillbox, and the rim of its face x = 0 is the loop.
_ON_THE_BOX = {
    n_hat: z_hat,
    loop_normal: FACE_NORMAL,
    tangent: worked_out(Cross(FACE_NORMAL, z_hat)),
    face_area: _WIDTH * _DEPTH,
    loop_length: _DEPTH,
    perimeter: 2 * (_WIDTH + _DEPTH),
    height: _HEIGHT,
}
_PILLBOX = (
    "The faces of the pillbox have the area {size}, and lie on either side of the surface. "
    "The outward normal is {normal} on the top face, and its opposite on the bottom face.",
    "The wall has the height {height} and the perimeter {perimeter}. The mean {mean} of the "
    "outward field on it stays bounded, so its flux vanishes with the height.",
    "Add the three parts.",
    "The pillbox holds a piece of the surface, with whatever lies on it. The rest of what it holds "
    "is a mean density, marked by a bar, times a volume that vanishes.",
    "Equate the two sides, and divide by {size}.",
)
_LOOP = (
    "The long sides of the loop have the length {size}, and lie on either side of the surface. "
    "With {across} normal to the loop, the top side runs along {along}, and the bottom side back.",
    "The two ends have the height {height}. The mean {mean} of the field along them stays "
    "bounded, so their share vanishes with the height.",
    "Add the parts. The factors of a triple product may change places in a cycle.",
    "The fluxes through the loop are along {across}. That of a bounded field is its mean, marked "
    "by a bar, times an area that vanishes. Only a sheet of current in the surface can remain.",
    "Equate the two sides. This holds for every direction {across} in the surface.",
)


def flattening(law: Relation, condition: Relation, sheet: Sheet) -> None:
    """From an integral law to its boundary condition, one part of the boundary at a time."""
    whole = law.lhs
    if not isinstance(whole, REGIONS) or (field := whole.args[0]) not in SIDES:
        return
    is_loop = isinstance(whole, Circulation)
    size, direction = (loop_length, tangent) if is_loop else (face_area, n_hat)
    kind, sentences = ("loop", _LOOP) if is_loop else ("pillbox", _PILLBOX)
    top, bottom, rest = names = _names(whole)
    meanings = dict(zip(names, boundary_parts(_in_a_layer(whole, field)), strict=True))

    def chain(*sides: sp.Expr) -> Relations:
        """Equalities, and a limit where the height drops out. Each is tried on a test layer."""
        links = []
        for a, b in pairwise(sides):
            claim = Relation(a, "→" if a.has(height, rest) and not b.has(height) else "=", b)
            links.append(sheet.require(_flat(a, field, meanings), _flat(b, field, meanings), claim))
        return tuple(links)

    mean = _mean(field)
    wall = height * (2 if is_loop else perimeter) * mean
    below, above = SIDES[field]
    terms: dict[str, Term] = {
        "size": size,
        "normal": n_hat,
        "height": height,
        "perimeter": perimeter,
    }
    terms |= {"mean": mean, "across": loop_normal}
    terms["along"] = Relation(tangent, "=", Cross(loop_normal, n_hat))

    def write(index: int, *relations: Relation) -> None:
        sheet.write(kind, sentences[index], *relations, **terms)

    def summed(side: sp.Expr) -> sp.Expr:
        return size * (Dot(loop_normal, side) if is_loop else side)

    faces = chain(top, size * Dot(direction, above)), chain(bottom, -size * Dot(direction, below))
    write(0, *faces[0], *faces[1])
    write(1, *chain(rest, wall, sp.S.Zero))
    jump = size * Dot(direction, above - below)
    turned = [summed(condition.lhs)] if is_loop else []
    write(2, *chain(whole, OrderedSum(top, bottom, rest), jump, *turned))
    sources: list[Relation] = []
    for term in sp.Add.make_args(law.rhs) if law.rhs != 0 else ():
        source = term.as_coeff_Mul()[1]
        (density,) = (q for q in source.free_symbols if getattr(q, "depends", ()))
        bulk = Partial(_mean(density), t) if source.has(Partial) else _mean(density)
        left = summed(SHEETS[density]) if density in SHEETS else sp.S.Zero
        sources += chain(source, OrderedSum(left, size * height * bulk), left)
    write(3, *sources)
    flattened = Relation(summed(condition.lhs), "=", summed(condition.rhs))
    gaps = [_flat(line.residual, field, {}) for line in (flattened, law)]
    write(4, sheet.require(gaps[0], gaps[1], flattened))


def _names(whole: sp.Expr) -> list[Quantity]:
    is_loop, unit = isinstance(whole, Circulation), dimension_of(whole)
    letter, parts = (r"\Gamma", "top bottom ends") if is_loop else (r"\Phi", "top bottom wall")
    return [Quantity(f"part_{p}", rf"{letter}_{{\mathrm{{{p}}}}}", unit) for p in parts.split()]


def _mean(field: Quantity) -> Quantity:
    letter = field.latex.replace(r"\mathbf", "")
    name = f"mean_{field.name}"
    return Quantity(name, rf"\bar{{{letter}}}", field.dimension, real=True, depends=(t,))


def _constant(quantity: Quantity, label: str = "") -> sp.Expr:
    if not quantity.vector:
        return sp.Symbol(f"{quantity.name}{label}")
    return sum(sp.Symbol(f"{quantity.name}{label}.{u.name}") * u for u in CARTESIAN.basis)


def _in_a_layer(expr: sp.Expr, subject: sp.Expr) -> sp.Expr:
    """Put in test fields that pass from side 1 to side 2 within the box, and sources in a sheet.

    A current is a field if it is the `subject` of the law, and otherwise a source.
    """
    fields = {d: _constant(value) / _HEIGHT + _constant(d) for d, value in SHEETS.items()}
    for field, (below, above) in SIDES.items():
        across = _constant(below) + (_constant(above) - _constant(below)) * z / _HEIGHT
        # The slopes give the wall a flux, and leave the mean over each face as it is.
        along = _constant(field, "'") * (x - _WIDTH / 2) * z + _constant(field) * (y - _DEPTH / 2)
        if field == subject or field not in SHEETS:
            fields[field] = (across + along) * (1 + t)
    return expr.xreplace(fields)


def _flat(expr: sp.Expr, subject: sp.Expr, meanings: dict[Quantity, sp.Expr]) -> sp.Expr:
    """The value of an expression for the test fields, when the box has no height left."""
    values = [*SHEETS.values(), *(side for pair in SIDES.values() for side in pair)]
    expr = unordered(expr)
    expr = expr.xreplace({p: sp.Dummy() for p in expr.atoms(Partial) if not varies_in_space(p)})
    expr = _in_a_layer(expr, subject).xreplace(_ON_THE_BOX | {q: _constant(q) for q in values})
    value = sp.expand(worked_out(on_box(expr)).xreplace(meanings))
    return value.xreplace({_HEIGHT: sp.S.Zero, t: sp.S.Zero})


def on_a_flat_box(law: Relation, condition: Relation) -> tuple[sp.Expr, sp.Expr]:
    """An integral law and its boundary condition, each summed over the flattened test box."""
    gap = condition.residual
    summed = loop_length * Dot(loop_normal, gap) if is_vector(gap) else face_area * gap
    subject = differential_form(law).lhs.args[0]
    return _flat(law.residual, subject, {}), _flat(summed, subject, {})
