"""Poynting's theorem.

The power that the sources give is stored in the fields, turned into heat, or carried away.
"""

from sympy import cos, pi, sin

from emsym.algebra import (
    SPACE,
    SPACE_TIME,
    Cross,
    Div,
    Dot,
    Norm,
    Partial,
    Quantity,
    Relation,
    VolumeIntegral,
    t,
    x_hat,
    y_hat,
)
from emsym.codegen import Argument, Function
from emsym.physics import (
    E_1,
    E_2,
    electric_current,
    electric_medium,
    epsilon,
    magnetic_medium,
    mu,
    omega,
    sigma,
)
from emsym.physics.instant import B, D, E, H, J_i, J_im
from emsym.proof import Derivation, Relations, result

from . import arguments as args
from .boundary_conditions import tangential_e_condition
from .maxwell import curl_equations
from .notes import fields

energy = Quantity("energy", "w", "J/m^3", "stored energy density", real=True, depends=SPACE_TIME)
mean_power = Quantity(
    "mean_power", r"\bar{p}", "W/m^3", "mean power given per unit volume", real=True, depends=SPACE
)
J_peak = Quantity("J_peak", "J_{0}", "A/m^2", "peak current density", positive=True, depends=SPACE)
E_peak = Quantity("E_peak", "E_{0}", "V/m", "peak electric field", positive=True, depends=SPACE)
H_peak = Quantity("H_peak", "H_{0}", "A/m", "peak magnetic field", positive=True, depends=SPACE)
psi_e = Quantity(
    "psi_e",
    r"\psi_{e}",
    "rad",
    "lead of the electric field over the current",
    real=True,
    depends=SPACE,
)
psi_h = psi_e.like("psi_h", r"\psi_{h}", "lead of the magnetic field over the current")
i_hat, e_hat, h_hat = (
    Quantity(f"{n}_hat", rf"\hat{{\mathbf{{{n}}}}}", "1", "fixed direction", unit_length=True)
    for n in "ieh"
)

THEOREM = "§2, Il teorema di Poynting"
notes = fields.with_letters(
    {
        "J_i": J_peak,
        "E": E_peak,
        r"\mathbf{i}_0": i_hat,
        r"\mathbf{e}_0": e_hat,
        "T": 2 * pi / omega,
    }
)

#: The numeric functions.
FUNCTIONS: list[Function] = []


@result("Poynting's theorem at a point")
def poynting_theorem_local(d: Derivation) -> Relation:
    """The divergence of E × H turns out to equal a sum of powers per unit volume. So that product
    is a flow of power.
    """
    return d.compute(
        Div(Cross(E, H)),
        *d.use(curl_equations),
        why="Expand the divergence, and put in both curls.",
    )


@result(
    "Poynting's theorem",
    printed=fields(
        THEOREM,
        r"\oint_S \mathbf{E} \times \mathbf{H} \cdot \mathbf{n}_0 dS + \iiint_V (\mathbf{H} \cdot \frac{\partial \mathbf{B}}{\partial t} + \mathbf{E} \cdot \frac{\partial \mathbf{D}}{\partial t}) dV + \iiint_V g \mathbf{E} \cdot \mathbf{E} dV = \iiint_V (-\mathbf{J}_i \cdot \mathbf{E} - \mathbf{J}_{im} \cdot \mathbf{H}) dV",
    ),
)
def poynting_theorem(d: Derivation) -> Relation:
    """What leaves through the surface is what the sources give, less what is stored and lost."""
    return d.over_volume(d.use(poynting_theorem_local), why="Integrate over any volume.")


@result(
    "Joule heating",
    printed=fields(
        THEOREM,
        r"\iiint_V g \mathbf{E} \cdot \mathbf{E} dV = \iiint_V \mathbf{J} \cdot \mathbf{E} dV",
    ),
)
def joule_heating(d: Derivation) -> Relation:
    """The work of the field on the conduction current becomes heat."""
    ohm = d.use(electric_current, {J_i: 0})
    return d.dot(E, ohm, why="Power density is field times current density.")


@result("The stored energy")
def energy_density(d: Derivation) -> Relation:
    """Each field stores energy in proportion to its square. This holds for a medium that answers
    without delay.
    """
    return d.define(
        energy,
        epsilon * Norm(E) ** 2 / 2 + mu * Norm(H) ** 2 / 2,
        why="Add the electric and magnetic parts.",
    )


electric_arg = args.signed("e", "E", "V/m", "electric field at this instant", 100)
magnetic_arg = args.signed("h", "H", "A/m", "magnetic field at this instant", 0.25)
FUNCTIONS += [
    Function(
        "energy_density",
        energy_density,
        [electric_arg, magnetic_arg, args.eps_r, args.mu_r],
        args.MEDIUM | {E: electric_arg * x_hat, H: magnetic_arg * y_hat},
        unit="J/m^3",
    )
]


@result(
    "The rate of storage",
    printed=fields(
        THEOREM,
        r"\iiint_V (\mathbf{H} \cdot \frac{\partial \mathbf{B}}{\partial t} + \mathbf{E} \cdot \frac{\partial \mathbf{D}}{\partial t}) dV = \frac{\partial W_m}{\partial t} + \frac{\partial W_e}{\partial t}",
        letters={
            "W_m": VolumeIntegral(mu * Dot(H, H) / 2),
            "W_e": VolumeIntegral(epsilon * Dot(E, E) / 2),
        },
    ),
)
def stored_energy_rate(d: Derivation) -> Relation:
    """The two terms with time derivatives are the growth of the stored energy."""
    media = d.use(electric_medium), d.use(magnetic_medium)
    rate = d.compute(
        Dot(H, Partial(B, t)) + Dot(E, Partial(D, t)), *media, why="Put in the medium."
    )
    return d.rewrite(
        rate, Partial(energy, t), d.use(energy_density), why="Recognise the derivative of a square."
    )


