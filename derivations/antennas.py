"""Antennas.

An antenna is described by how it shares its power among the directions, and by how much of a
passing wave it collects. The two are in a fixed ratio.
"""

from sympy import Abs, Integral, Rational, asin, exp, pi

from emsym.algebra import (
    Dot,
    Norm,
    Quantity,
    Rect,
    Relation,
    phi,
    phi_hat,
    r,
    r_hat,
    theta,
    theta_hat,
    x_source,
    y_source,
)
from emsym.codegen import Argument, Function
from emsym.physics import E, eta, j, k, wavelength
from emsym.proof import Derivation, Relations, result

from . import arguments as args
from .angular_spectrum import F_1, E_ax, alpha, aperture_spectrum, beta
from .aperture_far_field import x_polarised_power_density
from .apertures import slit_spectrum
from .extended_sources import far_magnetic_field, source_far_field
from .hertzian_dipole import (
    R_rad,
    dipole_far_field,
    dipole_power,
    power,
    resistance_definition,
)
from .lorentz_reciprocity import F, V_oc, open_circuit_voltage
from .notes import fields
from .optics import irradiance, plane_wave_irradiance
from .plane_waves import BY_WAVELENGTH, poynting_vector, wavelength_definition
from .quantities import E_0, S, a, b
from .transmission_lines.power import P_av, R_g, V_g, available_power
from .wire_antennas import half_wave_dipole_field, half_wave_dipole_power

ANGLES = theta, phi
pattern = Quantity("pattern", r"\mathbf{F}", "V", "field pattern", vector=True, depends=ANGLES)
intensity = Quantity(
    "intensity", r"\mathcal{I}", "W/sr", "power per solid angle", positive=True, depends=ANGLES
)
gain = Quantity("gain", "D", "1", "directivity in one direction", positive=True, depends=ANGLES)
peak = Quantity("peak", r"D_{\mathrm{max}}", "1", "directivity", positive=True)
area = Quantity("area", "A_{e}", "m^2", "effective area", positive=True, depends=ANGLES)
universal = Quantity(
    "universal", r"\kappa", "m^2", "ratio of effective area to directivity", positive=True
)
received = power.like("received", "P_{r}", "received power")
density = Quantity("density", "S", "W/m^2", "incident power density", positive=True)
efficiency = Quantity("efficiency", r"\eta_{A}", "1", "aperture efficiency", positive=True)
geometric = Quantity("geometric", "A_{g}", "m^2", "geometric area", positive=True)
mean = E_0.like("mean", r"\bar{E}", "mean field on the aperture")
u = Quantity("u", "u", "1", "offset from the axis, in widths of a lobe", positive=True)
beamwidth = Quantity(
    "beamwidth", r"\theta_{0}", "rad", "width of the beam at half power", positive=True
)

OPENING = (x_source, -a / 2, a / 2), (y_source, -b / 2, b / 2)
ANTENNAS = "§8, Le antenne"
notes = fields.with_letters(
    {
        r"\beta": k,
        "P": intensity,
        "W_T": power,
        r"\mathbf{E}_\infty": E,
        "A_{ep}": area,
        "W_{rp}": received,
        r"\mathcal{P}": density,
    }
)

#: The numeric functions. They are for the vacuum.
FUNCTIONS: list[Function] = []


@result(
    "The field pattern",
    printed=notes(
        ANTENNAS,
        r"\mathbf{E}_\infty(\mathbf{r}) = C \frac{e^{-j\beta r}}{r} \mathbf{f}(\theta, \phi)",
        letters={"C": 1, r"\mathbf{f}": pattern},
    ),
)
def field_pattern(d: Derivation) -> Relations:
    """Every source has the same dependence on distance. Only the pattern, which is transverse, tells them apart."""
    field = d.use(source_far_field)
    named = d.define(pattern, r * exp(j * k * r) * E, why="Divide out the spherical wave.")
    value = d.substitute(named, field, why="What remains depends on the direction alone.")
    return d.solve(named, E, why="Solve for the field."), d.dot(
        r_hat, value, why="It has no radial part."
    )


