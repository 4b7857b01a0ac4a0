import pytest
from sympy import Rational, conjugate, cos, exp, im, pi, sin, sqrt

from emsym.algebra import (
    Cross,
    Curl,
    Dot,
    Partial,
    Quantity,
    Relation,
    r,
    t,
    theta,
    theta_hat,
    x_hat,
    y_hat,
    z,
)
from emsym.latex.mathml import mathml
from emsym.latex.printer import to_latex
from emsym.physics import E, H, epsilon, epsilon_c, eta, instant, j, k, metre, mu, omega, sigma

first, second = eta.like("eta_1", r"\eta_{1}"), eta.like("eta_2", r"\eta_{2}")


@pytest.mark.parametrize(
    ("item", "latex"),
    [
        (
            Relation(Curl(E), "=", -j * omega * mu * H),
            r"\nabla \times \mathbf{E} = -j \omega \mu \mathbf{H}",
        ),
        (-Partial(instant.B, t), r"-\frac{\partial \mathbf{B}}{\partial t}"),
        (sqrt(omega * mu * sigma / 2), r"\sqrt{\frac{\omega \mu \sigma}{2}}"),
        (sigma / 2 * sqrt(mu / epsilon), r"\frac{\sigma}{2} \sqrt{\frac{\mu}{\epsilon}}"),
        ((second - first) / (first + second), r"\frac{\eta_{2} - \eta_{1}}{\eta_{2} + \eta_{1}}"),
        (exp(-j * k * r) / (4 * pi * r), r"\frac{e^{-j k r}}{4 \pi r}"),
        (Cross(E, conjugate(H)) / 2, r"\frac{1}{2} \mathbf{E} \times \mathbf{H}^{*}"),
        (sin(theta) ** 2 * theta_hat, r"\sin^{2} \theta \, \hat{\boldsymbol{\theta}}"),
        (
            y_hat - cos(k * z) * x_hat,
            r"-\cos\left(k z\right) \, \hat{\mathbf{x}} + \hat{\mathbf{y}}",
        ),
        (Dot(x_hat, E), "E_{x}"),
        (Rational(17, 100) * metre, r"0.17\,\mathrm{m}"),
        (Quantity("n", "n'") ** 2, "{n'}^{2}"),
        ((10**7) ** theta, r"\left(1 \times 10^{7}\right)^{\theta}"),
    ],
)
def test_it_writes_as_a_physicist_would(item, latex):
    assert to_latex(item) == latex


def test_other_letters():
    assert to_latex(sigma * E, letters={sigma: "g"}) == r"g \mathbf{E}"


def test_the_other_time_convention():
    assert to_latex(-j * omega * mu * H, minus_i=True) == r"i \omega \mu \mathbf{H}"
    assert to_latex(exp(-j * k * z), minus_i=True) == "e^{i k z}"
    # Loss is a negative imaginary part in one convention, and a positive one in the other.
    assert to_latex(-im(epsilon_c), minus_i=True) == r"\operatorname{Im} \epsilon_{c}"


@pytest.mark.parametrize(("command", "bold"), [("theta", "𝜽"), ("Omega", "𝜴")])
def test_a_greek_vector_is_bold_in_mathml(command, bold):
    assert bold in mathml(rf"\boldsymbol{{\{command}}}")
