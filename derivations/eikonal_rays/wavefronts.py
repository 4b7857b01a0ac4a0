"""The eikonal equation, and the fields along a ray."""

from sympy import cos, exp, sin, sqrt

from emsym.algebra import (
    Along,
    Dot,
    Grad,
    Norm,
    Partial,
    Relation,
    t,
    x_hat,
    y_hat,
    z_hat,
)
from emsym.codegen import Argument, Function
from emsym.physics import (
    E,
    c_0,
    epsilon,
    epsilon_0,
    eta,
    in_time,
    j,
    k,
    mu,
    mu_0,
    omega,
)
from emsym.proof import Derivation, Relations, result

from .. import arguments as args
from ..constitutive_relations import vacuum_speed
from ..plane_waves import (
    E_amplitude,
    lossless_impedance,
    lossless_wavenumber,
    poynting_vector,
    slant_arg,
    speed,
    u_hat,
)
from ..quantities import S
from .graded_media import graded_helmholtz_equation, graded_maxwell, index_of_refraction, ray_wave
from .quantities import (
    PROPAGATION,
    RAYS,
    RELATIONS,
    WAVE,
    E_slow,
    H_slow,
    eikonal,
    k_0,
    local_eta,
    n,
    notes,
    s_hat,
    scale,
)

#: The numeric functions. They are for one point of a ray, which runs along z.
FUNCTIONS: list[Function] = []


@result("The eikonal equation", printed=notes(PROPAGATION, r"n^2 - |\nabla\phi|^2 = 0"))
def eikonal_equation(d: Derivation) -> Relation:
    """Surfaces of equal phase lie closer together where the index is higher."""
    wave = d.substitute(
        d.use(graded_helmholtz_equation), d.use(ray_wave)[0], why="Put in the wave."
    )
    leading = d.dominant_balance(
        wave,
        small=1 / (k_0 * scale),
        why="The terms with the square of the wavenumber must balance.",
    )
    return d.solve(leading, Norm(Grad(eikonal)), why="The amplitude cancels.")


@result(
    "The direction of a ray",
    printed=notes("§6, Onde piane in mezzi uniformi", r"\nabla \phi = n \mathbf{s}_0"),
)
def ray_direction(d: Derivation) -> Relation:
    """A ray is a curve that crosses the surfaces of equal phase at right angles."""
    length = d.use(eikonal_equation)
    direction = d.define(
        s_hat, Grad(eikonal) / Norm(Grad(eikonal)), why="Take the unit vector along the gradient."
    )
    return d.solve(
        d.substitute(direction, length, why="The eikonal equation gives the length."),
        Grad(eikonal),
        why="Solve for the gradient.",
    )


@result(
    "The wave in time",
    printed=notes(
        WAVE,
        r"E_i(r, t) = E_{0i} \cos(k_0 \phi(r) - \omega t)",
        letters={"E_i": Dot(x_hat, in_time(E)), "E_{0i}": Dot(x_hat, E_slow)},
    ),
)
def ray_wave_in_time(d: Derivation) -> Relation:
    """Each component is a travelling cosine."""
    wave, _ = d.use(ray_wave)
    real = d.assume(
        E_slow,
        "=",
        E_slow.like("E_linear", r"\mathbf{A}", real=True),
        why="The polarisation is linear, so the amplitude can be taken real.",
    )
    return d.compute(
        in_time(E),
        wave,
        real,
        why="Restore the time factor.",
        tidy=real.rhs * cos(k_0 * eikonal - omega * t),
    )


@result(
    "The speed of the phase",
    printed=notes(WAVE, r"\frac{\omega}{k_0 \nabla\phi \cdot \mathbf{r}_0}", of=speed),
)
def ray_phase_speed(d: Derivation) -> Relation:
    """The speed of the phase depends on the direction in which one follows it, and is infinite
    along a wavefront.
    """
    wave = d.apply(
        lambda side: side * exp(j * omega * t),
        d.use(ray_wave, {E_slow: E_amplitude})[0],
        why="Restore the time factor.",
    )
    rate = d.apply(
        lambda f: Partial(f, t) + speed * Along(f, u_hat),
        wave,
        why="Follow the wave along a direction, at some speed.",
    )
    still = d.assume(rate.lhs, "=", 0, why="At the speed of the phase, nothing changes.")
    return d.solve(
        d.subtract(rate, still, why="Compare the two."), speed, why="Solve for the speed."
    )


