"""The quantities of a line, and the arguments of its numeric functions."""

from emsym.algebra import Quantity, t, x, y, z
from emsym.codegen import Argument

from .. import arguments as args

v = Quantity("line_v", "v", "V", "voltage between the conductors", real=True, depends=(z, t))
i = Quantity("line_i", "i", "A", "current along the line", real=True, depends=(z, t))
V = Quantity("line_V", "V", "V", "voltage on the line", depends=(z,))
current = Quantity("line_I", "I", "A", "current on the line", depends=(z,))
psi = Quantity(
    "line_psi", r"\psi", "1", "potential across the line, per volt", real=True, depends=(x, y)
)
shape = Quantity("line_shape", "g", "1", "shape factor of the cross-section", positive=True)

R = Quantity("line_R", "R", "Ω/m", "resistance per unit length", positive=True)
L = Quantity("line_L", "L", "H/m", "inductance per unit length", positive=True)
G = Quantity("line_G", "G", "S/m", "conductance per unit length", positive=True)
C = Quantity("line_C", "C", "F/m", "capacitance per unit length", positive=True)

gamma = Quantity("line_gamma", r"\gamma", "1/m", "propagation constant")
alpha = Quantity("line_alpha", r"\alpha", "Np/m", "attenuation constant", positive=True)
beta = Quantity("line_beta", r"\beta", "rad/m", "phase constant", positive=True)
Z_0 = Quantity("Z_0", "Z_{0}", "Ω", "characteristic impedance")
#: That of a line without loss is real.
R_0 = Z_0.like("Z_0_real", "Z_{0}", positive=True)
V_plus = Quantity("V_plus", "V^{+}", "V", "voltage of the forward wave at z = 0")
V_minus = V_plus.like("V_minus", "V^{-}", "voltage of the backward wave at z = 0")

ell = Quantity("line_length", r"\ell", "m", "length of the line", positive=True)
Z_L = Z_0.like("Z_L", "Z_{L}", "impedance of the load")
R_L = R_0.like("R_L", "R_{L}", "resistance of the load")
X_L = Quantity("X_L", "X_{L}", "Ω", "reactance of the load", real=True)
Z_in = Z_0.like("Z_in", r"Z_{\mathrm{in}}", "input impedance")
Gamma = Quantity("load_Gamma", r"\Gamma", "1", "reflection coefficient of the load")

resistance_arg = Argument(
    "resistance", "R", "Ω/m", "resistance per unit length", args.NONNEGATIVE, example=1.5
)
inductance_arg = Argument("inductance", "L", "H/m", "inductance per unit length", example=2.5e-7)
conductance_arg = Argument(
    "conductance", "G", "S/m", "conductance per unit length", args.NONNEGATIVE, example=1e-4
)
capacitance_arg = Argument("capacitance", "C", "F/m", "capacitance per unit length", example=1e-10)
z0_arg = Argument("z0", "Z_{0}", "Ω", "characteristic impedance", imaginary=args.ANY, example=50)
real_z0_arg = z0_arg.renamed("z0", "Z_{0}", "characteristic impedance", imaginary=None)
load_arg = args.phasor("z_load", "Z_{L}", "Ω", "impedance of the load", example=75)
gamma_arg = Argument(
    "gamma",
    r"\gamma",
    "1/m",
    "propagation constant, α + jβ",
    args.NONNEGATIVE,
    imaginary=args.ANY,
    example=0.1,
)
beta_arg = Argument("beta", r"\beta", "rad/m", "phase constant", example=20)
length_arg = Argument("length", r"\ell", "m", "length of the line", args.NONNEGATIVE, example=0.3)
reflection_arg = Argument(
    "reflection",
    r"\Gamma",
    "",
    "reflection coefficient",
    args.ANY,
    imaginary=args.ANY,
    example=0.2,
    span=(1e-12, 1),
    decibels=20,
)

#: What the arguments say about the quantities.
LINE = args.MEDIUM | {
    R: resistance_arg,
    L: inductance_arg,
    G: conductance_arg,
    C: capacitance_arg,
}
LOADED = {
    Z_0: z0_arg,
    R_0: real_z0_arg,
    Z_L: load_arg,
    gamma: gamma_arg,
    beta: beta_arg,
    ell: length_arg,
}
