"""Quantities of circuits."""

from emsym.algebra import Quantity, t

from ..electrostatics.quantities import V_1, V_2, Q, voltage

current = Quantity("current", "I", "A", "current", real=True)
I_1, I_2 = (current.like(f"I_{n}", f"I_{{{n}}}", f"current in element {n}") for n in (1, 2))
R = Quantity("resistance", "R", "Ω", "resistance", positive=True)
R_1, R_2 = (R.like(f"R_{n}", f"R_{{{n}}}", f"resistance {n}") for n in (1, 2))
power = Quantity("power", "P", "W", "power", real=True)
emf = Quantity("emf", r"\mathcal{E}", "V", "electromotive force", real=True)
tau = Quantity("tau", r"\tau", "s", "time constant", positive=True)
carriers = Quantity("carriers", "n", "1/m^3", "mobile charges per unit volume", positive=True)
mass = Quantity("mass", "m", "kg", "mass of the particle", positive=True)
speed = Quantity("speed", "v", "m/s", "speed", positive=True)

#: The same, as they vary with time.
I_t, I_1t, I_2t = (i.like(f"{i.name}(t)", i.latex, depends=(t,)) for i in (current, I_1, I_2))
V_t, V_1t, V_2t = (v.like(f"{v.name}(t)", v.latex, depends=(t,)) for v in (voltage, V_1, V_2))
Q_t = Q.like("Q(t)", "Q", depends=(t,))
