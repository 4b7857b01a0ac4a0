"""The results against the laws themselves, and against published values."""

import mpmath
import pytest
import sympy as sp
from sympy import I, cos, pi, sin

import emsym
from emsym.algebra import SPHERICAL, components_of, r, theta, x, y, z
from emsym.algebra.numeric import evaluate

OMEGA, MU, EPSILON = sp.Rational(3, 2), sp.Rational(5, 4), sp.Rational(7, 10)
K, ETA = OMEGA * sp.sqrt(MU * EPSILON), sp.sqrt(MU / EPSILON)


def sides(name, **values):
    """The right sides of a result, with values for quantities by their names."""
    found = [relation.rhs for relation in emsym.derive(name).relations]
    return [
        e.xreplace({s: sp.S(values[s.name]) for s in e.free_symbols if s.name in values})
        for e in found
    ]


def value(name, **values):
    return [complex(evaluate(side)) for side in sides(name, **values)]


def cartesian(field):
    """Three functions of x, y and z, built with no help from the engine's curl."""
    if not field.has(r):
        return sp.Matrix(components_of(field))
    distance, azimuth = sp.sqrt(x**2 + y**2 + z**2), sp.atan2(y, x)
    polar = sp.acos(z / distance)
    radial, meridian, round_the_axis = (
        part.subs({r: distance, theta: polar}) for part in components_of(field, SPHERICAL)
    )
    outward = radial * sin(polar) + meridian * cos(polar)
    return sp.Matrix(
        [
            outward * cos(azimuth) - round_the_axis * sin(azimuth),
            outward * sin(azimuth) + round_the_axis * cos(azimuth),
            radial * cos(polar) - meridian * sin(polar),
        ]
    )


def curl(f):
    return sp.Matrix(
        [f[2].diff(y) - f[1].diff(z), f[0].diff(z) - f[2].diff(x), f[1].diff(x) - f[0].diff(y)]
    )


MEDIUM = {
    "omega": OMEGA,
    "mu": MU,
    "epsilon": EPSILON,
    "k": K,
    "eta": ETA,
    "k_1": K,
    "eta_1": ETA,
    "mu_2": MU,
}
GUIDE = {
    "a": 3,
    "b": 7,
    "mode_m": 1,
    "mode_n": 2,
    "k_z": sp.sqrt(K**2 - (pi / 3) ** 2 - (2 * pi / 7) ** 2),
}


@pytest.mark.parametrize(
    ("names", "values"),
    [
        (["hertzian_dipole_field"], {"moment": 2 + I}),
        (["normal_total_fields"], {"E_0": 1, "Gamma_real": sp.Rational(1, 3)}),
        (["standing_wave"], {"E_0": I}),
        (
            ["mirror_electric_field", "mirror_magnetic_field"],
            {"E_0": 1, "theta_i": sp.Rational(1, 2)},
        ),
        (["evanescent_fields"], {"E_t": 1, "decay": 2, "glide": sp.sqrt(K**2 + 4)}),
        (["waveguide_te_mode"], {"voltage": 1, **GUIDE}),
        (["waveguide_tm_mode"], {"loop": 1, **GUIDE}),
    ],
)
def test_fields_satisfy_both_curl_equations(catalogue, names, values):
    electric, magnetic = (
        cartesian(side) for name in names for side in sides(name, **MEDIUM, **values)
    )
    point = {x: sp.Rational(3, 10), y: sp.Rational(-7, 10), z: sp.Rational(1, 2)}
    for left, right in (
        (curl(electric), -I * OMEGA * MU * magnetic),
        (curl(magnetic), I * OMEGA * EPSILON * electric),
    ):
        size = right.subs(point).evalf(30).norm()
        assert size > 0.01 and (left - right).subs(point).evalf(30).norm() < 1e-25 * size


@pytest.mark.parametrize("second", [4, sp.Rational(1, 3), 3 - 2 * I, -5 - I])
@pytest.mark.parametrize("angle", [0, sp.Rational(1, 2), sp.Rational(13, 10)])
@pytest.mark.parametrize("mode", ["te", "tm"])
def test_fresnel_coefficients_conserve_power(catalogue, mode, angle, second):
    media = {"theta_i": angle, "epsilon_1": 1, "epsilon_2c": second, "mu_1": 1, "mu_2": 2}
    (reflected,), (transmitted,) = (
        value(f"fresnel_{kind}_{mode}", **media) for kind in ("reflection", "transmission")
    )
    normal = mpmath.sqrt(2 * complex(second) - mpmath.sin(float(angle)) ** 2)
    normal = -normal if normal.imag > 0 else normal
    if mode == "te":
        flow = abs(transmitted) ** 2 * (normal / 2).real
    else:
        flow = abs(transmitted) ** 2 * abs(complex(second) / 2) * (normal / complex(second)).real
    assert abs(reflected) ** 2 + float(flow) / mpmath.cos(float(angle)) == pytest.approx(
        1, abs=1e-13
    )


