"""The words of a Markdown or reStructuredText passage as HTML."""

from __future__ import annotations

import re
from collections.abc import Sequence
from functools import cache
from html import escape
from textwrap import dedent

from markdown_it import MarkdownIt
from markdown_it.token import Token

_RULE = r"([=\-~^*#\"+'`])\1{2,}[ \t]*"
_FROM_RST = (
    (rf"\A\s*{_RULE}\n(?=\S)", ""),
    (r"(?m)^(\S.*)\n={3,}[ \t]*$", r"# \1"),
    (r"(?m)^(\S.*)\n([-~^*#\"+'`])\2{2,}[ \t]*$", r"## \1"),
    (r"(?m)^[ \t]*\.\. +(?:image|figure):: *(.*)", r"[picture: \1]"),
    (r"(?m)^[ \t]*\.\. +_.*", ""),
    (r"(?m)^[ \t]*\.\. +([\w:-]+)::", r"**\1:**"),
    (r"(?m)^([ \t]*)#\. ", r"\g<1>1. "),
    (r":(?:eq|ref|numref|sup|sub|doc):", ""),
)


@cache
def _parser() -> MarkdownIt:
    """Code is set apart before this, and HTML in the source is shown as it is typed."""
    parser = MarkdownIt("commonmark", {"html": False}).enable(["table", "strikethrough"])
    parser.disable(["code", "fence"])

    def picture(_: object, tokens: Sequence[Token], index: int, *__: object) -> str:
        name = tokens[index].content or str(tokens[index].attrs["src"])[:60]
        return escape(f"[picture: {name}]")

    parser.add_render_rule("image", picture)
    parser.add_render_rule("link_open", lambda *_: "<u>")
    parser.add_render_rule("link_close", lambda *_: "</u>")
    return parser


def markdown_prose(text: str) -> str:
    html: str = _parser().render(dedent(text))
    # The page's own headings come first.
    return re.sub(
        r"(</?h)([1-6])>", lambda tag: f"{tag[1]}{min(int(tag[2]) + 1, 4)}>", html
    ).strip()


def rst_prose(text: str) -> str:
    for pattern, replacement in _FROM_RST:
        text = re.sub(pattern, replacement, text)
    return markdown_prose(text)
