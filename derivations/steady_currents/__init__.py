"""Steady currents.

A field that is kept up in a conductor drives its charges along at a steady rate. The laws of
direct-current circuits are those of the fields, summed over wires and resistors.
"""

from ..parts import gather

gather(__name__, "conduction", "resistors", "networks")
