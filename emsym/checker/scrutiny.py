"""Whether a trial that holds shows a claim to be right, or holds by an accident of reading."""

from __future__ import annotations

from dataclasses import replace
from itertools import pairwise

import numpy as np
import sympy as sp

from emsym.algebra.batch import unknowns
from emsym.algebra.vectors import Operation
from emsym.algebra.written import OMITTED
from emsym.checker.accusing import Accuser
from emsym.checker.approximation import Outcome
from emsym.checker.claims import Claim, Side
from emsym.checker.context import Premise
from emsym.checker.conversions import (
    adds_powers,
    is_plain,
    mislabels_level,
    misreads_units,
    needs_ratio,
)
from emsym.checker.digits import Digits
from emsym.checker.expansion import symbols_in
from emsym.checker.fixes import Fix
from emsym.checker.inquiry import Inquiry
from emsym.checker.knowledge import says
from emsym.checker.laws import Laws
from emsym.checker.readings import EXCUSES, Manner
from emsym.checker.rulings import Ruling, unchecked
from emsym.checker.trials import Trial
from emsym.checker.variation import POSITION, R


def _has_unit(side: Side) -> bool:
    """The degrees in the argument of a function give the side no unit."""
    in_argument = "°" if any(node.kind == "function" for node in side.nodes) else ""
    return any(node.kind == "unit" and node.value != in_argument for node in side.nodes)


def _applies_a_letter(claim: Claim) -> bool:
    """Nobody writes the product of f and x as f(x)."""
    return any(
        first.kind == "letter"
        and second.kind == "group"
        and second.value == "("
        and second.children[0].alone().kind == "letter"
        for node in claim.nodes
        for first, second in pairwise(node.children)
    )