def test_a_lossless_layer_conserves_power(catalogue):
    reflected, transmitted = value(
        "slab_coefficients", eta_1=1, eta_2c=sp.Rational(2, 5), eta_3c=3, k_2c=2, thickness=1
    )
    assert abs(reflected) ** 2 + abs(transmitted) ** 2 / 3 == pytest.approx(1)


def test_the_two_routes_to_the_far_field_agree(catalogue):
    values = {**MEDIUM, "moment": 1}
    assert sides("dipole_far_field", **values) == sides("dipole_far_field_by_rule", **values)
    assert "far_field" in {step.move for step in emsym.derive("dipole_far_field_by_rule").steps}


@pytest.mark.parametrize(
    ("name", "values", "published", "tolerance"),
    [
        ("half_wave_dipole_ohms", {"ohm": 1}, 73.08, 1e-4),
        ("half_wave_dipole_peak", {}, 1.6409, 1e-4),
        ("half_power_beamwidth", {"wavelength": 180 / pi, "a": 1}, 50.758, 1e-5),
        ("fresnel_region", {"size": 1, "wavelength": 1}, 0.62, 1e-3),
        (
            "radiation_resistance",
            {"eta": 120 * pi, "length": 1, "wavelength": 1},
            80 * mpmath.pi**2,
            1e-12,
        ),
        # Copper at 1 MHz.
        (
            "skin_depth",
            {"omega": 2 * pi * 10**6, "mu": 4 * pi / 10**7, "sigma": 58 * 10**6},
            66.1e-6,
            1e-3,
        ),
    ],
)
def test_published_values(catalogue, name, values, published, tolerance):
    assert value(name, **values)[0] == pytest.approx(float(published), rel=tolerance)


@pytest.mark.parametrize("mode", ["te", "tm"])
def test_the_transmittance_comes_from_poyntings_vector(catalogue, mode):
    balance = emsym.derive(f"{mode}_power_balance")
    assert balance.relation.rhs == 1 and "oblique_power_flows" in balance.premises
    assert "poynting_vector" in emsym.derive("oblique_power_flows").premises
    # From air onto glass of index 3/2, the textbook's laws of sines and of tangents.
    i, t = 1, mpmath.asin(mpmath.sin(1) / 1.5)
    ratio = mpmath.sin if mode == "te" else mpmath.tan
    *_, share = (r.rhs for s in balance.steps for r in s.relations if str(r.lhs) == "T_power")
    glass = {"theta_i": i, "theta_2": t, "eta_1": 1.5, "eta_2": 1}
    glass[f"tau_{mode.upper()}"] = (
        2
        * mpmath.sin(t)
        * mpmath.cos(i)
        / mpmath.sin(i + t)
        / (mpmath.cos(i - t) if mode == "tm" else 1)
    )
    found = share.subs({s: glass[s.name] for s in share.free_symbols})
    assert float(found) == pytest.approx(float(1 - (ratio(i - t) / ratio(i + t)) ** 2))


@pytest.mark.parametrize("g_xx", [-2, 2])
def test_the_saddle_holds_for_either_curvature(catalogue, g_xx):
    point = {"large": 3, "g_xx": g_xx, "g_xy": 3, "g_yy": 1}
    (condition,) = emsym.derive("fresnel_integral_saddle").assumptions
    assert {s.name for s in condition.free_symbols} == {"g_xx", "g_xy", "g_yy"}
    # A slightly damped Gaussian along each principal axis.
    curvatures, _ = mpmath.eigsy(mpmath.matrix([[g_xx, 3], [3, 1]]))
    damped = mpmath.fprod(mpmath.sqrt(mpmath.pi / (1e-12 - 1.5j * c)) for c in curvatures)
    assert value("fresnel_integral_saddle", **point)[0] == pytest.approx(complex(damped))


@pytest.mark.parametrize("shape", ["rectangular", "circular"])
def test_spectra_polarised_along_y_against_quadrature(catalogue, shape):
    name, k = f"{shape}_aperture_spectrum_y", 2 * mpmath.pi
    spectrum = emsym.derive(name)
    assert spectrum.relation.lhs.name == "F_y" and "aperture_spectrum_y" in spectrum.premises

    def integrand(u, v):
        if shape == "rectangular":
            return mpmath.expj(k * (0.3 * u + 0.4 * v))
        return u * mpmath.expj(k * u * (0.3 * mpmath.cos(v) + 0.4 * mpmath.sin(v)))

    limits = ([-1, 1], [-0.5, 0.5]) if shape == "rectangular" else ([0, 1], [0, k])
    expected = mpmath.quad(integrand, *limits, method="gauss-legendre")
    sizes = {"E_0": 1, "wavelength": 1, "k": 2 * pi, "a": 2, "b": 1, "radius": 1}
    (found,) = value(name, cosine_x="3/10", cosine_y="2/5", sin_theta="1/2", **sizes)
    assert found == pytest.approx(complex(expected))
