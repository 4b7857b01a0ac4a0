"""Multilayers.

A plane wave falls at any angle on a stack of flat layers across z. The tangential fields are
continuous, so a matrix can carry them through each layer, and the stack is the product of these.
`emsym.solvers.multilayer` does this for any number of layers.
"""

from sympy import Abs, Expr, cos, exp, pi, re, sin, sqrt

from emsym.algebra import (
    Dot,
    Matrix,
    Partial,
    Quantity,
    Relation,
    ValueAt,
    x,
    x_hat,
    y_hat,
    z,
    z_hat,
)
from emsym.codegen import Argument, Function
from emsym.physics import E_1, E_2, H_1, H_2, E, H, epsilon_c, eta, j, mu, n_hat, omega
from emsym.proof import Derivation, Relations, result

from . import arguments as args
from .boundary_conditions import tangential_continuity
from .layers import eta_3, quarter_wave_impedance, thickness
from .oblique_fresnel import R_power, T_power
from .optics import n, n_1, n_2, refractive_impedance
from .plane_waves import poynting_vector, source_free_phasor_maxwell
from .quantities import E_0, S, eta_1, eta_2

U = Quantity("layer_U", "U", "V/m", "tangential electric field", depends=(z,))
W = Quantity("layer_W", "W", "A/m", "tangential magnetic field", depends=(z,))
U_1, U_2, U_3 = (
    U.like(f"layer_U{i}", f"U_{{{i}}}", f"electric field at face {i}", depends=()) for i in "123"
)
W_1, W_2, W_3 = (
    W.like(f"layer_W{i}", f"W_{{{i}}}", f"magnetic field at face {i}", depends=()) for i in "123"
)
k_z = Quantity("layer_kz", "k_{z}", "1/m", "wavenumber across the layer")
k_x = Quantity(
    "layer_kx", "k_{x}", "1/m", "wavenumber along the layers, the same in all", real=True
)
permittivity = epsilon_c.like("layer_epsilon", r"\epsilon", "complex permittivity of the layer")
Y = Quantity("layer_Y", "Y", "S", "wave admittance of the layer")
Y_1 = Y.like("layer_Y1", "Y_{1}", "wave admittance in front of the stack", positive=True)
Y_3 = Y.like("layer_Y3", "Y_{3}", "wave admittance behind the stack")
Y_L, Y_H = (
    Y_1.like(f"layer_Y{i}", f"Y_{{{i}}}", f"admittance of the {word} layer")
    for i, word in (("L", "low"), ("H", "high"))
)
delta = Quantity("layer_delta", r"\delta", "rad", "phase across the layer")
A, B, C, D = (
    Quantity(f"stack_{name}", name, unit, "entry of the matrix of the stack")
    for name, unit in zip("ABCD", ("1", "Ω", "S", "1"), strict=True)
)
r, t = (
    Quantity(f"stack_{name}", name, "1", f"{what} of the tangential electric field")
    for name, what in (("r", "reflection"), ("t", "transmission"))
)
r_12, r_23 = (r.like(f"r_{i}", f"r_{{{i}}}", "reflection of one face") for i in ("12", "23"))
R_face = Quantity("face_reflectance", "R", "1", "reflectance of one face", bounds=(0, 1))
n_3 = n.like("n_3", "n_{3}", "refractive index behind the layer")
N = Quantity("pairs", "N", "1", "number of pairs", integer=True, positive=True)

sideways = exp(-j * k_x * x)

#: The numeric functions.
FUNCTIONS: list[Function] = []


@result("The wavenumber across a layer")
def layer_wavenumber(d: Derivation) -> Relation:
    """The wavenumber along the layers is the same in all of them, and fixes what is left for the
    travel across each. Past the critical angle that is imaginary.
    """
    return d.assume(
        k_z**2,
        "=",
        omega**2 * mu * permittivity - k_x**2,
        why="Name what is left of the squared wavenumber, after the travel along the layer.",
    )


