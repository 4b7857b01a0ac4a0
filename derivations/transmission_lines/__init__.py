"""Transmission lines.

Two conductors run along z in a uniform medium. Their fields keep one pattern across the line, so
a voltage and a current describe them, and the line becomes a circuit that is spread out in space.
"""

from ..parts import gather

gather(
    __name__,
    "telegrapher",
    "waves",
    "cables",
    "loads",
    "standing_waves",
    "power",
    "matching",
    "conductor_loss",
)
