"""Bound charges and dispersion.

A gas is modelled as charges on damped springs. The charge, the mass and the force constants are all
taken per unit volume. Loss makes the imaginary part of the permittivity negative.
"""

from sympy import Sum, cos, im, re, sqrt

from emsym.algebra import Partial, Quantity, Relation, t
from emsym.codegen import Argument, Function
from emsym.physics import (
    epsilon_0,
    epsilon_c,
    j,
    omega,
)
from emsym.proof import Derivation, Relations, result

from . import arguments as args
from .notes import fields
from .quantities import E_0, epsilon_imag, epsilon_real

q = Quantity("q", "q", "C/m^3", "mobile charge per unit volume", positive=True)
m = Quantity("m", "m", "kg/m^3", "its mass per unit volume", positive=True)
friction = Quantity("friction", "s", "kg/(m^3 s)", "coefficient of friction", positive=True)
stiffness = Quantity("stiffness", "c", "kg/(m^3 s^2)", "stiffness", positive=True)
shift = Quantity("shift", r"\ell", "m", "displacement of the charge", real=True, depends=(t,))
drive = Quantity("drive", "E", "V/m", "field that drives it", real=True, depends=(t,))
shift_phasor = Quantity("shift_phasor", r"\hat{\ell}", "m", "phasor of the displacement")
field = E_0.like("field", r"\hat{E}", "phasor of the field")
flux = Quantity("flux", r"\hat{D}", "C/m^2", "phasor of the flux density")
P = Quantity("P", r"\hat{P}", "C/m^2", "phasor of the dipole moment per unit volume")
alpha = omega.like("damping", r"\alpha", "damping rate")
omega_0 = omega.like("omega_0", r"\omega_{0}", "resonant frequency")
omega_p = omega.like("omega_p", r"\omega_{p}", "plasma frequency")
detuning = Quantity("detuning", r"\Delta\omega", "rad/s", "distance below the resonance", real=True)
epsilon_rc = Quantity("epsilon_rc", r"\epsilon_{r}", "1", "complex relative permittivity")

line = Quantity("line", "n", "1", "number of a line", integer=True, positive=True)
lines = line.like("lines", "N", "number of lines")
epsilon_n = epsilon_rc.like(
    "epsilon_n", r"\epsilon_{n}", "permittivity with one line alone", depends=(line,)
)
alpha_n, omega_n, omega_pn = (
    omega.like(name, latex, f"{what} of a line", depends=(line,))
    for name, latex, what in (
        ("alpha_n", r"\alpha_{n}", "width"),
        ("omega_n", r"\omega_{n}", "frequency"),
        ("omega_pn", r"\omega_{pn}", "strength"),
    )
)
continuum = epsilon_rc.like("continuum", r"\bar{\epsilon}", "contribution of the continuum")

FREQUENCY = "§3, Costante dielettrica nel dominio della frequenza"
BOUND = "§3, Mezzi non polari con cariche vincolate"
notes = fields.with_letters({r"\epsilon": epsilon_c})

#: The numeric functions. Permittivities are relative, and frequencies are angular.
FUNCTIONS: list[Function] = []


@result("The polarisation of a medium")
def polarisation_model(d: Derivation) -> Relations:
    """The flux density is that of the vacuum plus the dipoles that the field induces."""
    return (
        d.assume(flux, "=", epsilon_0 * field + P, why="Add the dipole moment per unit volume."),
        d.assume(flux, "=", epsilon_c * field, why="At each frequency the response is linear."),
    )


@result(
    "Permittivity from polarisation",
    printed=[
        notes(
            FREQUENCY,
            r"\epsilon = \epsilon_0 \left[ 1 + \frac{P}{\epsilon_0 E} \right]",
            letters={"P": P, "E": field},
        ),
        notes(
            BOUND,
            r"\epsilon(\omega) = \epsilon_0 \left(1 + \frac{\hat{P}}{\epsilon_0 \hat{E}}\right)",
        ),
    ],
)
def permittivity_from_polarisation(d: Derivation) -> Relation:
    """The permittivity follows from the ratio of the polarisation to the field. So a model of the
    dipoles is a model of the permittivity.
    """
    return d.solve(
        d.subtract(*d.use(polarisation_model), why="The two forms must agree."),
        epsilon_c,
        why="Solve for the permittivity.",
    )


