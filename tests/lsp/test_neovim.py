"""The set-up for Neovim in the manual works in a real Neovim."""

import json
import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

MANUAL = Path(__file__).parents[2] / "docs" / "editors.md"
USE = """
vim.cmd("edit homework.md")
local function await(count)
  assert(vim.wait(120000, function() return #vim.diagnostic.get(0) == count end, 20))
end
await(1)
local seen = { column = vim.diagnostic.get(0)[1].col }
vim.api.nvim_win_set_cursor(0, { 1, seen.column })
vim.ui.select = function(actions, _, choose) choose(actions[1], 1) end
vim.lsp.buf.code_action()
await(0)
seen.fixed = vim.api.nvim_get_current_line()
vim.cmd("normal! o$2+2=5$")
await(1)
local place = { textDocument = { uri = vim.uri_from_bufnr(0) } }
place.position = { line = 1, character = 2 }
for _, reply in pairs(vim.lsp.buf_request_sync(0, "textDocument/hover", place, 120000)) do
  seen.hover = reply.result.contents.value
end
io.stdout:write(vim.fn.json_encode(seen))
"""


@pytest.mark.skipif(not shutil.which("nvim"), reason="needs Neovim")
def test_type_fix_and_hover(tmp_path):
    set_up = re.search(r"```lua\n(.*?)```", MANUAL.read_text("utf-8"), re.DOTALL)[1]
    (tmp_path / "init.lua").write_text(set_up, "utf-8")
    (tmp_path / "use.lua").write_text(USE)
    (tmp_path / "homework.md").write_text("😀 $(a+b)^2 = a^2 + ab + b^2$\n", "utf-8")
    homes = dict.fromkeys((f"XDG_{n}_HOME" for n in ("CONFIG", "CACHE", "DATA", "STATE")), tmp_path)
    path = os.pathsep.join([str(Path(sys.executable).parent), os.environ["PATH"]])
    done = subprocess.run(
        ["nvim", "--headless", "-n", "-u", "init.lua", "-c", "luafile use.lua", "-c", "qall!"],
        cwd=tmp_path,
        env=os.environ | homes | {"PATH": path},
        stdin=subprocess.DEVNULL,
        capture_output=True,
        encoding="utf-8",
        timeout=400,
    )
    assert done.stdout, done.stderr
    seen = json.loads(done.stdout)
    # Neovim counts bytes, and has turned our UTF-16 into them.
    assert seen["column"] == len("😀 $".encode())
    assert seen["fixed"] == "😀 $(a+b)^2 = a^2 + 2ab + b^2$"
    assert "**wrong** (arithmetic)" in seen["hover"]
