"""The dielectric slab guide.

A core of thickness 2a lies between two halves of a thinner cladding, and neither is magnetic.
Total reflection holds the light in. The field is a standing wave across the core, and dies away
outside it.
"""

from sympy import Expr, cos, exp, oo, pi, sin, sqrt, tan

from emsym.algebra import Partial, Quantity, Relation, x, x_hat, y_hat, z
from emsym.codegen import Argument, Function
from emsym.physics import (
    E_1,
    E_2,
    H_1,
    H_2,
    E,
    H,
    epsilon,
    epsilon_c,
    j,
    k,
    n_hat,
)
from emsym.proof import Derivation, Relations, result

from . import arguments as args
from .boundary_conditions import tangential_continuity
from .guided_waves import beta
from .oblique_fresnel import theta_2
from .optics import (
    critical_angle_by_indices,
    eta_0,
    index_1_arg,
    index_2_arg,
    lambda_0,
    n,
    n_1,
    n_2,
    refractive_wavenumber,
    snell_by_indices,
)
from .plane_waves import lossless_wavenumber, source_free_phasor_maxwell
from .quantities import E_0, epsilon_1, epsilon_2, k_1, k_2, theta_i
from .total_reflection import theta_c

a = Quantity("core_half", "a", "m", "half the thickness of the core", positive=True)
F = Quantity("slab_F", "F", "V/m", "profile of the mode across the guide", depends=(x,))
F_1, F_2 = (
    F.like(f"slab_F{n}", f"F_{{{n}}}", f"field in the {where}")
    for n, where in ((1, "core"), (2, "cladding"))
)
kappa = Quantity("slab_kappa", r"\kappa", "1/m", "wavenumber across the core", positive=True)
decay = Quantity("slab_decay", r"\alpha", "Np/m", "rate of decay in the cladding", positive=True)
A_even, A_odd = (
    E_0.like(f"slab_A_{n}", f"A_{{{n[0]}}}", f"{n} amplitude in the core") for n in ("even", "odd")
)
B = E_0.like("slab_B", "B", "amplitude in the cladding")
E_core, H_core, E_clad, H_clad = (
    field.like(f"slab_{field.name}{n}", f"{field.latex}_{{{n}}}") for n in "12" for field in (E, H)
)
CORE, CLADDING = {F: F_1, E: E_core, H: H_core}, {F: F_2, E: E_clad, H: H_clad}
V = Quantity("slab_V", "V", "1", "normalised frequency", positive=True)
acceptance = theta_i.like("acceptance", r"\theta_{a}", "angle of acceptance")
m = Quantity("slab_m", "m", "1", "number of the mode", integer=True, nonnegative=True)

#: The numeric functions.
FUNCTIONS: list[Function] = []


@result("A TE wave along a slab")
def slab_te_fields(d: Derivation) -> Relations:
    """The electric field lies along the faces, and its slope gives the axial magnetic field."""
    faraday, _ = d.use(source_free_phasor_maxwell)
    electric = d.assume(E, "=", F * exp(-j * beta * z) * y_hat, why="Nothing varies along y.")
    magnetic = d.solve(faraday, H, why="Solve Faraday's law.")
    return electric, d.substitute(magnetic, electric, why="Take the curl.")


@result("The equation across the slab")
def slab_guide_equation(d: Derivation) -> Relation:
    """The field oscillates where the medium's wavenumber exceeds the phase constant, and decays
    where it does not.
    """
    _, ampere = d.use(source_free_phasor_maxwell, {epsilon_c: epsilon})
    ampere = d.substitute(ampere, *d.use(slab_te_fields), why="Put the fields into Ampère's law.")
    curvature = d.solve(ampere, Partial(Partial(F, x), x), why="The phase cancels.")
    return d.rewrite(
        curvature, (beta**2 - k**2) * F, d.use(lossless_wavenumber), why="Recognise the wavenumber."
    )


@result("A TM wave along a slab")
def slab_tm_fields(d: Derivation) -> Relations:
    """The magnetic field lies along the faces, and its slope gives the axial electric field."""
    _, ampere = d.use(source_free_phasor_maxwell, {epsilon_c: epsilon})
    magnetic = d.assume(
        H, "=", F / eta_0 * exp(-j * beta * z) * y_hat, why="Nothing varies along y."
    )
    electric = d.solve(ampere, E, why="Solve Ampère's law.")
    return d.substitute(electric, magnetic, why="Take the curl."), magnetic


