"""`emsym derive`: derive results, and write them as a book."""

from __future__ import annotations

import sys
from collections import Counter
from enum import StrEnum
from pathlib import Path
from typing import Annotated

import typer

from emsym.cli.arguments import Fresh, Names
from emsym.errors import EmsymError, UnknownNameError


class Letters(StrEnum):
    USUAL = "usual"
    NOTES = "notes"


class Convention(StrEnum):
    ENGINEERING = "engineering"
    PHYSICS = "physics"


def register(app: typer.Typer) -> None:
    app.command()(derive)


def derive(
    names: Names = None,
    output: Annotated[Path, typer.Option("--output", "-o", help="The folder to write in.")] = Path(
        "emsym-book"
    ),
    format: Annotated[
        str | None,
        typer.Option(
            help="Some of tex,html,pdf,md.", show_default="tex,html, and pdf if TeX is installed"
        ),
    ] = None,
    letters: Annotated[
        Letters, typer.Option(help="The usual letters, or those of the notes.")
    ] = Letters.USUAL,
    convention: Annotated[
        Convention,
        typer.Option(help="Time factor: exp(+jωt) for engineering, exp(−iωt) for physics."),
    ] = Convention.ENGINEERING,
    full: Annotated[
        bool, typer.Option("--full", help="Print every step with its premises, as `show` does.")
    ] = False,
    fresh: Fresh = False,
) -> None:
    """Derive results, compare them with the notes, and write the book with its errata."""
    from emsym.cli.accounts import OUTLINE, cache_for, tally

    # Opened first, so that it is keyed by the source as it was before that was loaded.
    cache = cache_for(names or [], fresh=fresh)

    from emsym.book import pdf
    from emsym.book.composing import compose
    from emsym.book.document import Style
    from emsym.book.publishing import draw, files_of, pdf_of
    from emsym.cli import course
    from emsym.cli.describing import describe
    from emsym.files import require_ours, write_whole

    formats = _formats(format)
    selection = course.select(names or [])
    stem = Path(names[0]).stem if names and len(names) == 1 else "selection" if names else "book"
    for suffix in formats:
        require_ours(output / f"{stem}.{suffix}")
    no_pdf = None if pdf.engine() or format else EmsymError(pdf.NO_ENGINE)
    with course.pool_for(selection) as pool:
        # A spare worker draws, and later typesets, while the others have too little to do.
        drawn = pool.submit(draw, selection.names, formats) if pool else None
        found = course.run(selection, compare=True, pool=pool)
        found = course.with_premises(selection, found, compare=True)
        style = Style(letters is Letters.NOTES, convention is Convention.PHYSICS, full)
        topics = selection.catalogue.topics
        book = compose(selection.title, topics, found, style, selection.names)
        drawings = drawn.result() if drawn else draw(found.results, formats)
        typeset = pool.submit(pdf_of, book, drawings) if pool and "pdf" in formats else None
        files = files_of(book, stem, formats, drawings, fragment=bool(names))
        # The book never comes from the cache, but what it derived saves the other commands a wait.
        if (new := [n for n in found.results if n not in cache.values]) and cache.can_store():
            made = describe(new, found, selection.outline["functions"])
            cache.store({OUTLINE: selection.outline, **made})
        if "pdf" in formats:
            try:
                files[f"{stem}.pdf"] = typeset.result() if typeset else pdf_of(book, drawings)
            except EmsymError as error:
                no_pdf = error
    paths = {output / name: content for name, content in files.items()}
    for path in paths:
        require_ours(path)
    write_whole(paths)

    kinds = Counter(result.evidence.kind for result in found.results.values())
    print(f"{len(found.results)} results: {', '.join(f'{n} {k}' for k, n in kinds.most_common())}.")
    if found.all_comparisons():
        print(tally((c.status, c.cause) for c in found.all_comparisons()))
    if paths:
        print("Wrote", *(path for path in paths if path.parent == output), sep="\n  ")
    if no_pdf and format:
        raise no_pdf
    if no_pdf:
        print(f"No PDF: {no_pdf}.", file=sys.stderr)


def _formats(option: str | None) -> list[str]:
    from emsym.book.pdf import engine
    from emsym.book.publishing import FORMATS

    if option is None:
        return ["tex", "html", "pdf"] if engine() else ["tex", "html"]
    chosen = [name.strip().lower() for name in option.split(",")]
    for name in chosen:
        if name not in FORMATS:
            raise EmsymError(
                f"{UnknownNameError('format', name, FORMATS)} (use {','.join(FORMATS)})"
            )
    return chosen
