"""Recursive functions, whose base cases the native engine inlines where the whole does not fit."""

import pytest

from mez import toolchain
from mez.vm.native.translator.shortcuts import shortcuts
from tests.vm.support import document, on_both

BODIES = {
    "plain": "r := f(n - 1, x) + f(n - 2, x);",
    "with other arguments": "r := f(n - 1, x * 2) - f(n - 1, x * 2 + 1) * 3;",
    "differing in a fraction": "r := f(n - 1, x + 0.5) * 2 + f(n - 1, x - 0.25);",
    "nested": "r := f(n - 2, f(n - 1, x) / 7);",
    "printing": "r := f(n - 1, x) + f(n - 2, x); if (n == 2) print r;",
    "counting in a helper": "r := f(n - 1, x) + f(n - 2, x) + count();",
    "failing": "r := f(n - 1, x) + f(n - 2, x) / (n - 9);",
    "overflowing": "r := f(n - 1, x) * 1000 + f(n - 2, x);",
}
OPENINGS = {
    "nothing": "",
    "changes a parameter": "n := n - 1; x := x + 1;",
    "changes a global": "calls := calls + 1;",
    "sometimes prints": "if (n == 1) print n;",
    "loops": "while (r < n) r := r + 1;",
    "fails": "x := x / (n + 1 - calls);",
    "overflows": "r := (9 - n) * 250000000;",
}


def program(body, opening=""):
    return f"""
        int calls;
        int count() {{ calls := calls + 1; return calls; }}
        int f(int n, float x) {{ int r; {opening} r := x; if (n > 0) {{ {body} }} return r; }}
        int main() {{
            print f(0, 0), " ", f(8, 1);
            print f(12, 0), " ", f(12, 2), " ", calls;
            return 0;
        }}
    """


@pytest.mark.parametrize("body", BODIES.values(), ids=BODIES)
def test_the_engines_agree(body):
    assert on_both(program(body), "func").output


@pytest.mark.parametrize("opening", OPENINGS.values(), ids=OPENINGS)
def test_what_comes_before_the_base_case_happens_once(opening):
    assert on_both(program(BODIES["plain"], opening), "func").output


def test_a_shortcut_leaves_out_calls_loops_and_effects():
    def statements(opening):
        text = program(BODIES["plain"], opening)
        core = toolchain.load(toolchain.build(document(text, "func")))
        spans = (core.spans[each] for each in shortcuts(core, core.routines[1]))
        return " ".join(text[span.start : span.end] for span in spans)

    assert "return r" in statements("")
    assert "f(n - 1, x)" not in statements("")
    assert "print" not in statements(OPENINGS["sometimes prints"])
    assert "r + 1" not in statements(OPENINGS["loops"])
    assert statements(OPENINGS["changes a global"]) == ""
