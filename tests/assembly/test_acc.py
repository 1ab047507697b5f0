import pytest

from tests.assembly.support import check, check_fix, document, output
from tests.cli.support import mez


@pytest.mark.parametrize(
    ("text", "printed"),
    [
        ("x -3 | WRITE x anything at all | y +4 | WRITE y | STOP now", "-3 4"),
        ("x: WRITE x | BR X | X: STOP | x 7", "7"),
        ("add 2 | LOAD add | STORE stop | WRITE stop | STOP | stop 0 | div 0", "2"),
        ("sum 0 | WRITE 1 | STOP | SUM 0", "1"),
        (
            "$Label: WRITE $x | WRITE _twenty_letters_long | STOP | $x 1 | _twenty_letters_long 2",
            "1 2",
        ),
        ("SUM 5 | WRITE SUM | STOP", "5"),
        ("PUSH | LOAD 6 | STACKW n | LOAD 0 | STACKR n | STORE n | WRITE n | STOP | n 0", "6"),
        ("WRITE 1 ADD IT LATER | WRITE 2 stop | STOP", "1 2"),
        ("WRITE -32768 “pasted” — text | STOP", "-32768"),
    ],
)
def test_what_virtmach_takes_has_no_diagnostics(text, printed, tmp_path):
    check("acc", text)
    assert output("acc", text, tmp_path) == printed.split()


@pytest.mark.parametrize(
    ("text", "printed"),
    [
        ("load 5 | add 2 | store x | write x | write 1 | stop | x 0", "7 1"),
        ("load add | add 2 | store add | write add | stop | add 1", "3"),
        ("; note | // note | BR A | A: | WRITE 1 | A: WRITE 2 | STOP", "1 2"),
    ],
)
def test_departures_run(text, printed, tmp_path):
    assert output("acc", text, tmp_path) == printed.split()


@pytest.mark.parametrize(
    ("marked", "code", "mended"),
    [
        ("«LAOD» 5 | STOP", "unknown-opcode", "LOAD 5 | STOP"),
        ("L: «MUL» -1 | STOP", "unknown-opcode", "L: MULT -1 | STOP"),
        ("«PRINT» 5 | STOP", "unknown-opcode", "WRITE 5 | STOP"),
        ("«JMP» L | L: STOP", "unknown-opcode", "BR L | L: STOP"),
        ("READ x | STOP | x«:» 0", "unexpected-token", "READ x | STOP | x 0"),
        ("READ x | STOP | x «=» 4", "unexpected-token", "READ x | STOP | x 4"),
        ("READ x | STOP | «x»", "missing-value", "READ x | STOP | x 0"),
        ("READ x | STOP | x «y»", "missing-value", "READ x | STOP | x 0"),
        ("STOP | «T0» | z 0", "missing-value", "STOP | T0 0 | z 0"),
        ("STOP | z «1.5»", "missing-value", "STOP | z 0"),
        ("L: BR L | «STPO»", "unknown-opcode", "L: BR L | STOP"),
        ("\tWRITE 1 «WRITE 2» | STOP", "ignored-instruction", "\tWRITE 1 | \tWRITE 2 | STOP"),
        ("NOOP «L: NOOP» | STOP", "ignored-instruction", "NOOP | L: NOOP | STOP"),
        ("COPY x«,»x | STOP | x 0", "wrong-operand", "COPY x x | STOP | x 0"),
        ("READ x«,» | STOP | x 0", "wrong-operand", "READ x | STOP | x 0"),
        ("READ «T1» | STOP | T0 0", "undeclared-variable", "READ T1 | STOP | T0 0 | T1 0"),
        ("READ «t0» | STOP | T0 0", "undeclared-variable", "READ T0 | STOP | T0 0"),
        ("BR B | A: «B»: STOP", "unexpected-token", "BR B | A: NOOP |  B: STOP"),
        ("«Load» 1 | STOP", "nonstandard", "LOAD 1 | STOP"),
        ("«L»: | STOP", "nonstandard", "L: NOOP | STOP"),
        ("STOP | n 3 «; the count»", "nonstandard", "STOP | n 3"),
        ("STOP ; note«:» one", "nonstandard", "STOP ; note one"),
        ("«L :» STOP", "nonstandard", "L: STOP"),
        ("«WRITE x» | x 0", "missing-stop", "WRITE x | STOP | x 0"),
    ],
)
def test_fixes(marked, code, mended):
    check_fix("acc", marked, code, mended)


@pytest.mark.parametrize(
    ("marked", "codes"),
    [
        ("«READ» | «COPY x» | STORE «5» | BR «3» | STOP | x 0", ["wrong-operand"] * 4),
        ("«ADDD» 1 | «ADDD» 2 | STOP", ["unknown-opcode"] * 2),
        ("BR «x» | STOP | x 0", ["undefined-label"]),
        ("READ x | STOP | x «40000»", ["number-too-large"]),
        ("STOP | «T#1» 0 | «1x» 0", ["invalid-name"] * 2),
        ("DIV «0» | STOP", ["zero-divisor"]),
        (
            "«; note» | «TwentyOneLettersLong1»: STOP | «twentyOneLettersLong2» 0",
            ["nonstandard"] * 3,
        ),
        ("«NOOP»\r | STOP\r", ["nonstandard"]),
    ],
)
def test_faults(marked, codes):
    check("acc", marked, *codes)


def test_duplicates_point_to_the_first():
    label, storage = check(
        "acc", "A: NOOP | «A»: STOP | x 0 | «x» 1", "nonstandard", "double-declaration"
    )
    assert (label.is_error, label.related[0].span) == (False, (0, 1))
    assert (storage.is_error, storage.related[0].span) == (True, (16, 17))


def test_the_last_line_needs_its_end():
    assert [each.code for each in document("acc", "STOP").diagnostics()] == ["nonstandard"]
    assert document("acc", "STOP\n\x1a").diagnostics() == []


def test_a_byte_order_mark(tmp_path):
    check("acc", "«\ufeff»STOP", "nonstandard")
    (tmp_path / "a.accasm").write_text("STOP\n", "utf-8-sig", newline="\n")
    assert "refuses a byte-order mark" in "".join(mez("check", tmp_path / "a.accasm")[1:])


def test_wider_integers():
    [fault] = check("acc", "WRITE «32768» | STOP", "number-too-large")
    assert "--int-bits 32" in fault.help
    assert document("acc", "WRITE 32768\nSTOP\n", 32).diagnostics() == []
