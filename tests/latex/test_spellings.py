"""Each odd spelling is read as the plain one beside it, or is refused."""

import pytest

from emsym.checker.claims.alphabet import Alphabet
from emsym.checker.claims.chains import statements_of
from emsym.checker.claims.readings import first_reading
from emsym.documents import from_text
from emsym.latex import lexicon
from emsym.latex.macros.guesses import guess
from emsym.latex.reader import shape_of
from emsym.latex.tokens import ReadError


def read(latex):
    """The sign and the two terms of each claim."""
    found = statements_of(from_text(latex, kind="formula"))
    if found.unread:
        raise found.unread[0][1]
    alphabet = Alphabet(found.chains)
    trees = (((claim.left.tree, claim.right.tree), claim.sign) for claim in found.claims)
    return [(sign, first_reading(pair, alphabet).sides) for pair, sign in trees]


def rows(table):
    return [tuple(map(str.strip, row.split("  is  "))) for row in table.strip().split("\n")]


def cases(body):
    return rf"V = \begin{{cases}} {body} \end{{cases}}"


SIGNS = r"""
a = b => c = g  is  a = b \Rightarrow c = g
a = b <=> c = g  is  a = b \iff c = g
a = b -> c = g  is  a = b \Rightarrow c = g
a = b \xRightarrow{(2)} c = g  is  a = b \Rightarrow c = g
a =^{(1)} b  is  a = b
a \hat{=} b  is  a \leftrightarrow b
a = b \ldots (1)  is  a = b
a = b \dots\dots (ii)  is  a = b
a = b ---(1)  is  a = b
a = b\ \ \ \ (3)  is  a = b
a = b \quad\blacksquare  is  a = b
a = n(n-1)\cdots(1)  is  a = n(n-1)\cdots 1
a = {}^1\!/_2 + ½  is  a = \frac12 + \frac12
a = q/\in_0 + \mu_o + \epsilon_\circ  is  a = q/\epsilon_0 + \mu_0 + \epsilon_0
a = \Re e\{z\} + \mathbb{I}m[w]  is  a = \Re(z) + \Im(w)
a = \Re e^{jx}  is  a = \Re(e^{jx})
a = 5\,\underline{/30^\circ}  is  a = 5\angle 30^\circ
\angle\Gamma = a  is  \arg\Gamma = a
a = A e^{jx} + c.c.  is  a = A e^{jx} + (A e^{jx})^*
a = \frac12(A + B - \text{c.c.})  is  a = \frac12(A + B - (A + B)^*)
a = E_{||} + H_{//} + D_{\|}  is  a = E_\parallel + H_\parallel + D_\parallel
a = x^2\Big]_0^1  is  a = \left[x^2\right]_0^1
a = U * I + 2 * x  is  a = U I + 2x
a = E^{2*}  is  a = E^{*2}
a = b \quad | \cdot 2 \\ 2a = 2b \quad /:2  is  a = b \\ 2a = 2b
a = |b| \quad | -c  is  a = |b|
a = b \quad | c = g  is  a = b \quad c = g
& a = b \\ & Y  is  a = b
a &= b \\ & Y  is  a = b Y
(a)\; a = b \ \&\ c = g  is  a = b, c = g
2) a = b \quad\text{(ans)}  is  a = b
a = \dddot x  is  a = \frac{d^3 x}{dt^3}
"""
WORDS = r"""
a = Ecos\theta + rsin\theta cos\phi  is  a = E\cos\theta + r\sin\theta\cos\phi
a = Asinh(x) + coskz  is  a = A\sinh(x) + \cos kz
a = ln x + tg\delta + sqrt(b)  is  a = \ln x + \tan\delta + \sqrt b
R = R1 R2/(R1 + R2)  is  R = R_1 R_2/(R_1 + R_2)
a = B2\pi r + j2  is  a = 2\pi r B + 2j
d(n - 1) = a  is  (n - 1) d = a
N = ln  is  N = n l
a = cost  is  a = \mathrm{cost}
VSWR = a  is  \mathrm{VSWR} = a
\text{e.m.f.} = a  is  emf = a
"""
UNITS = r"""
F = 5\text{ mN to the right}  is  F = 5\text{ mN}
F = 5\text{ mN (attractive)}  is  F = 5\text{ mN}
a = 5\text{ at the centre}  is  a = 5
\vec E = 3\hat x \quad\text{kV/m}  is  \vec E = 3\hat x\text{ kV/m}
k = 9\times10^9\frac{Nm^2}{C^2}  is  k = 9\times10^9\text{ N m^2/C^2}
a = 8.85\,C^2/(N\cdot m^2)  is  a = 8.85\text{ F/m}
E = 5\left[\frac{V}{m}\right]  is  E = 5\text{ V/m}
k = 20\pi(rad/m)  is  k = 20\pi\text{ rad/m}
C = 5\text{ microfarads}  is  C = 5\,\mu\text{F}
V = \SI{5}{\mm\tothe{3}}  is  V = 5\text{ mm}^3
V = \SI{5}{\V\per\cm}  is  V = 5\text{ V/cm}
x = \SI{5+-0.1}{m}  is  x = 5\text{ m}
Z = \complexqty{3+4j}{\ohm}  is  Z = (3+4j)\,\Omega
"""
GUESSES = r"""
\vec F = q\paren{\E + \vv v\times\Bvec}  is  \vec F = q(\vec E + \vec v\times\vec B)
\del\cdot\bD = \frac{\del f}{\del t}  is  \nabla\cdot\vec D = \frac{\partial f}{\partial t}
\ux + \ey = \hz  is  \hat x + \hat y = \hat z
a = \pfrac{b}{c}\inv + \pdd{f}{x}  is  a = \left(\frac bc\right)^{-1} + \partial_x^2 f
a = w_\mag + b  is  a = w_{\mag} + b
\ve{x} + \ve{E} = \ve\unitVector{y}  is  \hat x + \vec E = \epsilon\hat y
a = \expected{b} + \partialDerivative{f}{x}  is  a = \langle b\rangle + \partial_x f
a = \d{f}{x}  is  a = \frac{df}{dx}
a = \eval(x^2|_0^1  is  a = \left.x^2\right|_0^1
\def\p#1{\ifnum#1=1 b\else c\fi} a = \p1 + \p2  is  a = b + c
\def\p#1{\ifcat\noexpand#1\relax b\else c\fi} a = \p\mu/\p x  is  a = b/c
\def\q{b}\def\p#1{\ifcsname#1\endcsname b\else c\fi} a = \p q/\p r  is  a = b/c
\DeclareMathAlphabet\fat{OML}{cmm}{b}{it} \fat a = \fat b  is  \vec a = \vec b
a = 5\,\cm  is  a = 5\text{ cm}
\def\rcurs{\includegraphics{r}} a = 1/\rcurs  is  a = 1/\mathcal r
\def\defeq{\mathrel{\rlap{.}=}} a \defeq b  is  a := b
\DeclarePairedDelimiterX\sq[2](){#1+#2} a = \sq*{b}{c}^2  is  a = (b+c)^2
\expandafter\def\csname two\endcsname{2} a = \two  is  a = 2
"""
VECTORS = r"""
\vec F = q\vec v x \vec B  is  \vec F = q\vec v\times\vec B
\vec F = \vec E x  is  \vec F = x\vec E
a = \vec E\circ\vec D  is  a = \vec E\cdot\vec D
\vec F = 2\text{\bf H} + \mbox{\boldmath$\omega$}  is  \vec F = 2\vec H + \vec\omega
\textbf{\^{r}} = \textbf{r'} + \textit{\textbf{a}}  is  \hat r = \vec r' + \vec a
\mathbf{E(r,t)} = \vec{1}_z  is  \vec E(\vec r,t) = \hat z
\vec a = \vec{Il}  is  \vec a = I\vec l
\vec\Delta\vec A = 0  is  \nabla^2\vec A = 0
E⃗ = ℰ x̂ + ẑ  is  \vec E = \mathcal E\hat x + \hat z
"""
OPERATORS = r"""
\vec a=(\partial_x\hat x + \partial_y\hat y)V  is  \vec a=\hat x\partial_x V + \hat y\partial_y V
a = (\hat x\partial_x)\cdot\vec A  is  a = \hat x\cdot\partial_x\vec A
\vec a = (\nabla + \vec k)\times\vec A  is  \vec a = \nabla\times\vec A + \vec k\times\vec A
\vec a = (\nabla^2 + k)\cdot\vec A  is  \vec a = \nabla^2\vec A + k\vec A
\vec a = (2(\vec p\cdot\mathrm{grad}))\vec E  is  \vec a = 2(\vec p\cdot\nabla)\vec E
a = \partial_r r^2\partial_r V  is  a = \partial_r(r^2\partial_r V)
\vec a = \mathrm{grad}'f + \mathrm{rot}_r\vec A  is  \vec a = \nabla'f + \nabla\times\vec A
\vec a = \pmatrix{\partial_x\\\partial_y\\\partial_z}\times\vec A  is  \vec a = \nabla\times\vec A
\vec a = (\partial/\partial x, \partial_y, \frac\partial{\partial z})V  is  \vec a = \nabla V
a = \det\begin{vmatrix}b&c\\g&h\end{vmatrix}  is  a = \begin{vmatrix}b&c\\g&h\end{vmatrix}
a = (d/dr)(1/r)  is  a = \frac{d}{dr}\frac1r
a = \partial_{xy} V + \partial_{tt} V  is  a = \partial_y\partial_x V + \partial_t^2 V
"""


