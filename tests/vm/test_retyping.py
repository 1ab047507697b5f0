"""A person who types a bad number is told so, once, and asked again."""

import shutil

import pytest

from mez import toolchain
from mez.codegen.c import runner
from mez.vm.console import Console
from tests.debugger.support import Run
from tests.differential.support import checked

NAME_AND_AGE = "Num age; Str name; scan(Num, age); scan(Str, name); print(name, age);"
needs_c = pytest.mark.skipif(not any(map(shutil.which, runner.COMPILERS)), reason="no C compiler")


def typed(language, text, lines, engine):
    lines, written, prompts = iter(lines), [], []
    console = Console(lambda: next(lines, ""), written.append, prompt=prompts.append)
    document = checked(language, text)
    if engine == "c":
        outcome = runner.run(document.analysis.program(), console)
    else:
        outcome = toolchain.run(document, console, toolchain.Options(engine))
    return "".join(written), prompts, outcome.error


@pytest.mark.parametrize("engine", ["step", "native", pytest.param("c", marks=needs_c)])
class TestEveryEngine:
    def test_the_rest_of_the_bad_line_is_dropped(self, engine):
        lines = ["ten 5\n", "1e999\n", "7\n", "Ana\n"]
        written, prompts, error = typed("mez", NAME_AND_AGE, lines, engine)
        assert (written, error) == ("Ana7\n", None)
        assert prompts == [
            "enter a number: ",
            'the input "ten" is not a number; type digits, with a sign in front if you need one\n',
            "enter a number: ",
            'the input "1e999" does not fit in a number; numbers go up to about 1.8e+308\n',
            "enter a number: ",
            "enter a line of text: ",
        ]

    def test_the_input_may_end_instead(self, engine):
        _, _, error = typed("mez", NAME_AND_AGE, ["ten\n"], engine)
        assert (error.code, error.span.start > 0) == ("end-of-input", True)


def test_a_run_that_starts_again_natively_does_not_speak_again():
    text = "{ int a; int i; read a; for (i = 0; i < 3000000; i = i + 1) ; write a; }"
    written, prompts, _ = typed("test", text, ["2.5\n", "2\n"], "auto")
    assert (written, sum("2.5" in prompt for prompt in prompts)) == ("2\n", 1)


def test_the_debugger_asks_again_and_replays_quietly():
    run = Run("mez", "Num n;\nscan(Num, n);\nprint(n);\nprint(0);", stdin=None)
    run.break_at(4)
    run.forward()
    for line in ("x", "4"):
        assert run.stop is None
        run.session.type(line)
        run.settle()
    run.backward().forward()
    assert run.written == "4\n"
    assert [message.partition(";")[0] for message in run.logged] == [
        'the input "x" is not a number'
    ]
