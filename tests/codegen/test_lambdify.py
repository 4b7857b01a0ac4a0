import pickle

import mpmath
import numpy as np
import pytest
import sympy as sp
from hypothesis import given, settings
from hypothesis import strategies as st

import emsym
from emsym.algebra import DecayingRoot, Sinc
from emsym.errors import EmsymError
from emsym.formulas import AccuracyWarning, DomainError
from emsym.formulas.runtime.formula import has_numba

x, y = sp.symbols("x y")
n = sp.Symbol("n", integer=True)
BACKENDS = ["numpy", *["numba"] * has_numba()]

# Each with a point at which sympy.lambdify loses half of its digits or more.
HAZARDS = [
    (sp.sqrt(1 + x**2) - 1, 1e-9),
    (1 / sp.sqrt(1 - x**2 / 400) - 1, 1e-7),
    (sp.sqrt(x**2 + 3 * x + 9) - 3, 1e-12),
    (sp.exp(x) - 1, 1e-12),
    (1 - sp.exp(-sp.I * x), 1e-8),
    (x / (sp.exp(x) - 1), 0.0),
    (sp.log(1 + x**2), 1e-7),
    ((1 - sp.cos(x)) / x**2, 1e-9),
    (sp.cosh(x) - 1, 1e-7),
    (1 - sp.tanh(x), 15.0),
    (sp.sin(3 * x) / x, 0.0),
    ((2 * sp.besselj(1, x) / x) ** 2, 0.0),
    ((x - sp.sin(x)) / x**3, 1e-6),
    (sp.sin(x) / x - sp.cos(x), 1e-6),
    (sp.exp(x) - 1 - x, 1e-7),
    (sp.exp(x) - sp.exp(-x), 1e-12),
    (sp.cos(sp.pi * x) / (1 - 4 * x**2), 0.5),
    (sp.cos(sp.pi * x) / (1 - 4 * x**2), -0.5 + 1e-13),
    (sp.sin(sp.pi * x) / (x - 2), 2 + 1e-13),
    (sp.log(3 * sp.exp(-(x**2))), 40.0),
    (sp.sin(7 * x) / sp.sin(x), np.pi + 1e-11),
    (sp.sin(6 * x) / sp.sin(x), 0.0),
    (sp.cos(sp.pi / 2 * sp.cos(x)) / sp.sin(x), np.pi),
    (sp.cos(sp.pi / 2 * sp.cos(x)) / sp.sin(x), 1e-9),
    (sp.sin(sp.pi * sp.sin(x)) / sp.cos(x), np.pi / 2),
    ((sp.cos(2 * sp.cos(x)) - sp.cos(2)) / sp.sin(x), np.pi),
]


def exactly(expr, point):
    return complex(expr.evalf(40, subs={x: sp.Rational(point) + sp.Rational(1, 10**60)}, maxn=900))


@pytest.mark.parametrize(("expr", "point"), HAZARDS, ids=str)
def test_rewrites_keep_the_digits_that_plain_lambdify_loses(expr, point):
    exact = exactly(expr, point)
    with np.errstate(all="ignore"):
        plain = sp.lambdify(x, expr)(np.float64(point))
    assert not abs(plain - exact) < 1e-9 * abs(exact)

    function = emsym.lambdify([x], expr)
    assert function(point) == pytest.approx(exact, rel=1e-14, abs=0)
    (unaided,) = function._real.outputs([np.full(3, point)], "numpy", rescue=False)
    assert unaided == pytest.approx(exact, rel=1e-14, abs=0)


@pytest.mark.parametrize("expr", dict(HAZARDS), ids=str)
def test_rewrites_hold_away_from_the_hazard(expr):
    report = emsym.lambdify([x], expr).accuracy(x=(-19, 19), points=60)
    assert report.passed, report


def test_a_root_that_equals_its_partner_is_simply_added():
    """Their difference is only rounding error, so the conjugate form must not divide by it."""
    points = np.linspace(0.1, 1, 50)
    function = emsym.lambdify([x, y], sp.sqrt(x**2 / 100 + y) + x / 10)
    assert function(points, 1e-40) == pytest.approx(points / 5, rel=1e-14)