def as_a_line(d: Derivation, first: Relation, second: Relation, admittance: Expr) -> Relations:
    slopes = d.solve_together(
        [first, second], [Partial(U, z), Partial(W, z)], why="Solve for the slopes."
    )
    named = d.define(Y, admittance, why="Name the ratio of the fields in a wave that runs forward.")
    across = d.use(layer_wavenumber)
    facts = (named, across)
    return (
        d.rewrite(
            slopes[0],
            -j * k_z / Y * W,
            *facts,
            why="Write the slope of the electric field through it.",
        ),
        d.rewrite(
            slopes[1],
            -j * k_z * Y * U,
            *facts,
            why="Write the slope of the magnetic field through it.",
        ),
        named,
    )


@result("A TE wave in a layer")
def te_layer_equations(d: Derivation) -> Relations:
    """The tangential fields obey the telegrapher's equations, so a layer is a length of line."""
    faraday, ampere = d.use(source_free_phasor_maxwell, {epsilon_c: permittivity})
    electric = d.assume(
        E, "=", U * sideways * y_hat, why="The electric field lies along the layers."
    )
    magnetic = d.substitute(
        d.solve(faraday, H, why="Solve Faraday's law."), electric, why="Take the curl."
    )
    tangential = d.define(W, -Dot(x_hat, H) / sideways, why="Name the tangential magnetic field.")
    tangential = d.substitute(tangential, magnetic, why="It is the slope of the electric one.")
    slope = d.solve(tangential, Partial(U, z), why="Solve for the slope.")
    magnetic = d.substitute(magnetic, slope, why="Write the magnetic field through it.")
    ampere = d.substitute(ampere, electric, magnetic, why="Put both fields into Ampère's law.")
    return as_a_line(d, slope, ampere, k_z / (omega * mu))


@result("A TM wave in a layer")
def tm_layer_equations(d: Derivation) -> Relations:
    """The equations are the same, with another admittance. So all that follows holds for both
    polarisations.
    """
    faraday, ampere = d.use(source_free_phasor_maxwell, {epsilon_c: permittivity})
    magnetic = d.assume(
        H, "=", W * sideways * y_hat, why="The magnetic field lies along the layers."
    )
    electric = d.substitute(
        d.solve(ampere, E, why="Solve Ampère's law."), magnetic, why="Take the curl."
    )
    tangential = d.define(U, Dot(x_hat, E) / sideways, why="Name the tangential electric field.")
    tangential = d.substitute(tangential, electric, why="It is the slope of the magnetic one.")
    slope = d.solve(tangential, Partial(W, z), why="Solve for the slope.")
    electric = d.substitute(electric, slope, why="Write the electric field through it.")
    faraday = d.substitute(faraday, electric, magnetic, why="Put both fields into Faraday's law.")
    return as_a_line(d, slope, faraday, omega * permittivity / k_z)


@result("The matrix of a layer")
def layer_matrix(d: Derivation) -> Relation:
    """It gives the fields at the front face from those at the back. Its determinant is 1."""
    drop, leak, _ = d.use(te_layer_equations)
    wave = d.substitute(
        d.differentiate(drop, z, why="Differentiate the first equation."),
        leak,
        why="Put in the second.",
    )
    back = [
        d.assume(
            ValueAt(U, z, 0),
            "=",
            U_2,
            why="Put the back face at z = 0, and name the electric field there.",
        ),
        d.assume(ValueAt(W, z, 0), "=", W_2, why="Name the magnetic field there."),
    ]
    slope = d.substitute(
        d.evaluate(drop, z, 0, why="The magnetic field gives the slope."), back[1], why="Put it in."
    )
    electric = d.solve_ode(wave, U, back[0], slope, why="Solve through the layer.")
    magnetic = d.substitute(
        d.solve(drop, W, why="The slope gives the magnetic field."), electric, why="Put it in."
    )
    fields = []
    for name, field in ((U_1, electric), (W_1, magnetic)):
        front = d.evaluate(field, z, -thickness, why="Go to the front face.")
        fields.append(
            d.substitute(
                d.define(name, front.lhs, why="Name the field there."), front, why="Put it in."
            )
        )
    layer = Matrix([[cos(delta), j * sin(delta) / Y], [j * Y * sin(delta), cos(delta)]])
    turn = d.solve(
        d.define(delta, k_z * thickness, why="Name the phase across the layer."),
        k_z,
        why="Solve for the wavenumber.",
    )
    return d.compute(
        Matrix([U_1, W_1]),
        *fields,
        turn,
        why="Collect the two fields into a matrix equation.",
        tidy=layer @ Matrix([U_2, W_2]),
    )


