"""Arguments that the numeric functions of static fields and circuits share."""

from emsym import physics
from emsym.algebra import Relation
from emsym.codegen import Argument, Requirement

from ..arguments import NONNEGATIVE, eps_r, mu_r, signed
from . import quantities

__all__ = ["eps_r", "mu_r"]

charge = signed("charge", "q", "C", "charge", 1e-9)
voltage = signed("voltage", "V", "V", "voltage", 5)
current = signed("current", "I", "A", "current", 2)
distance = Argument("distance", "d", "m", "distance", example=0.1)
radius = Argument("radius", "a", "m", "radius", example=0.05)
inner = radius.renamed("inner_radius", "a", "inner radius", example=0.01)
outer = radius.renamed("outer_radius", "b", "outer radius", example=0.03)
length = Argument("length", r"\ell", "m", "length", example=0.5)
gap = Argument("gap", "d", "m", "width of the gap", example=1e-3)
area = Argument("area", "A", "m^2", "area", example=1e-4)
height = signed("z", "z", "m", "height above the plane of the source", 0.02)
turns = Argument("turns", "N", "", "number of turns", example=200, span=(1, 1e6))
resistance = Argument("resistance", "R", "Ω", "resistance", example=50)
inductance = Argument("inductance", "L", "H", "inductance", example=1e-3)
capacitance = Argument("capacitance", "C", "F", "capacitance", example=1e-8)
time = Argument("time", "t", "s", "time since the switch closed", NONNEGATIVE, example=1e-6)

#: What they say of the quantities, unless a function says otherwise.
USUAL = {
    physics.epsilon: physics.epsilon_0 * eps_r,
    physics.mu: physics.mu_0 * mu_r,
    physics.charge: charge,
    quantities.Q: charge,
    quantities.a: radius,
    quantities.area: area,
    quantities.gap: gap,
    quantities.length: length,
    quantities.voltage: voltage,
    quantities.V_0: voltage,
}
NESTED = USUAL | {quantities.a: inner, quantities.b: outer}
IN_ORDER = [Requirement(Relation(outer, ">", inner), "inner_radius < outer_radius")]
