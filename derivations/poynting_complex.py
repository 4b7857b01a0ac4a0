"""Poynting's theorem for phasors.

The real part of the complex theorem balances mean powers. Its imaginary part measures the energy
that swings to and fro.
"""

from sympy import conjugate, exp, im, re

from emsym.algebra import (
    Div,
    Dot,
    Norm,
    Quantity,
    Relation,
    VolumeIntegral,
    x_hat,
    y_hat,
)
from emsym.codegen import Function
from emsym.physics import (
    B,
    D,
    E,
    H,
    J_i,
    J_im,
    epsilon,
    epsilon_0,
    epsilon_c,
    instant,
    j,
    mu,
    mu_0,
    n_hat,
    sigma,
)
from emsym.proof import Derivation, Relations, result

from . import arguments as args
from .maxwell import curl_equations
from .notes import fields
from .phasors_polarization import phasor, phasor_definition, phasor_to_time, signal
from .plane_waves import poynting_vector
from .poynting_time import (
    SOURCE,
    E_peak,
    J_peak,
    e_peak_arg,
    i_hat,
    j_peak_arg,
    joule_heating,
    lead_arg,
    mean_power,
    psi_e,
)
from .quantities import S, epsilon_imag, epsilon_real

mu_c = Quantity("mu_c", r"\mu_{c}", "H/m", "complex permeability")
mu_real = epsilon_real.like("mu_real", r"\mu'", "real part of the relative permeability")
mu_imag = epsilon_imag.like("mu_imag", r"\mu''", "imaginary part of the relative permeability")
active = mean_power.like("active", "p", "mean power per unit volume")
reactive = mean_power.like("reactive", "q", "reactive power per unit volume")
heat = mean_power.like("heat", r"\bar{p}_{J}", "mean Joule heat per unit volume")

THEOREM = "§4, Teorema di Poynting"
notes = fields.with_letters(
    {r"\epsilon": epsilon_c, r"\mu": mu_c, r"\mathbf{n}": n_hat, r"\mathbf{E}": (E, phasor)}
)

#: The numeric functions. Powers are per unit volume.
FUNCTIONS: list[Function] = []


@result("The curl equations in a dispersive medium")
def dispersive_maxwell(d: Derivation) -> Relations:
    """A response that lags the field is a complex constant at each frequency."""
    faraday, ampere = (d.to_phasors(law, why="Go to phasors.") for law in d.use(curl_equations))
    magnetic = d.assume(B, "=", mu_c * H, why="The magnetisation may lag the field.")
    electric = d.assume(D, "=", epsilon_c * E, why="The polarisation may lag too.")
    return d.substitute(faraday, magnetic, why="Put the medium into Faraday's law."), d.substitute(
        ampere, electric, why="Put the medium into Ampère's law."
    )


@result("The complex Poynting theorem at a point")
def complex_poynting_theorem_local(d: Derivation) -> Relation:
    """Multiplying one phasor by the conjugate of another removes the time factor, and leaves the
    mean over a period.
    """
    faraday, ampere = d.use(dispersive_maxwell)
    ampere = d.apply(conjugate, ampere, why="Conjugate Ampère's law.")
    return d.compute(
        Div(S),
        d.use(poynting_vector),
        faraday,
        ampere,
        why="Expand the divergence, and put in both curls.",
    )


@result(
    "The complex Poynting theorem",
    printed=notes(
        THEOREM,
        r"\begin{aligned} & \iiint_V \left( -\frac{\mathbf{J}_i^* \cdot \mathbf{E}}{2} - \frac{\mathbf{J}_{im} \cdot \mathbf{H}^*}{2} \right) dV \\ = & \iiint_V g \frac{\mathbf{E} \cdot \mathbf{E}^*}{2} dV + j\omega \iiint_V \left( \mu \frac{\mathbf{H} \cdot \mathbf{H}^*}{2} - \epsilon^* \frac{\mathbf{E} \cdot \mathbf{E}^*}{2} \right) dV + \frac{1}{2} \oint_S (\mathbf{E} \times \mathbf{H}^*) \cdot \mathbf{n} dS \end{aligned}",
        given=[poynting_vector],
    ),
)
def complex_poynting_theorem(d: Derivation) -> Relation:
    """The sources feed the heat, the medium and the flow through the surface."""
    return d.over_volume(d.use(complex_poynting_theorem_local), why="Integrate over any volume.")


@result("The mean flow in a lossless medium")
def lossless_mean_flow(d: Derivation) -> Relation:
    """Mean power arises only at the sources, so all that they give is radiated."""
    theorem = d.use(complex_poynting_theorem_local, {sigma: 0, epsilon_c: epsilon, mu_c: mu})
    return d.apply(
        re,
        theorem,
        why="Take the real part; the stored energy drops out.",
        tidy=(Div(re(S)), -re(Dot(E, conjugate(J_i)) + Dot(J_im, conjugate(H))) / 2),
    )


