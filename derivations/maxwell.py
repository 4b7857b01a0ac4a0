"""Maxwell's equations.

The integral laws hold on every surface and in every volume, so they hold at each point. For fields
that oscillate at one frequency, they become equations between phasors.
"""

from emsym.algebra import Div, Relation, VolumeIntegral
from emsym.physics import (
    ampere_integral,
    electric_current,
    electric_medium,
    epsilon,
    faraday_integral,
    gauss_electric_integral,
    gauss_magnetic_integral,
    magnetic_current,
    magnetic_medium,
    mu,
)
from emsym.physics.instant import E, H, J, J_i, J_im, J_m, charge_density
from emsym.proof import Derivation, Relations, result

from .notes import fields

LAWS = "§1, Equazioni di Maxwell"
CURRENT = "§1, Corrente di conduzione"
IMPRESSED = "§1, Grandezze impresse"


@result("Faraday's law")
def faraday_law(d: Derivation) -> Relation:
    """A changing magnetic field is a vortex of the electric field."""
    return d.localise(d.use(faraday_integral), why="Shrink the surface to a point.")


@result(
    "Faraday's law without magnetic currents",
    printed=[
        fields(
            LAWS,
            r"\oint_s \mathbf{E} \cdot d\mathbf{s} = -\frac{d}{dt} \iint_S \mathbf{B} \cdot \mathbf{n}_0 dS \Rightarrow \nabla \times \mathbf{E} = -\frac{\partial \mathbf{B}}{\partial t}",
        ),
        fields(IMPRESSED, r"\nabla \times \mathbf{E} = -\frac{\partial \mathbf{B}}{\partial t}"),
    ],
)
def faraday_law_physical(d: Derivation) -> Relation:
    """This is the law as nature has it."""
    law = d.use(faraday_law)
    none = d.assume(J_m, "=", 0, why="There are no magnetic currents.")
    return d.substitute(law, none, why="Drop them.")


@result(
    "Ampère's law",
    printed=fields(
        LAWS,
        r"\oint_s \mathbf{H} \cdot d\mathbf{s} = \frac{d}{dt} \iint_S \mathbf{D} \cdot \mathbf{n}_0 dS + \iint_S \mathbf{J} \cdot \mathbf{n}_0 dS \Rightarrow \nabla \times \mathbf{H} = \frac{\partial \mathbf{D}}{\partial t} + \mathbf{J}",
    ),
)
def ampere_law(d: Derivation) -> Relation:
    """Currents, the displacement current among them, are the vortices of the magnetic field."""
    return d.localise(d.use(ampere_integral), why="Shrink the surface to a point.")


@result(
    "Gauss's law",
    printed=fields(
        LAWS,
        r"\oiint_S \mathbf{n}_0 \cdot \mathbf{D} dS = q \Rightarrow \nabla \cdot \mathbf{D} = \rho",
        letters={"q": VolumeIntegral(charge_density)},
    ),
)
def gauss_law(d: Derivation) -> Relation:
    """Charge is the source of the electric flux."""
    law = d.use(gauss_electric_integral)
    return d.localise(law, why="Shrink the volume to a point.")


@result(
    "No magnetic charge",
    printed=fields(
        LAWS,
        r"\oiint_S \mathbf{n}_0 \cdot \mathbf{B} dS = 0 \Rightarrow \nabla \cdot \mathbf{B} = 0",
    ),
)
def gauss_magnetic_law(d: Derivation) -> Relation:
    """Lines of magnetic flux have no ends."""
    law = d.use(gauss_magnetic_integral)
    return d.localise(law, why="Shrink the volume to a point.")


@result(
    "Continuity of charge",
    printed=[
        fields(
            CURRENT,
            r"\oiint_S \mathbf{J} \cdot \mathbf{n}_0 dS = \iiint_V \nabla \cdot \mathbf{J} dV = -\frac{\partial}{\partial t} \iiint_V \rho dV",
        ),
        fields(CURRENT, r"\nabla \cdot \mathbf{J} = -\frac{\partial \rho}{\partial t}"),
    ],
)
def continuity_equation(d: Derivation) -> Relation:
    """Conservation of charge needs no axiom of its own: it follows from Ampère's and Gauss's laws."""
    ampere, gauss = d.use(ampere_law), d.use(gauss_law)
    balance = d.apply(Div, ampere, why="Take the divergence.")
    balance = d.substitute(balance, gauss, why="Put in Gauss's law.")
    return d.solve(balance, Div(J), why="Current flows out where the charge falls.")


