"""The far field of a small element of an aperture in the plane z = 0."""

from emsym.algebra import x_hat, y_hat
from emsym.codegen import Function
from emsym.physics import E, H

from .. import huygens, quantities
from .aperture_far_field import AHEAD, POINT
from .arguments import BY_WAVELENGTH, a, b, phasor, signed

e_x = phasor("e_x", "E_{x}", "V/m", "x component of the field on the element")
e_y = phasor("e_y", "E_{y}", "V/m", "y component of the field on the element", default=0)
x_0, y_0 = (
    signed(f"{axis}_0", f"{axis}_{{0}}", "m", f"{axis} coordinate of the element", 0.02)
    for axis in "xy"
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
        "distant_element_field",
        [huygens.distant_element_field, *BY_WAVELENGTH],
        [*POINT, x_0, y_0, a, b, e_x, e_y],
        ELEMENT,
        returns={"E": E},
        example=SMALL,
    ),
]
