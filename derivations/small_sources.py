"""Small sources and scatterers.

A source much smaller than the wavelength radiates as a dipole: a magnetic one if it is a loop of
current, and an electric one if it is a charge that moves to and fro. A small particle in a wave
becomes such a dipole, and so scatters.
"""

from sympy import Abs, Integral, cos, exp, pi, sin, sqrt

from emsym.algebra import (
    Cross,
    Dot,
    OutwardFlux,
    Quantity,
    Relation,
    Sphere,
    VolumeIntegral,
    phi_hat,
    r,
    r_hat,
    rho_hat,
    source_position,
    t,
    theta,
    theta_hat,
    x_hat,
)
from emsym.codegen import Argument, Function
from emsym.physics import (
    E,
    c_0,
    charge,
    epsilon,
    epsilon_0,
    epsilon_r,
    eta,
    force,
    in_time,
    instant,
    j,
    k,
    lorentz_force,
    mu,
    mu_0,
    omega,
)
from emsym.proof import Derivation, Relations, result

from . import arguments as args
from .constitutive_relations import mass, vacuum_speed
from .electrostatics.dielectrics import E_0 as applied_field
from .electrostatics.dielectrics import dielectric_sphere
from .electrostatics.quantities import a as static_radius
from .extended_sources import J, equivalent_moment, far_magnetic_field, source_far_field
from .field_momentum import HATTED
from .hertzian_dipole import (
    current,
    current_arg,
    dipole_far_field,
    dipole_power,
    moment,
    power,
    power_definition,
    radius,
    resistance_definition,
)
from .optics import eta_0, irradiance, plane_wave_irradiance
from .plane_waves import (
    BY_WAVELENGTH,
    lossless_impedance,
    lossless_wavenumber,
    medium_constants,
    poynting_vector,
    speed,
    speed_of_light,
    wavelength_definition,
)
from .quantities import E_0, epsilon_1, epsilon_2

around = Quantity(
    "loop_angle", r"\varphi", "rad", "angle round the loop, from the observer's side", real=True
)
area = Quantity("loop_area", "A", "m^2", "area of the loop", positive=True)
far = radius.like("far_radius", "R", "radius of a large sphere")
a_0 = Quantity("peak_acceleration", "a_{0}", "m/s^2", "peak acceleration", real=True)
acceleration = a_0.like(
    "acceleration", "a", "acceleration when the field left the charge", depends=(r, t)
)
P_t = Quantity("instant_power", "P", "W", "power through a sphere", real=True, depends=(r, t))
E_peak = E_0.like("E_driving", "E_{0}", real=True)
p = Quantity("oscillating_moment", "p", "C m", "peak electric dipole moment")
alpha = Quantity("scatterer_alpha", r"\alpha", "F m^2", "polarisability")
cross_section = Quantity(
    "cross_section", r"\sigma_{s}", "m^2", "scattering cross-section", positive=True
)

#: The numeric functions. They are for the vacuum.
FUNCTIONS: list[Function] = []


@result("The moment of a loop")
def loop_equivalent_moment(d: Derivation) -> Relation:
    """The loop lies round the z axis, and its current is the same all the way round."""
    place = radius * (cos(around) * rho_hat + sin(around) * phi_hat)
    piece = radius * (cos(around) * phi_hat - sin(around) * rho_hat)
    in_volume = VolumeIntegral(J * exp(j * k * Dot(r_hat, source_position)))
    on_wire = Integral(current * piece * exp(j * k * Dot(r_hat, place)), (around, 0, 2 * pi))
    total = d.use(equivalent_moment, {in_volume: on_wire})
    return d.integrate(
        total, why="The current keeps to a thin circle, and the integral is a Bessel function."
    )


@result("The far field of a loop")
def loop_far_field(d: Derivation) -> Relation:
    """The electric field circles the axis, as the current does. This holds for a loop of any size,
    if its current is uniform.
    """
    return d.substitute(
        d.use(source_far_field),
        d.use(loop_equivalent_moment),
        why="The moment is transverse already.",
    )


