"""Circuits.

A circuit that is much smaller than a wavelength keeps its electric field in capacitors and its
magnetic field in coils. Kirchhoff's laws then hold at each instant, and give ordinary differential
equations. At one frequency these become algebra.
"""

from ..parts import gather

gather(__name__, "transients", "oscillations", "impedances", "resonance", "power")
