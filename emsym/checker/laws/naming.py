"""Whether the prose names a law, and whether that leaves any doubt which law is meant."""

from __future__ import annotations

from collections.abc import Collection
from functools import cache

from emsym.checker.knowledge import table
from emsym.checker.laws.lawbook import Law
from emsym.checker.scopes.topics import Topics


@cache
def _choices(words: str) -> list[list[str]]:
    return [choice.split() for choice in words.split("|") if choice.strip()]


def says(words: str, topics: Topics) -> bool:
    """`words` is such as "slit first | airy": both of the first two tags, or the last."""
    return any(all(tag in topics for tag in choice) for choice in _choices(words))


def is_named(law: Law, topics: Topics, around: Topics) -> bool:
    """By `topics`, with nothing `around` that rules it out."""
    if not says(" ".join(law.title_tags) if law.words is None else law.words, topics):
        return False
    return not law.unless or (around.are_complete and not says(law.unless, around))


def doubt_about(law: Law, named: Collection[Law], near: Topics) -> str:
    """Why a claim that agrees with a law may still be a slip. The prose has `named` some laws."""
    if law not in named and (law.only or any(law.twins == n.twins != "" for n in named)):
        return f"it agrees with {law.title}, but the text does not say that this is the case"
    if "static" in law.form and says(table("laws")["special"]["not_static"], near):
        return "it holds for static fields, but the text speaks of changing ones"
    return ""
