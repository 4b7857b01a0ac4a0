"""What a screen shows behind a rectangular or a circular aperture."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

import numpy as np

from emsym import formulas, solvers
from emsym.book.figures.canvas import (
    DASHES,
    Axes,
    Canvas,
    decibels,
    legend_above,
    panels,
    set_height,
)
from emsym.solvers.arguments import Reals
from emsym.solvers.geometry import angles_of

#: The angular spectrum, from the two direction cosines.
Spectrum = Callable[[Reals, Reals], Any]

# Lengths are in millimetres, since only their ratios enter.
_GREEN = 0.5e-3
_SLIT = 4
_HEIGHTS = (0.125, 0.15, 0.3, 0.6, 1.2, 2.4)
_METRES = (20, 40)
_RADII = (0.15, 0.3, 0.75)
_FLOOR = -40
_LEVEL = "power density (dB)"


def _rectangle(a: float, b: float) -> Spectrum:
    return lambda alpha, beta: formulas.rectangular_aperture_spectrum(alpha, beta, a, b, _GREEN)


def _disc(radius: float) -> Spectrum:
    return lambda *u: formulas.circular_aperture_spectrum(np.hypot(*u), radius, _GREEN)


def _on_screen(spectrum: Spectrum, x: Any, y: Any, z: float) -> Reals:
    """The power that crosses the screen for a field along y, over that on the axis."""
    points = np.stack(np.broadcast_arrays(x, y, z), axis=-1)
    r = np.linalg.norm(points, axis=-1)
    seen = spectrum(points[..., 0] / r, points[..., 1] / r) / spectrum(np.zeros(1), np.zeros(1))
    radial = formulas.aperture_power_density(r, *angles_of(points), _GREEN, 0, seen)
    density: Reals = radial * z / r / formulas.aperture_power_density(z, 0, 0, _GREEN, 0, 1)
    return density


def _show(axes: Axes, power: Reals, x: Reals, y: Reals) -> Any:
    axes.grid(False)
    extent = x[0], x[-1], y[0], y[-1]
    return axes.imshow(decibels(power), extent=extent, vmin=_FLOOR, vmax=0, aspect="auto")


def _key(canvas: Canvas, image: Any, axes: Any) -> None:
    ticks = range(_FLOOR, 1, 10)
    bar = canvas.colorbar(image, ax=axes, ticks=ticks, aspect=25)
    bar.set_ticks(ticks, labels=[f"−{-level}" if level else "0 dB" for level in ticks])
    bar.ax.grid(False)


def _small_aperture(canvas: Canvas, spectrum: Spectrum) -> None:
    screen, cuts = panels(canvas, 6, 1, 2)
    side, d = np.linspace(-3, 3, 141), 10_000
    power = _on_screen(spectrum, d * side, d * side[:, None], d)
    _key(canvas, _show(screen, power, side, side), screen)
    screen.set(xlabel="x / d", ylabel="y / d", aspect=1)
    cuts.plot(side, _on_screen(spectrum, d * side, 0, d), label="along x")
    cuts.plot(side, _on_screen(spectrum, 0, d * side, d), "--", label="along y")
    cuts.set(xlabel="position / d", ylabel="power density / its peak", ylim=(0, 1.05))
    cuts.legend(loc="upper right")


def small_rectangle(canvas: Canvas) -> None:
    _small_aperture(canvas, _rectangle(_GREEN / 2, _GREEN / 4))


def small_circle(canvas: Canvas) -> None:
    _small_aperture(canvas, _disc(_GREEN / 2))


def rectangle_images(canvas: Canvas) -> None:
    grid = panels(canvas, 11, 2, 6, sharex=True, sharey=True)
    x, y = np.linspace(-12, 12, 81), np.linspace(-120, 120, 241)
    for row, metres in zip(grid, _METRES, strict=True):
        for axes, b in zip(row, _HEIGHTS, strict=True):
            power = _on_screen(_rectangle(_SLIT, b), x, y[:, None], 1000 * metres)
            image = _show(axes, power, x, y)
            if metres == _METRES[0]:
                axes.set_title(f"b = {b} mm", size=7.5)
            else:
                axes.set_xlabel("x (mm)")
        row[0].set(ylabel=f"y (mm), at {metres} m", xticks=(-8, 0, 8), yticks=(-100, 0, 100))
    _key(canvas, image, grid)


def rectangle_cuts(canvas: Canvas) -> None:
    grid = panels(canvas, 9, 2, 2, sharex="row", sharey=True)
    for row, heights, reach in zip(grid, (_HEIGHTS[:3], _HEIGHTS[3:]), (300, 60), strict=True):
        y = np.linspace(-reach, reach, 401)
        for axes, metres in zip(row, _METRES, strict=True):
            for b, dashes in zip(heights, DASHES, strict=False):
                power = _on_screen(_rectangle(_SLIT, b), 0, y, 1000 * metres)
                axes.plot(y, power, dashes, label=f"b = {b} mm")
            axes.set(xlabel=f"y (mm), at {metres} m", ylim=(0, 1.05))
        row[0].set_ylabel("power / its peak")
        row[0].legend(loc="upper right", handlelength=1.6, borderaxespad=0.1, fontsize=7)


def _true_profile(width: float, z: float) -> tuple[Reals, Reals]:
    """Behind a slit, over the Fraunhofer value on the axis. A rectangle is a product of two."""
    step = 0.025
    x = step * (np.arange(1600) - 799.5)
    field = solvers.propagate_scalar([np.abs(x) < width / 2], step, _GREEN, z, pad=16)[0]
    return x[8::8], np.abs(field[8::8]) ** 2 * _GREEN * z / width**2


def slit_true_pattern(canvas: Canvas) -> None:
    grid = panels(canvas, 10, 2, 3, width_ratios=(1, 1, 1.5))
    b = 1.2
    spectrum = _rectangle(_SLIT, b)
    for (far, true, cuts), metres in zip(grid, _METRES, strict=True):
        z = 1000 * metres
        (x, across), (y, along) = _true_profile(_SLIT, z), _true_profile(b, z)
        _show(far, _on_screen(spectrum, x, y[:, None], z), x, y)
        image = _show(true, np.outer(along, across), x, y)
        far.set(title=f"Fraunhofer, {metres} m", xlabel="x (mm)", ylabel="y (mm)")
        true.set(title=f"true, {metres} m", xlabel="x (mm)", yticks=())
        cuts.plot(x, decibels(across * along.max()), label="true")
        fine = np.linspace(-20, 20, 641)
        cuts.plot(fine, decibels(_on_screen(spectrum, fine, 0, z)), "--", label="Fraunhofer")
        cuts.set(title=f"true peak: {across.max() * along.max():.0%}")
        cuts.set(xlabel="x (mm)", ylabel=_LEVEL)
        cuts.set(xlim=(-metres / 2, metres / 2), ylim=(_FLOOR, 2))
        _key(canvas, image, true)
    legend_above(canvas, grid[0, 2])


def circle_images(canvas: Canvas) -> None:
    set_height(canvas, 10.5)
    named = canvas.subplot_mosaic("abc;ddd")
    screens, cuts = [named[key] for key in "abc"], named["d"]
    side, line = np.linspace(-50, 50, 161), np.linspace(-50, 50, 1001)
    for axes, radius, dashes in zip(screens, _RADII, DASHES, strict=False):
        disc = _disc(radius)
        image = _show(axes, _on_screen(disc, side, side[:, None], 10_000), side, side)
        axes.set(title=f"radius {radius} mm", xlabel="x (mm)", xticks=(-40, 0, 40), aspect=1)
        axes.set_yticks((-40, 0, 40) if axes is screens[0] else ())
        cuts.plot(line, decibels(_on_screen(disc, line, 0, 10_000)), dashes, label=f"{radius} mm")
    screens[0].set_ylabel("y (mm)")
    _key(canvas, image, screens)
    cuts.set(xlabel="x (mm)", ylabel=_LEVEL, ylim=(_FLOOR, 2))
    cuts.legend(loc="upper right", ncols=1)
