"""`propagate` at 2048² beside the bare transforms that it needs, in CPU time on one thread.

The baseline is `scipy.fft.fft2` of each given component on the padded grid, and `ifft2` of each
result: eight for the vector field, two for the scalar. With `hcipy` installed, the scalar case is
compared with its `AngularSpectrumPropagator`, which pads twofold as well.
"""

import os

os.environ["OMP_NUM_THREADS"] = os.environ["OPENBLAS_NUM_THREADS"] = "1"
os.environ["NUMEXPR_MAX_THREADS"] = "1"

import time
from functools import partial

import numpy as np
from scipy import fft

from emsym.solvers import propagate, propagate_scalar

SIZE, SPACING, WAVELENGTH, Z = 2048, 0.3e-6, 0.5e-6, 20e-6
TARGET = 1.3


def timed(function, repeats=3):
    times = []
    for _ in range(repeats):
        start = time.process_time()
        function()
        times.append(time.process_time() - start)
    return min(times)


def bare(components, results, pad):
    spectra = [fft.fft2(component, (pad * SIZE, pad * SIZE)) for component in components]
    for _ in range(results):
        fft.ifft2(spectra[0])


def beside_hcipy(field):
    try:
        import hcipy
    except ImportError:
        print("hcipy is not installed")
        return
    grid = hcipy.make_pupil_grid(SIZE, SIZE * SPACING)
    propagator = hcipy.AngularSpectrumPropagator(grid, Z, num_oversampling=1)
    theirs = partial(propagator, hcipy.Wavefront(hcipy.Field(field.ravel(), grid), WAVELENGTH))
    ours = partial(propagate_scalar, field, SPACING, WAVELENGTH, Z)
    first, again, own = timed(theirs, 1), timed(theirs), timed(ours)
    # hcipy's time factor is exp(−iωt), and the given field is real.
    difference = np.abs(np.asarray(theirs().electric_field).conj() - ours().ravel()).max()
    print(
        f"hcipy {hcipy.__version__}: {first:.2f} s at first and {again:.2f} s with a kept kernel, "
        f"{first / own:.1f} and {again / own:.1f} times ours; largest difference {difference:.0e}"
    )


def main():
    x = SPACING * (np.arange(SIZE) - SIZE / 2)
    ex = np.exp(-((np.hypot(x, x[:, None]) / 100e-6) ** 8)).astype(complex)
    ey = 1j * np.roll(ex, 100, axis=0)
    print(f"| Case | pad | Bare transforms (s) | emsym (s) | Ratio, at most {TARGET} |")
    print("|---|---|---|---|---|")
    for name, solver, given, results in (
        ("E and H", propagate, (ex, ey), 6),
        ("scalar", propagate_scalar, (ex,), 1),
    ):
        for pad in (2, 1):
            floor = timed(partial(bare, given, results, pad))
            own = timed(partial(solver, *given, SPACING, WAVELENGTH, Z, pad))
            print(f"| {name} | {pad} | {floor:.2f} | {own:.2f} | {own / floor:.2f} |", flush=True)
    beside_hcipy(ex)


if __name__ == "__main__":
    main()