OF_COMPLEX = [f(x) for f in (sp.sqrt, sp.exp, sp.log, sp.sin, sp.cos, sp.tan, sp.sinh, sp.cosh)]
OF_COMPLEX += [f(x) for f in (sp.tanh, sp.asin, sp.acos, sp.atan, sp.asinh, sp.acosh, sp.atanh)]
OF_COMPLEX += [DecayingRoot(x), Sinc(x), x**y, 1 / x**3, abs(x), sp.arg(x), sp.conjugate(x) / y]
OF_COMPLEX += [sp.log(1 + x), sp.exp(x) - 1, sp.sqrt(1 + x) - 1]


@pytest.mark.parametrize("box", [(-3 - 3j, 3 + 3j), (-3, 3)], ids=["plane", "axis"])
def test_elementary_functions_take_mpmaths_branches(box):
    report = emsym.lambdify([x, y], OF_COMPLEX).accuracy(x=box, y=(0.5, 2), points=60)
    assert report.passed, report


@pytest.mark.parametrize(
    "exprs",
    [
        [sp.besselj(0, x), sp.besselj(3, x), sp.hankel2(1, x), sp.besselk(1, x), sp.besseli(0, x)],
        [sp.erf(x), 1 - sp.erf(x / 4), sp.gamma(x), sp.elliptic_k(x / 21), sp.elliptic_e(x / 21)],
        [sp.fresnelc(x - 3), sp.fresnels(x - 3)],
        [sp.Si(x), sp.Ci(x), sp.Ci(-x), sp.Ei(x), sp.erfi(x / 4)],
        [sp.Piecewise((x, (x > 1) & (x <= 2)), (-x, sp.Ne(x, 3)), (0, True)), sp.sign(x - 2)],
        [sp.Max(x, 1, x**2), sp.floor(x), sp.Heaviside(x - 1), sp.atan2(x, -1), x**0.3, sp.cot(x)],
    ],
    ids=["bessel", "erf", "fresnel", "integrals", "choices", "others"],
)
def test_functions_of_real_arguments(exprs):
    report = emsym.lambdify([x], exprs).accuracy(x=(0.01, 20), points=60)
    assert report.passed, report


@pytest.mark.parametrize("backend", BACKENDS)
def test_sine_and_exponential_at_any_size(backend):
    function = emsym.lambdify([x, y], [sp.sin(x), sp.cos(x), sp.exp(y), sp.exp(y) - 1])
    chance = np.random.default_rng(0)
    exponents = np.r_[chance.uniform(-700, 709.7, 500), chance.uniform(-2, 2, 500)]
    exponents = np.tile(exponents, 5)
    for top in (4, 11, 300):
        angles = np.r_[10 ** chance.uniform(-20, top, 4900), np.arange(100) * np.pi / 2]
        expected = np.sin(angles), np.cos(angles), np.exp(exponents), np.expm1(exponents)
        np.testing.assert_allclose(function(angles, exponents, backend=backend), expected, 1e-15)


@pytest.mark.parametrize("backend", BACKENDS)
@pytest.mark.parametrize("reach", [3, 1020, 5e4, 1e6])
def test_tables_and_their_ends(backend, reach):
    points = np.r_[np.linspace(-reach, reach, 5001), 1e-200]
    function = emsym.lambdify([x], [sp.besselj(0, x), sp.besselj(1, x), sp.sin(x)])
    first, second, sine = function(points, backend=backend)
    np.testing.assert_allclose(sine, np.sin(points), 1e-15)
    assert second[-1] == pytest.approx(5e-201, rel=1e-15, abs=0)
    for order, found in enumerate((first, second)):
        exact = [float(mpmath.besselj(order, point)) for point in points[::50]]
        # This is what rounding the argument would change.
        np.testing.assert_allclose(found[::50], exact, 0, 4e-16 * (1 + reach**0.5))


@pytest.mark.parametrize("backend", BACKENDS)
def test_one_odd_point_among_many_is_still_right(backend):
    points = np.linspace(1, 2, 200_001)
    points[[7, 100_000, -1]] = 1e-200, np.nan, 1e200
    found = emsym.lambdify([x, y], sp.sqrt(x**2 + y**2))(points, points, backend=backend)
    np.testing.assert_allclose(found, points * 2**0.5, 1e-15)


