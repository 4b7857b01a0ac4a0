"""Boundary conditions.

A flat loop or pillbox straddles the surface between two media, and its height goes to zero. The
fields stay bounded, so only sources that lie in the surface itself survive. The normal points from
medium 1 into medium 2.
"""

from typing import Any

from sympy import Expr

from emsym.algebra import Cross, Dot, Quantity, Relation, x_hat, y_hat, z_hat
from emsym.codegen import Argument, Function
from emsym.physics import (
    B_1,
    B_2,
    D_1,
    D_2,
    E_1,
    E_2,
    H_1,
    H_2,
    ampere_integral,
    electric_medium,
    epsilon,
    faraday_integral,
    gauss_electric_integral,
    gauss_magnetic_integral,
    instant,
    magnetic_medium,
    mu,
    n_hat,
    surface_charge,
    surface_current,
)
from emsym.proof import Derivation, Relations, result

from . import arguments as args
from .notes import fields
from .quantities import epsilon_1, epsilon_2, mu_1, mu_2

HERE = "§1, Condizioni al contorno"

#: The numeric functions. They give the fields just inside medium 2. The normal is z; tangential
#: fields lie along x, currents along y.
FUNCTIONS: list[Function] = []


def electric_sides(d: Derivation) -> Relations:
    return (
        d.use(electric_medium, {instant.D: D_1, instant.E: E_1, epsilon: epsilon_1}),
        d.use(electric_medium, {instant.D: D_2, instant.E: E_2, epsilon: epsilon_2}),
    )


def magnetic_sides(d: Derivation) -> Relations:
    return (
        d.use(magnetic_medium, {instant.B: B_1, instant.H: H_1, mu: mu_1}),
        d.use(magnetic_medium, {instant.B: B_2, instant.H: H_2, mu: mu_2}),
    )


@result(
    "Normal D", printed=fields(HERE, r"\mathbf{n}_0 \cdot (\mathbf{D}_2 - \mathbf{D}_1) = \sigma")
)
def normal_d_condition(d: Derivation) -> Relation:
    """The normal flux density jumps by the surface charge."""
    return d.across_boundary(
        d.use(gauss_electric_integral), why="Flatten a pillbox onto the surface."
    )


charge_arg = args.phasor(
    "surface_charge", r"\rho_{s}", "C/m^2", "surface charge density", 1e-9, default=0
)
current_arg = args.phasor(
    "surface_current", "K_{y}", "A/m", "surface current, along n × the field", 0.5, default=0
)
d_1_arg = args.phasor("d_1", "D_{1}", "C/m^2", "electric flux density in medium 1", 1e-9)
SURFACE = args.TWO_MEDIA | {
    n_hat: z_hat,
    surface_charge: charge_arg,
    surface_current: current_arg * y_hat,
}


def in_medium_2(
    name: str,
    condition: Any,
    sides: tuple[Expr, Expr],
    axis: Expr,
    given: Argument,
    *others: Argument,
) -> Function:
    """A condition, solved for the component along `axis` of the second of its `sides`."""
    wanted = Quantity("wanted", given.latex.replace("1", "2"), given.dimension)
    return Function(
        name,
        condition,
        [given, *others],
        SURFACE | {sides[0]: given * axis, sides[1]: wanted * axis},
        solve_for=[wanted],
        returns=wanted,
        title=f"{condition.title} in medium 2",
    )


FUNCTIONS += [
    in_medium_2("boundary_normal_d", normal_d_condition, (D_1, D_2), z_hat, d_1_arg, charge_arg)
]


@result(
    "Normal E",
    printed=fields(
        HERE,
        r"\mathbf{n}_0 \cdot (\mathbf{E}_2 - \frac{\epsilon_1}{\epsilon_2} \mathbf{E}_1) = \frac{\sigma}{\epsilon_2}",
    ),
)
def normal_e_condition(d: Derivation) -> Relation:
    """The normal field jumps even with no charge, because the permittivity does."""
    jump = d.substitute(
        d.use(normal_d_condition), *electric_sides(d), why="Write D through E on each side."
    )
    return d.solve(jump, Dot(n_hat, E_2), why="Solve for the field on side 2.")


e_1_arg = args.phasor("e_1", "E_{1}", "V/m", "electric field in medium 1", 100)
FUNCTIONS += [
    in_medium_2(
        "boundary_normal_e",
        normal_e_condition,
        (E_1, E_2),
        z_hat,
        e_1_arg,
        args.eps_r1,
        args.eps_r2,
        charge_arg,
    )
]


@result("Normal B", printed=fields(HERE, r"\mathbf{n}_0 \cdot (\mathbf{B}_2 - \mathbf{B}_1) = 0"))
def normal_b_condition(d: Derivation) -> Relation:
    """The normal magnetic flux density is continuous."""
    return d.across_boundary(
        d.use(gauss_magnetic_integral), why="Flatten a pillbox onto the surface."
    )


