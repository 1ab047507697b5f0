"""A job that is ten times as large takes about ten times the work, counted in lines of Python."""

import sys

import pytest

from mez.debugger.breakpoints import AtChange, AtFunction, AtText, Terms
from mez.text.lines import Lines
from mez.text.span import Span
from mez_server.dap.places import Places
from tests.debugger.support import Run
from tests.syntax.support import open_document


def work(job):
    count = 0

    def trace(*_):
        nonlocal count
        count += 1
        return trace

    usual = sys.gettrace()
    sys.settrace(trace)
    try:
        job()
    finally:
        sys.settrace(usual)
    return count


def assert_linear(job_of_size):
    job_of_size(5)()  # It loads what is imported late.
    assert work(job_of_size(400)) < 12 * work(job_of_size(40))


def numbered(line, size):
    return "".join(line.replace("@", str(number)) + "\n" for number in range(size))


WRONG = {
    "undeclared names": ("mez", "", "Num value@;", "other@ = 1;", ""),
    "late declarations": ("func", "int main() {", "int a@;", "print 1; int b@;", "return 0; }"),
}


@pytest.mark.parametrize("name", WRONG)
def test_many_errors_below_many_declarations(name):
    language, head, first, second, tail = WRONG[name]

    def check(size):
        text = head + numbered(first, size) + numbered(second, size) + tail
        return lambda: open_document(text, language).diagnostics()

    assert_linear(check)


def test_much_dead_code_far_above_many_labels():
    def check(size):
        jumps, labels = numbered("go l@ . Print [ 1 ] .", size), numbered("here l@ .", size)
        text = f"BEGIN main {{\n{jumps}{labels}}} END"
        return lambda: open_document(text, "knot").diagnostics()

    assert_linear(check)


BREAKPOINTS = {
    "conditions": lambda run, n: (AtText(run.session.target.lines.starts[n]), Terms(f"v{n} > a")),
    "functions": lambda run, n: (AtFunction(f"f{n}"), Terms()),
    "variables": lambda run, n: (AtChange(f"/v{n}/0"), Terms()),
}


@pytest.mark.parametrize("name", BREAKPOINTS)
def test_many_breakpoints_among_many_names(name):
    def set_all(size):
        functions = numbered("int f@(int a) { return v@ + a; }", size)
        globals_ = numbered("int v@;", size).replace("\n", " ")
        run = Run("func", globals_ + "\n" + functions + "int main() { return 0; }")
        wanted = {n: BREAKPOINTS[name](run, n) for n in range(1, size)}

        def job():
            assert not run.session.breakpoints.replace(wanted)

        return job

    assert_linear(set_all)


def test_many_watched_stack_cells_among_many_blocks():
    def set_all(size):
        blocks = numbered("void var v@ : 1 v@ = 2 ; return ;", size)
        run = Run("void", f"void\n{blocks}return")
        wanted = {n: BREAKPOINTS["variables"](run, n) for n in range(size)}

        def job():
            assert not run.session.breakpoints.replace(wanted)

        return job

    assert_linear(set_all)


def test_a_place_on_a_long_line_does_not_copy_the_line():
    class Text(str):
        copied = 0

        def __getitem__(self, index):
            Text.copied += len(piece := super().__getitem__(index))
            return piece

    lines, places = Lines(Text("a😀 " * 1000)), Places()
    for number in range(1000):
        column = places.range(lines, Span(3 * number, 3 * number + 2))["column"]
        assert (column, places.offset(lines, 1, column)) == (4 * number + 1, 3 * number)
    assert Text.copied <= len(lines.text)
