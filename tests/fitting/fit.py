"""Fit the checker's weights to the table of features, and leave each author out in turn.

    python tests/fitting/fit.py [--write]

A claim scores as its strongest objection does. Planted slips far outnumber real ones, so the fit
counts each for less than a line as written, and the figures count them at the natural rate.
"""

import argparse
import gzip
import json
from pathlib import Path

import numpy as np
from scipy import optimize, sparse, special

import emsym.checker.verdicts
from emsym.checker.verdicts.decision import SNIPPET

TABLE = Path(__file__).parent / "features.jsonl.gz"
WEIGHTS = Path(emsym.checker.verdicts.__file__).with_name("weights.json")
#: The share of all claims that hold a slip.
NATURAL_RATE = 1 / 150
#: What a row counts for, by its group, origin and label. Any other counts once.
IMPORTANCE = {
    ("author", "written", 1): 1.8,
    ("author", "written", 0): 0.6,
    ("author", "repeated", 1): 0.4,
    ("author", "repeated", 0): 0.3,
    ("author", "planted", 1): 0.5,
    ("author", "planted", 0): 0.15,
    ("author", "disguised", 0): 0.4,
    ("homework", "disguised", 0): 0.4,
    ("homework", "written", 0): 0.6,
    ("homework", "repeated", 0): 0.2,
    ("homework", "planted", 1): 0.4,
    ("homework", "planted", 0): 0.15,
    ("tests", "written", 1): 5.0,
    ("tests", "written", 0): 10.0,
}
#: Evidence that can only speak for a slip, and only against one. Left free, the fit sets such
#: weights off against each other in ways that do not carry over to other authors.
FOR = set(
    """repaired_by_other units_object cue_drawn cue_recalled cue_identity drawn_step next_line
    next_from_repaired chain_skips_it mends_units verified_premises law_named law_by_form
    law_has_words culprit_seen culprit_named seen_letters power_balances inverse_balances worked_out
    spelled_out mended_holds orders_differ firm_clash formula_worked_out both_letters_known
    never_met plain_algebra same_sentence fails_its_equation of_a_total premise_relied_on
    values_put_in law_meant repaired_part_before repaired_part_after mended_by_law
    mended_stands_elsewhere""".split()
)
AGAINST = set(
    """doubts guessed_macro unit_disorder shape_disorder same_misfit_elsewhere cue_conditional
    cue_defining cue_to_solve cue_denied cue_variant cue_changed cue_qualified farthest
    cases_between other_section other_problem other_part spoils_units on_the_left premise_unit_cost
    law_cost listed_beside law_forgiving law_default names_other_units speaks_of_tensors
    value_by_its_unit brings_unseen_letter
    written_part_before same_fault_elsewhere law_other_subject""".split()
)
BOUNDS = dict.fromkeys(FOR, (0, None)) | dict.fromkeys(AGAINST, (None, 0))
# Real slips are often carried forward, and planted ones never.
BOUNDS["next_from_written"] = BOUNDS["written_part_after"] = -0.2, 0
#: The spread expected of a weight that all objections share, and of one for a single kind.
SHARED, OWN = 0.75, 0.5
#: The least scores, set for about six in seven and one in two to be real with each author left out.
WRONG, SUSPECT = 2.9, 1.0


