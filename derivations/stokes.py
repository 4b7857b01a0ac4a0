"""Stokes parameters and handedness.

Four powers, each measured through a polariser, say all about the polarisation of a wave that
travels along z. A wave is right-handed if its field turns as the fingers of a right hand whose
thumb points the way it travels. That is the convention of radio; optics often has the opposite.
"""

from sympy import Abs, cos, exp, pi, sin, sqrt

from emsym.algebra import Quantity, Relation, x_hat, y_hat, z_hat
from emsym.codegen import Function
from emsym.physics import j, omega
from emsym.proof import Derivation, Relations, result

from .phasors_polarization import (
    COMPONENTS,
    E_imag,
    E_real,
    E_x,
    E_y,
    delta,
    e_x_arg,
    e_y_arg,
    ellipse_reach,
    lead_arg,
    phasor,
    phasor_definition,
    polarisation_ellipticity,
    polarisation_tilt,
    polarisation_turning,
    psi,
    reach,
)

S_0, S_1, S_2, S_3 = (
    Quantity(f"stokes_{n}", f"S_{{{n}}}", "V^2/m^2", "Stokes parameter", real=True) for n in "0123"
)
E_R, E_L = (
    Quantity(f"E_{hand}", f"E_{{{hand[0].upper()}}}", "V/m", f"amplitude of the {hand}-handed part")
    for hand in ("right", "left")
)
match = Quantity(
    "polarisation_match", "p", "1", "share of the power that an antenna accepts", real=True
)

IN_PLANE = {E_real: E_x * x_hat + E_y * cos(delta) * y_hat, E_imag: E_y * sin(delta) * y_hat}

#: The numeric functions.
FUNCTIONS: list[Function] = []


@result("The two circular parts of a wave")
def circular_components(d: Derivation) -> Relations:
    """Any polarisation is the sum of a right-handed and a left-handed circular one. A linear one
    has them in equal shares.
    """
    _, parts = d.use(phasor_definition, IN_PLANE)
    both = (E_R * (x_hat - j * y_hat) + E_L * (x_hat + j * y_hat)) / sqrt(2)
    split = d.assume(
        phasor, "=", both, why="In the right-handed part, y lags x by a quarter of a period."
    )
    split = d.substitute(parts, split, why="Compare the two forms.")
    turned = j * E_y * exp(j * delta)
    forms = (E_x + turned) / sqrt(2), (E_x - turned) / sqrt(2)
    return d.solve_together([split], [E_R, E_L], why="Solve for the parts.", tidy=forms)


@result("The Stokes parameters")
def stokes_parameters(d: Derivation) -> Relations:
    """The first parameter is the whole power. The others are the excess of x over y, of one
    diagonal over the other, and of the left hand over the right.
    """
    angles = {"0": 0, "90": pi / 2, "45": pi / 4, "-45": -pi / 4}
    along_x, along_y, rising, falling = (
        d.use(ellipse_reach, {psi: angle, reach: reach.like(f"reach_{name}", f"p_{{{name}}}")})
        for name, angle in angles.items()
    )
    right, left = d.use(circular_components)
    measured = (
        (S_0, along_x.lhs + along_y.lhs, (along_x, along_y), "Add the powers along the axes."),
        (S_1, along_x.lhs - along_y.lhs, (along_x, along_y), "Subtract them."),
        (S_2, rising.lhs - falling.lhs, (rising, falling), "Subtract those along the diagonals."),
        (S_3, Abs(E_L) ** 2 - Abs(E_R) ** 2, (right, left), "Subtract those of the two hands."),
    )
    forms = {S_1: E_x**2 - E_y**2, S_3: 2 * E_x * E_y * sin(delta)}
    return tuple(
        d.substitute(
            d.define(name, value, why=why), *powers, why="Put them in.", tidy=forms.get(name)
        )
        for name, value, powers, why in measured
    )


FUNCTIONS += [
    Function(
        "stokes_parameters",
        stokes_parameters,
        [e_x_arg, e_y_arg, lead_arg],
        COMPONENTS,
        returns={"S0": S_0, "S1": S_1, "S2": S_2, "S3": S_3},
        unit="V^2/m^2",
    )
]


@result("The Poincaré sphere")
def poincare_sphere(d: Derivation) -> Relation:
    """Each polarisation is a point on a sphere: the linear ones on its equator, and the circular
    ones at its poles. Partly polarised light lies inside.
    """
    total, *others = d.use(stokes_parameters)
    square = d.compute(S_1**2 + S_2**2 + S_3**2, *others, why="Add the squares.")
    return d.rewrite(square, S_0**2, total, why="Recognise the whole power.")


@result("The ellipse from the Stokes parameters")
def stokes_angles(d: Derivation) -> Relations:
    """Twice the tilt is the longitude on the sphere, and twice the ellipticity is the latitude."""
    total, axes, diagonals, hands = d.use(stokes_parameters)
    return (
        d.rewrite(
            d.use(polarisation_tilt),
            S_2 / S_1,
            axes,
            diagonals,
            why="Recognise two of the parameters in the tilt.",
        ),
        d.rewrite(
            d.use(polarisation_ellipticity),
            S_3 / S_0,
            total,
            hands,
            why="Recognise two of them in the ellipticity.",
        ),
    )


@result("Handedness")
def polarisation_handedness(d: Derivation) -> Relation:
    """The cross product of the field with its rate of change tells the sense of turning: its z
    component is positive for a right-handed wave. So a wave whose y component leads, with S₃ > 0,
    is left-handed.
    """
    turning = d.dot(
        z_hat, d.use(polarisation_turning, IN_PLANE), why="Look along the direction of travel."
    )
    return d.rewrite(
        turning, -omega * S_3 / 2, d.use(stokes_parameters)[3], why="Recognise the last parameter."
    )
