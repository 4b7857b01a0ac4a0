"""What `show`, `list` and `verify` print about results: from the cache, or else derived.

Nothing here loads SymPy unless it must derive.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence

from emsym.cli.cache import Account, Cache
from emsym.cli.outline import Outline, chosen, is_file

#: No result can have this name.
OUTLINE = "(outline)"


def cache_for(arguments: Sequence[str], *, fresh: bool) -> Cache:
    """A user's module can change anything in the process, so a run with one keeps nothing."""
    return Cache(enabled=not fresh and not any(map(is_file, arguments)))


def course_outline(*, fresh: bool) -> Outline:
    cache = cache_for([], fresh=fresh)
    outline: Outline | None = cache.values.get(OUTLINE)
    if outline is None:
        from emsym.cli import course

        outline = course.select([]).outline
        cache.store({OUTLINE: outline})
    return outline


def accounts(arguments: Sequence[str], *, fresh: bool) -> list[Account]:
    """Exits with status 1 if a derivation fails. A failure is never kept."""
    cache = cache_for(arguments, fresh=fresh)
    if OUTLINE in cache.values:
        names = chosen(cache.values[OUTLINE], arguments, {})
        if all(name in cache.values for name in names):
            return [cache.values[name] for name in names]

    from emsym.cli import course
    from emsym.cli.describing import describe

    selection = course.select(arguments)
    with course.pool_for(selection) as pool:
        found = course.run(selection, compare=True, pool=pool)
    found = course.with_premises(selection, found, compare=False)
    made = describe(selection.names, found, selection.outline["functions"])
    cache.store({OUTLINE: selection.outline, **made})
    return list(made.values())


def tally(verdicts: Iterable[tuple[str, str | None]]) -> str:
    """From the status and the cause of each comparison."""
    kinds = [(status, cause if status == "erratum" else None) for status, cause in verdicts]
    return (
        f"{len(kinds)} printed formulas compared: {kinds.count(('agrees', None))} agree, "
        f"{kinds.count(('erratum', 'physics'))} errata, "
        f"{kinds.count(('erratum', 'transcription'))} slips of transcription, "
        f"{kinds.count(('disputed', None))} disputed."
    )
