"""Whole `mez test` processes on a class's submissions, beside `mez check` on the same files.

python -m tests.benchmarks.marking
"""

import random
import subprocess
import tempfile
import time
from pathlib import Path
from statistics import median

from tests.benchmarks.running import MEZ
from tests.benchmarks.tables import print_table

SUBMISSIONS = 1000
INPUTS = [1, 5, 12, 30, 100]
REPEATS = 3
# Each sums the numbers up to its input, unless its limit or its start is a mistake.
SOLUTIONS = {
    "msct": "{{\n int n;\n int {sum} = {start};\n read n;\n"
    " for (int i = 1; i {limit} n; i = i + 1)\n  {sum} = {sum} + i;\n write {sum};\n}}\n",
    "mez": "Num n;\nNum {sum} = {start};\nscan(Num, n);\n"
    "for (Num i = 1; i {limit} n; i = i + 1) {{\n {sum} = {sum} + i;\n}}\nprint({sum});\n",
    "void": "var n : 0\nvar {sum} : {start}\nvoid\n scan n ;\n iter [ n > 0 ]\n void\n"
    "  {sum} = {sum} + n ;\n  n = n - 1 ;\n return ;\n print {sum} ;\nreturn\n",
}


def main():
    with tempfile.TemporaryDirectory() as scratch:
        write_class(Path(scratch))
        commands = ["check", "class"], ["test", "class", "--cases", "cases"]
        times = [[seconds(command, scratch) for command in commands] for _ in range(REPEATS)]
    check, test = map(median, zip(*times, strict=True))
    row = f"{SUBMISSIONS:,}", len(INPUTS), f"{check:.2f} s", f"{test:.2f} s", f"{test / check:.1f}"
    print_table("Marking a class", "Files | Cases | `mez check` | `mez test` | Ratio", [row])


def write_class(folder):
    choose = random.Random(1).choice
    (folder / "class").mkdir()
    (folder / "cases").mkdir()
    for n in INPUTS:
        (folder / f"cases/{n}.in").write_text(f"{n}\n")
        (folder / f"cases/{n}.out").write_text(f"{n * (n + 1) // 2}\n")
    for number in range(SUBMISSIONS):
        extension = choose(list(SOLUTIONS))
        text = SOLUTIONS[extension].format(
            sum=f"sum{number}", start=choose([0] * 9 + [1]), limit=choose(["<="] * 9 + ["<"])
        )
        (folder / f"class/{number}.{extension}").write_text(text)


def seconds(arguments, folder):
    start = time.perf_counter()
    done = subprocess.run([MEZ, *arguments], cwd=folder, capture_output=True, text=True)
    assert done.returncode in (0, 1) and f"{SUBMISSIONS:,} files" in done.stdout, done.stderr
    return time.perf_counter() - start


if __name__ == "__main__":
    main()
