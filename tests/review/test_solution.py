"""A submission's results beside the teacher's. Each expectation is worked out by hand."""

import pytest

from emsym.checker.running import reported, surveyed
from emsym.checker.settings import Settings
from emsym.documents import from_text
from emsym.review.problems import problems_of
from emsym.review.solution import Solution

AGREES, DIFFERS, NOT_FOUND = "agrees", "differs", "not found"


def examined(text):
    examination = surveyed(from_text(text), Settings(strict=True))
    return [examination], [reported(examination)]


def compared(solution, submission):
    matches = Solution(*examined(solution)).matches(examined(submission)[0])
    return [match.judgement.agreement for match in matches]


@pytest.mark.parametrize(
    ("teacher", "student", "expected"),
    [
        (r"59.0\,\mathrm{pF}", r"\SI{59.0}{\pico\farad}", AGREES),
        (r"59.0\,\mathrm{pF}", r"5.9\times10^{-11}\,\mathrm{F}", AGREES),
        (r"59\,\mathrm{pF}", r"0{,}05903\,\mathrm{nF}", AGREES),
        (r"59.0\,\mathrm{pF}", r"59.1\,\mathrm{pF}", AGREES),
        (r"59.0\,\mathrm{pF}", r"60\,\mathrm{pF}", DIFFERS),
        (r"59.0\,\mathrm{pF}", r"61.5\,\mathrm{pF}", DIFFERS),
        (r"59.0\,\mathrm{pF}", r"59.0\,\mathrm{nF}", DIFFERS),
        (r"59.0\,\mathrm{pF}", r"59.0\,\mathrm{pH}", DIFFERS),
        (r"59.0\,\mathrm{pF}", r"-59.0\,\mathrm{pF}", DIFFERS),
        (r"59.0\,\mathrm{pF}", "59.0", NOT_FOUND),
        (r"59.0\,\mathrm{pF}", r"5.90\times10^{-11}", NOT_FOUND),
        (r"59.0\,\mathrm{pF}", r"\unknown{59}", NOT_FOUND),
        (r"2\,\mathrm{m}", r"2.4\,\mathrm{m}", DIFFERS),
        (r"1.4\,\mathrm{m}", r"1\,\mathrm{m}", DIFFERS),
        (r"3\,\mathrm{A}", r"4\,\mathrm{A}", DIFFERS),
        (r"3\,\mathrm{A}", "0", DIFFERS),
        ("0", r"0\,\mathrm{V}", AGREES),
        (r"\frac13", "0.333", AGREES),
        ("1.5", "3", DIFFERS),
        (r"30^\circ", r"0.524\,\mathrm{rad}", AGREES),
        (r"30^\circ", r"\pi/6", AGREES),
        (r"30^\circ", r"60^\circ", DIFFERS),
        (r"30^\circ", "30", NOT_FOUND),
        (r"30\,\mathrm{dBm}", r"0\,\mathrm{dBW}", AGREES),
        (r"20\,\mathrm{dBm}", r"100\,\mathrm{mW}", AGREES),
        (r"20\,\mathrm{dBm}", r"20\,\mathrm{dBW}", DIFFERS),
        (r"12.0\,\mathrm{dB}", r"15.0\,\mathrm{dB}", DIFFERS),
        (r"12.0\,\mathrm{dB}", "15.8", NOT_FOUND),
        (r"(30 + j40)\,\Omega", r"50.0\,e^{j0.927}\,\Omega", AGREES),
        (r"(30 + j40)\,\Omega", r"(30 - j40)\,\Omega", DIFFERS),
        (r"\sqrt{\frac{2}{\omega\mu\sigma}}", r"\sqrt2\,(\sigma\mu\omega)^{-1/2}", AGREES),
        (r"\sqrt{\frac{2}{\omega\mu\sigma}}", r"1/\sqrt{\pi f\mu\sigma}", AGREES),
        (r"\sqrt{\frac{2}{\omega\mu\sigma}}", r"\sqrt{\frac{1}{\omega\mu\sigma}}", DIFFERS),
        (r"\sqrt{\frac{2}{\omega\mu\sigma}}", r"\sqrt{\frac{2}{\omega\sigma}}", DIFFERS),
        (r"\frac{8\pi}{3}U_0", r"8.38\,U_0", AGREES),
        (r"\frac{8\pi}{3}U_0", r"\frac{4\pi}{3}U_0", DIFFERS),
        (r"\frac{Q}{4\pi\epsilon_0 a}", r"\frac{Q}{4\pi\varepsilon_0 R}", NOT_FOUND),
        (r"\frac{Q}{4\pi\epsilon_0 a}", r"2.16\,\mathrm{kV}", NOT_FOUND),
        (r"n - \lambda\frac{dn}{d\lambda}", r"n + \lambda\frac{dn}{d\lambda}", DIFFERS),
        (r"\pm 3\,\mathrm{V}", r"3\,\mathrm{V}", NOT_FOUND),
        (r"\frac{ab}{2}", "1/2ab", NOT_FOUND),
        (r"\frac{1}{2ab}", "1/2ab", AGREES),
        (r"100\,\Omega", r"104\,\Omega", NOT_FOUND),
        (r"2.45\,\mathrm{GHz}", r"2.45\,\mathrm{Grad/s}", NOT_FOUND),
        (r"-90^\circ", r"270^\circ", NOT_FOUND),
        (r"5\cos(\omega t)\,\mathrm{V/m}", r"5\cos(\omega t)\,\mathrm{A/m}", DIFFERS),
        (r"5\cos(\omega t)\,\mathrm{V/m}", r"5\cos(\omega t)\,\mathrm{kV/m}", DIFFERS),
        (r"\epsilon_0\epsilon_r A/d", r"\epsilon_0 A/d", DIFFERS),
        (r"1/\sqrt{\mu\epsilon}", "c", NOT_FOUND),
        (r"a\cos\omega t", r"a\sin\omega t", DIFFERS),
        (r"a\,e^{-jkz}", r"a\,(\cos kz - j\sin kz)", AGREES),
    ],
)
def test_one_result(teacher, student, expected):
    assert compared(f"$$X = {teacher}$$", f"$$X = {student}$$") == [expected]


