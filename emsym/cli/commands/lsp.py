"""emsym lsp"""

from __future__ import annotations

from typing import Annotated

import typer


def register(app: typer.Typer) -> None:
    app.command()(lsp)


def lsp(
    stdio: Annotated[
        bool, typer.Option("--stdio", help="Changes nothing. Some editors always pass it.")
    ] = False,
) -> None:
    """Run a language server on standard input and output, for an editor to start."""
    from emsym.lsp.server import serve

    raise typer.Exit(serve())
