from pathlib import Path

import pytest

from tests.cli.support import mez


@pytest.mark.parametrize("emit", ["asm", "tokens", "tree"])
def test_emit(write, emit, snapshot):
    status, stdout, _ = mez("build", write("a.mez", "print(1 + 2);\n"), "--emit", emit)
    assert (status, stdout) == (0, snapshot)


def test_output_file_is_utf8_with_lf(write):
    assert mez("build", write("a.mez", 'print("año");\r\n'), "-o", "out") == (0, "", "")
    listing = Path("out").read_bytes()
    assert "año".encode() in listing
    assert b"\r" not in listing


def test_errors_leave_the_old_output_alone(write):
    old = write("out", "old")
    assert mez("build", write("a.mez", "print(x);"), "-o", old).status == 1
    assert old.read_text() == "old"


def test_the_tree_of_a_broken_program_is_still_shown(write):
    status, stdout, stderr = mez("build", write("a.mez", "print(1)"), "--emit", "tree")
    assert status == 1
    assert "(missing ;)" in stdout
    assert "error[" in stderr


def test_assembly_is_already_built(write):
    status, _, stderr = mez("build", write("a.accasm", "STOP\n"))
    assert status == 2
    assert "mez run" in stderr
