"""Uses what no plain command does: each help, Pint, numba, lambdify, solvers, the server."""

import json
import subprocess
from importlib.util import find_spec

import numpy as np
import pint
from typer.main import get_command

import emsym
from emsym import formulas, solvers
from emsym.cli.app import build_app
from emsym.errors import EmsymError

for command in ([], *([name] for name in get_command(build_app()).commands)):
    subprocess.run(["emsym", *command, "--help"], check=True, stdout=subprocess.DEVNULL)
refused = subprocess.run(["emsym", "export", "skin_depth"], capture_output=True, text=True)
assert refused.returncode == 2 and "Traceback" not in refused.stderr, refused.stderr

units = pint.UnitRegistry()
np.testing.assert_allclose(formulas.wavelength(1 * units.GHz).m_as("m"), 0.299792458)

x = np.linspace(0.1, 3, 5000)
for backend in ["numpy", *["numba"] * bool(find_spec("numba"))]:
    found = emsym.lambdify("x", r"\frac{1 - \cos x}{x^2}")(x, backend=backend)
    np.testing.assert_allclose(found, (1 - np.cos(x)) / x**2)

# Enough sources and directions for the fast transform. In phase, their moments add.
line = np.outer(x, [1, 0, 0])
pattern, _ = solvers.far_field(line, [0, 0, 1], 1e9, np.pi / 2, np.linspace(np.pi / 2, 0, 500))
single, _ = solvers.far_field([0, 0, 0], [0, 0, 1], 1e9, np.pi / 2, 0)
np.testing.assert_allclose(pattern[0], len(x) * single)

# Typst, or without pandoc the advice to install it.
try:
    assert emsym.check("$sqrt(4) = 2$, $e^x^2 = e^(x^2)$", "typ").counts["verified"] == 2
except EmsymError as error:
    assert "emsym[office]" in str(error) and not find_spec("pypandoc"), error

# The language server pushes a finding, and ends in order.
with subprocess.Popen(["emsym", "lsp"], stdin=subprocess.PIPE, stdout=subprocess.PIPE) as server:

    def send(method, params, **number):
        body = json.dumps({"jsonrpc": "2.0", "method": method, "params": params, **number}).encode()
        server.stdin.write(b"Content-Length: %d\r\n\r\n%b" % (len(body), body))
        server.stdin.flush()

    def receive():
        headers = dict(line.split(b":") for line in iter(server.stdout.readline, b"\r\n"))
        return json.loads(server.stdout.read(int(headers[b"Content-Length"])))

    send("initialize", {"capabilities": {}}, id=1)
    receive()
    file = {"uri": "untitled:a", "languageId": "latex", "version": 1, "text": "$1+1=2$"}
    send("textDocument/didOpen", {"textDocument": file})
    assert receive()["params"]["diagnostics"] == []
    change = {"textDocument": file | {"version": 2}, "contentChanges": [{"text": "$1+1=3$"}]}
    send("textDocument/didChange", change)
    assert receive()["params"]["diagnostics"][0]["code"] == "arithmetic"
    send("shutdown", None, id=2)
    receive()
    send("exit", None)
    assert server.wait() == 0
