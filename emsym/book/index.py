"""The index, made from the titles of results and sections and from the names of quantities."""

from __future__ import annotations

import re
import unicodedata
from collections import defaultdict
from collections.abc import Iterable

from emsym.book.document import Headword

_ARTICLE = re.compile(r"^(Exercise: )?([Tt]he|[Aa]n?) |^Exercise: ")
_PREPOSITIONS = """
    of in at on for from with without between through along across inside by to as beside beyond
    behind before above below near into onto round off
""".split()
_QUALIFIER = re.compile(rf",? ({'|'.join(_PREPOSITIONS)}) |, ")
#: A title that is a sentence or a question, or that starts with a preposition, is no headword.
_NO_NOUN = re.compile(
    rf"^({'|'.join(_PREPOSITIONS)}|how|where|what|when|why|some|other|both|its|these) "
    r"|\b(is|are|has|have|can|does|that|bend|up|away)\b|^\w+ \d$"
    rf"|\b(?!(?:{'|'.join(_PREPOSITIONS)}|and|or) )\w+ (the|an?|no) ",
    re.IGNORECASE,
)
#: After these words comes a thing that a reader may look up, as in "of a dipole".
_THING = re.compile(r"(.* (?:of|in|on|from|at|through)) an? ([^,]+)")


def index_of(phrases: Iterable[tuple[str, str]]) -> list[Headword]:
    """Each phrase comes with the name of its result.

    "The power of a dipole" gives "Power, of a dipole" and "Dipole, power of".
    """
    found: dict[str, dict[str, dict[str, None]]] = defaultdict(lambda: defaultdict(dict))
    entries = [
        (head[:1].upper() + head[1:], narrower, result)
        for phrase, result in phrases
        for head, narrower in _entries(phrase)
    ]
    heads = {head for head, _, _ in entries}
    for head, narrower, result in entries:
        singular = re.sub("media$", "medium", head).removesuffix("s")
        found[singular if singular in heads else head][narrower][result] = None
    return [_headword(head, found[head]) for head in sorted(found, key=_alphabetical)]


def _entries(phrase: str) -> list[tuple[str, str]]:
    bare = _ARTICLE.sub("", phrase)
    if _NO_NOUN.search(bare):
        return []
    cut = _QUALIFIER.search(bare)
    entries = [(bare[: cut.start()], bare[cut.start() :].lstrip(", ")) if cut else (bare, "")]
    if (thing := _THING.fullmatch(bare)) and not _QUALIFIER.search(thing[2]):
        # Without its article, the first word shows whether it is a name.
        is_name = bare != phrase or re.match(r"\w+'s?\b|.[A-Z]", bare)
        entries.append((thing[2], thing[1] if is_name else thing[1][0].lower() + thing[1][1:]))
    return entries


def _headword(head: str, entries: dict[str, dict[str, None]]) -> Headword:
    own = list(entries.get("", ()))
    narrower = [Headword(w, list(entries[w])) for w in sorted(entries, key=_alphabetical) if w]
    if len(narrower) == 1 and not own:
        return Headword(f"{head}, {narrower[0].words}", narrower[0].results)
    return Headword(head, own, narrower)


def _alphabetical(words: str) -> str:
    return re.sub(r"[^\w ]", "", unicodedata.normalize("NFKD", words.replace("-", " "))).lower()
