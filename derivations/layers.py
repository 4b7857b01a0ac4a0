"""A dielectric layer.

A wave falls at normal incidence on a layer between two half-spaces. Inside the layer, waves run
both ways. This chapter goes beyond the notes.
"""

from sympy import cos, exp, pi, sin

from emsym.algebra import Quantity, Relation, y_hat, z_hat
from emsym.physics import E_1, E_2, H_1, H_2, eta_c, j, n_hat
from emsym.proof import Derivation, Relations, result

from .boundary_conditions import tangential_continuity
from .normal_incidence import E_r, E_t, Gamma, H_incident, H_reflected, H_transmitted, tau
from .plane_waves import E_amplitude, H_amplitude, u_hat, uniform_wave_fields
from .quantities import E_0, eta_1, eta_2, eta_2c, k_2c

thickness = Quantity("thickness", "d", "m", "thickness of the layer", positive=True)
eta_3 = eta_1.like("eta_3", r"\eta_{3}", "impedance of medium 3")
eta_3c = eta_2c.like("eta_3c", r"\eta_{3}", "complex impedance of medium 3")
E_plus, E_minus = (
    E_0.like(f"E_{n}", f"E_{{{sign}}}", "amplitude in the layer, at its front face")
    for n, sign in (("plus", "+"), ("minus", "-"))
)
H_plus, H_minus = (
    H_amplitude.like(f"H_{n}", rf"\mathbf{{H}}_{{{sign}}}")
    for n, sign in (("plus", "+"), ("minus", "-"))
)
depth = k_2c * thickness


@result("The four conditions on a layer")
def slab_conditions(d: Derivation) -> Relations:
    """Both tangential fields are continuous at both faces."""
    waves = (
        (H_incident, E_0, z_hat, eta_1),
        (H_reflected, E_r, -z_hat, eta_1),
        (H_plus, E_plus, z_hat, eta_2c),
        (H_minus, E_minus, -z_hat, eta_2c),
        (H_transmitted, E_t, z_hat, eta_3c),
    )
    magnetic = [
        d.use(
            uniform_wave_fields,
            {H_amplitude: name, E_amplitude: amplitude * y_hat, u_hat: way, eta_c: medium},
        )[0]
        for name, amplitude, way, medium in waves
    ]
    trip = exp(-j * depth)
    front = d.use(
        tangential_continuity,
        {
            n_hat: z_hat,
            E_1: (E_0 + E_r) * y_hat,
            E_2: (E_plus + E_minus) * y_hat,
            H_1: H_incident + H_reflected,
            H_2: H_plus + H_minus,
        },
    )
    back = d.use(
        tangential_continuity,
        {
            n_hat: z_hat,
            E_1: (E_plus * trip + E_minus / trip) * y_hat,
            E_2: E_t * y_hat,
            H_1: H_plus * trip + H_minus / trip,
            H_2: H_transmitted,
        },
    )
    conditions = (
        front[0],
        d.substitute(front[1], *magnetic[:4], why="Put in the magnetic amplitudes at the front,"),
        back[0],
        d.substitute(back[1], *magnetic[2:], why="and at the back."),
    )
    return tuple(
        d.components(condition, why="Take its one component.")[0] for condition in conditions
    )


@result("Reflection and transmission by a layer")
def slab_coefficients(d: Derivation) -> Relations:
    """All the multiple reflections are in these two formulas."""
    conditions = d.use(slab_conditions)
    below = eta_2c * (eta_3c + eta_1) * cos(depth) + j * (eta_2c**2 + eta_1 * eta_3c) * sin(depth)
    above = eta_2c * (eta_3c - eta_1) * cos(depth) + j * (eta_2c**2 - eta_1 * eta_3c) * sin(depth)
    forms = (
        E_0 * above / below,
        2 * E_0 * eta_2c * eta_3c / below,
        E_0 * eta_2c * (eta_3c + eta_2c) * exp(j * depth) / below,
        E_0 * eta_2c * (eta_3c - eta_2c) * exp(-j * depth) / below,
    )
    back, onward, _, _ = d.solve_together(
        conditions, [E_r, E_t, E_plus, E_minus], why="Solve the four conditions.", tidy=forms
    )
    reflection = d.define(
        Gamma, E_r / E_0, why="Compare the reflected field with the incident one,"
    )
    transmission = d.define(tau, E_t / E_0, why="and the transmitted field too.")
    return d.substitute(reflection, back, why="Put in the amplitude."), d.substitute(
        transmission, onward, why="Likewise."
    )


@result("A half-wave layer")
def half_wave_layer(d: Derivation) -> Relation:
    """It reflects as if it were not there."""
    reflection, _ = d.use(slab_coefficients)
    return d.substitute(
        reflection,
        d.assume(k_2c, "=", pi / thickness, why="The layer is half a wavelength thick."),
        why="Its impedance cancels.",
    )


@result("A quarter-wave layer")
def quarter_wave_layer(d: Derivation) -> Relation:
    """It turns the impedance behind it into its reciprocal, scaled by its own squared."""
    reflection, _ = d.use(slab_coefficients, {eta_2c: eta_2, eta_3c: eta_3})
    return d.substitute(
        reflection,
        d.assume(
            k_2c, "=", pi / (2 * thickness), why="The layer is a quarter of a wavelength thick."
        ),
        why="The cosines vanish.",
    )


@result("The matching layer")
def quarter_wave_impedance(d: Derivation) -> Relation:
    """The geometric mean removes the reflection. This is how lenses are coated."""
    return d.solve(d.use(quarter_wave_layer, {Gamma: 0}), eta_2, why="Ask for no reflection.")
