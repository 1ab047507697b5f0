"""`mez test-compiler` with default options: a whole run's time, and every planted bug.

python -m tests.benchmarks.compilers [time] [bugs]
"""

import subprocess
import sys
import tempfile
import time
from pathlib import Path

from mez import recursion
from tests.benchmarks.running import MEZ
from tests.benchmarks.tables import print_table
from tests.testing.planted import BUGS, excess
from tests.testing.support import campaign, student

PROGRAM = [sys.executable, "-S", str(Path(__file__).parents[1] / "testing/students/program.py")]
CALL_SECONDS = 0.02
FIVE_BUGS = "no-starting-value,not-equal-always,no-parentheses,one-label,one-pop"


def main(tables=("time", "bugs")):
    recursion.make_room()
    if "time" in tables:
        heads = "Compiler | One call | Findings | Whole run | In calls' time"
        print_table("Testing a compiler", heads, time_rows())
    if "bugs" in tables:
        heads = "Bug | Findings | Calls | Tokens | Times the shortest known"
        print_table("Planted bugs", heads, bug_rows())


def time_rows():
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "p").write_text("void print 1 ; return")
        bare = min(timed([*PROGRAM, "plain", "p"], folder)[0] for _ in range(10))
        pause = str(max(0, CALL_SECONDS - bare))
        for title, bugs in ("right", "plain"), ("five bugs", FIVE_BUGS):
            options = ["--lang", "void", "--format", "json"]
            command = [MEZ, "test-compiler", *options, "--", *PROGRAM, bugs, "{file}", pause]
            seconds, output = timed(command, folder)
            call = max(bare, CALL_SECONDS)
            findings = output.count('"kind"')
            yield (
                title,
                f"{call * 1000:.0f} ms",
                findings,
                f"{seconds:.1f} s",
                f"{seconds / call:.0f}",
            )


def timed(command, folder):
    start = time.perf_counter()
    done = subprocess.run(command, cwd=folder, capture_output=True, text=True)
    assert done.returncode in (0, 1), done.stderr
    return time.perf_counter() - start, done.stdout


def bug_rows():
    for bug in BUGS:
        made = campaign(bug.language, student(bug.language, [bug.name]))
        findings = made.findings.all
        tokens = " ".join(str(len(each.trial.text.split())) for each in findings)
        worst = max((excess(bug, each) for each in findings), default=float("nan"))
        yield bug, len(findings), made.lab.calls, tokens, f"{worst:.2f}"


if __name__ == "__main__":
    main(*[sys.argv[1:]] * (len(sys.argv) > 1))
