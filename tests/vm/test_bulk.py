"""Much input and long texts take short cuts, which must change nothing."""

import random

import pytest

import mez
from mez.vm import long_text
from tests.c.support import needs_compiler
from tests.cli.support import mez as command
from tests.debugger.support import Run

ENGINES = "step", "native"
SUMS = {
    "mez": "Num n, sum; Str rest; for (;;) { scan(Num, n); sum = sum + n;"
    "if (n == 77) { scan(Str, rest); print(sum, rest); } }",
    "func": "int main() { int n; float x, sum; while (1) { read n; sum := sum + n;"
    "if (n == 77) { read x; read; print sum, x; } } return 0; }",
    "void": "var n : 0 void iter [ 0 < 1 ] void scan n ; cond [ n > 90 ] print n ; return ; return",
}
ODD_WORDS = ["", "1e5", "2.5", ".5", "1_0", "-", "1e999", "40000", "3000000000", "nan", "１", "+-1"]
ODD_WORDS += ["0" * 4001, "1\u30002"]


@pytest.mark.parametrize("odd", ODD_WORDS, ids=lambda word: word[:10])
@pytest.mark.parametrize("language", SUMS)
def test_numbers_read_ahead_are_those_read_one_by_one(language, odd):
    chance = random.Random(odd)
    words = [f"{chance.randint(-99, 99):{chance.choice(['', '+', '03'])}}" for _ in range(3000)]
    words[2500] = odd
    stdin = "".join(word + chance.choice([" ", "\n", " \t", "\r\n"]) for word in words)
    step, native = (mez.run(SUMS[language], language, stdin=stdin, engine=e) for e in ENGINES)
    assert step.stdout
    assert native == step


BRANCHING = """
Str s, t, kept[3];
for (Num i = 0; i < 3000; i = i + 1) {
    s = s + "é" + "ab";
    if (i % 1000 == 999) { kept[i // 1000] = s; t = s + "!"; print(t > s, s == t, s < "z"); }
}
print(kept[0] + kept[1] == kept[1] + kept[0], kept[2] == s, t == s + "!", "<" + kept[0]);
"""


@pytest.mark.parametrize("engine", [*ENGINES, pytest.param("c", marks=needs_compiler)])
def test_appending_leaves_earlier_texts_as_they_were(engine, tmp_path):
    (tmp_path / "a.mez").write_text(BRANCHING, "utf-8")
    done = command("run", "--engine", engine, tmp_path / "a.mez")
    assert done.stdout == "100\n" * 3 + "111<" + "éab" * 1000 + "\n"


def test_a_long_text_is_still_no_number():
    push = f'Push "{"x" * long_text.PIECE}"\nPush "y"\nJoin\n'
    listing = f"function int main()\n{push}Push 1\nLessthan\nReturn"
    assert mez.run(listing, "frame", engine="step").error.code == "wrong-value-type"


def test_the_debugger_shows_a_long_text():
    run = Run("mez", BRANCHING).to_line(7)
    assert (run.value("s").startswith('"éabéab'), run.value('s + "!" == t')) == (True, "1")
