"""The path that a ray takes."""

from sympy import Integral, cos, pi, sin

from emsym.algebra import (
    Along,
    Curl,
    Dot,
    Grad,
    Norm,
    Relation,
    x_hat,
)
from emsym.codegen import Argument, Function
from emsym.proof import Derivation, Relations, result

from .. import arguments as args
from ..plane_waves import (
    speed,
    u_hat,
)
from .graded_media import gradient_arg
from .quantities import (
    RAYS,
    curvature,
    delay,
    echo,
    eikonal,
    excess,
    n,
    n_0,
    normal,
    notes,
    path,
    s,
    s_1,
    s_2,
    s_hat,
    stray,
    target,
    up,
    zenith,
)
from .wavefronts import RAY, index_arg, ray_direction, ray_speed

#: The numeric functions. They are for one point of a ray, which runs along z.
FUNCTIONS: list[Function] = []


@result("The bending of a ray")
def ray_bending(d: Derivation) -> Relation:
    """The ray turns towards the part of the gradient of the index that lies across it."""
    curl = d.apply(Curl, d.use(ray_direction), why="A gradient has no curl.")
    across = d.cross(s_hat, curl, why="Multiply by the direction; its length does not change.")
    return d.solve(across, Along(s_hat, s_hat), why="Solve for the rate of turning.")


@result(
    "The ray equation",
    printed=notes(
        RAYS,
        r"\frac{d}{ds}(n\mathbf{s}_0) = \mathbf{s}_0 \frac{dn}{ds} + n \frac{d\mathbf{s}_0}{ds} = \nabla n",
        shorthand=[
            (r"\frac{d}{ds}", r"(\mathbf{s}_0 \cdot \nabla)"),
            (r"\frac{dn}{ds}", r"(\mathbf{s}_0 \cdot \nabla n)"),
            (r"\frac{d\mathbf{s}_0}{ds}", r"(\mathbf{s}_0 \cdot \nabla) \mathbf{s}_0"),
        ],
    ),
)
def ray_equation(d: Derivation) -> Relation:
    """The equation has the form of Newton's law. The index times the direction plays the part of
    the momentum, and the gradient of the index that of the force.
    """
    return d.compute(
        Along(n * s_hat, s_hat), d.use(ray_bending), why="Differentiate along the ray."
    )


@result(
    "The curvature of a ray",
    printed=notes(RAYS, r"\frac{1}{\rho} = \mathbf{n}_0 \cdot \frac{\nabla n}{n}"),
)
def ray_curvature(d: Derivation) -> Relation:
    """Only the part of the gradient that lies across the ray bends it. A ray along the gradient
    stays straight.
    """
    bending = d.use(ray_bending)
    frenet = d.assume(
        Along(s_hat, s_hat),
        "=",
        curvature * normal,
        why="A curve turns towards its normal, at the rate of its curvature.",
    )
    across = d.assume(Dot(normal, s_hat), "=", 0, why="The normal is at right angles to it.")
    return d.substitute(
        d.dot(normal, bending, why="Project on the normal."),
        frenet,
        across,
        why="Put in the geometry.",
    )


across_arg = args.signed("gradient", "g", "1/m", "gradient of the index across the ray", 4e-8)
FUNCTIONS += [
    Function(
        "ray_curvature",
        ray_curvature,
        [index_arg, across_arg],
        RAY | {normal: x_hat, Grad(n): across_arg * x_hat},
    )
]


@result(
    "Curvature in a layered atmosphere",
    printed=notes(
        "§5, Raggi in mezzi stratificati radialmente",
        r"\frac{1}{\rho} = \mathbf{n}_0 \cdot \frac{\nabla n}{n} = \frac{|\nabla n|}{n} \cos \psi = \frac{|\nabla n|}{n} \sin \theta",
        letters={r"\psi": pi / 2 - zenith},
    ),
)
def layered_ray_curvature(d: Derivation) -> Relation:
    """A level ray bends most, and bends towards the ground."""
    general = d.use(ray_curvature)
    falling = d.assume(
        Dot(normal, Grad(n)),
        "=",
        -Norm(Grad(n)) * Dot(normal, up),
        why="The index falls with height.",
    )
    geometry = d.assume(
        Dot(normal, up),
        "=",
        -sin(zenith),
        why="The normal lies in the vertical plane of the ray, below it.",
    )
    return d.substitute(general, falling, geometry, why="Put these in.")