@result("The equation across the slab, for a TM wave")
def slab_tm_equation(d: Derivation) -> Relation:
    """It is the same as for a TE wave. Only the conditions at the faces differ."""
    faraday, _ = d.use(source_free_phasor_maxwell)
    faraday = d.substitute(
        faraday, *d.use(slab_tm_fields), why="Put the fields into Faraday's law."
    )
    curvature = d.solve(faraday, Partial(Partial(F, x), x), why="The phase cancels.")
    return d.rewrite(
        curvature, (beta**2 - k**2) * F, d.use(lossless_wavenumber), why="Recognise the wavenumber."
    )


@result("The wavenumbers across the slab")
def slab_guide_wavenumbers(d: Derivation) -> Relations:
    """A guided mode is slower than light in the cladding, and faster than light in the core."""
    return (
        d.assume(kappa**2, "=", k_1**2 - beta**2, why="The field oscillates in the core."),
        d.assume(decay**2, "=", beta**2 - k_2**2, why="It decays in the cladding."),
    )


def profile_equation(
    d: Derivation, field: Quantity, medium: Quantity, rate: Expr, name: Relation
) -> Relation:
    equation = d.use(slab_guide_equation, {F: field, k: medium})
    return d.rewrite(equation, rate * field, name, why="Recognise the wavenumber across the slab.")


@result("The field in the cladding")
def slab_cladding_field(d: Derivation) -> Relation:
    """Take the cladding on the side of positive x. The other side is its mirror image."""
    equation = profile_equation(d, F_2, k_2, decay**2, d.use(slab_guide_wavenumbers)[1])
    waves = exp(-decay * x), exp(decay * x)
    return d.solve_ode(
        equation,
        F_2,
        finite_at=oo,
        constants=[B],
        basis=waves,
        why="Keep the solution that dies away.",
    )


@result("The field in the core")
def slab_core_field(d: Derivation) -> Relation:
    """The guide is its own mirror image, so each mode is either the even part or the odd one."""
    equation = profile_equation(d, F_1, k_1, -(kappa**2), d.use(slab_guide_wavenumbers)[0])
    waves = cos(kappa * x), sin(kappa * x)
    return d.solve_ode(
        equation, F_1, constants=[A_even, A_odd], basis=waves, why="Solve the equation."
    )


def guidance(
    d: Derivation, inner: Relations, outer: Relations, absent: Quantity, form: Expr
) -> Relation:
    """The condition under which the fields of the core and the cladding meet at a face."""
    profiles = d.use(slab_core_field, {absent: 0}), d.use(slab_cladding_field)
    face = d.use(
        tangential_continuity, {n_hat: x_hat, E_1: E_core, E_2: E_clad, H_1: H_core, H_2: H_clad}
    )
    conditions = []
    for condition, *fields in zip(face, inner, outer, strict=True):
        condition = d.substitute(
            condition, *fields, *profiles, why="The tangential field is continuous."
        )
        (condition,) = d.components(condition, why="Take the only component that is not zero.")
        conditions.append(d.at_surface(condition, x, a, why="Apply that on the face of the core."))
    ratio = d.divide(*conditions, why="Divide one by the other, so that the amplitudes cancel.")
    return d.solve(ratio, decay, why="Solve for the decay.", tidy=form)


def te_guidance(d: Derivation, absent: Quantity, form: Expr) -> Relation:
    return guidance(d, d.use(slab_te_fields, CORE), d.use(slab_te_fields, CLADDING), absent, form)


def tm_guidance(d: Derivation, absent: Quantity, form: Expr) -> Relation:
    inner = d.use(slab_tm_fields, CORE | {epsilon: epsilon_1})
    outer = d.use(slab_tm_fields, CLADDING | {epsilon: epsilon_2})
    return guidance(d, inner, outer, absent, epsilon_2 / epsilon_1 * form)


@result("The even TE modes")
def slab_even_te_modes(d: Derivation) -> Relation:
    """Match the cosine in the core to the exponential outside. The lowest of these modes is guided
    at every frequency.
    """
    return te_guidance(d, A_odd, kappa * tan(kappa * a))


