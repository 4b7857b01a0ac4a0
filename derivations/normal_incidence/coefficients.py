"""How much is reflected, and how much passes."""

from emsym.algebra import Dot, Relation, x_hat, y_hat, z_hat
from emsym.codegen import Argument, Function
from emsym.physics import E_1, E_2, H_1, H_2, eta_c, n_hat
from emsym.proof import Derivation, Relations, result

from .. import arguments as args
from ..boundary_conditions import tangential_continuity
from ..plane_waves import (
    E_amplitude,
    H_amplitude,
    u_hat,
    uniform_wave_fields,
)
from ..quantities import E_0, eta_1, eta_2c
from .quantities import (
    DIELECTRIC,
    E_r,
    E_t,
    Gamma,
    Gamma_H,
    H_incident,
    H_reflected,
    H_transmitted,
    notes,
    tau,
    tau_H,
)

#: The numeric functions. The electric field is along y, and the wave arrives from z < 0.
FUNCTIONS: list[Function] = []


@result("The three magnetic amplitudes")
def normal_magnetic_amplitudes(d: Derivation) -> Relations:
    """The reflected wave travels the other way, so its magnetic field is reversed."""
    waves = (
        (H_incident, E_0, z_hat, eta_1),
        (H_reflected, E_r, -z_hat, eta_1),
        (H_transmitted, E_t, z_hat, eta_2c),
    )
    amplitudes = []
    for name, amplitude, direction, impedance in waves:
        case = {
            H_amplitude: name,
            E_amplitude: amplitude * y_hat,
            u_hat: direction,
            eta_c: impedance,
        }
        magnetic, _ = d.use(uniform_wave_fields, case)
        amplitudes.append(d.simplify(magnetic, why="Work out the cross product."))
    return tuple(amplitudes)


@result(
    "The reflected and transmitted amplitudes",
    printed=notes(
        DIELECTRIC,
        r"\mathbf{E}_0 + \mathbf{E}''_0 = \mathbf{E}'_0 \quad \mathbf{H}_0 + \mathbf{H}''_0 = \mathbf{H}'_0",
        letters={
            r"\mathbf{E}_0": E_0 * y_hat,
            r"\mathbf{E}''_0": E_r * y_hat,
            r"\mathbf{E}'_0": E_t * y_hat,
            r"\mathbf{H}_0": H_incident,
            r"\mathbf{H}''_0": H_reflected,
            r"\mathbf{H}'_0": H_transmitted,
        },
    ),
)
def normal_amplitudes(d: Derivation) -> Relations:
    """Two boundary conditions fix the two unknown waves."""
    sides = {
        E_1: (E_0 + E_r) * y_hat,
        E_2: E_t * y_hat,
        H_1: H_incident + H_reflected,
        H_2: H_transmitted,
    }
    electric, magnetic = d.use(tangential_continuity, {n_hat: z_hat, **sides})
    magnetic = d.substitute(
        magnetic,
        *d.use(normal_magnetic_amplitudes),
        why="Write each magnetic amplitude through the electric one.",
    )
    return d.solve_together([electric, magnetic], [E_r, E_t], why="Solve the two conditions.")


@result(
    "The reflection coefficient",
    printed=notes(DIELECTRIC, r"q_E = \frac{E''_0}{E_0} = \frac{\eta_2 - \eta_1}{\eta_2 + \eta_1}"),
)
def normal_reflection(d: Derivation) -> Relation:
    """The reflection coefficient is the ratio of the reflected electric field to the incident one.
    It vanishes if the two impedances are equal.
    """
    ratio = d.define(Gamma, E_r / E_0, why="Compare the reflected field with the incident one.")
    reflected, _ = d.use(normal_amplitudes)
    return d.substitute(ratio, reflected, why="Put in the amplitude.")


eta1_arg = Argument("eta1", r"\eta_{1}", "Ω", "impedance of medium 1", example=377)
eta2_arg = Argument(
    "eta2",
    r"\eta_{2}",
    "Ω",
    "impedance of medium 2",
    args.NONNEGATIVE,
    imaginary=args.ANY,
    example=250,
    span=(1e-9, 1e9),
)
IMPEDANCES = [eta1_arg, eta2_arg], {eta_1: eta1_arg, eta_2c: eta2_arg}
FUNCTIONS += [Function("normal_reflection", normal_reflection, *IMPEDANCES)]


@result(
    "The transmission coefficient",
    printed=notes(
        DIELECTRIC,
        r"t_E = \frac{E'_{0i}}{E_{0i}} = 1 + \frac{\eta_2 - \eta_1}{\eta_2 + \eta_1} = \frac{2\eta_2}{\eta_2 + \eta_1}",
        letters={"E'_{0i}": E_t, "E_{0i}": E_0},
    ),
)
def normal_transmission(d: Derivation) -> Relation:
    """The field goes through stronger than it came if the impedance rises, but the power does not."""
    ratio = d.define(tau, E_t / E_0, why="Compare the transmitted field with the incident one.")
    _, transmitted = d.use(normal_amplitudes)
    return d.substitute(ratio, transmitted, why="Put in the amplitude.")


FUNCTIONS += [Function("normal_transmission", normal_transmission, *IMPEDANCES)]


@result(
    "The coefficients of the magnetic field",
    printed=[
        notes(DIELECTRIC, r"q_E = q_H", given=[normal_reflection]),
        notes(
            DIELECTRIC,
            r"t_H = \frac{H'_{0i}}{H_{0i}} = 1 - \frac{\eta_2 - \eta_1}{\eta_2 + \eta_1} = \frac{2\eta_1}{\eta_2 + \eta_1}",
            letters={"H'_{0i}": Dot(x_hat, H_transmitted), "H_{0i}": Dot(x_hat, H_incident)},
        ),
    ],
)
def normal_magnetic_coefficients(d: Derivation) -> Relations:
    """Measured along one axis, the magnetic field reflects with the opposite sign to the electric."""
    incident, reflected, transmitted = d.use(normal_magnetic_amplitudes)
    back, onward = d.use(normal_amplitudes)
    reflection = d.define(
        Gamma_H,
        Dot(x_hat, H_reflected) / Dot(x_hat, H_incident),
        why="Compare the reflected field with the incident one.",
    )
    transmission = d.define(
        tau_H,
        Dot(x_hat, H_transmitted) / Dot(x_hat, H_incident),
        why="Do the same for the transmitted field.",
    )
    return (
        d.substitute(reflection, incident, reflected, back, why="Put in the amplitudes."),
        d.substitute(
            transmission, incident, transmitted, onward, why="Put in the transmitted amplitude."
        ),
    )


FUNCTIONS += [
    Function(
        "normal_magnetic_coefficients",
        normal_magnetic_coefficients,
        *IMPEDANCES,
        returns={"reflection": Gamma_H, "transmission": tau_H},
    )
]
