"""Their amplitudes."""

from sympy import sin

from emsym.algebra import Relation, z_hat
from emsym.physics import (
    E_1,
    E_2,
    H_1,
    H_2,
    epsilon,
    epsilon_c,
    epsilon_r,
    eta_c,
    k,
    k_c,
    mu,
    n_hat,
)
from emsym.proof import Derivation, Relations, result

from ..boundary_conditions import tangential_continuity
from ..normal_incidence import (
    E_r,
    E_t,
    H_incident,
    H_reflected,
    H_transmitted,
)
from ..plane_waves import (
    E_amplitude,
    H_amplitude,
    impedance_definition,
    k_vector,
    lossless_wavenumber,
    plane_wave_fields,
    u_hat,
    uniform_wave_fields,
    wavenumber,
)
from ..quantities import (
    E_0,
    epsilon_1,
    epsilon_2c,
    eta_1,
    eta_2c,
    k_1,
    k_2c,
    mu_1,
    mu_2,
    n_21,
    theta_i,
)
from .directions import refracted_cosine
from .quantities import (
    COEFFICIENTS,
    V_0,
    Gamma_TE,
    Gamma_TM,
    V_r,
    V_t,
    incident,
    notes,
    reflected,
    tau_TE,
    tau_TM,
    transmitted,
    u_i,
    u_r,
    u_t,
    v_i,
)


@result(
    "The magnetic amplitudes at oblique incidence",
    printed=notes(
        COEFFICIENTS,
        r"\mathbf{H}_0 = \frac{\beta_0 \times \mathbf{E}_0}{\eta_1} = -\frac{E_{0y}}{\eta_1} \mathbf{v}_0 + \frac{E_{0v}}{\eta_1} \mathbf{y}_0",
        letters={
            r"\mathbf{H}_0": H_incident,
            r"\beta_0": u_i,
            r"\mathbf{E}_0": incident,
            r"\mathbf{v}_0": v_i,
        },
    ),
)
def oblique_magnetic_amplitudes(d: Derivation) -> Relations:
    """Each wave has a TE and a TM part, and the magnetic field exchanges their directions."""
    first, _ = d.use(
        uniform_wave_fields,
        {H_amplitude: H_incident, E_amplitude: incident, u_hat: u_i, eta_c: eta_1},
    )
    second, _ = d.use(
        uniform_wave_fields,
        {H_amplitude: H_reflected, E_amplitude: reflected, u_hat: u_r, eta_c: eta_1},
    )
    third, _ = d.use(
        plane_wave_fields,
        {H_amplitude: H_transmitted, E_amplitude: transmitted, k_vector: k_2c * u_t, mu: mu_2},
    )
    impedance = d.use(impedance_definition, {eta_c: eta_2c, k_c: k_2c, mu: mu_2})
    wavenumber_2 = d.solve(impedance, k_2c, why="Describe the second medium by its impedance.")
    return (
        d.simplify(first, why="Work out the magnetic amplitude of the incident wave."),
        d.simplify(second, why="Work out that of the reflected wave."),
        d.substitute(third, wavenumber_2, why="Work out that of the transmitted wave."),
    )


@result(
    "The boundary conditions, axis by axis",
    printed=[
        notes(
            COEFFICIENTS,
            r"\begin{aligned} E_{0y} + E''_{0y} &= E'_{0y} \\ E_{0v} \cos \theta - E''_{0v} \cos \theta &= E'_{0v} \cos \theta' \\ -\frac{E_{0y}}{\eta_1} \cos \theta + \frac{E''_{0y}}{\eta_1} \cos \theta &= -\frac{E'_{0y}}{\eta_2} \cos \theta' \\ \frac{E_{0v}}{\eta_1} + \frac{E''_{0v}}{\eta_1} &= \frac{E'_{0v}}{\eta_2} \end{aligned}",
        ),
        notes(
            COEFFICIENTS,
            r"\frac{\cos \theta}{\eta_1} (E''_{0y} - E_{0y}) = -\frac{E_{0y} + E''_{0y}}{\eta_2} \cos \theta'",
        ),
        notes(
            COEFFICIENTS,
            r"\eta_1 (E_{0v} \cos \theta - E''_{0v} \cos \theta) = \eta_2 (E_{0v} \cos \theta' + E''_{0v} \cos \theta')",
        ),
    ],
)
def oblique_boundary_system(d: Derivation) -> Relations:
    """The four equations fall into two pairs, so the two polarisations never mix."""
    sides = {
        E_1: incident + reflected,
        E_2: transmitted,
        H_1: H_incident + H_reflected,
        H_2: H_transmitted,
    }
    electric, magnetic = d.use(tangential_continuity, {n_hat: z_hat, **sides})
    magnetic = d.substitute(
        magnetic, *d.use(oblique_magnetic_amplitudes), why="Put in the magnetic amplitudes."
    )
    te_electric, tm_electric = d.components(
        electric, why="Project the electric condition on the axes."
    )
    tm_magnetic, te_magnetic = d.components(magnetic, why="Project the magnetic one.")
    return te_electric, te_magnetic, tm_electric, tm_magnetic


