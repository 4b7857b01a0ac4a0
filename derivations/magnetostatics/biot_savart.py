"""The vector potential, and from it the field of any current."""

from sympy import DiracDelta, Expr, Integral, Mul, S, oo, pi

from emsym.algebra import (
    SPACE,
    Circulation,
    Cross,
    Div,
    Flux,
    Laplacian,
    Norm,
    Partial,
    Quantity,
    Relation,
    Sphere,
    ValueAt,
    VolumeIntegral,
    position,
    r,
    rho,
    source_position,
    x_hat,
    y_hat,
    z_hat,
)
from emsym.codegen import Function
from emsym.physics import mu, mu_0, point_source
from emsym.physics.instant import B, J
from emsym.proof import Derivation, result

from ..electrostatics import arguments as args
from ..electrostatics.quantities import SOURCE, R, length
from ..electrostatics.superposition import G
from ..maxwell import gauss_magnetic_law
from ..steady_currents.quantities import current
from .ampere import magnetostatic_curl
from .quantities import COIL, A, B_rho, flux, piece

A_r = Quantity(
    "A_of_r", "A_{z}", "Wb/m", "vector potential along the element", real=True, depends=(r,)
)
J_source = J.like("J_steady_source", r"\mathbf{J}", "current density in the source", depends=SOURCE)
u = Quantity("u", "u", "1", "parameter along the wire", real=True)
u_1, u_2 = (u.like(f"u_{n}", f"u_{{{n}}}", f"its value at end {n}") for n in (1, 2))
path = Quantity(
    "path", r"\mathbf{r}'", "m", "point of the wire", vector=True, real=True, depends=(u,)
)
apart = position - source_position


FUNCTIONS: list[Function] = []


@result("The vector potential of a steady field")
def magnetic_vector_potential(d: Derivation) -> Relation:
    """Any gradient may be added to it, and the field stays the same."""
    return d.potential(B, A, d.use(gauss_magnetic_law), why="A field with no divergence is a curl.")


@result("Magnetic flux")
def flux_by_potential(d: Derivation) -> Relation:
    """The flux through a loop depends only on the loop, and not on the surface that spans it."""
    named = d.define(flux, Flux(B), why="Name the flux through a surface.")
    return d.rewrite(
        named, Circulation(A), d.use(magnetic_vector_potential), why="Apply Stokes's theorem."
    )


@result("Poisson's equation for the vector potential")
def vector_poisson_equation(d: Derivation) -> Relation:
    """Each Cartesian component is an electrostatic problem, with the current in place of the charge."""
    _, law = d.use(magnetostatic_curl)
    law = d.substitute(
        law, d.use(magnetic_vector_potential), why="Put the potential into Ampère's law."
    )
    gauge = d.assume(
        Div(A), "=", 0, why="The divergence is free, and this is Coulomb's choice of it."
    )
    return d.solve(
        d.substitute(law, gauge, why="One term drops out."), Laplacian(A), why="Change the sign."
    )


@result("The potential of a current element")
def current_element_potential(d: Derivation) -> Relation:
    """A steady current cannot end, so an element has a meaning only as a term of the sum round a
    closed circuit. Its potential has the form of that of a point charge.
    """
    A_z = A_r.like("A_along", "A", depends=SPACE)
    source = d.assume(
        J,
        "=",
        current * length * point_source() * z_hat,
        why="A short piece of wire lies along z, at the origin.",
    )
    law = d.substitute(
        d.use(vector_poisson_equation, {A: A_z * z_hat}),
        source,
        why="It drives only that component.",
    )
    law = d.over_volume(
        d.dot(z_hat, law, why="Take that component."), why="Integrate over a volume."
    )
    radial = d.assume(A_z, "=", A_r, why="No direction is special in this equation.")
    law = d.over(law, Sphere(r), radial, why="Take a ball about the element.")
    far = d.assume(ValueAt(A_r, r, oo), "=", 0, why="The potential vanishes far away.")
    return d.solve_ode(law, A_r, far, why="Integrate inwards.")