@pytest.mark.parametrize("backend", BACKENDS)
def test_hypotenuse_neither_overflows_nor_underflows(backend):
    sides = np.array([1e-200, 1.0, 1e200])
    found = emsym.lambdify([x, y], sp.sqrt(x**2 + y**2))(3 * sides, 4 * sides, backend=backend)
    np.testing.assert_allclose(found, 5 * sides, 1e-15)


def test_a_rewrite_is_not_used_where_it_would_cancel():
    function = emsym.lambdify([x, y], sp.sqrt((x - y + 1) ** 2 + 3) - 1)
    assert function(1e9 + 0.5, 1e9) == pytest.approx(5.25**0.5 - 1, rel=1e-15)


def test_the_report_finds_a_cancellation_that_no_rule_knows():
    report = emsym.lambdify([x], sp.erf(1 + x) - sp.erf(1)).accuracy({x: (0, 1)}, points=40)
    assert not report.passed
    assert report.worst["x"] < 1e-3
    assert "misses" in str(report)


def test_a_singular_point_that_no_rule_knows_gives_its_limit():
    function = emsym.lambdify([x], (x**3 - 1) / (x - 1))
    assert function(1.0) == 3
    assert function(np.array([1.0, 2.0])).tolist() == [3, 7]
    assert emsym.lambdify([x], 1 / x)(0.0) == np.inf
    assert emsym.lambdify([x], sp.log(x))(0.0) == -np.inf
    assert np.isnan(emsym.lambdify([x], sp.sin(x))(np.inf))
    assert emsym.lambdify([x], x / (1 + x))(np.inf) == 1


@pytest.mark.parametrize("backend", BACKENDS)
@pytest.mark.parametrize(
    ("expr", "point", "limit"),
    [
        ((x**3 - 1) / (x - 1), 1 + 1e-15, 3),
        ((sp.erf(1 + x) - sp.erf(1)) / x, 1e-17, 2 / np.e / np.pi**0.5),
        (x / (sp.gamma(1 + x) - 1), 1e-15, -1 / np.euler_gamma),
        (sp.sin(y * x) / sp.sin(x), 3 * np.pi, 7),
        (sp.log(x * y) / (x * y - 1), 1 / 7 + 1e-16, 1),
        ((sp.tan(x) - 1) / (sp.sin(x) - sp.cos(x)), np.pi / 4, 2**0.5),
        (sp.cos(np.pi / 2 * sp.cos(x)) / sp.sin(x), np.pi, 0),
    ],
    ids=str,
)
def test_rounding_over_rounding_is_not_taken_for_a_value(expr, point, limit, backend):
    function = emsym.lambdify([x, y], expr)
    assert function(point, 7) == pytest.approx(limit, rel=1e-13, abs=1e-15)
    assert function([point], 7, backend=backend) == pytest.approx([limit], rel=1e-13, abs=1e-15)


def test_the_nulls_of_a_pattern_need_no_second_look(monkeypatch):
    monkeypatch.setattr("emsym.formulas.runtime.sweep.RESCUE_LIMIT", 0)
    nulls = np.pi / 3 * np.array([1, 2, 4, 5])
    for below in (x, x**2, sp.sin(x), x - 10):
        assert abs(emsym.lambdify([x, y], sp.sin(y * x) / below)(nulls, 3)).max() < 1e-14


def test_too_many_singular_points_are_reported(monkeypatch):
    monkeypatch.setattr("emsym.formulas.runtime.sweep.RESCUE_LIMIT", 3)
    with pytest.warns(AccuracyWarning, match="7 more points"):
        emsym.lambdify([x], sp.exp(x))(np.arange(1000.0, 1010))


def test_a_real_result_may_pass_through_complex_numbers(monkeypatch):
    monkeypatch.setattr("emsym.formulas.runtime.sweep.RESCUE_LIMIT", 1)
    assert emsym.lambdify([x], abs(sp.sqrt(x) + 4))([-9, -20, 1]).tolist() == [5, 6, 5]


