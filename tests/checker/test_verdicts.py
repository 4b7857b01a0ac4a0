"""Small documents, with the verdict, the code and the fix of the last claim in each."""

import pytest

from emsym.checker.examination import Examination
from emsym.checker.settings import Settings
from emsym.documents import from_text


def findings(text):
    return Examination(from_text(text), Settings(strict=True)).run().findings


VERIFIED = {
    "identity": [
        r"(a+jb)(a-jb) = a^2+b^2",
        r"\sin(x\pm y) = \sin x\cos y \pm \cos x\sin y",
        r"\frac{1}{1+1/j\omega\tau} = \frac{j\omega\tau}{1+j\omega\tau}",
        r"|1+e^{j\phi}|^2 = 4\cos^2\frac{\phi}{2}",
        r"For integer $n$, $\cos n\pi = (-1)^n$.",
        r"For $x<0$, we have $\sqrt{x^2} = -x$.",
        r"\frac{d}{dx}\ln(\cosh x) = \tanh x",
        r"\lim_{x\to0}\frac{1-\cos x}{x^2} = \frac12",
        r"\sum_{n=1}^{\infty}\frac{1}{n^2} = \frac{\pi^2}{6}",
        r"\sum_{k=1}^{N} k = \frac{N(N+1)}{2}",
        r"\int_0^\infty e^{-at}\cos bt\,dt = \frac{a}{a^2+b^2}",
        r"\int_{-\infty}^{\infty}\frac{\sin x}{x}dx = \pi",
        r"\int_0^{\pi} e^{jx\cos\theta}d\theta = \pi J_0(x)",
        r"\int x e^x dx = (x-1)e^x + C",
        r"\nabla\cdot(f\vec A) = f\nabla\cdot\vec A + \vec A\cdot\nabla f",
        r"\nabla\frac1r = -\frac{\hat r}{r^2}",
        r"\nabla\times(\rho\,\hat\phi) = 2\hat z",
        r"\oint_C \vec F\cdot d\vec l = \iint_S (\nabla\times\vec F)\cdot d\vec S",
        r"\binom{n+1}{2} = \binom{n}{2} + n",
    ],
    "arithmetic": [
        r"\frac{3\times10^8\,\text{m/s}}{2.4\,\text{GHz}} = 12.5\,\text{cm}",
        r"10\log_{10}200 \approx 23\,\text{dB}",
        r"30\,\text{dBm} = 1\,\text{W}",
        r"2\pi\cdot50\,\text{Hz} = 314\,\text{rad/s}",
        r"6.283\cdot50\,\text{Hz} = 314\,\text{rad/s}",
        r"17\,\text{dBm} = -13\,\text{dBW}",
        r"2\,\text{Np/m} = 17.4\,\text{dB/m}",
        r"8.686\times2\,\text{Np/m} = 17.4\,\text{dB/m}",
        r"20\,\text{dBm} - 3\,\text{dB} = 17\,\text{dBm}",
        r"10\log_{10}\frac{2\,\text{W}}{1\,\text{mW}} = 33\,\text{dBm}",
        r"1\,\text{Np} = 8.686\,\text{dB}",
        r"10\log 50 = 17\,\text{dBm}",
        r"57.3\arccos 0.5 = 60^\circ",
        r"180\sin 30^\circ = 90^\circ",
        r"\mu_0 = 1.257\times10^{-6}\,\text{H/m}",
        r"377\cdot2\,\text{A/m} = 754\,\text{V/m}",
        r"3+j4 = 5\angle 53.1^\circ",
        r"2\,\text{eV} = 3.2\times10^{-19}\,\text{J}",
        r"\frac{1}{4\pi\epsilon_0} \approx 9\times10^9\,\text{m/F}",
    ],
    "approximation": [
        r"\sqrt{1+x} \approx 1+\frac x2-\frac{x^2}{8}",
        r"For $a\ll d$, $$\frac{1}{d-a}-\frac{1}{d+a} \approx \frac{2a}{d^2}$$",
        r"\frac{e^x}{1+x+x^2} \approx \frac{1+x}{1+x+x^2}",
        r"e^x = 1+x+\frac{x^2}{2}+\dots",
    ],
    "context": [
        r"$$u = 2v + w$$ so $$v = \frac{u-w}{2}$$",
        r"Let $f(x) = x^3 - x$. Then $f'(x) = 3x^2-1$.",
        r"Let $g(x) = \frac{\sin x}{x}$. Then $g(0) = 1$.",
        r"$$\vec E = E_0 e^{-jkz}\hat x$$ Hence $$\nabla\times\vec E = -jkE_0e^{-jkz}\hat y$$",
        r"$$y = \frac{s}{2} = \frac{p}{q}$$ $$s + y = 3y$$",
        r"$$w = a + b = 3b$$ where $a = 2b$. So $w - b = a$.",
    ],
    "law": [
        r"\nabla\times\vec E = -\frac{\partial\vec B}{\partial t}",
        r"By Snell's law, $n_1\sin\theta_i = n_2\sin\theta_t$.",
        r"Con la conducibilità $g$, $$\delta = \sqrt{\frac{2}{\omega\mu g}}$$",
        r"With $e^{-i\omega t}$, $$\nabla\times\mathbf E = i\omega\mu\mathbf H$$",
    ],
}

