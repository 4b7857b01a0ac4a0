"""How many verdicts survive when pandoc turns a solution into Word or Typst.

    python tests/benchmarks/check_formats.py [--verbose] [PATTERN]

PATTERN chooses among the solutions in homework/. Each is tried with the first of its slips.
One is left out if pandoc cannot write all its formulas, as with the physics package.
"""

import argparse
import json
import re
import subprocess
from collections import Counter
from difflib import SequenceMatcher
from pathlib import Path
from tempfile import TemporaryDirectory

import pypandoc

from emsym.checker.running import examined
from emsym.checker.settings import Settings
from emsym.documents import gather

FOLDER = Path(__file__).parent / "homework"
SLIPS = [json.loads(row) for row in (FOLDER / "slips.jsonl").read_text("utf-8").splitlines()]
READERS = {".tex": "latex", ".md": "markdown+tex_math_single_backslash", ".rst": "rst"}


def findings(path):
    return examined(gather([path])[0], Settings()).findings


def shown(finding):
    return "suspect" if finding.code == "suspect" else finding.verdict


def paired(before, after):
    """Claims are told apart by their digits, which every format spells alike."""
    digits = [[re.sub(r"\D", "", finding.latex) for finding in side] for side in (before, after)]
    for _, start, end, first, last in SequenceMatcher(None, *digits, False).get_opcodes():
        if end - start == last - first:
            yield from zip(before[start:end], after[first:last], strict=True)
        else:
            yield from ((old, None) for old in before[start:end])
            yield from ((None, new) for new in after[first:last])


def measure(source, folder, totals, verbose):
    text = source.read_text("utf-8")
    for slip in [slip for slip in SLIPS if slip["file"] == source.name][:1]:
        text = text.replace(slip["old"], slip["new"])
    original = folder / source.name
    original.write_text(text, "utf-8")
    before = findings(original)
    for suffix, counts in totals.items():
        converted = original.with_suffix(suffix)
        command = [pypandoc.get_pandoc_path(), "-f", READERS[source.suffix], original]
        done = subprocess.run([*command, "-o", converted], check=True, capture_output=True)
        if b"Could not convert TeX math" in done.stderr:
            counts["left out"] += 1
            continue
        counts["files"] += 1
        for old, new in paired(before, findings(converted)):
            was, now = (shown(finding) if finding else "absent" for finding in (old, new))
            counts.update({"claims": bool(old), "same": was == now, was: 1})
            counts.update({f"{was} kept": was == now, f"new {now}": was != now})
            if verbose and was != now:
                print(f"{converted.name}: {was} -> {now}", *(f.latex for f in (old, new) if f))
                print(f"    {new.message}" if new else "", end="\n" * bool(new))


def main():
    parser = argparse.ArgumentParser()
    parser.add_argument("pattern", nargs="?", default="[abc]*")
    parser.add_argument("--verbose", action="store_true", help="list the verdicts that change")
    arguments = parser.parse_args()
    totals = {".docx": Counter(), ".typ": Counter()}
    with TemporaryDirectory() as folder:
        for source in sorted(FOLDER.glob(arguments.pattern)):
            measure(source, Path(folder), totals, arguments.verbose)
    for suffix, counts in totals.items():
        kept = [f"{counts[f'{v} kept']} of {counts[v]} {v}" for v in ("verified", "wrong")]
        new = [f"{counts[f'new {v}']} {v}" for v in ("verified", "wrong", "suspect")]
        print(
            f"{suffix}: {counts['same']} of {counts['claims']} verdicts kept ({', '.join(kept)}); "
            f"new: {', '.join(new)}; {counts['files']} files, {counts['left out']} left out"
        )


if __name__ == "__main__":
    main()