@pytest.mark.parametrize("backend", BACKENDS)
def test_a_part_or_a_comparison_sees_a_root_that_is_not_real(backend):
    exprs = [
        sp.im(sp.asin(x)),
        sp.im(x**y),
        sp.Piecewise((1, abs(sp.log(x)) > 1), (2, True)),
        sp.Heaviside(sp.re(sp.asin(x))),
        sp.Max(abs(sp.log(x)), 1),
    ]
    for expr in exprs:
        expected = [float(expr.subs({x: value, y: 0.5})) for value in (-4, 0.5)]
        assert emsym.lambdify([x, y], expr)([-4, 0.5], 0.5, backend=backend) == pytest.approx(
            expected
        ), expr


def test_a_comparison_of_what_takes_only_real_arguments():
    assert emsym.lambdify([x], sp.Max(sp.erf(sp.sqrt(x)), 0.5))([0, 100]).tolist() == [0.5, 1]


def test_an_odd_power_of_a_negative_number_is_negative():
    assert emsym.lambdify([x], abs(x**33))(-2) == 2**33
    assert emsym.lambdify([x], sp.Piecewise((1, x**33 < 0), (2, True)))(-2) == 1
    assert emsym.lambdify([x, n], sp.sqrt(x**n))(-4, 3) == pytest.approx(8j)


def test_a_ratio_of_sines_takes_a_complex_argument():
    ratio = emsym.lambdify([x], sp.sin(6 * x) / sp.sin(x))
    assert ratio(4 + 1j) == pytest.approx(np.sin(24 + 6j) / np.sin(4 + 1j), rel=1e-14)


def test_the_result_is_complex_only_when_it_has_to_be():
    root = emsym.lambdify([x], sp.sqrt(x))
    assert root(np.array([4.0, 9.0])).dtype == float
    assert root(np.array([4.0, -9.0])).tolist() == [2, 3j]
    assert root(-4) == 2j
    assert root(2j) == 1 + 1j


def test_what_a_symbol_assumes_is_required_of_its_argument():
    p = sp.Symbol("p", positive=True)
    with pytest.raises(DomainError, match="p must be in"):
        emsym.lambdify([p], sp.sqrt(p**2))(-1)
    with pytest.raises(DomainError, match="p must be real"):
        emsym.lambdify([p], p)(1j)
    factor = emsym.lambdify([n, x], sp.sin(n * x) / sp.sin(x))
    assert factor(4, np.pi) == pytest.approx(-4)
    with pytest.raises(DomainError, match="whole number"):
        factor(2.5, 1)


def test_latex():
    latex = r"$\alpha = \omega\sqrt{\frac{\mu\epsilon}{2}\left(\sqrt{1+\left(\frac{\sigma}{\omega\epsilon}\right)^2}-1\right)}$"  # noqa: E501
    function = emsym.lambdify(["omega", r"\mu", sp.Symbol("epsilon"), "sigma"], latex)
    assert function(omega=1, mu=4, epsilon=1, sigma=1e-12) == pytest.approx(1e-12, rel=1e-14, abs=0)
    assert emsym.lambdify("k, z", "e^{-jkz}")(1, np.pi) == pytest.approx(-1)
    assert emsym.lambdify("lambda", r"2\pi/\lambda")(lambda_=np.pi) == 2


@pytest.mark.parametrize(
    ("name", "oracle"),
    [
        *(
            (n, getattr(mpmath, n.lower()))
            for n in "Si Ci Ei erf erfc erfi floor ceil sign".split()
        ),
        *((f"arc{n}", getattr(mpmath, f"a{n}")) for n in "sec csc coth".split()),
        ("rect", lambda u: float(abs(u) < 0.5)),
    ],
)
def test_a_named_function_has_its_value_on_both_sides_of_zero(name, oracle):
    function, points = emsym.lambdify("x", rf"\operatorname{{{name}}}(x)"), [2.0, -1.5, 0.25, -0.25]
    wanted = [complex(oracle(point)) for point in points]
    assert [function(point) for point in points] == pytest.approx(wanted, rel=1e-14)
    assert function(points) == pytest.approx(wanted, rel=1e-14)


def test_a_function_that_is_not_known_is_refused_by_name():
    with pytest.raises(EmsymError, match="struve"):
        emsym.lambdify("x", r"\operatorname{struve}(x)")


