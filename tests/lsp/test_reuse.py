"""A recheck finds what a full check finds, and tests few claims."""

import random
import re
from contextlib import suppress
from functools import lru_cache
from pathlib import Path

import pytest
from random_edits import EDITS, everything

from emsym.checker.pipeline.examination import Examination
from emsym.checker.settings import Settings
from emsym.documents import from_text
from emsym.lsp.reuse.rechecking import Memory, Reexamination

HOMEWORK = Path(__file__).parents[1] / "benchmarks" / "homework"
STRICT = Settings(strict=True)
STEPS = "Let $u = 3w$.\n\n$$v = 2u$$\n\nHence\n\n$$v = 6w$$\n\nAlso $1+1=2$, and $2+2=4$."


def rechecked(text, memory, kind="md", settings=STRICT):
    """The claims that were tested anew."""
    again = Reexamination(from_text(text, kind=kind), settings, memory)
    found = everything(again.run())
    assert found == everything(Examination(from_text(text, kind=kind), settings).run()), text
    return [text[slice(*claim.span)] for claim in again.tested]


@pytest.mark.parametrize("name", ["a01_charged_sphere.tex", "a06_seawater.md"])
def test_random_edits(name):
    chance, memory, kind = random.Random(name), Memory(), name.rpartition(".")[2]
    text = (HOMEWORK / name).read_text("utf-8")
    claims = len(rechecked(text, memory, kind))
    tested = []
    for edit in chance.sample(list(EDITS.values()), 6):
        text = edit(text, chance)
        tested.append(len(rechecked(text, memory, kind)))
    assert any(0 < count < claims for count in tested)


def test_text_at_the_top_of_a_file_costs_few_tests():
    """This fails if the checker has come to read places or words of the whole document."""
    memory, text = Memory(), (HOMEWORK / "a01_charged_sphere.tex").read_text("utf-8")
    claims = rechecked(text, memory, "tex")
    assert len(rechecked("% A remark.\n" + text, memory, "tex")) < len(claims) / 5


def test_an_edit_reaches_what_rests_on_it_and_no_more():
    memory = Memory()
    rechecked(STEPS, memory)
    tested = rechecked(STEPS.replace("3w", "w + 2w"), memory)
    assert "v = 6w" in tested and "2+2=4" not in tested


def test_messages_follow_their_lines():
    memory = Memory()
    text = "A first sentence, with nothing in it.\n" + STEPS
    rechecked(text, memory)
    assert "v = 6w" not in rechecked("\n" * 9 + text, memory)
    rechecked(text.replace("\n", " "), memory)


def test_a_later_line_and_the_settings_change_an_earlier_verdict():
    memory, text = Memory(), r"$$e^{j\pi} = -1$$ $$j^2 = -1$$ $$K = 2\,\text{m}$$"
    rechecked(text, memory)
    rechecked(text.replace("j\\pi", "i\\pi") + " Now $j = 3$.", memory)
    rechecked(text, memory)
    rechecked(text, memory, settings=STRICT.declaring("K", "kg"))


def test_a_formula_is_read_again_when_another_changes_its_letters():
    memory, text = Memory(), r"$$f(a+b) = fa + fb$$"
    rechecked(text, memory)
    rechecked(text + " Here $f(x) = x^2$.", memory)
    rechecked(r"\def\s{+}" + text.replace("+", r"\s "), memory)
    rechecked(r"\def\s{/}" + text.replace("+", r"\s "), memory)


def test_a_check_that_is_cut_off_loses_nothing():
    def give_up():
        raise KeyboardInterrupt

    memory = Memory()
    rechecked(STEPS, memory)
    with suppress(KeyboardInterrupt):
        Reexamination(from_text(STEPS.replace("3w", "4w - w"), kind="md"), STRICT, memory).run(
            give_up
        )
    assert "2+2=4" not in rechecked(STEPS.replace("3w", "w + 2w"), memory)


@lru_cache(maxsize=1)
def kept_for_each_survey(survey):
    return survey.document.prose.split()


@pytest.mark.parametrize(
    "read",
    [
        lambda examination: examination.survey.document.prose.split(),
        lambda examination: re.search("end", examination.survey.document.prose),
        lambda examination: kept_for_each_survey(examination.survey),
        lambda examination: len(examination._ledger.premises),
    ],
)
def test_whatever_the_checker_comes_to_read_is_noticed(monkeypatch, read):
    inquire = Examination._inquire

    def nosy(examination, claim):
        read(examination)
        return inquire(examination, claim)

    monkeypatch.setattr(Examination, "_inquire", nosy)
    memory = Memory()
    claims = rechecked(STEPS, memory)
    assert rechecked(STEPS + " The end.", memory) == claims
