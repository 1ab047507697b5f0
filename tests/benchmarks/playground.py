"""The playground in Chromium, beside bare Pyodide, the installed server and the native engine.

make site && python -m tests.benchmarks.playground [--tables start keystrokes runs size]

playground/test/measure.ts does the browser's part. The peers take turns with it.
"""

import argparse
import contextlib
import gzip
import json
import subprocess
import time
from pathlib import Path
from statistics import median

from mez.languages.detection import by_extension
from tests.benchmarks.long_programs import LANGUAGES, Program
from tests.benchmarks.running import MEZ, PROGRAMS, ROUNDS, timed
from tests.benchmarks.tables import print_table
from tests.benchmarks.typist import Typist

PLAYGROUND = Path(__file__).parents[2] / "playground"
STARTS = 5
STATEMENTS_TYPED = 3
BETWEEN_KEYS = 0.06


def main(tables=None):
    with browser() as ask:
        for name in tables or TABLES:
            title, heads, rows = TABLES[name]
            print_table(title, heads, rows(ask))


@contextlib.contextmanager
def browser():
    command, pipe = ["sh", "test/run.sh", "test/measure.ts"], subprocess.PIPE
    with subprocess.Popen(command, stdin=pipe, stdout=pipe, cwd=PLAYGROUND, text=True) as process:

        def ask(*request):
            print(json.dumps(request), file=process.stdin, flush=True)
            return json.loads(process.stdout.readline())

        yield ask


def start_rows(ask):
    turns = [(ask("firstDiagnostic"), ask("barePyodide")) for _ in range(STARTS)]
    ours, bare = map(median, zip(*turns, strict=True))
    yield f"{ours:.2f}", f"{bare:.2f}", f"{ours / bare:.2f}"


def keystroke_rows(ask):
    for name, (spelling, _) in LANGUAGES.items():
        program, ours, installed = Program(spelling, 1000), [], []
        ask("open", program.text, spelling.editor_id)
        with Typist(program) as typist:
            typist.open_program()
            for place, statement in program.statements_to_type(STATEMENTS_TYPED):
                ours += ask("type", place.line, statement, BETWEEN_KEYS)
                for seconds in typist.type_line(place, statement):
                    installed.append(seconds)
                    time.sleep(BETWEEN_KEYS)
        whole, served = map(median, zip(*ours, strict=True))
        peer = median(installed)
        times = (f"{seconds * 1000:.2f}" for seconds in (served, peer, whole))
        yield name, *times, f"{served / peer:.2f}", f"{whole / peer:.2f}"


def run_rows(ask):
    for name, rounds in ROUNDS.items():
        path = PROGRAMS / name
        ask("open", path.read_text(), by_extension(name).name)
        ours, shown = ask("run", str(rounds))
        native, printed = timed([[MEZ, "run", "--engine", "native", path]], rounds)
        assert shown.endswith(printed.decode()) and "note:" not in shown, (name, shown)
        yield name, f"{ours:.2f}", f"{native:.2f}", f"{ours / native:.2f}"


def size_rows(_):
    files = [path.read_bytes() for path in (PLAYGROUND / "dist").rglob("*") if path.is_file()]
    sizes = sum(map(len, files)), sum(len(gzip.compress(data, 6)) for data in files)
    yield len(files), *(f"{size / 1e6:.1f}" for size in sizes)


TABLES = {
    "start": (
        "The playground's first diagnostic, with an empty cache (target: at most 1.5 times)",
        "Playground (s) | Bare Pyodide's start (s) | Ratio",
        start_rows,
    ),
    "keystrokes": (
        "A keystroke in the playground at 1,000 lines (target: at most 3 times)",
        "Language | Server in the worker (ms) | Installed server (ms) | From the key, with the "
        "editor's work (ms) | Ratio of servers | Ratio from the key",
        keystroke_rows,
    ),
    "runs": (
        "Long runs in the playground (target: at most 3 times)",
        "Program | Playground (s) | mez run --engine native (s) | Ratio",
        run_rows,
    ),
    "size": ("The site (target: at most 10 MB gzipped)", "Files | MB | MB gzipped", size_rows),
}

if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--tables", nargs="+", choices=TABLES)
    main(**vars(parser.parse_args()))
