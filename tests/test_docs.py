"""The examples of the manual run, and its links and figures are true."""

import doctest
import os
import re
import shlex
import shutil
import subprocess
import sys
from collections import Counter
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
each_page = pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)


def blocks(page, *languages):
    found = re.findall(r"^```(\w*)\n(.*?)^```", page.read_text("utf-8"), re.DOTALL | re.MULTILINE)
    return [text for language, text in found if language in languages]


@each_page
def test_python_examples(page, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    names = {"__name__": "example"}
    for text in blocks(page, "python", "pycon"):
        if ">>>" not in text:
            exec(text, names)
            continue
        example = doctest.DocTestParser().get_doctest(text, names, page.name, str(page), 0)
        runner = doctest.DocTestRunner(optionflags=doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE)
        assert runner.run(example, clear_globs=False).failed == 0
        names = example.globs


def commands(page):
    """Each emsym command with the lines of output that are shown under it."""
    for text in blocks(page, "sh"):
        yield from ((line, []) for line in text.splitlines() if line.startswith("emsym "))
    for text in blocks(page, "console"):
        for command, *shown in map(str.splitlines, re.split(r"^\$ ", text, flags=re.MULTILINE)[1:]):
            if re.match(r"(\.venv/bin/)?emsym ", command):
                yield command, shown


def in_a_new_process(arguments, folder):
    command = [sys.executable, "-m", "emsym", *arguments]
    environment = os.environ | {"PYTHONIOENCODING": "utf-8"}
    return subprocess.run(
        command, cwd=folder, env=environment, capture_output=True, encoding="utf-8"
    )


@pytest.mark.parametrize(
    ("command", "shown"), [found for page in PAGES for found in commands(page)]
)
def test_commands(command, shown, tmp_path, run_here):
    shutil.copytree(ROOT / "examples", tmp_path / "examples")
    arguments = shlex.split(re.split(r" [|>] ", command)[0], comments=True)[1:]
    # Here the results of the course are at hand, where a new process would derive them again.
    derives = arguments[0] in ("derive", "show", "verify") or any(".py" in a for a in arguments)
    done = run_here(*arguments) if derives else in_a_new_process(arguments, tmp_path)
    output = " ".join((done.stdout + done.stderr).split())
    assert "Traceback" not in output
    assert done.returncode in (0, 1) or any("error" in line for line in shown), output
    for piece in (piece for line in shown for piece in line.split("…")):
        assert " ".join(piece.split()) in output


@each_page
def test_links(page):
    targets = re.findall(r"\]\(([\w./-]+)(?:#[\w-]*)?\)", page.read_text("utf-8"))
    assert [target for target in targets if not (page.parent / target).exists()] == []


def test_the_errata_page_lists_what_verify_finds(surveyed):
    text = (ROOT / "docs" / "errata.md").read_text("utf-8")
    comparisons = surveyed.all_comparisons()
    listed = Counter(re.findall(r"`(\w+)` \|$", text, re.MULTILINE))
    assert listed == Counter(c.result for c in comparisons if c.status != "agrees")
    assert f"compares {len(comparisons)} formulas" in text
    assert f"{len(comparisons) - listed.total()} agree" in text
