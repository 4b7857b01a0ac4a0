"""Boundary conditions.

A flat loop or pillbox straddles the surface between two media, and its height goes to zero. The
fields stay bounded, so only sources that lie in the surface itself survive. The normal points from
medium 1 into medium 2.
"""

from emsym.algebra import Cross, Dot, Relation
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
    surface_current,
)
from emsym.proof import Derivation, Relations, result

from .notes import fields
from .quantities import epsilon_1, epsilon_2, mu_1, mu_2

HERE = "§1, Condizioni al contorno"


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


@result("Normal B", printed=fields(HERE, r"\mathbf{n}_0 \cdot (\mathbf{B}_2 - \mathbf{B}_1) = 0"))
def normal_b_condition(d: Derivation) -> Relation:
    """The normal magnetic flux density is continuous."""
    return d.across_boundary(
        d.use(gauss_magnetic_integral), why="Flatten a pillbox onto the surface."
    )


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


@result(
    "Tangential E", printed=fields(HERE, r"\mathbf{n}_0 \times (\mathbf{E}_2 - \mathbf{E}_1) = 0")
)
def tangential_e_condition(d: Derivation) -> Relation:
    """The tangential electric field is continuous."""
    law = d.use(faraday_integral)
    none = d.assume(instant.J_m, "=", 0, why="No magnetic current flows on the surface.")
    law = d.substitute(law, none, why="Drop it.")
    return d.across_boundary(
        law, why="Flatten a loop onto the surface; its flux vanishes with its area."
    )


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


@result(
    "Tangential H",
    printed=fields(HERE, r"\mathbf{n}_0 \times (\mathbf{H}_2 - \mathbf{H}_1) = \mathbf{K}"),
)
def tangential_h_condition(d: Derivation) -> Relation:
    """The tangential magnetic field jumps by the surface current, turned through a right angle."""
    return d.across_boundary(d.use(ampere_integral), why="Flatten a loop onto the surface.")


@result(
    "Tangential B",
    printed=fields(
        HERE,
        r"\mathbf{n}_0 \times (\mathbf{B}_2 - \frac{\mu_2}{\mu_1} \mathbf{B}_1) = \mu_2 \mathbf{K}",
    ),
)
def tangential_b_condition(d: Derivation) -> Relation:
    """The same condition, for the flux density."""
    jump = d.use(tangential_h_condition)
    sides = d.solve_together(magnetic_sides(d), [H_1, H_2], why="Write H through B on each side.")
    jump = d.substitute(jump, *sides, why="Put these in.")
    return d.solve(jump, Cross(n_hat, B_2), why="Solve for side 2.")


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
