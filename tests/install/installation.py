"""Install the project as a user would, and try its three commands away from the checkout.

This downloads the dependencies, so only `make test-install` runs it.
"""

import json
import shutil
import subprocess
import sys
import sysconfig
import threading
import venv
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]
PIP = ["-m", "pip", "--quiet", "--disable-pip-version-check"]


@pytest.fixture(scope="module", params=["wheel", "git"])
def command(request, tmp_path_factory):
    """The path of an installed command, by its name."""
    home = tmp_path_factory.mktemp("Mis programas ñ")
    if request.param == "wheel":
        subprocess.run([sys.executable, *PIP, "wheel", "--no-deps", "-w", home, ROOT], check=True)
        (requirement,) = home.glob("*.whl")
    else:
        requirement = f"git+{ROOT.as_uri()}"
    venv.create(home / "env", with_pip=True)
    scripts = sysconfig.get_path("scripts", "venv", {"base": home / "env"})
    subprocess.run([shutil.which("python", path=scripts), *PIP, "install", requirement], check=True)
    return lambda name: shutil.which(name, path=scripts)


@pytest.fixture(autouse=True)
def students_folder(tmp_path, monkeypatch):
    (tmp_path / "token.py").write_text("raise SystemExit('the wrong token.py')")
    monkeypatch.chdir(tmp_path)


@pytest.mark.parametrize("engine", ["step", "native"])
def test_run(command, engine):
    Path("a.mez").write_text("print(6 * 7);")
    assert output(command("mez"), "run", "a.mez", "--engine", engine) == "42\n"


def test_data_files_are_installed(command):
    Path("a.mez").write_text("print(6 * 7);")
    assert "int main" in output(command("mez"), "build", "a.mez", "--emit", "c")
    assert "Mended:" in output(command("mez"), "explain", "type-mismatch")


def test_language_server(command):
    parameters = {"processId": None, "rootUri": None, "capabilities": {}}
    request = {"jsonrpc": "2.0", "id": 1, "method": "initialize", "params": parameters}
    answer = ask([command("mez-lsp"), "--stdio"], request, lambda reply: reply.get("id") == 1)
    assert "mez.run" in answer["result"]["capabilities"]["executeCommandProvider"]["commands"]


def test_debug_adapter(command):
    request = {"seq": 1, "type": "request", "command": "initialize"}
    request["arguments"] = {"adapterID": "mez"}
    answer = ask([command("mez-dap")], request, lambda reply: reply["type"] == "response")
    assert answer["body"]["supportsStepBack"]


def output(*arguments):
    return subprocess.check_output(arguments, text=True, timeout=60)


def ask(arguments, request, is_answer):
    """Both protocols frame JSON in the same way."""
    body = json.dumps(request).encode()
    with subprocess.Popen(arguments, stdin=subprocess.PIPE, stdout=subprocess.PIPE) as server:
        watchdog = threading.Timer(60, server.kill)
        watchdog.start()
        try:
            server.stdin.write(b"Content-Length: %d\r\n\r\n%b" % (len(body), body))
            server.stdin.flush()
            while header := server.stdout.readline():
                while server.stdout.readline().strip():
                    pass
                reply = json.loads(server.stdout.read(int(header.split(b":")[1])))
                if is_answer(reply):
                    return reply
        finally:
            watchdog.cancel()
            server.kill()
    pytest.fail(f"{arguments[0]} ended without an answer")