WRONG = [
    (r"(a+b)^2 = a^2+ab+b^2", "identity", r"(a+b)^2 = a^2+2ab+b^2"),
    (r"(a+b)^2 = a^2+b^2", "identity", None),
    (r"\cos(x\pm y) = \cos x\cos y \pm \sin x\sin y", "identity", None),
    (r"\frac{d}{dx}\cos 2x = 2\sin 2x", "identity", r"\frac{d}{dx}\cos 2x = -2\sin 2x"),
    (r"\int_0^a x^2dx = \frac{a^3}{2}", "identity", r"\int_0^a x^2dx = \frac{a^3}{3}"),
    (
        r"\vec a\times(\vec b\times\vec c) = \vec b(\vec a\cdot\vec c)+\vec c(\vec a\cdot\vec b)",
        "identity",
        r"\vec a\times(\vec b\times\vec c) = \vec b(\vec a\cdot\vec c)-\vec c(\vec a\cdot\vec b)",
    ),
    (r"For real $x$, $$\sqrt{x^2+2x+1} = x+1$$", "identity", None),
    (r"\frac{6}{1{,}5} = 4{,}5", "arithmetic", r"\frac{6}{1{,}5} = 4{,}0"),
    (r"5\,\text{mm} = 5\,\text{cm}", "arithmetic", r"5\,\text{mm} = 0.5\,\text{cm}"),
    (r"5\,\text{m} = 5\,\text{s}", "dimension", None),
    (r"5\,\text{m} = 6\,\text{s}", "dimension", None),
    (
        r"With $U = 6\,\text{V}$ and $R = 2\,\Omega$, $$I = \frac{U}{R} = 3\,\text{mA}$$",
        "context",
        ...,
    ),
    (r"17\,\text{dBm} = 17\,\text{dBW}", "arithmetic", None),
    (r"2\,\text{Np/m} = 2.0\,\text{dB/m}", "arithmetic", r"2\,\text{Np/m} = 17\,\text{dB/m}"),
    (r"40\,\text{dBW} = 100\,\text{W}", "arithmetic", r"40\,\text{dBW} = 10000\,\text{W}"),
    (r"\cos 60^\circ = -0.952", "arithmetic", ...),
    (r"\arcsin 0.5 = 0.524^\circ", "arithmetic", ...),
    (r"10\,\text{dBm} = 10\,\text{W}", "arithmetic", r"10\,\text{dBm} = 0.01\,\text{W}"),
    (r"1\,\text{W} = 20\,\text{dBm}", "arithmetic", ...),
    (r"\sqrt{1+u} \approx 1+u", "approximation", ...),
    (r"\frac{1}{1-u} \approx 1-u", "approximation", r"\frac{1}{1-u} \approx 1+u"),
    (r"(1+u)^3 \approx 1+u", "approximation", r"(1+u)^3 \approx 1+3u"),
    (r"\frac{1+u}{1-u} \approx 1+u", "approximation", r"\frac{1+u}{1-u} \approx 1+2u"),
    (r"\mu_0 = 1.257\times10^{-6}\,\text{F/m}", "dimension", None),
    (r"2^{-80} = 2^{-81}", "arithmetic", None),
    (r"\cos x \approx 1-x^2", "approximation", r"\cos x \approx 1-\frac{1}{2}x^2"),
    (r"\nabla\cdot\vec E = \vec B\times\vec E", "shape", None),
    (r"The wavelength is $$\lambda = \frac{\omega}{2\pi c_0}$$", "dimension", ...),
    (
        r"$$\phi = \omega t - kz$$ $$v = \omega/k$$ Therefore $$\phi = k(vt + z)$$",
        "context",
        r"\phi = k(vt - z)",
    ),
    (
        r"\nabla\times\vec E = \frac{\partial\vec B}{\partial t}",
        "law",
        r"\nabla\times\vec E = -\frac{\partial\vec B}{\partial t}",
    ),
    (
        r"With $e^{j\omega t}$, $$\nabla\times\mathbf E = j\omega\mu\mathbf H$$",
        "law",
        r"\nabla\times\mathbf E = -j\omega\mu\mathbf H",
    ),
    (
        r"Der Brewster-Winkel: $$\tan\theta_B = \frac{n_1}{n_2}$$",
        "law",
        r"\tan\theta_B = \frac{n_2}{n_1}",
    ),
]

