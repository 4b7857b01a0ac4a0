"""Results that have no numeric function, against computations that share nothing with them."""

import numpy as np
import pytest
from emsym.derivations import field_momentum, multilayers, slab_guide
from emsym.derivations.quantities import epsilon_1, epsilon_2
from scipy import integrate, linalg

from emsym import solvers
from emsym.algebra import Dot, components_of, x_hat, z_hat
from emsym.algebra.numeric import evaluate
from emsym.physics import epsilon, instant


def value(expr, point):
    return complex(evaluate(expr, point))


@pytest.mark.parametrize("kind", ["te", "tm"])
def test_the_modes_of_a_slab_against_finite_differences(catalogue, kind):
    core, cladding, half, step = 4.0, 2.0, 2.0, 0.004
    x = np.arange(-12, 12, step) + step / 2
    eps_r = np.where(abs(x) < half, core, cladding)
    # With k₀ = 1 the profile obeys p (F′/p)′ + ε F = β² F, where p is 1 for TE and ε for TM.
    p = eps_r if kind == "tm" else np.ones_like(x)
    link = 2 / (p[1:] + p[:-1]) / step**2
    diagonal = eps_r - p * (np.append(link, link[-1]) + np.append(link[0], link))
    squares = linalg.eigvalsh_tridiagonal(
        diagonal, link * np.sqrt(p[1:] * p[:-1]), select="v", select_range=(cladding, core)
    )
    # V = 2√2 lies between π/2 and π, so there are two modes.
    for square, parity in zip(squares, ("odd", "even"), strict=True):
        condition = catalogue.derive(f"slab_{parity}_{kind}_modes").relation
        point = {slab_guide.kappa: np.sqrt(core - square), slab_guide.a: half}
        found = value(condition.rhs, point | {epsilon_1: core, epsilon_2: cladding})
        assert found == pytest.approx(np.sqrt(square - cladding), rel=2e-3)


def test_airys_formula_and_the_bragg_mirror_against_the_solver(catalogue):
    m, film = multilayers, np.sqrt(3 - 0.5j)
    faces = {m.r_12: (1 - film) / (1 + film), m.r_23: (film - 1.5) / (film + 1.5)}
    airy = catalogue.derive("airy_reflection").relation.rhs
    found = value(airy, faces | {m.delta: 2 * np.pi * film * 0.3})
    assert found == pytest.approx(solvers.multilayer(1, [1, film**2, 2.25], [0.3]).r)

    indices = np.array([2.3, 1.4] * 3)
    bragg = catalogue.derive("bragg_reflection").relation.rhs
    found = value(bragg, {m.Y_1: 1, m.Y_3: 1.5, m.Y_H: 2.3, m.Y_L: 1.4, m.N: 3})
    assert found == pytest.approx(solvers.multilayer(1, [1, *indices**2, 2.25], 0.25 / indices).r)


@pytest.mark.parametrize("sign", [1, -1])
def test_the_stress_between_two_charges_is_coulombs_force(catalogue, sign):
    """Charges of 4π and ±4π stand at z = −1 and z = 1, where ε is 1."""
    stress = catalogue.derive("maxwell_stress").relation.rhs
    across, along = field_momentum.E_n.like("across", "E_x"), field_momentum.E_n
    fields = {instant.E: across * x_hat + along * z_hat, instant.H: 0, field_momentum.u_hat: z_hat}
    (pull,) = components_of(Dot(z_hat, stress.xreplace(fields)))

    def ring(rho):
        cube = (1 + rho**2) ** 1.5
        point = {across: (1 + sign) * rho / cube, along: (1 - sign) / cube, epsilon: 1}
        return 2 * np.pi * rho * value(pull, point).real

    assert integrate.quad(ring, 0, np.inf)[0] == pytest.approx(-sign * np.pi)
