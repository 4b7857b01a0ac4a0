"""The momentum of the field.

The field pushes on charges and currents, so it must have momentum of its own to give. That is
stored through the field, and flows through it as a stress. The medium has no loss and no
dispersion.
"""

from sympy import sqrt

from emsym import physics
from emsym.algebra import (
    Cross,
    Div,
    Dot,
    Norm,
    Partial,
    Quantity,
    Relation,
    t,
    x_hat,
    z,
    z_hat,
)
from emsym.codegen import Argument, Function
from emsym.physics import (
    c_0,
    electric_medium,
    epsilon,
    eta,
    in_time,
    magnetic_medium,
    mu,
)
from emsym.physics.instant import B, D, E, H, J, charge_density
from emsym.proof import Derivation, Relations, result

from . import arguments as args
from .magnetostatics.forces import f, lorentz_force_density
from .maxwell import ampere_law, faraday_law_physical, gauss_law, gauss_magnetic_law
from .normal_incidence import Gamma_real, normal_total_fields
from .optics import irradiance, plane_wave_irradiance
from .plane_waves import lossless_impedance, speed, speed_of_light
from .quantities import E_0, eta_1

g = f.like("field_momentum", r"\mathbf{g}", "momentum per unit volume", dimension="N s/m^3")
T = f.like("traction", r"\mathbf{T}_{u}", "stress tensor times the unit vector", dimension="Pa")
u_hat = Quantity("stress_u", r"\hat{\mathbf{u}}", "1", "any fixed direction", unit_length=True)
pressure = Quantity("radiation_pressure", "p", "Pa", "mean pressure", real=True)
E_n = Quantity("E_along", "E", "V/m", "strength of the electric field", real=True)
H_n = Quantity("H_along", "H", "A/m", "strength of the magnetic field", real=True)
#: Where a phasor stands beside its field in time, it wears a hat.
HATTED = {
    field: field.like(f"{field.name}_hatted", rf"\hat{{{field.latex}}}")
    for field in (physics.E, physics.H)
}

#: The numeric functions.
FUNCTIONS: list[Function] = []


@result("The force density, by the fields alone")
def force_density_from_fields(d: Derivation) -> Relation:
    """Maxwell's equations give the charges and the currents from the fields."""
    sources = (
        d.solve(d.use(gauss_law), charge_density, why="Gauss's law gives the charge."),
        d.solve(d.use(ampere_law), J, why="Ampère's law gives the current."),
    )
    media = d.use(electric_medium), d.use(magnetic_medium)
    return d.substitute(d.use(lorentz_force_density), *sources, *media, why="Put them in.")


@result("The momentum density")
def momentum_density(d: Derivation) -> Relation:
    """The momentum in unit volume is the Poynting vector, divided by the square of the speed of
    light. In matter this is Minkowski's form.
    """
    named = d.define(g, Cross(D, B), why="Name the cross product of the two flux densities.")
    return d.substitute(
        named, d.use(electric_medium), d.use(magnetic_medium), why="Write it through E and H."
    )


@result("Maxwell's stress tensor")
def maxwell_stress(d: Derivation) -> Relation:
    """This is the force on unit area of a surface that faces along the unit vector. The axes give
    the three rows of the tensor.
    """
    electric = epsilon * (Dot(u_hat, E) * E - Norm(E) ** 2 / 2 * u_hat)
    magnetic = mu * (Dot(u_hat, H) * H - Norm(H) ** 2 / 2 * u_hat)
    return d.define(
        T,
        electric + magnetic,
        why="Name the sum of an electric stress and a magnetic one of the same form.",
    )


@result("The balance of momentum")
def momentum_balance_local(d: Derivation) -> Relation:
    """What the stress brings to a point goes to the matter there, or into the momentum of the
    field.
    """
    medium = d.use(magnetic_medium)
    faraday = d.substitute(
        d.use(faraday_law_physical), medium, why="Write Faraday's law through H."
    )
    rate = d.solve(faraday, Partial(H, t), why="Solve for the rate of change.")
    no_poles = d.substitute(d.use(gauss_magnetic_law), medium, why="Nor has H a divergence.")
    gained = d.compute(
        Dot(u_hat, f) + Partial(Dot(u_hat, g), t),
        d.use(force_density_from_fields),
        d.use(momentum_density),
        rate,
        why="Add what the matter gains and what the field gains, along one direction.",
    )
    return d.rewrite(
        gained, Div(T), d.use(maxwell_stress), no_poles, why="This is the divergence of the stress."
    )


@result("The force on a volume")
def momentum_balance(d: Derivation) -> Relation:
    """In a steady field, the stress on any surface round a body gives the whole force on it."""
    return d.over_volume(d.use(momentum_balance_local), why="Integrate over a volume.")


@result("Tension along the field, and pressure across it")
def field_tension(d: Derivation) -> Relations:
    """Field lines pull along their length and push each other apart, in both cases with the density
    of the energy.
    """
    fields = {E: E_n * z_hat, H: H_n * z_hat}
    return (
        d.simplify(
            d.use(
                maxwell_stress, {**fields, u_hat: z_hat, T: T.like("traction_z", r"\mathbf{T}_{z}")}
            ),
            why="Take a surface that faces along the fields.",
        ),
        d.simplify(
            d.use(
                maxwell_stress, {**fields, u_hat: x_hat, T: T.like("traction_x", r"\mathbf{T}_{x}")}
            ),
            why="Take one that faces across them.",
        ),
    )


@result("Radiation pressure")
def radiation_pressure(d: Derivation) -> Relation:
    """The mean stress of the incident and reflected waves pushes on the surface. A mirror feels
    twice the pressure that a black surface does.
    """
    electric, magnetic = d.use(normal_total_fields, {**HATTED, E_0: E_n, eta_1: eta, z: 0})
    stress = d.use(
        maxwell_stress, {u_hat: z_hat, E: in_time(electric.lhs), H: in_time(magnetic.lhs)}
    )
    push = d.compute(
        -Dot(z_hat, T),
        stress,
        electric,
        magnetic,
        why="Put in the fields in front of the surface, which faces against z.",
    )
    mean = d.average(push, pressure, why="Average over a period.")
    facts = (
        d.use(plane_wave_irradiance, {E_0: E_n}),
        d.use(lossless_impedance),
        d.use(speed_of_light),
    )
    return d.rewrite(
        mean, (1 + Gamma_real**2) * irradiance / speed, *facts, why="Recognise the incident power."
    )


irradiance_arg = Argument(
    "irradiance", "S", "W/m^2", "incident power per unit area", args.NONNEGATIVE, example=1361
)
reflectance_arg = Argument(
    "reflectance",
    "R",
    "",
    "share of the power that is reflected",
    "[0, 1]",
    example=1,
    span=(1e-9, 1),
    default=0,
)
FUNCTIONS += [
    Function(
        "radiation_pressure",
        radiation_pressure,
        [irradiance_arg, reflectance_arg],
        {irradiance: irradiance_arg, Gamma_real: sqrt(reflectance_arg), speed: c_0},
        unit="Pa",
    )
]
