"""Makes one mistake at a time in correct programs, and counts the errors and the fixes.

python -m tests.benchmarks.recovery [FOLDER...]

With no folder it uses the project's examples and test programs.
"""

import sys
from collections import Counter
from pathlib import Path
from random import Random

from mez.document import Document
from mez.languages import LANGUAGES
from mez.languages.finding import detect
from mez.text.files import read
from mez.text.span import Edit, Span, apply_edits
from tests.benchmarks.tables import print_table
from tests.programs.support import PROGRAMS

SOURCE_LANGUAGES = [language for language in LANGUAGES.values() if not language.is_assembly]


def main(folders=()):
    heads = "Mark | Language | Programs | Mistakes | Still correct | One error | Fix restores"
    print_table("One mistake at a time", heads, rows(list(correct_programs(folders))))


def rows(programs):
    for name, mistakes in (("deleted", deletions), ("inserted", insertions), ("replaced", swaps)):
        for language in SOURCE_LANGUAGES:
            own = [program for program in programs if program.language is language]
            if own:
                counts = score(own, mistakes)
                one, restored = (f"{share(counts, key):.1%}" for key in ("one", "restored"))
                sizes = len(own), counts["all"], counts["correct"]
                yield name, language.title, *sizes, one, restored


def correct_programs(folders=()):
    """Each once, without those that only a generator would write."""
    if folders:
        paths = sorted(path for f in folders for path in Path(f).rglob("*") if path.is_file())
        texts = {read(str(path)).text: path for path in paths}
        found = [(text, detect(str(path), text)) for text, path in texts.items()]
    else:
        found = [(program.text, program.language) for program in PROGRAMS]
    for text, language in found:
        if language in SOURCE_LANGUAGES and len(text) < 5000:
            document = Document(text, language)
            if not document.errors():
                yield document


def score(programs, mistakes):
    counts = Counter()
    for program in programs:
        for edit in mistakes(program):
            counts.update(["all", *judge(program, edit)])
    return counts


def share(counts, key):
    """A change that leaves a correct program is no mistake that any tool could report."""
    return counts[key] / (counts["all"] - counts["correct"])


def judge(program, edit):
    broken = Document(apply_edits(program.text, [edit]), program.language)
    errors = broken.errors()
    if not errors:
        return ["correct"]
    verdicts = ["one"] if len(errors) == 1 else []
    if errors[0].fixes:
        mended = apply_edits(broken.text, errors[0].fixes[0].edits)
        if words(program, mended) == words(program, program.text):
            verdicts.append("restored")
    return verdicts


def deletions(program):
    for span, _ in marks_in(program):
        yield typed(program, span, "")


def insertions(program):
    """A random mark before as many random tokens as the program has marks."""
    random = Random(program.text)
    starts = [token.span(at).start for token, at in program.analysis.source.stream.from_offset(0)]
    for _ in marks_in(program):
        yield typed(program, Span(*[random.choice(starts)] * 2), random.choice(marks_of(program)))


def swaps(program):
    random = Random(program.text)
    for span, text in marks_in(program):
        yield typed(program, span, random.choice([m for m in marks_of(program) if m != text]))


def typed(program, span, mark):
    """With blanks only where two words would join: `if(a` must not become the name `ifa`."""
    before, after = program.text[span.start - 1 : span.start], program.text[span.end :][:1]
    if not mark:
        return Edit(span, " " * (before.isalnum() and after.isalnum()))
    blanks = (" " * (mark.isalpha() and side.isalnum()) for side in (before, after))
    return Edit(span, mark.join(blanks))


def marks_of(program):
    grammar = program.analysis.dialect.grammar
    return sorted({";", "(", ")", *grammar.blocks[:2], *grammar.condition_brackets})


def marks_in(program) -> list[tuple[Span, str]]:
    marks = marks_of(program)
    tokens = program.analysis.source.stream.from_offset(0)
    return [(token.span(at), token.text) for token, at in tokens if token.kind in marks]


def words(program, text):
    return [token.text for token in program.analysis.dialect.grammar.lexicon.lex(text)]


if __name__ == "__main__":
    main(sys.argv[1:])
