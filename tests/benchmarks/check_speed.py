"""How long `emsym check` takes, against the import of SymPy in the same run.

python tests/benchmarks/check_speed.py [FILE|DIR …]
"""

import os
import subprocess
import sys
import time


def cost(*arguments):
    """The processor time of a fresh Python, with its workers, and the time on the clock."""
    before, start = os.times(), time.perf_counter()
    subprocess.run([sys.executable, *arguments], capture_output=True)
    after = os.times()
    return sum(after[2:4]) - sum(before[2:4]), time.perf_counter() - start


def main(paths):
    base = min(cost("-c", "import sympy")[0] for _ in range(5))
    print(f"import sympy: {base:.2f} s")
    for latex in (r"\sin 2x = 2\sin x\cos x", r"\nabla\times\vec E = -\partial_t\vec B"):
        spent = min(cost("-m", "emsym", "check", "-e", latex)[0] for _ in range(5))
        print(f"{latex}: {spent:.2f} s, {spent / base:.1f} times the import")
    if paths:
        spent, clock = cost("-m", "emsym", "check", *paths)
        print(f"the documents: {spent:.0f} s of CPU ({spent / base:.0f} imports) in {clock:.0f} s")


if __name__ == "__main__":
    main(sys.argv[1:])
