import pytest
from hypothesis import given
from hypothesis import strategies as st

from mez.machines.printing import spell_operand
from tests.assembly.support import check, check_fix, document, lines, output

MAIN = "function int main()"
END = "Push 0 | Return"


def test_names_may_be_keywords_and_locals_shadow(tmp_path):
    text = (
        "GLOBAL FLOAT text = 2 | global int Add = 1 | function float Push(float Add) | Push Add"
        f" | Return | {MAIN} | global: Push text | call Push | Push Add | Add | Print | {END}"
    )
    check("frame", text)
    assert output("frame", text, tmp_path) == ["3"]


def test_a_jump_may_give_a_location(tmp_path):
    assert output("frame", f'{MAIN} | Goto 2 | Print "a" | Print ";b" | {END}', tmp_path) == [";b"]


@given(
    st.text(st.characters() | st.sampled_from('\\";/\r\ud800'))
    | st.floats(allow_nan=False, allow_infinity=False)
    | st.integers(-(2**31), 2**31 - 1)
)
def test_a_printed_operand_is_read_back(value):
    listing = document("frame", f"{MAIN}\nPush {spell_operand(value)}\nReturn\n")
    assert listing.diagnostics() == []
    assert repr(listing.analysis.listing().instructions[0].operands) == repr((value,))


@pytest.mark.parametrize(
    ("marked", "code", "mended"),
    [
        ("«functoin» int main()", "unknown-opcode", MAIN),
        (f"«globl» int x | {MAIN} | Push x", "unknown-opcode", f"global int x | {MAIN} | Push x"),
        ("function int main(int a«» int b)", "missing-token", "function int main(int a, int b)"),
        ("function int main(«»", "missing-token", MAIN),
        (f"{MAIN} | Call «mian»", "undeclared-function", f"{MAIN} | Call main"),
        (f'{MAIN} | Print «"hi»', "unclosed-string", f'{MAIN} | Print "hi"'),
        (f'{MAIN} | Print "«\\q»"', "invalid-escape", f'{MAIN} | Print "\\\\q"'),
    ],
)
def test_fixes(marked, code, mended):
    check_fix("frame", f"{marked} | {END}", code, f"{mended} | {END}")


@pytest.mark.parametrize(
    ("marked", "code"),
    [
        (f"global «flaot» x | {MAIN} | Push x", "missing-token"),
        (f"global int x = «1.5» | {MAIN} | Push x", "type-mismatch"),
        (f"global text x = «y» | {MAIN}", "type-mismatch"),
        (f"global unsigned int x = «-1» | {MAIN}", "type-mismatch"),
        (f"global «unsigned» text x | {MAIN} | Push x", "type-mismatch"),
        (f"global int a[«0»] | {MAIN} | Fill a 0", "missing-value"),
        (f"global int a[2] «= 1» | {MAIN}", "unexpected-token"),
        (f"{MAIN} | local int a«[»2]", "unexpected-token"),
        (f"global int a[2] | {MAIN} | Push «a»", "wrong-operand"),
        (f"global int a | {MAIN} | Push 0 | Pushitem «a»", "wrong-operand"),
        (f"global int a[1] | {MAIN} | Push 1 | Push 2 | Fill a «2»", "wrong-operand"),
        (f"{MAIN} | Goto «9»", "wrong-operand"),
        (f"{MAIN} | Goto «L» | function int f() | L:", "wrong-operand"),
        (f"{MAIN} | Push «1e999»", "number-too-large"),
        (f'{MAIN} | Print "«\\u»{{110000}}"', "invalid-escape"),
        (f"function int f(int a) | {END} | {MAIN} | Push «a»", "undeclared-variable"),
        ("function int main(int a) | local int «a»", "double-declaration"),
        (f"{MAIN} | {END} | function int «main»()", "double-declaration"),
        (f"function int «f»() | {MAIN}", "no-instructions"),
        (f"local int «x» | {MAIN} | Push x", "outside-function"),
        ("«Push 1» | Print", "outside-function"),
        ("«»function int start()", "missing-main"),
        ("function «main»()", "missing-token"),
    ],
)
def test_faults(marked, code):
    check("frame", f"{marked} | {END}", code)


def test_the_listing_has_the_declarations():
    text = f"global unsigned float a[3] | {MAIN} | local float x = 2 | {END}"
    listing = document("frame", lines(text)).analysis.listing()
    [array], [main] = listing.storage, listing.functions
    assert (array.name, array.length, array.unsigned) == ("a", 3, True)
    assert (repr(main.locals[0].initial), main.start, main.end) == ("2.0", 0, 2)
