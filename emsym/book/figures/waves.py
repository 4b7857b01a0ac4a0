"""Polarisation, interfaces and rays."""

from __future__ import annotations

import math

import numpy as np
from matplotlib.patches import Circle

from emsym import formulas, solvers
from emsym.book.figures.canvas import BLUE, GREEN, GREY, RED, Canvas, legend_above, mark, panels
from emsym.solvers.arguments import Reals


def polarisation_ellipse(canvas: Canvas) -> None:
    cases = [
        ("linear", 1, 0.6, 0),
        ("elliptical", 1, 0.6, 45),
        ("elliptical", 1, 0.6, 90),
        ("circular", 1, 1, -90),
    ]
    time = np.linspace(0, 1, 121)
    row = panels(canvas, 5.8, 1, 4, sharey=True)
    for axes, (kind, e_x, e_y, degrees) in zip(row, cases, strict=True):
        lead = math.radians(degrees)
        tip = np.array(
            [formulas.phasor_to_time(e, 1, time) for e in (e_x, e_y * np.exp(1j * lead))]
        ).T
        axes.plot(*tip.T)
        arrow = {"arrowstyle": "<|-|>" if not lead else "-|>", "color": BLUE, "mutation_scale": 13}
        axes.annotate("", tip[21], tip[19 if lead else 39], arrowprops=arrow)
        major, minor = formulas.polarisation_axes(e_x, e_y, lead)
        if lead and e_x != e_y:
            turn = np.exp(1j * formulas.polarisation_tilt(e_x, e_y, lead))
            for end, colour, name in (
                (major * turn, RED, "major"),
                (1j * minor * turn, GREEN, "minor"),
            ):
                axes.plot([0, end.real], [0, end.imag], color=colour, label=f"semi-{name} axis")
        title = f"{kind}, δ = {degrees}°".replace("-", "−")
        axes.set(title=title, xlabel="$E_x$ (V/m)", aspect=1, xlim=(-1.2, 1.2), ylim=(-1.2, 1.2))
        axes.set(xticks=[-1, 0, 1], yticks=[-1, 0, 1])
    row[0].set_ylabel("$E_y$ (V/m)")
    legend_above(canvas, row[1])


def fresnel_coefficients(canvas: Canvas) -> None:
    grid = panels(canvas, 9.5, 2, 2, sharex=True, sharey="row", height_ratios=(3, 2))
    critical = float(formulas.critical_angle(2.25, 1))
    cases = {"air to glass": (1, 2.25), "glass to air": (2.25, 1)}
    for (size, phase), (title, (first, second)) in zip(grid.T, cases.items(), strict=True):
        brewster = float(formulas.brewster_angle(first, second))
        corners = [critical, brewster - 1e-9, brewster + 1e-9]
        theta = np.union1d(np.linspace(0, math.pi / 2, 541), corners)
        for name, function, dashes in (
            ("TE", formulas.fresnel_reflection_te, "-"),
            ("TM", formulas.fresnel_reflection_tm, "--"),
        ):
            reflection = function(theta, first, second)
            size.plot(np.degrees(theta), np.abs(reflection), dashes, label=name)
            phase.plot(np.degrees(theta), np.abs(np.angle(reflection, deg=True)), dashes)
        mark(size, math.degrees(brewster), f"Brewster\n{math.degrees(brewster):.1f}°", 0.72)
        if first > second:
            degrees = math.degrees(critical)
            mark(size, degrees, f"critical\n{degrees:.1f}°", 0.72, side="right")
        size.set(title=title, ylim=(0, 1.05))
        phase.set(xlabel="angle of incidence (°)", xticks=range(0, 91, 15), yticks=(0, 90, 180))
    grid[0, 0].set_ylabel("modulus of Γ")
    grid[1, 0].set_ylabel("phase shift (°)")
    grid[0, 0].legend(loc="upper left")


def luneburg_lens(canvas: Canvas) -> None:
    def index(position: Reals) -> float:
        return math.sqrt(2 - position @ position)

    axes = panels(canvas, 6)
    axes.add_patch(Circle((0, 0), 1, facecolor="#eef4f9", edgecolor=GREY, linewidth=0.7))
    for offset in np.linspace(0.1, 0.9, 5):
        entry = [-math.sqrt(1 - offset**2), offset, 0]
        ray = solvers.trace_ray(
            index,
            entry,
            [1, 0, 0],
            3,
            until=lambda p: math.hypot(*p) - 1,
            feature_size=0.1,
            samples=40,
        )
        beyond = ray.positions[-1] + 0.6 * ray.directions[-1]
        x, y, _ = np.vstack([[-2, offset, 0], ray.positions, beyond]).T
        axes.plot(x, y, x, -y, color=BLUE, linewidth=0.9)
    axes.grid(False)
    axes.set(aspect=1, xlabel="x / R", ylabel="y / R", xlim=(-2, 1.8), ylim=(-1.1, 1.1))
