"""Results that have no numeric function, against sums and integrations that emsym did not make."""

import numpy as np
import pytest
from numpy import pi
from pytest import approx
from scipy import integrate

from emsym.algebra.numeric import evaluate


@pytest.fixture
def values(catalogue):
    def right_sides(name, **given):
        sides = [relation.rhs for relation in catalogue.derive(name).relations]
        return [float(evaluate(e, {s: given[s.name] for s in e.free_symbols})) for e in sides]

    return right_sides


def test_the_image_earths_the_whole_sphere(values):
    image, place = values("sphere_image", charge=2, a=1.5, gap=4)
    surface = 1.5 * np.exp(1j * np.linspace(0, pi, 7))
    assert 2 / abs(surface - 4) + image / abs(surface - place) == approx(0, abs=1e-14)


def test_the_induced_charge_pulls_as_the_image_does(values):
    given = {"charge": 2, "height": 0.7, "epsilon": 3}

    def pull(rho):
        ring = 2 * pi * rho * values("plane_induced_charge", rho=rho, **given)[0]
        return 2 * ring * 0.7 / (4 * pi * 3 * (rho**2 + 0.7**2) ** 1.5)

    assert values("plane_image_force", **given) == approx([integrate.quad(pull, 0, np.inf)[0]])


def test_the_multipole_expansion_leaves_the_octupole(values):
    charges, places = np.array([1, -2, 4]), np.array([0.3 + 0.1j, -0.5j, -0.2 + 0.4j])
    along, square = places.real, abs(places) ** 2
    moments = {"Q": 3, "p_r": charges @ along, "quadrupole": charges @ (3 * along**2 - square) / 2}

    def error(r):
        exact = (charges / abs(r - places)).sum() / (4 * pi)
        return values("multipole_expansion", r=r, epsilon=1, **moments)[0] - exact

    assert error(100) / error(200) == approx(2**4, rel=0.02)


@pytest.mark.parametrize("natural", [2, 1.2])
def test_damped_circuits(values, natural):
    def rates(t, state):
        return [state[1], -2 * 2 * state[1] - natural**2 * state[0]]

    given = {"Q_0": 3, "t": 1.5, "damping_rate": 2, "omega_natural": natural, "rate_spread": 1.6}
    if natural == 2:
        _, found = values("rlc_critical_damping", inductance=1, capacitance=1, **given)
    else:
        found, spread = values("rlc_overdamping", **given)
        assert spread == approx(1.6)
    assert found == approx(
        integrate.solve_ivp(rates, (0, 1.5), [3, 0], rtol=1e-10, atol=0.1**12).y[0, -1]
    )
