import pytest
import sympy as sp
from sympy import I, Integral, Rational, cos, exp, oo, pi, sin, sqrt

from emsym.algebra import coordinates as co
from emsym.algebra.functions import Sinc
from emsym.algebra.quantity import Quantity
from emsym.algebra.regions import Circulation, Flux, OutwardFlux, VolumeIntegral
from emsym.algebra.units import Dimension
from emsym.algebra.vectors import Along, Cross, Curl, Div, Dot, Grad, Laplacian, Norm, Partial
from emsym.algebra.written import METRE
from emsym.latex.reader import ReadError, letter_key, read_claims, read_expression, si_value

NAMES = r"a b c d f k q r s t x y z C L R I_0 k_0 \eta \alpha \beta \omega \theta \theta' \phi"
LETTERS = {name: Quantity(name) for name in NAMES.split()}
a, b, c, d, f, k, q, r, s, t, x, y, z, C, L, R, I0, k0, *GREEK = LETTERS.values()
eta, alpha, beta, omega, theta, theta1, phi = GREEK
E, H = Quantity("E", vector=True), Quantity("H", vector=True)
LETTERS |= {r"\vec E": E, r"\mathbf{H}": H}

READINGS = [
    (r"\eta(1+q)", eta * (1 + q)),
    (r"2(3)", 6),
    (r"J_1(ksa)", sp.besselj(1, k * s * a)),
    (r"{k}_{0}+\alpha", k0 + alpha),
    (r"d\cdot k", d * k),
    (r"kd\sin\theta", k * d * sin(theta)),
    (r"\int_0^L z\,\mathrm{d}z", Integral(z, (z, 0, L))),
    (r"\int_0^a x dx+\int_0^b y dy", Integral(x, (x, 0, a)) + Integral(y, (y, 0, b))),
    (r"\int_0^\infty dt\,e^{-at}", Integral(exp(-a * t), (t, 0, oo))),
    (r"\int_0^a\frac{x\,dx}{1+x}", Integral(x / (1 + x), (x, 0, a))),
    (r"\int_0^a\int_0^b xy\,dy\,dx", Integral(x * y, (y, 0, b), (x, 0, a))),
    (r"\int_0^a\int_0^{2\pi} r\,dr\,d\phi", Integral(r, (phi, 0, 2 * pi), (r, 0, a))),
    (r"\frac{d^2y}{dt^2}", Partial(Partial(y, t), t)),
    (r"\dot{q}", Partial(q, t)),
    (r"d\omega/dk", Partial(omega, k)),
    (r"\pdv[2]{f}{x}", Partial(Partial(f, x), x)),
    (r"\frac{d}{dt}(t^2)+5", Partial(t**2, t) + 5),
    (r"\cos\theta\,\hat{x}", cos(theta) * co.x_hat),
    (r"\cos\theta'", cos(theta1)),
    (r"\sin\theta x", x * sin(theta)),
    (r"\sin\beta z", sin(beta * z)),
    (r"\cos\omega t\sin^2 2\phi", cos(omega * t) * sin(2 * phi) ** 2),
    (r"\tan^{-1}\frac1x", sp.atan(1 / x)),
    (r"e^{j\pi}", -1),
    (r"R-r", R - r),
    (r"1/j\omega C", 1 / (I * omega * C)),
    (r"2^{-80}", Rational(1, 2**80)),
    (r"0{,}5+0,25", Rational(3, 4)),
    (r"{a \over b}^{}", a / b),
    (r"α² + \sqrt[3]{x}", alpha**2 + x ** Rational(1, 3)),
    (r"\text{sinc}\left(\frac{a}{b}\right)", Sinc(a / b)),
    (r"|a||b|", abs(a) * abs(b)),
    (r"\mathrm{Re}[a^*]", sp.re(a)),
    (r"\underline{E}(\vec r,t)\times{\bf H}^*", Cross(E, sp.conjugate(H))),
    (r"\nabla\times\nabla\times\vec E", Curl(Curl(E))),
    (r"\nabla f\cdot\vec E", Dot(Grad(f), E)),
    (r"\operatorname{div}\vec E + |\vec H|", Div(E) + Norm(H)),
    (r"(\nabla^2+k^2)\vec E", Laplacian(E) + k**2 * E),
    (r"(\vec E\cdot\nabla)\vec H", Along(H, E)),
    (r"\oint_s \mathbf{E}\cdot d\mathbf{s}", Circulation(E)),
    (r"\iint_S \mathbf{H}\cdot\mathbf{n}_0 dS", Flux(H)),
    (r"\oint_S \vec E\times\vec H\cdot\mathbf{n} dS", OutwardFlux(Cross(E, H))),
    (r"\int_0^a\oiint_S\vec E\cdot\hat n\,dS\,dt", Integral(OutwardFlux(E), (t, 0, a))),
    (r"\iiint_V f\vec E\, d\underline{r}'", VolumeIntegral(f * E)),
    (r"\begin{vmatrix} a & b \\ c & d \end{vmatrix}", a * d - b * c),
    (r"\underbrace{\left[(1+q)\right]}_{t} \color{red}\sqrt x", (1 + q) * sqrt(x)),
    (r"5\,\text{mm}", METRE / 200),
    (r"\SI{5}{\centi\metre}", METRE / 20),
    (r"60^\circ", pi / 3),
]


