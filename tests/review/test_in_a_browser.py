"""The index and a page in Chromium, exactly as they are written, and with no network."""

import json
import os
import re
import shutil
import subprocess
from html import unescape

import pytest
from typer.testing import CliRunner

from emsym.cli.app import build_app

SHEET = r"""# Loops

Plain words. ![plot](plot.png) <script>document.title = "taken"</script>

Let $u = 3v$.

Hence $$\frac{u}{v} = 3$$

And $2 + 2 = 5$.
"""
PROBE = """<iframe src="out/index.html" width="1200"></iframe>
<iframe src="out/s10.md.html" width="1200" height="800"></iframe>
<iframe src="out/s10.md.html" width="380"></iframe>
<script>onload = async () => {
  const [index, page, phone] = [0, 1, 2].map(n => frames[n].document), found = {};
  const all = (within, what) => [...within.querySelectorAll(what)];
  const seen = what => all(page, what).filter(e => e.checkVisibility());
  const verdicts = () => seen(".claim").map(note => note.classList[1]);
  const sorted = title => {
    all(index, "button").find(button => button.textContent == title).click();
    return all(index, "#submissions tbody th").map(cell => cell.textContent).join(" ");
  };
  found.orders = ["Claims", "Claims", "Submission"].map(sorted);
  const [above, below] = [...page.querySelector(".text mfrac").children];
  found.stacked = above.getBoundingClientRect().bottom <= below.getBoundingClientRect().top;
  found.all = verdicts();
  page.getElementById("show-given").click();
  page.getElementById("show-wrong").click();
  found.filtered = [verdicts(), seen("sup").length, seen(".row").length];
  page.getElementById("brief").click();
  found.brief = seen(".row").length;
  page.querySelector(".claim.verified a").click();
  await new Promise(done => setTimeout(done, 50));
  found.target = seen(".row:has(:target) .line").map(line => line.textContent);
  const fits = within => within.documentElement.scrollWidth <= within.defaultView.innerWidth;
  found.fits = [index, page, phone].map(fits);
  found.fetched = [0, 1].map(n => frames[n].performance.getEntriesByType("resource").length);
  found.title = page.title;
  document.body.textContent = `FOUND ${JSON.stringify(found)} END`;
}</script>"""
FLAGS = """--headless --disable-gpu --disable-quic --no-first-run --disable-background-networking
    --disable-component-update --disable-sync --allow-file-access-from-files
    --virtual-time-budget=5000 --dump-dom"""


@pytest.mark.skipif(not shutil.which("chromium"), reason="needs Chromium")
def test_sorting_filtering_and_links(tmp_path):
    (tmp_path / "in").mkdir()
    for name, text in {"s10.md": SHEET, "s2.md": "$1 < 2$ " * 10, "s9.md": "$1 < 2$"}.items():
        (tmp_path / "in" / name).write_text(text)
    arguments = ["review", str(tmp_path / "in"), "-o", str(tmp_path / "out")]
    assert CliRunner().invoke(build_app(), arguments).exit_code == 0
    (tmp_path / "probe.html").write_text(PROBE)
    as_root = ["--no-sandbox"] if hasattr(os, "geteuid") and os.geteuid() == 0 else []
    command = ["chromium", *FLAGS.split(), *as_root, "--host-resolver-rules=MAP * ~NOTFOUND"]
    command += [f"--user-data-dir={tmp_path / 'profile'}", (tmp_path / "probe.html").as_uri()]
    dom = subprocess.run(command, capture_output=True, text=True, timeout=300).stdout
    assert json.loads(unescape(re.search(r"FOUND (\{.*) END", dom)[1])) == {
        "orders": ["s2.md s10.md s9.md", "s9.md s10.md s2.md", "s2.md s9.md s10.md"],
        "stacked": True,
        "all": ["given", "verified", "wrong"],
        "filtered": [["verified"], 1, 6],
        "brief": 1,
        "target": ["5"],
        "fits": [True, True, True],
        "fetched": [0, 0],
        "title": "s10.md",
    }
