"""Whatever the input, the answer is a result or an EmsymError."""

from contextlib import suppress
from io import BytesIO
from pathlib import Path

import pytest
from hypothesis import HealthCheck, example, given, settings
from hypothesis import strategies as st

import emsym
from emsym.documents import from_text
from emsym.documents.files import from_stream
from emsym.errors import EmsymError

seeded = settings(
    derandomize=True, deadline=None, database=None, suppress_health_check=list(HealthCheck)
)


def texts(name, longest):
    pieces = (Path(__file__).parents[1] / "fuzz" / name).read_text(encoding="utf-8").split()
    piece = st.sampled_from([*(p.replace("␣", " ") for p in pieces), " ", "\n", "\n\n", "\r\n"])
    return st.lists(piece | piece | st.characters(), max_size=longest).map("".join)


@settings(seeded, max_examples=400)
@given(texts("maths.txt", 10))
@example(r"\sqrt{}")
@example(r"t = _1\max")
def test_parse(latex):
    with suppress(EmsymError):
        assert emsym.parse(latex) is not None


@settings(seeded, max_examples=100)
@given(texts("maths.txt", 5), texts("maths.txt", 5))
def test_check(left, right):
    report = emsym.check(f"{left}={right}", "formula")
    assert all(1 <= finding.line <= finding.end_line for finding in report)
    assert str(report) and report._repr_html_()


@pytest.mark.parametrize("kind", ["tex", "md", "rst"])
@settings(seeded, max_examples=150)
@given(text=texts("markup.txt", 25))
def test_scanners_keep_every_place(kind, text):
    document = from_text(text, kind=kind)
    assert len(document.text) == len(document.source)
    assert all(0 <= f.start <= f.end <= len(document.text) for f in document.formulas)


@seeded
@given(st.binary())
def test_bytes(data):
    with suppress(EmsymError):
        assert "\0" not in from_stream(BytesIO(data), "input").source


ATOMS = r"0 1 2 9 99 0.5 x t j e \pi \infty \vec{E} \hat{x} \dots 3\,\text{km} 30^\circ".split()
FORMS = r"""
    @+@ @-@ @\,@ @/@ (@)^{@} \frac{@}{@} \sqrt[@]{@} |@| (@)! (@)^* \overline{@} f(@,@) J_{@}(@)
    \sin(@) \tan^{-1}(@) \ln(@) \log_{@}(@) e^{@} \Re(@) \arg(@) \lfloor{@}\rfloor{} \binom{@}{@}
    (@)\cdot(@) (@)\times(@) \nabla(@) \nabla\times(@) \frac{d}{dx}(@) \int_{@}^{@}(@)dx
    \sum_{n=@}^{@}(@) \lim_{x\to{@}}(@) \left.@\right|_{x=@} \max(@,@) (@)\angle(@)
    \langle{@}\rangle{}
    \begin{vmatrix}@&@\\@&@\end{vmatrix} \begin{cases}@&x<@\\@&x>0\end{cases}
""".split()


def filled(form, parts):
    return form.replace("@", "%s") % tuple(parts[: form.count("@")])


well_formed = st.recursive(
    st.sampled_from(ATOMS).map("{} ".format),
    lambda inner: st.builds(filled, st.sampled_from(FORMS), st.tuples(*[inner] * 4)),
    max_leaves=16,
)


@settings(seeded, max_examples=150)
@given(well_formed)
@example(r"\lim_{x\to x} x")
@example(r"\begin{cases}1&x<j\\0&x>0\end{cases}")
def test_parse_of_well_formed_nonsense(latex):
    with suppress(EmsymError):
        assert emsym.parse(latex) is not None
