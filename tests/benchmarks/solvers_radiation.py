"""`far_field` beside the blocked direct sum, in CPU time on one thread.

The sources and the directions are random, and all three components of the moments are complex. The
direct sum is linear in the directions, so it is timed on some of them and scaled; `--full` times it
on all. The error is the largest on those directions, over the largest field there.
"""

import os

os.environ["OMP_NUM_THREADS"] = os.environ["OPENBLAS_NUM_THREADS"] = "1"

import sys
import time

import numpy as np
from scipy.constants import c, mu_0

from emsym.solvers import far_field
from emsym.solvers.fourier_sums import direct_sum
from emsym.solvers.geometry import spherical_basis

K = 2 * np.pi
TARGETS = {10**4: 50, 10**5: 1000}
#: In wavelengths.
SHAPES = {
    "plate 30λ": (30, 30, 0),
    "cube 2λ": (2, 2, 2),
    "cube 5λ": (5, 5, 5),
    "cube 10λ": (10, 10, 10),
    "cube 20λ": (20, 20, 20),
}
SAMPLED_PAIRS = 2 * 10**7


def timed(function, *arguments, repeats=1):
    times = []
    for _ in range(repeats):
        start = time.process_time()
        result = function(*arguments)
        times.append(time.process_time() - start)
    return min(times), result


def direct(positions, moments, theta, phi):
    outward, *across = spherical_basis(theta, phi)
    moment = direct_sum(K * positions, moments, outward)
    return -0.5j * c * mu_0 * (moment * across).sum(-1)


def main():
    rng = np.random.default_rng(0)
    print("| Size | Source | Direct (s) | far_field (s) | Ratio | Target | Error |")
    print("|---|---|---|---|---|---|---|")
    for count, target in TARGETS.items():
        moments = rng.normal(size=(count, 3)) + 1j * rng.normal(size=(count, 3))
        theta, phi = np.arccos(rng.uniform(-1, 1, count)), rng.uniform(0, 2 * np.pi, count)
        some = count if "--full" in sys.argv else SAMPLED_PAIRS // count
        for name, extent in SHAPES.items():
            positions = rng.uniform(-0.5, 0.5, (count, 3)) * extent
            slow, wanted = timed(direct, positions, moments, theta[:some], phi[:some])
            slow *= count / some
            fast, found = timed(far_field, positions, moments, c, theta, phi, repeats=3)
            error = np.abs(np.array(found)[:, :some] - wanted).max() / np.abs(wanted).max()
            cells = f"{slow:.3g} | {fast:.3f} | {slow / fast:.0f} | {target} | {error:.0e}"
            print(f"| {count:,} | {name} | {cells} |", flush=True)


if __name__ == "__main__":
    main()