def test_another_convention_is_no_difference():
    sheet = "<!-- emsym: time exp(%swt) -->\n$$Z = R %s j\\omega L$$"
    assert compared(sheet % ("+j", "+"), sheet % ("-i", "-")) == [NOT_FOUND]
    assert compared(sheet % ("+j", "+"), sheet % ("+j", "-")) == [DIFFERS]


def test_vectors_in_two_notations():
    solution = r"$$\vec E = \frac{Q}{4\pi\epsilon_0 r^2}\hat r$$"
    field = r"$$\mathbf{E} = \frac{Q}{4\pi\varepsilon_0 r^%d}\,\mathbf{a}_r$$"
    assert compared(solution, field % 2) + compared(solution, field % 3) == [AGREES, DIFFERS]


PLATES = r"With $A = 200\,\mathrm{cm^2}$ and $d = 3.0\,\mathrm{mm}$, $$C = %s$$"


@pytest.mark.parametrize(
    ("teacher", "student", "expected"),
    [
        (r"\epsilon_0 A/d", r"59.0\,\mathrm{pF}", AGREES),
        (r"\epsilon_0 A/d", r"118\,\mathrm{pF}", DIFFERS),
        (r"59.0\,\mathrm{pF}", r"\epsilon_0 A/d", AGREES),
        (r"59.0\,\mathrm{pF}", r"2\epsilon_0 A/d", DIFFERS),
        (r"\epsilon_0 A/d = 59.0\,\mathrm{pF}", r"\epsilon_0 A/d = 5.90\,\mathrm{pF}", DIFFERS),
        (r"\epsilon_0 A/d = 59.0\,\mathrm{pF}", r"A\epsilon_0 d^{-1}", AGREES),
    ],
)
def test_a_figure_meets_a_formula_through_the_data(teacher, student, expected):
    assert compared(PLATES % teacher, PLATES % student) == [AGREES, AGREES, expected]


def test_a_wrong_formula_does_not_pass_because_a_datum_is_one():
    sheet = r"Take $$n = 1$$ and $$w = %s$$"
    assert compared(sheet % "u/n", sheet % "un")[1] == DIFFERS


def test_a_students_own_abbreviation_is_written_out():
    student = r"Let $K = 1/(4\pi\epsilon_0)$. Then $$V = %s KQ/r$$"
    solution = r"$$V = \frac{Q}{4\pi\epsilon_0 r}$$"
    assert compared(solution, student % "") + compared(solution, student % 2) == [AGREES, DIFFERS]


