"""Stationary phase.

Where the phase of an integrand turns quickly, neighbouring points cancel. Only the surroundings of
a point where it stands still contribute.
"""

from sympy import Abs, Expr, Integral, cos, exp, oo, pi, sign, sin, sqrt

from emsym.algebra import Partial, Quantity, Relation, phi, r, theta, x, y, z
from emsym.codegen import Argument, Function
from emsym.physics import j, k
from emsym.proof import Derivation, Relations, result

from . import arguments as args
from .field_regions import spherical_coordinates
from .notes import diffraction

xi, eta = (
    Quantity(f"offset_{n}", n, "1", "offset from the stationary point", real=True) for n in "xy"
)
large = Quantity("large", "K", "1", "large parameter", positive=True)
g = Quantity("g", "g", "1", "phase function", real=True, depends=(xi, eta))
g_0, g_x, g_y, g_xx, g_xy, g_yy, g_3 = (
    Quantity(f"g_{n}", f"g_{{{n}}}", "1", "Taylor coefficient of the phase", real=True)
    for n in ("0", "x", "y", "xx", "xy", "yy", "3")
)
f_0, f_x = (
    Quantity(f"f_{n}_taylor", f"f_{{{n}}}", "1", "Taylor coefficient of the amplitude")
    for n in "0x"
)
total = Quantity("total", "I", "1", "the integral")
core = Quantity("core", "Q", "1", "quadratic core of the integral")
theta_w = theta.like("theta_w", r"\theta'", "polar angle of a plane wave")
phi_w = phi.like("phi_w", r"\phi'", "azimuth of a plane wave")
sight = g.like(
    "sight",
    "g",
    "phase of a plane wave, per radian of distance",
    depends=(theta_w, phi_w, theta, phi),
)
alpha_w, beta_w, gamma_w = (
    Quantity(
        f"{n}_w",
        rf"\{n}'",
        "1",
        "direction cosine of a plane wave",
        real=True,
        depends=(theta_w, phi_w),
    )
    for n in ("alpha", "beta", "gamma")
)
derivatives = [
    g_0.like(
        f"sight_{n}",
        f"g_{{{n}}}",
        "derivative of the phase, on the line of sight",
        depends=(theta,),
    )
    for n in (r"\theta", r"\phi", r"\theta\theta", r"\theta\phi", r"\phi\phi")
]
F_angles = Quantity("F_angles", "F_{x}", "V/m", "angular spectrum", depends=(theta_w, phi_w))
density = F_angles.like("polar_density", "e_{x}", "field per unit of the two angles")
jacobian = Quantity("jacobian", "J", "1", "Jacobian", real=True)

quadratic = (g_xx * xi**2 + 2 * g_xy * xi * eta + g_yy * eta**2) / 2
determinant = g_xx * g_yy - g_xy**2
PLANE = (xi, -oo, oo), (eta, -oo, oo)

notes = diffraction.with_letters(
    {"k_1": large, r"\xi": xi, r"\eta": eta, "g(x_0, y_0)": g_0, "f(x_0, y_0)": f_0}
)

#: The numeric functions.
FUNCTIONS: list[Function] = []


@result("The phase near a point")
def taylor_phase(d: Derivation) -> Relation:
    """Expand the phase about any point. One cubic term is kept, to stand for all the higher ones
    and show that they drop out.
    """
    return d.assume(
        g,
        "=",
        g_0 + g_x * xi + g_y * eta + quadratic + g_3 * xi**3,
        why="The phase is smooth, so Taylor's theorem holds.",
    )


@result(
    "The phase near a stationary point",
    printed=notes(
        "(8.9.3)",
        r"g(x, y) = g(x_0, y_0) + \frac{1}{2} [\xi^2 g_{xx}(x_0, y_0) + 2\xi\eta g_{xy}(x_0, y_0) + \eta^2 g_{yy}(x_0, y_0)] + \dots",
    ),
)
def quadratic_phase(d: Derivation) -> Relation:
    """At a stationary point the linear terms vanish, so the quadratic ones decide how the phase
    varies.
    """
    phase = d.use(taylor_phase, {g_x: 0, g_y: 0})
    return d.expand(
        phase, small=(xi, eta), order=2, why="Stay close to the point.", tidy=g_0 + quadratic
    )


@result("The quadratic core")
def core_definition(d: Derivation) -> Relation:
    """What is left is the integral of a quadratic phase over the whole plane, here called the core.
    It is the limit of a Gaussian integral whose damping goes to zero.
    """
    return d.define(
        core,
        Integral(exp(j * large * quadratic), *PLANE),
        why="Integrate the quadratic phase over the plane.",
    )


