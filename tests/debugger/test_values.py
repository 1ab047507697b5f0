"""Variables by scope, watch expressions, and setting a variable."""

import pytest

from mez.debugger.refusal import Refusal
from tests.dap.programs import FACTORIAL
from tests.debugger.support import Run

MEZ = """\
Num n = 7; unsigned Num u; Str s = "a\\tb"; Num a[12] = {1, 2.5}; Str words = {"x", "y"};
print(n);
Num later;
"""
STOPPED = {
    "mez": (MEZ, 2),
    "test": ("{ int n = 7;\nwrite n; }", 2),
    "void": ("var g : 2 void var n : 7\nprint n ; return", 2),
    "func": (FACTORIAL, 13),
    "stack": ("Loadi 7\nSto 3\nLoadi 2\nSto n\nStop", 5),
    "acc": ("LOAD 7\nPUSH\nSTACKW 0\nSTOP\nn 2\n", 4),
    "frame": ('global text s = "hi"\nfunction int main()\nPush s\nPush 0\nReturn', 4),
}


def stopped(language):
    text, line = STOPPED[language]
    return Run(language, text).to_line(line)


@pytest.mark.parametrize(
    ("language", "expression", "value"),
    [
        ("mez", "n / 2", "3.5"),
        ("mez", "n // 2 + n % 2 ^ 2;", "6"),
        ("mez", "0.1 + 0.2", "0.30000000000000004"),
        ("mez", 's + "!"', '"a\\tb!"'),
        ("mez", "a", "{1, 2.5, 0, 0, 0, 0, 0, 0, 0, 0, ...}"),
        ("mez", "words[a[0]] == 'y' && !u", "1"),
        ("mez", "n > 0 || a[99]", "1"),
        ("mez", "instruction", "Push n"),
        ("test", "n / 2", "3"),
        ("test", "2147483647 + n", "-2147483642"),
        ("void", "n - 3 - g", "6"),
        ("void", "n = > % g", "1"),
        ("void", "ACC", "7"),
        ("func", "factorial(answer - 1) / 16.0", "7.5"),
        ("stack", "cell3 * n + stack[1]", "16"),
        ("stack", "stack", "{7, 2}"),
        ("stack", "PC", "4"),
        ("acc", "ACC == stack[0] && n // 2 == 1", "1"),
        ("frame", 's + "!"', '"hi!"'),
        ("frame", "stack[0]", '"hi"'),
    ],
)
def test_watch(language, expression, value):
    assert stopped(language).value(expression) == value


@pytest.mark.parametrize(
    ("language", "expression", "reason"),
    [
        ("mez", "later", '"later" is not declared here'),
        ("mez", "n +", "this is not an expression in MEZ"),
        ("mez", "", "this is not an expression in MEZ"),
        ("mez", "(" * 5000 + "n", "this is not an expression in MEZ"),
        ("mez", "n + s", "a Str cannot be added to a Num"),
        ("mez", "n / u", "divides by zero"),
        ("mez", "a[n + 5]", 'index 12 is outside the array "a"'),
        ("mez", "10 ^ 400", "too large"),
        ("mez", "n = 1", 'this would change "n"'),
        ("test", "n ^ 2", "^"),
        ("func", "n", '"n" is not declared here'),
        ("func", "factorial(2000000000)", "had not returned"),
        ("stack", "stack[2]", "outside"),
        ("frame", "stack[0] + 1", "holds a text"),
    ],
    ids=lambda text: text[:20],
)
def test_wrong_watch(language, expression, reason):
    with pytest.raises(Refusal) as refusal:
        stopped(language).value(expression)
    assert reason in str(refusal.value)


def test_a_call_in_a_watch_changes_nothing():
    run = stopped("func")
    assert (run.value("factorial(4)"), run.value("calls")) == ("24", "3")


@pytest.mark.parametrize(
    ("language", "name", "text", "value"),
    [
        ("mez", "n", "n * 2", "14"),
        ("mez", "n", "1e+20", "1e+20"),
        ("mez", "words[1]", "s + 'c'", '"a\\tbc"'),
        ("void", "n", "-32768", "-32768"),
        ("func", "answer", "-5", "-5"),
        ("acc", "ACC", "n + 1", "3"),
        ("frame", "stack[0]", '"ho"', '"ho"'),
    ],
)
def test_set(language, name, text, value):
    run = stopped(language)
    assert run.set(name, text) == run.value(name) == value


