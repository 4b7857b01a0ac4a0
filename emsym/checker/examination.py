"""Check one document from top to bottom, keeping in mind what each line states."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable
from dataclasses import replace
from functools import partial

import numpy as np

from emsym.algebra.batch import Budget, OutOfTimeError
from emsym.algebra.components import UnsupportedError
from emsym.algebra.vectors import ShapeError
from emsym.checker.assumptions import Assumptions
from emsym.checker.claims import EQUALITIES, Chain, Claim, Reading
from emsym.checker.context import Context, subject_of
from emsym.checker.conventions import Conventions
from emsym.checker.conversions import changes_units, correspondence, is_plain, omits_a_unit
from emsym.checker.dimensions import Clash, Dimensions
from emsym.checker.findings import Report
from emsym.checker.general import holds_generally
from emsym.checker.inquiry import UNREADABLE, Inquiry, Scene
from emsym.checker.judge import Judge
from emsym.checker.knowledge import says
from emsym.checker.laws import Laws
from emsym.checker.letters import Letters
from emsym.checker.memory import Memory
from emsym.checker.placing import finding_for, placed
from emsym.checker.readings import Sides, first_reading, unit_names
from emsym.checker.rulings import Ruling, unchecked
from emsym.checker.settings import Settings
from emsym.checker.shapes import is_misshapen
from emsym.checker.trials import Setting
from emsym.checker.variation import Variation
from emsym.documents import Document
from emsym.documents.limits import TimeLimitError, time_limit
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
        self.memory = Memory(self.scene, self.rulings)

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
                self.memory.look_ahead(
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
                self.memory.remember(claim, self.rulings[claim])
        except TimeLimitError as error:
            self.rulings[claim] = unchecked(str(error), "timeout")
        except Exception as error:  # SymPy raises many kinds, and one claim must not end the run.
            if self.settings.strict:
                raise
            self.rulings[claim] = unchecked(
                f"it could not be evaluated ({type(error).__name__})", "unsupported"
            )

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
        values = partial(self.scene.data.dimensions, claim)
        clash = self.dimensions.clash(
            claim, inquiry.other_sides, values, gaussian=self.conventions.other_units
        )
        if ruling is not None and (revised := self._with_units(inquiry, ruling, clash)):
            return revised
        slip = self.scene.context.slip_behind(claim, inquiry.first)
        if ruling is not None and ruling.verdict == "wrong":
            # A figure that carried the slip would have been found to, from the values alone.
            drawn = ruling.code in ("context", "law") or ruling.rests_on
            if slip is not None and drawn and not (claim.index and claim.right.is_figure):
                doubted = unchecked(f"it may rest on the slip in line {judge.line(slip)}")
                return replace(doubted, slip=slip)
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

    def _with_units(
        self,
        inquiry: Inquiry,
        ruling: Ruling,
        clash: Clash | None,
    ) -> Ruling | None:
        """Another ruling, if the units that are written say more than the figures do."""
        claim, verified = inquiry.claim, ruling.verdict == "verified"
        if changes_units(inquiry.first):
            if clash and verified and omits_a_unit(claim.left):
                return unchecked("the figures agree, but one of them lacks its unit", "ambiguous")
            if clash:
                return Ruling("wrong", "dimension", clash.message)
            if is_plain(claim.left) and is_plain(claim.right):
                return unchecked("the units of its sides differ in SI", "ambiguous")
        if clash or not verified:
            return None
        if claim.sign in ("=", "≈") and claim.right.is_figure and not self.conventions.other_units:
            links = self.reading.claims_of(claim.chain)[: claim.index + 1]
            if misfit := self.dimensions.misfit_unit(
                claim, links, self.scene.data.dimensions(claim)
            ):
                return Ruling("wrong", "dimension", misfit.message)
        stated = is_plain(claim.right) and unit_names(claim.right.nodes)
        if stated and self.dimensions.has_odd_unit(claim):
            return unchecked("the figure agrees, but the unit does not seem to", "ambiguous")
        return None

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
