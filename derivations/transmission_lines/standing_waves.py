"""The pattern that the two waves make on a lossless line."""

from sympy import Abs, Min, Rational, conjugate, cos, exp, pi

from emsym.algebra import Quantity, Relation, z
from emsym.codegen import Argument, Function, Requirement
from emsym.physics import j
from emsym.proof import Derivation, Relations, result

from .loads import load_impedance, loaded_line_waves
from .quantities import R_0, Z_0, Z_L, Gamma, V, V_plus, beta, gamma, reflection_arg

size = Quantity("Gamma_size", r"\rho", "1", "modulus of the reflection", bounds=(0, 1))
angle = Quantity("Gamma_angle", r"\theta", "rad", "phase of the reflection", real=True)
V_max, V_min = (
    V_plus.like(f"V_{end}", rf"V_{{\mathrm{{{end}}}}}", f"{word} amplitude", positive=True)
    for end, word in (("max", "greatest"), ("min", "least"))
)
swr = Quantity("swr", "S", "1", "standing-wave ratio", positive=True)
Z_max, Z_min = (
    R_0.like(f"Z_{end}", rf"Z_{{\mathrm{{{end}}}}}", f"impedance at a voltage {end}imum")
    for end in ("max", "min")
)

FUNCTIONS: list[Function] = []


@result("The standing wave on a line")
def line_standing_wave(d: Derivation) -> Relation:
    """The amplitude repeats every half wavelength. The phase of the reflection only shifts the
    pattern.
    """
    voltage, _ = d.use(loaded_line_waves, {gamma: j * beta, Gamma: size * exp(j * angle)})
    form = Abs(V_plus) ** 2 * (1 + size**2 + 2 * size * cos(2 * beta * z + angle))
    return d.apply(
        lambda side: side * conjugate(side),
        voltage,
        why="Multiply the voltage by its conjugate.",
        tidy=(Abs(V) ** 2, form),
    )


@result("The crests and troughs of the pattern")
def line_voltage_extremes(d: Derivation) -> Relations:
    """The two waves add at one place, and oppose each other a quarter of a wavelength away."""
    pattern = d.use(line_standing_wave)
    d.assume(size, "<", 1, why="The load is passive.")
    extremes = []
    for name, phase, why in (
        (V_max, 0, "At a crest the cosine is 1."),
        (V_min, -pi, "At a trough the cosine is −1."),
    ):
        square = d.evaluate(pattern, z, (phase - angle) / (2 * beta), why=why)
        named = d.assume(square.lhs, "=", name**2, why="Name the amplitude there.")
        extremes.append(
            d.solve(d.substitute(square, named, why="Put it in."), name, why="Take the root.")
        )
    return tuple(extremes)


@result("The standing-wave ratio")
def standing_wave_ratio(d: Derivation) -> Relation:
    """It is 1 on a matched line, and infinite when all the power comes back."""
    ratio = d.define(swr, V_max / V_min, why="Compare the crest with the trough.")
    ratio = d.substitute(ratio, *d.use(line_voltage_extremes), why="The forward wave cancels.")
    modulus = d.assume(size, "=", Abs(Gamma), why="Only the size of the reflection counts.")
    return d.substitute(ratio, modulus, why="Put it in.", tidy=(1 + Abs(Gamma)) / (1 - Abs(Gamma)))


# Rounding may put the reflection of a reactance just outside the unit circle.
PASSIVE = [
    Requirement(Relation(Abs(reflection_arg), "<=", 1 + Rational(1, 10**15)), "|reflection| ≤ 1")
]
MODULUS = {Abs(Gamma): Min(Abs(reflection_arg), 1)}
FUNCTIONS += [
    Function(
        "standing_wave_ratio",
        standing_wave_ratio,
        [reflection_arg],
        MODULUS,
        requires=PASSIVE,
    )
]


@result("The reflection from the standing-wave ratio")
def reflection_from_swr(d: Derivation) -> Relation:
    """A probe that slides along the line measures the size of the reflection."""
    return d.solve(
        d.use(standing_wave_ratio),
        Abs(Gamma),
        why="Solve for the size of the reflection.",
        tidy=(swr - 1) / (swr + 1),
    )


swr_arg = Argument("swr", "S", "", "standing-wave ratio", "[1, inf)", example=1.5, span=(1, 1e12))
FUNCTIONS += [Function("reflection_from_swr", reflection_from_swr, [swr_arg], {swr: swr_arg})]


@result("The extremes of the impedance")
def line_impedance_extremes(d: Derivation) -> Relations:
    """At a crest and at a trough the reflection is real, and so the line looks like a resistor."""
    ratio = d.use(standing_wave_ratio)
    crest = d.use(load_impedance, {Z_L: Z_max, Z_0: R_0, Gamma: Abs(Gamma)})
    trough = d.use(load_impedance, {Z_L: Z_min, Z_0: R_0, Gamma: -Abs(Gamma)})
    return (
        d.rewrite(crest, R_0 * swr, ratio, why="At a crest the two waves are in phase."),
        d.rewrite(trough, R_0 / swr, ratio, why="At a trough they are opposed."),
    )
