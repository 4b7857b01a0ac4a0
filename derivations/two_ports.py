"""Two-ports.

A linear circuit with an input and an output is described by four numbers. The chain matrix suits
circuits that follow one another, and the scattering matrix is what a network analyser measures.
"""

from typing import Any

from sympy import Abs, cosh, exp, sinh

from emsym.algebra import Matrix, Quantity, Relation, z
from emsym.codegen import Function
from emsym.proof import Derivation, Relations, result

from . import arguments as args
from .transmission_lines.loads import Gamma_in
from .transmission_lines.power import P, line_power_definition
from .transmission_lines.quantities import (
    LOADED,
    R_0,
    Z_0,
    Z_L,
    Gamma,
    V,
    V_minus,
    V_plus,
    Z_in,
    current,
    ell,
    gamma,
    gamma_arg,
    length_arg,
    real_z0_arg,
    reflection_arg,
    z0_arg,
)
from .transmission_lines.waves import line_current, line_voltage

V_1, V_2, V_3 = (Quantity(f"port_V{n}", f"V_{{{n}}}", "V", f"voltage at port {n}") for n in "123")
I_1, I_2, I_3 = (
    Quantity(f"port_I{n}", f"I_{{{n}}}", "A", f"current at port {n}, towards the load")
    for n in "123"
)
A, B, C, D = (
    Quantity(f"chain_{name}", name, unit, "entry of the chain matrix")
    for name, unit in zip("ABCD", ("1", "Ω", "S", "1"), strict=True)
)
a_1, a_2, b_1, b_2 = (
    Quantity(f"wave_{name}{n}", f"{name}_{{{n}}}", "V", f"wave that {does} port {n}")
    for name, does in (("a", "enters"), ("b", "leaves"))
    for n in "12"
)
S_11, S_12, S_21, S_22 = (
    Quantity(f"S_{n}", f"S_{{{n}}}", "1", "scattering parameter") for n in ("11", "12", "21", "22")
)
Z = Z_L.like("Z_series", "Z", "impedance in series")
Y = Quantity("Y_shunt", "Y", "S", "admittance in parallel")
P_1, P_2 = (
    P.like(f"port_P{n}", f"P_{{{n}}}", f"mean power into port {n}", real=True, depends=())
    for n in "12"
)

CHAIN, SCATTERING = Matrix([[A, B], [C, D]]), Matrix([[S_11, S_12], [S_21, S_22]])

#: The numeric functions.
FUNCTIONS: list[Function] = []


@result("The chain matrix")
def chain_matrix(d: Derivation) -> Relation:
    """It gives the input from the output. Both currents are counted towards the load."""
    return d.assume(
        Matrix([V_1, I_1]), "=", CHAIN @ Matrix([V_2, I_2]), why="The circuit is linear."
    )


def chain_of(d: Derivation, circuit: Any) -> Relation:
    """Find the first column with the output open, and the second with it shorted."""
    entries: list[Relation] = []
    for state, absent, column in (("open", I_2, [A, C]), ("shorted", V_2, [B, D])):
        inputs = {
            q: q.like(f"{q.name}_{state}", rf"{q.latex[0]}_{{1\mathrm{{{state[0]}}}}}")
            for q in (V_1, I_1)
        }
        case = {**inputs, absent: 0}
        chain = d.substitute(
            d.use(chain_matrix, case), *d.use(circuit, case), why=f"Let the output be {state}."
        )
        entries += d.solve_together([chain], column, why="Solve for one column of the matrix.")
    return d.compute(CHAIN, *entries, why="Collect the entries.")


@result("An impedance in series")
def series_element(d: Derivation) -> Relations:
    """The element is so small that the current is the same at both its ends."""
    return (
        d.assume(V_1, "=", V_2 + Z * I_2, why="Some voltage falls on it."),
        d.assume(I_1, "=", I_2, why="All the current passes."),
    )


@result("The chain matrix of an impedance in series")
def series_chain_matrix(d: Derivation) -> Relation:
    """Opening the output, and then shorting it, gives the two columns of the matrix in turn."""
    return chain_of(d, series_element)


@result("An admittance in parallel")
def shunt_element(d: Derivation) -> Relations:
    """The element is so small that the voltage is the same on both its sides."""
    return (
        d.assume(V_1, "=", V_2, why="No voltage is lost."),
        d.assume(I_1, "=", I_2 + Y * V_2, why="Some current turns aside."),
    )


@result("The chain matrix of an admittance in parallel")
def shunt_chain_matrix(d: Derivation) -> Relation:
    """The same two tests give the matrix of an element in parallel."""
    return chain_of(d, shunt_element)


