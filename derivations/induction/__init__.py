"""Induction.

A changing magnetic flux drives a current round a circuit, whether the field changes or the circuit
moves. The changes here are slow: the magnetic field at each instant is that of steady currents.
"""

from ..parts import gather

gather(__name__, "faraday", "motion", "inductors", "transformers")
