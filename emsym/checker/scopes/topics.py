"""The laws and the settings that the prose names, as plain tags such as "solenoid"."""

from __future__ import annotations

import re
from collections import Counter
from dataclasses import dataclass
from functools import cache

from emsym.checker.knowledge import plain, table, words
from emsym.checker.scopes.outline import words_before
from emsym.checker.scopes.questions import question
from emsym.checker.scopes.survey import Scope, Survey

#: Starts a tag that stands for one word as it is spelled, and is in no table.
_LITERAL = "="
_PLAIN_WORDS = frozenset({"about", "after", "between", "field", "fields", "their", "under"})
_WORD = re.compile(r"[一-鿿]|[^\W\d一-鿿]+")
#: A text is in a language if this share of its words are the commonest ones of that.
_COMMON_SHARE = 0.06
#: A text this short may be a mere caption, with none of those.
_CAPTION = 12
_SAMPLE = 20_000
_ENGLISH = (0,)


@dataclass(frozen=True)
class Topics:
    """The tags of some words. Each is looked for when it is asked for."""

    _words: str
    #: By their places in the table.
    _languages: tuple[int, ...]

    def __contains__(self, tag: str) -> bool:
        pattern = _pattern(tag, self._languages)
        return bool(pattern and pattern.search(self._words))

    @property
    def are_complete(self) -> bool:
        """Whether a missing tag means that the text does not speak of it."""
        return bool(self._languages)


@question
def topics_near(scope: Scope) -> Topics:
    """Those of the heading and the last few sentences."""
    text = words_before(scope.survey.document, scope.claim.chain, scope.place)
    return Topics(text, _languages_of(scope.survey))


def topics_here(scope: Scope) -> Topics:
    """Those of the claim's own sentence."""
    return Topics(plain(scope.place.sentence[-200:]), _languages_of(scope.survey))


@question
def speaks_anywhere_of(survey: Survey, tag: str) -> bool:
    return tag in Topics(plain(survey.document.prose), _languages_of(survey))


def tags_of_title(title: str) -> list[str]:
    """All of these name a result by its English title. One word alone is too little."""
    text = plain(title)
    tags = [tag for tag in all_tags() if tag in Topics(text, _ENGLISH)]
    long_words = (word for word in re.findall(r"[a-z]{5,}", text) if word not in _PLAIN_WORDS)
    patterns = [pattern for tag in tags if (pattern := _pattern(tag, _ENGLISH))]
    covered = " ".join(found[0] for p in patterns for found in p.finditer(text)).split()
    tags += [_LITERAL + word for word in long_words if not word.startswith(tuple(covered))]
    return list(dict.fromkeys(tags)) if len(tags) > 1 else []


def all_tags() -> list[str]:
    return [*table("topics")["names"], *table("topics")["topics"]]


@cache
def _pattern(tag: str, languages: tuple[int, ...]) -> re.Pattern[str] | None:
    if tag.startswith(_LITERAL):
        return words(re.escape(tag[1:]), whole=False)
    if tag in table("topics")["names"]:
        return words(table("topics")["names"][tag], whole=False)
    row = table("topics")["topics"][tag]
    return words("|".join(row[n] for n in languages), whole=False) if languages else None


@question
def _languages_of(survey: Survey) -> tuple[int, ...]:
    return _languages_in(" ".join(survey.document.prose.split())[:_SAMPLE])


def _languages_in(prose: str) -> tuple[int, ...]:
    """A word of another language may look like a topic, and what restricts it would be missed."""
    text = plain(prose)
    if not (found := Counter(_WORD.findall(text))):
        return ()
    rows = [re.compile(row) for row in table("topics")["languages"].values()]
    counts = [sum(found[word] for word in filter(row.fullmatch, found)) for row in rows]
    enough = max(_COMMON_SHARE * found.total(), max(counts) / 3, 1)
    shown = tuple(n for n, count in enumerate(counts) if count >= enough)
    if shown or found.total() > _CAPTION:
        return shown
    return next(((n,) for n in range(len(rows)) if _is_caption(text, n)), ())


def _is_caption(text: str, language: int) -> bool:
    """Whether much of it names topics, as "Skin depth:" does."""
    patterns = filter(None, (_pattern(tag, (language,)) for tag in table("topics")["topics"]))
    named = {n for p in patterns for found in p.finditer(text) for n in range(*found.span())}
    return len(text) <= 3 * len(named)
