"""Check one document from top to bottom, keeping in mind what each line states."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable
from dataclasses import replace

import numpy as np
import sympy as sp

from emsym.algebra.batch import Budget, OutOfTimeError
from emsym.algebra.components import UnsupportedError
from emsym.algebra.vectors import Cross, Dot, ShapeError
from emsym.algebra.written import CONSTANT, OMITTED, UNITS
from emsym.checker.assumptions import Assumptions
from emsym.checker.claims import EQUALITIES, Chain, Claim, Reading
from emsym.checker.context import Condition, Context, Premise, subject_of
from emsym.checker.conventions import Conventions
from emsym.checker.conversions import changes_units, correspondence, is_plain, omits_a_unit
from emsym.checker.dimensions import Dimensions
from emsym.checker.expansion import symbols_in
from emsym.checker.findings import Report
from emsym.checker.general import holds_generally
from emsym.checker.inquiry import UNREADABLE, Inquiry, Scene
from emsym.checker.judge import Judge
from emsym.checker.knowledge import says
from emsym.checker.laws import Laws
from emsym.checker.letters import Letters
from emsym.checker.placing import finding_for, placed
from emsym.checker.readings import Sides, first_reading, unit_names
from emsym.checker.rulings import Ruling, unchecked
from emsym.checker.settings import Settings
from emsym.checker.shapes import is_misshapen
from emsym.checker.trials import Setting
from emsym.checker.variation import Variation
from emsym.documents import Document
from emsym.documents.limits import TimeLimitError, time_limit
from emsym.latex.meaning import is_vector
from emsym.latex.tokens import ReadError
from emsym.latex.tree import Letter

#: The work allowed for one claim: about a second, and then a limit on the clock as a last resort.
STEPS, SECONDS = 200_000, 20
_SAME_SHAPE = (*EQUALITIES, "<", ">", "≤", "≥")


class Examination:
    def __init__(self, document: Document, settings: Settings) -> None:
        self.document = document
        self.reading = reading = Reading(document, settings.macros)
        self.settings = settings = settings.with_directives(document)
        self.letters = letters = Letters(reading.chains, document.prose, settings.vectors)
        self.first: dict[Claim, Sides] = {}
        self.faults: dict[Claim, Exception] = {}
        for claim in reading.claims:
            try:
                trees = claim.left.tree, claim.right.tree
                with time_limit(SECONDS / 2, "reading it"):
                    self.first[claim] = first_reading(
                        trees, letters, same_shape=claim.sign in _SAME_SHAPE
                    )
            except Exception as error:  # It becomes the reason why this claim is unchecked.
                self.faults[claim] = error
        problems = {
            n + 1 for n, heading in enumerate(document.headings) if says("problem", heading.title)
        }
        assumptions = Assumptions(letters, reading.chains, settings.kinds)
        self.scene = Scene(
            reading,
            letters,
            assumptions,
            Context(problems),
            self.first,
            self._settings(),
            self._spellings(),
        )
        self.dimensions = Dimensions(
            letters, reading.chains, self.first, document.prose, settings.dimensions
        )
        self.conventions = Conventions(reading, letters, self.first, settings)
        self.laws = Laws(self.scene, self.dimensions, self.conventions)
        self.rulings: dict[Claim, Ruling] = {}

    def _settings(self) -> dict[Claim, Setting]:
        exprs = {claim: (sides.lhs, sides.rhs) for claim, sides in self.first.items()}
        own = {claim: Variation(self.letters).survey(pair) for claim, pair in exprs.items()}
        whole = Variation(self.letters)
        sections: dict[int, Variation] = defaultdict(lambda: Variation(self.letters))
        for claim, variation in own.items():
            whole.add(variation)
            sections[claim.chain.section].add(variation)
        cylindrical = {n: self._is_cylindrical(n, variation) for n, variation in sections.items()}
        return {
            c: Setting(v.within(whole, sections[c.chain.section]), cylindrical[c.chain.section])
            for c, v in own.items()
        }

    def _is_cylindrical(self, section: int, variation: Variation) -> bool:
        prose = self.reading.prose_of(section)
        return (
            says("cylindrical", prose)
            and not says("spherical", prose)
            and not variation.has_two_angles()
        )

    def _spellings(self) -> dict[Letter, str]:
        found: dict[Letter, str] = {}
        for node in (
            node for claim in self.reading.claims for node in claim.nodes if node.kind == "letter"
        ):
            text = self.document.text[slice(*node.span)]
            text = (
                text.partition("^")[0] if node.upper and "_" not in text.partition("^")[2] else text
            )
            if (
                ("^" not in text or node.letter.sup)
                and text.count("{") == text.count("}")
                and len(text) < 40
            ):
                found.setdefault(self.letters.normal(node.letter), text)
        return found

    def run(self, advance: Callable[[], None] = lambda: None) -> Report:
        by_chain: dict[Chain, list[Claim]] = defaultdict(list)
        for claim in self.reading.claims:
            by_chain[claim.chain].append(claim)
        chains = self.reading.chains
        for number, chain in enumerate(chains):
            if not number or chains[number - 1].formula != chain.formula:
                self._look_ahead(
                    [c for gloss in self.reading.glosses(number) for c in by_chain[gloss][:2]],
                    number,
                )
            self.scene.assumptions.enter(chain)
            for claim in by_chain[chain]:
                with np.errstate(all="ignore"):
                    self._examine(claim)
                advance()
        findings = [
            finding_for(self.reading, claim, ruling) for claim, ruling in self.rulings.items()
        ]
        findings += [
            placed(self.reading, span, unchecked(str(error), error.code, error.span))
            for span, error in self.reading.unread
        ]
        return Report(
            self.document.path,
            tuple(sorted(findings, key=lambda finding: finding._span)),
            self.document,
        )

    def _examine(self, claim: Claim) -> None:
        try:
            with time_limit(SECONDS, "deciding it"):
                self.rulings[claim] = self._in_its_chain(
                    claim, self._ruling(claim), self.reading.claims_of(claim.chain)
                )
                self._remember(claim, self.rulings[claim])
        except TimeLimitError as error:
            self.rulings[claim] = unchecked(str(error), "timeout")
        except Exception as error:  # SymPy raises many kinds, and one claim must not end the run.
            if self.settings.strict:
                raise
            self.rulings[claim] = unchecked(
                f"it could not be evaluated ({type(error).__name__})", "unsupported"
            )

    def _look_ahead(self, glosses: list[Claim], number: int) -> None:
        """A "where" or a "for" after a formula applies to it."""
        context = self.scene.context
        context.glosses, context.glossed_conditions = [], []
        for chain in self.reading.glosses(number):
            self.scene.assumptions.enter(chain)
        for claim in (claim for claim in glosses if claim in self.first):
            sides = self.first[claim]
            if claim.sign not in EQUALITIES:
                context.glossed_conditions.append(self._condition(claim, sides))
            elif (
                not claim.index and subject_of(sides.lhs)[0] is not None and not claim.chain.listed
            ):
                context.glosses.append(Premise(claim, sides, self._scope(claim, sides)))

    def _ruling(self, claim: Claim) -> Ruling:
        if self.settings.silences(self.document.place(claim.right.span[0]).line):
            return unchecked("a comment asks for it to be left alone")
        if claim in self.faults:
            return self._unread(claim, self.faults[claim])
        if reason := correspondence(claim, self.first[claim]):
            return unchecked(reason, "ambiguous")
        inquiry = Inquiry(self.scene, claim, self.first[claim], Budget(STEPS, SECONDS))
        judge = Judge(inquiry, self.laws)
        fallback = None
        try:
            ruling = judge.decide()
        except OutOfTimeError:
            ruling, fallback = None, unchecked("it took too long to decide", "timeout")
        except (UnsupportedError, ShapeError, ReadError) as error:
            ruling, fallback = None, unchecked(str(error), "unsupported")
        # Values are compared as numbers of SI units, so 5 m would pass for 5 s.
        measured = any(node.kind == "unit" for node in claim.nodes)
        if ruling is None or ruling.verdict in ("wrong", "unchecked") or measured:
            ruling = self._with_dimensions(inquiry, judge, ruling)
        if ruling is None and fallback is None and claim.index:
            ruling = self._by_its_start(claim, judge)
        restarts = (
            ruling is None or (ruling.code == "law" and not ruling.rests_on) or ruling.repeats
        )
        if restarts and not claim.index:
            self.scene.context.supersede(inquiry.first, judge.contradicted())
        return ruling or self._undecided(claim, judge, fallback)

    def _with_dimensions(
        self, inquiry: Inquiry, judge: Judge, ruling: Ruling | None
    ) -> Ruling | None:
        claim = inquiry.claim
        values = self.scene.data.dimensions(claim)
        clash = self.dimensions.clash(
            claim, inquiry.other_sides, values, gaussian=self.conventions.other_units
        )
        if ruling is not None and changes_units(inquiry.first):
            if clash and ruling.verdict == "verified" and omits_a_unit(claim.left):
                return unchecked("the figures agree, but one of them lacks its unit", "ambiguous")
            if clash:
                return Ruling("wrong", "dimension", clash.message)
            if is_plain(claim.left) and is_plain(claim.right):
                return unchecked("the units of its sides differ in SI", "ambiguous")
        links = self.reading.claims_of(claim.chain)[: claim.index + 1]
        if claim.sign in ("=", "≈") and claim.right.is_figure and not clash:
            misfit = self.dimensions.misfit_unit(claim, links, values)
            if (
                misfit
                and ruling
                and ruling.verdict == "verified"
                and not self.conventions.other_units
            ):
                return Ruling("wrong", "dimension", misfit.message)
        stated = is_plain(claim.right) and unit_names(claim.right.nodes) and not clash
        if (
            stated
            and ruling
            and ruling.verdict == "verified"
            and self.dimensions.has_odd_unit(claim)
        ):
            return unchecked("the figure agrees, but the unit does not seem to", "ambiguous")
        slip = self.scene.context.slip_behind(claim, inquiry.first)
        if ruling is not None and ruling.verdict == "wrong":
            if slip is not None and (ruling.code in ("context", "law") or ruling.rests_on):
                return unchecked(f"it may rest on the slip in line {judge.line(slip)}")
            return (
                replace(ruling, code="dimension", message=clash.message)
                if clash and ruling.code == "law"
                else ruling
            )
        if clash is None or says("denial", claim.chain.sentence[-100:]):
            return ruling
        slip = self.scene.context.slip_behind(claim, inquiry.first, self.dimensions.is_suspect)
        if slip is not None:
            return Ruling(
                "inherited",
                "context",
                f"its units show that it carries forward the slip in line {judge.line(slip)}",
                slip=slip,
            )
        return judge.mended(Ruling("wrong", "dimension", clash.message))

    def _unread(self, claim: Claim, error: Exception) -> Ruling:
        if isinstance(error, TimeLimitError):
            return unchecked(str(error), "timeout")
        if isinstance(error, RecursionError):
            return unchecked("the formula is nested too deeply", "unsupported")
        if isinstance(error, ShapeError):
            return (
                Ruling("wrong", "shape", str(error))
                if is_misshapen(claim, str(error))
                else unchecked(f"as read, {error}", "ambiguous")
            )
        if claim.sign == "=" and holds_generally(claim.left.tokens, claim.right.tokens):
            return Ruling("verified", "identity", "it holds at every test point")
        if isinstance(error, ReadError):
            return unchecked(str(error), error.code, error.span)
        return unchecked("it could not be evaluated", "unsupported")

    def _undecided(self, claim: Claim, judge: Judge, fallback: Ruling | None) -> Ruling:
        sides, chain = self.first[claim], claim.chain
        named = judge.accuser.subject is not None or (
            subject_of(sides.rhs)[0] is not None and claim.sign in EQUALITIES
        )
        if claim.sign == ":=" or (
            not claim.index and named and claim.sign in ("=", "≈") and not judge.accuser.is_drawn
        ):
            return Ruling("given", "definition", "it gives a letter a meaning or a value")
        if claim.sign in ("↔", "∝", "~"):
            return unchecked("this relation is not supported", "unsupported")
        if (
            (claim.sign not in EQUALITIES and not judge.accuser.is_drawn)
            or judge.accuser.is_posed
            or chain.leads_with("definition")
        ):
            return Ruling("given", "condition", "it is an assumption, or a condition to meet")
        if judge.inquiry.budget.cut_short and fallback is None:
            return unchecked("no way to derive it was found in the time allowed")
        return fallback or unchecked(
            "it is no identity, and does not follow from the lines before or from a known law"
        )

    def _in_its_chain(self, claim: Claim, ruling: Ruling, links: list[Claim]) -> Ruling:
        """After a wrong link, the rest of a chain either carries the slip or leaves it behind."""
        earlier = next(
            (
                c
                for c in links[: links.index(claim)][::-1]
                if self.rulings[c].verdict in ("wrong", "inherited")
            ),
            None,
        )
        if earlier is None:
            return ruling
        before = self.rulings[earlier]
        slip = before.slip or earlier
        line = self.document.place(slip.right.span[0]).line
        if ruling.verdict == "verified" and earlier.index == claim.index - 1:
            patch = before.patch
            if patch is None or patch.span[0] >= earlier.right.span[0]:
                return replace(
                    ruling,
                    verdict="inherited",
                    code="context",
                    slip=slip,
                    message=f"it carries forward the slip in line {line}",
                )
        if (
            ruling.verdict == "wrong"
            and before.verdict == "wrong"
            and earlier.index == claim.index - 1
            and self._skips_slip(earlier, claim)
        ):
            return Ruling(
                "inherited",
                "context",
                f"it differs from the side before only by the slip in line {line}",
                slip=slip,
            )
        return ruling

    def _skips_slip(self, earlier: Claim, claim: Claim) -> bool:
        """Whether A = C in A = B = C, so that B alone is at fault."""
        try:
            ruling = self._bridged(earlier, claim).support()
        except (*UNREADABLE, OutOfTimeError, KeyError):
            return False
        return ruling is not None and ruling.verdict == "verified"

    def _by_its_start(self, claim: Claim, judge: Judge) -> Ruling | None:
        """In Γ = E_r/E_i = …, the first link only says what Γ is, and a law may give its value."""
        *start, _ = self.reading.claims_of(claim.chain)[: claim.index + 1]
        if len(start) != 1 or self.rulings[start[0]].code != "definition" or claim.sign not in "=≈":
            return None
        if not judge.failed or len(judge.accuser.loners(judge.failed[0])) < 2:
            return None
        try:
            bridged = self._bridged(start[0], claim)
            if bridged.accuser.subject is None or bridged.inquiry.is_numeric:
                return None
            ruling = bridged.within(bridged.from_laws, 2) or bridged.against_laws()
        except (*UNREADABLE, OutOfTimeError, KeyError):
            return None
        if ruling is None or (ruling.verdict, ruling.code) not in (
            ("verified", "law"),
            ("wrong", "law"),
        ):
            return None
        if ruling.patch and ruling.patch.span[0] < claim.right.span[0]:
            return None
        return replace(ruling, sides=None)

    def _bridged(self, earlier: Claim, claim: Claim) -> Judge:
        """The judge of A = C, for the links A = B and B = C."""
        bridge = Claim(claim.chain, claim.index, earlier.left, claim.right)
        sides = first_reading((bridge.left.tree, bridge.right.tree), self.letters)
        self.scene.settings[bridge] = self.scene.settings[
            earlier if earlier in self.first else claim
        ]
        return Judge(Inquiry(self.scene, bridge, sides, Budget(STEPS, SECONDS)), self.laws)

    def _condition(self, claim: Claim, sides: Sides) -> Condition:
        if claim.sign in ("<", ">", "≤", "≥") and not symbols_in(sides.lhs * sides.rhs) & set(
            UNITS
        ):
            self.scene.assumptions.bound(claim, sides.lhs, sides.rhs)
        return Condition(claim, claim.sign, sides)

    def _scope(self, claim: Claim, sides: Sides) -> str:
        chain = claim.chain
        figure = not symbols_in(sides.rhs) - set(UNITS)
        measured = any(
            n.kind == "unit" or (n.kind == "number" and ("." in n.value or len(n.value) > 1))
            for n in claim.right.nodes
        )
        if figure and measured:
            return "case" if chain.leads_with("condition") and sides.rhs.has(sp.pi) else "value"
        simple = figure or sides.rhs.is_Symbol
        cued = chain.leads_with("condition") or chain.joint == "("
        lone = subject_of(sides.lhs)[0] is not None
        return (
            "case"
            if (simple and lone and not (chain.formula.display and sides.rhs.is_Symbol))
            or (cued and not chain.formula.display and simple)
            else "general"
        )

    def _remember(self, claim: Claim, ruling: Ruling) -> None:
        context, chain = self.scene.context, claim.chain
        if claim not in self.first or chain.listed:
            return
        stated = self.first[claim]
        sides = ruling.sides if ruling.verdict != "wrong" and ruling.sides else stated
        if "face-value" in sides.manner.unusual:
            sides = stated  # The result keeps its unit, though the sum was done without.
        if claim.sign in ("∥", "⊥") and all(
            getattr(side, "vector", False) for side in (sides.lhs, sides.rhs)
        ):
            product = (Cross if claim.sign == "∥" else Dot)(sides.lhs, sides.rhs)
            context.premises.append(
                Premise(claim, replace(sides, lhs=product, rhs=sp.S.Zero), "case")
            )
        if claim.sign not in ("=", ":=") and ruling.verdict not in ("verified", "wrong"):
            context.conditions.append(self._condition(claim, sides))
        if (
            claim.sign not in EQUALITIES
            or CONSTANT in symbols_in(sides.rhs)
            or sides.rhs.is_infinite
            or "lower-sign" in sides.doubts
        ):
            return
        if ruling.code == "identity" and ruling.verdict == "verified" and not claim.index:
            return
        approximate = (
            claim.sign in "≈~" or OMITTED in symbols_in(sides.rhs) or "digits" in ruling.message
        )
        slip = claim if ruling.verdict == "wrong" else ruling.slip
        versions = [(sides, slip)] + (
            [(ruling.sides, None)] if ruling.verdict == "wrong" and ruling.sides else []
        )
        for version, fault in versions:
            version = self._from_start(claim, version)
            proved = ruling.rests_on or (
                frozenset({claim}) if ruling.verdict == "verified" and claim.index else frozenset()
            )
            scopes = {
                self._scope(claim, version),
                *(p.scope for p in context.premises[-60:] if p.claim in ruling.rests_on),
            }
            scope = next(scope for scope in ("value", "case", "general") if scope in scopes)
            context.add(
                Premise(claim, version, scope, fault, proved, approximate),
                proves=ruling.verdict == "verified",
            )

    def _from_start(self, claim: Claim, sides: Sides) -> Sides:
        """In A = B = C, what is kept of the second link is A = C."""
        start = next((c for c in self.reading.claims_of(claim.chain) if c.index == 0), None)
        if start is None or start is claim or start not in self.first:
            return sides
        exact = all(sign.text in EQUALITIES for sign in claim.chain.signs[: claim.index])
        lhs = (self.rulings[start].sides or self.first[start]).lhs
        try:
            return (
                replace(sides, lhs=lhs)
                if exact and is_vector(lhs) == is_vector(sides.rhs)
                else sides
            )
        except ShapeError:
            return sides
