"""Checking and fixing a long program in which every line is wrong, beside the same one right.

python -m tests.benchmarks.all_wrong [LINES]
"""

import gc
import re
import sys
import time
from random import Random

from mez import recursion
from mez.document import Document
from mez.ide.fix_all import fix_all
from mez.languages import LANGUAGES
from mez.text.lines import Lines
from tests.benchmarks.tables import print_table

NAMES = [f"{word}{n}" for word in ("sum", "low", "top", "gap") for n in range(10)]
LINES = ("$ = $ + # * ($ - #);", "print($, $ + #);", "$ = ($ + $) / #;", 'print("now ", $ * #);')
TURNS = 3
MISTAKES = {
    'no ";"': lambda line: line[:-1],
    "full-width marks": lambda line: line[:-1] + "；",
    "a foreign word or mark": lambda line: line.replace("print", "write").replace(" =", " :="),
    "an undeclared name": lambda line: re.sub(r"\b(sum|low|top|gap)", r"\1s", line, count=1),
    'no ")"': lambda line: "".join(line.rsplit(")", 1)),
    "a mark too many": lambda line: line.replace("(", "(* ", 1),
}


def main(size=30_000):
    recursion.make_room()
    heads = (
        "Every line has | Check, over a right program's (target 2) | --fix, over a check (target 3)"
    )
    print_table(f"{size:,} wrong lines, in CPU time", heads, rows(size))


def rows(size):
    random = Random(0)
    lines = [filled(random.choice(LINES), random) for _ in range(size)]
    declarations = f"Num {', '.join(NAMES)};\n"
    for name, spoil in MISTAKES.items():
        text, spoilt = (declarations + "\n".join(each) for each in (lines, map(spoil, lines)))
        jobs = (check, text), (check, spoilt), (fix, spoilt)
        turns = [[seconds(*job) for job in jobs] for _ in range(TURNS)]
        right, wrong, fixing = map(min, zip(*turns, strict=True))
        yield name, f"{wrong / right:.1f}", f"{fixing / wrong:.1f}"


def filled(template, random):
    choices = {"$": lambda: random.choice(NAMES), "#": lambda: str(random.randint(2, 99))}
    return "".join(choices[each]() if each in choices else each for each in template)


def check(document):
    document.diagnostics()


def fix(document):
    """As the command does, it ends with a check of what is left."""
    document.lines = Lines(fix_all(document).text)
    check(document)


def seconds(job, text):
    gc.collect()
    usual = gc.get_threshold()
    gc.set_threshold(100_000)  # As the command does.
    before = time.process_time()
    job(Document(text, LANGUAGES["mez"]))
    spent = time.process_time() - before
    gc.set_threshold(*usual)
    return spent


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
