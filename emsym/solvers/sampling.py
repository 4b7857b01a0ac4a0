"""Judges, from the plane waves of an aperture, whether its spacing and its padding will do."""

from __future__ import annotations

import math
from dataclasses import dataclass, field

import numpy as np

from emsym.solvers.apertures import Aperture
from emsym.solvers.arguments import Phasors
from emsym.solvers.spectrum import TOLERATED, Fault, Spectrum, Waves

_MESSAGES = {
    Fault.COARSE: "the spacing is too coarse: {} of the power is near the highest spatial "
    "frequency that the samples carry",
    Fault.WRAPPED: "the padding is too small: {} of the power leaves the padded window and may "
    "come back from the other side; raise pad",
    Fault.GRAZING: "{} of the power is in waves that graze the periodic plane, where E_z and H "
    "have no finite limit; the mean over neighbouring directions stands for them",
}


@dataclass
class SamplingCheck:
    """Sums the power of the waves that the grid carries badly, as their rows are worked on."""

    spectrum: Spectrum
    total: float = 0.0
    spoilt: dict[Fault, float] = field(default_factory=lambda: dict.fromkeys(TOLERATED, 0.0))
    #: The largest amplitudes among the waves that reach the next period.
    tangential: float = 0.0
    radial: float = 0.0

    def note_returning(self, parts: list[Phasors], waves: Waves) -> None:
        if Fault.RETURNING not in waves.faults:
            return
        rows, columns = np.nonzero(waves.faults[Fault.RETURNING])
        some = [part[rows, columns] for part in parts]
        self.tangential = max(self.tangential, *(float(np.abs(part).max()) for part in some))
        if self.spectrum.is_vector:
            radial = self.spectrum.alpha[columns] * some[0] + waves.beta[rows, 0] * some[1]
            self.radial = max(self.radial, float(np.abs(radial).max()))

    def note_power(self, part: Phasors, waves: Waves) -> None:
        self.total += _power(part)
        for name in self.spoilt.keys() & waves.faults.keys():
            self.spoilt[name] += _power(part[waves.faults[name]])

    def warnings(self) -> dict[Fault, str]:
        return {
            fault: _MESSAGES[fault].format(f"{power / self.total:.1%}")
            for fault, power in self.spoilt.items()
            if power > TOLERATED[fault] * self.total
        }

    def returning_field(self, aperture: Aperture) -> float:
        """The far field of the nearest period's aperture, where it meets the samples."""
        if not self.tangential:
            return 0.0
        z, clearance = self.spectrum.z, self.spectrum.clearance
        distance = math.hypot(min(clearance), z)
        # It spreads along each axis that has padding. The tangential field also slants by z/r.
        spreading = math.prod(
            step / math.sqrt(aperture.wavelength * distance)
            for step, room in zip(aperture.spacing, clearance, strict=True)
            if room < math.inf
        )
        return max(self.radial, self.tangential * z / distance) * spreading


def _power(amplitudes: Phasors) -> float:
    # Not by BLAS, whose threads would take longer to wake than the sum takes.
    parts = amplitudes.view(float).ravel()
    return float(np.einsum("i,i", parts, parts))