def test_a_name_with_two_usual_meanings_says_which_it_has():
    for latex in (r"20\log x", r"20\operatorname{log}(x)", r"\log_{10} 10 \cdot 20 \log{x}"):
        with pytest.warns(UserWarning, match="base e") as caught:
            assert emsym.lambdify("x", latex)(10) == pytest.approx(46.0517)
        assert caught[0].filename == __file__
    for latex in (r"20\log_{10} x", r"20\lg x", r"20\ln x/\ln 10", r"20\log^2_{10} x"):
        assert emsym.lambdify("x", latex)(10) == pytest.approx(20)
    with pytest.warns(UserWarning, match=r"sin\(πx\)"):
        emsym.lambdify("x", r"\operatorname{sinc}(x)")


def test_units_are_never_dropped_in_silence():
    pint, xarray, pandas = map(pytest.importorskip, ("pint", "xarray", "pandas"))
    function, angle = (
        emsym.lambdify([x], sp.sin(x)),
        pint.UnitRegistry().Quantity(np.array(30), "deg"),
    )
    for value in (angle, [angle], pandas.Series([angle, angle]), xarray.DataArray(angle)):
        with pytest.raises(DomainError, match="no declared units"):
            function(value)
    assert function(xarray.DataArray([1], attrs={"units": "m s-1"})) == np.sin(1)
    with pytest.warns(UserWarning, match="x is in degrees"):
        function(xarray.DataArray([30], attrs={"units": "degrees"}))


def test_an_exact_value_on_a_step_is_not_moved_off_it():
    assert emsym.lambdify([x], x - sp.floor(x)).exact("2") == 0


def test_exact_values_have_the_digits_asked_for():
    value = emsym.lambdify([x], sp.sqrt(1 + x**2) - 1).exact("1e-200", digits=60)
    with mpmath.workdps(80):
        assert abs(value / mpmath.mpf("5e-401") - 1) < 1e-60


def test_pickles_after_use():
    function = emsym.lambdify([x, y], [x * y, 2])
    function(np.ones(3), 2), function(1, 2)
    product, constant = pickle.loads(pickle.dumps(function))(np.ones(3), 2)
    assert product.tolist() == constant.tolist() == [2, 2, 2]


@pytest.mark.parametrize(
    ("args", "formula", "message"),
    [
        ([x], x * y, "depends on y"),
        ([x, x], x, "twice"),
        ([x + 1], x, "symbol or a name"),
        ({x}, x, "order"),
        ([x], sp.Function("sin")(x), "cannot make code"),
        ([x], sp.zeta(x), "zeta"),
        ([x], sp.Integral(sp.exp(y**3), (y, 0, x)), "Integral"),
        ([x], sp.erf(sp.I * x + 1), "complex"),
        ([x], sp.Matrix([x]), "Matrix"),
        ([x], None, "NoneType"),
        (["x"], "x + q", "q"),
        (["x"], r"\frac{x", ""),
    ],
)
def test_what_cannot_be_compiled_is_refused_at_once(args, formula, message):
    with pytest.raises(EmsymError, match=message or None):
        emsym.lambdify(args, formula)


def test_a_symbols_name_is_never_code():
    odd = sp.Symbol("1); raise SystemExit #")
    assert emsym.lambdify([odd], odd + 1)(1) == 2


TREES = st.recursive(
    st.sampled_from([x, y, sp.S.One, sp.S(-2), sp.I]),
    lambda inner: (
        st.builds(lambda a, b: a + b, inner, inner)
        | st.builds(lambda a, b: a - b, inner, inner)
        | st.builds(lambda a, b: a * b, inner, inner)
        | st.builds(lambda a, b: a / (b + 7), inner, inner)
        | st.builds(lambda f, a: f(a), st.sampled_from([sp.sin, sp.cos, sp.exp, sp.sqrt]), inner)
        | inner.map(lambda a: a**2)
    ),
    max_leaves=7,
)


@settings(max_examples=100, derandomize=True, deadline=None, database=None)
@given(TREES)
def test_any_expression_keeps_its_value(expr):
    function = emsym.lambdify([x, y], expr)
    for a, b in ((0.3, 0.8), (0.6 - 0.2j, -0.4 + 0.1j)):
        expected = complex(expr.evalf(30, subs={x: a, y: b}))
        assert function(a, b) == pytest.approx(expected, rel=1e-10)
        assert function(np.full(2, a), b)[1] == pytest.approx(expected, rel=1e-10)
