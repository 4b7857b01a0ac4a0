"""Load a user's own module of derivations."""

from __future__ import annotations

import importlib.machinery
import importlib.util
import sys
import traceback
from pathlib import Path

from emsym.errors import EmsymError
from emsym.proof.catalogue import Topic


def load_topic(path: Path) -> Topic:
    """Run a Python file, as `python` would, and gather the results that it declares."""
    if not path.is_file():
        raise EmsymError(f"{path}: no such file")
    name = f"emsym_user.{path.stem.replace('.', '_')}"
    spec = importlib.util.spec_from_loader(
        name, importlib.machinery.SourceFileLoader(name, str(path))
    )
    assert spec is not None and spec.loader is not None
    module = sys.modules[name] = importlib.util.module_from_spec(spec)
    sys.path.append(str(path.resolve().parent))
    try:
        spec.loader.exec_module(module)
    except Exception as error:
        frames = traceback.extract_tb(error.__traceback__)
        lines = [frame.lineno for frame in frames if frame.filename == str(path)]
        line = lines[-1] if lines else getattr(error, "lineno", None)
        cause = error.msg if isinstance(error, SyntaxError) else error
        raise EmsymError(
            f"{path}{f':{line}' if line else ''}: {type(error).__name__}: {cause}"
        ) from error
    topic = Topic.of(module)
    if not topic.entries:
        raise EmsymError(f"{path} has no function marked with @result")
    return topic