@pytest.mark.parametrize(
    ("language", "name", "text", "reason"),
    [
        ("mez", "n", '"7"', '"n" has the type Num, so it needs a number'),
        ("mez", "s", "7", '"s" has the type Str, so it needs a text in double quotes'),
        ("mez", "u", "1 - n", '"u" is unsigned, so it cannot hold -6'),
        ("mez", "n", "1e999", "goes up to about"),
        ("mez", "a", "1", "set its elements one at a time"),
        ("mez", "n", "a", "pick an element"),
        ("mez", "n + 1", "1", "is not a variable"),
        ("void", "n", "32768", "from -32768 to 32767"),
        ("func", "answer", "2.5", "needs a whole number"),
        ("stack", "PC", "0", "is not a variable"),
    ],
)
def test_wrong_set(language, name, text, reason):
    run = stopped(language)
    before = run.value(name)
    with pytest.raises(Refusal) as refusal:
        run.set(name, text)
    assert reason in str(refusal.value)
    assert run.value(name) == before


def test_a_variable_shows_from_its_declaration_to_the_end_of_its_block():
    run = Run("mez", "Num a = 1, b = a;\nfor (Num i = 0; i < 1; i = i + 1) {\nStr s;\n}\nNum z;")
    seen = [[*run.scopes()["Locals"]]]
    while run.can_go_on:
        seen.append([*run.step().scopes()["Locals"]])
    assert [*map("".join, seen)] == ["", "a", "ab", "abi", "abi", "abi", "abi", "ab", "abz"]


def test_a_hidden_variable_names_its_line():
    run = Run("test", "{ int x = 1;\n{ int x = 2;\nwrite x; } }").to_line(3)
    assert run.scopes() == {"Locals": {"x (line 1)": "1", "x": "2"}}
    assert run.value("x") == "2"


def test_variables_have_their_source_names_whatever_the_machine_calls_them():
    text = "var stop : 1 void var averylongname : 2 void var stop : 3\nprint stop ; return ; return"
    assert Run("void", text).to_line(2).scopes() == {
        "Locals": {"averylongname": "2", "stop": "3"},
        "Globals": {"stop (line 1)": "1"},
    }


def test_blocks_that_share_a_stack_cell_are_watched_apart():
    text = "void void var a : 1\na = 2 ; return ; void var b : 3 b = 4 ; return ; return"
    run = Run("void", text).to_line(2)
    run.watch_changes("a", condition="a > 0")
    assert [hit.note for hit in run.forward().stop.hits] == ["a changed from 1 to 2"]
    assert run.forward().has_ended


def test_watching_a_whole_array():
    run = Run("mez", "Num a[3];\na[1] = 5; a[1] = 5; scan(Num, a[2]); a = {9}; a[3] = 1;", "6")
    run.to_line(2).watch_changes("a")
    assert [run.forward().stop.hits[0].note for _ in range(3)] == [
        "a[1] changed from 0 to 5",
        "a[2] changed from 0 to 6",
        "a was given new values",
    ]
    assert run.forward().reported == ["index-out-of-range"]


@pytest.mark.parametrize(
    ("language", "text"),
    [
        ("mez", "Num d = 0;\nprint(10 / d);"),
        ("test", "{ int d = 0;\nwrite 10 / d; }"),
        ("void", "void var d : 0\nprint 10 / d ; return"),
        ("func", "int ten() { return 10; }\nint main() { int d; print ten() / d; return 0; }"),
    ],
)
def test_a_change_after_an_error_gives_the_statement_another_try(language, text):
    run = Run(language, text).forward()
    run.break_at(1)
    assert run.reported == ["division-by-zero"]
    run.set("d", "2")
    assert (run.line, run.value("d")) == (2, "2")
    run.session.breakpoints.replace({})
    assert (run.forward().written, run.reported) == ("5\n", ["division-by-zero"])
