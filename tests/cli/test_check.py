import json
import os
import sys

import pytest

from mez.cli import check, parallel
from tests.cli.support import mez, mez_process

RIGHT = "print(1);\n"
WARNED = "Num spare;\n"
WRONG = "Num total = 1;\nprint(total, totl);\n"


@pytest.mark.parametrize(("text", "status"), [(RIGHT, 0), (WARNED, 0), (WRONG, 1), ("", 0)])
def test_status(write, text, status):
    assert mez("check", write("a.mez", text)).status == status


def test_json(write):
    found = json.loads(mez("check", write("a.mez", WRONG), "--format", "json").stdout)
    assert found == [
        {
            "file": "a.mez",
            "line": 2,
            "column": 14,
            "end_line": 2,
            "end_column": 18,
            "severity": "error",
            "code": "undeclared-variable",
            "message": 'variable "totl" is not declared',
        }
    ]


def test_json_is_one_list_whatever_happens(write):
    paths = [write("a.mez", WRONG), "lost.mez", write("b.mez", RIGHT), write("c.mez", WARNED)]
    status, stdout, _ = mez("check", *paths, "--format", "json")
    assert (status, [each["file"] for each in json.loads(stdout)]) == (2, ["a.mez", "c.mez"])
    assert mez("check", "b.mez", "--format", "json").stdout == "[]\n"


def test_github_annotations_escape_the_users_text(write):
    stdout = mez("check", write("a,b%.mez", WRONG), "--format", "github").stdout
    assert stdout.count("\n") == 1
    assert stdout.startswith(
        "::error file=a%2Cb%25.mez,line=2,endLine=2,col=14,endColumn=18,title=undeclared-variable"
        '::a,b%25.mez:2:14: variable "totl" is not declared%0Ahelp: '
    )


def test_a_class(write, snapshot):
    write("class/cai/sum.txt", "{ int a; read a; write b; }")
    write("class/ana/sum.mez", WRONG)
    write("class/ana/notes.txt", "I could not finish the second exercise.")
    write("class/ana/photo.jpg", bytes(100))
    write("class/bo/broken.mez", bytes(100))
    write("class/bo/spare.mez", WARNED)
    write("class/bo/sum.MEZ", RIGHT)
    write("class/.git/old.mez", WRONG)
    status, stdout, stderr = mez("check", "class", os.path.join("class", "bo", "spare.mez"))
    assert status == 2
    assert f"{stderr}\n{stdout}".replace("\\", "/") == snapshot


def test_lang_in_a_folder_leaves_other_languages_alone(write):
    write("a.mez", RIGHT)
    write("b.txt", "{ write 1; }")
    assert mez("check", ".", "--lang", "test").stdout == "Checked 2 files: no problems.\n"


def test_many_files_give_the_same_report_on_several_cores(write, monkeypatch):
    for number in range(120):
        write(f"{number:03}.mez", [RIGHT, WARNED, WRONG][number % 3])
    write("token.py", "raise SystemExit('the wrong token.py')")
    spread = mez_process("check", ".", text=True, stdin="")
    monkeypatch.setattr(parallel, "_cores", lambda: 1)
    assert (spread.returncode, spread.stdout, spread.stderr) == mez("check", ".")
    assert "Checked 120 files (40 with errors): 40 errors, 40 warnings." in spread.stdout


@pytest.mark.skipif(sys.platform == "win32", reason="POSIX file kinds")
def test_a_pipe_or_a_loop_in_a_folder_does_not_hang(write):
    write("a.mez", RIGHT)
    os.mkfifo("pipe.mez")
    os.symlink(".", "loop")
    os.symlink("nowhere", "link.mez")
    status, stdout, stderr = mez("check", ".")
    assert (status, stderr) == (2, "error: link.mez does not exist\n")
    assert stdout.startswith("Checked 1 file: no problems.")


def test_a_fault_in_one_file_spares_the_others(write, monkeypatch):
    def fail_on_a(name, palette, source, real=check._check):
        return 1 / 0 if source.path == "a.mez" else real(name, palette, source)

    monkeypatch.setattr(check, "_check", fail_on_a)
    status, stdout, stderr = mez("check", write("a.mez", RIGHT), write("b.mez", WRONG))
    assert status == 2
    assert "a.mez met a fault in mez itself: ZeroDivisionError" in stderr
    assert "b.mez:2:14" in stdout


def test_at_most_1000_are_shown_and_errors_come_first(write):
    text = "".join(f"Num spare{number};\n" for number in range(1500)) + "print(lost);"
    status, stdout, stderr = mez("check", write("a.mez", text), "--format", "json")
    found = json.loads(stdout)
    assert (status, len(found), found[-1]["code"]) == (1, 1000, "undeclared-variable")
    assert "1,000" in stderr


def test_fix_reports_what_is_left(write):
    path = write("a.mez", "print(“a”)\nprint(lost);\n")
    status, stdout, _ = mez("check", "--fix", path)
    assert path.read_text() == 'print("a");\nprint(lost);\n'
    assert (status, stdout.count("error[")) == (1, 1)
    assert "Applied " in stdout


def test_fix_does_not_touch_a_file_that_needs_none(write):
    path = write("a.mez", RIGHT)
    os.utime(path, (0, 0))
    mez("check", "--fix", path)
    assert path.stat().st_mtime == 0


def test_fix_in_a_folder_spares_what_may_not_be_a_program(write):
    notes = write("notes.txt", "Remember:\nprint(a);\nprint(b)\n")
    program = write("sum.txt", "{ int a; read a; write a }")
    assert "notes.txt may not be a program" in mez("check", "--fix", ".").stderr
    assert notes.read_text() == "Remember:\nprint(a);\nprint(b)\n"
    assert program.read_text() == "{ int a; read a; write a; }"


def test_fix_of_standard_input_writes_only_the_program():
    assert mez("check", "--fix", "-", "--lang", "mez", stdin="print(1)\n")[:2] == (0, RIGHT)