@result(
    "The oscillator model",
    printed=notes(
        BOUND,
        r"m \frac{d^2 \ell}{dt^2} + s \frac{d\ell}{dt} + c \ell = q E_0 \cos \omega t",
        letters={"E_0": drive / cos(omega * t)},
    ),
)
def oscillator_equation(d: Derivation) -> Relation:
    """Inertia, friction and a restoring force together balance the force of the field."""
    balance = m * Partial(Partial(shift, t), t) + friction * Partial(shift, t) + stiffness * shift
    return d.assume(balance, "=", q * drive, why="Write Newton's law for the bound charge.")


@result("The rates of the oscillator")
def oscillator_rates(d: Derivation) -> Relations:
    """The mass, the charge, the friction and the stiffness enter the result only through three
    rates: the damping, the resonant frequency and the plasma frequency.
    """
    return (
        d.define(alpha, friction / (2 * m), why="Name the rate at which a free oscillation dies."),
        d.define(omega_0, sqrt(stiffness / m), why="Name its frequency without friction."),
        d.define(
            omega_p,
            q / sqrt(epsilon_0 * m),
            why="Name the plasma frequency, which measures how much charge there is.",
        ),
    )


charge_arg = Argument(
    "charge_density", "q", "C/m^3", "mobile charge per unit volume", example=1.36e10
)
mass_arg = Argument("mass_density", "m", "kg/m^3", "its mass per unit volume", example=0.0774)
FUNCTIONS += [
    Function(
        "plasma_frequency",
        oscillator_rates,
        [charge_arg, mass_arg],
        {q: charge_arg, m: mass_arg},
        returns=omega_p,
        title="The plasma frequency",
        unit="rad/s",
    )
]


@result(
    "The oscillator in phasors",
    printed=[
        notes(
            BOUND,
            r"-\omega^2 \hat{\ell} + j\omega \frac{s}{m} \hat{\ell} + \frac{c}{m} \hat{\ell} = \frac{q}{m} \hat{E}",
        ),
        notes(
            BOUND, r"(-\omega^2 + 2j\omega\alpha + \omega_0^2) q \hat{\ell} = \frac{q^2}{m} \hat{E}"
        ),
    ],
)
def oscillator_phasor(d: Derivation) -> Relation:
    """At one frequency the equation of motion is algebraic."""
    motion = d.to_phasors(
        d.use(oscillator_equation), {shift: shift_phasor, drive: field}, why="Go to phasors."
    )
    damping, resonance, _ = d.use(oscillator_rates)
    constants = (
        d.solve(damping, friction, why="Express the friction through the damping rate."),
        d.solve(resonance, stiffness, why="Express the stiffness through the resonant frequency."),
    )
    return d.solve(
        d.substitute(motion, *constants, why="Put these in."),
        shift_phasor,
        why="Solve for the displacement.",
    )


@result(
    "The induced polarisation",
    printed=[
        notes(
            BOUND, r"\hat{P} = q\ell", reading=(r"\ell", r"\hat{\ell}"), letters={r"\ell": shift}
        ),
        notes(
            BOUND,
            r"\hat{P} = \frac{q^2}{m} \frac{\hat{E}}{(\omega_0^2 - \omega^2) + 2j\alpha\omega}",
        ),
    ],
)
def induced_polarisation(d: Derivation) -> Relation:
    """The response peaks at the resonance, where it lags the field by a quarter of a period."""
    dipoles = d.define(P, q * shift_phasor, why="A dipole moment is charge times displacement.")
    return d.substitute(dipoles, d.use(oscillator_phasor), why="Put in the displacement.")