@result("Power per solid angle")
def intensity_definition(d: Derivation) -> Relation:
    """In the far field the power density falls as the inverse square of the distance, so the power
    in unit solid angle does not depend on the distance.
    """
    return d.define(
        intensity, r**2 * Dot(r_hat, S), why="A unit solid angle spans the square of the distance."
    )


@result(
    "The power pattern",
    printed=notes(ANTENNAS, r"P(\theta, \phi) = \frac{1}{2\eta} |\mathbf{F}(\theta, \phi)|^2"),
)
def power_pattern(d: Derivation) -> Relation:
    """The power in each direction depends on the size of the field pattern, and not on its phase."""
    flow = d.substitute(
        d.use(poynting_vector),
        d.use(far_magnetic_field),
        *d.use(field_pattern),
        why="Put in the far field.",
    )
    return d.substitute(d.use(intensity_definition), flow, why="The distance cancels.")


f_theta_arg = args.phasor("f_theta", r"F_{\theta}", "V", "θ component of the field pattern")
f_phi_arg = args.phasor("f_phi", r"F_{\phi}", "V", "φ component of the field pattern", default=0)
FUNCTIONS += [
    Function(
        "power_pattern",
        [power_pattern, *BY_WAVELENGTH],
        [f_theta_arg, f_phi_arg],
        args.VACUUM | {pattern: f_theta_arg * theta_hat + f_phi_arg * phi_hat},
        unit="W/sr",
    )
]


@result(
    "Directivity",
    printed=notes(ANTENNAS, r"D(\theta, \phi) = \frac{P(\theta, \phi)}{\frac{W_T}{4\pi}}"),
)
def directivity(d: Derivation) -> Relation:
    """The directivity compares the power in one direction with that of a source that would spread
    the same total evenly.
    """
    return d.define(
        gain, intensity / (power / (4 * pi)), why="Compare with the mean over all directions."
    )


intensity_arg = Argument(
    "intensity", "U", "W/sr", "power per solid angle", args.NONNEGATIVE, example=50
)
power_arg = Argument("power", "W", "W", "radiated power", example=10)
FUNCTIONS += [
    Function(
        "directivity",
        directivity,
        [intensity_arg, power_arg],
        {intensity: intensity_arg, power: power_arg},
    )
]


def directivity_of(d: Derivation, field: Relation, total: Relation) -> Relation:
    flow = d.substitute(
        d.use(poynting_vector), d.use(far_magnetic_field), field, why="Put in the far field."
    )
    return d.substitute(
        d.use(directivity),
        d.use(intensity_definition),
        flow,
        total,
        why="Compare it with the total power.",
    )


@result("The directivity of a short dipole")
def dipole_directivity(d: Derivation) -> Relation:
    """A short dipole sends most broadside and nothing along its axis, so its pattern has the shape
    of a doughnut.
    """
    return directivity_of(d, d.use(dipole_far_field)[0], d.use(dipole_power))


FUNCTIONS += [Function("dipole_directivity", dipole_directivity, [args.polar_angle], args.VACUUM)]


@result("The directivity of a half-wave dipole")
def half_wave_dipole_directivity(d: Derivation) -> Relation:
    """It is only a little greater than that of a short dipole."""
    return directivity_of(d, d.use(half_wave_dipole_field), d.use(half_wave_dipole_power))


FUNCTIONS += [
    Function(
        "half_wave_dipole_directivity",
        half_wave_dipole_directivity,
        [args.polar_angle],
        args.VACUUM,
    )
]


@result("The greatest directivity of a half-wave dipole")
def half_wave_dipole_peak(d: Derivation) -> Relation:
    """The directivity is greatest broadside. Gains are often quoted against this antenna, in dBd,
    and are then lower by its own 2.15 dB than gains against an isotropic source.
    """
    greatest = d.maximise(
        d.use(half_wave_dipole_directivity), theta, peak, why="The peak is broadside."
    )
    return d.calculate(greatest, digits=5, why="Work out the number.")


@result(
    "Effective area",
    printed=notes(ANTENNAS, r"A_{ep}(\theta, \phi) = \frac{W_{rp}(\theta, \phi)}{\mathcal{P}}"),
)
def effective_area(d: Derivation) -> Relation:
    """The effective area is the power that an antenna receives, divided by the power density that
    falls on it. The antenna collects as if it were an opening of this size.
    """
    return d.define(
        area, received / density, why="Divide the received power by the incident density."
    )


