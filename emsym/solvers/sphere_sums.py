"""Σ wₙ exp(+j k û·xₙ) for a source that fills a volume, and many unit vectors û.

A transform in three dimensions would fill the whole ball of wave vectors, though only its surface
is wanted. So the sources are spread on a grid, the grid is summed on circles of latitude by matrix
products, and a transform in the two angles interpolates between those.
"""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np

from emsym.solvers.arguments import Phasors, Reals
from emsym.solvers.geometry import angles_of

#: The step of the grid, a quarter of a wavelength, and the nodes that the kernel may cover.
_STEP = math.pi / 2
_MARGIN = 16


@dataclass(frozen=True)
class SphereSum:
    """For positions within a box of the given extent around the origin, all in units of 1/k."""

    extent: Reals
    degree: int
    tolerance: float

    @property
    def shape(self) -> tuple[int, ...]:
        return tuple(
            2 * max(math.ceil((n / _STEP + _MARGIN) / 2) + 1, _MARGIN) for n in self.extent
        )

    @property
    def rings(self) -> int:
        """The steps from pole to pole: an even number, for the sake of the symmetries."""
        return 2 * (self.degree // 2 + 1)

    @property
    def cells(self) -> float:
        """The numbers held for one column of weights."""
        x, y, z = map(float, self.shape)
        return x * y * (z + self.rings) + 24.0 * self.rings**2

    @property
    def products(self) -> float:
        """The multiplications for one column of weights."""
        x, y, z = map(float, self.shape)
        return self.rings * x * y * (z + self.rings)

    def __call__(self, positions: Reals, weights: Phasors, directions: Reals) -> Phasors:
        import finufft

        samples = self._on_rings(self._spread(positions, weights))
        # Past the pole, θ runs back up the opposite meridian, so both angles are periodic.
        beyond = np.roll(samples[:, -2:0:-1], self.rings, axis=2)
        series = np.fft.fft2(np.concatenate([samples, beyond], axis=1), norm="forward")
        sums: Phasors = finufft.nufft2d2(
            *angles_of(directions),
            np.ascontiguousarray(series),
            eps=self.tolerance,
            isign=1,
            modeord=1,
        )
        return sums.T

    def _spread(self, positions: Reals, weights: Phasors, shape: tuple[int, ...] = ()) -> Phasors:
        import finufft

        shape = shape or self.shape
        turns = 2 * math.pi * positions / (_STEP * np.array(shape))
        grid: Phasors = finufft.nufft3d1(
            *np.ascontiguousarray(turns.T),
            np.ascontiguousarray(weights.T),
            shape,
            eps=self.tolerance,
            upsampfac=2.0,
            spreadinterponly=1,
        )
        return grid.reshape(-1, *shape)

    def _on_rings(self, grid: Phasors) -> Phasors:
        """Indexed [column, θ, φ], in equal steps of both angles."""
        rings, quarter, (columns, nx, ny, nz) = self.rings, self.rings // 2, grid.shape
        # The kernel is a product of three like factors, which are measured on a unit source.
        point = self._spread(np.zeros((1, 3)), np.ones((1, 1), complex), (2 * _MARGIN,) * 3).real[0]
        kernel = point.sum(axis=(0, 1)) / math.cbrt(point.sum()) ** 2

        angles = math.pi / rings * np.arange(rings + 1)
        planes = self._waves(np.cos(angles), nz, kernel) @ grid.reshape(-1, nz).T
        planes = planes.reshape(rings + 1, columns * nx, ny)
        # φ and π − φ share the wave along y, and so do θ and π − θ.
        east = angles - math.pi / 2
        front, back = np.arange(-quarter, quarter + 1), np.arange(3 * quarter, quarter - 1, -1)
        samples = np.empty((columns, rings + 1, 2 * rings), complex)
        for ring in range(quarter + 1):
            along_x = self._waves(math.sin(angles[ring]) * np.cos(east), nx, kernel)
            along_y = self._waves(math.sin(angles[ring]) * np.sin(east), ny, kernel)
            both_ways = np.stack([along_x, along_x.conj()], axis=-1)
            for row in {ring, rings - ring}:
                lines = (along_y @ planes[row].T).reshape(-1, columns, nx)
                samples[:, row, front], samples[:, row, back] = (lines @ both_ways).T
        return samples

    def _waves(self, cosines: Reals, count: int, kernel: Reals) -> Phasors:
        """exp(j cosine x) at each node, over the factor that the spreading has put on that wave."""
        reach = max(count // 2, _MARGIN)
        ahead = np.cumprod(np.tile(np.exp(1j * _STEP * cosines)[:, None], reach), axis=1)
        waves = np.hstack([ahead[:, ::-1].conj(), np.ones((len(cosines), 1)), ahead])
        gain = waves[:, reach - _MARGIN : reach + _MARGIN].real @ kernel
        corrected: Phasors = waves[:, reach - count // 2 : reach + count // 2] * (1 / gain[:, None])
        return corrected
