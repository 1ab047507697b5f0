"""Generated course languages: how mistakes are reported, and their speed beside Void's.

python -m tests.benchmarks.courses [--tables recovery keystrokes start-up] [--first-seed N] [--show]
"""

import argparse
import os
import subprocess
import sys
import tempfile
import time
from collections import Counter
from pathlib import Path
from random import Random
from statistics import median

from mez import recursion
from mez.document import Document
from mez.languages import LANGUAGES
from mez.languages.finding import course
from mez.text.span import Edit, Span, apply_edits
from tests.benchmarks.recovery import share
from tests.benchmarks.tables import print_table
from tests.course.reference import Reference
from tests.course.term_programs import program_for, shortest_program
from tests.course.terms import Term
from tests.course.void_term import VoidTerm
from tests.programs.support import ROOT

RELEASED = "bcbfa7f"
LINES = 1000
STARTS = 8


def main(tables=None, first_seed=1000, show=False):
    recursion.make_room()
    for name in tables or TABLES:
        title, heads, rows, count = TABLES[name]
        print_table(title, heads, rows(range(first_seed, first_seed + count), show))


def recovery_rows(seeds, show):
    """Lark says whether a deletion is a mistake, and whether a fix restores the tokens."""
    counts = {kind: Counter() for kind in ("terminator", "bracket", "block", "other")}
    for seed in seeds:
        term = Term(seed)
        reference, language = Reference(term), course(term.toml)
        text = program_for(term, seed, size=3)
        tokens = list(reference.parser.lex(text))
        marks = [token for token in tokens if kind_of(token, term)]
        for token in Random(seed).sample(marks, min(len(marks), 40)):
            broken = f"{text[: token.start_pos]} {text[token.end_pos :]}"
            if reference.accepts(broken):
                continue
            errors = Document(broken, language).errors()
            verdicts = ["all", *["one"] * (len(errors) == 1)]
            if errors and errors[0].fixes:
                mended = apply_edits(broken, errors[0].fixes[0].edits)
                is_same = reference.accepts(mended) and list(reference.parser.lex(mended)) == tokens
                verdicts += ["restored"] * is_same
            counts[kind_of(token, term)].update(verdicts)
            if show and len(verdicts) < 3 and kind_of(token, term) != "other":
                line = broken.splitlines()[token.line - 1].strip()
                print(
                    f"{seed}:{token.line} less {token}: {line}",
                    [each.message for each in errors[:3]],
                )
    counts["the first three"] = counts["terminator"] + counts["bracket"] + counts["block"]
    for kind, each in counts.items():
        yield kind, each["all"], *(f"{share(each, key):.1%}" for key in ("one", "restored"))


def kind_of(token, term):
    """No fix can know which operator was meant, so "other" has no target."""
    if token in term.block_marks:
        return "block"
    if token in ("(", ")", "[", "]"):
        return "bracket"
    if token in (term.end, ";"):
        return "terminator"
    return "other" if token in term.marks and not token.isalpha() else None


def keystroke_rows(seeds, _):
    ratios = []
    for seed in seeds:
        term = Term(seed)
        void, own = (
            typist(VoidTerm(), LANGUAGES["void"], seed),
            typist(term, course(term.toml), seed),
        )
        # In turns, so that a busy spell on the machine slows both.
        peer, mine = map(median, zip(*zip(void, own, strict=False), strict=True))
        ratios.append((mine / peer, mine, peer))
    ratios.sort()
    for name, (ratio, mine, peer) in ("median", ratios[len(ratios) // 2]), ("worst", ratios[-1]):
        yield f"{name} of {len(ratios)}", f"{mine * 1000:.2f}", f"{peer * 1000:.2f}", f"{ratio:.2f}"


def typist(term, language, seed):
    """The CPU time of each key, as lines of a long program are typed a second time."""
    # Each line and each warning costs time, so the programs must be alike in both.
    sample = program_for(term, seed, 200, is_tidy=True)
    text = program_for(term, seed, 200 * LINES // sample.count("\n"), is_tidy=True)
    document = Document(text, language)
    assert not document.errors()
    words = term.words["write"], term.words["read"]
    rows = [n for n, line in enumerate(text.splitlines()) if line.strip().startswith(words)]
    for row in sorted(Random(seed).sample(rows, 10), reverse=True):
        start, line = document.lines.starts[row], text.splitlines()[row]
        document.edit(Edit.insert(start, "\n"))
        for offset, key in enumerate(line, start):
            before = time.process_time()
            document.edit(Edit.insert(offset, key))
            document.diagnostics()
            if not key.isspace():
                yield time.process_time() - before
        document.edit(Edit(Span(start, start + len(line) + 1), ""))


def start_up_rows(seeds, _):
    with tempfile.TemporaryDirectory() as scratch:
        archive = subprocess.check_output(["git", "archive", RELEASED, "language"], cwd=ROOT)
        subprocess.run(["tar", "x"], input=archive, cwd=scratch, check=True)
        void = Path(scratch, "one.void")
        void.write_text(shortest_program(VoidTerm()))
        times = {"Void as released": [], "Void": [], "Generated": []}
        for seed in seeds:
            term, program = Term(seed), Path(scratch, "one.term")
            Path(scratch, "mez.toml").write_text(term.toml, "utf-8")
            program.write_text(shortest_program(term))
            for _ in range(STARTS):
                times["Void as released"].append(run_time(void, Path(scratch)))
                times["Void"].append(run_time(void, ROOT))
                times["Generated"].append(run_time(program, ROOT))
    for name, each in times.items():
        ratio = median(each) / median(times["Void as released"])
        yield name, f"{median(each) * 1000:.0f}", f"{ratio:.2f}"


def run_time(program, checkout):
    """CPU seconds. As in an installation, the bytecode is kept after the first run."""
    command = [sys.executable, "-P", "-m", "mez", "run", program]
    environment = {**os.environ, "PYTHONPATH": str(checkout / "language")}
    environment |= {"PYTHONDONTWRITEBYTECODE": "", "PYTHONPYCACHEPREFIX": str(program.parent)}
    with subprocess.Popen(command, env=environment, stdout=subprocess.PIPE) as process:
        assert process.stdout.read() == b"1\n"
        usage = os.wait4(process.pid, 0)[2]
    return usage.ru_utime + usage.ru_stime


TABLES = {
    "recovery": (
        "A deleted mark in 60 generated languages (targets for the first three: 95% and 88%)",
        "Mark | Mistakes | One error | Fix restores",
        recovery_rows,
        60,
    ),
    "keystrokes": (
        "A keystroke in a generated language, at about 1,000 lines (target: 1.5 times Void's)",
        "Language | Median (ms) | Void's (ms) | Ratio",
        keystroke_rows,
        10,
    ),
    "start-up": (
        "A program of one line (target: at most 1.5 times Void as released)",
        "Language | CPU (ms) | Ratio",
        start_up_rows,
        4,
    ),
}

if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--tables", nargs="+", choices=TABLES)
    parser.add_argument("--first-seed", type=int, default=1000, help="for other languages")
    parser.add_argument("--show", action="store_true", help="list the mistakes that fall short")
    main(**vars(parser.parse_args()))
