"""The patterns of antennas."""

from __future__ import annotations

import math

import numpy as np

from emsym import formulas, solvers
from emsym.book.figures.canvas import (
    Canvas,
    decibels,
    from_the_zenith,
    legend_above,
    mirrored_angles,
    panels,
)


def polar_directivity(canvas: Canvas) -> None:
    dipoles, array = panels(canvas, 9.4, 1, 2, subplot_kw={"projection": "polar"})
    angle = np.linspace(-math.pi, math.pi, 721)
    theta = np.abs(angle)
    for name, function, dashes in (
        ("short dipole", formulas.dipole_directivity, "-"),
        ("half-wave dipole", formulas.half_wave_dipole_directivity, "--"),
    ):
        pattern = np.asarray(function(theta))
        dipoles.plot(angle, pattern, dashes, label=f"{name}, D = {pattern.max():.2f}")
    dipoles.set(title="as a ratio", ylim=(0, 1.75), yticks=(0.5, 1, 1.5))

    source = np.outer(np.arange(8) / 2, [0, 0, 1]), [0, 0, 1], float(formulas.speed_of_light(1, 1))
    pattern = solvers.directivity(*source, theta, 0)
    label = f"eight short dipoles in a line, D = {pattern.max():.2f}"
    array.plot(angle, decibels(pattern, -20), color="C2", label=label)
    array.set(title="in dB", ylim=(-20, 14), yticks=(-10, 0, 10))
    for axes in (dipoles, array):
        from_the_zenith(axes)
        mirrored_angles(axes)
        axes.set_rlabel_position(8)
    canvas.legend(loc="outside lower center", ncols=3)


def te01_patterns(canvas: Canvas) -> None:
    row = panels(canvas, 6.2, 1, 3, sharey=True)
    cosine = np.linspace(-1, 1, 401)
    for axes, (a, b, wavelength) in zip(row, ((1, 2, 3), (1, 1, 1), (2, 1, 0.5)), strict=True):
        peak = formulas.te01_peak(a, b, wavelength)
        for label, cut, dashes in (
            ("E plane (xz), against α", formulas.te01_e_plane, "-"),
            ("H plane (yz), against β", formulas.te01_h_plane, "--"),
        ):
            axes.plot(cosine, cut(cosine, a, b, wavelength) / peak, dashes, label=label)
        axes.set(title=f"a = {a} cm, b = {b} cm\nλ = {wavelength} cm", xlabel="direction cosine")
    row[0].set_ylabel("spectrum / its peak")
    legend_above(canvas, row[0])
