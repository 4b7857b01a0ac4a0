"""A field that is sampled on the plane z = 0."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import numpy as np

from emsym.formulas import DomainError
from emsym.solvers.arguments import (
    POSITIVE,
    Phasors,
    Reals,
    aligned_by_label,
    common_shape,
    number,
    phasors,
    reals,
)

MOST_SAMPLES = 4096**2


@dataclass(frozen=True)
class Aperture:
    """Each component is indexed [y, x], and `spacing` is in the same order."""

    components: tuple[Phasors, ...]
    spacing: tuple[float, float]
    wavelength: float

    @classmethod
    def read(cls, spacing: Any, wavelength: Any, **components: Any) -> Aperture:
        components = dict(zip(components, aligned_by_label(**components), strict=True))
        fields = {name: phasors(name, x, "V/m", MOST_SAMPLES) for name, x in components.items()}
        shape = common_shape("samples", MOST_SAMPLES, **fields)
        if len(shape) != 2 or not all(shape):
            raise DomainError(
                f"{' and '.join(fields)} must be indexed [y, x], but the shape is {shape}"
            )
        steps = reals("spacing", spacing, "m", POSITIVE)
        if steps.shape not in ((), (2,)):
            raise DomainError("spacing must be one number, or the pair (along y, along x)")
        along_y, along_x = np.broadcast_to(steps, 2).tolist()
        return cls(
            tuple(np.broadcast_to(field, shape) for field in fields.values()),
            (along_y, along_x),
            number("wavelength", wavelength, "m"),
        )

    @property
    def shape(self) -> tuple[int, ...]:
        return self.components[0].shape

    def lit_span(self, axis: int, neglected: float) -> tuple[int, int]:
        """The first and last index, but for that share of the power on each side."""
        rule = f"yx,yx->{'yx'[axis]}"
        profile: Reals = np.zeros(self.shape[axis])
        for field in self.components:
            profile += np.einsum(rule, field.real, field.real)
            profile += np.einsum(rule, field.imag, field.imag)
        before, after = (
            int(np.argmax(np.cumsum(side) > neglected * profile.sum()))
            for side in (profile, profile[::-1])
        )
        return before, len(profile) - 1 - after
