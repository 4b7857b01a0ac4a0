"""How long `emsym review` takes on a class. The target is 200 submissions a minute on two cores.

    python tests/benchmarks/review_class.py [--count 200] [--keep FOLDER]

Each submission is one of the worked solutions in homework/, and no two are the same: most have one
of the slips of slips.jsonl. Every fifth is a zip, and every fifth a folder.
"""

import argparse
import csv
import json
import os
import subprocess
import sys
import tempfile
import time
import zipfile
from collections import Counter
from itertools import zip_longest
from pathlib import Path

FOLDER = Path(__file__).parent / "homework"


def texts():
    """Each solution once, then each with its first slip, then with its second."""
    slips = [json.loads(row) for row in (FOLDER / "slips.jsonl").read_text("utf-8").splitlines()]
    versions = []
    for name in sorted({slip["file"] for slip in slips}):
        text = (FOLDER / name).read_text("utf-8")
        slipped = (text.replace(s["old"], s["new"]) for s in slips if s["file"] == name)
        versions.append([(name, version) for version in (text, *slipped)])
    return [version for row in zip_longest(*versions) for version in row if version]


def make_class(folder, count):
    folder.mkdir(parents=True)
    for n, (name, text) in enumerate(texts()[:count]):
        student = folder / f"student{n + 1}"
        if n % 5 == 0:
            with zipfile.ZipFile(student.with_suffix(".zip"), "w", zipfile.ZIP_DEFLATED) as archive:
                archive.writestr(name, text)
        elif n % 5 == 1:
            student.mkdir()
            (student / name).write_text(text, "utf-8")
        else:
            student.with_suffix(Path(name).suffix).write_text(text, "utf-8")


def cost(*arguments):
    """The processor time of a fresh Python, with its workers, and the time on the clock."""
    before, start = os.times(), time.perf_counter()
    subprocess.run([sys.executable, *arguments], check=True, stdout=subprocess.DEVNULL)
    return sum(os.times()[2:4]) - sum(before[2:4]), time.perf_counter() - start


def main():
    parser = argparse.ArgumentParser()
    parser.add_argument("--count", type=int, default=200)
    parser.add_argument("--keep", type=Path, help="a new folder for the class and its review")
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as temporary:
        home = options.keep or Path(temporary)
        make_class(home / "class", options.count)
        base = min(cost("-c", "import sympy")[0] for _ in range(3))
        spent, clock = cost("-m", "emsym", "review", home / "class", "-o", home / "review")
        with (home / "review" / "summary.csv").open(encoding="utf-8") as stream:
            rows = list(csv.DictReader(stream))
    statuses = ", ".join(f"{n} {name}" for name, n in Counter(r["status"] for r in rows).items())
    print(f"{statuses}; {sum(int(row['claims']) for row in rows)} claims")
    print(f"{clock:.0f} s on the clock, {spent:.0f} s of CPU ({spent / base:.0f} imports of SymPy)")


if __name__ == "__main__":
    main()
