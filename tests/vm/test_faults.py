"""Run-time errors and the overflow warning: the same words, at the same place, on both engines."""

import pytest

from mez.vm import faults
from mez.vm.native import Unsuitable
from tests.vm.support import WARNING_MARK, frame_listing, line_of, listing, on_both, run

DECLARED = "Num x; Num a[3]; unsigned Num u; unsigned Num us[2]; Str s;\nprint(1);\n"
MEZ = [
    ("print(1 / x);", "", "division-by-zero", "divided by zero"),
    ("print(1 // x);", "", "division-by-zero", "divided by zero"),
    ("print(1 % x);", "", "division-by-zero", "divided by zero"),
    ("x = 10 ^ 308 * 10;", "", "not-finite", "too large"),
    ("x = 10 ^ 308 * 10 / x;", "", "not-finite", "too large"),
    ("x = 1 / (10 ^ 308 + 10 ^ 308);", "", "not-finite", "too large"),
    ("x = 10 ^ 309;", "", "not-finite", "too large"),
    ("x = (x - 4) ^ 0.5;", "", "not-finite", "no answer"),
    ("x = x ^ -1;", "", "not-finite", "no answer"),
    ("print(a[x + 3]);", "", "index-out-of-range", 'index 3 is outside the array "a"'),
    ("a[x - 1] = 1;", "", "index-out-of-range", "index -1 is outside"),
    ("a[x + 10 ^ 30] = 1;", "", "index-out-of-range", "index 1e+30 is outside"),
    ("x = a[x + 0.1 * 3 * 10];", "", "index-out-of-range", "3.0000000000000004 is not a whole"),
    ("scan(Num, a[x + 0.5]);", "1", "index-out-of-range", "0.5 is not a whole"),
    ("if (1) { Num b[1]; } if (1) { Num b[1]; b[x + 1] = 0; }", "", "index-out-of-range", '"b"'),
    ("u = x - 1;", "", "negative-unsigned", '"u" is unsigned, so it cannot hold -1'),
    ("us = {x - 2, x - 3};", "", "negative-unsigned", "cannot hold -2"),
    ("scan(Num, us[0]);", "-0.5", "negative-unsigned", "cannot hold -0.5"),
    ("scan(Num, x);", "3,5\n", "input-not-a-number", '"3,5" is not a number: it has a comma'),
    ("scan(Num, x); scan(Num, x);", "1 two\n", "input-not-a-number", '"two"'),
    ("scan(Num, x);", "1e999\n", "input-out-of-range", '"1e999"'),
    ("scan(Num, x);", " \n", "end-of-input", "a number"),
    ("scan(Str, s);", "", "end-of-input", "a line of text"),
]


@pytest.mark.parametrize(("statement", "stdin", "code", "words"), MEZ)
def test_an_error_names_its_line_and_keeps_the_output(statement, stdin, code, words):
    text = f"{DECLARED}{statement}\nprint(2);\n"
    output, error, _ = on_both(text, "mez", stdin)
    assert (output, error.code, line_of(error, text)) == ("1\n", code, 3)
    assert words in error.message


@pytest.mark.parametrize(
    ("machine", "instructions", "code", "line"),
    [
        ("stack", "Loadi 1 | Load a | Div | Stop", "division-by-zero", 3),
        ("stack", "Loadi 1 | Add | Stop", "stack-underflow", 2),
        ("stack", "Loadi 1 | top: | Out | jmp top", "stack-underflow", 3),
        ("stack", "Loadi 1 | Out", "past-the-end", 2),
        ("stack", "Loadi 0 | jcxz end | Stop | end:", "past-the-end", 2),
        ("acc", "DIV 0 | STOP", "division-by-zero", 1),
        ("acc", "PUSH | POP | POP | STOP", "stack-underflow", 3),
        ("acc", "PUSH | STACKR 1 | STOP", "stack-underflow", 2),
        ("acc", "PUSH | STACKW n | STOP | n -1", "stack-underflow", 2),
        ("acc", "READ n | STOP | n 0", "input-out-of-range", 1),
        ("frame", "function int main() | Return", "stack-underflow", 2),
        (
            "frame",
            "function int main() | Call f | function int f() | Push 1 | Return",
            "past-the-end",
            2,
        ),
        (
            "frame",
            "function int f() | Push 1 | function int main() | Call f | Return",
            "past-the-end",
            2,
        ),
    ],
)
def test_errors_in_listings(machine, instructions, code, line):
    text = listing(instructions)
    error = on_both(text, machine, "32768").error
    assert (error.code, line_of(error, text)) == (code, line)


@pytest.mark.parametrize(
    "body",
    [
        'Push "a" | Push 1 | Add',
        'Push "a" | Push "b" | Add',
        'Push "a" | Push 2000000000 | Multiply',
        'Push "a" | Push 2 | Remainder',
        'Push "a" | Push 2 | Power',
        'Push "a" | Push 1 | Lessthan',
        'Push "a" | Push 1 | Join',
        'Push "a" | Negate',
        'Push "1" | Tofloat',
        'Push "1" | Assign n',
        "Push 1 | Assign t",
        'Push "0" | Pushitem a',
        'Push "" | If 0',
    ],
)
def test_text_and_numbers_do_not_mix(body):
    text = frame_listing(body, "global int n | global text t | global int a[1]")
    assert run(text, "frame", "step").error.code == "wrong-value-type"
    with pytest.raises(Unsuitable):
        run(text, "frame", "native")


@pytest.mark.parametrize(
    ("expression", "exact", "result"),
    [
        ("big + 1", "2147483648", -2147483648),
        ("(-big) - 2", "-2147483649", 2147483647),
        ("big * big", "4611686014132420609", 1),
        ("((-big) - 1) / (-1)", "2147483648", -2147483648),
        ("(-(-big) - 1)", "2147483648", -2147483648),
        ("n := big + 2.5", "2147483649.5", -2147483647),
        ("n := big * 10000000000.0", "2.147483647e+19", -1410064384),
    ],
)
def test_the_first_wrap_warns_once_where_it_happens(expression, exact, result):
    text = (
        "int big := 2147483647, n;\nint main() { print 1;\n"
        f"print {expression};\nprint big + 2; return 0; }}"
    )
    output, error, warning = on_both(text, "func")
    assert (output, error) == (f"1\n{WARNING_MARK}{result}\n-2147483647\n", None)
    assert line_of(warning, text) == 3
    assert warning.message == f"{exact} does not fit in a 32-bit integer, so it wrapped to {result}"


def test_the_least_integer_as_a_float_does_not_wrap():
    text = "int n;\nint main() { print n := (-2147483648.5); return 0; }"
    assert on_both(text, "func") == ("-2147483648\n", None, None)


def test_the_16_bit_warning_names_the_wider_mode():
    text = listing("LOAD 200 | MULT 200 | STORE x | WRITE x | STOP | x 0")
    narrow = on_both(text, "acc")
    assert narrow.words == ["-25536"]
    assert "--int-bits 32" in narrow.warning.help
    assert on_both(text, "acc", int_bits=32) == ("40000\n", None, None)


def test_time_that_runs_out_in_compiling_names_the_line_that_the_stepper_reached(monkeypatch):
    def too_late(work, deadline):
        raise faults.time_limit(1)

    monkeypatch.setattr("mez.vm.limits.interruptibly", too_late)
    text = "print(1);\nfor (;;) { }"
    output, error, _ = run(text, "mez", "auto")
    assert (output, error.code, line_of(error, text)) == ("1\n", "time-limit", 2)
