"""Broken programs as beginners write them, each beside the program that was meant.

python -m tests.benchmarks.mistakes [--misses] [SET.json...]

A set is a JSON list of cases, each with `lang`, `kind`, `broken`, `intended`, `mistakes` (how many
independent ones), `compiles` (a slip of logic, which needs a warning) and `guessable` (the intended
program can be told from the broken one).

`unseen_mistakes.json` is model-written and model-labelled, without sight of the checker, after the
kinds of mistake that studies of novices report. Mend nothing for it, or it stops being unseen.
"""

import argparse
import json
from collections import Counter
from pathlib import Path

from mez.diagnostics.diagnostic import Severity
from mez.document import Document
from mez.languages import LANGUAGES
from mez.text.span import apply_edits
from tests.benchmarks.tables import print_table

HERE = Path(__file__).parent
SETS = [HERE.parents[2] / "shared/mistakes/cases.json", HERE / "unseen_mistakes.json"]
MEASURES = {
    "one error": ("One error for each mistake", "95%"),
    "restored": ("The first fixes restore a guessable program", "88%"),
    "restored error": ("The same, without the slips of logic", ""),
    "warned": ("A slip of logic gets a warning", "85%"),
    "quiet": ("The intended program gets no warning", "100%"),
}
MOST_FIXES = 12


def main(sets=(), misses=False):
    for path in map(Path, sets) if sets else filter(Path.exists, SETS):
        cases = json.loads(path.read_text("utf-8"))
        verdicts = [judge(case) for case in cases]
        heads = "Measure | Cases | Share | Target"
        print_table(f"Beginners' mistakes in {path.name}", heads, rows(verdicts))
        for case, verdict in zip(cases, verdicts, strict=True):
            if misses and (missed := [key for key, holds in verdict.items() if not holds]):
                print(f"{case['lang']}: {case['kind']}: not {', '.join(missed)}")


def rows(verdicts):
    counts = Counter(pair for verdict in verdicts for pair in verdict.items())
    for key, (measure, target) in MEASURES.items():
        if total := counts[key, True] + counts[key, False]:
            yield measure, total, f"{counts[key, True] / total:.1%}", target


def judge(case):
    """Whether each measure that applies to the case holds."""
    language = LANGUAGES[case["lang"]]
    broken, intended = (Document(case[key], language) for key in ("broken", "intended"))
    verdict = {"quiet": not problems(intended)}
    if case["compiles"]:
        verdict["warned"] = bool(new_problems(broken, intended))
    else:
        verdict["one error"] = len(broken.errors()) == case["mistakes"]
    if case["guessable"]:
        verdict["restored"] = is_restored(broken, intended)
        if not case["compiles"]:
            verdict["restored error"] = verdict["restored"]
    return verdict


def is_restored(document, intended):
    """Takes the first fix of the first error that has one, as a person would, and so on."""
    for _ in range(MOST_FIXES):
        found = document.errors() or new_problems(document, intended)
        if not (fixes := [each.fixes[0] for each in found if each.fixes]):
            break
        document = Document(apply_edits(document.text, fixes[0].edits), document.language)
        if not document.errors() and words(document) == words(intended):
            return True
    return False


def problems(document):
    return [each for each in document.diagnostics() if each.severity is not Severity.HINT]


def new_problems(document, intended):
    """A warning that the intended program has too says nothing about the slip."""
    known = {(each.code, each.message) for each in problems(intended)}
    return [each for each in problems(document) if (each.code, each.message) not in known]


def words(document):
    """Without blanks, which some marks may hold."""
    tokens = document.analysis.source.stream.tokens
    return [
        token.text if token.text[:1] in "\"'" else token.text.replace(" ", "") for token in tokens
    ]


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("sets", nargs="*")
    parser.add_argument("--misses", action="store_true", help="name each case that falls short")
    main(**vars(parser.parse_args()))
