import json
import os
import re
import shutil
import subprocess
from dataclasses import replace

import pytest

from emsym.book import pdf
from emsym.book.composing import compose
from emsym.book.document import Style
from emsym.book.publishing import draw, files_of
from emsym.proof.survey import Survey

needs_tex = pytest.mark.skipif(not shutil.which("pdflatex"), reason="needs pdflatex")
HOSTILE = r"100% <script>alert(1)</script> \input{secret} $x_1$ & α ☃"


@pytest.fixture(scope="module")
def drawings(surveyed):
    return draw(surveyed.results, ["tex", "html"])


@pytest.fixture(scope="module")
def page(book, drawings):
    return files_of(book, "book", ["html"], drawings, fragment=False)["book.html"].decode()


@pytest.fixture
def small(catalogue):
    law = replace(catalogue.derive("faraday_integral"), title=HOSTILE, explanation=HOSTILE)
    results = {law.name: law, "faraday_law": catalogue.derive("faraday_law")}
    return compose(
        HOSTILE, catalogue.topics, Survey(results, {name: [] for name in results}), Style()
    )


@needs_tex
@pytest.mark.parametrize("style", [Style(), Style(True, True, every_step=True)])
def test_the_book_compiles_with_no_overfull_line(book, catalogue, surveyed, drawings, style):
    if style != book.style:
        book = compose("The course", catalogue.topics, surveyed, style)
    files = files_of(book, "book", ["tex"], drawings, fragment=False)
    document, log = pdf.typeset(files.pop("book.tex").decode(), files)
    assert document.startswith(b"%PDF")
    assert re.findall(r"Overfull.*|Missing character.*|.*(?:undefined|multiply).*", log) == []
    # Scaling is the last resort for a formula that cannot be broken, and must stay slight.
    scaled = re.findall(r"scaled from ([\d.]+)pt to ([\d.]+)pt", log)
    assert [wide for wide, room in scaled if float(room) < 0.8 * float(wide)] == []


@needs_tex
def test_a_fragment_compiles_in_a_plain_document(small):
    fragment = files_of(small, "part", ["tex"], {}, fragment=True)["part-fragment.tex"]
    main = r"\documentclass{article}\usepackage{amsmath,amssymb,graphicx}"
    main += r"\begin{document}\input{part}\input{part}\end{document}"
    assert pdf.typeset(main, {"part.tex": fragment})[0].startswith(b"%PDF")


@needs_tex
def test_tex_runs_no_shell_command(tmp_path):
    source = rf"\immediate\write18{{touch {tmp_path}/ran}}"
    source += r"\documentclass{article}\begin{document}x\end{document}"
    pdf.typeset(source, {})
    assert list(tmp_path.iterdir()) == []


def test_text_stays_text(small):
    files = {
        name: text.decode()
        for name, text in files_of(small, "b", ["tex", "html", "md"], {}, fragment=False).items()
        if name.startswith("b.")
    }
    assert r"\input{secret}" not in files["b.tex"] and r"100\%" in files["b.tex"]
    assert "<script>alert" not in files["b.html"] + files["b.md"]


def test_the_page_stands_alone_and_its_links_lead_somewhere(page, surveyed):
    assert not re.search(r"""(src|href)=["'](?!#|data:)""", page)
    assert set(re.findall(r'href="#([^"]+)"', page)) <= set(re.findall(r' id="([^"]+)"', page))
    assert page.count("<article") == len(surveyed.results) and "<figure" in page


def test_every_formula_became_mathml(page):
    body = page[page.index("<main>") : page.index("</main>")]
    assert re.findall(r"\\[A-Za-z]+", body) == []


@pytest.mark.skipif(not shutil.which("chromium"), reason="needs Chromium")
def test_search_hovering_and_unfolding_in_a_browser(page, tmp_path):
    probe = """<script>
    const box = document.getElementById("search");
    box.value = "brewster angle"; box.dispatchEvent(new Event("input"));
    const found = [...document.querySelectorAll("nav details:not([hidden]) a:not([hidden])")];
    const tip = element => {
      element.dispatchEvent(new MouseEvent("mouseover", {bubbles: true}));
      const shown = document.getElementById("tip");
      return shown.hidden ? "" : shown.textContent;
    };
    const article = document.getElementById("skin_depth");
    const sigma = [...article.querySelectorAll("mi")].find(letter => letter.textContent == "σ");
    const cited = article.querySelector('a[href="#good_conductor_attenuation-1"]');
    const tips = [tip(sigma), tip(cited)];
    const record = article.querySelector(".record .step");
    const folded = !record.checkVisibility();
    article.querySelector(".record summary").click();
    const unfolds = folded && record.checkVisibility();
    const fraction = document.querySelector("mfrac");
    const [above, below] = [...fraction.children].map(part => part.getBoundingClientRect());
    const stacked = above.bottom <= below.top;
    const fits = document.documentElement.scrollWidth <= innerWidth;
    const drawn = [...document.images].every(image => image.naturalWidth > 0);
    const seen = {stacked, fits, drawn, unfolds, tips, found: found.map(a => a.hash)};
    document.body.textContent = `PROBE ${JSON.stringify(seen)} END`;
    </script>""".replace("<script>", "<script>onload = () => {").replace("</script>", "}</script>")
    (tmp_path / "book.html").write_text(page + probe, "utf-8")
    flags = (
        "--headless --disable-gpu --disable-quic --no-first-run --disable-background-networking "
    )
    flags += "--disable-component-update --disable-sync --window-size=1280,900 --dump-dom"
    as_root = ["--no-sandbox"] if hasattr(os, "geteuid") and os.geteuid() == 0 else []
    command = [
        "chromium",
        *flags.split(),
        *as_root,
        f"--user-data-dir={tmp_path / 'profile'}",
        (tmp_path / "book.html").as_uri(),
    ]
    dom = subprocess.run(command, capture_output=True, text=True, timeout=300).stdout
    seen = json.loads(re.search(r"PROBE (.*) END", dom)[1])
    assert [name for name in ("stacked", "fits", "drawn", "unfolds") if not seen[name]] == []
    assert "#brewster_angle" in seen["found"] and len(seen["found"]) < 10
    symbol, reference = seen["tips"]
    assert symbol == "conductivity (S/m)"
    assert reference.startswith("Attenuation in a good conductor") and "α" in reference


def test_markdown_has_the_numbers_and_the_links_of_the_page(book, page, drawings):
    text = files_of(book, "b", ["md"], drawings, fragment=False)["b.md"].decode()
    assert set(re.findall(r"\]\(#([^)]+)\)", text)) <= set(re.findall(r'<a id="([^"]+)"', text))
    numbers = set(re.findall(r"<span>\((\d+\.\d+)\)</span>", page))
    assert set(re.findall(r"\\tag\{(.*?)\}", text)) == numbers and len(numbers) > 500
    # The notes print the uniform slit twice.
    assert "*Agrees with* 2 printed formulas. *Name:* `slit_spectrum`" in text
