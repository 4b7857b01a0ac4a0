"""How each exported language spells the operations of a program."""

from __future__ import annotations

from emsym.formulas.runtime.builder import Value
from emsym.formulas.runtime.passes import Expansions
from emsym.formulas.runtime.source import ELEMENTARY, Dialect, calls

_SHARED = calls([*ELEMENTARY, "abs", "erf", "erfc", "gamma"]) | {
    "min": "min({0}, {1})",
    "max": "max({0}, {1})",
}

PYTHON = Dialect(
    "Python",
    calls([*ELEMENTARY, "abs"], "np.")
    | calls(["j0", "j1", "erf", "erfc", "gamma"], "special.")
    | {
        name: f"np.arc{name[1:]}({{0}})"
        for name in ("asin", "acos", "atan", "asinh", "acosh", "atanh")
    }
    | {
        "atan2": "np.arctan2({0}, {1})",
        "pow": "np.power({0}, {1})",
        "min": "np.minimum({0}, {1})",
        "max": "np.maximum({0}, {1})",
        "where": "np.where({0}, {1}, {2})",
        "quotient": "np.where({1} == 0, {2}, {0} / {1})",
    },
)

C = Dialect(
    "C",
    _SHARED
    | {
        "abs": "fabs({0})",
        "gamma": "tgamma({0})",
        "pow": "pow({0}, {1})",
        "min": "fmin({0}, {1})",
        "max": "fmax({0}, {1})",
        "where": "({0} ? {1} : {2})",
        "quotient": "({1} == 0.0 ? {2} : {0} / {1})",
    },
)

FORTRAN = Dialect(
    "Fortran",
    _SHARED
    | calls(["j0", "j1"], "bessel_")
    | {
        "floor": "(aint({0}) - merge(1.0_dp, 0.0_dp, {0} < aint({0})))",
        "pow": "({0}**{1})",
        "where": "merge({1}, {2}, {0})",
        "quotient": "merge({0} / {1}, {2}, abs({1}) > 0.0_dp)",
    },
    number="{}_dp".format,
)

# Both sides of a choice are computed, and Julia throws where other languages give NaN.
JULIA = Dialect(
    "Julia",
    _SHARED
    | calls(["erf", "erfc", "gamma"], "SpecialFunctions.")
    | {name: f"({{0}} < 0 ? NaN : {name}({{0}}))" for name in ("sqrt", "log")}
    | {name: f"(abs({{0}}) > 1 ? NaN : {name}({{0}}))" for name in ("asin", "acos", "atanh")}
    | {
        "log1p": "({0} < -1 ? NaN : log1p({0}))",
        "acosh": "({0} < 1 ? NaN : acosh({0}))",
        "atan2": "atan({0}, {1})",
        "pow": "({0}^{1})",
        "where": "({0} ? {1} : {2})",
        "quotient": "({1} == 0 ? {2} : {0} / {1})",
    },
)

MATLAB = Dialect(
    "MATLAB",
    _SHARED
    | {
        "j0": "real(besselj(0, {0}))",
        "j1": "real(besselj(1, {0}))",
        "pow": "({0} .^ {1})",
        "where": "choose({0}, {1}, {2})",
        "quotient": "choose({1} == 0, {2}, {0} ./ {1})",
    },
    infix={"mul": ".*", "div": "./"},
)


def _expm1(x: Value) -> Value:
    half = (x * 0.5).apply("tanh")
    return (abs(x) < 1).where(half * 2 / (1 - half), x.apply("exp") - 1)


def _log1p(x: Value) -> Value:
    return (abs(x) < 0.5).where((x / (x + 2)).apply("atanh") * 2, (x + 1).apply("log"))


FORTRAN_LACKS: Expansions = {"expm1": _expm1, "log1p": _log1p}