@result("The far field of a small loop")
def small_loop_far_field(d: Derivation) -> Relation:
    """The pattern is that of a short dipole, with the two fields exchanged. Only the product of
    current and area counts.
    """
    field = d.expand(
        d.use(loop_far_field),
        small=k * radius,
        varying=radius,
        why="The loop is much smaller than a wavelength.",
    )
    disc = d.define(area, pi * radius**2, why="Name its area.")
    form = eta * k**2 * current * area * sin(theta) * exp(-j * k * r) / (4 * pi * r) * phi_hat
    return d.rewrite(field, form, disc, why="Put it in.")


@result("The power of a small loop")
def small_loop_power(d: Derivation) -> Relation:
    """For a given current, the power grows as the fourth power of the frequency."""
    flow = d.substitute(
        d.use(poynting_vector),
        d.use(far_magnetic_field),
        d.use(small_loop_far_field),
        why="Put in the far field.",
    )
    return d.on_sphere(d.use(power_definition), far, flow, why="Integrate over a large sphere.")


@result("The radiation resistance of a small loop")
def small_loop_resistance(d: Derivation) -> Relation:
    """It is far less than that of a wire of the same size. A coil of N turns has N times
    the area.
    """
    return d.substitute(
        d.use(resistance_definition),
        d.use(small_loop_power),
        d.use(wavelength_definition),
        why="Put in the power.",
    )


area_arg = Argument("area", "A", "m^2", "area of the loop, times its turns", example=5e-7)
LOOP = args.VACUUM | {area: area_arg, current: current_arg, radius: sqrt(area_arg / pi)}
FUNCTIONS += [
    Function(
        "small_loop_far_field",
        [small_loop_far_field, *BY_WAVELENGTH],
        [args.radial_distance, args.polar_angle, current_arg, area_arg, args.wavelength],
        LOOP,
        returns=Dot(E, phi_hat),
    ),
    Function(
        "small_loop_resistance",
        [small_loop_resistance, *BY_WAVELENGTH],
        [area_arg, args.wavelength],
        LOOP,
    ),
]


@result("The field of an accelerated charge")
def accelerated_charge_field(d: Derivation) -> Relations:
    """The far field copies the acceleration, with a delay and with no factor that depends on the
    frequency. So what is found here for one frequency holds for any slow motion along z.
    """
    electric, magnetic = d.use(dipole_far_field, {**HATTED, moment: charge * a_0 / (j * omega)})
    permeability, _ = d.use(medium_constants)
    late = d.define(
        acceleration,
        a_0 * cos(omega * t - k * r),
        why="The charge times its velocity is the moment. Name its acceleration, delayed by the travel.",
    )
    size = mu * charge * acceleration * sin(theta) / (4 * pi * r)
    fields = []
    for signal, phasor, form in (
        (instant.E, electric, size * theta_hat),
        (instant.H, magnetic, size / eta * phi_hat),
    ):
        real = d.assume(signal, "=", in_time(phasor.lhs), why="Go back to time.")
        real = d.substitute(real, phasor, why="Put in the phasor.")
        fields.append(d.rewrite(real, form, late, permeability, why="Recognise the acceleration."))
    return tuple(fields)


@result("Larmor's formula")
def larmor_power(d: Derivation) -> Relation:
    """A charge radiates only while it accelerates. This is for speeds far below that of light."""
    fields = d.use(accelerated_charge_field, {mu: mu_0, eta: eta_0})
    total = d.assume(
        P_t,
        "=",
        OutwardFlux(Cross(instant.E, instant.H)),
        why="The power is the flux of the Poynting vector.",
    )
    total = d.over(total, Sphere(r), *fields, why="Take a large sphere.")
    vacuum = (
        d.use(lossless_impedance, {eta: eta_0, mu: mu_0, epsilon: epsilon_0}),
        d.use(vacuum_speed),
    )
    form = charge**2 * acceleration**2 / (6 * pi * epsilon_0 * c_0**3)
    return d.rewrite(total, form, *vacuum, why="Bring in the speed of light.")


charge_arg = args.signed("charge", "q", "C", "charge", example=1.602176634e-19)
acceleration_arg = args.signed("acceleration", "a", "m/s^2", "acceleration", example=1e20)
FUNCTIONS += [
    Function(
        "larmor_power",
        larmor_power,
        [charge_arg, acceleration_arg],
        {charge: charge_arg, acceleration: acceleration_arg},
    )
]


