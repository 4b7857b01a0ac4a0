"""From the fields of a TEM wave to the telegrapher's equations."""

from emsym.algebra import Cross, Grad, Laplacian, Partial, Relation, t, x_hat, z, z_hat
from emsym.physics import electric_medium, epsilon, instant, magnetic_medium, mu, sigma
from emsym.proof import Derivation, Relations, result

from ..maxwell import source_free_curl_equations
from .quantities import C, G, L, R, V, current, i, psi, shape, v


@result("The fields of a line")
def tem_fields(d: Derivation) -> Relations:
    """Let one function of the cross-section, the pattern, be 1 on one conductor and 0 on the other.
    Its factor v is then the voltage between them. A constant, the shape factor, is chosen so that i
    is the current. With perfect conductors R is zero, and both fields are transverse: this is a TEM
    wave.
    """
    return (
        d.assume(
            instant.E,
            "=",
            -v * Grad(psi) + R * i * psi * z_hat,
            why="The field keeps one pattern, with a small drop along a conductor that resists.",
        ),
        d.assume(
            instant.H,
            "=",
            -i / shape * Cross(z_hat, Grad(psi)),
            why="The magnetic field circles the conductors, at right angles to it.",
        ),
    )


@result("The pattern of a TEM wave")
def tem_potential_equation(d: Derivation) -> Relation:
    """At every frequency the pattern is that of electrostatics. Inside a single hollow conductor it
    would be constant, so a TEM wave needs two.
    """
    _, ampere = d.use(source_free_curl_equations)
    fields = d.use(tem_fields, {R: 0})
    ampere = d.substitute(ampere, d.use(electric_medium), *fields, why="Put in the fields.")
    axial = d.dot(z_hat, ampere, why="No current flows along the line between the conductors.")
    return d.deduce(Laplacian(psi), 0, axial, why="The current on the line cancels.")


@result("The constants of a line")
def line_constants(d: Derivation) -> Relations:
    """The inductance is the flux per unit current, and the capacitance and the conductance are the
    charge and the leakage per unit voltage, all in one metre of line. The shape factor gives all
    three.
    """
    return (
        d.define(L, mu / shape, why="Name the inductance."),
        d.define(C, epsilon * shape, why="Name the capacitance."),
        d.define(G, sigma * shape, why="Name the conductance."),
    )


@result("The constants are not independent")
def line_constant_relations(d: Derivation) -> Relations:
    """Whatever the cross-section, the capacitance gives the other two."""
    inductance, capacitance, conductance = d.use(line_constants)
    return (
        d.compute(
            L * C,
            inductance,
            capacitance,
            why="The shape cancels in the product of inductance and capacitance.",
        ),
        d.compute(
            G / C,
            conductance,
            capacitance,
            why="It also cancels in the ratio of conductance to capacitance.",
        ),
    )


@result("The telegrapher's equations")
def telegrapher_equations(d: Derivation) -> Relations:
    """Voltage is lost to the resistance and the inductance of each stretch, and current to its
    conductance and capacitance. The weak current that the axial field drives is left out.
    """
    faraday, ampere = d.use(source_free_curl_equations)
    fields = d.use(tem_fields)
    faraday = d.substitute(faraday, d.use(magnetic_medium), *fields, why="Put in the fields.")
    ampere = d.substitute(
        ampere, d.use(electric_medium), *fields, why="Put the fields into Ampère's law."
    )
    faraday = d.dot(x_hat, faraday, why="Take a component across the line.")
    ampere = d.dot(x_hat, ampere, why="Take a component of Ampère's law across the line.")
    drop = d.solve(faraday, Partial(v, z), why="The pattern cancels in Faraday's law.")
    leak = d.solve(ampere, Partial(i, z), why="It cancels in Ampère's law too.")
    media = d.solve_together(
        d.use(line_constants), [mu, epsilon, sigma], why="Bring in the constants of the line."
    )
    return (
        d.substitute(drop, media[0], why="Write the drop of voltage through the constants."),
        d.substitute(leak, *media[1:], why="Write the loss of current through the constants."),
    )


@result("Pulses on a lossless line")
def line_pulse_equation(d: Derivation) -> Relation:
    """This is the wave equation. A pulse of any shape travels unchanged, in either direction."""
    drop, leak = d.use(telegrapher_equations, {R: 0, G: 0})
    curvature = d.differentiate(drop, z, why="Differentiate the first equation along the line.")
    rate = d.differentiate(leak, t, why="Differentiate the second in time.")
    both = d.apply(
        lambda first, second: first - L * second,
        curvature,
        rate,
        why="Subtract the inductance times the second from the first.",
    )
    form = L * C * Partial(Partial(v, t), t)
    return d.solve(both, Partial(Partial(v, z), z), why="The current cancels.", tidy=form)


@result("The telegrapher's equations for phasors")
def phasor_telegrapher_equations(d: Derivation) -> Relations:
    """Each metre has an impedance in series and an admittance in parallel."""
    drop, leak = d.use(telegrapher_equations)
    return (
        d.to_phasors(drop, {v: V, i: current}, why="Go to phasors in the first equation."),
        d.to_phasors(leak, {v: V, i: current}, why="Go to phasors in the second."),
    )