def fresnel_integral(d: Derivation, curvature: str | None, hessian: str, phase: Expr) -> Relation:
    integral = d.use(core_definition)
    if curvature:
        d.assume(g_xx, curvature, 0, why="Fix the sign of the curvature along one axis.")
    d.assume(determinant, hessian, 0, why="Fix the sign of the determinant of the Hessian.")
    return d.integrate(
        integral,
        why="Integrate over each variable in turn.",
        tidy=2 * pi * phase / (large * sqrt(Abs(determinant))),
    )


@result(
    "The core at a minimum",
    printed=[
        notes(
            "(8.9.6)",
            r"\begin{aligned} & \int_{-\infty}^{+\infty} \int_{-\infty}^{+\infty} \exp \left\{ i \frac{1}{2} k_1 [\xi^2 g_{xx} + 2\xi\eta g_{xy} + \eta^2 g_{yy}] \right\} d\xi d\eta = \\ & = \int_{-\infty}^{+\infty} \exp \left\{ i \frac{1}{2} k_1 \eta^2 g_{yy} \right\} d\eta \int_{-\infty}^{+\infty} \exp \left\{ i \frac{1}{2} k_1 [\xi^2 g_{xx} + 2\xi\eta g_{xy}] \right\} d\xi = \\ & = \int_{-\infty}^{+\infty} \exp \left\{ i \frac{1}{2} k_1 \eta^2 g_{yy} \right\} d\eta \left\{ \sqrt{\frac{2\pi}{-ik_1 g_{xx}}} \exp \left(-\frac{k_1 \eta^2 g_{xy}^2}{-2i g_{xx}} \right) \right\} = \\ & = \int_{-\infty}^{+\infty} \sqrt{\frac{2\pi}{-ik_1 g_{xx}}} \exp \left\{ \frac{1}{2} i k_1 \eta^2 \left(g_{yy} - \frac{g_{xy}^2}{g_{xx}} \right) \right\} d\eta = \\ & = \sqrt{\frac{2\pi}{-ik_1 g_{xx}}} \sqrt{\frac{2\pi g_{xx}}{-ik_1 (g_{xx} g_{yy} - g_{xy}^2)}} = \frac{2\pi}{k_1} \frac{i}{(g_{xx} g_{yy} - g_{xy}^2)^{\frac{1}{2}}} \end{aligned}",
        ),
        notes(
            "§8.9, after (8.9.6)",
            r"\sqrt{\frac{1}{-i}} = \frac{1}{i\sqrt{i}} = -\frac{i}{\sqrt{i}} = -\sqrt{i}",
        ),
    ],
)
def fresnel_integral_minimum(d: Derivation) -> Relation:
    """Along its principal axes, the core is a product of two Fresnel integrals. At a minimum their
    phases add, to a quarter of a turn.
    """
    return fresnel_integral(d, ">", ">", j)


@result(
    "The core at a maximum",
    printed=notes(
        "(8.9.7)",
        r"\begin{aligned} & \int_{-\infty}^{+\infty} \int_{-\infty}^{+\infty} \exp \left\{ i \frac{1}{2} k_1 [\xi^2 g_{xx} + 2\xi\eta g_{xy} + \eta^2 g_{yy}] \right\} d\xi d\eta = \\ & = \int_{-\infty}^{+\infty} \exp \left\{ i \frac{1}{2} k_1 \eta^2 g_{yy} \right\} d\eta \left\{ \sqrt{\frac{2\pi}{ik_1 |g_{xx}|}} \exp \left(-\frac{k_1 \eta^2 g_{xy}^2}{-2i g_{xx}} \right) \right\} = \\ & = \int_{-\infty}^{+\infty} \sqrt{\frac{2\pi}{ik_1 |g_{xx}|}} \exp \left\{ \frac{1}{2} i k_1 \eta^2 \left(g_{yy} - \frac{g_{xy}^2}{g_{xx}} \right) \right\} d\eta = \\ & = \sqrt{\frac{2\pi}{ik_1 |g_{xx}|}} \sqrt{\frac{-2\pi |g_{xx}|}{-ik_1 (g_{xx} g_{yy} - g_{xy}^2)}} = \frac{2\pi}{k_1} \frac{-i}{(g_{xx} g_{yy} - g_{xy}^2)^{\frac{1}{2}}} \end{aligned}",
    ),
)
def fresnel_integral_maximum(d: Derivation) -> Relation:
    """At a maximum both curvatures change sign, and so does the quarter of a turn."""
    return fresnel_integral(d, "<", ">", -j)


