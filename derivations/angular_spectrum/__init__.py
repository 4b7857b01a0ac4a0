"""The angular spectrum.

The field beyond the plane z = 0 is a sum of plane waves, labelled by two direction cosines. Its
tangential electric field on that plane fixes them all.
"""

from typing import TYPE_CHECKING

from ..parts import gather

gather(__name__, "quantities", "spectra", "superposition", "aperture_fields", "variants")

if TYPE_CHECKING:
    from .aperture_fields import *  # noqa: F403
    from .quantities import *  # noqa: F403
    from .spectra import *  # noqa: F403
    from .superposition import *  # noqa: F403
    from .variants import *  # noqa: F403
