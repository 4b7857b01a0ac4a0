"""The `emsym` program: gathers the commands and turns errors into messages."""

from __future__ import annotations

import gc
import io
import os
import pkgutil
import sys
from importlib import import_module
from typing import Annotated

import typer

from emsym.cli import commands
from emsym.cli.ascii import SPELL_OUT
from emsym.errors import EmsymError

BAD_USAGE = 2


def _version(wanted: bool) -> None:
    if wanted:
        from importlib.metadata import version  # slow to load, and seldom needed

        print(f"emsym {version('emsym')}")
        raise typer.Exit


def build_app() -> typer.Typer:
    app = typer.Typer(no_args_is_help=True, add_completion=False, pretty_exceptions_enable=False)

    @app.callback()
    def describe(
        _: Annotated[
            bool,
            typer.Option("--version", callback=_version, is_eager=True, help="Print the version."),
        ] = False,
    ) -> None:
        """Derive, check and evaluate the formulas of electromagnetics."""

    for module in pkgutil.iter_modules(commands.__path__):
        import_module(f"{commands.__name__}.{module.name}").register(app)
    return app


def main() -> None:
    # Algebra makes many small objects that live long. These defaults save a fifth of its time.
    os.environ.setdefault("SYMPY_CACHE_SIZE", "20000")
    gc.set_threshold(50_000, 20, 100)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors=SPELL_OUT)
    try:
        build_app()(prog_name="emsym")
    except EmsymError as error:
        print(f"emsym: error: {error}", file=sys.stderr)
        sys.exit(BAD_USAGE)
    except BrokenPipeError:
        # The reader left, as `head` does. Python would complain again when it flushes at exit.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