@result(
    "The curl equations with sources",
    printed=[
        fields(
            IMPRESSED,
            r"\nabla \times \mathbf{H} = \frac{\partial \mathbf{D}}{\partial t} + g \mathbf{E} + \mathbf{J}_i",
        ),
        # Here the notes mean by J and J_m only the currents that are not impressed.
        fields(
            IMPRESSED,
            r"\nabla \times \mathbf{E} = -\frac{\partial \mathbf{B}}{\partial t} - \mathbf{J}_m - \mathbf{J}_{im}",
            letters={r"\mathbf{J}_m": J_m - J_im},
        ),
        fields(
            IMPRESSED,
            r"\nabla \times \mathbf{H} = \frac{\partial \mathbf{H}}{\partial t} + \mathbf{J} + \mathbf{J}_i",
            letters={r"\mathbf{J}": J - J_i},
        ),
    ],
)
def curl_equations(d: Derivation) -> Relations:
    """The currents are split into those that the field drives and those that drive the field."""
    faraday = d.substitute(
        d.use(faraday_law), d.use(magnetic_current), why="Put in the magnetic current."
    )
    ampere = d.substitute(
        d.use(ampere_law), d.use(electric_current), why="Put in the electric current."
    )
    return faraday, ampere


@result(
    "The curl equations without sources",
    printed=fields(
        IMPRESSED,
        r"\nabla \times \mathbf{H} = -\frac{\partial \mathbf{D}}{\partial t} + g \mathbf{E}",
    ),
)
def source_free_curl_equations(d: Derivation) -> Relations:
    """With only conduction current, the equations are homogeneous."""
    faraday, ampere = d.use(curl_equations)
    no_magnetic = d.assume(J_im, "=", 0, why="No magnetic current is impressed.")
    no_electric = d.assume(J_i, "=", 0, why="Nor is an electric one.")
    return (
        d.substitute(faraday, no_magnetic, why="Faraday's law loses its source."),
        d.substitute(ampere, no_electric, why="So does Ampère's."),
    )


@result("Duality")
def duality(d: Derivation) -> Relations:
    """Exchange the electric and the magnetic quantities, with a change of sign one way, and each
    curl equation turns into the other. Every solution therefore has a dual solution.
    """
    faraday = d.substitute(d.use(faraday_law), d.use(magnetic_medium), why="Write B through H.")
    ampere = d.substitute(d.use(ampere_law), d.use(electric_medium), why="Write D through E.")
    dual = {E: H, H: -E, J: J_m, J_m: -J, epsilon: mu, mu: epsilon}
    return (
        d.transform(faraday, dual, into=ampere, why="The dual of Faraday's law is Ampère's."),
        d.transform(ampere, dual, into=faraday, why="The dual of Ampère's law is Faraday's."),
    )


@result("The curl equations for phasors, in any medium")
def phasor_curl_equations(d: Derivation) -> Relations:
    """At one frequency each time derivative is a factor."""
    return (
        d.to_phasors(d.use(faraday_law), why="Go to phasors in Faraday's law."),
        d.to_phasors(d.use(ampere_law), why="Go to phasors in Ampère's law."),
    )


@result("Maxwell's equations for phasors")
def phasor_maxwell(d: Derivation) -> Relations:
    """A simple medium enters through three constants."""
    faraday, ampere = d.use(curl_equations)
    faraday = d.substitute(faraday, d.use(magnetic_medium), why="Write B through H.")
    ampere = d.substitute(ampere, d.use(electric_medium), why="Write D through E.")
    return (
        d.to_phasors(faraday, why="Go to phasors in Faraday's law."),
        d.to_phasors(ampere, why="Go to phasors in Ampère's law."),
    )
