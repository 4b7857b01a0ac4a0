"""Rays.

Where a lossless medium changes little within a wavelength, a wave is locally plane. Its phase obeys
the eikonal equation, and its power flows along rays that bend towards the higher index.
"""

from typing import TYPE_CHECKING

from ..parts import gather

gather(__name__, "quantities", "graded_media", "wavefronts", "paths")

if TYPE_CHECKING:
    from .graded_media import *  # noqa: F403
    from .paths import *  # noqa: F403
    from .quantities import *  # noqa: F403
    from .wavefronts import *  # noqa: F403
