"""The power and the fields on both sides."""

from sympy import cos, exp, re, sin

from emsym.algebra import Dot, Quantity, Relation, x, y_hat, z, z_hat
from emsym.physics import (
    E,
    H,
    j,
)
from emsym.proof import Derivation, Relations, result

from ..normal_incidence import (
    E_backward,
    E_forward,
    E_r,
    E_t,
)
from ..plane_waves import (
    E_amplitude,
    k_vector,
    plane_wave,
    poynting_vector,
)
from ..quantities import (
    E_0,
    S,
    k_1,
    k_2c,
    theta_i,
)
from .coefficients import (
    fresnel_te,
    fresnel_tm,
    oblique_boundary_system,
    oblique_magnetic_amplitudes,
)
from .quantities import (
    V_0,
    WAVES,
    E_onward,
    Gamma_TE,
    R_power,
    T_power,
    V_r,
    V_t,
    incident,
    notes,
    p_i,
    p_r,
    p_t,
    reflected,
    theta_t,
    transmitted,
    u_i,
    u_r,
    u_t,
    v_r,
    v_t,
)
from .special_angles import LOSSLESS


@result("The power that each wave carries across the surface")
def oblique_power_flows(d: Derivation) -> Relations:
    """Between lossless media, below any critical angle, the powers of the two polarisations add."""
    electric = incident, reflected, transmitted.subs(LOSSLESS)
    magnetic = d.use(oblique_magnetic_amplitudes, LOSSLESS)
    flows = []
    for name, amplitude, field in zip((p_i, p_r, p_t), electric, magnetic, strict=True):
        poynting = d.use(poynting_vector, {E: amplitude, H: field.lhs})
        flow = d.define(name, re(Dot(z_hat, S)), why="Take its real part along the normal.")
        flows.append(d.substitute(flow, poynting, field, why="Put in the fields of this wave."))
    return tuple(flows)


def power_balance(
    d: Derivation, coefficients: Relations, present: Quantity, absent: Quantity
) -> Relation:
    alone = d.assume(absent, "=", 0, why="The incident wave has one polarisation.")
    amplitudes = d.solve_together(
        d.use(oblique_boundary_system, LOSSLESS),
        [E_r, E_t, V_r, V_t],
        why="Solve for the four amplitudes.",
    )
    excited = [a for a in amplitudes if a.rhs.has(present)]
    others = [a for a in amplitudes if a not in excited]
    arriving, *leaving = d.use(oblique_power_flows)
    shares = (
        d.define(
            R_power,
            -p_r / p_i,
            why="Name the share that is reflected, which flows against the normal.",
        ),
        d.define(
            T_power, p_t / p_i, why="Name the share that is transmitted, which flows along it."
        ),
    )
    found = []
    for share, flow, amplitude, other, c in zip(
        shares, leaving, excited, others, coefficients, strict=True
    ):
        short = d.rewrite(amplitude, c.lhs * present, c, why="Recognise the coefficient.")
        ratio = d.substitute(share, arriving, flow, short, other, alone, why="Put in the powers.")
        found.append(d.rewrite(ratio, ratio.rhs.subs(present, 1), why="The amplitude cancels."))
    return d.compute(R_power + T_power, *found, *coefficients, why="Add the two shares.")


@result("TE waves conserve power")
def te_power_balance(d: Derivation) -> Relation:
    """Between lossless media, below any critical angle, what is not reflected is transmitted."""
    return power_balance(d, d.use(fresnel_te, LOSSLESS), E_0, V_0)


@result("TM waves conserve power")
def tm_power_balance(d: Derivation) -> Relation:
    """For a TM wave too, what is not reflected is transmitted."""
    return power_balance(d, d.use(fresnel_tm, LOSSLESS), V_0, E_0)


