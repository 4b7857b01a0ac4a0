"""Worked problems: data, a formula and a figure; the fields of a wave; inequalities.

The figures were worked out separately, with ε₀ = 8.854e-12 F/m and μ₀ = 4πe-7 H/m.
"""

import pytest

from emsym.checker.examination import Examination
from emsym.checker.settings import Settings
from emsym.documents import from_text


def findings(text, kind="md"):
    return Examination(from_text(text, kind=kind), Settings(strict=True)).run().findings


def wrong(text, kind="md"):
    return [finding for finding in findings(text, kind) if finding.verdict == "wrong"]


COIL = "A coil has $L = 8$ mH and carries $I = 1.5$ A.\n\n## Solution\n\n"
CHARGE = "With $q = 4$ nC and $r = 6$ cm, "
WAVE = r"$$\vec E = E_0e^{-j\beta y}\hat z$$ "
COSINE = r"$$\vec E = E_0\cos(\omega t - kx)\hat y$$ "
LINE = r"$$V(z) = V_0(e^{-j\beta z} + \Gamma e^{j\beta z})$$ "

# The text, a part of it, a slip in that part's place, and whether the fix restores the text.
SLIPS = [
    (COIL + r"$$\Phi = LI = 12\,\text{mWb}$$", "12", "1.2", True),
    (COIL + r"$$X = LI^2 = 18.0\,\text{mJ}$$", "I^2", "I^3", True),
    (COIL + r"$$W = \frac12LI^2 = 9\,\text{mJ}$$", "{mJ}", "{mW}", False),
    (CHARGE + r"$$E = \frac{q}{4\pi\epsilon_0r^2} = 9.99\,\text{kV/m}$$", "kV/m", "kV", False),
    (
        CHARGE + r"$$E = \frac{q}{4\pi\epsilon_0r^2} = \frac{9\cdot10^9\cdot4\cdot10^{-9}}{0.06^2}"
        r" = 10\,\text{kV/m}$$",
        r"0.06^2} = 10\,\text{kV",
        r"0.6^2} = 100\,\text{V",
        False,
    ),
    (r"A 6 GHz wave in air has $\lambda = c/f = 5.0$ cm.", "5.0", "2.5", True),
    (
        r"With $\tan\delta = 0.004$ and $\beta = 50$ rad/m, "
        r"$$\alpha = \frac{\beta\tan\delta}{2} = 0.10\,\text{Np/m}$$",
        "0.10",
        "0.20",
        True,
    ),
    (WAVE + r"$$\vec H = \frac{E_0}{\eta}e^{-j\beta y}\hat x$$", r"= \frac", r"= -\frac", True),
    (WAVE + r"$$\vec H = \frac{E_0}{\eta}e^{-j\beta y}\hat x$$", r"\hat x", r"\hat z", False),
    (COSINE + r"$$\vec B = \frac{E_0}{c}\cos(\omega t - kx)\hat z$$", r"c}\cos", r"c}\sin", True),
    (
        COSINE + r"$$\vec H = \frac{kE_0}{\omega\mu}\cos(\omega t - kx)\hat z$$",
        r"= \frac",
        r"= -\frac",
        True,
    ),
    (
        LINE + r"$$I(z) = \frac{V_0}{Z_0}(e^{-j\beta z} - \Gamma e^{j\beta z})$$",
        r"- \Gamma",
        r"+ \Gamma",
        False,
    ),
    (r"$$\frac{a^2}{4b} < p \Rightarrow b > \frac{a^2}{4p}$$", "b >", "b <", True),
    (r"$$\frac{a^2}{4b} < p \Rightarrow b > \frac{a^2}{4p}$$", "{4p}", "{2p}", True),
    (r"$\lambda = \lambda_0/n$", "/n", " n", True),
    (r"The refractive index is $n = c/v$.", "c/v", "v/c", True),
    (
        r"$$\oint_C\vec H\cdot d\vec l = \int_S\left(\vec J + \frac{\partial\vec D}{\partial t}"
        r"\right)\cdot d\vec a$$",
        "J +",
        "J -",
        True,
    ),
    (
        r"At normal incidence $$\Gamma = \frac{E_r}{E_i} = \frac{\eta_2-\eta_1}{\eta_2+\eta_1}$$",
        r"{\eta_2-\eta_1}",
        r"{\eta_1-\eta_2}",
        False,
    ),
    (r"$$w = a_1/a_2$$ Thus $$w^2 = w\frac{a_1}{a_2}$$", "{a_1}", "{a_2}", False),
    (
        "$$w = a + b$$ $$u = w^2 - 2ab$$\n\n# Much later\n\n$$u = a^2 + b^2$$",
        "+ b^2",
        "+ b^3",
        True,
    ),
    (
        r"\nabla\cdot(\vec F\times\delta\vec A) = \delta\vec A\cdot(\nabla\times\vec F)"
        r" - \vec F\cdot(\nabla\times\delta\vec A)",
        r"- \vec F",
        r"+ \vec F",
        True,
    ),
]