def sheet(*results):
    return "".join(f"{head}\n\n$$I = {value}\\,\\mathrm{{A}}$$\n\n" for head, value in results)


TWO = sheet(("# Problem 1", 1.25), ("# Problem 2", 3.75))


@pytest.mark.parametrize(
    ("results", "expected"),
    [
        ((("## Aufgabe 2", 3.75), ("## Aufgabe 1", 1.25)), [AGREES, AGREES]),
        ((("# Problem 1", 3.75), ("# Problem 2", 1.25)), [DIFFERS, DIFFERS]),
        ((("# Problem 2", 1.25),), [NOT_FOUND, DIFFERS]),
        ((("# 1. The loop", 1.25), ("# 2. The coil", 9.5)), [AGREES, DIFFERS]),
        ((("1. Loop", 1.25), ("2. Coil", 9.5)), [AGREES, DIFFERS]),
        ((("No heading.", 3.75),), [NOT_FOUND, AGREES]),
        ((("No heading.", 9.5),), [NOT_FOUND, NOT_FOUND]),
        ((("# Problem 1", 9.5), ("No, rather", 1.25)), [AGREES, NOT_FOUND]),
        ((("# Problem 1", 1.25), ("No, rather", 9.5)), [NOT_FOUND, NOT_FOUND]),
    ],
)
def test_problems(results, expected):
    assert compared(TWO, sheet(*results)) == expected


def test_parts():
    solution = sheet(("# Problem 1\n\n(a) Open", 1.25), ("(b) Closed", 3.75))
    swapped = sheet(("# Problem 1a", 3.75), ("# Problem 1b", 1.25))
    assert compared(solution, swapped) == [DIFFERS, DIFFERS]
    assert compared(solution, sheet(("# Problem 1", 1.25), ("Then", 9.5))) == [AGREES, DIFFERS]


def test_another_letter_may_agree_but_never_differs():
    solution, student = r"$$\delta = 2.52\,\mathrm{mm}$$", r"$$d_s = %s\,\mathrm{mm}$$"
    found = [compared(solution, student % value)[0] for value in ("2.52", "3.10", "2.5")]
    assert found == [AGREES, NOT_FOUND, NOT_FOUND]


def test_what_is_a_result():
    text = r"""For $z = 0$, and as $\nabla\cdot\vec D = \rho$ and $x < 1$, we get
    $$P = UI$$ and so $$P = 3.5\,\mathrm{W}$$ $$\alpha = \beta = 0.4\,\mathrm{m^{-1}}$$
    $$|\Gamma| = 0.25$$ $$V(r) = b/r$$ $$V(0) = 3\,\mathrm{V}$$"""
    results = Solution(*examined(text)).results
    assert [r.latex(r.name) for r in results] == r"P \alpha \beta |\Gamma| V(r) V(0)".split()


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (r"\section*{Sheet 3, question 2} @ \section*{Question 04 (b)} @", ["2", "4 (b)"]),
        (r"\section{A}" + r"\begin{problem} @ \end{problem}" * 2, ["1", "2"]),
        (r"\section{A} \begin{problem}{7} @ \end{problem} \begin{problem}[2.1] @", ["7", "2.1"]),
        (
            r"\section{A} \begin{enumerate} \item @ \item"
            r"\begin{enumerate} \item @ \item @ \end{enumerate} \end{enumerate}",
            ["1", "2 (a)", "2 (b)"],
        ),
        (
            r"\section{A} \begin{questions} \question @ \question \begin{parts} \part @",
            ["1", "2 (a)"],
        ),
        ("# Exercise sheet 6\n@ $x$\n\n**6.1** @\n\n**6.2** @", ["", "6.1", "6.2"]),
        ("# Übung 6\n$x$\n\n## Aufgabe 1\n@\n\n### a) Feld\n@\n\n## Q2\n@", ["1", "1 (a)", "2"]),
        ("# 50 Hz mains\n$x$ @", [""]),
    ],
)
def test_the_numbers_of_problems(text, expected):
    (problems,) = problems_of([from_text(text)])
    assert [str(problems.at(n)) for n, sign in enumerate(text) if sign == "@"] == expected
