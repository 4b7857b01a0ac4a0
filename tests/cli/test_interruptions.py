"""However a run ends, it leaves no process and no half-written file."""

import errno
import os
import pickle
import signal
import subprocess
import sys
import time
from pathlib import Path

import pytest

from emsym.errors import EmsymError, UnknownNameError
from emsym.files import write_whole
from emsym.workers import cores

on_linux = pytest.mark.skipif(
    sys.platform != "linux" or cores() < 2, reason="reads /proc, and needs workers"
)


def children(pid):
    return [
        int(n)
        for task in Path(f"/proc/{pid}/task").iterdir()
        for n in (task / "children").read_text().split()
    ]


def is_running(pid):
    try:
        return Path(f"/proc/{pid}/stat").read_text().rpartition(")")[2].split()[0] != "Z"
    except OSError:
        return False


def eventually(condition):
    deadline = time.monotonic() + 120
    while not condition() and time.monotonic() < deadline:
        time.sleep(0.05)
    return condition()


@on_linux
@pytest.mark.parametrize(
    ("victim", "number", "message"),
    [
        ("group", "SIGINT", ""),
        ("worker", "SIGKILL", "a worker process was killed"),
        ("parent", "SIGKILL", ""),
    ],
)
@pytest.mark.parametrize("name", ["derive", "check"])
def test_an_interrupted_command(tmp_path, tmp_path_factory, name, victim, number, message):
    arguments = ["-o", tmp_path] if name == "derive" else [tmp_path_factory.mktemp("homework")]
    for file in ("a.md", "b.md") if name == "check" else ():
        slips = (f"$(x+{n})^2 = x^2 + {n}x + {n}^2$" for n in range(2, 400))
        (arguments[0] / file).write_text("\n\n".join(slips))
    command = [sys.executable, "-m", "emsym", name, *arguments]
    with subprocess.Popen(
        command,
        stderr=subprocess.PIPE,
        text=True,
        start_new_session=True,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as run:
        assert eventually(lambda: len(children(run.pid)) >= 2)
        workers = children(run.pid)
        time.sleep(0.5)
        os.kill(
            {"group": -run.pid, "worker": workers[0], "parent": run.pid}[victim],
            getattr(signal, number),
        )
        errors = run.communicate(timeout=120)[1]
    assert run.returncode != 0 and message in errors and "Traceback" not in errors
    assert eventually(lambda: not any(map(is_running, workers)))
    assert list(tmp_path.iterdir()) == []


def test_a_full_disk_changes_nothing(tmp_path, monkeypatch):
    first, second = tmp_path / "first", tmp_path / "second"
    first.write_text("old")
    write = Path.write_bytes

    def until_full(path, content):
        write(path, content[:1])
        if "second" in path.name:
            raise OSError(errno.ENOSPC, "No space left on device")

    monkeypatch.setattr(Path, "write_bytes", until_full)
    with pytest.raises(EmsymError, match="second: No space left on device"):
        write_whole({first: b"new", second: b"new"})
    assert list(tmp_path.iterdir()) == [first] and first.read_text() == "old"


def test_a_name_too_long_for_its_draft_is_a_message(tmp_path):
    with pytest.raises(EmsymError, match="cannot write"):
        write_whole({tmp_path / ("a" * 252): b"new"})
    assert list(tmp_path.iterdir()) == []


def test_an_unknown_name_survives_the_way_back_from_a_worker():
    error = UnknownNameError("result", "skin_dept", iter(["skin_depth"]))
    assert str(pickle.loads(pickle.dumps(error))) == str(error)