@result("The two ends of a line")
def line_ports(d: Derivation) -> Relations:
    """The voltage and the current at one place fix them everywhere."""
    ends = []
    for end, place, names in (("output", 0, (V_2, I_2)), ("input", -ell, (V_1, I_1))):
        for wave, name in zip((d.use(line_voltage), d.use(line_current)), names, strict=True):
            there = d.evaluate(wave, z, place, why=f"Go to the {end}.")
            named = d.define(name, there.lhs, why="Name the value there.")
            ends.append(d.substitute(named, there, why="Put in the waves."))
    waves = d.solve_together(ends[:2], [V_plus, V_minus], why="The output fixes both waves.")
    even, odd = cosh(gamma * ell), sinh(gamma * ell)
    return (
        d.substitute(
            ends[2], *waves, why="Put them in at the input.", tidy=V_2 * even + Z_0 * I_2 * odd
        ),
        d.substitute(
            ends[3], *waves, why="Do the same for the current.", tidy=V_2 * odd / Z_0 + I_2 * even
        ),
    )


@result("The chain matrix of a line")
def line_chain_matrix(d: Derivation) -> Relation:
    """A line is the same from both ends, so the diagonal entries are equal."""
    return chain_of(d, line_ports)


FUNCTIONS += [
    Function(
        "line_chain_matrix",
        line_chain_matrix,
        [z0_arg, gamma_arg, length_arg],
        LOADED,
        returns={"A": A, "B": B, "C": C, "D": D},
    )
]


@result("The determinant for a line")
def line_chain_determinant(d: Derivation) -> Relation:
    """The determinant is 1. The same holds for an element in series or in parallel, and so for any
    chain of these.
    """
    return d.compute(A * D - B * C, d.use(line_chain_matrix), why="Put in the entries.")


@result("Two-ports in a row")
def chain_cascade(d: Derivation) -> Relation:
    """The matrices multiply, in the order in which the circuits stand."""
    first, second = (
        {q: q.like(f"{q.name}{n}", f"{q.latex}_{{{n}}}") for q in (A, B, C, D)} for n in "12"
    )
    front = d.use(chain_matrix, first)
    back = d.use(chain_matrix, second | {V_1: V_2, I_1: I_2, V_2: V_3, I_2: I_3})
    product = CHAIN.xreplace(first) @ CHAIN.xreplace(second) @ Matrix([V_3, I_3])
    return d.substitute(
        front, back, why="The output of one is the input of the next.", tidy=product
    )


@result("The input impedance of a loaded two-port")
def chain_input_impedance(d: Derivation) -> Relation:
    """The chain matrix turns any load into an input impedance. With the matrix of a line, it gives
    the formula with the hyperbolic tangent again.
    """
    ports = d.components(d.use(chain_matrix), why="Take the two rows.")
    load = d.assume(V_2, "=", Z_L * I_2, why="A load ends the output.")
    seen = d.define(Z_in, V_1 / I_1, why="A source sees this ratio.")
    return d.substitute(seen, *ports, load, why="The current cancels.")


@result("The waves at the ports")
def port_waves(d: Derivation) -> Relations:
    """They are the voltages of the waves on the lines that feed the ports. Many texts divide them
    by the root of the impedance, which leaves their ratios as they are.
    """
    return (
        d.define(a_1, (V_1 + R_0 * I_1) / 2, why="Name the wave that enters the input."),
        d.define(b_1, (V_1 - R_0 * I_1) / 2, why="Name the wave that leaves the input."),
        d.define(a_2, (V_2 - R_0 * I_2) / 2, why="Name the wave that enters the output."),
        d.define(b_2, (V_2 + R_0 * I_2) / 2, why="Name the wave that leaves the output."),
    )


@result("The power into each port")
def port_powers(d: Derivation) -> Relations:
    """A port takes what enters, less what leaves."""
    V_in, I_in, V_out, I_out = d.solve_together(
        d.use(port_waves), [V_1, I_1, V_2, I_2], why="Solve for the voltages and the currents."
    )
    first = d.use(line_power_definition, {P: P_1, V: V_1, current: I_1})
    second = d.use(line_power_definition, {P: P_2, V: V_2, current: -I_2})
    return (
        d.substitute(
            first, V_in, I_in, why="Put them in.", tidy=(Abs(a_1) ** 2 - Abs(b_1) ** 2) / (2 * R_0)
        ),
        d.substitute(
            second,
            V_out,
            I_out,
            why="Do the same for the output.",
            tidy=(Abs(a_2) ** 2 - Abs(b_2) ** 2) / (2 * R_0),
        ),
    )


@result("The scattering matrix")
def scattering_matrix(d: Derivation) -> Relation:
    """Its diagonal holds the reflections with the other port matched. The rest are the
    transmissions.
    """
    return d.assume(
        Matrix([b_1, b_2]), "=", SCATTERING @ Matrix([a_1, a_2]), why="The circuit is linear."
    )


below = A + B / R_0 + C * R_0 + D
#: The usual way to write what the next two results find.
FORMS = {
    S_11: (A + B / R_0 - C * R_0 - D) / below,
    S_21: 2 / below,
    S_12: 2 * (A * D - B * C) / below,
    S_22: (D + B / R_0 - C * R_0 - A) / below,
}


