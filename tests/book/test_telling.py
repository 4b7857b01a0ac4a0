"""The folded text against the record that it is made from."""

import re

import pytest

from emsym.algebra import Quantity, Relation
from emsym.book.composing import compose
from emsym.book.document import Display, Paragraph, Span, Style, blocks_of
from emsym.book.line_breaks import slashed
from emsym.book.telling.cases import in_words
from emsym.book.telling.sentences import Cited, sentences
from emsym.latex.printer import Printer, to_latex
from emsym.proof.survey import Survey

a, b, c = (Quantity(name, name, "1") for name in "abc")


def plain(book, text):
    def said(span):
        number = book.numbers.get(span.text)
        forms = {"equation": f"({number})", "link": number, "maths": f"${span.text}$"}
        return forms.get(span.kind, span.text)

    return "".join(map(said, text))


def spans_in(blocks):
    return [span for block in blocks if isinstance(block, Paragraph) for span in block.text]


def rows_in(blocks):
    return [row for block in blocks if isinstance(block, Display) for row in block.rows]


def letters(latex):
    """A formula without what a line break or a display adds to it."""
    return re.sub(r"\\(q?quad|left|right|[Bb]igg?[lr]|cdot|,| )|[{} ,.]", "", latex)


def told(chapter, passage):
    """Its own blocks, and those of its solution if it is set as an exercise."""
    solutions = (e.solution for e in chapter.exercises if e.key == f"exercise-{passage.name}")
    return [*passage.blocks, *next(solutions, ())]


def test_each_stated_formula_has_one_number_and_a_step_is_cited_only_after_it(book, surveyed):
    numbered = []
    for chapter in book.chapters:
        for passage in chapter.passages:
            for block in passage.blocks:
                cited = {span.text for span in spans_in([block]) if span.kind == "equation"}
                assert {key for key in cited if "-step" in key} <= set(numbered), passage.name
                numbered += [row.key for row in rows_in([block]) if row.key in book.numbers]
            assert set(passage.equations) <= set(numbered)
    assert len({book.numbers[key] for key in numbered}) == len(numbered)
    assert set(book.passages) == set(surveyed.results)


def test_folding_hides_no_assumption_definition_or_premise(book, surveyed):
    for chapter in book.chapters:
        shown, owners = {}, {}
        for passage in chapter.passages:
            blocks, result = told(chapter, passage), surveyed.results[passage.name]
            cited = {span.text for span in spans_in(blocks) if span.kind == "equation"}
            own = "".join(row.left + row.right for row in rows_in(blocks))
            own += "".join(span.text for span in spans_in(blocks) if span.kind == "maths")
            shown[passage.name] = letters(own)
            owners |= {row.key: passage.name for row in rows_in(blocks)}
            neighbours = {owners[key] for key in cited if key in owners}
            visible = "".join(shown[name] for name in {passage.name, *neighbours})
            for step in (step for step in result.steps if step.move in ("assume", "define")):
                latex = to_latex(step.relations[0])
                assert letters(latex) in visible or letters(slashed(latex)) in visible, (
                    passage.name,
                    latex,
                )
            # A step that the chapter has taken before is cited, and that step cites the premise.
            earlier = (owners[key] for key in cited if "-step" in key and key in owners)
            lent = {
                p
                for name in earlier
                if name != passage.name
                for p in surveyed.results[name].premises
            }
            assert set(result.premises) <= {key.rpartition("-")[0] for key in cited} | lent, (
                passage.name
            )


def test_a_regime_stands_beside_its_formula_or_in_the_opening_of_its_chapter(book, surveyed):
    for chapter in book.chapters:
        opening = "".join(span.text for span in spans_in(chapter.opening))
        for passage in chapter.passages:
            beside = letters("".join(row.right for row in rows_in(passage.blocks)))
            for latex in map(to_latex, surveyed.results[passage.name].regime):
                assert letters(latex) in beside or slashed(latex) in opening, passage.name


def test_a_premise_is_cited_and_not_restated(book):
    first, display, *_ = book.passages["conductor_wavenumber"].blocks
    permittivity, wavenumber = (book.numbers[n] for n in ("complex_permittivity", "wavenumber"))
    assert f"{permittivity} into {wavenumber}:" in plain(book, first.text)
    assert [row.left for row in display.rows] == ["k"]


def test_like_steps_share_a_display_and_short_ones_a_chain(book):
    near = [b for b in book.passages["propagation_constants"].blocks if isinstance(b, Display)]
    assert [len(display.rows) for display in near] == [2]
    (row,) = rows_in(book.passages["skin_depth"].blocks)[:1]
    assert row.left == r"\delta" and row.right.startswith(r"= \frac{1}{\alpha} \simeq")


def test_a_case_is_said_in_words(book):
    everything = [block for chapter in book.chapters for block in blocks_of(chapter)]
    texts = [*spans_in(everything), *(s for p in book.passages.values() for s in p.facts)]
    assert [span.text for span in texts if r"\mapsto" in span.text] == []
    words = plain(book, spans_in(book.passages["joule_heating"].blocks))
    assert f"With $\\mathbf{{J}}_{{i}} = 0$, {book.numbers['electric_current']} becomes" in words


