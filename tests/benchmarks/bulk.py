"""Runs that read or build a great deal, as whole `mez run` processes.

python -m tests.benchmarks.bulk
"""

import math
import random
import sys
import tempfile
from pathlib import Path

from tests.benchmarks.running import MEZ, timed
from tests.benchmarks.tables import print_table

COUNT = 1_000_000
SUM = """Num x, sum;
for (Num i = 0; i < %d; i = i + 1) { scan(Num, x); sum = sum + x; }
print(sum);"""
PYTHON_SUM = "import sys; print('%.15g' % sum(map(float, sys.stdin.read().split())))"
NUMBERS = {
    "whole numbers": lambda chance: chance.randrange(1_000_000),
    "fractions": lambda chance: chance.random() * 1000,
}
APPEND = 'Str s; for (Num i = 0; i < %d; i = i + 1) { s = s + "ab"; } print(s);'


def main():
    with tempfile.TemporaryDirectory() as scratch:
        program = Path(scratch, "program.mez")
        heads = "Input | mez run (s) | CPython's split and float (s) | Ratio"
        print_table("Summing a million numbers (target: at most 3)", heads, reading(program))
        heads = "Engine | 400,000 times (s) | 100,000 times (s) | Ratio"
        print_table("Appending to a text (target: at most 5)", heads, appending(program))


def reading(program):
    program.write_text(SUM % COUNT)
    for name, draw in NUMBERS.items():
        chance = random.Random(0)
        stdin = "\n".join(str(draw(chance)) for _ in range(COUNT))
        mine, theirs = [MEZ, "run", program], [sys.executable, "-c", PYTHON_SUM]
        assert math.isclose(*(float(timed([command], stdin)[1]) for command in (mine, theirs)))
        yield name, *ratio(mine, theirs, stdin)


def appending(program):
    shorter = program.with_stem("shorter")
    program.write_text(APPEND % 400_000)
    shorter.write_text(APPEND % 100_000)
    for engine in "step", "native", "c":
        command = [MEZ, "run", "--engine", engine]
        yield engine, *ratio([*command, program], [*command, shorter])


def ratio(mine, theirs, stdin=""):
    runs = [[timed([command], stdin)[0] for command in (mine, theirs)] for _ in range(5)]
    mine, theirs = map(min, zip(*runs, strict=True))
    return f"{mine:.2f}", f"{theirs:.2f}", f"{mine / theirs:.1f}"


if __name__ == "__main__":
    main()
