import csv
import io
import json
import os
import sys
import time
from xml.etree import ElementTree

import pytest

from mez.cli.workers import Lost, Workers
from mez.testing.comparison import first_difference
from tests.cli.support import mez

DOUBLE = "{ int n; read n; write n * 2; }"
SQUARE = "{ int n; read n; write n * n; }"
posix_only = pytest.mark.skipif(sys.platform == "win32", reason="POSIX file names")


@pytest.fixture
def cases(write):
    for n in 2, 10:
        write(f"cases/{n}.in", f"{n}\n")
        write(f"cases/{n}.out", f"{n * 2}\n")
    return "--cases", "cases"


def statuses(*arguments):
    status, stdout, _ = mez("test", *arguments, "--format", "json")
    found = {}
    for row in json.loads(stdout):
        assert list(row) == ["file", "case", "status"]
        found.setdefault(os.path.basename(row["file"]), []).append(row["status"])
    return status, found


def test_text_shows_the_first_differing_line(write, cases):
    assert mez("test", write("cases/a.msct", SQUARE)).stdout.replace("\\", "/") == (
        "FAIL  cases/a.msct  (1 of 2 passed)\n"
        '      case 10: wrong-output: output line 1: expected "20", but got "100"\n'
        "\nRan 2 cases: 1 pass, 1 wrong-output.\n"
    )


def test_a_folder_with_its_cases_holds_programs_and_listings(write, cases):
    write("cases/a.msct", DOUBLE)
    write("cases/b.asm", "READ n\nLOAD n\nMULT 2\nSTORE n\nWRITE n\nSTOP\nn 0\n")
    status, stdout, stderr = mez("test", "cases")
    assert (status, stderr) == (0, "")
    assert stdout.endswith("Ran 4 cases: 4 pass. 2 of 2 files passed every case.\n")


def test_no_submission_stops_the_rest(write, cases):
    write("class/a.mez", "for (;;) { }")
    write("class/b.mez", 'for (;;) { print("flood"); }')
    write("class/c.mez", "Num a[20000000], b[20000000]; print(a[0], b[0]);")
    write("class/d.mez", b"\0\1\2\3\xff" * 99)
    write("class/e.msct", "{ write 1 }")
    write("class/f.msct", "{ int n; read n; write n * 2; read n; }")
    write("class/g.msct", DOUBLE)
    expected = (
        ["timeout"] * 2 + ["runtime-error"] + ["compile-error"] * 2 + ["runtime-error", "pass"]
    )
    status, found = statuses("class", *cases, "--timeout", "0.5")
    assert (status, list(found.values())) == (1, [[each] * 2 for each in expected])


def test_a_lost_worker_costs_one_item():
    work = ["1", "__import__('os')._exit(9)", "3", *"4" * 40]
    with Workers(1) as workers:
        assert list(workers.map(eval, work)) == [1, Lost(is_overdue=False), 3, *[4] * 40]
        assert list(workers.map(time.sleep, [600], patience=0.1)) == [Lost(is_overdue=True)]
        assert list(workers.map(abs, [-1])) == [1]


@pytest.mark.parametrize(
    ("tail", "status"), [('print("");', "pass"), ('print("x");', "wrong-output")]
)
def test_what_follows_a_flood_of_blanks_still_counts(write, tail, status):
    write("1.in", "")
    write("1.out", "1")
    flood = f'print(1); for (Num i = 0; i < 3000; i = i + 1) {{ print("{" " * 500}"); }} {tail}'
    assert statuses(write("a.mez", flood))[1] == {"a.mez": [status]}


def test_a_solution_gives_the_expected_output(write):
    for n in 2, 3:
        write(f"{n}.in", str(n))
    write("a.msct", SQUARE)
    solution = write("answer.msct", DOUBLE)
    assert statuses(".", "--solution", solution) == (1, {"a.msct": ["pass", "wrong-output"]})


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_cases_as_windows_saves_them(write, encoding):
    write("One.IN.txt", "4\r\n".encode(encoding))
    write("One.out", "8 \t\r\n\r\n".encode(encoding))
    assert statuses(write("a.msct", DOUBLE)) == (0, {"a.msct": ["pass"]})


@pytest.mark.parametrize(
    ("expected", "actual", "message"),
    [
        ("1\n2\n", "1\n", 'output line 2: expected "2", but the output ended'),
        ("", "1\n", 'output line 1: expected no more output, but got "1"'),
        ("1\n\n2", "1\n2", 'output line 2: expected an empty line, but got "2"'),
        ("1", " 1", 'output line 1: expected "1", but got " 1"'),
        ("a b", "a\tb\x1b", r'output line 1: expected "a b", but got "a\tb<U+001B>"'),
        ("-" * 99 + "a", "-" * 99, f'expected "...{"-" * 20}a", but got "...{"-" * 20}"'),
    ],
)
def test_differences(expected, actual, message):
    assert str(first_difference(expected, actual)).endswith(message)


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ("a.msct", "there are no cases in this folder"),
        ("a.msct --cases nowhere", "nowhere cannot be read"),
        ("a.msct --cases half", "has no 1.out"),
        ("b.msct --cases cases", "b.msct does not exist"),
        ("a.msct --cases cases --solution wrong.msct", "the solution, wrong.msct, has errors"),
        ("a.msct --cases cases --solution fails.msct", "divided by zero"),
    ],
)
def test_wrong_usage(write, cases, arguments, cause):
    write("a.msct", DOUBLE)
    write("half/1.in", "1")
    write("wrong.msct", "{ write x; }")
    write("fails.msct", "{ int n; write 1 / n; }")
    status, stdout, stderr = mez("test", *arguments.split())
    assert (status, stdout) == (2, "")
    assert cause in stderr


def test_a_folder_without_cases_spares_the_others(write, cases):
    write("cases/a.msct", DOUBLE)
    write("bare/b.msct", DOUBLE)
    assert statuses(".") == (2, {"a.msct": ["pass", "pass"]})


@posix_only
def test_csv_holds_no_formula(write):
    names = ["=1+1.msct", ' @a,"b".msct', "x;-2.msct", "李.msct"]
    write("+1.in", "1")
    write("+1.out", "2")
    stdout = mez("test", *(write(name, DOUBLE) for name in names), "--format", "csv").stdout
    assert stdout.startswith("\ufefffile,passed,total,'+1\r\n")
    assert list(csv.reader(io.StringIO(stdout)))[1:] == [
        [name, "1", "1", "pass"]
        for name in ["'=1+1.msct", '\' @a,"b".msct', "x;'-2.msct", "李.msct"]
    ]


@posix_only
def test_junit_is_valid_whatever_the_output(write):
    write("<1>\x01.in", "]]>&\x1b\uffff\n")
    write("<1>\x01.out", "no")
    program = write('"&\x02.mez', "Str s; scan(Str, s); print(s);")
    root = ElementTree.fromstring(mez("test", program, "--format", "junit").stdout)
    assert (root.get("tests"), root.get("failures")) == ("1", "1")
    assert root.find("*/testcase").attrib == {"classname": '"&<U+0002>.mez', "name": "<1><U+0001>"}
    assert root.find("*/*/failure").get("message").endswith('"]]>&<U+001B><U+FFFF>"')
