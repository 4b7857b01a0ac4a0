"""The fields just inside medium 2. The normal is z; tangential fields lie along x, currents along y."""

from emsym import physics
from emsym.algebra import Quantity, x_hat, y_hat, z_hat
from emsym.codegen import Function
from emsym.physics import B_1, B_2, D_1, D_2, E_1, E_2, H_1, H_2, n_hat

from .. import boundary_conditions as boundary
from .arguments import TWO_MEDIA, eps_r1, eps_r2, mu_r1, mu_r2, phasor

charge = phasor("surface_charge", r"\rho_{s}", "C/m^2", "surface charge density", 1e-9, default=0)
current = phasor(
    "surface_current", "K_{y}", "A/m", "surface current, along n × the field", 0.5, default=0
)
e_1 = phasor("e_1", "E_{1}", "V/m", "electric field in medium 1", 100)
d_1 = phasor("d_1", "D_{1}", "C/m^2", "electric flux density in medium 1", 1e-9)
h_1 = phasor("h_1", "H_{1}", "A/m", "magnetic field in medium 1")
b_1 = phasor("b_1", "B_{1}", "T", "magnetic flux density in medium 1", 1e-6)

SURFACE = TWO_MEDIA | {
    n_hat: z_hat,
    physics.surface_charge: charge,
    physics.surface_current: current * y_hat,
}

FUNCTIONS = [
    Function(
        name,
        result,
        [given, *others],
        SURFACE
        | {
            before: given * axis,
            after: (wanted := Quantity("wanted", given.latex.replace("1", "2"), given.dimension))
            * axis,
        },
        solve_for=[wanted],
        returns=wanted,
        title=f"{result.title} in medium 2",
    )
    for name, result, before, after, axis, given, others in (
        (
            "boundary_normal_e",
            boundary.normal_e_condition,
            E_1,
            E_2,
            z_hat,
            e_1,
            [eps_r1, eps_r2, charge],
        ),
        ("boundary_normal_d", boundary.normal_d_condition, D_1, D_2, z_hat, d_1, [charge]),
        ("boundary_normal_b", boundary.normal_b_condition, B_1, B_2, z_hat, b_1, []),
        ("boundary_tangential_e", boundary.tangential_e_condition, E_1, E_2, x_hat, e_1, []),
        ("boundary_normal_h", boundary.normal_h_condition, H_1, H_2, z_hat, h_1, [mu_r1, mu_r2]),
        (
            "boundary_tangential_d",
            boundary.tangential_d_condition,
            D_1,
            D_2,
            x_hat,
            d_1,
            [eps_r1, eps_r2],
        ),
        ("boundary_tangential_h", boundary.tangential_h_condition, H_1, H_2, x_hat, h_1, [current]),
        (
            "boundary_tangential_b",
            boundary.tangential_b_condition,
            B_1,
            B_2,
            x_hat,
            b_1,
            [mu_r1, mu_r2, current],
        ),
    )
]
