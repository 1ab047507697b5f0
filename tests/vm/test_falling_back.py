"""The stepper takes over from the native engine with one note, and with the same result."""

import subprocess
import sys

import pytest

import mez
from mez.host import installed
from tests.cli.support import mez as command
from tests.vm.support import on_both

LONG = "Num s = 0; for (Num i = 0; i < 60000; i = i + 1) { s = s + i; } print(s);"
DEEP = (
    "int down(int n) { if (n == 0) { return 0; } return down(n - 1) + 1; }\n"
    "int main() { print(1); print(down(%d)); return 0; }"
)
NOTE = "note: this run uses the stepper, far slower than the native engine: "


@pytest.mark.parametrize(
    ("engine", "text", "printed", "is_noted"),
    [
        ("auto", LONG, "1799970000\n", True),
        ("native", "print(1);", "1\n", True),
        ("auto", "print(1);", "1\n", False),
        ("step", LONG, "1799970000\n", False),
    ],
)
def test_without_wasmtime(engine, text, printed, is_noted):
    start = "import sys; sys.modules['wasmtime'] = None; from mez.cli import main; sys.exit(main())"
    arguments = [sys.executable, "-P", "-c", start, "run", "--engine", engine, "--lang", "mez", "-"]
    done = subprocess.run(arguments, input=text, capture_output=True, text=True, timeout=120)
    assert (done.returncode, done.stdout) == (0, printed)
    assert done.stderr == f'{NOTE}the Python package "wasmtime" is not installed\n' * is_noted


def test_a_program_that_does_not_suit(monkeypatch):
    monkeypatch.setattr("mez.vm.native.MOST_INSTRUCTIONS", 1)
    result = command("run", "--engine", "native", "--lang", "mez", "-", stdin="print(1 + 2);")
    assert result == (0, "3\n", f"{NOTE}the program has more than 1 instructions\n")
    with pytest.warns(RuntimeWarning, match="uses the stepper"):
        assert mez.run("print(1 + 2);", engine="native").stdout == "3\n"


@pytest.fixture
def without_private_names(monkeypatch):
    for option in "async_stack_size", "wasm_branch_hinting":
        monkeypatch.delattr(f"wasmtime._ffi.wasmtime_config_{option}_set")


@pytest.mark.usefixtures("without_private_names")
def test_wasmtime_without_its_private_names():
    assert on_both(DEEP % 500, "func").words == ["1", "500"]
    result = command("run", "--engine", "native", "--lang", "func", "-", stdin=DEEP % 300_000)
    assert result.stdout.split() == ["1", "300000"]
    assert result.stderr == f"{NOTE}the program's calls go deeper than WebAssembly's stack\n"


def test_a_host_with_no_threads(monkeypatch):
    monkeypatch.setattr(installed, "has_threads", False)
    assert on_both("Num a; scan(Num, a); print(a ^ 0.5, 1 / (a - 2));", "mez", "2").error
    result = mez.run("print(1);\nfor (;;) {}", engine="native", timeout=2)
    assert (result.stdout, result.error.code, result.error.line) == ("1\n", "time-limit", 2)