@result("The odd TE modes")
def slab_odd_te_modes(d: Derivation) -> Relation:
    """Match the sine in the core to the exponential outside. As the frequency rises, even and odd
    modes appear in turn.
    """
    return te_guidance(d, A_even, -kappa / tan(kappa * a))


@result("The even TM modes")
def slab_even_tm_modes(d: Derivation) -> Relation:
    """For a TM wave, the ratio of the permittivities enters the condition. These modes are held a
    little less tightly than the TE modes.
    """
    return tm_guidance(d, A_odd, kappa * tan(kappa * a))


@result("The odd TM modes")
def slab_odd_tm_modes(d: Derivation) -> Relation:
    """The ratio of the permittivities drops out where the decay is zero, so the cutoffs are those
    of the TE modes.
    """
    return tm_guidance(d, A_even, -kappa / tan(kappa * a))


@result("The normalised frequency")
def slab_normalised_frequency(d: Derivation) -> Relation:
    """The phase across the core and the decay outside it are the coordinates of a point on a
    circle, whose radius is called the normalised frequency. The modes lie where that circle meets
    the curves of the tangent.
    """
    radius = d.define(V, a * sqrt(kappa**2 + decay**2), why="Name the radius of that circle.")
    radius = d.substitute(radius, *d.use(slab_guide_wavenumbers), why="The phase constant cancels.")
    media = [
        d.use(refractive_wavenumber, {k: medium, n: index})
        for medium, index in ((k_1, n_1), (k_2, n_2))
    ]
    d.assume(n_1, ">", n_2, why="The core is the denser medium.")
    form = 2 * pi * a / lambda_0 * sqrt(n_1**2 - n_2**2)
    return d.substitute(radius, *media, why="Put in the indices.", tidy=form)


half_arg = Argument("half_thickness", "a", "m", "half the thickness of the core", example=4e-6)
FUNCTIONS += [
    Function(
        "slab_normalised_frequency",
        slab_normalised_frequency,
        [args.wavelength, half_arg, index_1_arg, index_2_arg],
        {lambda_0: args.wavelength, a: half_arg, n_1: index_1_arg, n_2: index_2_arg},
        example={args.wavelength: 1.55e-6, index_1_arg: 1.45, index_2_arg: 1.444},
        edges={index_1_arg: [index_2_arg]},
    )
]


@result("The cutoffs of the even modes")
def slab_even_cutoffs(d: Derivation) -> Relation:
    """A mode is lost when its field stops decaying outside. Then the phase across the core is V
    itself.
    """
    edge = d.use(slab_even_te_modes, {decay: 0, kappa: V / a})
    return d.solve(edge, V, index=m, why="The tangent must vanish.")


@result("The cutoffs of the odd modes")
def slab_odd_cutoffs(d: Derivation) -> Relation:
    """The first odd mode starts at V = π/2. Below that, the slab guides one mode of each
    polarisation, and no more.
    """
    edge = d.use(slab_odd_te_modes, {decay: 0, kappa: V / a})
    edge = d.rewrite(edge, -V / a * cos(V) / sin(V), why="Write out the tangent.")
    return d.solve(edge, V, index=m, why="The cosine must vanish.")


@result("The numerical aperture")
def numerical_aperture(d: Derivation) -> Relation:
    """Light from the air that meets the end of the guide within this angle is held by total
    reflection. The same holds for a fibre.
    """
    entry = d.use(
        snell_by_indices, {n_1: 1, n_2: n_1, theta_i: acceptance, theta_2: pi / 2 - theta_c}
    )
    entry = d.square(
        entry,
        why="The steepest ray that is held meets the face at the critical angle.",
        tidy=(n_1**2 * (1 - sin(theta_c) ** 2), None),
    )
    entry = d.substitute(entry, d.use(critical_angle_by_indices), why="Put that in.")
    d.assume(n_1, ">", n_2, why="The core is the denser medium.")
    return d.solve(entry, sin(acceptance), why="Take the root.", tidy=sqrt(n_1**2 - n_2**2))


FUNCTIONS += [
    Function(
        "numerical_aperture",
        numerical_aperture,
        [index_1_arg, index_2_arg],
        {n_1: index_1_arg, n_2: index_2_arg},
        example={index_1_arg: 1.45, index_2_arg: 1.444},
        edges={index_1_arg: [index_2_arg]},
    )
]
