import pytest

import mez


def test_check():
    (problem,) = mez.check("print(x);")
    assert problem[:-1] == (1, 7, 1, 8, "error", "undeclared-variable")


def test_what_compile_gives_runs():
    listing = mez.compile("{ int n; read n; write n * n; }", "test")
    assert mez.run(listing, "stack", stdin="12") == ("144\n", None, None)


def test_a_run_time_error_keeps_the_output():
    result = mez.run('print("before");\nfor (;;) { }', max_steps=100)
    assert (result.stdout, result.error.code, result.error.line) == ("before\n", "step-limit", 2)


def test_int_bits_and_the_overflow_warning():
    source = "void print 200 * 200 ; return"
    assert mez.run(source, "void").warning.code == "integer-overflow"
    assert mez.run(source, "void", int_bits=32) == ("40000\n", None, None)


@pytest.mark.parametrize("function", [mez.compile, mez.run])
def test_errors_are_raised(function):
    with pytest.raises(mez.CompileError, match='line 2: variable "x" is not declared') as raised:
        function("Num spare;\nprint(x);")
    assert [problem.code for problem in raised.value.problems] == ["undeclared-variable"]


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: mez.check("", "cobol"), "cobol"),
        (lambda: mez.check("", int_bits=8), "int_bits"),
        (lambda: mez.check(" " * (2**24 + 1)), "16 MiB"),
        (lambda: mez.run("", engine="steam"), "steam"),
        (lambda: mez.run("", max_steps=-1), "max_steps"),
        (lambda: mez.compile("{ }", "test", emit="c"), "only MEZ"),
        (lambda: mez.compile("", emit="exe"), "exe"),
    ],
)
def test_wrong_arguments_name_the_cause(call, cause):
    with pytest.raises(ValueError, match=cause):
        call()
