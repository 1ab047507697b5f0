"""Editing through the real server, beside clangd on the same program in C.

python -m tests.benchmarks.editing [--tables keystrokes ...] [--languages MEZ ...]
"""

import argparse
import json
import random
import time
from functools import cache
from statistics import mean, median, quantiles

from tests.benchmarks.long_programs import LANGUAGES, Program
from tests.benchmarks.tables import print_table
from tests.benchmarks.typist import Typist

LARGE = 10_000
HUGE = 90_000
KEYSTROKE_TARGETS = {100: 1 / 3, 1000: 1 / 4, LARGE: 1 / 10}
STATEMENTS_TYPED = 6
OPENINGS = 25
WORST_CASES = ("rename a much-used declaration", "open a comment", "open a string", "open a block")
REQUESTS = ("hover", "definition", "completion")
SHAPES = {False: "many blocks", True: "one block"}


def main(tables=None, languages=tuple(LANGUAGES)):
    for name in tables or TABLES:
        title, heads, rows = TABLES[name]
        print_table(
            title, heads, ((each, *row) for each in languages for row in rows(*LANGUAGES[each]))
        )


def keystroke_rows(ours, c):
    for size, target in KEYSTROKE_TARGETS.items():
        for in_one_block, shape in SHAPES.items():
            mine, peer = keystrokes(ours, c, size, in_one_block)
            ratio = median(mine) / median(peer)
            times = (median(mine), slowest_twentieth(mine), median(peer))
            yield f"{size:,}", shape, *map(ms, times), f"{ratio:.2f}", f"{target:.2f}"


def worst_case_rows(ours, c):
    for in_one_block, shape in SHAPES.items():
        peer = worst_cases(c, in_one_block)
        for case, mine in worst_cases(ours, in_one_block).items():
            yield shape, case, ms(mine), ms(peer[case]), f"{mine / peer[case]:.2f}"


def opening_rows(ours, c):
    for size in LARGE, 100_000:
        (mine, memory), (peer, _) = openings(ours, c, size)
        per_line = f"{mine / size * 1e6:.0f}"
        yield f"{size:,}", ms(mine), per_line, f"{memory:.0f}", ms(peer), f"{mine / peer:.1f}"


def neighbour_rows(ours, _):
    waits, seconds = hovers_beside_an_opening(ours)
    slowest = max(waits)
    yield ms(seconds), len(waits), ms(median(waits)), ms(slowest), f"{slowest / seconds:.3f}"


def request_rows(ours, c):
    for in_one_block, shape in SHAPES.items():
        keystroke = median(keystrokes(ours, c, LARGE, in_one_block)[0])
        times = requests(ours, in_one_block)
        yield shape, ms(keystroke), *(f"{ms(each)} ({each / keystroke:.1f})" for each in times)


def burst_rows(ours, _):
    for in_one_block, shape in SHAPES.items():
        alone, busy = (burst(ours, in_one_block, each) for each in (False, True))
        times = (median(alone), slowest_twentieth(alone), median(busy), slowest_twentieth(busy))
        yield shape, *map(ms, times), ms(max(busy))


@cache
def keystrokes(ours, c, size, in_one_block):
    """Statements are typed key by key, so nearly every version is broken.

    The servers take turns, so that a busy spell on the machine slows both.
    """
    programs = [Program(each, size, in_one_block=in_one_block) for each in (ours, c)]
    times = [], []
    with Typist(programs[0]) as mine, Typist(programs[1]) as peer:
        mine.open_program()
        peer.open_program()
        for turn in zip(*(p.statements_to_type(STATEMENTS_TYPED) for p in programs), strict=True):
            for typist, typed, seconds in zip((mine, peer), turn, times, strict=True):
                seconds += typist.type_line(*typed)
    return times


def worst_cases(spelling, in_one_block):
    """Each is done near the top of the file and undone: the slower direction's mean counts."""
    program = Program(spelling, LARGE, in_one_block=in_one_block)
    place = program.places[3]
    edits = [(0, program.lines[0].index("shared"), "x")]
    edits += [(place.line, place.indent, opener) for opener in spelling.openers]
    results = {}
    with Typist(program) as typist:
        typist.open_program()
        for case, (line, column, text) in zip(WORST_CASES, edits, strict=True):
            if text:
                pairs = [
                    (typist.press(line, column, text), typist.press(line, column, "", len(text)))
                    for _ in range(2)
                ]
                results[case] = max(map(mean, zip(*pairs, strict=True)))
    return results


