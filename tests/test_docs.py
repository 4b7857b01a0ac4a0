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
FIRST_PAGE = ROOT / "docs" / "start.md"
each_page = pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)


def fenced(page):
    return re.findall(r"^```(\w*)\n(.*?)^```", page.read_text("utf-8"), re.DOTALL | re.MULTILINE)


def blocks(page, *languages):
    return [text for language, text in fenced(page) if language in languages]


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
        yield from typed_in(text)


def typed_in(console):
    for command, *shown in map(str.splitlines, re.split(r"^\$ ", console, flags=re.MULTILINE)[1:]):
        if re.match(r"(\.venv/bin/)?emsym ", command):
            yield command, shown


def arguments_of(command):
    return shlex.split(re.split(r" [|>] ", command)[0], comments=True)[1:]


def assert_prints(done, shown):
    output = " ".join((done.stdout + done.stderr).split())
    assert "Traceback" not in output
    assert done.returncode in (0, 1) or any("error" in line for line in shown), output
    for piece in (piece for line in shown for piece in line.split("…")):
        assert " ".join(piece.split()) in output


def in_a_new_process(arguments, folder):
    command = [sys.executable, "-m", "emsym", *arguments]
    environment = os.environ | {"PYTHONIOENCODING": "utf-8"}
    return subprocess.run(
        command, cwd=folder, env=environment, capture_output=True, encoding="utf-8"
    )


@pytest.mark.parametrize(
    ("command", "shown"),
    [found for page in PAGES if page != FIRST_PAGE for found in commands(page)],
)
def test_commands(command, shown, tmp_path, run_here):
    shutil.copytree(ROOT / "examples", tmp_path / "examples")
    arguments = arguments_of(command)
    # Here the results of the course are at hand, where a new process would derive them again.
    derives = arguments[0] in ("derive", "show", "verify") or any(".py" in a for a in arguments)
    done = run_here(*arguments) if derives else in_a_new_process(arguments, tmp_path)
    assert_prints(done, shown)


def test_the_first_page_followed_in_order_ends_with_a_mended_file(tmp_path):
    homework = Path(shutil.copy(ROOT / "examples" / "homework.tex", tmp_path))
    statuses = []
    for language, text in fenced(FIRST_PAGE):
        for old, new in re.findall(r"^-(.*)\n\+(.*)$", text * (language == "diff"), re.MULTILINE):
            lines = homework.read_text("utf-8").splitlines()
            lines[lines.index(old)] = new
            homework.write_text("\n".join(lines) + "\n", "utf-8")
        for command, shown in typed_in(text) if language == "console" else ():
            done = in_a_new_process(arguments_of(command), tmp_path)
            assert_prints(done, shown)
            statuses += [done.returncode] if homework.name in command else []
    assert statuses == [1, 1, 0]


def anchors(page):
    headings = re.findall(r"^#+ (.*)$", page.read_text("utf-8"), re.MULTILINE)
    return [re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings]


@each_page
def test_links(page):
    for file, heading in re.findall(r"\]\(([\w./-]*)(?:#([\w-]+))?\)", page.read_text("utf-8")):
        target = page.parent / file if file else page
        assert target.exists()
        assert not heading or heading in anchors(target), f"{file}#{heading}"


def test_the_errata_page_lists_what_verify_finds(surveyed):
    text = (ROOT / "docs" / "errata.md").read_text("utf-8")
    comparisons = surveyed.all_comparisons()
    listed = Counter(re.findall(r"`(\w+)` \|$", text, re.MULTILINE))
    assert listed == Counter(c.result for c in comparisons if c.status != "agrees")
    assert f"compares {len(comparisons)} formulas" in text
    assert f"{len(comparisons) - listed.total()} agree" in text