@result("From one layer to the next")
def layer_continuity(d: Derivation) -> Relations:
    """The fields that leave one layer enter the next. So the matrix of a stack is the product of
    those of its layers, from front to back.
    """
    U_next, W_next = (q.like(f"{q.name}_next", f"{q.latex}'") for q in (U_2, W_2))
    sides = {E_1: U_2 * y_hat, H_1: -W_2 * x_hat, E_2: U_next * y_hat, H_2: -W_next * x_hat}
    face = d.use(tangential_continuity, {n_hat: z_hat, **sides})
    return d.solve_together(face, [U_next, W_next], why="Both fields are tangential.")


@result("The matrix of a stack")
def stack_matrix(d: Derivation) -> Relation:
    """The product of the matrices of all the layers is one matrix with four entries, which
    describes the whole stack.
    """
    product = Matrix([[A, B], [C, D]]) @ Matrix([U_2, W_2])
    return d.assume(
        Matrix([U_1, W_1]), "=", product, why="Faces 1 and 2 are now those of the whole stack."
    )


OUTSIDE = {U_1: (1 + r) * E_0, W_1: Y_1 * (1 - r) * E_0, U_2: t * E_0, W_2: Y_3 * t * E_0}


@result("Reflection and transmission by a stack")
def stack_coefficients(d: Derivation) -> Relations:
    """In front there are an incident and a reflected wave, and behind only one that leaves."""
    below = Y_1 * (A + B * Y_3) + C + D * Y_3
    forms = (Y_1 * (A + B * Y_3) - C - D * Y_3) / below, 2 * Y_1 / below
    return d.solve_together(
        [d.use(stack_matrix, OUTSIDE)], [r, t], why="The incident amplitude cancels.", tidy=forms
    )


@result("The power through a stack")
def stack_power(d: Derivation) -> Relations:
    """These are the shares of the power that are reflected and transmitted. Whatever they leave is
    absorbed in the layers.
    """
    flows = []
    for name, share, admittance in (("i", 1, Y_1), ("r", r, -Y_1), ("t", t, Y_3)):
        flow = S.like(f"layer_S{name}", rf"\mathbf{{S}}_{{{name}}}")
        flows.append(
            d.use(
                poynting_vector,
                {S: flow, E: share * E_0 * y_hat, H: -admittance * share * E_0 * x_hat},
            )
        )
    incident, reflected, transmitted = (re(Dot(z_hat, flow.lhs)) for flow in flows)
    back = d.define(
        R_power,
        -reflected / incident,
        why="Compare the reflected flow across the layers with the incident one.",
    )
    onward = d.define(
        T_power, transmitted / incident, why="Compare the transmitted flow with it too."
    )
    return (
        d.substitute(back, flows[0], flows[1], why="Put in the fields.", tidy=Abs(r) ** 2),
        d.substitute(
            onward,
            flows[0],
            flows[2],
            why="Put in the transmitted fields.",
            tidy=re(Y_3) / Y_1 * Abs(t) ** 2,
        ),
    )