@result(
    "The reflected and refracted waves",
    printed=[
        notes(
            WAVES,
            r"\mathbf{E}'' = [q_{Eh}(\theta)\mathbf{E}_{0h} + q_{Ev}(\theta)E_{0v}\mathbf{v}_0'']e^{-j(\beta_x x - \beta_z z)}",
            letters={
                r"\mathbf{E}''": E_backward,
                r"\mathbf{E}_{0h}": E_0 * y_hat,
                r"\mathbf{v}_0''": v_r,
                r"\beta_x": k_1 * sin(theta_i),
                r"\beta_z": k_1 * cos(theta_i),
            },
        ),
        notes(
            WAVES,
            r"\mathbf{E}' = [t_{Eh}(\theta)\mathbf{E}_{0h} + t_{Ev}(\theta)E_{0v}\mathbf{v}_0']e^{-j(\beta'_x x + \beta'_z z)}",
            letters={
                r"\mathbf{E}'": E_onward,
                r"\mathbf{E}_{0h}": E_0 * y_hat,
                r"\mathbf{v}_0'": v_t,
                r"\beta'_x": k_2c * sin(theta_t),
                r"\beta'_z": k_2c * cos(theta_t),
            },
        ),
    ],
)
def oblique_waves(d: Derivation) -> Relations:
    """The two parts of the wave are scaled differently, so reflection changes the polarisation."""
    amplitudes = d.solve_together(
        d.use(oblique_boundary_system), [E_r, V_r, E_t, V_t], why="Solve for the four amplitudes."
    )
    te, tm = d.use(fresnel_te), d.use(fresnel_tm)
    coefficients = zip(amplitudes, (te[0], tm[0], te[1], tm[1]), (E_0, V_0, E_0, V_0), strict=True)
    short = [
        d.rewrite(amplitude, c.lhs * source, c, why="Recognise the coefficient.")
        for amplitude, c, source in coefficients
    ]
    back, _ = d.use(plane_wave, {E: E_backward, E_amplitude: reflected, k_vector: k_1 * u_r})
    onward, _ = d.use(plane_wave, {E: E_onward, E_amplitude: transmitted, k_vector: k_2c * u_t})
    return d.substitute(back, *short[:2], why="Write out the reflected wave."), d.substitute(
        onward, *short[2:], why="Write out the refracted wave."
    )


@result(
    "The total TE field",
    printed=[
        notes(
            WAVES,
            r"\mathbf{E}''(\mathbf{r}) = q_{Eh} E_0 e^{-j\beta(\sin\theta x - \cos\theta z)} \mathbf{y}_0",
            letters={r"\mathbf{E}''": E_backward},
        ),
        notes(
            WAVES,
            r"\mathbf{E}_{tot}(\mathbf{r}) = E_0 e^{-j\beta \sin\theta x} \left( e^{-j\beta \cos\theta z} + q_{Eh} e^{+j\beta \cos\theta z} \right) \mathbf{y}_0",
            letters={r"\mathbf{E}_{tot}": E},
        ),
        notes(
            WAVES,
            r"= E_0 e^{-j\beta \sin\theta x} \left( e^{-j\beta \cos\theta z} + q_{Eh} e^{-j\beta \cos\theta z} - q_{Eh} e^{-j\beta \cos\theta z} + q_{Eh} e^{+j\beta \cos\theta z} \right) \mathbf{y}_0",
            of=E,
        ),
        notes(
            WAVES,
            r"= E_0 e^{-j\beta \sin\theta x} \underbrace{\left[ (1 + q_{Eh}) \right]}_{t_{Eh}} e^{-j\beta \cos\theta z} + j 2 q_{Eh} \sin(\beta \cos\theta z) \mathbf{y}_0",
            of=E,
        ),
    ],
)
def oblique_total_field(d: Derivation) -> Relation:
    """The field travels along the surface. Along the normal it is part travelling and part standing."""
    back, _ = d.use(oblique_waves)
    forward, _ = d.use(plane_wave, {E: E_forward, E_amplitude: E_0 * y_hat, k_vector: k_1 * u_i})
    horizontal = d.assume(V_0, "=", 0, why="The wave is TE.")
    both = d.define(E, E_forward + E_backward, why="Add the incident and reflected waves.")
    normal = k_1 * z * cos(theta_i)
    across = (1 + Gamma_TE) * exp(-j * normal) + 2 * j * Gamma_TE * sin(normal)
    form = E_0 * exp(-j * k_1 * x * sin(theta_i)) * across * y_hat
    return d.substitute(both, forward, back, horizontal, why="Gather a sine.", tidy=form)
