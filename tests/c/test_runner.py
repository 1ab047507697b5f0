import subprocess
import sys
import time
from contextlib import suppress

import psutil
import pytest

from mez.codegen.c import runner
from mez.vm import limits
from mez.vm.console import Console
from mez.vm.input import text_reader
from tests.c.support import STRICT, needs_compiler
from tests.cli.support import COMMAND
from tests.differential.support import checked, observe

ENDLESS = 'print("started"); for (;;) {}'


def run(text, console=None, timeout=None):
    return runner.run(
        checked("mez", text).analysis.program(), console or Console(str, len), timeout
    )


@needs_compiler
def test_the_outcome_is_the_vm_s(monkeypatch):
    monkeypatch.setenv("CC", " ".join([*runner.find_compiler(), *STRICT]))
    text = "Str s; Num n, a[2]; for (;;) { scan(Str, s); scan(Num, n); print(s + s, a[n]); }"
    stdin, written = "中" * 50_000 + "\r\n1 😀\n0\n\n7", []
    outcome = run(text, Console(text_reader(stdin), written.append))
    assert outcome.error.code == "index-out-of-range"
    assert ("".join(written), outcome) == observe(checked("mez", text), stdin)


@needs_compiler
def test_input_is_asked_for_only_when_it_is_needed():
    shown, answers = [], iter(["4\n", "Ann\n"])
    console = Console(lambda: next(answers, ""), shown.append, prompt=shown.append)
    text = "Num n; Str s; scan(Num, n); print(n); scan(Str, s); print(s); scan(Num, n);"
    assert run(text, console).error.code == "end-of-input"
    assert "".join(shown) == "enter a number: 4\nenter a line of text: Ann\nenter a number: "


@needs_compiler
def test_the_time_limit_ends_an_endless_loop():
    assert run(ENDLESS, timeout=0.05).error.code == "time-limit"


@needs_compiler
def test_a_time_limit_beyond_the_longest_wait_is_kept(monkeypatch):
    monkeypatch.setattr(limits, "GLANCE_SECONDS", 0.01)
    assert run(ENDLESS, timeout=0.2).error.code == "time-limit"


@needs_compiler
def test_an_interruption_ends_it_too():
    def interrupt(text):
        assert text.startswith("started")
        raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        run(ENDLESS, Console(str, interrupt))


@pytest.mark.parametrize(
    ("cc", "message"),
    [
        ("", "no C compiler was found"),
        ("nothing -O3", '"nothing -O3", which CC names, was not found'),
        ("'", "which CC names, was not found"),
        (f'"{sys.executable}" -c exit(5)', "failed: status 5"),
        (f'"{sys.executable}" -c pass', "could not be started"),
    ],
    ids=["none", "missing", "unclosed", "failing", "idle"],
)
def test_a_compiler_that_does_not_work(cc, message, monkeypatch, tmp_path):
    monkeypatch.setenv("PATH", str(tmp_path))
    monkeypatch.setenv("CC", cc)
    with pytest.raises(runner.CError, match=message):
        run("print(1);")


@needs_compiler
def test_a_silent_endless_program_does_not_outlive_a_killed_mez(tmp_path):
    path = tmp_path / "a.mez"
    path.write_text(ENDLESS)
    with subprocess.Popen([*COMMAND, "run", "--engine", "c", path], stdout=subprocess.PIPE) as mez:
        mez.stdout.readline()
        (program,) = psutil.Process(mez.pid).children()
        mez.kill()
    give_up = time.monotonic() + 60
    with suppress(psutil.NoSuchProcess):
        while program.status() != psutil.STATUS_ZOMBIE and time.monotonic() < give_up:
            time.sleep(0.05)
        outlived = program.status() != psutil.STATUS_ZOMBIE
        program.kill()
        assert not outlived
