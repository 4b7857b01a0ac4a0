"""`multilayer` beside other packages, in CPU time on one thread and in double precision.

The stack has 20 layers, and is solved at 1000 wavelengths and 90 angles for the TM wave. In the
first case no layer absorbs; in the second all absorb, and each has its own dispersion. `tmm` takes
one point at a time, so it is timed on 900 random points and scaled. Each other package is left out
if it is not installed, and has the best of its runs after the first, which may compile.
"""

import os

os.environ["OMP_NUM_THREADS"] = os.environ["OPENBLAS_NUM_THREADS"] = "1"

import sys
import time
from importlib.metadata import PackageNotFoundError, version

import numpy as np

from emsym.solvers import multilayer

LAYERS, SAMPLED, TARGET = 20, 900, 100
WAVELENGTHS, ANGLES = np.linspace(400e-9, 800e-9, 1000), np.radians(np.arange(90))
RANDOM = np.random.default_rng(0)
THICKNESS = RANDOM.uniform(30e-9, 200e-9, LAYERS)
DEPTHS = np.array([np.inf, *THICKNESS, np.inf])
POINTS = RANDOM.integers(len(WAVELENGTHS), size=SAMPLED), RANDOM.integers(len(ANGLES), size=SAMPLED)


def stacks():
    """For each case, n + ik by medium and wavelength, as the other packages take it."""
    plain = np.array([1, *RANDOM.uniform(1.3, 2.4, LAYERS), 1.52])[:, None] + 0j * WAVELENGTHS
    lossy = plain.copy()
    lossy[1:-1] += RANDOM.uniform(0.01, 0.05, (LAYERS, 1)) * (1 + 1j) * (500e-9 / WAVELENGTHS) ** 2
    return {"lossless": plain, "lossy and dispersive": lossy}


def ours(indices):
    eps_r = [row[0] if (row == row[0]).all() else row[:, None] for row in indices.conj() ** 2]
    return lambda: multilayer(WAVELENGTHS[:, None], eps_r, THICKNESS, ANGLES, "TM").reflectance


def with_tmm(indices):
    from tmm import coh_tmm

    return lambda: [
        coh_tmm("p", indices[:, i], DEPTHS, ANGLES[k], WAVELENGTHS[i])["R"]
        for i, k in zip(*POINTS, strict=True)
    ]


def with_tmm_fast(indices):
    import torch
    from tmm_fast import coh_tmm

    torch.set_num_threads(1)
    return lambda: coh_tmm("p", indices[None], DEPTHS[None], ANGLES, WAVELENGTHS)["R"][0].T


def with_general_tmm(indices):
    from GeneralTmm import Material, Tmm

    solver = Tmm()
    for depth, index in zip(DEPTHS, indices, strict=True):
        solver.AddIsotropicLayer(depth, Material(WAVELENGTHS, index))

    def sweep(angle):
        solver.SetParams(beta=np.sin(angle))
        return solver.Sweep("wl", WAVELENGTHS)["R11"]

    return lambda: np.transpose([sweep(angle) for angle in ANGLES])


def with_pyelli(indices):
    import elli

    nanometres = WAVELENGTHS * 1e9
    front, *inner, back = (elli.Table(lbda=nanometres, n=index).get_mat() for index in indices)
    layers = [elli.Layer(medium, d * 1e9) for medium, d in zip(inner, THICKNESS, strict=True)]
    structure = elli.Structure(front, layers, back)

    def sweep(angle):
        return structure.evaluate(nanometres, np.degrees(angle), solver=elli.Solver2x2).R_pp

    return lambda: np.transpose([sweep(angle) for angle in ANGLES])


OTHERS = {
    "tmm": with_tmm,
    "tmm_fast": with_tmm_fast,
    "GeneralTmm": with_general_tmm,
    "pyElli": with_pyelli,
}


def timed(function, repeats):
    values, times = np.asarray(function()), []
    for _ in range(repeats):
        start = time.process_time()
        function()
        times.append(time.process_time() - start)
    return min(times), values


def main():
    missed = False
    for case, indices in stacks().items():
        seconds, reflectance = timed(ours(indices), 5)
        print(f"{case}: {1e3 * seconds:.0f} ms")
        for name, prepared in OTHERS.items():
            try:
                label = f"{name} {version(name)}"
            except PackageNotFoundError:
                continue
            theirs, values = timed(prepared(indices), 2)
            ratio = theirs * reflectance.size / values.size / seconds
            gap = np.abs(values - (reflectance[POINTS] if name == "tmm" else reflectance)).max()
            print(f"    {label}: {ratio:.1f} times as long; reflectances differ by {gap:.0e}")
            missed |= name == "tmm" and ratio < TARGET
    return missed


if __name__ == "__main__":
    sys.exit(main())