@result("The power of an oscillating dipole")
def oscillating_dipole_power(d: Derivation) -> Relation:
    """For a given swing of charge, it grows as the fourth power of the frequency."""
    radiated = d.use(dipole_power, {moment: j * omega * p})
    facts = d.use(lossless_wavenumber), d.use(lossless_impedance), d.use(speed_of_light)
    return d.rewrite(
        radiated,
        omega**4 * Abs(p) ** 2 / (12 * pi * epsilon * speed**3),
        *facts,
        why="The current moment is the rate of change of the dipole moment.",
    )


@result("Scattering by a small particle")
def dipole_cross_section(d: Derivation) -> Relation:
    """The cross-section goes as the fourth power of the frequency, so blue light is scattered
    several times as much as red. That is why the sky is blue, and the setting sun red.
    """
    radiated = d.use(dipole_power, {moment: j * omega * alpha * E_0})
    share = d.define(
        cross_section, power / irradiance, why="The particle scatters what falls on this area."
    )
    share = d.substitute(
        share,
        radiated,
        d.use(plane_wave_irradiance),
        why="Its moment is in proportion to the field.",
    )
    _, permittivity = d.use(medium_constants)
    return d.rewrite(
        share,
        k**4 * Abs(alpha) ** 2 / (6 * pi * epsilon**2),
        permittivity,
        why="Bring in the permittivity.",
    )


@result("Rayleigh scattering")
def rayleigh_cross_section(d: Derivation) -> Relation:
    """A small sphere feels a uniform field, and so takes the moment that it has in statics. The
    permittivity is relative to the medium round it.
    """
    sphere = {epsilon_1: epsilon_r * epsilon, epsilon_2: epsilon, static_radius: radius}
    _, induced, _ = d.use(dielectric_sphere, sphere)
    small = d.assume(
        alpha,
        "=",
        induced.lhs / applied_field,
        why="The sphere is much smaller than a wavelength, even inside itself.",
    )
    form = 8 * pi / 3 * k**4 * radius**6 * ((epsilon_r - 1) / (epsilon_r + 2)) ** 2
    return d.substitute(
        d.use(dipole_cross_section), small, induced, why="Put in its moment.", tidy=form
    )


sphere_arg = Argument("radius", "a", "m", "radius of the sphere", example=1e-5)
sphere_eps_r_arg = args.eps_r.renamed(
    "eps_r", r"\epsilon_{r}", "relative permittivity of the sphere", default=None
)
FUNCTIONS += [
    Function(
        "rayleigh_cross_section",
        [rayleigh_cross_section, lossless_wavenumber],
        [args.frequency, sphere_arg, sphere_eps_r_arg],
        args.VACUUM
        | {omega: 2 * pi * args.frequency, radius: sphere_arg, epsilon_r: sphere_eps_r_arg},
        regime=[Relation(k * radius, "<<", 1), Relation(k * radius * sqrt(epsilon_r), "<<", 1)],
    )
]


@result("Thomson scattering")
def thomson_cross_section(d: Derivation) -> Relation:
    """A free charge swings less at a higher frequency, by just enough that it scatters all
    frequencies alike.
    """
    push = d.use(lorentz_force, {instant.E: E_peak * x_hat, instant.B: 0})
    swing = d.assume(
        force,
        "=",
        -mass * omega**2 * alpha * E_peak / charge * x_hat,
        why="The force swings the charge, whose moment is the charge times its displacement.",
    )
    free = d.solve(
        d.substitute(push, swing, why="The field supplies that force."),
        alpha,
        why="Solve for the polarisability.",
    )
    section = d.substitute(
        d.use(dipole_cross_section, {epsilon: epsilon_0}), free, why="Put it in."
    )
    vacuum = d.use(lossless_wavenumber, {mu: mu_0, epsilon: epsilon_0}), d.use(vacuum_speed)
    form = 8 * pi / 3 * (charge**2 / (4 * pi * epsilon_0 * mass * c_0**2)) ** 2
    return d.rewrite(section, form, *vacuum, why="The frequency cancels.")


mass_arg = Argument("mass", "m", "kg", "mass", example=9.1093837139e-31)
FUNCTIONS += [
    Function(
        "thomson_cross_section",
        thomson_cross_section,
        [charge_arg, mass_arg],
        {charge: charge_arg, mass: mass_arg},
    )
]
