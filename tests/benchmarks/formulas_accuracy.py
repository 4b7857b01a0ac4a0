"""Measures every function against mpmath, and rewrites the table at the end of docs/accuracy.md."""

import sys
from pathlib import Path

from emsym import formulas
from emsym.codegen.accuracy import measure
from emsym.formulas.runtime.catalogue import formula_named

PAGE = Path(__file__).parents[2] / "docs" / "accuracy.md"
HEADING = "| Topic | Function | Points | Worst error |\n|---|---|---|---|\n"


def main():
    rows, reports = [], []
    for name in formulas.functions():
        formula = formula_named(name)
        reports.append(report := measure(formula, count=1000, seed=1))
        rows += [
            f"| {formula.definition.topic} | `{name}` | {report.points} | {report.error:.1e} |\n"
        ]
    PAGE.write_text(
        PAGE.read_text("utf-8").partition(HEADING)[0] + HEADING + "".join(rows), "utf-8"
    )
    print(*sorted(reports, key=lambda report: -report.error)[:5], sep="\n")
    return not all(report.passed for report in reports)


if __name__ == "__main__":
    sys.exit(main())