@result("The vector potential of any current")
def vector_potential_integral(d: Derivation) -> Relation:
    """The potential tends to point the way in which the nearest current flows."""
    share = A_r.like("A_share", "A_{z}", depends=SPACE + SOURCE)
    element = d.use(current_element_potential, {A_r: share, r: R})
    unit = d.define(
        G, share / (mu * current * length), why="Divide by the strength of the element."
    )
    unit = d.substitute(unit, element, why="Put in its potential.")
    total = d.assume(
        A,
        "=",
        mu * VolumeIntegral(G * J_source),
        why="The equation is linear, so each element adds its own potential.",
    )
    distance = d.assume(R, "=", Norm(apart), why="The element is at r′.")
    return d.substitute(total, unit, distance, why="Put in the potential of each element.")


@result("The law of Biot and Savart")
def biot_savart_law(d: Derivation) -> Relation:
    """The field of each element falls as the inverse square, and circles the line of its current."""
    return d.substitute(
        d.use(magnetic_vector_potential),
        d.use(vector_potential_integral),
        why="Take the curl under the integral.",
        tidy=mu / (4 * pi) * VolumeIntegral(Cross(J_source, apart) / Norm(apart) ** 3),
    )


def of_one_piece(d: Derivation, law: Relation, tidy: Expr | None = None) -> Relation:
    thin = d.assume(
        J_source,
        "=",
        current * piece * Mul(*map(DiracDelta, SOURCE)),
        why="Take one short piece of wire, at the origin.",
    )
    return d.integrate(
        d.substitute(law, thin, why="Put in its current."), why="Only the origin counts.", tidy=tidy
    )


@result("The field of a current element")
def current_element_field(d: Derivation) -> Relation:
    """The field vanishes straight ahead of the element, and is strongest beside it."""
    return of_one_piece(
        d, d.use(biot_savart_law), mu * current * Cross(piece, position) / (4 * pi * r**3)
    )


def along_a_wire(
    d: Derivation, field: Quantity, element: Relation, tidy: Expr | None = None
) -> Relation:
    total = d.assume(
        field, "=", Integral(element.lhs, (u, u_1, u_2)), why="The pieces of the wire add."
    )
    return d.substitute(total, element, why="Put in each.", tidy=tidy)


@result("The vector potential of a thin wire")
def wire_vector_potential(d: Derivation) -> Relation:
    """Follow the wire with any parameter, and sum over its pieces."""
    share = A.like("A_of_piece", r"\mathbf{A}'", "potential of one piece", depends=(*SPACE, u))
    size = A_r.like("A_size", "A_{z}", depends=(*SPACE, u))
    element = d.use(current_element_potential, {A_r: size, r: Norm(position - path)})
    turned = d.assume(
        share,
        "=",
        size * Partial(path, u) / length,
        why="The potential of each piece lies along that piece.",
    )
    return along_a_wire(d, A, d.substitute(turned, element, why="Put in its size."))


@result("Biot and Savart for a thin wire")
def biot_savart_wire(d: Derivation) -> Relation:
    """In a thin wire, the integral over the volume becomes one along the wire. The field of a coil
    is computed from this form.
    """
    share = B.like("B_of_piece", r"\mathbf{B}'", "field of one piece", depends=(*SPACE, u))
    moved = {B: share, piece: Partial(path, u), position: position - path, r: Norm(position - path)}
    each = Cross(Partial(path, u), position - path) / Norm(position - path) ** 3
    return along_a_wire(
        d,
        B,
        d.use(current_element_field, moved),
        mu * current / (4 * pi) * Integral(each, (u, u_1, u_2)),
    )


@result("The field beside a straight piece of wire")
def segment_field(d: Derivation) -> Relation:
    """We look in the plane through its middle. Four such pieces make a square loop."""
    straight = {path: u * length * z_hat, u_1: -S.Half, u_2: S.Half}
    law = d.use(biot_savart_wire, straight | {position: rho * x_hat, B: B_rho * y_hat})
    return d.dot(y_hat, d.integrate(law, why="Sum along the wire."), why="The field circles it.")


FUNCTIONS += [
    Function(
        "segment_magnetic_field",
        segment_field,
        [args.distance, args.length, args.current],
        COIL | {rho: args.distance, mu: mu_0},
    )
]
