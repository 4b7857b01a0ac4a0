"""Magnetostatics.

A steady current makes a steady magnetic field. Ampère's law gives the field of a symmetric current,
and the law of Biot and Savart that of any other. The field has no divergence, so it is the curl of a
vector potential.
"""

from ..parts import gather

gather(__name__, "ampere", "biot_savart", "loops", "forces", "magnetisation", "inductance")