@result("The TE coefficients")
def fresnel_te(d: Derivation) -> Relations:
    """The first pair of equations gives the coefficients of normal incidence, with each impedance
    divided by its cosine.
    """
    electric, magnetic, _, _ = d.use(oblique_boundary_system)
    back, onward = d.solve_together([electric, magnetic], [E_r, E_t], why="Solve the first pair.")
    reflection = d.define(
        Gamma_TE, E_r / E_0, why="Compare the reflected field with the incident one."
    )
    transmission = d.define(
        tau_TE, E_t / E_0, why="Compare the transmitted field with the incident one."
    )
    return (
        d.substitute(reflection, back, why="Put in the reflected amplitude."),
        d.substitute(transmission, onward, why="Put in the transmitted amplitude."),
    )


@result("The TM coefficients")
def fresnel_tm(d: Derivation) -> Relations:
    """The TM reflection is counted by the magnetic field, which lies along y in both waves. That
    choice fixes its sign.
    """
    _, _, electric, magnetic = d.use(oblique_boundary_system)
    back, onward = d.solve_together([electric, magnetic], [V_r, V_t], why="Solve the second pair.")
    reflection = d.define(
        Gamma_TM, V_r / V_0, why="Compare the reflected field with the incident one."
    )
    transmission = d.define(
        tau_TM, V_t / V_0, why="Compare the transmitted field with the incident one."
    )
    return (
        d.substitute(reflection, back, why="Put in the reflected amplitude."),
        d.substitute(transmission, onward, why="Put in the transmitted amplitude."),
    )


def through_the_media(d: Derivation, coefficient: Relation) -> Relation:
    cosine = d.use(refracted_cosine)
    first = d.use(impedance_definition, {eta_c: eta_1, k_c: k_1, mu: mu_1})
    second = d.use(impedance_definition, {eta_c: eta_2c, k_c: k_2c, mu: mu_2})
    coefficient = d.substitute(
        coefficient, cosine, first, second, why="Put in the refraction and the impedances."
    )
    first = d.use(lossless_wavenumber, {k: k_1, mu: mu_1, epsilon: epsilon_1})
    second = d.use(wavenumber, {k_c: k_2c, mu: mu_2, epsilon_c: epsilon_2c})
    return d.substitute(
        coefficient, first, second, why="Put in the wavenumbers; the frequency cancels."
    )


@result("TE reflection in terms of the media")
def fresnel_reflection_te(d: Derivation) -> Relation:
    """Written through the constants of the media, the coefficient also holds with loss in the
    second medium, and past the critical angle.
    """
    return through_the_media(d, d.use(fresnel_te)[0])


@result("TE transmission in terms of the media")
def fresnel_transmission_te(d: Derivation) -> Relation:
    """It is one more than the reflection, since the field is continuous."""
    return through_the_media(d, d.use(fresnel_te)[1])


@result("TM reflection in terms of the media")
def fresnel_reflection_tm(d: Derivation) -> Relation:
    """It is the dual of the TE coefficient: permittivity takes the place of permeability."""
    return through_the_media(d, d.use(fresnel_tm)[0])


@result("TM transmission in terms of the media")
def fresnel_transmission_tm(d: Derivation) -> Relation:
    """The TM transmission is the ratio of the electric fields, and not of the magnetic ones."""
    return through_the_media(d, d.use(fresnel_tm)[1])