@pytest.mark.parametrize(("text", "part", "slip", "is_restored"), SLIPS)
def test_the_right_text_is_verified_and_the_slip_is_caught(text, part, slip, is_restored):
    kind = "md" if "$" in text else "formula"
    assert findings(text, kind)[-1].verdict == "verified"
    assert not wrong(text, kind)
    assert text.count(part) == 1
    slipped = text.replace(part, slip)
    (finding,) = wrong(slipped, kind)
    if is_restored:
        assert slipped.replace(finding.latex, finding.fix) == text


@pytest.mark.parametrize(
    "text",
    [
        # A value changes in words.
        COIL + r"At 3 A, $$\Phi = LI = 24\,\text{mWb}$$",
        COIL + r"If we double the current, $$\Phi = LI = 24\,\text{mWb}$$",
        COIL + r"At \SI{3}{\ampere}, $$\Phi = LI = 24\,\text{mWb}$$",
        r"For parallel plates at four times the distance, $$C = \frac{\epsilon_0A}{4d}$$",
        # Numbers are put in with their prefixes.
        COIL + r"$$\Phi = LI = 8\times1.5 = 12\,\text{mWb}$$ $$X = \Phi I = 18\,\text{mJ}$$",
        r"With $f = 5$ GHz, $$\lambda = \frac{300}{f} = 60\,\text{mm}$$",
        r"$f = 3\sqrt{4} = 6$ GHz and $t = 2$ ns, so $$N = ft = 12.0$$",
        # A second case.
        r"With $U = 6$ V, $V = 2U = 12$ V. At the tap we obtain $V = 6.0$ V.",
        r"$$F = \frac{2p}{s^3} = 8.0\,\text{N}$$ and aside $$F = \frac{p}{s^3} = 4.0\,\text{N}$$",
        r"$$D = \frac{\lambda}{10}$$ For the longer wire $$D = \frac{\lambda}{2}$$",
        r"For the TE20 mode the cutoff is twice that of TE10, $f_{c,20} = c/a$.",
        r"$$\vec E = E_0e^{-jkz}\hat x \quad \vec E = E_0e^{-jkz}\hat y$$ "
        r"$$\vec H = \frac{E_0}{\eta}e^{-jkz}\hat y \quad "
        r"\vec H = -\frac{E_0}{\eta}e^{-jkz}\hat x$$",
        r"$$P(a/2) = P\left(-\frac{a}{2}\right)$$",
        r"At $s = 0.2$ m it moves at $$v = ds/dt = 3.0\,\text{m/s}$$",
        r"In a field $E_0 = 5$ V/m, matching at the surface gives $$A = E_0 - B/R^3$$",
        # A letter without a value, beside a large one.
        r"At $f = 9$ GHz, with $u = 6$ m/s, $$v = \frac{u}{\sqrt{1-(f_c/f)^2}} = 8.0\,\text{m/s}$$",
        # Units and levels as people write them.
        r"With $R = 2\,\Omega$ and $J = 3$ A/m it absorbs per square metre $P = RJ^2 = 18$ W.",
        r"With $P = 2$ W, $L = 10\lg(P/1\,\text{mW}) = 33.0\,\text{dBm}$.",
        r"$10\,\text{mV/m} = 80\,\text{dB}\mu\text{V/m}$",
        r"With $a = 4.4$ and $b = 4$ m, $q = 10^9a/b \approx 10^9$.",
        # A weaker bound still follows.
        r"$$\frac{a^2}{4b} < p \Rightarrow b > \frac{a^2}{8p}$$",
    ],
)
def test_right_homework_is_not_accused(text):
    assert not wrong(text)


