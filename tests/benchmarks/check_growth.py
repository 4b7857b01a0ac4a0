"""How the time and memory of `emsym check` grow with the length of one document.

python tests/benchmarks/check_growth.py [FILE.md …]

The files are joined into one document, which is checked alone and as ten copies in one file.
Without files, a made-up problem set stands in. Needs a POSIX system.
"""

import json
import os
import subprocess
import sys
import tempfile
from pathlib import Path

COPIES = 10
PROBLEM = r"""
## Problem {n}

A wave has $f = {n}\,\text{{GHz}}$, so $\omega = 2\pi f$ and $k = \omega\sqrt{{\mu\epsilon}}$.

$$(k + {n})^2 = k^2 + 2\cdot{n}k + {n}^2$$

$$\frac{{d}}{{dz}} e^{{-{n}jkz}} = -{n}jk\,e^{{-{n}jkz}}$$
"""


def cost(text):
    """The claims, the processor seconds and the peak megabytes of a fresh process."""
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "notes.md")
        path.write_text(text, encoding="utf-8")
        command = [sys.executable, "-m", "emsym", "check", "--json", path]
        with subprocess.Popen(command, stdout=subprocess.PIPE) as run:
            (file,) = json.load(run.stdout)["files"]
            usage = os.wait4(run.pid, 0)[2]
    megabytes = usage.ru_maxrss / (1e6 if sys.platform == "darwin" else 1e3)
    return len(file["findings"]), usage.ru_utime + usage.ru_stime, megabytes


def main(paths):
    texts = [Path(path).read_text(encoding="utf-8") for path in paths]
    text = "\n\n".join(texts or [PROBLEM.format(n=n) for n in range(2, 102)]) + "\n\n"
    costs = []
    for document in ("$1+1=2$", text, text * COPIES):
        claims, seconds, megabytes = cost(document)
        costs.append((seconds, megabytes))
        size = len(document.encode()) / 1e3
        print(f"{size:.0f} kB, {claims} claims: {seconds:.1f} s, {megabytes:.0f} MB", flush=True)
    time, memory = ((ten - none) / (one - none) for none, one, ten in zip(*costs, strict=True))
    print(
        f"beyond the start, {COPIES} copies cost {time:.1f} × the time, {memory:.1f} × the memory"
    )


if __name__ == "__main__":
    main(sys.argv[1:])
