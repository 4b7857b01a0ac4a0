"""`emsym review` on a class as a teacher gets it."""

import csv
import io
import os
import re
import signal
import subprocess
import sys
import time
import zipfile
from html.parser import HTMLParser
from pathlib import Path

import pytest
from typer.testing import CliRunner

from emsym.cli.app import build_app
from emsym.cli.commands import review as command
from emsym.errors import EmsymError
from emsym.review import reviewer

RIGHT, SLIP = "$(x+1)^2 = x^2 + 2x + 1$", "$(a+b)^2 = a^2 + b^2$"
HEADER = "submission,status,claims,verified,wrong,suspect,inherited,given,unchecked"
PNG = b"\x89PNG\r\n\x1a\n" + bytes(40)
on_linux = pytest.mark.skipif(sys.platform != "linux", reason="needs links, odd names or fork")


def make(folder, files):
    """A dictionary stands for a zip."""
    for name, content in files.items():
        path = folder / name
        path.parent.mkdir(parents=True, exist_ok=True)
        if isinstance(content, dict):
            with zipfile.ZipFile(path, "w") as archive:
                for member, data in content.items():
                    archive.writestr(member, data)
        else:
            path.write_bytes(content if isinstance(content, bytes) else content.encode())
    return folder


def review(folder, out, *options):
    arguments = ["review", str(folder), "-o", str(out), *map(str, options)]
    return CliRunner().invoke(build_app(), arguments, catch_exceptions=False)


def rows(out, name="summary.csv"):
    with (out / name).open(encoding="utf-8", newline="") as stream:
        return list(csv.DictReader(stream))


def statuses(out):
    return {row["submission"]: row["status"] for row in rows(out)}


def tree(folder):
    return {p.relative_to(folder): p.is_file() and p.read_bytes() for p in folder.rglob("*")}


CLASS = {
    "anna.md": RIGHT,
    "anna.tex": SLIP,
    "ben/week 1/deep/main.tex": r"\documentclass{article}\input{own}\begin{document}"
    r"$\twice{3} = 6$ \includegraphics{plot}\end{document}",
    "ben/week 1/deep/own.tex": r"\newcommand{\twice}[1]{2\cdot#1}",
    "ben/week 1/deep/main.pdf": b"%PDF-1.5",
    "ben/week 1/deep/plot.png": PNG,
    "cleo.zip": {
        "hw/main.tex": r"$\left(y+z\right)^{2} = z^2 + y^2$",
        "hw/emsym.toml": "exclude = ['main.tex']",
        "__MACOSX/hw/._main.tex": b"\0\5\x16\7",
    },
    "dan/a.md": f"<!-- emsym: off -->\n{SLIP}\n<!-- emsym: on -->\n\n"
    "$2 + 2 = 5$ <!-- emsym: ignore -->\n\n<!-- emsym: w is m -->\n$w = \\omega t$ $\\half = 0.5$",
    "dan/emsym.toml": "exclude = ['*']\nsymbols = { t = 'time' }\nmacros = '\\def\\half{1/2}'",
    "eva.tex": r"\input{anna}\input{ben/week 1/deep/own} $\twice{3} = 6$",
    "finn.pdf": b"%PDF-1.5",
    "gita/page 1.jpg": b"\xff\xd8\xff\xe0" + bytes(40),
    "hugo.md": "![my work](photo.jpg)",
    "ines.tex": "",
    "jon/.keep": "",
    "kai.tex": "\\documentclass{article}\n\\begin{document}\n% later\n\\end{document}\n",
    "lena.md": "I could not do this one.",
    "max.zip": b"PK\3\4 cut short",
    "nora.ipynb": "{",
    "omar/a.md": RIGHT,
    "omar/part 2.odt": b"PK\3\4",
    "pia/a.md": RIGHT,
    "pia/emsym.toml": "not toml",
    "quinn.zip": {"../../escaped.md": RIGHT, "/absolute.md": RIGHT, "a.md": RIGHT},
    "rui.heic": "ftyp",
    "sam.odt": b"PK\3\4",
    "tom.tex": r"\input{forgotten}",
    "__MACOSX/._anna.md": b"\0\5\x16\7",
    ".DS_Store": b"\0\0\0\1Bud1",
}


@pytest.fixture(scope="module")
def reviewed(tmp_path_factory):
    home = tmp_path_factory.mktemp("course")
    make(home / "class", CLASS)
    before = tree(home)
    result = review(home / "class", home / "out")
    assert result.exit_code == 0
    return home / "out", result.stdout, before