@result("Harmonic sources and fields")
def harmonic_fields(d: Derivation) -> Relations:
    """Everything oscillates at one frequency, along a fixed direction. Phases are measured from the current."""
    return (
        d.assume(
            J_i,
            "=",
            J_peak * sin(omega * t) * i_hat,
            why="Let the source oscillate, and set the zero of phase.",
        ),
        d.assume(
            E,
            "=",
            E_peak * sin(omega * t + psi_e) * e_hat,
            why="The electric field follows with a phase of its own.",
        ),
        d.assume(
            H, "=", H_peak * sin(omega * t + psi_h) * h_hat, why="So does the magnetic field."
        ),
    )


@result("The mean power of a source")
def mean_source_power(d: Derivation) -> Relation:
    """A source gives power when its current runs against the field. In quadrature it gives none,
    and in phase with the field it is a load.
    """
    current, field, _ = d.use(harmonic_fields)
    given = d.compute(-Dot(J_i, E), current, field, why="This is the power given at each instant.")
    return d.average(given, mean_power, why="Average over a period.")


e_peak_arg = Argument("e_peak", "E", "V/m", "peak electric field", args.NONNEGATIVE, example=100)
j_peak_arg = Argument(
    "j_peak", "J", "A/m^2", "peak impressed current density", args.NONNEGATIVE, example=2
)
lead_arg = Argument(
    "phase",
    r"\psi_{e}",
    "rad",
    "lead of the field over the current",
    args.ANY,
    example=3,
    span=(1e-12, 1e3),
)
between_arg = Argument(
    "angle",
    r"\vartheta",
    "rad",
    "angle between the field and the current",
    "[0, pi]",
    example=0,
    default=0,
)
SOURCE = {E_peak: e_peak_arg, J_peak: j_peak_arg, psi_e: lead_arg}
FUNCTIONS += [
    Function(
        "mean_source_power",
        mean_source_power,
        [e_peak_arg, j_peak_arg, lead_arg, between_arg],
        SOURCE | {i_hat: x_hat, e_hat: cos(between_arg) * x_hat + sin(between_arg) * y_hat},
    )
]


@result("The mean balance")
def mean_power_balance(d: Derivation) -> Relation:
    """What is stored in one part of the period comes back in another, so it drops out of the mean."""
    theorem = d.use(poynting_theorem, {J_im: 0})
    theorem = d.substitute(
        theorem,
        d.use(electric_medium),
        d.use(magnetic_medium),
        *d.use(harmonic_fields),
        why="Put in the medium and the fields.",
    )
    return d.average(theorem, why="Average over a period.")


@result(
    "The mean balance without loss",
    printed=notes(
        "§2, Mezzo non dissipativo",
        r"-\frac{1}{2} \iiint_V J_i E \mathbf{i}_0 \cdot \mathbf{e}_0 \cos \psi_e dV = \frac{1}{T} \int_0^T \oiint_S \mathbf{E} \times \mathbf{H} \cdot \mathbf{n}_0 dS dt",
        given=[harmonic_fields],
    ),
)
def lossless_power_balance(d: Derivation) -> Relation:
    """With nothing to absorb it, all the mean power of the sources leaves through the surface."""
    balance = d.use(mean_power_balance)
    return d.substitute(
        balance, d.assume(sigma, "=", 0, why="The medium has no loss."), why="Drop the heat."
    )


@result("No power enters a perfect conductor")
def wall_power_flow(d: Derivation) -> Relation:
    """The electric field meets the wall at right angles, so the power flows along it."""
    wall = d.use(tangential_e_condition, {E_1: 0, E_2: E})
    normal = d.dot(H, wall, why="The product with the magnetic field is the flow through the wall.")
    return d.over_surface(normal, why="It is zero all over a closed wall.")


@result(
    "A source in a metal enclosure",
    printed=notes(
        "§2, Involucro metallico",
        r"-\frac{1}{2} \iiint_V J_i E \mathbf{i}_0 \cdot \mathbf{e}_0 \cos \psi_e dV = \iiint_V g \frac{E^2}{2} dV",
    ),
)
def enclosure_power_balance(d: Derivation) -> Relation:
    """All the mean power becomes heat. With no loss at all, the field must settle in quadrature
    with the current.
    """
    theorem = d.substitute(
        d.use(poynting_theorem, {J_im: 0}),
        d.use(wall_power_flow),
        why="Nothing leaves through the wall.",
    )
    theorem = d.substitute(
        theorem,
        d.use(electric_medium),
        d.use(magnetic_medium),
        *d.use(harmonic_fields),
        why="Put in the medium and the fields.",
    )
    return d.average(theorem, why="Average over a period.")


@result("A lossless enclosure")
def enclosure_quadrature(d: Derivation) -> Relation:
    """With no loss and no way out, the source can give no mean power. If its phase against the
    field is the same throughout, that phase must be a right angle.
    """
    uniform = psi_e.like("psi_uniform", r"\psi_{e}", depends=(), bounds=(0, pi))
    balance = d.use(enclosure_power_balance, {psi_e: uniform, sigma: 0})
    return d.solve(
        d.simplify(balance, why="The phase comes out of the integral."),
        cos(uniform),
        why="The other factors are not zero.",
    )
