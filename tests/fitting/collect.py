"""Write the table of features that fit.py learns from.

    python tests/fitting/collect.py FOLDER … [--examples FILE …] [--rounds 1] [--review FILE]

A FOLDER holds one folder of documents for each author. Each document is checked as it is, with
seeded slips, and in disguise. So are the worked solutions of the benchmark. The small documents of
the tests are checked as they are. Each claim with an objection is a row. It is labelled 1 if a slip
was planted in it, or if real_errors.csv lists its line; that list is model-labelled.
"""

import argparse
import csv
import gc
import gzip
import json
import sys
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

import numpy as np
from disguising import disguised
from planting import planted

from emsym.checker.pipeline.examination import Examination
from emsym.checker.settings import Settings
from emsym.documents import from_text, gather

HERE = Path(__file__).parent
sys.path.append(str(HERE.parent / "checker"))

from expectations import documents, expectations  # noqa: E402

TABLE = HERE / "features.jsonl.gz"
HOMEWORK = HERE.parent / "benchmarks" / "homework"
SUFFIXES = (".tex", ".md", ".qmd", ".rst", ".ipynb")
#: One claim in so many gets a slip, so that few slips meet each other.
EVERY = 4


def objected(document):
    """The claims of a document, and by their numbers the objections that need a score."""
    examination = Examination(document, Settings())
    examination.run()
    claims = examination.survey.claims
    found = (examination.evidence[claim] for claim in claims)
    found = [() if evidence.doubts else evidence.objections for evidence in found]
    return claims, [[o for o in objections if o.features is not None] for objections in found]


def row(document, claim, objections, origin, label):
    features = [
        {"kind": o.kind} | {name: round(float(v), 2) for name, v in o.features.items() if v}
        for o in objections
    ]
    review = {
        "path": document.path,
        "line": document.place(claim.right.span[0]).line,
        "text": document.text[slice(*claim.span)],
        "messages": [objection.message for objection in objections],
        "fixes": [patch and patch.text for patch in (o.patch() for o in objections)],
    }
    return {"origin": origin, "label": int(label), "objections": features, "review": review}


def lines_of(document, claim):
    first, last = (document.place(offset).line for offset in claim.right.span)
    return set(range(first, last + 1))


def rows_of(document, errors, rounds):
    claims, clean = objected(document)
    is_error = [bool(lines_of(document, claim) & errors) for claim in claims]
    written = zip(claims, clean, is_error, strict=True)
    rows = [row(document, c, found, "written", label) for c, found, label in written if found]
    slips = 0
    for seed in range(rounds):
        changed, numbers = planted(document, seed, EVERY)
        slips += len(numbers)
        for n, (claim, found) in enumerate(zip(*objected(changed), strict=True) if numbers else ()):
            # An objection that was there before says nothing about the slip. It is kept, so that
            # the fit cannot tell a slip by the disorder of its document.
            new = [o for o in found if o.kind not in {old.kind for old in clean[n]}]
            if new and not (claim.index and n - 1 in numbers) and not is_error[n]:
                rows.append(row(changed, claim, new, "planted", n in numbers))
            elif found and not new and n not in numbers:
                rows.append(row(changed, claim, found, "repeated", is_error[n]))
    objecting = {
        (line, o.kind)
        for c, found in zip(claims, clean, strict=True)
        for line in lines_of(document, c)
        for o in found
    }
    changed = disguised(document, 0)
    for claim, found in zip(*objected(changed), strict=True):
        lines = lines_of(changed, claim)
        if new := [o for o in found if (min(lines), o.kind) not in objecting]:
            rows.append(row(changed, claim, new, "disguised", bool(lines & errors)))
    return rows, len(claims), slips


def rows_by_line(document, slips, excused, origin):
    """For a document whose slips are known by their lines."""
    for claim, objections in zip(*objected(document), strict=True):
        lines = lines_of(document, claim)
        if objections and (lines & slips or not lines & excused):
            yield row(document, claim, objections, origin, lines & slips != set())


