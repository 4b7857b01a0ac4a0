import pytest
import sympy as sp
from hypothesis import given, settings
from hypothesis import strategies as st
from sympy import cos, exp, sin
from sympy.vector import CoordSys3D, curl, divergence

from emsym.algebra import (
    CARTESIAN,
    CYLINDRICAL,
    SPACE,
    SPHERICAL,
    Along,
    Cross,
    Curl,
    Div,
    Dot,
    Grad,
    Laplacian,
    Partial,
    Quantity,
    Relation,
    components_of,
    decide,
    phi,
    phi_hat,
    position,
    r,
    r_hat,
    rho,
    rho_hat,
    t,
    theta_hat,
    x,
    z_hat,
)
from emsym.algebra.dimensions import dimension_of, require_balanced
from emsym.algebra.identities import constants_outside, worked_out
from emsym.algebra.tidying import tidied
from emsym.algebra.units import Dimension, DimensionError
from emsym.physics import E, H, epsilon, far_field, j, k, mu, omega, sigma

f = Quantity("f", depends=(*SPACE, t))
c = Quantity("c", vector=True)


@pytest.mark.parametrize(
    ("frame", "kind"),
    [(CARTESIAN, "cartesian"), (CYLINDRICAL, "cylindrical"), (SPHERICAL, "spherical")],
)
def test_curl_and_divergence_match_sympy_vector(frame, kind):
    system = CoordSys3D("S", transformation=kind)

    def field(q, basis):
        return (
            q[0] ** 2 * sin(q[1]) * basis[0]
            + q[0] * q[2] * basis[1]
            + exp(q[1]) * cos(q[2]) * basis[2]
        )

    theirs, ours = (
        field(system.base_scalars(), system.base_vectors()),
        field(frame.coordinates, frame.basis),
    )
    expected = [divergence(theirs), *(curl(theirs).dot(unit) for unit in system.base_vectors())]
    found = [*components_of(Div(ours), frame), *components_of(Curl(ours), frame)]
    point = (sp.Rational(7, 10), sp.Rational(4, 10), sp.Rational(11, 10))
    for a, b in zip(expected, found, strict=True):
        a = a.subs(dict(zip(system.base_scalars(), point, strict=True)))
        assert float(b.subs(dict(zip(frame.coordinates, point, strict=True)))) == pytest.approx(
            float(a)
        )


def grown(vectors):
    scalars = st.sampled_from([f, x, exp(-j * Dot(c, position))]) | st.builds(
        Dot, vectors, st.just(c)
    )
    return st.one_of(
        st.builds(Cross, vectors, vectors),
        st.builds(Curl, vectors),
        st.builds(lambda s, v: s * v, scalars, vectors),
        st.builds(lambda v: Grad(Div(v)), vectors),
        st.builds(lambda v: Partial(f * v, t), vectors),
        st.builds(Along, vectors, st.just(c)),
    )


@settings(max_examples=40, derandomize=True, deadline=None)
@given(st.recursive(st.sampled_from([E, H, c, z_hat, position]), grown, max_leaves=3))
def test_identities_agree_with_components(expr):
    assert decide(worked_out(expr), expr, prove=False).holds


@pytest.mark.parametrize(
    "unit", [r_hat, theta_hat, phi_hat, rho_hat, r * phi_hat, rho * cos(phi) * z_hat]
)
@pytest.mark.parametrize("operator", [Div, Curl, Laplacian])
def test_turning_vectors(operator, unit):
    assert decide(worked_out(operator(unit)), operator(unit), prove=False).holds


def test_operations_stay_as_written():
    assert isinstance(Curl(mu * H), Curl)
    assert worked_out(Curl(mu * H)) == mu * Curl(H)


def test_a_field_is_never_taken_out_of_an_integral():
    integral = sp.Integral(2 * k * f, (x, 0, 1))
    assert constants_outside(integral) == 2 * k * sp.Integral(f, (x, 0, 1))
    assert tidied(exp(-integral) * exp(k)).has(sp.Integral(f, (x, 0, 1)))


def test_the_far_field_rule():
    assert far_field(Curl(E)) == -j * k * Cross(r_hat, E)
    assert far_field(Laplacian(E)) == -(k**2) * E
    assert far_field(Grad(Div(E))) == -(k**2) * Dot(r_hat, E) * r_hat


def test_dimensions():
    assert dimension_of(Curl(E)) == dimension_of(omega * mu * H) == Dimension.parse("V/m^2")
    assert str(dimension_of(sp.sqrt(mu / epsilon))) == "Ω"
    with pytest.raises(DimensionError, match=r"1/m, the right side in s\^\(1/2\)/m"):
        require_balanced(Relation(k, "=", sp.sqrt(omega * mu * epsilon)))
    with pytest.raises(DimensionError, match="argument of exp"):
        dimension_of(exp(sigma))
    with pytest.raises(DimensionError, match="cannot read 'furlong'"):
        Quantity("q", "q", "V/furlong")
