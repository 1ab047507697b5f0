import shutil

import pytest

from tests.cli.support import mez


def test_output_alone_goes_to_standard_output(write):
    path = write("a.mez", "Num n, spare;\nscan(Num, n);\nprint(n * 2);\n")
    assert mez("run", path, stdin="21") == (0, "42\n", "")


def test_a_program_with_errors_does_not_start(write):
    status, stdout, stderr = mez("run", write("a.mez", "Num spare;\nprint(1);\nprint(x);\n"))
    assert (status, stdout) == (1, "")
    assert "--> a.mez:3:7" in stderr
    assert "spare" not in stderr


def test_program_from_standard_input():
    assert mez("run", "-", stdin="{ write 6 * 7; }") == (0, "42\n", "")
    assert "<stdin>:1:7" in mez("run", "-", stdin="print(x);").stderr


def test_lang_overrules_the_extension(write):
    assert mez("run", write("a.mez", "{ write 1; }"), "--lang", "TEST") == (0, "1\n", "")


@pytest.mark.parametrize(
    ("limit", "code"), [("--max-steps=50", "step-limit"), ("--timeout=0.05", "time-limit")]
)
def test_limits(write, limit, code):
    status, _, stderr = mez("run", write("a.mez", "for (;;) { }"), limit)
    assert status == 3
    assert f"error[{code}]" in stderr


def test_trace_goes_to_standard_error(write):
    status, stdout, stderr = mez("run", write("a.msct", "{ write 6 * 7; }"), "--trace")
    assert (status, stdout) == (0, "42\n")
    assert "Mult" in stderr


def test_no_c_compiler(write, monkeypatch):
    monkeypatch.setenv("PATH", "")
    monkeypatch.delenv("CC", raising=False)
    status, _, stderr = mez("run", write("a.mez", "print(1);"), "--engine", "c")
    assert (status, stderr.count("\n")) == (2, 1)
    assert "C compiler" in stderr


@pytest.mark.skipif(not any(map(shutil.which, ["cc", "gcc", "clang"])), reason="no C compiler")
def test_a_c_run_names_its_stuck_loop(write):
    text = "Num n = 2;\nfor (; n > 0;) { if (n > 5) { n = 0; } }"
    status, _, stderr = mez("run", write("a.mez", text), "--engine", "c", "--timeout", "0.1")
    assert status == 3
    assert 'in this loop, "n" never changes\n --> a.mez:2:1' in stderr


def test_a_fault_of_our_own_is_one_sentence(monkeypatch):
    monkeypatch.setattr("mez.cli.run.execute", lambda options: [][0])
    done = mez("run", "-")
    assert done.stderr.startswith("error: this is a fault in mez itself")
    assert len(done.stderr.splitlines()) == 1