NEVER_JUDGED = [
    r"1\,\text{mS} = 1\,\text{ms}",
    r"g(a+b) = g(a)+g(b)",
    r"Let $G = 6\,\text{dB}$ and $P = 2\,\text{W}$. Then $GP = 8\,\text{W}$.",
    r"Let $G = 6\,\text{dB}$ and $P = 2\,\text{W}$. Then $GP = 12\,\text{W}$.",
    r"\cos 60 = 0.5",
    r"\arctan\sqrt3 = 60",
    r"\frac{3\times10^8}{2.4\,\text{GHz}} = 12.5\,\text{cm}",
    r"5\,\text{dBm} + 5\,\text{dBm} = 10\,\text{dBm}",
    r"4\,\text{km} = 4",
    r"With $\alpha = 0.5\,\text{Np/m}$ we get $\alpha = 0.5\,\text{dB/m}$.",
    r"With $U = 6$ and $R = 2$, $$I = \frac{U}{R} = 3\,\text{mA}$$",
    r"In Gaussian units, $1\,\text{F} = 1\,\text{m}$.",
    r"1\,\text{eV} = 11604\,\text{K}",
    r"511\,\text{keV} = 9.11\times10^{-31}\,\text{kg}",
    r"1\,\text{cm}^{-1} \approx 30\,\text{GHz}",
    r"50\,\text{Hz} = 314\,\text{rad/s}",
    r"2\,\text{kHz} = 2\times10^3\,\text{rad/s}",
    r"Midway between two long wires, $$B = \frac{\mu_0I}{\pi r}$$",
    r"|a+b| = |a|+|b|",
    r"|w|^2 = w^2",
    r"\Re(ab) = \Re(a)\Re(b)",
    r"With $e^{j\omega t}$, $$\vec k = \vec\beta + j\vec\alpha$$",
    r"A line with $Z_0 = 50\,\Omega$",
    r"W = \frac12\mu H^2",
    r"x^2 - 3x + 2 = 0",
    r"The modes require $\tan ka = ka$.",
    r"Z = R + jX",
    r"\nabla^2\psi = 0",
    r"$$u = Ae^{-jkz}$$ The other wave is $$u = Ae^{jkz}$$",
    r"Take $a = 2\,\text{cm}$. Later we use $a = 3\,\text{cm}$.",
    r"\vec E = E_0\cos\omega t",
    r"It is a mistake to write $\sqrt{a+b} = \sqrt a+\sqrt b$.",
    r"x\int_0^1 f(x)\,dx = \int_0^1 xf(x)\,dx",
    r"f(x) = f(y)",
    r"\nabla(fg) = f\nabla g",
    r"\frac{3\cdot10^8}{10^{10}} = 0.03\,\text{cm}",
    r"\binom{n}{2} = n^2",
    r"For $r<a$, $$V(r) = r/a$$ and for $r>a$, $$V(r) = a/r$$ So $$V(a/2) = V(2a)$$",
]


@pytest.mark.parametrize(("code", "text"), [(c, t) for c, texts in VERIFIED.items() for t in texts])
def test_verified(code, text):
    found = findings(text)
    assert (found[-1].verdict, found[-1].code) == ("verified", code)
    assert not [finding for finding in found if finding.verdict == "wrong"]