class Scrutiny:
    """Keeps the trials that failed, and the reasons for doubt, for whoever must then accuse."""

    def __init__(self, inquiry: Inquiry, laws: Laws) -> None:
        self.inquiry, self.laws = inquiry, laws
        self.claim, self.first = inquiry.claim, inquiry.first
        self.accuser = Accuser(inquiry)
        self.omits = any(OMITTED in symbols_in(side) for side in (self.first.lhs, self.first.rhs))
        self.is_approximate = self.claim.sign in ("≈", "~", "→") or self.omits
        #: Trials of the usual reading that did not hold, and the reasons not to accuse.
        self.failed: list[Trial] = []
        self.excuses: list[Ruling] = []
        self._mistyped: bool | None = None
        self.outcomes: list[tuple[Trial, Outcome]] = []
        subject = self.accuser.subject
        #: Whether a letter stands alone on the left, and not on the right, as in a definition.
        self.is_fresh = (
            subject is not None
            and subject not in symbols_in(self.first.rhs)
            and subject not in (R, POSITION)
        )

    def line(self, claim: Claim) -> int:
        return self.inquiry.scene.reading.document.place(claim.right.span[0]).line

    def lines(self, trial: Trial) -> str:
        numbers = sorted({self.line(s.claim) for s in trial.premises})[-5:]
        if not numbers:
            return str(trial.law.title) if trial.law else "what its coordinates and components mean"
        listed = ", ".join(map(str, numbers[:-1])) + " and " * (len(numbers) > 1) + str(numbers[-1])
        return f"line{'s' * (len(numbers) > 1)} {listed}"

    def accepts(self, trial: Trial) -> Ruling | None:
        """The ruling that a trial supports. Reasons for doubt are noted."""
        inquiry = self.inquiry
        if trial.status == "unknown" or (trial.status == "holds" and trial.is_hollow):
            return None
        stated = [source.claim for source in trial.premises]
        if reason := self._ambiguity(trial):
            self.excuses.append(unchecked(reason, "ambiguous"))
            return None
        rounded = ""
        if trial.status != "holds":
            rounded = Digits(inquiry, trial).verdict()
            if rounded == "unsure" and (trial.is_numeric or not trial.sources):
                self.excuses.append(
                    unchecked(
                        "the sides differ by no more than the rounding of the inputs may explain"
                    )
                )
            if rounded != "holds":
                return None
        if trial.lacks_a_value or misreads_units(self.claim, stated, trial.manner):
            return None
        if reason := mislabels_level(self.claim, trial.manner):
            self.excuses.append(unchecked(reason, "ambiguous"))
            return None
        if "lower-sign" in trial.posed.doubts and "lower-sign" not in trial.manner.unusual:
            posed = inquiry.pose(
                inquiry.read(trial.manner.also("lower-sign")), trial.posed.scalars.definitions
            )
            lower = inquiry.trial(posed, trial.pool)
            if lower.status != "holds" and not self._squares_agree(lower):
                if not trial.sources and self._signs_on_both_sides():
                    self.failed.insert(0, lower)
                else:
                    self.excuses.append(unchecked("it holds for the upper sign only", "ambiguous"))
                return None
        if trial.sources and self._is_mistyped_identity(trial):
            return None
        if trial.sources and (
            self._uses_old_value(trial) or (not rounded and self._hides_a_term(trial))
        ):
            return None
        if not trial.sources and (narrow := self._holds_only_narrowly(trial)):
            self.excuses.append(
                unchecked(
                    f"it holds for {narrow} values only, and the text does not say that they are",
                    "ambiguous",
                )
            )
            return None
        for doubt in sorted(trial.manner.unusual & set(EXCUSES)):
            if doubt == "face-value" and self._shows_all_units(trial):
                return None
            if not self._is_fair(doubt, trial):
                self.excuses.append(unchecked(EXCUSES[doubt], "ambiguous"))
                return None
        return self.verified(trial, "to the digits shown" if rounded else "")

    def _ambiguity(self, trial: Trial) -> str | None:
        premises = trial.premises
        put_in = [premise.claim for premise in premises if premise.valued in trial.posed.atoms]
        if put_in and needs_ratio(self.claim, put_in):
            return "it uses a value in decibels, whose conversion to a ratio is not shown"
        as_product = "arguments" in trial.manner.unusual and not trial.sources
        if as_product and trial.status == "holds" and _applies_a_letter(self.claim):
            return "it holds if its brackets are factors, but they look like arguments"
        return None

    def _shows_all_units(self, trial: Trial) -> bool:
        """No prefix is implied where both sides, or all the values put in, have their units."""
        bare = [side for side in (self.claim.left, self.claim.right) if not _has_unit(side)]
        values = [s for s in trial.sources if isinstance(s, Premise) and s.scope != "general"]
        scaled = any(
            node.kind == "number" and len(node.value) > 1 for side in bare for node in side.nodes
        )
        return not bare or (
            bool(values) and not scaled and all(_has_unit(value.claim.right) for value in values)
        )

    def _is_mistyped_identity(self, trial: Trial) -> bool:
        """A special case from further up must not cover a slip in a step of plain algebra."""
        passage = self.claim.chain.passage
        if all(isinstance(s, Premise) and s.chain.passage >= passage for s in trial.sources):
            return False
        bare = self.failed[0] if self.failed and not self.failed[0].sources else None
        if bare is None or self.is_fresh or bare.status != "fails":
            return False
        equates = all(isinstance(s, Premise) and s.sides.rhs.is_Symbol for s in trial.sources)
        if self.accuser.loners(bare) and not equates:
            return False
        if self._mistyped is None:
            self._mistyped = isinstance(self.accuser.alone(bare), Fix)
        return self._mistyped

    def _hides_a_term(self, trial: Trial) -> bool:
        """Whether a term goes untested, as a premise that may not be meant makes it vanish.

        A step may drop such a term, but nobody writes one into a result.
        """
        idle = self.accuser.search.idle_terms(trial)
        premises = trial.premises
        by_default = len(premises) < len(trial.sources)
        in_force = all(map(self.accuser.is_in_force, premises))
        doubtful = by_default or trial.world.loose or not in_force
        is_result = self.first.rhs != 0 and any(p.scope != "general" for p in premises)
        return any(doubtful or (is_result and term in self.claim.right.nodes) for term in idle)

    def _uses_old_value(self, trial: Trial) -> bool:
        """Whether a figure agrees only with a value that a later one has replaced."""
        if not trial.is_numeric:
            return False
        data = [p for p in self.inquiry.premises() if p.scope == "value" and not p.claim.index]
        return any(
            later.valued == source.valued
            and later.chain is not source.chain
            and later.claim.span > source.claim.span
            and later not in trial.sources
            for source in trial.sources
            if isinstance(source, Premise) and source.scope != "general" and source.valued
            for later in data
        )

    def _holds_only_narrowly(self, trial: Trial) -> str:
        """Whoever writes a modulus or a conjugate does not expect it to do nothing."""
        posed = trial.posed
        if posed.is_heavy or not posed.atoms or trial.status != "holds":
            return ""
        batch = trial.world.at(trial.chosen).batch(posed.atoms)
        if any(side.has(sp.Piecewise) for side in (posed.sides.lhs, posed.sides.rhs)):
            return "positive" if self._fails_widened(trial, "signed") else ""
        made_real = (sp.Abs,) if "real" in trial.manner.unusual else ()
        for kinds, doubt, word in (
            ((sp.Abs,), "signed", "positive"),
            ((sp.conjugate, sp.re, sp.im, *made_real), "complex", "real"),
        ):
            written = {n for side in (posed.sides.lhs, posed.sides.rhs) for n in side.atoms(*kinds)}
            plain = [n for n in written if not n.has(Operation) and unknowns(n) <= posed.atoms]
            idle = (
                np.allclose(batch(n), 0 if isinstance(n, sp.im) else batch(n.args[0]))
                for n in plain
            )
            if plain and all(idle) and self._fails_widened(trial, doubt):
                return word
        return ""

    def _fails_widened(self, trial: Trial, doubt: str) -> bool:
        manner = Manner(trial.manner.unusual - {"real"} | {doubt}, trial.manner.reshaped)
        wider = self.inquiry.trial(self.inquiry.pose(replace(trial.posed.sides, manner=manner), {}))
        return wider.status in ("fails", "mixed")

    def _signs_on_both_sides(self) -> bool:
        return all(
            any(n.value in ("±", "∓") for n in side.nodes)
            for side in (self.claim.left, self.claim.right)
        )

    def _squares_agree(self, lower: Trial) -> bool:
        """x = ±a says that x is one of the two."""
        return (
            not self._signs_on_both_sides()
            and lower.ratio is not None
            and abs(lower.ratio + 1) < 1e-6
        )

    def _is_fair(self, doubt: str, trial: Trial) -> bool:
        claim, assumptions = self.claim, self.inquiry.scene.assumptions
        if doubt == "uniform":
            integrals_only = not any(
                n.kind in ("nabla", "operator", "partial")
                or (
                    n.kind == "frac"
                    and n.children[0].items()[:1]
                    and n.children[0].items()[0].letter.base == "d"
                )
                for n in claim.nodes
            )
            return says("uniform", claim.chain.sentence + claim.chain.after) or (
                integrals_only and not trial.sources
            )
        if doubt == "real":
            conjugates = any(
                n.kind == "conjugate" for side in claim.chain.sides for n in side.nodes
            )
            fields = any(
                assumptions.is_conjugated(a) and a.letter.base.isupper() for a in trial.posed.atoms
            )
            moduli = any(n.value in ("|", "re", "im") for n in claim.nodes)
            return not (fields and (conjugates or moduli))
        if doubt == "face-value":
            plain = [side for side in (claim.left, claim.right) if not _has_unit(side)]
            scaled = any(
                (n.kind == "letter" and n.letter.base != r"\pi")
                or n.is_power_of_ten
                or n.value.startswith("0.0")
                for side in plain
                for n in side.nodes
            )
            return len(plain) == 1 and not scaled and not is_plain(plain[0])
        return doubt == "plain-level" and not adds_powers(claim)

    def verified(self, trial: Trial, remark: str = "", code: str = "") -> Ruling:
        trial = (
            self.inquiry.minimal(trial) if trial.world.loose and trial.status == "holds" else trial
        )
        premises = trial.premises
        rests_on = frozenset(c for premise in premises for c in (premise.claim, *premise.rests_on))
        law = trial.law if trial.law is not None and len(premises) < len(trial.sources) else None
        slip = next((premise.slip for premise in premises if premise.slip), None)
        if slip is not None:
            message = f"it carries forward the slip in line {self.line(slip)}"
            return Ruling(
                "inherited",
                "context",
                message,
                sides=trial.posed.sides,
                rests_on=rests_on,
                slip=slip,
            )
        figures = remark == "to the digits shown" or (
            trial.is_numeric and not trial.posed.atoms and not self.accuser.operates
        )
        reasons = ([law.title] if law else []) + ([self.lines(trial)] if premises else [])
        if reasons:
            message = f"it follows from {' and '.join(reasons)}"
        else:
            message = (
                "the arithmetic is right"
                if figures
                else "it holds"
                if code
                else "it holds at every test point"
            )
        code = code or (
            "law"
            if law and not law.is_customary
            else "context"
            if premises
            else "arithmetic"
            if figures
            else "law"
            if law
            else "identity"
        )
        see = law.see if law else None
        if law and see:
            self.laws.dimensions.settle(law.units)
        if law and law.mirrored and not self.laws.conventions.states_time:
            message += ", if time goes as exp(−iωt)"
        return Ruling(
            "verified",
            code,
            f"{message} {remark}".strip(),
            see=see,
            sides=trial.posed.sides,
            rests_on=rests_on,
        )
