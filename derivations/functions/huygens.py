"""The far field of a small element of an aperture."""

from sympy import cos, sin

from emsym.algebra import r_hat, x_hat, y_hat, z_hat
from emsym.codegen import Argument, Function
from emsym.physics import E, H, n_hat

from .. import huygens, quantities
from ..field_regions import R
from ..plane_waves import u_hat
from .aperture_far_field import AHEAD, POINT
from .arguments import BY_WAVELENGTH, a, b, phasor, radial_distance, signed

e_x = phasor("e_x", "E_{x}", "V/m", "x component of the field on the element")
e_y = phasor("e_y", "E_{y}", "V/m", "y component of the field on the element", default=0)
x_0, y_0 = (
    signed(f"{axis}_0", f"{axis}_{{0}}", "m", f"{axis} coordinate of the element", 0.02)
    for axis in "xy"
)

tilt = Argument(
    "tilt",
    r"\psi",
    "rad",
    "angle of the normal from the z axis, towards x",
    "[-pi/2, pi/2]",
    example=0.2,
)

ELEMENT = AHEAD | {
    quantities.a: a,
    quantities.b: b,
    huygens.E_x: e_x,
    huygens.E_y: e_y,
    huygens.E_a: e_x * x_hat + e_y * y_hat,
    huygens.x_0: x_0,
    huygens.y_0: y_0,
}
SMALL = {a: 2e-4, b: 3e-4}

FUNCTIONS = [
    Function(
        "huygens_element_field",
        [huygens.element_field, *BY_WAVELENGTH],
        [*POINT, a, b, e_x, e_y],
        ELEMENT,
        returns={"E": E, "H": H},
        example=SMALL,
    ),
    Function(
        "huygens_kernel",
        [huygens.huygens_principle, BY_WAVELENGTH[0]],
        [*POINT, tilt, a, b, e_x, e_y],
        ELEMENT
        | {
            R: radial_distance,
            u_hat: r_hat,
            n_hat: sin(tilt) * x_hat + cos(tilt) * z_hat,
            huygens.E_a: e_x * (cos(tilt) * x_hat - sin(tilt) * z_hat) + e_y * y_hat,
        },
        returns={"E": E},
        title="The field of an element that is turned about the y axis, with its own x axis",
        example=SMALL,
    ),
    Function(
        "distant_element_field",
        [huygens.distant_element_field, *BY_WAVELENGTH],
        [*POINT, x_0, y_0, a, b, e_x, e_y],
        ELEMENT,
        returns={"E": E},
        example=SMALL,
    ),
]