def of_author(folder, rounds):
    with (HERE / "real_errors.csv").open(encoding="utf-8") as file:
        errors = list(csv.DictReader(file))
    paths = sorted(path for path in folder.rglob("*") if path.suffix in SUFFIXES)
    rows, claims, slips = [], 0, 0
    for document in gather(paths, lambda path, error: None):
        name = Path(document.path).relative_to(folder.parent).as_posix()
        lines = {int(error["line"]) for error in errors if error["path"] == name}
        more, count, planted_here = rows_of(document, lines, rounds)
        rows, claims, slips = rows + more, claims + count, slips + planted_here
    return {"group": "author", "claims": claims, "slips": slips, "rows": rows}


def of_homework(part):
    """The slips of a solution are put in a few at a time."""
    known = list(map(json.loads, (HOMEWORK / "slips.jsonl").read_text("utf-8").splitlines()))
    rows, claims, slips = [], 0, 0
    for name in sorted({slip["file"] for slip in known})[part::4]:
        text, kind = (HOMEWORK / name).read_text("utf-8"), name.rpartition(".")[2]
        more, count, planted_here = rows_of(from_text(text, name, kind=kind), set(), 2)
        rows, claims, slips = rows + more, claims + count, slips + planted_here
        own = [slip for slip in known if slip["file"] == name]
        for some in filter(None, (own[::2], own[1::2])):
            changed, lines = text, set()
            for slip in (slip for slip in some if slip["old"] in changed):
                lines.add(changed.count("\n", 0, changed.index(slip["old"])) + 1)
                changed = changed.replace(slip["old"], slip["new"])
            found = rows_by_line(from_text(changed, name, kind=kind), lines, set(), "planted")
            rows, slips = rows + [row for row in found if row["label"]], slips + len(lines)
    return {"group": "homework", "claims": claims, "slips": slips, "rows": rows}


def of_tests():
    rows = []
    for name, text in documents().items():
        expected = expectations(text)
        slips = {e.line for e in expected if e.is_slip}
        excused = {e.line for e in expected if e.verdict in ("unverified", "carried", "inherited")}
        sure = {e.line for e in expected if e.verdict == "wrong"}
        for found in rows_by_line(from_text(text, name, kind="tex"), slips, excused, "written"):
            rows.append(found | {"is_sure": found["label"] and found["review"]["line"] in sure})
    return {"group": "tests", "claims": 0, "slips": 0, "rows": rows}


def of_examples(path):
    """Small documents, a JSON object each, with their `text`, `format` and any slip's `line`."""
    rows = []
    for example in map(json.loads, path.read_text("utf-8").splitlines()):
        document = from_text(example["text"], example["id"], kind=example["format"])
        slips = {example.get("line") or example.get("slip")}
        rows += rows_by_line(document, slips, {example.get("may_flag")}, "written")
    return {"group": "tests", "claims": 0, "slips": 0, "rows": rows}


def main():
    parser = argparse.ArgumentParser()
    parser.add_argument("folders", type=Path, nargs="+")
    parser.add_argument("--rounds", type=int, default=1, help="how often to plant slips")
    parser.add_argument("--examples", type=Path, nargs="+", default=[], help="labelled documents")
    parser.add_argument("--review", type=Path, help="write the rows with their text here as well")
    arguments = parser.parse_args()
    inside = (path for folder in arguments.folders for path in folder.resolve().iterdir())
    folders = sorted(filter(Path.is_dir, inside))
    gc.set_threshold(20_000)
    np.seterr(all="ignore")
    with ProcessPoolExecutor() as pool:
        jobs = [pool.submit(of_author, folder, arguments.rounds) for folder in folders]
        jobs += [*(pool.submit(of_homework, part) for part in range(4)), pool.submit(of_tests)]
        jobs += [pool.submit(of_examples, path) for path in arguments.examples]
        sources = [job.result() for job in jobs]
    if arguments.review:
        arguments.review.write_text("\n".join(map(json.dumps, sources)), "utf-8")
    for source in sources:
        for each in source["rows"]:
            del each["review"]
    TABLE.write_bytes(gzip.compress("\n".join(map(json.dumps, sources)).encode(), mtime=0))


if __name__ == "__main__":
    main()
