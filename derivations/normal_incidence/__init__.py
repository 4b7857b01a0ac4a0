"""Reflection at normal incidence.

A wave travels along z in a lossless medium, with its electric field along y, and meets a second
medium at the plane z = 0. Part of it comes back and part goes on.
"""

from typing import TYPE_CHECKING

from ..parts import gather

gather(__name__, "quantities", "coefficients", "total_fields", "conductors")

if TYPE_CHECKING:
    from .coefficients import *  # noqa: F403
    from .conductors import *  # noqa: F403
    from .quantities import *  # noqa: F403
    from .total_fields import *  # noqa: F403