@result(
    "The core at a saddle",
    printed=notes(
        "§8.9, after (8.9.7) (stated in words)",
        r"-i \frac{2\pi}{k_1} \frac{-i}{|g_{xx} g_{yy} - g_{xy}^2|^{\frac{1}{2}}}",
        of=core,
    ),
)
def fresnel_integral_saddle(d: Derivation) -> Relation:
    """The two phases cancel, so the integral is real and positive, whichever way the first axis curves."""
    return fresnel_integral(d, None, "<", 1)


large_arg = Argument("large", r"\Lambda", "", "large parameter", example=100)
f_0_arg = args.phasor("amplitude", "f_{0}", "", "amplitude at the stationary point", default=1)
g_0_arg = args.signed("g_0", "g_{0}", "", "phase function at the stationary point")
g_xx_arg, g_xy_arg, g_yy_arg = (
    args.signed(f"g_{axes}", f"g_{{{axes}}}", "", f"second derivative along {axes}", value)
    for axes, value in (("xx", 2), ("xy", 0.5), ("yy", 1))
)
POINT = {
    large: large_arg,
    f_0: f_0_arg,
    g_0: g_0_arg,
    g_xx: g_xx_arg,
    g_xy: g_xy_arg,
    g_yy: g_yy_arg,
}
hessian_determinant = g_xx_arg * g_yy_arg - g_xy_arg**2
FUNCTIONS += [
    Function(
        "fresnel_integral_saddle",
        fresnel_integral_saddle,
        [large_arg, g_xx_arg, g_xy_arg, g_yy_arg],
        POINT,
        requires=[Relation(hessian_determinant, "<", 0)],
        example={g_xx_arg: -2},
    )
]


@result(
    "The stationary-phase formula",
    printed=notes(
        "(8.9.8)",
        r"I \simeq \frac{\pm i 2\pi}{k_1 (g_{xx} g_{yy} - g_{xy}^2)^{\frac{1}{2}}} f(x_0, y_0) \exp \{ i k_1 g(x_0, y_0) \}",
        letters={"s": sign(g_xx)},
        shorthand=[(r"\pm", "s")],
    ),
)
def stationary_phase_formula(d: Derivation) -> Relation:
    """The integral is the integrand at the stationary point, times the core. This form is for a
    minimum or a maximum. The slope of the amplitude and the higher terms of the phase drop out.
    """
    phase = d.use(taylor_phase, {g_x: 0, g_y: 0})
    integral = d.define(
        total,
        Integral((f_0 + f_x * xi) * exp(j * large * g), *PLANE),
        why="Take an amplitude times a fast phase.",
    )
    d.assume(determinant, ">", 0, why="The point is a minimum or a maximum.")
    point = (
        d.assume(xi, "=", 0, why="Put the stationary point at the origin of the first axis."),
        d.assume(eta, "=", 0, why="Put it at the origin of the second axis too."),
    )
    form = 2 * pi * j * sign(g_xx) * f_0 * exp(j * large * g_0) / (large * sqrt(determinant))
    return d.stationary_phase(
        d.substitute(integral, phase, why="Put in the phase."),
        *point,
        large=large,
        why="Keep only the contribution of the stationary point.",
        tidy=form,
    )


FUNCTIONS += [
    Function(
        "stationary_phase_extremum",
        stationary_phase_formula,
        [large_arg, g_0_arg, g_xx_arg, g_xy_arg, g_yy_arg, f_0_arg],
        POINT,
        requires=[Relation(hessian_determinant, ">", 0)],
    )
]


@result("A direction by its angles")
def direction_angles(d: Derivation) -> Relations:
    """A wave that travels can be labelled by two real angles, in place of its cosines."""
    return (
        d.define(
            alpha_w,
            sin(theta_w) * cos(phi_w),
            why="Project the direction of the wave on the x axis.",
        ),
        d.define(beta_w, sin(theta_w) * sin(phi_w), why="Project it on the y axis."),
        d.define(gamma_w, cos(theta_w), why="Project it on the z axis."),
    )


