"""Radiation from an extended source in the vacuum. `emsym.solvers` sums over real sources."""

from emsym.algebra import phi_hat, theta_hat
from emsym.codegen import Function
from emsym.physics import A, E, H

from .. import extended_sources as sources
from ..field_regions import R
from .arguments import BY_WAVELENGTH, VACUUM, distance, phasor, radial_distance, wavelength
from .field_regions import POINTS, offset

u_theta = phasor("moment_theta", r"U_{\theta}", "A m", "θ component of the equivalent moment", 0.01)
u_phi = phasor("moment_phi", r"U_{\phi}", "A m", "φ component of the equivalent moment", 0.005)

MOMENT = (
    [radial_distance, u_theta, u_phi, wavelength],
    VACUUM | {sources.U: u_theta * theta_hat + u_phi * phi_hat},
)

FUNCTIONS = [
    Function(
        "green_function",
        [sources.green_function, *BY_WAVELENGTH],
        [distance, wavelength],
        VACUUM | {R: distance},
    ),
    Function(
        "fraunhofer_kernel",
        [sources.fraunhofer_kernel, *BY_WAVELENGTH],
        [*POINTS[0], wavelength],
        POINTS[1],
        example={offset: 0.05},
    ),
    Function(
        "far_potential",
        [sources.far_potential_by_moment, *BY_WAVELENGTH],
        *MOMENT,
        returns={"A": A},
        unit="Wb/m",
    ),
    Function(
        "source_far_field",
        [sources.source_far_field, sources.far_magnetic_field, *BY_WAVELENGTH],
        *MOMENT,
        returns={"E": E, "H": H},
    ),
]
