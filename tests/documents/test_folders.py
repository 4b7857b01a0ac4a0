"""Folders and zips: what is read, what is passed over, and the limits."""

import io
import re
import stat
import zipfile
from pathlib import Path

import pytest

from emsym.documents import DocumentError, gather
from emsym.documents.folders import FORMATS, Kind
from emsym.documents.limits import EmptyError, ScanError

MASTER = r"\documentclass{article}\usepackage{amsmath,own}\begin{document}%s\end{document}"


def zipped(files, method=zipfile.ZIP_DEFLATED):
    data = io.BytesIO()
    with zipfile.ZipFile(data, "w", method) as archive:
        for name, content in files.items():
            archive.writestr(name, content)
    return data.getvalue()


def write(files):
    for name, content in files.items():
        Path(name).parent.mkdir(parents=True, exist_ok=True)
        Path(name).write_bytes(content if isinstance(content, bytes) else content.encode())


def gathered(name, **options):
    passed = []
    documents = gather([name], pass_over=passed.append, scratch=Path("out/tmp"), **options)
    return documents, {file.path.as_posix(): file for file in passed}


@pytest.fixture(autouse=True)
def nothing_is_left_behind(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("out/tmp").mkdir(parents=True)
    yield
    assert list(Path("out").rglob("*")) == [Path("out/tmp")]


def test_an_overleaf_project():
    files = {
        "main.tex": MASTER % r"\input{parts/one}\input{lost}",
        "parts\\one.tex": r"$\half = 0.5$",
        "own.sty": r"\def\half{1/2}",
        "emsym.toml": 'units = "si"',
        "figure.png": "",
        "__MACOSX/._main.tex": "\0",
    }
    write({"work.zip": zipped(files)})
    (main, part), passed = gathered("work.zip")
    assert [Path(d.path).as_posix() for d in (main, part)] == [
        "work.zip/main.tex",
        "work.zip/parts/one.tex",
    ]
    assert any(r"\def\half" in preamble for preamble in part.preambles)
    assert main.warnings == [f"{main.path} includes lost, which was not found"]
    assert part.packed_settings == (str(Path("work.zip/emsym.toml")), 'units = "si"')
    assert not part.patchable
    assert passed["work.zip/figure.png"].kind is Kind.SCAN


def test_a_zip_reaches_nothing_outside(tmp_path):
    link = zipfile.ZipInfo("link.tex")
    link.external_attr = (stat.S_IFLNK | 0o777) << 16
    escapes = ["../a.tex", "../../../b.tex", "x\\..\\..\\c.tex", f"{tmp_path}/d.tex", "C:/e.tex"]
    reaching = MASTER % rf"\input{{../../../decoy}}\input{{{tmp_path.as_posix()}/decoy}}"
    files = {**dict.fromkeys(escapes, "$1=2$"), link: "../../../decoy.tex", "main.tex": reaching}
    write({"work.zip": zipped(files), "decoy.tex": "$1=2$", "emsym.toml": ""})
    (main,), passed = gathered("work.zip")
    assert ["outside the project" in warning for warning in main.warnings] == [True, True]
    reasons = [file.reason.rpartition(": ")[2] for file in passed.values()]
    assert sorted(reasons) == ["it is a link"] + ["its name leads out of the archive"] * 5
    assert [path.name for path in Path().rglob("*.tex")] == ["decoy.tex"]


def test_depth_and_odd_members():
    inner = zipped({"b.md": "$1=1$", "third.zip": zipped({"c.md": "$1=1$"})})
    files = {"second.zip": inner, "d/" * 21 + "e.md": "", "f": "", "f/g.md": "", "h.zip": "no"}
    write({"a.zip": zipped(files), "odd.zip": zipped({"a.md": "$1=1$"}, zipfile.ZIP_BZIP2)})
    (document,), passed = gathered("a.zip")
    assert Path(document.path) == Path("a.zip/second.zip/b.md")
    reasons = " ".join(file.reason for file in passed.values())
    for cause in ("nested more than 2", "more than 20 folders", "cannot be unpacked", "damaged"):
        assert cause in reasons
    with pytest.raises(DocumentError, match="unusual method"):
        gathered("odd.zip")


@pytest.mark.parametrize(
    ("limit", "value", "cause"),
    [
        ("MOST_UNPACKED", 3_000_000, "unpacks to more than the limit of 3 MB"),
        ("MOST_MEMBERS", 3, "more than the limit of 3 files"),
        ("LARGEST_ARCHIVE", 100, "larger than the limit"),
    ],
)
def test_inner_archives_share_the_limits(monkeypatch, limit, value, cause):
    inner = zipped({"a.md": " " * 2_000_000})
    write({"a.zip": zipped({"b.zip": inner, "c.zip": inner})})
    monkeypatch.setattr(f"emsym.documents.archives.{limit}", value)
    with pytest.raises(DocumentError, match=cause):
        gathered("a.zip")


def test_every_file_of_a_folder_is_read_or_named():
    read = ["a.TEX", "b.mmd", "c.mdx", "d.Rmd"]
    others = {"e.pdf": Kind.SCAN, "f.odt": Kind.DOCUMENT, "g.bib": Kind.SUPPORT}
    write({f"in/{name}": "$1=1$" for name in (*read, *others, "h.inc", "~$a.docx", "_build/a.md")})
    write({"in/a.TEX": r"\input{h.inc}", "in/data.zip": zipped({"x.csv": ""}), "in/bad.zip": "PK"})
    documents, passed = gathered("in")
    assert [Path(document.path).name for document in documents] == [*read, "h.inc"]
    others |= {"_build": Kind.SUPPORT, "data.zip": Kind.SUPPORT, "bad.zip": Kind.DOCUMENT}
    assert {file.path.name: file.kind for file in passed.values()} == others


def test_nothing_to_check():
    write({"scan/a.pdf": "%PDF-", "none/a.py": "", "old/a.doc": "", "b.zip": zipped({"a.jpg": ""})})
    for name in ("scan", "scan/a.pdf", "b.zip"):
        with pytest.raises(ScanError, match="check the LaTeX, Word or Typst file that it was made"):
            gathered(name)
    with pytest.raises(EmptyError):
        gathered("none")
    for name in ("old", "old/a.doc"):
        with pytest.raises(DocumentError, match=r"save it as \.docx"):
            gathered(name)


def test_a_file_apart_reads_none_of_its_neighbours():
    write({"in/a.tex": MASTER % r"\input{b}", "in/b.tex": "", "in/own.sty": "x", "emsym.toml": ""})
    assert len(gathered("in/a.tex")[0]) == 2
    for name, warnings in (("in/a.tex", 2), ("in/b.tex", 1)):
        (document,), _ = gathered(name, apart=True)
        assert (document.preambles, len(document.warnings)) == ([], warnings)
        assert not any("emsym.toml" in warning for warning in document.warnings)


def test_the_hooks_take_every_format():
    hooks = (Path(__file__).parents[2] / ".pre-commit-hooks.yaml").read_text()
    patterns = re.findall(r"files: (.*)", hooks)
    for suffix in FORMATS.keys() - {".zip"}:
        for name in (f"a{suffix}", f"a{suffix.upper()}"):
            assert sum(bool(re.search(pattern, name)) for pattern in patterns) == 1