@pytest.mark.parametrize(
    ("odd", "plain"), [row for t in (SIGNS, WORDS, UNITS, GUESSES, VECTORS) for row in rows(t)]
)
def test_spelling(odd, plain):
    assert read(odd) == read(plain) != []


@pytest.mark.parametrize(("odd", "plain"), rows(OPERATORS))
def test_operator_in_brackets(odd, plain):
    assert read(odd) == read(plain)


def test_a_determinant_with_operators_is_written_out():
    table = r"\hat x & \hat y & \hat z \\ \partial_x & \partial_y & 0 \\ 0 & 0 & V"
    written = r"\hat x\partial_y V - \hat y\partial_x V"
    assert read(rf"\vec a = \begin{{vmatrix}}{table}\end{{vmatrix}}") == read(
        rf"\vec a = {written}"
    )


@pytest.mark.parametrize(
    ("odd", "plain"),
    [
        (r"1 & (x<a) \\ 0 & (x>a)", r"1 & x<a \\ 0 & x>a"),
        (r"1; x<a \\ 0; x>a", r"1 & x<a \\ 0 & x>a"),
        (r"1 & x<a \text{ and } y<b \\ 0 & \text{else}", r"1 & x<a, y<b \\ 0 &"),
        (r"1 & x<0 \text{ or } x>a \\ 0 & \text{sonst}", r"1 & x<0 \\ 1 & x>a \\ 0 &"),
        (r"1 & x\in[0,a) \\ 0 & \text{otherwise.}", r"1 & 0\le x<a \\ 0 &"),
    ],
)
def test_cases(odd, plain):
    assert read(cases(odd)) == read(cases(plain))


