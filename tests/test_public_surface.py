"""What has been released keeps working, and nothing becomes public by accident.

After adding to the interface on purpose, run this file as a script. It only ever adds lines.
"""

import dataclasses
import inspect
from importlib import import_module
from pathlib import Path
from types import GenericAlias

import sympy as sp
from typer.main import get_command

from emsym.cli.app import build_app
from emsym.proof.catalogue import course

PINNED = Path(__file__).with_name("public_surface.txt")
PACKAGES = """
    emsym emsym.algebra emsym.physics emsym.physics.instant emsym.proof
    emsym.checker emsym.codegen emsym.formulas emsym.solvers
"""


def parameters(name, function):
    for index, p in enumerate(inspect.signature(function).parameters.values()):
        if p.name != "self" and not p.name.startswith("_"):
            place = "" if p.kind is p.KEYWORD_ONLY else f" at {index}"
            plain = isinstance(p.default, int | float | str | None)
            default = "" if p.default is p.empty else f"={p.default!r}" if plain else "=…"
            yield f"{name}({p.name}{default}){place}"


def members(name, cls):
    ours = [base for base in cls.__mro__ if base.__module__.startswith("emsym")]
    if dataclasses.is_dataclass(cls):
        yield from (
            f"{name}.{f.name}"
            for f in dataclasses.fields(cls)
            if f.repr and not f.name.startswith("_")
        )
    for attribute, member in {
        k: v for base in reversed(ours) for k, v in vars(base).items()
    }.items():
        if not attribute.startswith("_") and (
            inspect.isfunction(member) or isinstance(member, property)
        ):
            yield f"{name}.{attribute}"
            yield from parameters(f"{name}.{attribute}", member) if callable(member) else ()


def surface():
    for package in PACKAGES.split():
        module = import_module(package)
        for attribute in module.__all__:
            name, value = f"{package}.{attribute}", getattr(module, attribute)
            yield name
            if inspect.isclass(value):
                yield from () if issubclass(value, sp.Basic) else members(name, value)
            elif callable(value) and not isinstance(value, sp.Basic | GenericAlias):
                yield from parameters(name, value)
    for name, command in get_command(build_app()).commands.items():
        yield f"emsym {name}"
        yield from (
            f"emsym {name} {flag}"
            for p in command.params
            for flag in p.opts
            if flag.startswith("-")
        )
    yield from (
        f"result {topic.name}/{entry.name}" for topic in course().topics for entry in topic.entries
    )


def pinned():
    return set(PINNED.read_text("utf-8").splitlines())


def test_nothing_released_has_gone_or_changed():
    assert pinned() - set(surface()) == set()


def test_nothing_is_public_by_accident():
    assert set(surface()) - pinned() == set()


if __name__ == "__main__":
    lines = set(surface()) | (pinned() if PINNED.exists() else set())
    PINNED.write_text("".join(f"{line}\n" for line in sorted(lines)), "utf-8")
