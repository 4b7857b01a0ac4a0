"""The XML here is laid out as Word saves it, and owes nothing to pandoc's writer."""

import zipfile

import pytest

from emsym.checker.running import examined
from emsym.checker.settings import Settings
from emsym.documents import DocumentError, gather

SCHEMAS = "http://schemas.openxmlformats.org"
SPACES = (
    f'xmlns:w="{SCHEMAS}/wordprocessingml/2006/main" '
    f'xmlns:m="{SCHEMAS}/officeDocument/2006/math" '
    'xmlns:o="urn:schemas-microsoft-com:office:office"'
)
RELATIONS = (
    f'<Relationships xmlns="{SCHEMAS}/package/2006/relationships"><Relationship Id="rId1" '
    f'Type="{SCHEMAS}/officeDocument/2006/relationships/officeDocument" '
    'Target="word/document.xml"/></Relationships>'
)


def words(text):
    return f'<w:r><w:t xml:space="preserve">{text}</w:t></w:r>'


def run(text):
    return f'<m:r><w:rPr><w:rFonts w:ascii="Cambria Math"/></w:rPr><m:t>{text}</m:t></m:r>'


def inline(*parts):
    return f"<m:oMath>{''.join(p if p[0] == '<' else run(p) for p in parts)}</m:oMath>"


def display(*parts):
    return paragraph(f"<m:oMathPara>{inline(*parts)}</m:oMathPara>")


def paragraph(*parts):
    return f"<w:p>{''.join(p if p[0] == '<' else words(p) for p in parts)}</w:p>"


def power(base, exponent):
    return f"<m:sSup><m:e>{run(base)}</m:e><m:sup>{run(exponent)}</m:sup></m:sSup>"


def fraction(above, below):
    return f"<m:f><m:num>{above}</m:num><m:den>{below}</m:den></m:f>"


@pytest.fixture
def checked(tmp_path):
    def check(*blocks):
        with zipfile.ZipFile(tmp_path / "a.docx", "w", zipfile.ZIP_DEFLATED) as archive:
            archive.writestr("_rels/.rels", RELATIONS)
            body = f"<w:document {SPACES}><w:body>{''.join(blocks)}</w:body></w:document>"
            archive.writestr("word/document.xml", body)
        return examined(gather([tmp_path / "a.docx"])[0], Settings())

    return check


def test_a_finding_names_its_paragraph(checked):
    report = checked(
        paragraph("It costs $5, or $6."),
        "<w:p/>",
        paragraph("Adding up the two parts of the sum gives ", inline("2+2=4"), " and so"),
        display("3+3=7"),
    )
    assert [(f.line, f.verdict) for f in report] == [(2, "verified"), (3, "wrong")]
    assert [report._document.locator(f._span[0]) for f in report] == [
        "paragraph 2, “Adding up the two parts of…”",
        "paragraph 3, after “Adding up the two parts of…”",
    ]
    assert not report._document.patchable
    assert report._document.warnings == []


def test_the_notation_of_word(checked):
    def vector(letter, arrow):
        return f'<m:acc><m:accPr><m:chr m:val="{arrow}"/></m:accPr><m:e>{run(letter)}</m:e></m:acc>'

    a, b = vector("a", "\u20d7"), vector("b", "\u20d1")
    brackets = f"<m:d><m:e>{run('7')}</m:e></m:d>"
    report = checked(
        display(fraction(run("ⅆ"), run("ⅆx")), power("x", "2"), "=2x"),
        display(power("ⅇ", "ⅈπ"), "=-1"),
        display(a, "×", b, "=-", b, "×", a),
        display(f"<m:eqArr><m:e>{run('2⋅3=6#')}{brackets}</m:e></m:eqArr>"),
        display("𝑥+𝑥=2𝑥"),
    )
    assert [finding.verdict for finding in report] == ["verified"] * 5


def test_a_table_numbers_an_equation(checked):
    cells = "".join(f"<w:tc>{cell}</w:tc>" for cell in (display("1+1=2"), paragraph("(1)")))
    grid = '<w:tblGrid><w:gridCol w:w="1"/><w:gridCol w:w="1"/></w:tblGrid>'
    document = checked(f"<w:tbl>{grid}<w:tr>{cells}</w:tr></w:tbl>")._document
    assert [formula.label for formula in document.formulas] == ["1"]
    assert document.items == []


def test_directives_and_tracked_changes(checked):
    report = checked(
        paragraph("emsym: ignore"),
        display("1+1=3"),
        paragraph("Not ", f'<w:del w:id="1" w:author="a">{inline("2+2=5")}</w:del>'),
        paragraph("But ", f'<w:ins w:id="2" w:author="a">{inline("2+2=4")}</w:ins>'),
    )
    assert [finding.verdict for finding in report] == ["unchecked", "verified"]
    assert report._document.warnings == []


@pytest.mark.parametrize(
    ("block", "warning"),
    [
        (paragraph("E = mc2"), "no equation made with Insert > Equation"),
        (
            paragraph('<w:r><w:object><o:OLEObject ProgID="Equation.DSMT4"/></w:object></w:r>'),
            "1 equation from MathType",
        ),
        (paragraph(f"<w:r><w:pict>{inline('1=2')}</w:pict></w:r>"), "1 equation that pandoc did"),
    ],
)
def test_maths_that_cannot_be_read_is_named(checked, block, warning):
    (said,) = checked(block)._document.warnings
    assert warning in said


def test_broken_files(checked, tmp_path):
    with pytest.raises(DocumentError, match=r"a\.docx: pandoc says"):
        checked("<w:p>")
    for data, cause in [
        (b"", "is empty"),
        (b"PK\3\4", "is damaged"),
        (b"PK\5\6" + bytes(18), "not a Word document"),
        (b"\xd0\xcf\x11\xe0", "old or encrypted"),
        (b"%PDF-1.7", "is a PDF"),
    ]:
        (tmp_path / "a.docx").write_bytes(data)
        with pytest.raises(DocumentError, match=cause):
            gather([tmp_path / "a.docx"])
