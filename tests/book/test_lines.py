import pytest

from emsym.book.displays import LINE, Equation, displays, width_of
from emsym.book.index import index_of
from emsym.book.line_breaks import broken, slashed
from emsym.book.spans import with_letters


def test_a_long_formula_breaks_at_its_outermost_signs():
    lines = broken(r"a = b \left[c d + \left(e + f\right) g - h k\right] + m", 14)
    assert len(lines) > 1
    assert all(line.count(r"\left") == line.count(r"\right") for line in lines)
    assert r"\left(e + f\right)" in "".join(lines)


@pytest.mark.parametrize("latex", [r"a \leftrightarrow b + c + d + e + f", r"a = b + c + d \, "])
def test_an_arrow_is_no_bracket_and_a_formula_may_end_in_a_space(latex):
    assert len(broken(latex, 8)) > 1


@pytest.mark.parametrize(
    ("built_up", "in_text"),
    [
        (r"n = \frac{k_{2}}{k_{1}}", "n = k_{2}/k_{1}"),
        (r"S = \frac{P}{4 \pi R^{2}}", r"S = P/(4 \pi R^{2})"),
        (r"a = \frac{b - c}{b + c}", "a = (b - c)/(b + c)"),
        (r"E = \frac{q}{a} \hat{r}", r"E = (q/a) \hat{r}"),
        (r"\frac{\partial B}{\partial t} = 0", r"\partial B/\partial t = 0"),
        (r"a = \frac{b}{\frac{c}{d}}", "a = b/(c/d)"),
        (r"a = \frac{\sin \theta}{n}", r"a = (\sin \theta)/n"),
        (r"a = \frac{1}{2} \theta", r"a = (1/2) \theta"),
    ],
)
def test_a_fraction_in_a_sentence_keeps_its_meaning(built_up, in_text):
    assert slashed(built_up) == in_text


def test_a_long_chain_has_a_row_for_each_side_and_one_number():
    sides = [f"= {' + '.join([letter] * 12)}" for letter in "bc"]
    (display,) = displays([Equation("a", sides, r"\text{for } a > 0", "key")], stop=".")
    assert [row.left for row in display.rows if row.left] == ["a"]
    assert [row.key for row in display.rows][-2:] == [None, "key"]
    assert display.rows[-1].right.endswith("a > 0.") and width_of(display.rows) <= LINE + 1


@pytest.mark.parametrize(
    ("words", "letters"),
    [
        ("Write D through E.", ["D", "E"]),
        ("A sheet on the plane z = 0, e.g. a wall", ["z = 0"]),
        ("It's 3 m at 2 V/m, as I said", []),
    ],
)
def test_only_a_letter_that_stands_alone_is_set_as_maths(words, letters):
    assert [span.text for span in with_letters(words) if span.kind == "maths"] == letters


def test_the_index_files_a_title_under_both_its_nouns_and_leaves_out_a_sentence():
    titles = ["The power of a dipole", "Power in a guide", "Charge leaves the conductor"]
    index = index_of((title, str(number)) for number, title in enumerate(titles))
    assert [entry.words for entry in index] == ["Dipole, power of", "Guide, power in", "Power"]
    assert [(n.words, n.results) for n in index[2].narrower] == [
        ("in a guide", ["1"]),
        ("of a dipole", ["0"]),
    ]
