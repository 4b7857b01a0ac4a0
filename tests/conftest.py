import gc
import multiprocessing
import os
import pickle
import sys
import time
from collections import namedtuple
from concurrent.futures import ProcessPoolExecutor
from dataclasses import replace
from subprocess import CompletedProcess

import pytest

# As the program sets them, before SymPy is imported. They save a fifth of the time.
os.environ.setdefault("SYMPY_CACHE_SIZE", "20000")
gc.set_threshold(50_000, 20, 100)
# No folder can be made there, so every command derives, and the user's cache is left alone.
os.environ["EMSYM_CACHE_DIR"] = os.devnull

WHOLE_COURSE = {"catalogue", "surveyed"}
Printed = namedtuple("Printed", "out err")


@pytest.hookimpl(trylast=True)
def pytest_collection_modifyitems(items):
    """Files that need the whole course go first, so that all others find their results ready."""
    first = {item.path for item in items if WHOLE_COURSE & set(item.fixturenames)}
    items.sort(key=lambda item: item.path not in first)


@pytest.fixture(scope="session")
def catalogue(request):
    from emsym.proof.catalogue import course

    if hasattr(request.config, "workerinput"):
        request.getfixturevalue("surveyed")
    return course()


@pytest.fixture(scope="session")
def surveyed(request, tmp_path_factory):
    """The course, derived once in a run however many processes share the tests."""
    from emsym.proof.catalogue import course
    from emsym.proof.survey import survey

    known = course()
    if hasattr(request.config, "workerinput"):
        found = once(tmp_path_factory.getbasetemp().parent / "course", survey_in_a_pool)
        for name, result in found.results.items():
            printed = getattr(known.entries[name], "printed", ())
            found.results[name] = known._outcomes[name] = replace(result, printed=printed)
    else:
        found = survey(known, list(known.entries), lambda name: None)
    assert found.failures == {}
    gc.freeze()
    return found


def survey_in_a_pool():
    """Spawned workers, as on macOS and Windows, must be able to hand on every result."""
    from emsym.proof.catalogue import course
    from emsym.proof.survey import survey
    from emsym.workers import cores

    spawn = multiprocessing.get_context("spawn")
    with ProcessPoolExecutor(cores(), spawn, gc.set_threshold, gc.get_threshold()) as pool:
        found = survey(course(), list(course().entries), lambda name: None, pool=pool)
    found.results = {name: replace(result, printed=()) for name, result in found.results.items()}
    return found


def once(folder, work):
    """The process that makes the folder does the work, and the others wait for its outcome."""
    draft, outcome = folder / "draft", folder / "outcome"
    try:
        folder.mkdir()
    except FileExistsError:
        deadline = time.monotonic() + 3600
        while not outcome.exists() and time.monotonic() < deadline:
            time.sleep(0.5)
    else:
        draft.touch()
        try:
            draft.write_bytes(pickle.dumps(work()))
        finally:
            draft.replace(outcome)
    assert outcome.stat().st_size, "the work failed in another process"
    return pickle.loads(outcome.read_bytes())


@pytest.fixture
def course_at_hand(surveyed, monkeypatch):
    """Commands run in this process, with the results and comparisons that the tests have made."""
    from emsym.proof.verification import compare_all

    def compared(catalogue, result):
        is_ours = result.name in surveyed.results
        return surveyed.comparisons[result.name] if is_ours else compare_all(catalogue, result)

    monkeypatch.setattr("emsym.cli.course.cores", lambda: 1)
    monkeypatch.setattr("emsym.proof.survey.compare_all", compared)


@pytest.fixture
def run_here(monkeypatch, capsys, tmp_path):
    """Runs the program in this process and in an empty folder. It derives no result twice."""
    from emsym.cli.app import main

    monkeypatch.chdir(tmp_path)

    def run(*arguments):
        monkeypatch.setattr(sys, "argv", ["emsym", *map(str, arguments)])
        with pytest.raises(SystemExit) as stop:
            main()
        return CompletedProcess(sys.argv, stop.value.code or 0, *capsys.readouterr())

    return run


@pytest.fixture
def run_command(run_here):
    """The same for a line of arguments and an expected status. It returns what was printed."""

    def run(command, line, status=0):
        done = run_here(command, *line.split())
        assert done.returncode == status, done.stderr
        return Printed(done.stdout, done.stderr)

    return run
