"""Work and memory grow in step with a listing, whatever its shape. Work is counted, not timed."""

import sys
import tracemalloc

import pytest

from mez.diagnostics.rendering import render
from mez.text.span import Edit
from tests.assembly.support import document


def repeated(language, pattern, before="", after=""):
    """In the pattern, `{0}` is the number of the repetition, and `{1}` half of it."""
    return language, lambda n: before + "".join(pattern.format(i, i // 2) for i in range(n)) + after


SHAPES = {
    "correct": repeated("acc", "L{0}: LOAD v{0}\nBRNEG L{1}\nv{0} 0\n", after="STOP\n"),
    "loops that grow the stack": repeated("stack", "L{0}: Loadi 1\nLoadi 1\njcxz L{1}\n"),
    "branches that shrink it": repeated("stack", "In\nIn\njcxz L{0}\nPop\nL{0}:\n"),
    "unknown opcodes": repeated("acc", "LAOD{0} x y\n"),
    "undefined names": repeated("acc", "LOAD name{0}x\nname{0}y 0\n"),
    "functions": repeated("frame", "function int f{0}()\nCall f{1}\nPush x{0}\nReturn\n"),
    "one line of labels": repeated("stack", "again: "),
    "one line of look-alikes": repeated("stack", "a{0}："),
    "one line of parameters": repeated("frame", "int a{1}, ", "function int main(", "int b)"),
}


@pytest.mark.parametrize("shape", SHAPES)
def test_checking_and_rendering_are_linear(shape):
    language, make = SHAPES[shape]

    def check(text):
        listing = document(language, text)
        for diagnostic in listing.diagnostics():
            render(diagnostic, "file", listing.lines)

    check(make(2))
    small, large = cost(check, make(60)), cost(check, make(240))
    assert all(more < 5 * less for less, more in zip(small, large, strict=True)), (small, large)


def test_an_edit_costs_a_fraction_of_opening():
    language, make = SHAPES["correct"]
    listing = document(language, make(200))
    opening, _ = cost(listing.diagnostics)
    listing.edit(Edit.insert(0, "NOOP\n"))
    editing, _ = cost(listing.diagnostics)
    assert editing * 4 < opening


def cost(function, *arguments):
    """The lines of Python that it runs, and the most bytes that it holds."""
    lines = 0

    def count(*_):
        nonlocal lines
        lines += 1
        return count

    previous = sys.gettrace()
    tracemalloc.start()
    sys.settrace(count)
    try:
        function(*arguments)
        return lines, tracemalloc.get_traced_memory()[1]
    finally:
        sys.settrace(previous)
        tracemalloc.stop()