zenith_arg = args.polar_angle.renamed("zenith", r"\theta", "angle of the ray from the vertical")
FUNCTIONS += [
    Function(
        "layered_ray_curvature",
        layered_ray_curvature,
        [index_arg, gradient_arg, zenith_arg],
        RAY | {zenith: zenith_arg, Grad(n): gradient_arg * x_hat},
    )
]


@result("Rays in a uniform medium are straight")
def straight_rays(d: Derivation) -> Relation:
    """With no gradient there is nothing to turn towards."""
    bending = d.use(ray_bending)
    return d.substitute(
        bending,
        d.assume(n, "=", n_0, why="The index is the same everywhere."),
        why="Its gradient vanishes.",
    )


@result(
    "The optical length of a straight ray",
    printed=notes(
        "§6, Onde piane in mezzi uniformi",
        r"\phi = n \int_{s_i}^s ds",
        letters={r"\phi": path, "s_i": s_1, "n": n_0},
        shorthand=[("^s ", "^{s_2} ")],
    ),
)
def linear_eikonal(d: Derivation) -> Relation:
    """The eikonal grows in proportion to the distance."""
    rate = d.dot(
        s_hat, d.use(ray_direction, {n: n_0}), why="Take the rate of the eikonal along the ray."
    )
    gain = d.define(path, Integral(rate.lhs, (s, s_1, s_2)), why="Sum it between two points.")
    return d.integrate(
        d.substitute(gain, rate, why="The rate is the index."), why="It is constant."
    )


FUNCTIONS += [
    Function(
        "optical_path_length",
        linear_eikonal,
        [index_arg, args.distance],
        {n_0: index_arg, s_1: 0, s_2: args.distance},
    )
]


@result("Fermat's principle")
def fermat_principle(d: Derivation) -> Relations:
    """Along any path between two points, the eikonal gains the same amount. The optical length is
    that gain plus the integral of an excess, which is never negative and is of second order in the
    angle from the ray. So the ray is the stationary path, and the shortest among its neighbours.
    """
    direction = d.use(ray_direction)
    difference = d.define(
        excess,
        n - Dot(u_hat, Grad(eikonal)),
        why="For a step in any direction, compare optical length with gain of eikonal.",
    )
    angle = d.assume(
        Dot(u_hat, s_hat), "=", cos(stray), why="The step makes an angle with the ray."
    )
    exact = d.substitute(
        difference, direction, angle, why="Put in the gradient.", tidy=2 * n * sin(stray / 2) ** 2
    )
    return d.bound(exact, ">=", 0, why="That is a square, and so never negative."), d.expand(
        exact, small=stray, why="Near the ray it has no first-order term."
    )


@result(
    "Range from a delay",
    printed=notes(
        "§5, Misura distanza",
        r"R = \frac{\tau \cdot c_0}{2}",
        reading=(r"\tau", r"\tau_{\mathrm{echo}}"),
    ),
)
def echo_range(d: Derivation) -> Relation:
    """An echo covers the distance twice, so the range is half of what light travels in the delay.
    The notes use the one-way time, for which there is no half.
    """
    travel = d.define(delay, target / speed, why="The wave takes this long to arrive.")
    back = d.define(echo, 2 * delay, why="An echo takes twice as long.")
    back = d.substitute(
        back, travel, d.use(ray_speed, {n: 1}), why="In air the index is nearly one."
    )
    return d.solve(back, target, why="Solve for the range.")


delay_arg = Argument(
    "delay", r"\tau", "s", "delay of the echo, there and back", args.NONNEGATIVE, example=1e-3
)
FUNCTIONS += [Function("echo_range", echo_range, [delay_arg], {echo: delay_arg})]