b_1_arg = args.phasor("b_1", "B_{1}", "T", "magnetic flux density in medium 1", 1e-6)
FUNCTIONS += [in_medium_2("boundary_normal_b", normal_b_condition, (B_1, B_2), z_hat, b_1_arg)]


@result(
    "Normal H",
    printed=fields(
        HERE, r"\mathbf{n}_0 \cdot (\mathbf{H}_2 - \frac{\mu_1}{\mu_2} \mathbf{H}_1) = 0"
    ),
)
def normal_h_condition(d: Derivation) -> Relation:
    """The normal magnetic field is weaker where the permeability is greater."""
    jump = d.substitute(
        d.use(normal_b_condition), *magnetic_sides(d), why="Write B through H on each side."
    )
    return d.solve(jump, Dot(n_hat, H_2), why="Solve for the field on side 2.")


h_1_arg = args.phasor("h_1", "H_{1}", "A/m", "magnetic field in medium 1")
FUNCTIONS += [
    in_medium_2(
        "boundary_normal_h", normal_h_condition, (H_1, H_2), z_hat, h_1_arg, args.mu_r1, args.mu_r2
    )
]


@result(
    "Tangential E", printed=fields(HERE, r"\mathbf{n}_0 \times (\mathbf{E}_2 - \mathbf{E}_1) = 0")
)
def tangential_e_condition(d: Derivation) -> Relation:
    """The tangential electric field is continuous."""
    law = d.use(faraday_integral)
    none = d.assume(instant.J_m, "=", 0, why="No magnetic current flows on the surface.")
    law = d.substitute(law, none, why="Drop it.")
    return d.across_boundary(law, why="Flatten a loop onto the surface.")


FUNCTIONS += [
    in_medium_2("boundary_tangential_e", tangential_e_condition, (E_1, E_2), x_hat, e_1_arg)
]


@result(
    "Tangential D",
    printed=fields(
        HERE, r"\mathbf{n}_0 \times (\mathbf{D}_2 - \frac{\epsilon_2}{\epsilon_1} \mathbf{D}_1) = 0"
    ),
)
def tangential_d_condition(d: Derivation) -> Relation:
    """The tangential flux density is in the ratio of the permittivities."""
    jump = d.use(tangential_e_condition)
    sides = d.solve_together(electric_sides(d), [E_1, E_2], why="Write E through D on each side.")
    jump = d.substitute(jump, *sides, why="Put these in.")
    return d.solve(jump, Cross(n_hat, D_2), why="Solve for side 2.")


FUNCTIONS += [
    in_medium_2(
        "boundary_tangential_d",
        tangential_d_condition,
        (D_1, D_2),
        x_hat,
        d_1_arg,
        args.eps_r1,
        args.eps_r2,
    )
]


@result(
    "Tangential H",
    printed=fields(HERE, r"\mathbf{n}_0 \times (\mathbf{H}_2 - \mathbf{H}_1) = \mathbf{K}"),
)
def tangential_h_condition(d: Derivation) -> Relation:
    """The tangential magnetic field jumps by the surface current, turned through a right angle."""
    return d.across_boundary(d.use(ampere_integral), why="Flatten a loop onto the surface.")


FUNCTIONS += [
    in_medium_2(
        "boundary_tangential_h", tangential_h_condition, (H_1, H_2), x_hat, h_1_arg, current_arg
    )
]


@result(
    "Tangential B",
    printed=fields(
        HERE,
        r"\mathbf{n}_0 \times (\mathbf{B}_2 - \frac{\mu_2}{\mu_1} \mathbf{B}_1) = \mu_2 \mathbf{K}",
    ),
)
def tangential_b_condition(d: Derivation) -> Relation:
    """With no surface current, the tangential flux density is in the ratio of the permeabilities."""
    jump = d.use(tangential_h_condition)
    sides = d.solve_together(magnetic_sides(d), [H_1, H_2], why="Write H through B on each side.")
    jump = d.substitute(jump, *sides, why="Put these in.")
    return d.solve(jump, Cross(n_hat, B_2), why="Solve for side 2.")


FUNCTIONS += [
    in_medium_2(
        "boundary_tangential_b",
        tangential_b_condition,
        (B_1, B_2),
        x_hat,
        b_1_arg,
        args.mu_r1,
        args.mu_r2,
        current_arg,
    )
]


@result("A surface that carries no current")
def tangential_continuity(d: Derivation) -> Relations:
    """Only a perfect conductor carries a surface current. Between other media, both tangential
    fields are continuous.
    """
    electric, magnetic = d.use(tangential_e_condition), d.use(tangential_h_condition)
    none = d.assume(surface_current, "=", 0, why="Both conductivities are finite.")
    return (
        d.solve(electric, Cross(n_hat, E_2), why="The electric field is the same on both sides."),
        d.solve(
            d.substitute(magnetic, none, why="Drop the current."),
            Cross(n_hat, H_2),
            why="So is the magnetic field.",
        ),
    )
