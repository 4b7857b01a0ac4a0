"""What a check after an edit costs in the editor, and whether it finds what a full check finds.

    python tests/benchmarks/check_edits.py [--random N] [FILE]

The usual file is the first ten Markdown solutions of homework/, joined. Each cost is processor
time, the mean of an edit and its undoing. With --random, N seeded edits are made one on top of
the other, and the findings after each are compared with those of a full check.
"""

import argparse
import gc
import os
import random
import re
import subprocess
import sys
import time
from pathlib import Path
from statistics import mean
from tempfile import TemporaryDirectory

os.environ.setdefault("SYMPY_CACHE_SIZE", "20000")  # as the program sets it
sys.path.append(str(Path(__file__).parents[1] / "lsp"))

from random_edits import EDITS, everything

from emsym.checker.pipeline.examination import Examination
from emsym.checker.settings import Settings
from emsym.documents import from_text
from emsym.lsp.reuse.rechecking import Memory, Reexamination

HOMEWORK = Path(__file__).parent / "homework"


def timed(text, kind, memory=None):
    start, document = time.process_time(), from_text(text, kind=kind)
    examination = (
        Reexamination(document, Settings(), memory) if memory else Examination(document, Settings())
    )
    report = examination.run()
    return time.process_time() - start, report, len(getattr(examination, "tested", report))


def command_time(text, kind):
    with TemporaryDirectory() as folder:
        (file := Path(folder, f"all.{kind}")).write_text(text, "utf-8")
        before = sum(os.times()[2:4])
        subprocess.run([sys.executable, "-m", "emsym", "check", file], capture_output=True)
        return sum(os.times()[2:4]) - before


def edits_at(text, findings):
    """In and before the first verified claim that has a digit."""
    found = next(f for f in findings if f.verdict == "verified" and re.search("[1-9]", f.latex))
    digit = found._span[0] + re.search(r"[1-9](?!.*[1-9])", found.latex, re.DOTALL).start()
    paragraph = text.rfind("\n\n", 0, digit)
    yield "a digit", text[:digit] + "7" + text[digit:]
    yield "a sentence", f"{text[:paragraph]}\n\nA further remark.{text[paragraph:]}"
    yield "a formula", f"{text[:paragraph]}\n\n$$W = Q U/2$${text[paragraph:]}"


def costs(text, kind):
    memory, command = Memory(), command_time(text, kind)
    full = min(timed(text, kind)[0] for _ in range(2))
    opening, report, _ = timed(text, kind, memory)
    print(f"{len(report)} claims: emsym check {command:.1f} s, a full check in a running process")
    print(f"{full:.1f} s, opening the file in a running server {opening:.1f} s")
    for place, share in (("start", 0.03), ("middle", 0.5), ("end", 0.95)):
        for name, edited in edits_at(text, report[int(share * len(report)) :]):
            runs = [timed(version, kind, memory) for version in (edited, text)]
            seconds = mean(run[0] for run in runs)
            print(
                f"{name} at the {place}: {runs[0][2]} claims tested, {seconds:.2f} s, "
                f"{seconds / command:.2f} of emsym check, {seconds / full:.2f} in a running process"
            )


def differences(text, kind, count):
    chance, memory, different, tested, claims = random.Random(0), Memory(), 0, 0, 0
    timed(text, kind, memory)
    for number in range(count):
        name = chance.choice(list(EDITS))
        text = EDITS[name](text, chance)
        _, again, anew = timed(text, kind, memory)
        full = everything(timed(text, kind)[1])
        tested, claims = tested + anew, claims + len(full)
        if everything(again) != full:
            different += 1
            print(f"edit {number} ({name}):", [f for f in everything(again) if f not in full][:2])
    print(f"{different} of {count} edits gave other findings; {tested} of {claims} claims tested")
    return different


def main():
    parser = argparse.ArgumentParser()
    parser.add_argument("file", nargs="?", type=Path)
    parser.add_argument("--random", type=int, metavar="N")
    arguments = parser.parse_args()
    files = [arguments.file] if arguments.file else sorted(HOMEWORK.glob("[ab]*.md"))[:10]
    text, kind = "\n\n".join(file.read_text("utf-8") for file in files), files[0].suffix[1:]
    gc.set_threshold(50_000, 20, 100)
    gc.freeze()
    return differences(text, kind, arguments.random) if arguments.random else costs(text, kind)


if __name__ == "__main__":
    sys.exit(bool(main()))
