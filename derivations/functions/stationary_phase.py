"""The leading term of a double integral with one stationary point."""

from emsym.algebra import Relation
from emsym.codegen import Argument, Function

from .. import stationary_phase as phase
from .arguments import phasor, signed

large = Argument("large", r"\Lambda", "", "large parameter", example=100)
f_0 = phasor("amplitude", "f_{0}", "", "amplitude at the stationary point", default=1)
g_0 = signed("g_0", "g_{0}", "", "phase function at the stationary point")
g_xx, g_xy, g_yy = (
    signed(f"g_{axes}", f"g_{{{axes}}}", "", f"second derivative along {axes}", value)
    for axes, value in (("xx", 2), ("xy", 0.5), ("yy", 1))
)

POINT = {
    phase.large: large,
    phase.f_0: f_0,
    phase.g_0: g_0,
    phase.g_xx: g_xx,
    phase.g_xy: g_xy,
    phase.g_yy: g_yy,
}
determinant = g_xx * g_yy - g_xy**2

FUNCTIONS = [
    Function(
        "stationary_phase_extremum",
        phase.stationary_phase_formula,
        [large, g_0, g_xx, g_xy, g_yy, f_0],
        POINT,
        requires=[Relation(determinant, ">", 0)],
    ),
    Function(
        "fresnel_integral_saddle",
        phase.fresnel_integral_saddle,
        [large, g_xx, g_xy, g_yy],
        POINT,
        requires=[Relation(determinant, "<", 0)],
        example={g_xx: -2},
    ),
]
