"""What a run says when it reaches its limit, and when VirtMach's stack would be full."""

import pytest

from mez import toolchain
from mez.vm import endless
from mez.vm.console import Console
from mez.vm.input import text_reader
from tests.semantics.support import course
from tests.vm.support import WARNING_MARK, document, listing, on_both


def limit(source, stdin="", engine="step", **options):
    console = Console(text_reader(stdin), lambda text: None)
    settings = toolchain.Options(engine, **(options or {"max_steps": 500}))
    return toolchain.run(source, console, settings).error


@pytest.mark.parametrize(
    ("language", "text", "head", "facts"),
    [
        (
            "test",
            "{ int n; read n; for (int k = 0; k < 3; k = k + 1) while (n != 1) n = n / 2; }",
            "while (n != 1)",
            '"n" stays 0',
        ),
        (
            "void",
            "var n : 5 void var i : 1 iter [ i < n ] void var k : 0 iter [ k < 2 ] k = k + 1 ;"
            " return ; return",
            "iter [ i < n ]",
            '"i" stays 1 and "n" stays 5',
        ),
        (
            "func",
            "int f(int n) { while (n > 0) print n; return n; } int main() { return f(2); }",
            "while (n > 0)",
            '"n" stays 2',
        ),
        ("mez", 'Str s = "a"; for (; s != "q";) { }', 'for (; s != "q";)', '"s" stays "a"'),
        ("test", "{ int a = 3; do write a; while (a); }", "while (a);", '"a" stays 3'),
    ],
)
def test_a_stuck_loop_is_named_with_its_variables(language, text, head, facts):
    error = limit(document(text, language), "0")
    assert (error.code, error.span.of(text)) == ("step-limit", head)
    assert error.help.startswith(facts)
    assert "never change" in error.message


def test_a_loop_of_jumps():
    text = "begin var n : 1 label a ; if [ n > 0 ] goto a ; end"
    error = limit(course(text))
    assert (error.span.of(text), error.help.partition(",")[0]) == ("goto a ;", '"n" stays 1')


def test_the_native_engine_and_the_time_limit():
    source = document("{ int n; read n; while (n > 0) { } }", "test")
    error = limit(source, "7", "native", max_steps=10**6)
    assert error.message.endswith('in this loop, "n" never changes')
    assert limit(source, "7", timeout=0.01).code == "time-limit"


@pytest.mark.parametrize(
    ("language", "text", "loop"),
    [
        ("mez", "for (Num i = 0; i >= 0; i = i + 1) { }", "for (Num i = 0; i >= 0; i = i + 1)"),
        ("stack", listing("a: Loadi 1 | Out | jmp a"), "jmp a"),
    ],
)
def test_a_loop_that_may_be_getting_somewhere_is_only_pointed_out(language, text, loop):
    error = limit(document(text, language))
    assert [each.span.of(text) for each in error.related] == [loop]
    assert "never change" not in error.message


@pytest.mark.parametrize("engine", ["step", "native"])
@pytest.mark.parametrize(
    ("step", "named"), [("", 'in this loop, "k" never changes'), ("k = k + 1", "steps")]
)
def test_a_long_loop_that_ended_is_not_blamed(engine, step, named, monkeypatch):
    monkeypatch.setattr(endless, "MOST_SECONDS", 60)
    loop = f"for (; k >= 0; {step})"
    text = f"Num k = 0; for (Num i = 0; i < 20000; i = i + 1) {{ }} {loop} {{ }}"
    error = limit(document(text, "mez"), engine=engine, max_steps=500_000)
    assert error.message.endswith(named)
    assert [each.span.of(text) for each in error.related or [error]] == [loop]


def test_no_loop_is_blamed_for_a_limit_that_is_only_too_low():
    error = limit(document("for (Num i = 0; i < 200; i = i + 1) { }", "mez"))
    assert (error.code, error.related) == ("step-limit", ())


@pytest.mark.parametrize(("cells", "output"), [(1000, "1\n2\n"), (1001, f"1\n{WARNING_MARK}2\n")])
def test_more_cells_than_virtmach_has(cells, output):
    text = f"WRITE 1 | LOAD {cells} | A: PUSH | POP | PUSH | SUB 1 | BRPOS A | WRITE 2 | STOP"
    run = on_both(listing(text), "acc")
    assert (run.output, run.warning and run.warning.code) == (
        output,
        "nonstandard" if cells > 1000 else None,
    )


def test_that_warning_does_not_hide_an_overflow():
    text = "LOAD 1001 | A: PUSH | SUB 1 | BRPOS A | SUB 32767 | SUB 9 | STOP"
    run = on_both(listing(text), "acc")
    assert (run.output, run.warning.code) == (WARNING_MARK * 2, "integer-overflow")
