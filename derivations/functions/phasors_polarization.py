"""Phasors, and the polarisation ellipse of a field in the xy plane."""

from sympy import Abs, asin, atan, atan2, fraction, im, pi, re, sin, sqrt

from emsym import algebra
from emsym.algebra import Dot, Quantity, Relation, x_hat
from emsym.codegen import Argument, Function
from emsym.proof import derive

from .. import phasors_polarization as ellipse
from ..phasors_polarization import E_x, E_y, chi, delta
from .arguments import MEDIUM, NONNEGATIVE, frequency, phasor, signed

field = phasor("phasor", "E", "V/m", "peak phasor")
time = signed("t", "t", "s", "time", 1e-10)
e_x, e_y = (
    Argument(
        f"e_{axis}", f"E_{{{axis}}}", "V/m", f"amplitude along {axis}", NONNEGATIVE, example=size
    )
    for axis, size in (("x", 2), ("y", 1))
)
lead = Argument(
    "delta",
    r"\delta",
    "rad",
    "lead of the y component over the x component",
    "[-pi, pi]",
    example=1,
    span=(1e-12, 4),
)
major, minor = (
    Quantity(name, rf"E_{{\mathrm{{{name}}}}}^{{2}}", "V^2/m^2", positive=True)
    for name in ("max", "min")
)

AXES = ellipse.polarisation_axes, {ellipse.E_max: sqrt(major), ellipse.E_min: sqrt(minor)}
COMPONENTS = {E_x: e_x, E_y: e_y, delta: lead}
SOME_FIELD = [Relation(e_x + e_y, ">", 0)]
CIRCULAR = {e_y: [e_x], lead: [pi / 2, -pi / 2]}
# The product of the axes, from which the minor one follows without cancelling.
area = E_x * E_y * sin(delta)

FUNCTIONS = [
    Function(
        "phasor_to_time",
        ellipse.phasor_to_time,
        [field, frequency, time],
        MEDIUM
        | {ellipse.E_real: re(field) * x_hat, ellipse.E_imag: im(field) * x_hat, algebra.t: time},
        returns=Dot(ellipse.signal, x_hat),
    ),
    Function(
        "polarisation_axes",
        [AXES],
        [e_x, e_y, lead],
        COMPONENTS,
        returns={"major": sqrt(major), "minor": sqrt(minor)},
        stable={minor: area**2 / major},
        requires=SOME_FIELD,
        edges=CIRCULAR,
    ),
    Function(
        "polarisation_tilt",
        ellipse.polarisation_tilt,
        [e_x, e_y, lead],
        COMPONENTS,
        # The signs of the two parts of the tangent pick the major axis.
        returns=atan2(*fraction(derive(ellipse.polarisation_tilt).relation.rhs)) / 2,
        unit="rad",
        edges=CIRCULAR,
    ),
    Function(
        "polarisation_ellipticity",
        [ellipse.polarisation_ellipticity, AXES],
        [e_x, e_y, lead],
        COMPONENTS | {delta: Abs(lead)},
        returns=asin(sin(2 * chi)) / 2,
        unit="rad",
        stable={asin(sin(2 * chi)): 2 * atan(area / major)},
        requires=SOME_FIELD,
        edges=CIRCULAR,
    ),
]