def through_the_index(d: Derivation, coefficients: Relations) -> Relations:
    cosine = d.use(refracted_cosine, {k_2c: n_21 * k_1})
    d.assume(
        n_21, ">", sin(theta_i), why="The second medium is lossless, and the wave can enter it."
    )
    cosine = d.simplify(cosine, why="The root is then real.")
    return tuple(d.substitute(c, cosine, why="Put in the cosine.") for c in coefficients)


@result(
    "The TE coefficients between lossless media",
    printed=[
        notes(
            COEFFICIENTS,
            r"q_{Eh} = \frac{E''_{0y}}{E_{0y}} = \frac{\eta_2 \cos \theta - \eta_1 \cos \theta'}{\eta_2 \cos \theta + \eta_1 \cos \theta'} = \frac{\cos \theta - \frac{1}{n_{21}} \frac{\eta_1}{\eta_2} \sqrt{n_{21}^2 - \sin^2 \theta}}{\cos \theta + \frac{1}{n_{21}} \frac{\eta_1}{\eta_2} \sqrt{n_{21}^2 - \sin^2 \theta}}",
            given=[oblique_boundary_system],
        ),
        notes(
            COEFFICIENTS,
            r"t_{Eh} = \frac{E'_{0y}}{E_{0y}} = \frac{2\eta_2 \cos \theta}{\eta_2 \cos \theta + \eta_1 \cos \theta'} = \frac{2 \cos \theta}{\cos \theta + \frac{1}{n_{21}} \frac{\eta_1}{\eta_2} \sqrt{n_{21}^2 - \sin^2 \theta}}",
            given=[oblique_boundary_system],
        ),
    ],
)
def fresnel_te_by_index(d: Derivation) -> Relations:
    """Snell's law removes the angle of refraction."""
    return through_the_index(d, d.use(fresnel_te))


@result(
    "The TM coefficients between lossless media",
    printed=[
        notes(
            COEFFICIENTS,
            r"q_{Ev} = \frac{E''_{0v}}{E_{0v}} = \frac{\eta_1 \cos \theta - \eta_2 \cos \theta'}{\eta_1 \cos \theta + \eta_2 \cos \theta'} = \frac{\cos \theta - \frac{1}{n_{21}} \frac{\eta_2}{\eta_1} \sqrt{n_{21}^2 - \sin^2 \theta}}{\cos \theta + \frac{1}{n_{21}} \frac{\eta_2}{\eta_1} \sqrt{n_{21}^2 - \sin^2 \theta}}",
            given=[oblique_boundary_system],
        ),
        notes(
            COEFFICIENTS,
            r"t_{Ev} = \frac{E'_{0v}}{E_{0v}} = \frac{2\eta_2 \cos \theta}{\eta_1 \cos \theta + \eta_2 \cos \theta'} = \frac{2 \cos \theta}{\frac{\eta_1}{\eta_2} \cos \theta + \frac{1}{n_{21}} \sqrt{n_{21}^2 - \sin^2 \theta}}",
            given=[oblique_boundary_system],
        ),
    ],
)
def fresnel_tm_by_index(d: Derivation) -> Relations:
    """Snell's law removes the angle of refraction."""
    return through_the_index(d, d.use(fresnel_tm))


@result(
    "From air onto a dielectric",
    printed=[
        notes(
            COEFFICIENTS,
            r"q_{Eh} \simeq \frac{\cos \theta - \sqrt{\epsilon_r - \sin^2 \theta}}{\cos \theta + \sqrt{\epsilon_r - \sin^2 \theta}}",
        ),
        notes(
            COEFFICIENTS,
            r"q_{Ev} = \frac{\epsilon_r \cos \theta - \sqrt{\epsilon_r - \sin^2 \theta}}{\epsilon_r \cos \theta + \sqrt{\epsilon_r - \sin^2 \theta}}",
        ),
    ],
)
def dielectric_reflection(d: Derivation) -> Relations:
    """With equal permeabilities, only the ratio of the permittivities remains."""
    te, tm = d.use(fresnel_reflection_te), d.use(fresnel_reflection_tm)
    alike = d.assume(mu_2, "=", mu_1, why="Neither medium is magnetic.")
    denser = d.assume(
        epsilon_2c, "=", epsilon_r * epsilon_1, why="The second medium is a lossless dielectric."
    )
    d.assume(epsilon_r, ">", 1, why="It is denser than the first.")
    return d.substitute(te, alike, denser, why="Put this into the TE coefficient."), d.substitute(
        tm, alike, denser, why="Put it into the TM coefficient."
    )