@result("The power that an antenna receives")
def matched_received_power(d: Derivation) -> Relation:
    """The antenna has no loss, its load is matched, and the wave has the polarisation that it would send."""
    source = d.use(available_power, {P_av: received, V_g: V_oc, R_g: R_rad})
    return d.substitute(
        source,
        d.use(open_circuit_voltage),
        d.use(resistance_definition),
        why="To its load the antenna is a source, with its radiation resistance inside.",
    )


@result("The receiving pattern")
def receiving_pattern(d: Derivation) -> Relation:
    """An antenna receives with the pattern with which it sends. Nothing else about it is left in the formula."""
    incident = d.use(plane_wave_irradiance, {irradiance: density})
    share = d.substitute(
        d.use(effective_area),
        d.use(matched_received_power),
        incident,
        why="The arriving field cancels.",
    )
    whole = d.assume(
        Norm(pattern),
        "=",
        Abs(F),
        why="Towards the source, all the pattern lies along the arriving field.",
    )
    sent = d.substitute(
        d.use(directivity), d.use(power_pattern), whole, why="This gives the directivity that way."
    )
    return d.rewrite(share, pi * gain / k**2, sent, why="Recognise the directivity.")


@result("Reciprocity")
def reciprocity(d: Derivation) -> Relation:
    """In a reciprocal medium, an antenna receives with the pattern with which it sends, and with a
    ratio that all lossless matched antennas share.
    """
    ratio = d.define(
        universal,
        pi / k**2,
        why="Name the factor, which holds nothing that belongs to the antenna.",
    )
    return d.rewrite(d.use(receiving_pattern), universal * gain, ratio, why="Put it in.")


@result(
    "Area and directivity",
    printed=notes(ANTENNAS, r"A_e(\theta, \phi) = \frac{\lambda^2}{4\pi} D(\theta, \phi)"),
)
def area_directivity_relation(d: Derivation) -> Relation:
    """For a given directivity, an antenna collects less at a shorter wavelength."""
    return d.substitute(
        d.use(receiving_pattern), d.use(wavelength_definition), why="Bring in the wavelength."
    )


gain_arg = Argument(
    "directivity", "D", "", "directivity, as a ratio", args.NONNEGATIVE, example=1000, decibels=10
)
FUNCTIONS += [
    Function(
        "effective_area",
        area_directivity_relation,
        [gain_arg, args.wavelength],
        args.VACUUM | {gain: gain_arg},
    )
]


@result("The effective area of a short dipole")
def dipole_effective_area(d: Derivation) -> Relation:
    """The area does not depend on the length of the wire. A shorter wire picks up less voltage, but
    its radiation resistance falls so that the available power stays the same.
    """
    return d.substitute(
        d.use(area_directivity_relation), d.use(dipole_directivity), why="Put in its directivity."
    )


FUNCTIONS += [
    Function(
        "dipole_effective_area",
        dipole_effective_area,
        [args.polar_angle, args.wavelength],
        args.VACUUM,
    )
]


@result("The effective area of an aperture")
def aperture_effective_area(d: Derivation) -> Relation:
    """Along its axis, an aperture that is many wavelengths wide has an effective area that follows
    from its field alone.
    """
    on_axis = d.use(
        aperture_spectrum, {alpha: 0, beta: 0, E_ax: E_ax * Rect(x_source / a) * Rect(y_source / b)}
    )
    on_axis = d.integrate(on_axis, why="Only the opening contributes.")
    flow = d.use(x_polarised_power_density, {theta: 0})
    sent = d.assume(
        power,
        "=",
        Integral(Abs(E_ax) ** 2, *OPENING) / (2 * eta),
        why="On a large aperture the field is locally a plane wave.",
    )
    rules = d.use(directivity), d.use(intensity_definition), flow, on_axis, sent
    return d.substitute(
        d.use(area_directivity_relation),
        *rules,
        why="Compare the density on the axis with the power sent.",
    )


