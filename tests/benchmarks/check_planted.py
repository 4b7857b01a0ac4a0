"""Plant seeded slips in claims that verify, and count how many are caught and how many blessed.

    python tests/benchmarks/check_planted.py FILE|DIR … [--seed N] [--every N]

The slips are made on the source text, with no help from the checker's own edits. A slip that
leaves the claim true, such as a sign within a cosine, counts as blessed and is listed.
"""

import argparse
import random
import re
from collections import Counter
from concurrent.futures import ProcessPoolExecutor
from dataclasses import replace

from emsym.checker.examination import Examination
from emsym.checker.settings import Settings
from emsym.documents import gather

# Each keeps the length of the text, so that every place in the document stays put.
SLIPS = [
    (r"(?<![&=]\s)(?<![{(])\+", "-"),
    (r"-(?!\\infty)", "+"),
    (r"(?<![\d_.,{])2(?![\d.,])|(?<=frac\{)2(?=\})|(?<=\}\{)2(?![\d.,])", "3"),
    (r"(?<![\d_.,])4(?![\d.,])", "2"),
    (r"(?<=\\)sin\b", "cos"),
    (r"(?<=\\)cos\b", "sin"),
    (r"(?<=_)1\b", "2"),
]


def plant(document, seed, every):
    chance, text, planted = random.Random(f"{seed}{len(document.text)}"), document.text, []
    before = Examination(document, Settings()).run()
    verified = [finding for finding in before if finding.verdict == "verified"]
    for finding in verified[chance.randrange(every) :: every]:
        relation = re.search(r"=|\\approx|\\simeq", finding.latex)
        start = finding._span[0] + (relation.end() if relation else 0)
        places = [
            (m.span(), new)
            for old, new in SLIPS
            for m in re.compile(old).finditer(text, start, finding._span[1])
        ]
        if places:
            (first, last), new = chance.choice(places)
            text = text[:first] + new + text[last:]
            planted.append((finding, first))
    after = Examination(replace(document, text=text), Settings()).run()
    counts, blessed = Counter(), []
    for finding, place in planted:
        verdicts = {f.verdict for f in after if f._span[0] <= place < f._span[1]}
        outcome = (
            "caught" if "wrong" in verdicts else "blessed" if verdicts == {"verified"} else "missed"
        )
        counts.update(["planted", outcome, f"{outcome} {finding.code}"])
        if outcome == "blessed":
            blessed.append(
                f"{document.path}:{finding.line}: "
                f"{text[finding._span[0] : place]}»{text[place : finding._span[1]]}"
            )
    old = {finding.line for finding in before.wrong}
    new = [
        f
        for f in after.wrong
        if f.line not in old and not any(f._span[0] <= p < f._span[1] for _, p in planted)
    ]
    counts["other lines accused"] = len(new)
    return counts, blessed


def main():
    parser = argparse.ArgumentParser()
    parser.add_argument("paths", nargs="+")
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--every", type=int, default=4, help="plant in one of so many claims")
    options = parser.parse_args()
    documents = sorted(gather(options.paths), key=lambda document: -len(document.formulas))
    total = Counter()
    with ProcessPoolExecutor() as pool:
        for counts, blessed in pool.map(
            plant, documents, [options.seed] * len(documents), [options.every] * len(documents)
        ):
            total += counts
            print(*(" ".join(line.split()) + "\n" for line in blessed), end="", sep="")
    print(", ".join(f"{name} {count}" for name, count in sorted(total.items())))


if __name__ == "__main__":
    main()
