"""The same maths in other words, spellings and layouts. Right lines stay so, and slips too."""

import random
import re

import pytest
from expectations import documents, shortfalls

DOCUMENTS = documents()
DISPLAYS = ["${}$", r"\({}\)", r"\[{}\]", r"\begin{{equation}}{}\end{{equation}}"]
DISPLAYS += [r"\begin{{align*}}{}\end{{align*}}", r"\begin{{gather}}{}\end{{gather}}"]
LEAD_INS = ["Hence", "Thus", "Therefore", "It follows that", "We get", "Quindi", "Daraus folgt"]
SPELLINGS = [
    (r"\\frac\b", [r"\\dfrac", r"\\tfrac"]),
    (r"\\epsilon(?![a-z])", [r"\\varepsilon"]),
    (r"\\theta(?![a-z])", [r"\\vartheta"]),
    (r"\\vec ([A-Za-z])", [r"\\mathbf{\1}", r"\\vec{\1}", r"\\boldsymbol{\1}", r"\\bm{\1}"]),
    (r"\\text\{", [r"\\mathrm{"]),
    (r"\\times ?10", [r"\\cdot 10"]),
    (r"\\approx\b", [r"\\simeq"]),
    (r"\^(\d)(?!\d)", [r"^{\1}"]),
    (r"_(\d)(?!\d)", [r"_{\1}"]),
    (r"\\,", ["~", r"\\;", r"\\ "]),
    (r" = ", ["=", "  =  "]),
]
#: Letters that mean nothing by custom, and may stand for each other.
PLAIN_LETTERS = {"w": r"\xi ", "s": r"\zeta "}
#: A line element, a command or a subscript, which stay, or one letter.
PIECE = re.compile(r"d\\[a-z]+[ {]s|\\[A-Za-z]+|_\{[^}]*\}|_.|[a-z]")
MATHS = re.compile(r"(\$\$?)(.+?)\1")


def respelled(text, chance):
    rules = [(old, chance.choice(new)) for old, new in SPELLINGS if chance.random() < 0.6]
    if not re.search(r"\\(text|SI|mathrm|xi|zeta)", text):
        rules.append((PIECE, lambda match: PLAIN_LETTERS.get(match[0], match[0])))

    def changed(match):
        maths = match[2]
        for old, new in rules:
            maths = re.sub(old, new, maths)
        if match[1] == "$$" and not re.search(r"&|\\\\", maths):
            return chance.choice(DISPLAYS).format(maths)
        return match[1] + maths + match[1]

    text = re.sub(r"\b(Hence|Thus|Therefore)\b", lambda _: chance.choice(LEAD_INS), text)
    return MATHS.sub(changed, text)


@pytest.mark.parametrize("name", DOCUMENTS)
def test_a_verdict_does_not_hang_on_the_spelling(name):
    for seed in range(2):
        text = respelled(DOCUMENTS[name], random.Random(f"{seed} {DOCUMENTS[name]}"))
        assert not list(shortfalls(text, loosely=True)), text