index_arg = Argument("n", "n", "", "index of refraction", example=1.0003, span=(1e-3, 1e3))
RAY = {n: index_arg, s_hat: z_hat, E_slow: args.amplitude * x_hat}
VACUUM_WAVENUMBER = (lossless_wavenumber, {k: k_0, epsilon: epsilon_0, mu: mu_0})
FUNCTIONS += [
    Function(
        "ray_phase_speed",
        [ray_phase_speed, ray_direction, VACUUM_WAVENUMBER],
        [index_arg, slant_arg],
        RAY | {u_hat: cos(slant_arg) * z_hat + sin(slant_arg) * x_hat},
    )
]


@result(
    "The speed along a ray",
    printed=notes(
        WAVE,
        r"u = \frac{\omega}{k_0|\nabla\phi|} = \frac{\omega}{k_0 n} = \frac{c_0}{n}",
        given=[eikonal_equation],
    ),
)
def ray_speed(d: Derivation) -> Relation:
    """The phase moves most slowly along the ray itself, where its speed is that of light in the
    local medium.
    """
    along = d.substitute(
        d.use(ray_phase_speed, {u_hat: s_hat}),
        d.use(ray_direction),
        d.use(index_of_refraction)[0],
        why="Follow the ray itself.",
    )
    return d.rewrite(along, c_0 / n, d.use(vacuum_speed), why="Recognise the speed of light.")


FUNCTIONS += [Function("ray_speed", ray_speed, [index_arg], RAY)]


@result(
    "The local triad",
    printed=[
        notes(RELATIONS, r"\mathbf{E}_0 = -\eta \mathbf{s}_0 \times \mathbf{H}_0"),
        notes(RELATIONS, r"\mathbf{H}_0 = \frac{1}{\eta} \mathbf{s}_0 \times \mathbf{E}_0"),
    ],
)
def ray_fields(d: Derivation) -> Relations:
    """The fields are related as in a plane wave that travels along the ray."""
    impedance = d.define(
        local_eta, sqrt(mu_0 / epsilon_0) / n, why="Name the impedance of the medium at each point."
    )
    laws, waves, direction = d.use(graded_maxwell), d.use(ray_wave), d.use(ray_direction)
    frequency, medium = d.use(index_of_refraction)
    faraday = d.substitute(
        laws[0], *waves, frequency, direction, why="Put the wave into Faraday's law."
    )
    ampere = d.substitute(
        laws[1], *waves, frequency, medium, direction, why="Put the wave into Ampère's law."
    )
    faraday, ampere = (
        d.dominant_balance(law, small=1 / (k_0 * scale), why="Keep the terms with the wavenumber.")
        for law in (faraday, ampere)
    )
    index = d.solve(impedance, n, why="Express the index through the impedance.")
    return (
        d.substitute(
            d.solve(faraday, H_slow, why="Solve the first."), index, why="Bring in the impedance."
        ),
        d.substitute(
            d.solve(ampere, E_slow, why="Solve the second."), index, why="Bring in the impedance."
        ),
    )


LOCAL_IMPEDANCE = (
    lossless_impedance,
    {eta: local_eta, epsilon: epsilon_0 * index_arg**2, mu: mu_0},
)
FUNCTIONS += [
    Function(
        "ray_magnetic_field",
        [ray_fields, LOCAL_IMPEDANCE],
        [index_arg, args.amplitude],
        RAY,
        returns=Dot(H_slow, y_hat),
    )
]


@result(
    "Power flows along the rays",
    printed=notes(
        RAYS,
        r"\mathcal{P} = \frac{1}{2} \mathbf{E} \times \mathbf{H}^* = \frac{1}{2} \mathbf{E}_0 \times \mathbf{H}_0^* = \frac{1}{2} \mathbf{E}_0 \times \frac{\mathbf{s}_0 \times \mathbf{E}_0^*}{\eta^*} = \frac{1}{2} \frac{\mathbf{E}_0 \cdot \mathbf{E}_0^*}{\eta^*} \mathbf{s}_0",
    ),
)
def ray_power_flow(d: Derivation) -> Relation:
    """The rays are the paths of the energy."""
    magnetic, electric = d.use(ray_fields)
    transverse = d.dot(s_hat, electric, why="The field is normal to the ray.")
    return d.substitute(
        d.use(poynting_vector), *d.use(ray_wave), magnetic, transverse, why="Put in the fields."
    )


FUNCTIONS += [
    Function(
        "ray_power_flow",
        [ray_power_flow, LOCAL_IMPEDANCE],
        [index_arg, args.amplitude],
        RAY,
        returns=Dot(S, z_hat),
    )
]