@result(
    "Active and reactive power of a source",
    printed=notes(
        THEOREM,
        r"-\frac{\mathbf{J}_i^* \cdot \mathbf{E}}{2} = -\frac{1}{2} J_0 E_0 \cos \psi_e - j \frac{1}{2} J_0 E_0 \sin \psi_e",
    ),
)
def complex_source_power(d: Derivation) -> Relations:
    """The real part is the mean that was found in time. The imaginary part is lent and taken back."""
    current = d.assume(J_i, "=", J_peak * i_hat, why="The current sets the zero of phase.")
    field = d.assume(E, "=", E_peak * exp(j * psi_e) * i_hat, why="The field lies along it.")
    source = d.use(
        complex_poynting_theorem_local,
        {sigma: 0, epsilon_c: 0, mu_c: 0, J_im: 0, Div(S): active + j * reactive},
    )
    source = d.substitute(
        source, current, field, why="Put them into the source term of the theorem."
    )
    return d.real_and_imaginary(source, why="Separate the two parts.")


POWERS = {"active": active, "reactive": reactive}
FUNCTIONS += [
    Function(
        "complex_source_power",
        complex_source_power,
        [e_peak_arg, j_peak_arg, lead_arg],
        SOURCE,
        returns=POWERS,
    )
]


@result(
    "Mean Joule loss",
    printed=notes(
        THEOREM, r"\iiint_V g \frac{\mathbf{E} \cdot \mathbf{E}^*}{2} dV", of=VolumeIntegral(heat)
    ),
)
def mean_joule_loss(d: Derivation) -> Relation:
    """The heat swings at twice the frequency. Its mean is half of its peak, and that is the half in
    the complex theorem.
    """
    instant_heat = d.use(joule_heating, {instant.E: signal})
    instant_heat = d.compute(
        Dot(signal, instant.J), instant_heat, d.use(phasor_to_time), why="Put in the field."
    )
    mean = d.average(instant_heat, heat, why="Average over a period.")
    return d.rewrite(
        mean,
        sigma * Norm(phasor) ** 2 / 2,
        d.use(phasor_definition)[1],
        why="Recognise the length of the phasor.",
    )


electric_arg = args.phasor("e", "E", "V/m", "peak electric field", 100)
FUNCTIONS += [
    Function(
        "mean_joule_loss",
        mean_joule_loss,
        [electric_arg, args.conductivity],
        args.MEDIUM | {phasor: electric_arg * x_hat},
    )
]


@result(
    "Polarisation loss and reactive power",
    printed=[
        notes(
            THEOREM,
            r"\frac{1}{2}\omega \iiint_V (\mu_0 |\mu''| \mathbf{H} \cdot \mathbf{H}^* + \epsilon_0 |\epsilon''| \mathbf{E} \cdot \mathbf{E}^*) dV",
            of=VolumeIntegral(active),
        ),
        notes(
            THEOREM,
            r"\frac{1}{2}\omega \iiint_V (\mu_0 \mu' \mathbf{H} \cdot \mathbf{H}^* + \epsilon_0 \epsilon' \mathbf{E} \cdot \mathbf{E}^*) dV",
            of=VolumeIntegral(reactive),
        ),
    ],
)
def medium_power(d: Derivation) -> Relations:
    """The lag of the medium absorbs power. The reactive power is the difference of the magnetic and
    electric energies, which vanishes at a resonance.
    """
    taken = d.use(
        complex_poynting_theorem_local, {sigma: 0, J_i: 0, J_im: 0, Div(S): -active - j * reactive}
    )
    electric = d.assume(
        epsilon_c,
        "=",
        epsilon_0 * (epsilon_real + j * epsilon_imag),
        why="Split the permittivity into its two parts.",
    )
    magnetic = d.assume(
        mu_c, "=", mu_0 * (mu_real + j * mu_imag), why="Split the permeability in the same way."
    )
    d.assume(epsilon_imag, "<", 0, why="The polarisation absorbs power.")
    d.assume(mu_imag, "<", 0, why="So does the magnetisation.")
    taken = d.multiply(
        d.substitute(taken, electric, magnetic, why="Put them into the term of the medium."),
        -1,
        why="This is the power that it takes.",
    )
    return d.real_and_imaginary(taken, why="Separate the two parts.")


magnetic_arg = args.phasor("h", "H", "A/m", "peak magnetic field", 0.25)
lossy_mu_r_arg = args.lossy_eps_r.renamed(
    "mu_r", r"\mu_{r}", "relative permeability", default=1, example=1
)
PARTS = {
    epsilon_real: re(args.lossy_eps_r),
    epsilon_imag: im(args.lossy_eps_r),
    mu_real: re(lossy_mu_r_arg),
    mu_imag: im(lossy_mu_r_arg),
}
FUNCTIONS += [
    Function(
        "medium_power",
        medium_power,
        [electric_arg, magnetic_arg, args.frequency, args.lossy_eps_r, lossy_mu_r_arg],
        args.MEDIUM | PARTS | {E: electric_arg * x_hat, H: magnetic_arg * y_hat},
        returns=POWERS,
        example={args.lossy_eps_r: 4 - 0.04j},
    )
]
