"""Quantities that the chapters on static fields and circuits share."""

from emsym.algebra import SPACE, SPACE_TIME, Quantity, x_source, y_source, z_source

SOURCE = (x_source, y_source, z_source)

a = Quantity("a", "a", "m", "radius", positive=True)
b = a.like("b", "b", "outer radius")
gap = a.like("gap", "d", "distance between the two")
height = a.like("height", "h", "height")
length = a.like("length", r"\ell", "length")
area = Quantity("area", "A", "m^2", "area", positive=True)
R = Quantity("R", "R", "m", "distance from the source", positive=True, depends=SPACE + SOURCE)
angle = Quantity("angle", r"\phi'", "rad", "azimuth of a source", real=True)
along = Quantity("along", "s", "m", "place along the wire", real=True)

Q = Quantity("Q", "Q", "C", "charge", real=True)
q_1, q_2 = (Q.like(f"q_{n}", f"q_{{{n}}}", f"charge {n}") for n in (1, 2))
line_charge = Quantity("line_charge", r"\lambda", "C/m", "charge per unit length", real=True)
sheet_charge = Quantity("sheet_charge", r"\sigma", "C/m^2", "charge per unit area", real=True)

V = Quantity("V(t)", "V", "V", "potential", real=True, depends=SPACE_TIME)
voltage = Quantity("voltage", "V", "V", "voltage", real=True)
V_0 = voltage.like("V_0", "V_{0}", "applied voltage")
V_1, V_2 = (voltage.like(f"V_{n}", f"V_{{{n}}}", f"voltage across element {n}") for n in (1, 2))
C = Quantity("capacitance", "C", "F", "capacitance", positive=True)
W = Quantity("W", "W", "J", "stored energy", real=True)
U = Quantity("U", "U", "J", "potential energy", real=True, depends=SPACE_TIME)
F = Quantity("F", "F", "N", "force", real=True)
torque = Quantity("torque", r"\boldsymbol{\tau}", "N m", "torque", vector=True, real=True)