omega_arg = Argument(
    "omega",
    r"\omega",
    "rad/s",
    "angular frequency",
    args.NONNEGATIVE,
    example=3e15,
    span=(1e3, 1e19),
)
omega_p_arg = omega_arg.renamed("omega_p", r"\omega_{p}", "plasma frequency", example=2e15)
omega_0_arg = omega_arg.renamed("omega_0", r"\omega_{0}", "resonant frequency", example=4e15)
alpha_arg = omega_arg.renamed(
    "alpha", r"\alpha", "damping rate; the damping term is 2jαω", example=1e13
)
field_arg = args.phasor("field", "E", "V/m", "peak electric field")
OSCILLATOR = {
    omega: omega_arg,
    omega_p: omega_p_arg,
    omega_0: omega_0_arg,
    alpha: alpha_arg,
    q: charge_arg,
    m: mass_arg,
}
FUNCTIONS += [
    Function(
        "induced_polarisation",
        induced_polarisation,
        [omega_arg, omega_0_arg, alpha_arg, charge_arg, mass_arg, field_arg],
        OSCILLATOR | {field: field_arg},
        edges={omega_arg: [omega_0_arg]},
    )
]


@result("The Lorentz permittivity")
def lorentz_permittivity(d: Derivation) -> Relation:
    """The polarisation of the oscillators gives the permittivity at every frequency."""
    permittivity = d.substitute(
        d.use(permittivity_from_polarisation),
        d.use(induced_polarisation),
        why="Put in the polarisation.",
    )
    mass = d.solve(
        d.use(oscillator_rates)[2], m, why="Express the mass through the plasma frequency."
    )
    relative = d.define(epsilon_rc, epsilon_c / epsilon_0, why="Compare with the vacuum.")
    form = 1 + omega_p**2 / (omega_0**2 - omega**2 + 2 * j * alpha * omega)
    return d.substitute(
        relative, permittivity, mass, why="Put in the permittivity and the mass.", tidy=form
    )


EDGES = {omega_arg: [omega_0_arg, omega_p_arg, (omega_0_arg**2 + omega_p_arg**2) ** 0.5]}
FUNCTIONS += [
    Function(
        "lorentz_permittivity",
        lorentz_permittivity,
        [omega_arg, omega_p_arg, omega_0_arg, alpha_arg],
        OSCILLATOR,
        edges=EDGES,
    ),
    Function(
        "lorentz_susceptibility",
        lorentz_permittivity,
        [omega_arg, omega_p_arg, omega_0_arg, alpha_arg],
        OSCILLATOR,
        returns=epsilon_rc - 1,
        title="The Lorentz permittivity less one, which keeps its digits in a gas",
        edges=EDGES,
    ),
]


@result(
    "The parts of the Lorentz permittivity",
    printed=notes(
        BOUND,
        r"\epsilon' + j\epsilon'' = 1 + \frac{q^2}{\epsilon_0 m} \frac{(\omega_0^2 - \omega^2) - 2j\alpha\omega}{(\omega_0^2 - \omega^2)^2 + 4\alpha^2\omega^2}",
        given=[oscillator_rates],
    ),
)
def lorentz_parts(d: Derivation) -> Relations:
    """The real part sets the speed of a wave, and the imaginary part its absorption."""
    permittivity = d.use(lorentz_permittivity, {epsilon_rc: epsilon_real + j * epsilon_imag})
    below = (omega_0**2 - omega**2) ** 2 + 4 * alpha**2 * omega**2
    forms = (
        1 + omega_p**2 * (omega_0**2 - omega**2) / below,
        -2 * alpha * omega * omega_p**2 / below,
    )
    return d.real_and_imaginary(permittivity, why="Make the denominator real.", tidy=forms)


@result("The medium absorbs", printed=notes(BOUND, r"\epsilon'' < 0"))
def lorentz_absorption(d: Derivation) -> Relation:
    """Friction can only take energy from the wave."""
    return d.bound(d.use(lorentz_parts)[1], "<", 0, why="Every factor has one sign.")


@result(
    "Far below the resonance",
    printed=notes(
        BOUND,
        r"\epsilon' \simeq 1 + \frac{q^2}{\epsilon_0 m \omega_0^2}; \quad -\epsilon'' \simeq \frac{q^2}{\epsilon_0 m} \frac{2\alpha\omega}{\omega_0^4}",
        given=[oscillator_rates],
    ),
)
def lorentz_low_frequency(d: Derivation) -> Relations:
    """The permittivity is nearly real and nearly constant."""
    return tuple(
        d.expand(part, small=omega / omega_0, why="The charges follow the field.")
        for part in d.use(lorentz_parts)
    )


