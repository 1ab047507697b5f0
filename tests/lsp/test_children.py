"""No process outlives its purpose."""

import sys

import psutil
import pytest

import mez_server
from tests.lsp.wire import PATIENCE, Wire

URI = "untitled:loop"
RUN = {"command": "mez.run", "arguments": [{"uri": URI}]}
# It prints only after so many steps that the native engine has taken over.
NATIVE_LOOP = "for (Num i = 0; i < 30000000; i = i + 1) {}\nprint(1);\nfor (;;) {}"


def start(wire, text=NATIVE_LOOP):
    wire.initialize({"experimental": {"mezRun": True}})
    wire.open(URI, text)
    request = wire.request("workspace/executeCommand", RUN)
    wire.notification("mez/output")
    # Windows gives a child a console, which is a process too.
    family = psutil.Process(wire.process.pid).children(recursive=True)
    children = [each for each in family if "conhost" not in each.cmdline()[0]]
    assert children
    return request, children


def is_dead(process):
    """An orphan stays a zombie where nothing reaps it, as in a container."""
    for _ in range(PATIENCE * 20):
        try:
            if process.status() == psutil.STATUS_ZOMBIE:
                return True
            process.wait(0.05)
        except psutil.TimeoutExpired:
            pass
        except psutil.NoSuchProcess:
            return True
    process.kill()
    return False


ENDINGS = {
    "cancel": lambda wire, request: wire.notify("$/cancelRequest", {"id": request}),
    "shutdown": lambda wire, _: wire.call("shutdown"),
    "end of input": lambda wire, _: wire.process.stdin.close(),
    "killed server": lambda wire, _: wire.process.kill(),
}


@pytest.mark.parametrize("ending", ENDINGS)
def test_a_native_loop_ends(ending):
    with Wire() as wire:
        request, children = start(wire)
        ENDINGS[ending](wire, request)
        assert is_dead(children[-1])
        if ending == "end of input":
            assert wire.process.wait(PATIENCE) == 1


def test_a_killed_child_is_reported_even_while_it_waits_for_input():
    with Wire() as wire:
        request, children = start(wire, "Num n; scan(Num, n);")
        children[-1].kill()
        result = wire.answer(request)["result"]
        assert result["status"] == "runtime-error"
        assert result["error"]["message"].startswith("the process that ran the program ")


def test_children_get_the_path_of_a_bundle_and_not_the_working_folder(tmp_path):
    for name in "token", "pickle", "queue":
        (tmp_path / f"{name}.py").write_text("raise SystemExit('a student wrote this')")
    bundle = tmp_path / "bundle"
    (bundle / "mez_server").mkdir(parents=True)
    mark = tmp_path / "imports"
    (bundle / "mez_server" / "__init__.py").write_text(
        f"__path__ = {list(mez_server.__path__)!r}\n"
        f"with open({str(mark)!r}, 'a') as mark: mark.write('+')"
    )
    launcher = (
        "import sys; sys.path.insert(0, sys.argv.pop()); from mez_server.lsp import *; main()"
    )
    with Wire([sys.executable, "-I", "-c", launcher, str(bundle)], cwd=tmp_path) as wire:
        wire.initialize()
        wire.open(URI, "print(1);")
        assert wire.call("workspace/executeCommand", RUN)["result"]["stdout"] == "1\n"
    assert mark.read_text() == "++"


@pytest.mark.skipif(sys.platform == "win32", reason="a folder in use cannot be removed there")
def test_a_program_runs_after_the_working_folder_has_gone(tmp_path):
    with Wire(cwd=tmp_path) as wire:
        wire.initialize()
        tmp_path.rmdir()
        wire.open(URI, "print(1);")
        assert wire.call("workspace/executeCommand", RUN)["result"]["stdout"] == "1\n"
