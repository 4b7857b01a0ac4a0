"""Find maths between the delimiters that LaTeX and Markdown share."""

from __future__ import annotations

import re
from bisect import bisect_right
from collections.abc import Mapping, Sequence

from emsym.documents.model import Formula
from emsym.documents.raw_text import group_end

ENVIRONMENTS = (
    "equation|align|alignat|flalign|eqnarray|gather|multline|displaymath|math|dmath|IEEEeqnarray"
    "|empheq|aligned|split|gathered|xalignat|xxalignat|numcases|subnumcases"
)
#: In place of a closer, once for each group: the whole call of the macro is the formula.
#: A dollar after them says that it is inline.
CALL = "#"
_ARGUMENT = re.compile(r"\s*(?:\[[^\]{}]{0,200}\]\s*)?(?=\{)")
_PAIRS = {"$$": "$$", "\\[": "\\]", "\\(": "\\)", "\\\\[": "\\\\]", "\\\\(": "\\\\)"}
#: What wikis, forums and site generators put around maths.
_TAGS = {
    "<math>": "</math>", '<math display="block">': "</math>", "[tex]": "[/tex]",
    "[itex]": "[/itex]", "[latex]": "[/latex]", "[math]": "[/math]",
    '<script type="math/tex">': "</script>", '<script type="math/tex; mode=display">': "</script>",
    "{% katex %}": "{% endkatex %}", "{% katex display %}": "{% endkatex %}",
    "{% math %}": "{% endmath %}", "{{< katex >}}": "{{< /katex >}}",
    "{{< katex display >}}": "{{< /katex >}}", "{{< math >}}": "{{< /math >}}",
}  # fmt: skip
_DELIMITED = re.compile(r"\s*(?:\$|\\[\[(])")
_BLANK_LINE = r"\n[^\S\n]*\n"
_LONGEST_PARAGRAPH = 5000
# In Markdown a lone dollar may be a price or a prompt. It is a fault if a relation or a command
# follows before any word does.
_MATHS_AHEAD = re.compile(r"(?=\S)(?:(?! [^\W\d_]{3})[^\n$]){0,80}?(?:=|\\[A-Za-z])")


def find_maths(
    text: str,
    *,
    markdown: bool,
    shorthands: Mapping[str, str] | None = None,
    code: Sequence[tuple[int, int]] = (),
) -> list[Formula]:
    """`shorthands` pairs an author's own openers with their closers; "}" closes an argument.

    `code` holds spans that are code unless they lie within maths.
    """
    shorthands = {r"\ensuremath": "}", **(shorthands or {})}
    pairs = _PAIRS | shorthands
    own = "".join(
        re.escape(name) + ("(?![A-Za-z@])|" if name[-1].isalpha() else "|") for name in shorthands
    )
    doubled = "|".join([r"\\\\[\[(]", *map(re.escape, _TAGS), ""]) if markdown else ""
    opener = re.compile(rf"{own}\\begin\{{((?:{ENVIRONMENTS})\*?)\}}|\$\$?|{doubled}\\.", re.DOTALL)
    found, at, code = [], 0, sorted(code)
    while match := opener.search(text, at):
        mark, at = match.group(), match.end()
        before = bisect_right(code, match.start(), key=lambda span: span[0])
        if before and match.start() < code[before - 1][1]:
            at = code[before - 1][1]
        elif mark == "$":
            end = _closer(text, at, "$", within_paragraph=True)
            if end is not None and _opens_the_next(text, at, end):
                end = None
            if end is not None and not (markdown and _is_money(text, at, end)):
                found.append(Formula(at, end, display=False))
                at = end + 1
            elif not markdown or (end is None and _MATHS_AHEAD.match(text, at)):
                found.append(_unclosed(text, match, display=False))
        elif mark in _TAGS:
            end = text.find(_TAGS[mark], at, at + _LONGEST_PARAGRAPH)
            if end >= 0 and not _DELIMITED.match(text, at):
                fault = "MathML is not read" if "</m" in text[at:end] else ""
                found.append(Formula(at, end, "display" in mark or "\n" in text[at:end], fault))
                at = end
        elif pairs.get(mark, "").startswith(CALL):
            if end := _end_of_call(text, at, pairs[mark].count(CALL)):
                found.append(Formula(match.start(), end, display="$" not in pairs[mark]))
                at = end
        elif match[1] or mark in pairs:
            closer = rf"\end{{{match[1]}}}" if match[1] else pairs[mark]
            at += closer == "}" and text.startswith("{", at)
            display = not mark.endswith(("(", "ensuremath")) and match[1] != "math"
            end = _closer(text, at, closer, within_paragraph=not (match[1] or mark == "$$"))
            if end is not None and mark == "$$" and _runs_into_prose(text[at:end]):
                end = None
            if end is None:
                if not (markdown and mark.endswith(("(", "["))):
                    found.append(_unclosed(text, match, display=display))
            else:
                span = (match.start(), end + len(closer)) if match[1] else (at, end)
                found.append(Formula(*span, display))
                at = end + len(closer)
    return found


def _end_of_call(text: str, at: int, groups: int) -> int | None:
    for _ in range(groups):
        if (before := _ARGUMENT.match(text, at)) is None:
            return None
        at = group_end(text, before.end())
    return at


def _closer(text: str, start: int, closer: str, *, within_paragraph: bool) -> int | None:
    """A dollar within `\\text{…}` does not close the formula around it."""
    boundary = "(?![A-Za-z])" if closer[-1].isalpha() else ""
    pieces = re.compile(rf"{re.escape(closer)}{boundary}|\\.|[{{}}]|{_BLANK_LINE}", re.DOTALL)
    depth, first = 0, None
    for match in pieces.finditer(text, start):
        piece = match.group()
        if piece == closer and (depth <= 0 or closer not in ("$", "}")):
            return match.start()
        if piece == closer and first is None:
            first = match.start()
        if piece[0] == "\n" and within_paragraph:
            break
        depth += (piece == "{") - (piece == "}")
    return first


def _opens_the_next(text: str, start: int, end: int) -> bool:
    """In `$a = b and so $c$`, the second dollar closes nothing: the paragraph is one short."""
    if text[start].isspace() or not re.fullmatch(r"\s\$[\w\\(|-]", text[end - 1 : end + 2]):
        return False
    rest = re.split(_BLANK_LINE, text[end + 1 : end + _LONGEST_PARAGRAPH], maxsplit=1)[0]
    return re.sub(r"\\.", "", rest).count("$") % 2 == 1


def _is_money(text: str, start: int, end: int) -> bool:
    priced = text[start].isdigit() and (
        text[end - 1].isspace() or text[end + 1 : end + 2].isdigit()
    )
    return priced and not re.search(r"[\\=^_]", text[start:end])


def _runs_into_prose(latex: str) -> bool:
    """A `$$` that lacks its partner would turn every later formula inside out."""
    return bool(re.search(_BLANK_LINE + r"(?:#+ |(?:[^\W\d_]{2,}[,:]? ){2})", latex))


def _unclosed(text: str, opener: re.Match[str], *, display: bool) -> Formula:
    end = text.find("\n", opener.end())
    end = opener.end() if not display else len(text) if end < 0 else end
    return Formula(opener.start(), end, display, f"{opener.group()} is never closed")
