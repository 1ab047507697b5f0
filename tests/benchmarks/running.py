"""Whole `mez run` processes, beside compiling and running the same program with gcc -O2.

python -m tests.benchmarks.running [--tables speed printing start-up] [--repeats N]

Each program reads how many rounds to do. CPython does a fraction of them, and its time is scaled.
"""

import argparse
import os
import shutil
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from statistics import median

from tests.benchmarks.tables import print_table

PROGRAMS = Path(__file__).parent / "programs"
MEZ = shutil.which("mez", path=os.path.dirname(sys.executable))
ROUNDS = {
    "loops.msct": 200,
    "divisors.void": 200,
    "primes.mez": 100,
    "fibonacci.fnc": 200,
    "subsets.fnc": 200,
    "ackermann.fnc": 200,
    "sieve.mez": 100,
    "mandelbrot.mez": 100,
    "integral.fnc": 100,
}
"""Enough for a run of a second or more."""
CPYTHON_ROUNDS = 2
LINES = 1_000_000
STARTS = 30


def main(tables=None, repeats=3):
    with tempfile.TemporaryDirectory() as scratch:
        for name in tables or TABLES:
            title, heads, rows = TABLES[name]
            print_table(title, heads, rows(Path(scratch), repeats))


def speed_rows(scratch, repeats):
    for name, rounds in ROUNDS.items():
        yield name, *compared(PROGRAMS / name, rounds, CPYTHON_ROUNDS, scratch, repeats)


def printing_rows(scratch, repeats):
    for name in "integers.msct", "sentences.mez":
        yield name, *compared(PROGRAMS / name, LINES, LINES, scratch, repeats)


def compared(program, rounds, cpython_rounds, scratch, repeats):
    binary = scratch / "program"
    ours = [[MEZ, "run", program]]
    gcc = [["gcc", "-O2", program.with_suffix(".c"), "-o", binary, "-lm"], [binary]]
    # In turns, so that a busy spell on the machine slows both.
    runs = [(timed(ours, rounds), timed(gcc, rounds)) for _ in range(repeats)]
    assert all(mine[1] == theirs[1] for mine, theirs in runs), f"{program.name} differs from C"
    mine, theirs = (min(seconds for seconds, _ in column) for column in zip(*runs, strict=True))
    cpython, output = timed([[sys.executable, program.with_suffix(".py")]], cpython_rounds)
    assert output == timed(ours, cpython_rounds)[1], f"{program.name} differs from Python"
    cpython *= rounds / cpython_rounds
    ratios = f"{mine / theirs:.2f}", f"{cpython:.1f}", f"{mine / cpython:.3f}"
    return f"{mine:.2f}", f"{theirs:.2f}", *ratios


def start_up_rows(scratch, _):
    one_liners = {
        "one.mez": "print(1);",
        "one.msct": "{ write 1; }",
        "one.void": "void print 1 ; return",
        "one.fnc": "int main() { print 1; return 0; }",
    }
    for name, text in one_liners.items():
        (scratch / name).write_text(text)
        commands = [MEZ, "run", scratch / name], [sys.executable, "-c", "pass"]
        runs = [[timed([command])[0] for command in commands] for _ in range(STARTS)]
        mine, bare = map(median, zip(*runs, strict=True))
        yield name, f"{mine * 1000:.0f}", f"{bare * 1000:.1f}", f"{mine / bare:.1f}"


def timed(commands, stdin=""):
    """The wall time of the commands together, and the output of the last."""
    start = time.perf_counter()
    for command in commands:
        done = subprocess.run(command, input=f"{stdin}\n".encode(), capture_output=True, check=True)
    return time.perf_counter() - start, done.stdout


HEADS = (
    "Program | mez run (s) | gcc -O2 and run (s) | Ratio to gcc | CPython (s) | Ratio to CPython"
)
TABLES = {
    "speed": ("Long runs (target: at most 2 times gcc)", HEADS, speed_rows),
    "printing": ("Printing a million lines to a pipe", HEADS, printing_rows),
    "start-up": (
        "A program of one line (target: at most 8 times)",
        "Program | mez run (ms) | python -c pass (ms) | Ratio",
        start_up_rows,
    ),
}

if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--tables", nargs="+", choices=TABLES)
    parser.add_argument("--repeats", type=int, default=3, help="the fastest run counts")
    main(**vars(parser.parse_args()))