def test_every_submission_has_a_row_with_its_status(reviewed):
    out, printed, _ = reviewed
    expected = {
        "checked": "anna.md anna.tex ben cleo.zip dan pia",
        "partly checked": "eva.tex omar quinn.zip",
        "scan": "finn.pdf gita hugo.md rui.heic",
        "empty": "ines.tex jon kai.tex",
        "no claims": "lena.md",
        "unreadable": "max.zip nora.ipynb sam.odt tom.tex",
    }
    assert statuses(out) == {n: status for status in expected for n in expected[status].split()}
    assert (out / "summary.csv").read_text("utf-8").startswith(HEADER + "\nanna.md,checked,1,1,0,")
    for row in rows(out):
        assert int(row["claims"]) == sum(int(row[name]) for name in HEADER.split(",")[3:])
        assert (f"{row['submission']}: {row['status']}: " in printed) == (
            row["status"] != "checked"
        )
    assert "__MACOSX" in printed and "part 2.odt" in printed


def test_every_link_leads_somewhere(reviewed):
    out = reviewed[0]
    links = re.findall(r'href="([^"#]*)#?([^"]*)"', (out / "index.html").read_text("utf-8"))
    assert len({page for page, _ in links if page}) == len(rows(out))
    for page, anchor in links:
        html = (out / (page or "index.html")).read_text("utf-8")
        assert not anchor or f'id="{anchor}"' in html
        assert not page or str(out.parent) not in html


def test_nothing_is_written_but_the_review(reviewed):
    out, _, before = reviewed
    after = tree(out.parent)
    assert {path: after[path] for path in before} == before
    assert {path.suffix for path in after.keys() - before.keys() - {Path("out")}} == {
        ".html",
        ".csv",
    }
    assert len(after) == len(before) + len(rows(out)) + 3


def test_a_student_can_declare_but_not_silence(reviewed):
    out = reviewed[0]
    found = {row["submission"]: row for row in rows(out)}
    flagged = {name: int(row["wrong"]) + int(row["suspect"]) for name, row in found.items()}
    assert (found["dan"]["verified"], flagged["dan"], flagged["cleo.zip"]) == ("1", 3, 1)
    page = (out / "dan.html").read_text("utf-8")
    assert all(said in page for said in ("line 1: emsym: off", "emsym: ignore", "exclude names it"))
    assert "exclude names it" in (out / "cleo.zip.html").read_text("utf-8")
    assert "these settings are not used" in (out / "pia.html").read_text("utf-8")


def test_one_submission_reads_nothing_of_another(reviewed):
    counts = {row["submission"]: (row["claims"], row["verified"]) for row in rows(reviewed[0])}
    assert (counts["ben"], counts["eva.tex"]) == (("1", "1"), ("1", "0"))


def test_a_slip_is_shared_in_any_spelling(reviewed):
    section = (reviewed[0] / "index.html").read_text("utf-8").partition('id="shared"')[2]
    assert re.findall(r"\d+ submissions", section) == ["3 submissions"]
    assert re.findall(r'#claim-\d+">([^<]*)', section) == ["anna.tex", "cleo.zip", "dan"]


@on_linux
def test_odd_names_stay_text_and_stay_apart(tmp_path):
    names = ["=1+1.md", "@a.md", "-2.md", " +3.md", "a;=b.md", 'c,"d".md', "e\nf.md", "e f.md"]
    names += ["<img src=x onerror=y>.md", "index", "Zoë.md", "zoe.md", "Zoe.md", "李.md", "王.md"]
    names += ["g#h?%41.md", os.fsdecode(b"caf\xe9.md"), "x" * 250 + ".md", "nul.md", "\x1b[2J.md"]
    make(tmp_path / "in", {name: f"<script>{n}</script> {SLIP}" for n, name in enumerate(names)})
    printed = review(tmp_path / "in", tmp_path / "out").stdout
    cells = [row["submission"] for row in rows(tmp_path / "out")]
    assert len(set(cells)) == len(names) and {"李.md", 'c,"d".md', "'=1+1.md"} <= set(cells)
    assert not any(re.search(r"(?:^|;)\s*[-+=@]|[\x00-\x1f]", cell) for cell in cells)
    pages = list((tmp_path / "out").glob("*.html"))
    assert len({page.name.lower() for page in pages}) == len(names) + 1 and "\x1b" not in printed
    for page in pages:
        tags, parser = [], HTMLParser()
        parser.handle_starttag = lambda tag, _, tags=tags: tags.append(tag)
        parser.feed(page.read_text("utf-8"))
        assert "img" not in tags and tags.count("script") == (page.name == "index.html")