def openings(ours, c, size):
    """They take turns, each time in a new server, so loading the language counts too."""
    programs = [Program(each, size) for each in (ours, c)]
    turns = [[*map(opening, programs)] for _ in range(OPENINGS if size <= LARGE else 1)]
    return [sorted(results)[len(results) // 2] for results in zip(*turns, strict=True)]


def opening(program):
    with Typist(program) as typist:
        return typist.open_program(), typist.peak_megabytes()


def hovers_beside_an_opening(spelling):
    """From the moment that the other document is sent, until its diagnostics have come."""
    program, text = Program(spelling, 100), Program(spelling, HUGE).text
    at = {"line": 0, "character": program.lines[0].index("shared")}
    waits = []
    with Typist(program) as typist:
        typist.open_program()
        start = time.perf_counter()
        typist.open("untitled:huge", text, spelling.editor_id)
        opened = None
        while opened is None:
            asked = time.perf_counter()
            request = typist.ask_about("hover", position=at)
            while (message := typist.receive()).get("id") != request:
                opened = typist.arrival
            assert message["result"], message
            waits.append(typist.arrival - asked)
            time.sleep(0.02)
    return waits, opened - start


def requests(spelling, in_one_block):
    """Each is asked about a name just after an edit, so nothing is left from an earlier answer."""
    program = Program(spelling, LARGE, in_one_block=in_one_block)
    times = {method: [] for method in REQUESTS}
    with Typist(program) as typist:
        typist.open_program()
        for place, _ in program.statements_to_type(20):
            statement = spelling.assign.replace("$", place.names[-1]).replace("#", "shared")
            typist.press(place.line, 0, " " * place.indent + statement + "\n")
            for method in REQUESTS:
                typist.press(place.line, place.indent + len(statement), " ")
                times[method].append(typist.time_request(method, place.line, place.indent + 2))
    return [median(times[method]) for method in REQUESTS]


def burst(spelling, in_one_block, asks_after_each_key):
    """The pauses vary, so that keys arrive at every stage of the whole-file work."""
    program = Program(spelling, LARGE, in_one_block=in_one_block)
    pauses = random.Random(0)
    times = []
    with Typist(program) as typist:
        typist.open_program()
        tokens = typist.answer(typist.ask_about("semanticTokens/full"))["result"]["resultId"]
        for place, statement in program.statements_to_type(2):
            for seconds in typist.type_line(place, statement):
                times.append(seconds)
                if asks_after_each_key:
                    tokens = newest_tokens(typist) or tokens
                    ask_as_editors_do(typist, place.line, tokens)
                time.sleep(pauses.uniform(0, 0.08))
    return times


def ask_as_editors_do(typist, line, tokens):
    ends = ({"line": each, "character": 0} for each in (max(0, line - 30), line + 30))
    on_screen = dict(zip(("start", "end"), ends, strict=True))
    typist.ask_about("semanticTokens/full/delta", previousResultId=tokens)
    typist.ask_about("semanticTokens/range", range=on_screen)
    typist.ask_about("inlayHint", range=on_screen)
    for method in "foldingRange", "documentSymbol", "codeLens":
        typist.ask_about(method)


def newest_tokens(typist):
    bodies, typist.other_bodies = typist.other_bodies, []
    answers = [json.loads(body) for body in bodies if b'"resultId"' in body]
    return answers and answers[-1]["result"]["resultId"]


def slowest_twentieth(times):
    return quantiles(times, n=20)[-1]


def ms(seconds):
    return f"{seconds * 1000:,.{1 if seconds < 0.1 else 0}f}"


TABLES = {
    "keystrokes": (
        "From a keystroke to its diagnostics (ms)",
        "Language | Lines | Shape | Median | 95th percentile | clangd's median | Ratio | Target",
        keystroke_rows,
    ),
    "worst": (
        "The worst keystrokes at 10,000 lines (ms)",
        "Language | Shape | Edit | Ours | clangd | Ratio",
        worst_case_rows,
    ),
    "opening": (
        "Opening a file (targets: 2 times clangd at 10,000 lines; linear, and under 500 MB)",
        "Language | Lines | ms | µs a line | Peak MB | clangd's ms | Ratio",
        opening_rows,
    ),
    "neighbour": (
        "Hovers in one document while 90,000 lines open in another (ms; target: at most 0.1)",
        "Language | Opening | Hovers | Median | Slowest | Slowest over opening",
        neighbour_rows,
    ),
    "requests": (
        "Requests at 10,000 lines, in ms (and in keystrokes; target: at most 2)",
        "Language | Shape | Keystroke | Hover | Definition | Completion",
        request_rows,
    ),
    "burst": (
        "Keystrokes at 10,000 lines, with tokens, hints, folding and symbols asked after each (ms)",
        "Language | Shape | Median without | 95th without | Median with | 95th with | Slowest with",
        burst_rows,
    ),
}

if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--tables", nargs="+", choices=TABLES)
    parser.add_argument("--languages", nargs="+", choices=LANGUAGES, default=LANGUAGES)
    main(**vars(parser.parse_args()))
