"""Breaks right programs at one place, and counts how often `--fix` changes what they print.

python -m tests.benchmarks.damage [CASES] [--seed N] [--show]
"""

import argparse
from collections import Counter
from functools import cache
from itertools import cycle, islice
from random import Random

from mez.document import Document
from mez.ide.fix_all import fix_all
from mez.text.span import Edit, Span, apply_edits
from mez.toolchain import Options, run
from mez.vm.console import Console
from mez.vm.input import text_reader
from tests.benchmarks.long_programs import LANGUAGES as SPELLINGS
from tests.benchmarks.long_programs import Program as LongProgram
from tests.benchmarks.recovery import SOURCE_LANGUAGES
from tests.benchmarks.tables import print_table
from tests.programs.support import PROGRAMS

MOST_STEPS = 30_000
MARKS = "; , : . ( ) [ ] { } + - * / // % ^ & && | || ! = == := < > <= <> # ' \" ++ += /* ~<"
WORDS = "if else while for print read write scan int var Num void return cond iter end and do x 1"
STRAYS = [*MARKS.split(), *WORDS.split()]


def main(cases=100_000, seed=0, show=False):
    counts = Counter()
    for kind, broken, verdict in trials(cases, seed):
        counts.update((group, key) for group in (kind, "all") for key in ("broken", verdict))
        if show and verdict == "damaged":
            fixed = fix_all(broken).text.splitlines()
            lines = [line for line in broken.text.splitlines() if line not in fixed]
            print(broken.language.name, kind, lines, [x for x in fixed if x not in broken.text])
    rows = (
        (kind, *(f"{counts[kind, key]:,}" for key in ("broken", "mended", "damaged")))
        for kind in (*BREAKS, "all")
    )
    heads = "Break | Programs with an error | Mended by --fix | Compile, and print something else"
    print_table("What --fix does to a broken program (target: under 1 in 1,000)", heads, rows)


def trials(cases, seed):
    """The kind of break, the broken program, and "mended", "damaged" or "left"."""
    return islice(_endless_trials(Random(seed)), cases)


def _endless_trials(random):
    for language in cycle(SOURCE_LANGUAGES):
        right, stdin, printed, spans = random.choice(right_programs(language))
        # One document takes several breaks in turn, so that each costs an edit and not a parse.
        document = Document(right.text, language)
        for kind in random.choices(list(BREAKS), k=50):
            edit = BREAKS[kind](random, right.text, spans, random.randrange(len(spans) - 1))
            document.edit(Edit(Span(0, len(document.text)), apply_edits(right.text, [edit])))
            # The review of the whole program only takes safe fixes away, so most cases skip it.
            found = document.analysis.diagnostics()
            if any(each.is_error for each in found):
                may_fix = any(fix.safe for each in found for fix in each.fixes)
                result = verdict(document, right.text, stdin, printed) if may_fix else "left"
                yield kind, document, result


def verdict(broken, right_text, stdin, printed):
    text, fixes = fix_all(broken)
    if text.split() == right_text.split():
        return "mended"
    if not fixes or (fixed := Document(text, broken.language)).errors():
        return "left"
    return "mended" if output(fixed, stdin)[0] == printed else "damaged"


@cache
def right_programs(language):
    """Each with its input, its output, and the spans of its tokens."""
    texts = [(p.text, p.stdin) for p in PROGRAMS if p.language is language and len(p.text) < 1500]
    spelling, _ = SPELLINGS[language.title]
    texts += [(LongProgram(spelling, size).text, "") for size in range(12, 32)]
    found = []
    for text, stdin in texts:
        document = Document(text, language)
        if not document.errors():
            printed, error = output(document, stdin)
            tokens = document.analysis.source.stream.from_offset(0)
            if printed and not error:
                found.append((document, stdin, printed, [token.span(at) for token, at in tokens]))
    return found


def output(document, stdin):
    written = []
    outcome = run(
        document, Console(text_reader(stdin), written.append), Options("step", MOST_STEPS)
    )
    return "".join(written), outcome.error


def lose_token(random, text, spans, at):
    return Edit(spans[at], random.choice(["", " "]))


def add_token(random, text, spans, at):
    return Edit.insert(spans[at].start, random.choice(STRAYS) + " ")


def replace_token(random, text, spans, at):
    return Edit(spans[at], f" {random.choice(STRAYS)} ")


def double_token(random, text, spans, at):
    return Edit.insert(spans[at].end, random.choice(["", " "]) + spans[at].of(text))


def swap_tokens(random, text, spans, at):
    first, second = spans[at : at + 2]
    between = text[first.end : second.start]
    return Edit(Span(first.start, second.end), second.of(text) + between + first.of(text))


def break_line(random, text, spans, at):
    """A token is lost where its statement goes on in the next line."""
    return Edit(spans[at], "\n" + " " * random.choice([0, 4, 8, 12]))


def mistype(random, text, spans, at):
    offset = random.randrange(*spans[at])
    key = random.choice("abcdefghijklmnopqrstuvwxyz0123456789;:,.'\"()[]{}<>=+-*/&#! ；，（）")
    lost, added = random.choice([(1, ""), (0, key), (1, key), (1, text[offset].swapcase())])
    return Edit(Span(offset, offset + lost), added)


BREAKS = {
    "a token lost": lose_token,
    "a token added": add_token,
    "a token replaced": replace_token,
    "a token doubled": double_token,
    "two tokens swapped": swap_tokens,
    "a token lost at a line break": break_line,
    "a character mistyped": mistype,
}

if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("cases", nargs="?", type=int, default=100_000)
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--show", action="store_true", help="print the lines that were damaged")
    main(**vars(parser.parse_args()))
