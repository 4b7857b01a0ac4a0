"""Modes of a rectangular guide along z, with walls at x = 0 and a, and at y = 0 and b."""

from sympy import sqrt

from emsym import algebra
from emsym.algebra import Relation
from emsym.codegen import Argument, Function
from emsym.physics import E, H, c_0

from .. import quantities
from .. import waveguides as guide
from .arguments import MEDIUM, NONNEGATIVE, a, b, depth_behind, eps_r, frequency, mu_r, phasor

m = Argument(
    "m", "m", "", "number of half-waves along x", NONNEGATIVE, example=1, span=(1, 50), whole=True
)
n = m.renamed("n", "n", "number of half-waves along y", example=0)
x, y = (
    Argument(
        axis,
        axis,
        "m",
        f"distance from the wall {axis} = 0",
        NONNEGATIVE,
        example=0.004,
        span=(1e-8, 1e2),
    )
    for axis in "xy"
)
z = depth_behind.renamed("z", "z", "distance along the guide")
voltage = phasor("amplitude", "V", "V", "amplitude of the mode", default=1)
loop = phasor("amplitude", "I", "A", "amplitude of the mode", default=1)

MODE = [m, n, a, b, eps_r, mu_r]
WHERE = MEDIUM | {
    guide.m: m,
    guide.n: n,
    quantities.a: a,
    quantities.b: b,
    algebra.x: x,
    algebra.y: y,
    algebra.z: z,
    guide.voltage: voltage,
    guide.loop: loop,
}
WR90 = {a: 0.02286, b: 0.01016, frequency: 2e10}
SOME_MODE = [Relation(m + n, ">", 0)]
INSIDE = [*SOME_MODE, Relation(x, "<=", a), Relation(y, "<=", b)]
CUTOFF = {frequency: [c_0 / 2 * sqrt(((m / a) ** 2 + (n / b) ** 2) / (eps_r * mu_r))]}

FUNCTIONS = [
    Function(
        "waveguide_cutoff",
        guide.waveguide_cutoff,
        MODE,
        WHERE,
        unit="Hz",
        requires=SOME_MODE,
        example=WR90,
    ),
    Function(
        "waveguide_wavenumber",
        guide.waveguide_wavenumber,
        [frequency, *MODE],
        WHERE,
        requires=SOME_MODE,
        example=WR90,
        edges=CUTOFF,
    ),
    Function(
        "waveguide_te_impedance",
        [guide.waveguide_te_impedance, guide.waveguide_wavenumber],
        [frequency, *MODE],
        WHERE,
        requires=SOME_MODE,
        example=WR90,
    ),
    *(
        Function(
            mode.name,
            [mode, guide.waveguide_wavenumber],
            [x, y, z, frequency, *MODE, size],
            WHERE,
            returns={"E": E, "H": H},
            requires=INSIDE,
            example=WR90 | {n: 1},
        )
        for mode, size in ((guide.waveguide_te_mode, voltage), (guide.waveguide_tm_mode, loop))
    ),
]