@result(
    "The Jacobian of the angles",
    printed=notes(
        "§8.10",
        r"\sin \theta \cos \theta \cos^2 \phi + \sin \theta \cos \theta \sin^2 \phi = \sin \theta \cos \theta",
        of=jacobian,
        letters={r"\theta": theta_w, r"\phi": phi_w},
    ),
)
def direction_jacobian(d: Derivation) -> Relation:
    """The change from cosines to angles brings a factor, whose cosine cancels the pole of the axial
    field at grazing angles. The azimuth must make a whole turn for the angles to cover the disc
    once.
    """
    first, second, _ = d.use(direction_angles)
    area = d.define(
        jacobian,
        Partial(alpha_w, theta_w) * Partial(beta_w, phi_w)
        - Partial(alpha_w, phi_w) * Partial(beta_w, theta_w),
        why="Take the determinant.",
    )
    return d.substitute(area, first, second, why="Carry out the derivatives.")


@result("The spectrum in polar form")
def polar_integrand(d: Derivation) -> Relation:
    """Integrated over the forward hemisphere of angles, this gives the waves that travel. The
    evanescent ones need a complex polar angle.
    """
    wave = exp(-j * k * (alpha_w * x + beta_w * y + gamma_w * z))
    element = d.define(
        density, F_angles * wave * jacobian, why="Take the field per unit of the two angles."
    )
    return d.substitute(
        element, *d.use(direction_angles), d.use(direction_jacobian), why="Put in the angles."
    )


@result(
    "The phase along the line of sight",
    printed=[
        notes(
            "§8.10",
            r"g(\theta', \phi') = -(\sin \theta \cos \phi \sin \theta' \cos \phi' + \sin \theta \sin \phi \sin \theta' \sin \phi' + \cos \theta \cos \theta')",
        ),
        notes(
            "§8.10",
            r"\begin{aligned} \frac{\partial g}{\partial \theta'} &= -\sin \theta \cos \phi \cos \phi' \cos \theta' - \sin \theta \sin \phi \sin \phi' \cos \theta' + \cos \theta \sin \theta' \\ \frac{\partial^2 g}{\partial \theta'^2} &= +\sin \theta \cos \phi \cos \phi' \sin \theta' + \sin \theta \sin \phi \sin \phi' \sin \theta' + \cos \theta \cos \theta' \\ \frac{\partial g}{\partial \phi'} &= +\sin \theta \cos \phi \sin \theta' \sin \phi' - \sin \theta \sin \phi \sin \theta' \cos \phi' \\ \frac{\partial^2 g}{\partial \phi'^2} &= +\sin \theta \cos \phi \sin \theta' \cos \phi' + \sin \theta \sin \phi \sin \theta' \sin \phi' \\ \frac{\partial^2 g}{\partial \theta' \partial \phi'} &= +\sin \theta \cos \phi \sin \phi' \cos \theta' - \sin \theta \sin \phi \cos \phi' \cos \theta' \end{aligned}",
        ),
    ],
)
def line_of_sight_phase(d: Derivation) -> Relation:
    """For each radian of distance, the phase of a plane wave at the observer is minus the cosine of
    the angle between the two directions.
    """
    phase = d.define(
        sight,
        -(alpha_w * x + beta_w * y + gamma_w * z) / r,
        why="Take the phase of one wave, over the distance in radians.",
    )
    return d.substitute(
        phase, *d.use(direction_angles), *d.use(spherical_coordinates), why="Put in the angles."
    )


@result(
    "The stationary direction",
    printed=notes(
        "§8.10",
        r"(g_{xx}g_{yy} - g_{xy}^2)^{\frac{1}{2}} = \pm \sin \theta",
        letters=dict(zip(("g_{xx}", "g_{xy}", "g_{yy}"), derivatives[2:], strict=True)),
        reading=(r"\pm", "+"),
    ),
)
def stationary_direction(d: Derivation) -> Relations:
    """Of all the plane waves, an observer far away receives only the one that is aimed at them."""
    phase = d.use(line_of_sight_phase)
    orders = (theta_w,), (phi_w,), (theta_w, theta_w), (theta_w, phi_w), (phi_w, phi_w)
    aimed = (
        d.assume(theta_w, "=", theta, why="Give the wave the polar angle of the observer."),
        d.assume(phi_w, "=", phi, why="Give it the same azimuth too."),
    )
    return tuple(
        d.at(
            d.differentiate(phase, *angles, why="Differentiate the phase."),
            name,
            *aimed,
            why="Take the value for the wave that is aimed at the observer.",
        )
        for name, angles in zip(derivatives, orders, strict=True)
    )
