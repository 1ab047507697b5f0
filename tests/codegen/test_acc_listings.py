"""Students learn from these listings, so they hold nothing that a person would leave out."""

import pytest

from mez import toolchain
from mez.machines.printing import spell
from tests.vm.support import document


def code(statement):
    """`a` and `b` are global, and `x` and `y` are on the stack."""
    text = f"var a : 0 var b : 0 void var x : 0 var y : 0 {statement} ; return"
    instructions = toolchain.build(document(text, "void")).instructions
    return ", ".join(map(spell, instructions[6:-3])).removesuffix(", WRITE 7")


@pytest.mark.parametrize(
    ("condition", "expected"),
    [
        ("a = > 0", "LOAD a, BRNEG L0"),
        ("0 < x", "STACKR 1, BRZNEG L0"),
        ("a < 1", "LOAD a, BRPOS L0"),
        ("a > % 1", "LOAD a, BRNEG L0"),
        ("a + b < > 0", "LOAD a, ADD b, BRZERO L0"),
        ("a > 5", "LOAD a, BRNEG L0, SUB 5, BRZNEG L0"),
        ("% 5 > a", "LOAD a, BRPOS L0, ADD 5, BRZPOS L0"),
        ("2 < 3", "LOAD 2, SUB 3, BRZPOS L0"),
    ],
)
def test_a_comparison_with_a_number(condition, expected):
    assert code(f"cond [ {condition} ] print 7") == expected


@pytest.mark.parametrize(
    ("statement", "expected"),
    [
        ("a = a - 1", "LOAD a, SUB 1, STORE a"),
        ("x = x / 2", "STACKR 1, DIV 2, STACKW 1"),
        ("a = 2 * y", "STACKR 0, MULT 2, STORE a"),
        ("a = x - y", "STACKR 0, STORE T0, STACKR 1, SUB T0, STORE a"),
        ("print % 5", "WRITE -5"),
    ],
)
def test_arithmetic(statement, expected):
    assert code(statement) == expected