@result("Airy's formula")
def airy_reflection(d: Derivation) -> Relation:
    """One layer reflects as the sum of all its echoes, which is a geometric series in the
    reflections of its faces.
    """
    back, _ = d.solve_together(
        [d.use(layer_matrix, OUTSIDE)], [r, t], why="Let one layer be the whole stack."
    )
    faces = (
        d.define(r_12, (Y_1 - Y) / (Y_1 + Y), why="Name the reflection of the front face alone."),
        d.define(r_23, (Y - Y_3) / (Y + Y_3), why="Name that of the back face."),
    )
    trip = exp(-2 * j * delta)
    return d.rewrite(
        back,
        (r_12 + r_23 * trip) / (1 + r_12 * r_23 * trip),
        *faces,
        why="Write the reflection through these two.",
    )


@result("The Fabry–Perot etalon")
def etalon_transmittance(d: Derivation) -> Relation:
    """A lossless layer in one medium passes everything when it is a whole number of half-waves
    thick. The better its faces reflect, the sharper the peaks.
    """
    face = sqrt(R_face)
    back = d.use(airy_reflection, {r_12: face, r_23: -face, delta: phase})
    reflectance, _ = d.use(stack_power)
    rest = d.assume(T_power, "=", 1 - R_power, why="Nothing is absorbed.")
    form = 1 / (1 + 4 * R_face / (1 - R_face) ** 2 * sin(phase) ** 2)
    return d.substitute(rest, reflectance, back, why="Put in the reflection.", tidy=form)


phase = delta.like("layer_phase", r"\delta", real=True)
face_arg = Argument(
    "reflectance", "R", "", "reflectance of each face", "[0, 1)", example=0.9, span=(1e-9, 1)
)
phase_arg = Argument(
    "phase", r"\delta", "rad", "phase of one crossing", args.ANY, example=3.1, span=(1e-9, 1e3)
)
FUNCTIONS += [
    Function(
        "etalon_transmittance",
        etalon_transmittance,
        [face_arg, phase_arg],
        {R_face: face_arg, phase: phase_arg},
    )
]


@result("The antireflection coating")
def antireflection_index(d: Derivation) -> Relation:
    """A quarter-wave layer removes the reflection at normal incidence if its index is the geometric
    mean of those on its two sides.
    """
    media = (
        d.use(refractive_impedance, {eta: medium, n: index})
        for medium, index in ((eta_1, n_1), (eta_2, n_2), (eta_3, n_3))
    )
    matched = d.substitute(d.use(quarter_wave_impedance), *media, why="Put in the indices.")
    return d.solve(matched, n_2, why="Solve for that of the layer.")


@result("A pair of quarter-wave layers")
def quarter_wave_pair(d: Derivation) -> Relation:
    """The matrix of one layer of high index and one of low index is diagonal. The pair only scales
    the two fields, one up and the other down.
    """
    high = d.use(layer_matrix, {Y: Y_H, delta: pi / 2})
    low = d.use(layer_matrix, {Y: Y_L, delta: pi / 2, U_1: U_2, W_1: W_2, U_2: U_3, W_2: W_3})
    return d.substitute(high, low, why="Multiply the two matrices.")


@result("The Bragg mirror")
def bragg_reflection(d: Derivation) -> Relation:
    """With each pair the reflection comes closer to −1, with none of the loss of a metal. At normal
    incidence the admittances are as the indices.
    """
    electric, magnetic = d.components(d.use(quarter_wave_pair), why="Take the two rows.")
    stack = (
        d.assume(
            A,
            "=",
            (electric.lhs / U_3) ** N,
            why="Each pair scales the electric field by the same factor.",
        ),
        d.assume(D, "=", (magnetic.lhs / W_3) ** N, why="The same holds for the magnetic field."),
    )
    back, _ = d.use(stack_coefficients, {B: 0, C: 0})
    load = Y_3 * (Y_H / Y_L) ** (2 * N)
    return d.substitute(
        back, *stack, electric, magnetic, why="Put in the stack.", tidy=(Y_1 - load) / (Y_1 + load)
    )