@on_linux
def test_links_and_pipes_are_not_followed(tmp_path):
    folder = make(tmp_path, {"private.md": "Private $1=1$", "in/c/a.md": RIGHT}) / "in"
    (folder / "a.md").symlink_to(tmp_path / "private.md")
    (folder / "b").symlink_to(tmp_path)
    (folder / "c" / "b.md").symlink_to(tmp_path / "private.md")
    os.mkfifo(folder / "d.md")
    review(folder, tmp_path / "out")
    found = statuses(tmp_path / "out")
    assert found == {"c": "partly checked", **dict.fromkeys(("a.md", "b", "d.md"), "unreadable")}
    assert not any(b"Private" in page for page in tree(tmp_path / "out").values())


def test_a_rerun_replaces_the_review_and_nothing_else(tmp_path):
    folder, out = make(tmp_path, {"a.md": RIGHT, "b.md": SLIP}), tmp_path / "review"
    review(folder, out)
    (out / "marks.txt").write_text("mine")
    (out / "kept.html").write_bytes((out / "b.md.html").read_bytes())
    (folder / "b.md").unlink()
    review(folder, out)
    assert statuses(out) == {"a.md": "checked"}
    names = {path.name for path in out.iterdir()}
    assert names == {"index.html", "summary.csv", "a.md.html", "marks.txt", "kept.html"}
    for name, edited in ("summary.csv", f"{HEADER},mark\n"), ("a.md.html", "mine"):
        ours = (out / name).read_bytes()
        (out / name).write_text(edited)
        before = tree(out)
        with pytest.raises(EmsymError, match=f"{name} exists"):
            review(folder, out)
        assert tree(out) == before
        (out / name).write_bytes(ours)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("nowhere out", "cannot read nowhere"),
        ("in/a/a.md out", "is a file"),
        ("none out", "holds no submission"),
        ("in in", "must not be DIR"),
        ("in in/a/out", "would be a submission"),
        ("in words.md", "is not a folder"),
        ("in out --solution missing.tex", "cannot read missing.tex"),
        ("in out/deep --solution words.md", "states no result"),
        ("in out --time-limit 0", "must be above 0"),
        ("in out --time-limit nan", "must be above 0"),
    ],
)
def test_bad_usage_changes_nothing(tmp_path, monkeypatch, arguments, message):
    monkeypatch.chdir(make(tmp_path, {"in/a/a.md": RIGHT, "words.md": "Hi", "none/Thumbs.db": ""}))
    before = tree(tmp_path)
    with pytest.raises(EmsymError, match=message):
        review(*arguments.split())
    assert tree(tmp_path) == before


def test_the_settings_of_the_class_apply_to_all_but_exclude_nobody(tmp_path):
    settings = "macros = '\\def\\twice{2\\cdot}'\nexclude = ['b']"
    files = {"a.md": r"$\twice 3 = 6$", "b/b.md": r"$\twice\four = 8$", "emsym.toml": settings}
    make(tmp_path, files | {"b/emsym.toml": "macros = '\\def\\four{4}'"})
    review(tmp_path, tmp_path / "out")
    found = [(row["submission"], row["verified"]) for row in rows(tmp_path / "out")]
    assert found == [("a.md", "1"), ("b", "1")]
    assert "exclude names it" in (tmp_path / "out" / "b.html").read_text("utf-8")


def test_a_terminal_shows_progress(tmp_path, monkeypatch):
    terminal = io.StringIO()
    terminal.isatty = lambda: True
    monkeypatch.setattr(sys, "stderr", terminal)
    monkeypatch.setenv("TERM", "xterm")
    command.review(make(tmp_path, {"a.md": RIGHT, "b.md": RIGHT}), tmp_path / "out")
    assert all(count in terminal.getvalue() for count in ("0/2", "1/2", "2/2"))


