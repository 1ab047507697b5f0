"""Functions that call themselves twice, where the native engine leaves repeated calls out."""

import pytest

from mez import toolchain
from mez.vm.native.translator.repeats import may_repeat
from tests.vm.support import document, on_both

BODIES = {
    "repeating": "r := f(n - 1, x) + f(n - 2, x);",
    "never repeating": "r := f(n - 1, x * 2) - f(n - 1, x * 2 + 1) * 3;",
    "differing in a fraction": "r := f(n - 1, x + 0.5) * 2 + f(n - 1, x - 0.25);",
    "nested": "r := f(n - 2, f(n - 1, x) / 7);",
    "printing": "r := f(n - 1, x) + f(n - 2, x); if (n == 2) print r;",
    "counting in a helper": "r := f(n - 1, x) + f(n - 2, x) + count();",
    "failing": "r := f(n - 1, x) + f(n - 2, x) / (n - 9);",
    "overflowing": "r := f(n - 1, x) * 1000 + f(n - 2, x);",
}


def program(body):
    return f"""
        int calls;
        int count() {{ calls := calls + 1; return calls; }}
        int f(int n, float x) {{ int r; r := x; if (n > 0) {{ {body} }} return r; }}
        int main() {{ print f(0, 0), " ", f(8, 1); print f(12, 0), " ", f(12, 2); return 0; }}
    """


@pytest.mark.parametrize("body", BODIES.values(), ids=BODIES)
def test_the_engines_agree(body):
    assert on_both(program(body), "func").output


def test_only_functions_whose_calls_can_meet_pay_for_looking():
    def looks(body):
        core = toolchain.load(toolchain.build(document(program(body), "func")))
        return may_repeat(core, core.routines[1])

    looking = [name for name, body in BODIES.items() if looks(body)]
    assert looking == ["repeating", "differing in a fraction", "failing", "overflowing"]