class Table:
    def __init__(self, sources):
        self.sources = sources
        self.rows = [row for source in sources for row in source["rows"]]
        self.source = np.array([n for n, source in enumerate(sources) for _ in source["rows"]])
        self.label = np.array([row["label"] for row in self.rows], dtype=bool)
        origins = np.array([row["origin"] for row in self.rows])
        self.is_planted, self.is_written = origins == "planted", origins == "written"
        kinds = [(s["group"], row["origin"], row["label"]) for s in sources for row in s["rows"]]
        self.importance = np.array([IMPORTANCE.get(kind, 1) for kind in kinds])
        # A test is fitted only once it lies beyond the score that its verdict needs.
        is_test = np.array([group == "tests" for group, _, _ in kinds])
        is_sure = np.array([bool(row.get("is_sure")) for row in self.rows])
        self.margin = np.where(is_sure, WRONG, SUSPECT * is_test)
        self.importance *= np.where(is_sure, 2.4, 1)

        self.owner = np.array([n for n, row in enumerate(self.rows) for _ in row["objections"]])
        self.starts = np.searchsorted(self.owner, np.arange(len(self.rows)))
        self.columns, cells = {}, []
        for n, objection in enumerate(o for row in self.rows for o in row["objections"]):
            shares = {"all": 1, objection["kind"]: 1, SNIPPET: objection.get(SNIPPET)}
            for name in sorted(objection.keys() - {"kind", SNIPPET}):
                for kind in filter(shares.get, shares):
                    column = self.columns.setdefault((name, kind), len(self.columns))
                    cells.append((objection[name] * shares[kind], n, column))
        values, rows, columns = zip(*cells, strict=True)
        self.matrix = sparse.csr_array((values, (rows, columns)))

    def scores(self, weights):
        return np.maximum.reduceat(self.matrix @ weights, self.starts)

    def fitted(self, used, start=None):
        spreads = [5 if n == "bias" else SHARED if k == "all" else OWN for n, k in self.columns]
        precision, importance = 1 / np.square(spreads), self.importance * used

        def loss(weights):
            # A sharp log-sum-exp stands for the maximum, and has a gradient.
            each = self.matrix @ weights
            most = np.maximum.reduceat(each, self.starts)
            shares = np.exp(3 * (each - most[self.owner]))
            total = np.add.reduceat(shares, self.starts)
            odds = most + np.log(total) / 3 - self.margin
            misfit = importance @ (np.logaddexp(0, odds) - self.label * odds)
            slope = importance * (special.expit(odds) - self.label) / total
            gradient = (slope[self.owner] * shares) @ self.matrix + precision * weights
            return misfit + precision @ weights**2 / 2, gradient

        start = np.zeros(len(precision)) if start is None else start
        bounds = [BOUNDS.get(name, (None, None)) for name, _ in self.columns]
        return optimize.minimize(loss, start, jac=True, bounds=bounds, options={"ftol": 1e-8}).x

    def unseen_scores(self, weights):
        """Each row as scored by a fit that has seen nothing of its source."""
        scores = np.empty(len(self.rows))
        for n in range(len(self.sources)):
            own = self.source == n
            scores[own] = self.scores(self.fitted(~own, weights))[own]
        return scores

    def figures(self, chosen, group):
        members = [n for n, source in enumerate(self.sources) if source["group"] == group]
        claims, slips = (sum(self.sources[n][key] for n in members) for key in ("claims", "slips"))
        chosen = chosen & np.isin(self.source, members)
        real, false = (np.sum(chosen & self.is_written & (self.label == s)) for s in (True, False))
        found, astray = (
            np.sum(chosen & self.is_planted & (self.label == s)) for s in (True, False)
        )
        each = NATURAL_RATE * claims / slips
        precision = each * found / max(each * (found + astray) + false, 1e-9)
        return (
            f"{real} real and {false} false in {claims} claims; {found / slips:.0%} of {slips} "
            f"planted slips, which makes {precision:.0%} real at the natural rate"
        )


def read():
    return Table(list(map(json.loads, gzip.decompress(TABLE.read_bytes()).splitlines())))


def stored(table, weights):
    rows = {}
    for (name, kind), weight in sorted(zip(table.columns, weights.round(2), strict=True)):
        if weight:
            rows.setdefault(name, {})[kind] = weight
    lines = ",\n".join(f"  {json.dumps(name)}: {json.dumps(row)}" for name, row in rows.items())
    return f'{{"wrong": {WRONG}, "suspect": {SUSPECT}, "table": {{\n{lines}\n}}}}\n'


def main():
    parser = argparse.ArgumentParser()
    parser.add_argument("--write", action="store_true", help="replace the checker's weights")
    arguments = parser.parse_args()
    table = read()
    weights = table.fitted(True)
    if arguments.write:
        WEIGHTS.write_text(stored(table, weights), "utf-8")
    for title, scores in (
        ("fitted", table.scores(weights)),
        ("left out", table.unseen_scores(weights)),
    ):
        for group in ("author", "homework"):
            print(f"{title}, {group}")
            print("  wrong:  ", table.figures(scores >= WRONG, group))
            print("  suspect:", table.figures((scores >= SUSPECT) & (scores < WRONG), group))


if __name__ == "__main__":
    main()