def test_word_and_typst(tmp_path):
    pypandoc = pytest.importorskip("pypandoc")
    folder = make(tmp_path / "in", {"a.typ": "Let $u = 3 v$.\n\nSo $u / v = 3$, and $2 + 2 = 5$."})
    picture = Path(__file__).parents[2] / "docs" / "book-page.png"
    texts = {
        "b": "Let $u = 3v$.\n\nSo $u/v = 3$, and $2 + 2 = 5$.",
        "c": f"![]({picture})",
        "d": "No.",
    }
    for name, text in texts.items():
        pypandoc.convert_text(text, "docx", "md", outputfile=folder / f"{name}.docx")
    review(folder, tmp_path / "out")
    found = [(row["status"], row["verified"], row["wrong"]) for row in rows(tmp_path / "out")]
    assert found == [("checked", "1", "1")] * 2 + [("scan", "0", "0"), ("no claims", "0", "0")]
    assert 'href="#claim-1">paragraph 1<' in (tmp_path / "out" / "b.docx.html").read_text("utf-8")
    assert "2 submissions:" in (tmp_path / "out" / "index.html").read_text("utf-8")


LONG = "\n\n".join(f"$(x+{n})^2 = x^2 + {n}x + {n}^2$" for n in range(2, 300))


@on_linux
def test_a_crash_a_hang_and_a_long_one_cost_only_themselves(tmp_path, monkeypatch):
    plain = reviewer.reported

    def reported(examination):
        name = Path(examination.document.path).stem
        if name == "crash":
            os.kill(os.getpid(), signal.SIGKILL)
        if name == "hang":
            time.sleep(3600)
        if name == "fault":
            raise ZeroDivisionError

        def spin(_):
            while name == "long":
                pass

        return plain(examination, spin)

    monkeypatch.setattr(reviewer, "reported", reported)
    names = ("crash", "fault", "fine", "long")
    folder = make(tmp_path / "in", {f"{name}.md": f"{RIGHT} {RIGHT}" for name in names})
    review(folder, tmp_path / "out", "--time-limit", 1)
    found = [(row["status"], row["verified"], row["unchecked"]) for row in rows(tmp_path / "out")]
    lost = "unreadable", "0", "0"
    assert found == [lost, lost, ("checked", "2", "0"), ("out of time", "1", "1")]
    monkeypatch.setattr(reviewer.Reviewer, "seconds_on_the_clock", 0.5)
    review(make(tmp_path / "in 2", {"hang.md": RIGHT}), tmp_path / "out")
    assert statuses(tmp_path / "out") == {"hang.md": "out of time"}


@on_linux
def test_ctrl_c_leaves_no_file_and_no_process(tmp_path):
    folder = make(tmp_path / "in", {"a.md": LONG, "b.zip": {"b.md": LONG}})
    with subprocess.Popen(
        [sys.executable, "-m", "emsym", "review", folder, "-o", tmp_path / "out"],
        stderr=subprocess.PIPE,
        start_new_session=True,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as run:
        children = Path(f"/proc/{run.pid}/task/{run.pid}/children")
        while run.poll() is None and not children.read_text():
            time.sleep(0.02)
        time.sleep(0.3)
        workers = children.read_text().split()
        os.killpg(run.pid, signal.SIGINT)
        errors = run.communicate(timeout=120)[1]
    assert run.returncode == 130 and b"Traceback" not in errors
    assert workers and not any(Path("/proc", worker).exists() for worker in workers)
    assert not (tmp_path / "out").exists()


@pytest.mark.parametrize("method", ["fork"] * (sys.platform == "linux") + ["spawn"])
def test_with_a_solution_in_the_folder(tmp_path, monkeypatch, method):
    monkeypatch.setenv("EMSYM_START_METHOD", method)
    monkeypatch.setattr("emsym.review.supervising.cores", lambda: 1)
    sheet = "# Problem 1\n$$U = %s$$\n"
    files = {"a.md": sheet % r"\SI{-1500}{mV}", "b.md": sheet % r"1.5\,\mathrm{V}", "c.md": RIGHT}
    make(tmp_path, files | {"d.pdf": b"%PDF-", "key.md": sheet % r"-1.5\,\mathrm{V}" + "$2+2=5$"})
    result = review(tmp_path, tmp_path / "out", "--solution", tmp_path / "key.md")
    assert "the solution itself has a wrong claim" in result.stderr
    assert list(statuses(tmp_path / "out")) == ["a.md", "b.md", "c.md", "d.pdf"]
    found = [
        (row["submission"], row["comparison"]) for row in rows(tmp_path / "out", "results.csv")
    ]
    assert found == [("a.md", "agrees"), ("b.md", "differs"), ("c.md", "not found")]
    assert "it has the opposite sign" in (tmp_path / "out" / "b.md.html").read_text("utf-8")