@pytest.mark.parametrize(("text", "code", "fix"), WRONG)
def test_wrong(text, code, fix):
    last = findings(text)[-1]
    assert (last.verdict, last.code) == ("wrong", code)
    if isinstance(fix, str):
        assert last.fix == fix
    if last.fix:
        assert findings(text.replace(last.latex, last.fix))[-1].verdict == "verified"


@pytest.mark.parametrize("text", NEVER_JUDGED)
def test_neither_blessed_nor_accused(text):
    assert findings(text)[-1].verdict in ("given", "unchecked")


def test_only_the_first_false_line_is_wrong():
    text = "$$A = (x+1)^2 - x^2 = 2x - 1$$\nThus\n$$3A = 6x - 3$$\nbut\n$$2A = 4x + 2$$"
    verdicts = [finding.verdict for finding in findings(text)]
    assert verdicts == ["given", "wrong", "inherited", "verified"]
    assert "line 1" in findings(text)[2].message


@pytest.mark.parametrize(
    ("right", "slipped"),
    [
        (r"\vec D = \epsilon_0\vec E + \vec P", r"\vec D = \epsilon_0\vec E - \vec P"),
        (r"\vec B = \mu_0(\vec H + \vec M)", r"\vec B = \mu_0(\vec H + 2\vec M)"),
        (r"k_- = \omega(\sqrt{\mu\epsilon} - \xi)", r"k_+ = \omega(\sqrt{\mu\epsilon} - \xi)"),
    ],
)
def test_no_default_or_renaming_covers_a_slip_in_a_law(right, slipped):
    assert findings(right)[-1].verdict == "verified"
    assert findings(slipped)[-1].verdict != "verified"


def test_an_old_special_case_covers_no_slip():
    text = r"Nothing is reflected if $p = q$. In general $$1 - \frac{p-q}{p+q} = \frac{2q}{p+p}$$"
    assert findings(text)[-1].verdict == "wrong"


def test_a_long_formula_copied_with_a_slip():
    formula = r"$$w = \frac{a^2 \sin pq + b^2 \cos pq}{(a + b)^2 + 4 p q} + \frac{p}{a q}$$"
    text = formula + "\n# Later\n"
    assert findings(text + formula)[-1].verdict == "verified"
    assert findings(text + formula.replace("4 p", "3 p"))[-1].fix == formula.strip("$")
    assert findings(text + formula.replace("+ 4", "- 4"))[-1].verdict == "given"


def test_a_new_problem_ends_old_values():
    first = "# Problem 1\n$b = 2\\,\\text{m}$\n"
    claim = "So $$b^2 = 4\\,\\text{m}^2$$"
    assert findings(first + claim)[-1].verdict == "verified"
    assert findings(first + "# Problem 2\n" + claim)[-1].verdict == "unchecked"


def test_gaussian_units_are_recognised():
    claim = (
        r"the force between charges $q_1$ and $q_2$ at a distance $r$ is $$F = \frac{q_1q_2}{r^2}$$"
    )
    assert findings("In Gaussian units " + claim)[-1].verdict == "verified"
    assert findings(r"With $\epsilon_0$, " + claim)[-1].verdict == "wrong"


def test_a_law_names_its_derivation():
    (finding,) = findings(r"\nabla\times\vec E = \frac{\partial\vec B}{\partial t}")
    assert "faraday" in finding.see


@pytest.mark.parametrize(
    ("text", "code"),
    [
        (r"$(a+b)(a-b = 1$ and $1+1=2$", "syntax"),
        (r"$\mystery x = 1$ and $1+1=2$", "unknown-command"),
        (r"$\def\a{\a\a}\a = 1$ and $1+1=2$", "syntax"),
        (r"$9^{9^{9^9}} = 1$ and $1+1=2$", "unsupported"),
        ("$" + "(" * 500 + "1" + ")" * 500 + "=1$ and $1+1=2$", "unsupported"),
    ],
)
def test_the_rest_goes_on_after_an_unreadable_formula(text, code):
    first, second = findings(text)
    assert (first.verdict, first.code, second.verdict) == ("unchecked", code, "verified")


def test_work_on_a_claim_is_limited(monkeypatch):
    monkeypatch.setattr("emsym.checker.examination.STEPS", 10)
    (finding,) = findings(r"\nabla\times\nabla f = 0")
    assert (finding.verdict, finding.code) == ("unchecked", "timeout")