@pytest.mark.parametrize(
    ("marked", "stated"),
    [
        (r"\underbrace{b}_{\equiv c}", "b = c"),
        (r"\underbrace{b}_0", "b = 0"),
        (r"\underset{=c}{\underbrace{b}}", "b = c"),
        (r"\overset{\to 0}{\overbrace{b}}", r"b \to 0"),
        (r"\cancelto{0}{b}", "b = 0"),
        (r"\cancelto{3}{b}", ""),
        (r"\underbrace{b}_{\text{flux}}", ""),
    ],
)
def test_what_a_brace_states(marked, stated):
    assert read(f"a = {marked}") == read(f"a = b, {stated}")


def test_no_command_of_the_lexicon_is_guessed():
    tables = [table for table in vars(lexicon).values() if isinstance(table, dict | frozenset)]
    commands = {name for table in tables for name in table if name.startswith("\\")}
    assert len(commands) > 500
    assert not [name for name in commands if guess(name)]


@pytest.mark.parametrize("latex", [r"a = 5\E{3}", r"a = \e{jx}"])
def test_a_letter_with_a_group_is_not_guessed(latex):
    with pytest.raises(ReadError, match="is not known"):
        read(latex)


def test_a_unit_is_no_guess():
    (chain,) = statements_of(from_text(r"I = \SI{5}{\A} \w", kind="formula")).chains
    assert chain.statement.guessed == (r"\w",)


def test_a_differential_beside_a_distance():
    with_distance = read(r"dq = \lambda\,dl = \lambda\,dx, \quad V = Ed")
    assert with_distance[:2] == read(r"dq = \lambda\,dl = \lambda\,dx")


def test_signs_in_subscripts_stay_apart():
    ((_, (sun, earth)),) = read(r"M_\odot = M_\oplus")
    assert sun != earth


@pytest.mark.parametrize(
    ("before", "bracket", "is_argument"),
    [
        ("B(r) = c", r"B(2\pi r)", False),
        ("B(r) = c", "B(2r)", True),
        ("B(r) = c", "B(1 + r)", False),
        ("B(r) = c", "B(r + b)", True),
        ("P(-z) = P(z/2)", "P(z + b)", True),
        ("B(-z) = B(z/2)", "B(b + c)", False),
        ("B(b + c) = B(c + b)", "B(b + c)", False),
        ("b = c", r"\mu_0(2)", False),
        ("b = c", "E(x - ct)", True),
        ("b = c", "G(x - x')", True),
        ("b = c", "E(x - b)", False),
        ("b = c", "B(z - b)", True),
    ],
)
def test_a_bracket_is_an_argument_or_a_factor(before, bracket, is_argument):
    _, (_, right) = read(rf"{before} \\ a = {bracket}")[-1]
    assert (right.op == "apply") == is_argument


def test_a_delayed_step_is_no_product():
    assert read(r"a = u(t - \tau)") != read(r"a = (t - \tau) u")


@pytest.mark.parametrize(
    "latex",
    [
        cases(r"0 & \text{inside} \\ q & \text{outside}"),
        cases(r"0 \\ q"),
        cases(r"1 & n > 0 \text{ odd} \\ 0 & \text{else}"),
        r"\vec a = (\vec m\times\nabla)\times\vec B",
        r"h = f * g",
        r"d(xy) = x\,dy + y\,dx",
        r"a = \Delta(b c)",
        r"a = \frac{DB}{Dt}",
        r"a = \SI{5}{\furlong}",
        r"\angle ABC = a",
    ],
)
def test_refused(latex):
    with pytest.raises(ReadError) as caught:
        read(latex)
    assert caught.value.code == "unsupported"


def test_a_binomial_beside_a_matrix_is_a_column():
    def sides(column):
        (chain,) = statements_of(from_text(rf"{column} = \pmatrix{{1\\2}}", kind="formula")).chains
        return [shape_of(side.tree) for side in chain.sides]

    assert sides(r"\binom{a}{b+c}") == sides(r"\pmatrix{a\\b+c}")