@pytest.mark.parametrize(
    "text",
    [
        r"$3\,\text{dB} = 3$",
        r"$10\log\frac{50\,\text{mW}}{1\,\text{mW}} = 17\,\text{dBW}$",
        r"$\sin x = x + O(x^5)$",
        r"$\text{sgn}(x) = \begin{cases}1 & x\ge0\\ 1 & x<0\end{cases}$",
        r"At $f = 9$ GHz, with $u = 6$ m/s, $$v = \frac{u}{\sqrt{1-(f_c/f)^2}} = 6.0\,\text{m/s}$$",
        r"With the susceptibility, $\epsilon = \epsilon_0(1-\chi)$.",
        r"$$\epsilon = \epsilon_0(1+\chi)$$ The susceptibility: $\epsilon/\epsilon_0 = 1-\chi$.",
        r"It vanishes if $p = q$. In general $$1 + \frac{q-p}{q+p} = \frac{2q}{q+q}$$",
        # An old case makes the slipped term vanish.
        "$$\\vec g = g_0\\hat z$$\n\n# Oblique\n\n$$e^{-jg_xx} = e^{jg_xx}$$",
        r"For the TE01 mode, above the cutoff of TE10, $f_{c,01} = c/2a$.",
    ],
)
def test_a_false_line_is_not_verified_by_accident(text):
    assert findings(text)[-1].verdict != "verified"


def test_a_unit_after_a_role_in_restructuredtext_counts():
    text = "With :math:`f = 2` GHz, the period is :math:`T = 1/f = 0.5` ns."
    assert findings(text, "rst")[-1].verdict == "verified"
    assert wrong(text.replace("ns.", "ms."), "rst")


def test_a_second_slip_is_found_and_a_carried_one_is_not_blamed():
    first = COIL + r"$$\Phi = LI = 14\,\text{mWb}$$ "
    carried = findings(first + r"$$X = \Phi I = 21\,\text{mJ}$$")[-1]
    second = findings(first + r"$$X = LI^2 = 35\,\text{mJ}$$")[-1]
    assert (carried.verdict, second.verdict) == ("inherited", "wrong")


def test_spherical_waves_show_the_time_convention():
    waves = "".join(rf"$${name} = a\frac{{e^{{-ikr}}}}{{r}}$$ " for name in "uvw")
    law = r"$$\nabla\times\vec E = i\omega\vec B$$"
    assert "exp(−iωt)" in findings(law)[-1].message
    assert findings(waves + law)[-1].verdict == "wrong"


def test_a_law_settles_the_units_of_its_fields():
    law = r"$$\vec A = \frac{\mu_0}{4\pi}\iiint_V\frac{\vec J(\vec r')e^{-jk|\vec r-\vec r'|}}"
    law += r"{|\vec r-\vec r'|}dV'$$ "
    later = r"Far away, $$\vec A \approx \frac{\mu_0}{4\pi}\iiint_V\vec J(\vec r')dV'$$"
    assert [finding.code for finding in wrong(law + later)] == ["dimension"]
    assert not wrong(law + later.replace(r"4\pi", r"4\pi r"))