@result("Aperture efficiency", printed=notes(ANTENNAS, r"A_e = \eta_A A_g"))
def aperture_efficiency(d: Derivation) -> Relation:
    """The efficiency is the share of the real area that is effective. For common horns and dishes
    it lies between about 0.5 and 0.8.
    """
    return d.define(
        efficiency, area / geometric, why="Compare the effective area with the geometric one."
    )


area_arg = Argument("effective_area", "A", "m^2", "effective area", example=0.3)
opening_arg = area_arg.renamed("geometric_area", "A_{g}", "geometric area", example=0.5)
FUNCTIONS += [
    Function(
        "aperture_efficiency",
        aperture_efficiency,
        [area_arg, opening_arg],
        {area: area_arg, geometric: opening_arg},
    )
]


@result("The efficiency is at most one", printed=notes(ANTENNAS, r"\eta_A \leq 1"))
def aperture_efficiency_bound(d: Derivation) -> Relation:
    """Any departure from the mean field costs power, and adds nothing on the axis. Only a uniform field reaches the bound."""
    share = d.substitute(
        d.use(aperture_efficiency, {geometric: a * b}),
        d.use(aperture_effective_area),
        why="Put in the effective area.",
    )
    average = d.define(mean, Integral(E_ax, *OPENING) / (a * b), why="Take the mean field.")
    useful, wasted = a * b * Abs(mean) ** 2, Integral(Abs(E_ax - mean) ** 2, *OPENING)
    share = d.rewrite(
        share,
        useful / (useful + wasted),
        average,
        why="Split the power into that of the mean and that of the rest.",
    )
    return d.bound(share, "<=", 1, why="The rest is never negative.")


@result("The half-power point of a uniform aperture")
def half_power_point(d: Derivation) -> Relation:
    """The edge of a beam is taken where its power has fallen to half. For the sinc this has no
    closed form, so it is found numerically.
    """
    off = d.use(
        slit_spectrum, {F_1: F_1.like("F_half", "F_{1/2}", depends=()), alpha: u * wavelength / a}
    )
    ratio = d.square(
        d.divide(off, d.use(slit_spectrum, {alpha: 0}), why="Compare with the axis."),
        why="Square it.",
    )
    half = d.assume(ratio.lhs, "=", Rational(1, 2), why="Ask for half the power.")
    return d.find_root(
        d.substitute(ratio, half, why="Put this in."),
        u,
        (0, 1),
        digits=6,
        why="Solve within the main lobe.",
    )


@result(
    "The beamwidth of a uniform aperture",
    printed=notes(
        ANTENNAS,
        r"\theta_0 = C \frac{\lambda}{D}",
        letters={"C": 2 * u, "D": a},
        given=[half_power_point],
    ),
)
def half_power_beamwidth(d: Derivation) -> Relation:
    """The beamwidth is the angle between the two points of half power. A taper widens the beam, up
    to about twice this.
    """
    width = d.define(
        beamwidth, 2 * asin(u * wavelength / a), why="The beam reaches that far to each side."
    )
    narrow = d.expand(width, small=wavelength / a, why="The aperture is many wavelengths wide.")
    return d.substitute(narrow, d.use(half_power_point), why="Put in the root.")


FUNCTIONS += [
    Function(
        "half_power_beamwidth",
        half_power_beamwidth,
        [args.a, args.wavelength],
        args.VACUUM | {a: args.a},
        unit="rad",
        example={args.a: 1},
    )
]


@result("The beamwidth of a short dipole", printed=notes(ANTENNAS, r"\theta_0 = \frac{\pi}{2}"))
def dipole_beamwidth(d: Derivation) -> Relation:
    """The power falls to half at 45 degrees on each side of the equator, so the beam is a right
    angle wide.
    """
    edge = theta.like("edge", r"\theta_{1/2}", "angle of half power", bounds=(0, pi / 2))
    greatest = d.maximise(d.use(dipole_directivity), theta, peak, why="The peak is broadside.")
    half = d.substitute(
        d.use(dipole_directivity, {gain: peak / 2, theta: edge}),
        greatest,
        why="Ask for half of the peak.",
    )
    width = d.define(beamwidth, pi - 2 * edge, why="The beam is symmetric about the equator.")
    return d.substitute(width, d.solve(half, edge, why="Solve for the angle."), why="Put it in.")
