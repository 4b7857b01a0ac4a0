"""Compare worked solutions with themselves, and with one slip at a time.

    python tests/benchmarks/review_solution.py [--verbose]

The solutions and slips are those of check_homework.py. A result is touched if the slip changes
its last form; the other results of that file are as in the solution, and must not differ.
"""

import argparse
import json
from collections import Counter
from pathlib import Path

from emsym.checker.running import reported, surveyed
from emsym.checker.settings import Settings
from emsym.documents import from_text
from emsym.review.solution import Solution

FOLDER = Path(__file__).parent / "homework"
SLIPS = [json.loads(row) for row in (FOLDER / "slips.jsonl").read_text("utf-8").splitlines()]


def examined(text, name):
    examination = surveyed(from_text(text, kind=name.rpartition(".")[2]), Settings())
    return [examination], [reported(examination)]


def last_form(result):
    return result.latex(result.name), result.latex(result.last.side)


def main():
    parser = argparse.ArgumentParser()
    parser.add_argument("--verbose", action="store_true", help="list all that falls short")
    verbose = parser.parse_args().verbose
    counts = {name: Counter() for name in ("the same file", "touched", "untouched")}

    def note(group, name, expected, match, fine):
        counts[group][str(match.judgement.agreement)] += 1
        if verbose and match.judgement.agreement != fine:
            found = last_form(match.found) if match.found else ""
            print(group, name, last_form(expected), found, *match.judgement, sep=" | ")

    for name in sorted({slip["file"] for slip in SLIPS}):
        text = (FOLDER / name).read_text("utf-8")
        solution = Solution(*examined(text, name))
        results = solution.results
        for expected, match in zip(results, solution.matches(examined(text, name)[0]), strict=True):
            note("the same file", name, expected, match, "agrees")
        for slip in (slip for slip in SLIPS if slip["file"] == name):
            slipped = examined(text.replace(slip["old"], slip["new"]), name)
            kept = Counter(map(last_form, Solution(*slipped).results))
            lost = Counter(map(last_form, results)) - kept
            for expected, match in zip(results, solution.matches(slipped[0]), strict=True):
                if last_form(expected) not in lost:
                    note("untouched", name, expected, match, "agrees")
                elif last_form(expected) not in kept:
                    note("touched", name, expected, match, "differs")
    for group, count in counts.items():
        print(f"{group}: {', '.join(f'{n} {word}' for word, n in sorted(count.items()))}")


if __name__ == "__main__":
    main()
