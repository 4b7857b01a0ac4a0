"""Reflection at oblique incidence.

The wave comes in the plane y = 0, at an angle to the normal of the surface z = 0. Its electric
field is either normal to that plane (TE, horizontal) or lies in it (TM, vertical). The first medium
is lossless. The second may have loss, and the angle of refraction is then complex.
"""

from typing import TYPE_CHECKING

from ..parts import gather

gather(__name__, "quantities", "directions", "coefficients", "special_angles", "power_flow")

if TYPE_CHECKING:
    from .coefficients import *  # noqa: F403
    from .directions import *  # noqa: F403
    from .power_flow import *  # noqa: F403
    from .quantities import *  # noqa: F403
    from .special_angles import *  # noqa: F403
