"""Each Python on this machine, for what differs between versions. None needs a package for it."""

import os
import subprocess

import pytest

from tests.platforms.pythons import installed
from tests.programs.support import ROOT

PYTHONS = installed()

DEEPEST = """
import sys, mez
limit = sys.getrecursionlimit()
blocks, brackets = "if (1) {" * 199, "(1 + " * 199
programs = {
    "mez": f"{blocks} print({brackets}1{')' * 199}); {'}' * 199}",
    "test": f"{{ {blocks} write {brackets}1{')' * 199}; {'}' * 199} }}",
    "func": f"int main() {{ {blocks} print {brackets}1{')' * 199}; {'}' * 199} return 0; }}",
    "void": f"void {'cond [ 1 < 2 ] void ' * 199} print {brackets}1{')' * 199} ;"
    f"{' return ;' * 199} return",
}
for language, text in programs.items():
    assert mez.run(text, language, engine="step").stdout == "200\\n", language
    assert mez.compile(text, language, emit="tree")
    assert mez.check(text.replace("+ 1)", "+ x 1)"), language)
assert mez.compile(programs["mez"], emit="c")
assert sys.getrecursionlimit() == limit
"""


def each_python(is_wanted):
    wanted = {"{}.{}.{}".format(*key): path for key, path in PYTHONS.items() if is_wanted(key)}
    return pytest.mark.parametrize("python", wanted.values(), ids=wanted)


def call(python, *arguments):
    environment = os.environ | {"PYTHONPATH": str(ROOT / "language")}
    return subprocess.run([python, *arguments], capture_output=True, text=True, env=environment)


@each_python(lambda version: version >= (3, 11))
def test_the_deepest_program_runs(python):
    done = call(python, "-c", DEEPEST)
    assert done.returncode == 0, done.stderr[-2000:]


@each_python(lambda version: (3, 6) <= version < (3, 11))
def test_an_old_python_gets_one_sentence(python):
    done = call(python, "-m", "mez", "run", "a.mez")
    assert done.stderr.startswith("MEZ needs Python 3.11 or newer, and this is Python 3.")
    assert (done.returncode, done.stderr.count("\n")) == (1, 1)