resonance_arg = omega_0_arg.renamed(
    "omega_0", r"\omega_{0}", "resonant frequency", domain="(0, inf)"
)
PARTS = {"real": epsilon_real, "imaginary": epsilon_imag}
FUNCTIONS += [
    Function(
        "lorentz_low_frequency",
        lorentz_low_frequency,
        [omega_arg, omega_p_arg, resonance_arg, alpha_arg],
        OSCILLATOR | {omega_0: resonance_arg},
        returns=PARTS,
        example={omega_arg: 1e14},
    )
]


@result(
    "Far above the resonance",
    printed=notes(
        BOUND,
        r"\epsilon' \simeq 1 - \frac{q^2}{\epsilon_0 m \omega^2}; \quad -\epsilon'' \simeq \frac{q^2}{\epsilon_0 m} \frac{2\alpha}{\omega^3}",
        given=[oscillator_rates],
    ),
)
def lorentz_high_frequency(d: Derivation) -> Relations:
    """The charges move as if they were free, and the permittivity is less than that of the vacuum."""
    small = omega_0 / omega, alpha / omega
    return tuple(
        d.expand(part, small=small, varying=(omega_0, alpha), why="Inertia dominates.")
        for part in d.use(lorentz_parts)
    )


rate_arg = omega_arg.renamed("omega", r"\omega", "angular frequency", domain="(0, inf)")
FUNCTIONS += [
    Function(
        "lorentz_high_frequency",
        lorentz_high_frequency,
        [rate_arg, omega_p_arg, omega_0_arg, alpha_arg],
        OSCILLATOR | {omega: rate_arg},
        returns=PARTS,
        example={rate_arg: 1e17},
        edges={rate_arg: [omega_p_arg]},
    )
]


@result(
    "The shape of a line",
    printed=notes(
        BOUND,
        r"\epsilon' + j\epsilon'' \simeq 1 + \frac{q^2}{2\epsilon_0 m \omega_0} \left[ \frac{\Delta\omega}{(\Delta\omega)^2 + \alpha^2} - j \frac{\alpha}{(\Delta\omega)^2 + \alpha^2} \right]",
        given=[oscillator_rates],
        letters={r"\epsilon'": re(epsilon_rc), r"\epsilon''": im(epsilon_rc)},
    ),
)
def lorentz_line_shape(d: Derivation) -> Relation:
    """Near a narrow resonance the absorption is a bell, with the damping rate as its half width."""
    near = d.assume(omega, "=", omega_0 - detuning, why="Measure the frequency from the resonance.")
    permittivity = d.substitute(d.use(lorentz_permittivity), near, why="Put this in.")
    response = d.apply(
        lambda side: side - 1, permittivity, why="Take the part that is due to the charges."
    )
    response = d.expand(
        response,
        small=(detuning / omega_0, alpha / omega_0),
        varying=(detuning, alpha),
        why="The line is narrow, and the frequency close to it.",
    )
    return d.solve(
        response,
        epsilon_rc,
        why="Add back the part of the vacuum.",
        tidy=1 + omega_p**2 / (2 * omega_0 * (detuning + j * alpha)),
    )


detuning_arg = args.signed(
    "detuning", r"\Delta\omega", "rad/s", "distance below the resonance, ω₀ − ω", 2e13
)
FUNCTIONS += [
    Function(
        "lorentz_line_shape",
        lorentz_line_shape,
        [detuning_arg, omega_p_arg, resonance_arg, alpha_arg],
        OSCILLATOR | {omega_0: resonance_arg, detuning: detuning_arg},
    )
]


@result("The lines of the atmosphere")
def atmosphere_model(d: Derivation) -> Relation:
    """Oxygen and water vapour each have many lines. Their strengths, their widths and the continuum are measured, not derived."""
    total = 1 + continuum + Sum(epsilon_n - 1, (line, 1, lines))
    return d.assume(epsilon_rc, "=", total, why="In a thin gas the polarisations of the lines add.")


@result("The permittivity of the atmosphere")
def atmosphere_permittivity(d: Derivation) -> Relation:
    """Each line absorbs near its own frequency."""
    one = d.use(
        lorentz_permittivity,
        {epsilon_rc: epsilon_n, omega_p: omega_pn, omega_0: omega_n, alpha: alpha_n},
    )
    return d.substitute(d.use(atmosphere_model), one, why="Each line is an oscillator.")
