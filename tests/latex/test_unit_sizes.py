"""The sizes of units outside the SI, against Pint."""

import pint
import pytest

from emsym.latex.units import size_of

NAMES = "g kg eV MeV erg kWh mbar atm Å inch inches ft mi miles min minutes h hours days yr years"


def test_sizes_and_dimensions_agree_with_pint():
    registry = pint.UnitRegistry()
    bases = ("[mass]", "[length]", "[time]", "[current]", "[temperature]")
    for name in (*NAMES.split(), "mil", "dm", "micron", "litre", "angstrom", "debye"):
        size, dimension = size_of(name)
        known = registry.Quantity(1, "thou" if name == "mil" else name).to_base_units()
        assert float(size) == pytest.approx(known.magnitude, rel=1e-14, abs=0), name
        assert list(dimension.powers) == [known.dimensionality[base] for base in bases], name
