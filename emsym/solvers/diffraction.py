"""Diffraction by the angular spectrum: each plane wave is carried to z, and they are added.

The transforms along y run over the aperture's own columns only. Between them, a few rows at a time
are transformed along x, multiplied and transformed back while they are in the cache.
"""

from __future__ import annotations

import math
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from emsym.formulas.runtime.checks import warn
from emsym.formulas.runtime.definition import Domain
from emsym.solvers.apertures import Aperture
from emsym.solvers.arguments import (
    NONNEGATIVE,
    Phasors,
    Reals,
    SamplingWarning,
    blocks,
    number,
)
from emsym.solvers.sampling import SamplingCheck
from emsym.solvers.sources import vacuum_impedance
from emsym.solvers.spectrum import LONGEST_SIDE, Fault, Spectrum, Waves

#: The error that light from the next periods may make without a warning, over the largest field.
_TOLERATED_ERROR = 0.01
#: The estimate of that error is seldom out by more than this factor, either way.
_ESTIMATE_SPREAD = 8
#: In doubt, a window with four times the samples settles it, if that makes no more than this.
_MOST_CHECKED = 2048**2
_PADDING_WARNING = (
    "the padding is too small: waves along the plane come back from the other side, and {} of "
    "the largest field; raise pad"
)


def propagate(
    ex: ArrayLike,
    ey: ArrayLike,
    spacing: float | tuple[float, float],
    wavelength: float,
    z: float,
    pad: float = 2,
) -> tuple[Phasors, Phasors]:
    """(E, H) at the distance z ≥ 0 from a plane where the tangential field is (ex, ey).

    The samples are indexed [y, x], and so are E and H, whose last axis is the x, y, z component.
    The field is zero around the samples, in a window `pad` times as wide; with pad=1 it is
    periodic. A `SamplingWarning` says when the spacing spoils the result, or when the padding
    puts it off by more than 1% of the largest field.
    """
    fields = _propagate(Aperture.read(spacing, wavelength, ex=ex, ey=ey), z, pad)
    return np.moveaxis(fields[:3], 0, -1), np.moveaxis(fields[3:], 0, -1)


def propagate_scalar(
    field: ArrayLike,
    spacing: float | tuple[float, float],
    wavelength: float,
    z: float,
    pad: float = 2,
) -> Phasors:
    """One tangential component of `propagate`, or any scalar wave, for a quarter of the work."""
    result: Phasors = _propagate(Aperture.read(spacing, wavelength, field=field), z, pad)[0]
    return result


def _propagate(aperture: Aperture, z: float, pad: float) -> Phasors:
    z, pad = number("z", z, "m", NONNEGATIVE), number("pad", pad, "", Domain(1, open_low=False))
    spectrum = Spectrum(aperture, z, pad)
    fields, check = _fields(aperture, spectrum)
    faults = check.warnings()
    for message in faults.values():
        warn(SamplingWarning(message))
    if Fault.WRAPPED not in faults and (returning := check.returning_field(aperture)):
        _check_padding(aperture, spectrum, pad, fields, returning)
    return fields


def _check_padding(
    aperture: Aperture, spectrum: Spectrum, pad: float, fields: Phasors, returning: float
) -> None:
    # A few samples bound the largest field from below, and usually settle it.
    if returning * _ESTIMATE_SPREAD < _TOLERATED_ERROR * np.abs(fields[:3, ::8, ::8]).max():
        return
    estimate = returning / (np.abs(fields[:3]).max() or math.inf)
    if estimate * _ESTIMATE_SPREAD < _TOLERATED_ERROR:
        return
    # The light of a slit spreads one way only, and so falls more slowly as the window grows.
    is_slit = math.inf in spectrum.clearance
    too_large = (
        4 * math.prod(spectrum.shape) > _MOST_CHECKED or 8 * max(spectrum.shape) > LONGEST_SIDE
    )
    if too_large or estimate > _TOLERATED_ERROR * _ESTIMATE_SPREAD:
        warn(SamplingWarning(_PADDING_WARNING.format("may put the result off by more than 1%")))
        return
    better, _ = _fields(aperture, Spectrum(aperture, spectrum.z, pad * (4 if is_slit else 2)))
    change = max(
        np.abs(better[part] - fields[part]).max() / np.abs(better[part]).max()
        for part in blocks(len(fields), 3)
    )
    # The wider window keeps up to half of the error, and so may hide as much.
    if change > _TOLERATED_ERROR / 2:
        warn(
            SamplingWarning(
                _PADDING_WARNING.format(f"a wider window changes the result by {change:.1%}")
            )
        )


def _fields(aperture: Aperture, spectrum: Spectrum) -> tuple[Phasors, SamplingCheck]:
    from scipy import fft

    (rows, columns), height = aperture.shape, spectrum.shape[0]
    count = 6 if spectrum.is_vector else 1
    # A row of a power of two would put a whole column on the same few lines of the cache.
    shape = height, columns + 4
    # With no rows of padding to cut off, the planes themselves become the result.
    whole = np.zeros((count, *shape), complex)[..., :columns] if height == rows else None
    planes = (
        [np.zeros(shape, complex)[:, :columns] for _ in range(count)]
        if whole is None
        else list(whole)
    )
    for plane, component in zip(planes, aperture.components, strict=False):
        if component.any():
            plane[:rows] = component
            _in_place(fft.fft, plane)
    check = _propagate_rows(spectrum, planes)
    if whole is not None:
        for plane in planes:
            _in_place(fft.ifft, plane)
        return whole, check
    fields = np.empty((count, rows, columns), complex)
    for result in fields:
        # Each plane is released as its field is filled, so that the two never add up.
        result[...] = _in_place(fft.ifft, planes.pop(0))[:rows]
    return fields, check


def _propagate_rows(spectrum: Spectrum, planes: list[Phasors]) -> SamplingCheck:
    """From the given components to all those at z, each transformed along y only."""
    from scipy import fft

    given, columns = planes[: 1 + spectrum.is_vector], planes[0].shape[1]
    check = SamplingCheck(spectrum)
    for waves in spectrum:
        parts = [fft.fft(plane[waves.rows], spectrum.shape[1]) for plane in given]
        check.note_returning(parts, waves)
        for part in parts:
            part *= waves.transfer
            check.note_power(part, waves)
        if spectrum.is_vector:
            parts = _all_components(parts, spectrum.alpha, waves)
        for plane, part in zip(planes, parts, strict=True):
            plane[waves.rows] = fft.ifft(part, overwrite_x=True)[:, :columns]
    return check


def _in_place(transform: Any, plane: Phasors) -> Phasors:
    result = transform(plane, axis=0, overwrite_x=True)
    if not np.may_share_memory(result, plane):
        plane[...] = result
    return plane


def _all_components(tangential: list[Phasors], alpha: Reals, waves: Waves) -> list[Phasors]:
    """E is transverse, and H = u × E/η."""
    admittance = 1 / vacuum_impedance()
    (f_x, f_y), alpha_c, beta = tangential, alpha.astype(complex), waves.beta.astype(complex)
    f_z = (-alpha_c * f_x - beta * f_y) * waves.inverse_gamma
    alpha_c, beta, gamma = admittance * alpha_c, admittance * beta, admittance * waves.gamma
    g_x, g_y = beta * f_z - gamma * f_y, gamma * f_x - alpha_c * f_z
    return [f_x, f_y, f_z, g_x, g_y, alpha_c * f_y - beta * f_x]
