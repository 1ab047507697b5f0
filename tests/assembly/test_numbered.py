"""Stack listings with indexes, dummy operands and calls."""

import pytest

from mez.text.span import Edit
from tests.assembly.support import check, check_fix, document, lines
from tests.vm.support import on_both, on_both_if_it_ends

COUNTDOWN = (
    "0 BR 13 | 1 ENTER 3 | 2 IN 0 | 3 STO 2 | 4 LOAD 2 | 5 BRF 10 | 6 CAL 1 | 7 LOAD 2 | 8 OUT 0"
    " | 9 BR 11 | 10 LABEL1 0 | 11 LABEL 0 | 12 RETURN 0"
    " | 13 ENTER 3 | 14 LOADI 9 | 15 STO 2 | 16 CAL 1 | 17 LOAD 2 | 18 OUT 0 | 19 RETURN 0"
)


@pytest.mark.parametrize(
    ("text", "stdin", "printed"),
    [
        (COUNTDOWN, "1 2 0", "2 1 9"),
        ("BR 3 | LOADI 1 | OUT | LOADI 2 | OUT | STOP", "", "2"),
        ("0 BR 2 | 1 LABEL 4 | 2 LOADI 2 | 3 OUT | 4 STOP", "", "2"),
        ("0: IN 0 | 1: BRF 3 | 2: STOP 0 | 3: LOADI 4 | OUT 0 | STOP 0", "0", "4"),
        ("IN 0 | IN 1 | LOAD 0 | LOAD 1 | SUB 0 | OUT 0 | STOP 0", "5 2", "3"),
        ("ENTER 1 | LOADI 1 | LOADI 2 | STO 0 | OUT | RETURN", "", "1"),
        ("CAL f | LOAD 0 | OUT | STOP | f: LOADI 6 | STI 0 | RETURN", "", "6"),
        (
            "BR a | ENTER 0 | RETURN | a: BR b | f: ENTER 0 | IN | OUT | RETURN | b: CAL f | STOP",
            "8",
            "8",
        ),
        (
            "BR test | top: CAL f | test: IN | BRF top | STOP | f: LOADI 1 | OUT | RETURN",
            "0 1",
            "1",
        ),
        ("ENTER 1 | IN | STO 0 | LOAD 0 | BRF 6 | CAL 0 | LOAD 0 | OUT | RETURN", "3 0", "0 3"),
        (
            "BR 1 | ENTER 1 | IN | STO 0 | LOAD 0 | BRF 7 | CAL 1 | LOAD 0 | OUT | RETURN",
            "3 0",
            "0 3",
        ),
    ],
)
def test_runs(text, stdin, printed):
    check("stack", text)
    run = on_both(lines(text), "stack", stdin)
    assert (run.words, run.error) == (printed.split(), None)


@pytest.mark.parametrize("steps", [1, 7, 30])
def test_the_engines_count_steps_alike(steps):
    on_both_if_it_ends(lines(COUNTDOWN), "stack", "1 2 0", steps)


@pytest.mark.parametrize(
    ("marked", "code"),
    [
        ("0 LOADI 1 | «2» OUT | 3 STOP", "wrong-index"),
        ("BR «5» | STOP", "wrong-operand"),
        ("BR «-1» | STOP", "wrong-operand"),
        ("BR «1» | LABEL 0 | STOP", "undefined-label"),
        ("CAL «2» | STOP", "wrong-operand"),
        ("CAL «f» | STOP", "undefined-label"),
        ("CAL f | x: STOP | f: BR «x»", "wrong-operand"),
        ("IN | IN | ADD «0» | OUT | STOP", "wrong-operand"),
        ("0 IN 0 | 1 «BRF 3» | 2 STOP 0", "missing-stop"),
        ("0 BR 3 | 1 ENTER 2 | 2 «LABEL0» 0 | 3 CAL 1 | 4 RETURN 0", "missing-stop"),
        ("ENTER 2 | IN | STO «2» | LOAD 2 | OUT | RETURN", "nonstandard"),
        ("ENTER 1 | IN | STO 0 | «OUT» | RETURN", "stack-too-short"),
    ],
)
def test_faults(marked, code):
    check("stack", marked, code)


def test_fixes():
    check_fix(
        "stack",
        "IN 0 | «OUT» | IN 0 | OUT 0 | STOP 0",
        "wrong-operand",
        "IN 0 | OUT 0 | IN 0 | OUT 0 | STOP 0",
    )
    check_fix(
        "stack",
        "CAL f | STOP | f: «ENTER 0»",
        "missing-stop",
        "CAL f | STOP | f: ENTER 0 |    RETURN",
    )


def test_an_edit_changes_how_the_other_lines_are_read():
    listing = document("stack", lines("IN | STO 0 | OUT | STOP"))
    assert listing.diagnostics() == []
    listing.edit(Edit.insert(0, "ENTER 1\n"))
    assert [each.code for each in listing.diagnostics()] == ["stack-too-short"]