@pytest.mark.parametrize(("latex", "expected"), READINGS)
def test_reading(latex, expected):
    assert read_expression(latex, LETTERS) == expected


@pytest.mark.parametrize(
    "spellings",
    [
        (r"\vec E", r"\mathbf{E}", r"\underline{E}", r"{\bf E}"),
        (r"E''_{0y}", r"E_{0y}''", r"E_{0y}^{\prime\prime}"),
        (r"P_{\text{tot}}", r"P_{tot}", r"P_\mathrm{tot}"),
        (r"\epsilon", r"\varepsilon", "ε"),
        (r"\mathbf{u_x}", r"\vec u_x"),
    ],
)
def test_spellings_of_one_letter(spellings):
    assert len({letter_key(spelling) for spelling in spellings}) == 1


def test_different_letters():
    spellings = ["E", r"\vec E", "E'", "dE", r"\Delta E", "E_0", "E(0)", r"\phi", r"\varphi"]
    assert len({letter_key(spelling) for spelling in spellings}) == len(spellings)


@pytest.mark.parametrize(
    ("latex", "claims"),
    [
        (r"a = b = c \quad (8.1.3)", ["a = b", "b = c"]),
        (r"a = b;\ c < d \Rightarrow x \simeq y.", ["a = b", "c < d", r"x \simeq y"]),
        (r"a=b \quad\text{and}\quad c=d", ["a=b", "c=d"]),
        (r"\begin{aligned} a &= b \\ -c &= d \end{aligned}", ["a &= b", "-c &= d"]),
        (r"a &= b \\ &+ c = \\ &= d", [r"a &= b \\ &+ c", r"b \\ &+ c = \\ &= d"]),
        (r"\begin{cases} \text{first: } a = b \\ c = d \end{cases}", ["a = b", "c = d"]),
    ],
)
def test_claims_and_their_spans(latex, claims):
    assert [claim.latex for claim in read_claims(latex, LETTERS)] == claims


def test_a_measurement_keeps_its_digits():
    (claim,) = read_claims(r"f = 7,5\text{GHz}", LETTERS)
    (figure,) = claim.figures
    assert si_value(claim.relation.rhs) == figure.value == 7_500_000_000
    assert (figure.digits, figure.last_place) == (2, 10**8)
    assert figure.dimension == Dimension.parse("Hz")


def test_both_signs_are_read():
    (claim,) = read_claims(r"a \pm b = \mp c", LETTERS)
    assert (claim.relation.residual, claim.lower.residual) == (a + b + c, a - b - c)


def test_a_spelling_with_arguments_wins():
    letters = {"F": a, r"F(0,\beta)": b}
    assert read_expression(r"F(\alpha,\beta) - F(0, \beta)", letters) == a - b


@pytest.mark.parametrize(
    ("latex", "place", "code"),
    [
        (r"(a+b)(a-b", "(", "syntax"),
        (r"a + \mystery b", r"\mystery", "unknown-command"),
        (r"a + W", "W", "undetermined"),
        (r"a +", "+", "syntax"),
    ],
)
def test_refusals_name_the_place(latex, place, code):
    with pytest.raises(ReadError) as raised:
        read_expression(latex, LETTERS)
    assert (latex[slice(*raised.value.span)], raised.value.code) == (place, code)


@pytest.mark.parametrize("subscript", ["xy", "yz", "xyz", "x,y", ","])
def test_a_component_is_named_by_one_axis(subscript):
    assert read_expression(r"(\vec E)_{y}", LETTERS) == Dot(E, co.y_hat)
    with pytest.raises(ReadError):
        read_expression(rf"(\vec E)_{{{subscript}}}", LETTERS)


def test_a_name_of_two_letters_is_no_transform():
    assert read_expression(r"\mathrm{LF}^2[b]", LETTERS | {r"\mathrm{LF}": a}) == a**2 * b
