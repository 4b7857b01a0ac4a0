"""An author's own ways to set a formula."""

import pytest

from emsym.checker.claims.chains import statements_of
from emsym.documents import from_text


def claims(text):
    found = statements_of(from_text(text, kind="tex"))
    assert not found.unread
    return [text[slice(*claim.span)] for claim in found.claims]


@pytest.mark.parametrize(
    "text",
    [
        r"\newcommand{\eq}[1]{\[#1\]} \eq{a=b}",
        r"\newcommand{\m}[1]{$#1$} \m{a=b}",
        r"\newcommand{\al}[1]{\begin{align*}\begin{split}#1\end{split}\end{align*}} \al{a=b}",
        r"\newcommand{\eq}[2]{\begin{equation}\label{#1}#2\end{equation}} \eq{x=y}{a=b}",
        r"\newcommand{\eq}[2][]{\begin{equation}#2\label{#1}\end{equation}} \eq[e]{a=b} {c=d}",
        r"\def\eq#1#2{$$#2\tag{#1}$$} \eq{1}{a=b}",
        r"\def\bal#1\eal{\begin{align}#1\end{align}} \bal a=b \eal",
        r"\NewEnviron{eq}{\begin{equation}\BODY\end{equation}} \begin{eq} a=b \end{eq}",
        r"\NewDocumentCommand{\eq}{o m}{\[#2\]} \eq{a=b}",
        r"\beq a=b \eeq",
        r"\def\be{\begin{enumerate}} \def\ee{\end{enumerate}} \be \item x=y and $a=b$ \ee",
        r"\newcommand{\two}[2]{$#1$ is not $#2$} \two{x}{y} $a=b$",
    ],
)
def test_one_claim_is_found(text):
    assert claims(text) == ["a=b"]
