"""LaTeX to MathML in which text stays text."""

from __future__ import annotations

import re
import unicodedata
from contextlib import suppress
from html import escape, unescape
from xml.etree.ElementTree import Element

from latex2mathml.converter import convert_to_element

#: Elements and attributes that only lay out. Others could hold a link or a script.
_ELEMENTS = """
    math mrow mi mn mo mtext mspace mfrac msqrt mroot msub msup msubsup munder mover munderover
    mtable mtr mtd mstyle mpadded menclose mphantom
""".split()
_ATTRIBUTES = """
    accent columnalign display displaystyle fence form largeop linethickness lspace mathvariant
    maxsize minsize movablelimits rspace stretchy width
""".split()
_RELATIONS = frozenset("=≃≈→<>≤≥")
_CAPITALS = frozenset("ΓΔΘΛΞΠΣΥΦΨΩ")
_LARGE = frozenset("∫∬∭∮∯∑")
_LAYOUT = {
    r"\begin{aligned}": r"\begin{array}{rl}",
    r"\end{aligned}": r"\end{array}",
    r"\not\perp": "⊥̸",
}


def mathml(latex: str, display: bool = False) -> str:
    """What cannot be converted is shown as its source."""
    plain = latex
    for old, new in _LAYOUT.items():
        plain = plain.replace(old, new)
    plain = re.sub(r"\\arg(?![a-z])", r"\\operatorname{arg}", plain)
    plain = re.sub(r"\\operatorname\{(\w+)\}", r"\\,\\mathrm{\1}", plain)
    plain = re.sub(r"(\\(?:sin|cos|tan|ln|sinh|cosh)(?:\^\{\d\})?) (?!\\left)", r"\1\\,", plain)
    plain = re.sub(r"(?<=[\w}]) (?=\\(?:sin|cos|tan|ln)h?(?![a-z]))", r"\\,", plain)
    # The converter would set one upright letter, such as a unit, in italics.
    plain = re.sub(r"\\mathrm\{([A-Za-z])\}", r"\\text{\1}", plain)
    try:
        return markup(
            _like_tex(convert_to_element(plain, display="block" if display else "inline"))
        )
    except Exception:  # latex2mathml has no common base for its errors.
        return f"<code>{escape(latex)}</code>"


def _like_tex(element: Element) -> Element:
    """As TeX sets it: with upright Greek capitals, brackets no larger than they need be, and no
    room round a slash, a full stop, or a sign that follows a relation."""
    if element.tag == "mi" and not element.attrib and unescape(element.text or "") in _CAPITALS:
        element.set("mathvariant", "normal")
    brackets = [child for child in element if child.get("fence") and not child.get("minsize")]
    if brackets and not any(map(_is_tall, element.iter())):
        for bracket in brackets:
            bracket.set("stretchy", "false")
    before = ""
    for child in map(_like_tex, element):
        sign = unescape(child.text or "") if child.tag == "mo" else ""
        if sign in ("/", ".") or (sign in ("−", "+") and before in _RELATIONS):
            child.attrib |= {"lspace": "0", "rspace": "0"}
        before = sign
    return element


def _is_tall(element: Element) -> bool:
    return element.tag in ("mfrac", "mtable") or unescape(element.text or "") in _LARGE


def markup(element: Element) -> str:
    kept = "".join(f' {k}="{escape(v)}"' for k, v in element.attrib.items() if k in _ATTRIBUTES)
    text = unescape(element.text or "")
    if "bold" in element.get("mathvariant", "") and len(text) == 1:
        # Browsers ignore the attribute, but have bold Greek letters.
        name = unicodedata.name(text, "").replace("GREEK", "MATHEMATICAL BOLD ITALIC")
        with suppress(KeyError):
            text = unicodedata.lookup(name.replace(" LETTER", ""))
    inner = escape(text) + "".join(map(markup, element))
    tag = element.tag if element.tag in _ELEMENTS else "mrow"
    return f"<{tag}{kept}>{inner}</{tag}>"