@result("The waves that leave a two-port")
def scattered_waves(d: Derivation) -> Relations:
    """The chain matrix gives them from the waves that enter."""
    ports = d.solve_together(
        d.use(port_waves), [V_1, I_1, V_2, I_2], why="Solve for the voltages and the currents."
    )
    chain = d.substitute(d.use(chain_matrix), *ports, why="Write the circuit through the waves.")
    leaving = [FORMS[first] * a_1 + FORMS[second] * a_2 for first, second in SCATTERING.rows]
    return d.solve_together([chain], [b_1, b_2], why="Solve for those that leave.", tidy=leaving)


@result("From the chain matrix to the scattering matrix")
def scattering_from_chain(d: Derivation) -> Relations:
    """Feeding each port in turn, with the other matched, gives the two columns. Both ports have the
    same reference impedance.
    """
    entries: list[Relation] = []
    for port, absent, column in ((1, a_2, [S_11, S_21]), (2, a_1, [S_12, S_22])):
        leaving = {
            q: q.like(f"{q.name}_{port}", f"b_{{{n}{port}}}") for n, q in ((1, b_1), (2, b_2))
        }
        case = {**leaving, absent: 0}
        fed = d.substitute(
            d.use(scattering_matrix, case),
            *d.use(scattered_waves, case),
            why=f"Feed port {port} alone.",
        )
        entries += d.solve_together(
            [fed],
            column,
            why="Solve for one column of the matrix.",
            tidy=[FORMS[s] for s in column],
        )
    return tuple(entries)


entry_args = {
    q: args.phasor(
        q.latex.lower(), q.latex, q.unit.strip("1"), f"entry {q.latex} of the chain matrix", size
    )
    for q, size in ((A, 1), (B, 25), (C, 0.01), (D, 1.25))
}
FUNCTIONS += [
    Function(
        "scattering_from_chain",
        scattering_from_chain,
        [*entry_args.values(), real_z0_arg],
        entry_args | {R_0: real_z0_arg},
        returns={"S11": S_11, "S12": S_12, "S21": S_21, "S22": S_22},
    )
]


@result("A reciprocal two-port")
def scattering_symmetry(d: Derivation) -> Relation:
    """It transmits alike in both directions, however lopsided it is."""
    _, forward, backward, _ = d.use(scattering_from_chain)
    unit = d.assume(
        A * D - B * C, "=", 1, why="The determinant is that of lines and simple elements."
    )
    return d.rewrite(backward, S_21, forward, unit, why="Compare the two transmissions.")


@result("The scattering matrix of a matched line")
def line_scattering_matrix(d: Derivation) -> Relation:
    """It reflects nothing, and only delays and weakens."""
    chain = d.use(line_chain_matrix, {Z_0: R_0})
    passing = exp(-gamma * ell)
    return d.compute(
        SCATTERING,
        *d.use(scattering_from_chain),
        chain,
        why="The line has the reference impedance.",
        tidy=Matrix([[0, passing], [passing, 0]]),
    )


@result("The reflection of a loaded two-port")
def two_port_reflection(d: Derivation) -> Relation:
    """A load on the output changes what the input reflects. The change is the sum of all the echoes
    between the output and the load.
    """
    load = d.assume(
        a_2, "=", Gamma * b_2, why="The load sends back part of what leaves the output."
    )
    waves = d.substitute(d.use(scattering_matrix), load, why="Put this in.")
    back, _ = d.solve_together([waves], [b_1, b_2], why="Solve for the waves that leave.")
    seen = d.define(Gamma_in, b_1 / a_1, why="Compare the waves at the input.")
    form = S_11 + S_12 * S_21 * Gamma / (1 - S_22 * Gamma)
    return d.substitute(seen, back, why="Put it in.", tidy=form)


scattering_args = {
    q: reflection_arg.renamed(f"s{n}", q.latex, f"scattering parameter {n}", example=size)
    for q, n, size in ((S_11, 11, 0.1), (S_12, 12, 0.7), (S_21, 21, 0.7), (S_22, 22, 0.1))
}
FUNCTIONS += [
    Function(
        "two_port_reflection",
        two_port_reflection,
        [*scattering_args.values(), reflection_arg],
        scattering_args | {Gamma: reflection_arg},
    )
]


@result("A lossless two-port")
def lossless_scattering(d: Derivation) -> Relation:
    """What is not reflected is transmitted."""
    waves = d.components(d.use(scattering_matrix, {a_2: 0}), why="Feed the input alone.")
    balance = d.assume(P_1 + P_2, "=", 0, why="The circuit keeps no power.")
    balance = d.substitute(balance, *d.use(port_powers, {a_2: 0}), *waves, why="Put in the waves.")
    gap = 1 - Abs(S_11) ** 2 - Abs(S_21) ** 2
    balance = d.multiply(
        balance, 2 * R_0 / Abs(a_1) ** 2, why="Divide by the incident power.", tidy=(gap, 0)
    )
    return d.solve(balance, Abs(S_21) ** 2, why="Solve for the share that passes.")
