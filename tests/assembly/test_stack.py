import pytest

from tests.assembly.support import check, check_fix, output


@pytest.mark.parametrize(
    ("definition", "use"),
    [
        ("LABEL0:", "LABEL0"),
        ("LABEL 0", "0"),
        ("LABEL 0:", "label0"),
        ("Label0:", "LABEL 0"),
        ("7:", "007"),
        ("LABEL done", "Done"),
        ("label:", "label"),
        ("a: b:", "b"),
    ],
)
def test_label_styles(definition, use, tmp_path):
    text = f"JMP {use} | loadi 1 | OUT | {definition} | Loadi 2 | Out | stop"
    check("stack", text)
    assert output("stack", text, tmp_path) == ["2"]


def test_textbook_instructions(tmp_path):
    text = "IN 3 | IN | STO 04 | POP | LOAD 3 | BRF L | LOAD 4 | OUT | L: BR E | E: STOP // end"
    check("stack", text)
    assert output("stack", text, tmp_path, "1 2") == ["2"]


def test_cells_keep_their_case(tmp_path):
    text = "Loadi -1 | Sti a | Loadi +2 | Sti A | Load a | Out | Stop"
    assert output("stack", text, tmp_path) == ["-1"]


@pytest.mark.parametrize(
    ("marked", "code", "mended"),
    [
        ("«LAODI» 1 | OUT | STOP", "unknown-opcode", "LOADI 1 | OUT | STOP"),
        ("In | «write» | Stop", "unknown-opcode", "In | Out | Stop"),
        ("In | Out | «Stpo»", "unknown-opcode", "In | Out | Stop"),
        ("JMP 1 | «LABLE» 1 | STOP", "unknown-opcode", "JMP 1 | LABEL 1 | STOP"),
        ("«== my test ==» | Stop", "unknown-opcode", "; == my test == | Stop"),
        ("In x | LOADI «x» | Stop", "wrong-operand", "In x | LOAD x | Stop"),
        ("Load «-3» | Stop", "wrong-operand", "Loadi -3 | Stop"),
        ("In | Out «1 2» ; note | Stop", "wrong-operand", "In | Out ; note | Stop"),
        ("jmp «agian» | again: Stop", "undefined-label", "jmp again | again: Stop"),
        ("BR LABEL1 | «LABEL1» | STOP", "missing-token", "BR LABEL1 | LABEL1: | STOP"),
        ("«LABEL1» | STOP", "missing-token", "LABEL1: | STOP"),
        ("IN | OUT «LABEL0: STOP» | STOP", "wrong-operand", "IN | OUT | LABEL0: STOP | STOP"),
        ("LOADI 1 «OUT» | STOP", "wrong-operand", "LOADI 1 | OUT | STOP"),
        ("jmp loop | «loop» Stop", "missing-token", "jmp loop | loop: Stop"),
        ("jmp end | end«：» Stop", "lookalike-character", "jmp end | end: Stop"),
        ("IN | \t«OUT»", "missing-stop", "IN | \tOUT | \tSTOP"),
        ("In | «jcxz e» | Stop | e:", "missing-stop", "In | jcxz e | Stop | e: | Stop"),
    ],
)
def test_fixes(marked, code, mended):
    check_fix("stack", marked, code, mended)


@pytest.mark.parametrize(
    ("marked", "code"),
    [
        ("«Loadi» | Out | Stop", "wrong-operand"),
        ("Loadi «1.5» | Stop", "wrong-operand"),
        ("Loadi «2147483648» | Stop", "number-too-large"),
        (f"Loadi «{'9' * 5000}» | Stop", "number-too-large"),
        ("LABEL 1 | «LABEL1»: | Stop", "double-declaration"),
        ("«$»: Stop", "invalid-name"),
        ("Load «x» | Load x | Add | Out | Stop", "read-before-set"),
        ("«»; only a note", "no-instructions"),
    ],
    ids=lambda text: text[:40],
)
def test_faults(marked, code):
    check("stack", marked, code)


def test_numbered_labels_are_not_offered_for_each_other():
    [fault] = check("stack", "LABEL10: In | jcxz «LABEL11» | Stop", "undefined-label")
    assert not fault.fixes
