"""The potential, and the equations that it obeys."""

from sympy import Expr, oo, pi

from emsym.algebra import (
    Circulation,
    Laplacian,
    Partial,
    Relation,
    ValueAt,
    r,
    r_hat,
    rho,
    t,
    z,
)
from emsym.physics import epsilon
from emsym.physics.instant import B, E, charge_density
from emsym.proof import Derivation, Relations, result

from ..maxwell import faraday_law_physical
from .gauss import E_r, ball_field, gauss_law_in_medium, line_charge_field, point_charge_field
from .quantities import Q, V, a, b

V_r, V_rho, V_z = (V.like(f"V_of_{q.name}", "V", depends=(q,)) for q in (r, rho, z))


@result("A static electric field has no curl")
def electrostatic_curl(d: Derivation) -> Relations:
    """A charge that is carried round any closed path gains no energy."""
    steady = d.assume(Partial(B, t), "=", 0, why="Nothing changes with time.")
    local = d.substitute(
        d.use(faraday_law_physical), steady, why="Faraday's law loses its right side."
    )
    return local, d.deduce(Circulation(E), 0, local, why="Apply Stokes's theorem.")


@result("The electrostatic potential")
def electrostatic_potential(d: Derivation) -> Relation:
    """The field points downhill, from high potential to low. A constant may be added to the
    potential, so only its differences matter.
    """
    no_curl, _ = d.use(electrostatic_curl)
    return d.potential(E, V, no_curl, why="A field with no curl is a gradient.")


@result("Poisson's equation")
def poisson_equation(d: Derivation) -> Relation:
    """With the potential on the boundary, this one equation settles an electrostatic problem."""
    law = d.substitute(
        d.use(gauss_law_in_medium),
        d.use(electrostatic_potential),
        why="Put the potential into Gauss's law.",
    )
    return d.solve(law, Laplacian(V), why="Change the sign.")


@result("Laplace's equation")
def laplace_equation(d: Derivation) -> Relation:
    """Where there is no charge, the potential has neither a peak nor a hollow."""
    empty = d.assume(charge_density, "=", 0, why="There is no charge in the region.")
    return d.substitute(d.use(poisson_equation), empty, why="Drop the source.")


def slope_of(d: Derivation, potential: Expr, field: Relation) -> Relation:
    """The equation for a potential that varies only along its field."""
    gradient = d.use(electrostatic_potential, {V: potential})
    (slope,) = d.components(
        d.substitute(gradient, field, why="Put in the field."),
        why="Take the only component that is not zero.",
    )
    return slope


@result("The potential of a point charge")
def point_charge_potential(d: Derivation) -> Relation:
    """It is the work per unit charge that brings another charge in from far away."""
    slope = slope_of(d, V_r, d.use(point_charge_field)[1])
    far = d.assume(ValueAt(V_r, r, oo), "=", 0, why="Count the potential from infinity.")
    return d.solve_ode(slope, V_r, far, why="Integrate inwards.")


@result("The potential of a line charge")
def line_charge_potential(d: Derivation) -> Relation:
    """An endless line has an infinite charge, so its potential cannot be counted from infinity. It
    is counted from some finite distance.
    """
    slope = slope_of(d, V_rho, d.use(line_charge_field)[1])
    zero = d.assume(ValueAt(V_rho, rho, b), "=", 0, why="Count the potential from the radius b.")
    return d.solve_ode(slope, V_rho, zero, why="Integrate from there.")


@result("The potential of a charged ball")
def ball_potential(d: Derivation) -> Relations:
    """Integrate the field inwards, first through the space outside and then through the ball. At
    the centre the potential is one and a half times that at the surface.
    """
    radial = d.assume(E, "=", E_r * r_hat, why="No direction is special.")
    slope = slope_of(d, V_r, radial)
    inner, outer = (
        d.substitute(slope, field, why="Put in the field of one region.")
        for field in d.use(ball_field)
    )
    far = d.assume(ValueAt(V_r, r, oo), "=", 0, why="Count the potential from infinity.")
    outside = d.solve_ode(outer, V_r, far, why="Integrate inwards.")
    surface = d.evaluate(outside, r, a, why="Go to the surface.")
    return d.solve_ode(
        inner,
        V_r,
        surface,
        why="Integrate on inwards, from that value.",
        tidy=Q * (3 * a**2 - r**2) / (8 * pi * epsilon * a**3),
    ), outside