@pytest.mark.parametrize(
    ("case", "said"),
    [
        ({a: 0, b: 2 * c}, "a = 0 and b = 2 c"),
        ({a: -a}, "-a in place of a"),
        # "With a = 1" would be false of the a that the formula then shows.
        ({a: 1, b: a}, "1 and a in place of a and b"),
    ],
)
def test_a_case_is_an_equation_only_if_that_is_true_afterwards(case, said):
    changes = [Relation(old, "→", new) for old, new in case.items()]
    assert "".join(span.text for span in in_words(changes, Printer())) == said


def test_the_marks_and_the_appendix_say_what_a_result_rests_on(book, surveyed):
    for name, result in surveyed.results.items():
        passage, kind = book.passages[name], result.evidence.kind
        if kind != "assumption":
            assert passage.mark == kind + "*" * bool(result.hypotheses)
        links = {span.text for span in passage.facts if span.kind == "link"}
        assert {h.origin for h in result.hypotheses} - {name} <= links
        own = any(h.origin == name for h in result.hypotheses)
        assert own == ("Hypotheses: " in plain(book, passage.facts))
    facts = plain(book, book.passages["tangential_continuity"].facts)
    inherited = book.numbers["tangential_e_condition"]
    assert rf"Hypotheses: assumed $\mathbf{{K}} = 0$. Inherits those of {inherited}." in facts
    assert plain(book, book.passages["faraday_law"].facts).startswith(
        "Proved, from the axioms alone"
    )


def test_a_letter_has_the_meaning_that_its_own_chapter_gives_it(book):
    """The radius a of statics and the width a of a guide are equal as symbols."""
    guide = next(c for c in book.chapters if "te10_attenuation" in [p.name for p in c.passages])
    meanings = {s.meaning for p in guide.passages for s in p.symbols if s.latex == "a"}
    assert meanings and not any("radius" in meaning for meaning in meanings)


def test_the_full_record_has_every_step_and_boxes_every_result(catalogue, surveyed):
    results = {result.name: result for result in catalogue.chain(["continuity_equation"])}
    survey = Survey(results, {name: [] for name in results})
    passage = compose("", catalogue.topics, survey, Style(every_step=True)).passages[
        "continuity_equation"
    ]
    steps = [block.label for block in passage.blocks if block.kind == "step"]
    boxes = [block.boxed for block in passage.blocks if block.kind == "display"]
    assert steps == list("12345") and boxes == [False] * 4 + [True]


A, B, C = (Span("equation", f"({n})") for n in (1, 2, 3))


@pytest.mark.parametrize(
    ("move", "why", "cited", "said"),
    [
        ("substitute", "Put it in.", Cited([A], [B]), "Put (2) into (1)"),
        ("substitute", "Put them in.", Cited([A], [B], 1), "Put this and (2) into (1)"),
        ("substitute", "Put in the flux.", Cited([A], [B]), "Put the flux (2) into (1)"),
        # Either equation might be the flux.
        ("substitute", "Put in the flux.", Cited([], [B, C]), "Put in the flux, using (2) and (3)"),
        ("substitute", "Put in the flux.", Cited([], [B], 1), "Put in the flux, using (2)"),
        ("solve", "Solve for the field.", Cited([A]), "Solve (1) for the field"),
        ("solve", "The area cancels.", Cited([A]), "The area cancels. Solve (1)"),
        (
            "localise",
            "Apply it; all is well.",
            Cited([A]),
            "From (1), apply it; all is well",
        ),
        ("solve", "Solve the first for x.", Cited([A]), "Solve (1) for x"),
        ("apply", "Take the curl of Ohm's law.", Cited([A]), "Take the curl of Ohm's law (1)"),
        ("square", "Square it.", Cited(), "Square it"),
        ("dot", "", Cited([A]), "Use (1)"),
    ],
)
def test_citations_are_worked_into_the_reason(move, why, cited, said):
    assert "".join(s.text for s in sentences([(move, why, cited)], is_run=False)) == said


def test_every_line_of_every_stage_is_printed(book, surveyed):
    for chapter in book.chapters:
        # A step that the chapter has taken before is cited, so its stages may stand further up.
        shown = ""
        for passage in chapter.passages:
            inner = [b for w in told(chapter, passage) if w.kind == "working" for b in w.blocks]
            shown += letters("".join(row.left + row.right for row in rows_in(inner)))
            shown += letters("".join(span.text for span in spans_in(inner)))
            steps = surveyed.results[passage.name].steps
            lines = (line for step in steps for stage in step.stages for line in stage.relations)
            for latex in (to_latex(line.rhs) for line in lines):
                assert letters(latex) in shown or letters(slashed(latex)) in shown, passage.name


def test_the_index_gives_its_places_in_the_order_of_the_book(book):
    order = list(book.passages)
    lists = [entry.results for head in book.index for entry in (head, *head.narrower)]
    assert any(len(names) > 1 for names in lists)
    assert all(names == sorted(names, key=order.index) for names in lists)
