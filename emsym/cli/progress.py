"""A progress bar for the checker's commands."""

from __future__ import annotations

import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager


@contextmanager
def progress_bar(
    title: str, total: int, *, least: int = 0, counted: bool = False
) -> Iterator[Callable[[float], None]]:
    """Gives the function that advances it. It shows on a terminal, for a total of `least`."""
    if total < least or not sys.stderr.isatty():
        yield lambda done: None
        return

    from rich.console import Console
    from rich.progress import MofNCompleteColumn, Progress

    columns = (*Progress.get_default_columns(), *[MofNCompleteColumn()] * counted)
    # It is redrawn from this thread, since a second one would not survive the start of workers.
    with Progress(
        *columns, console=Console(stderr=True), transient=True, auto_refresh=False
    ) as progress:
        task = progress.add_task(title, total=total)
        yield lambda done: progress.update(task, advance=done, refresh=True)
