"""Random languages and programs, against a parser and an evaluator that share no code with ours.

python -m tests.course.test_generated FIRST LAST tries more seeds.
"""

import sys
import traceback
from random import Random

import pytest

from mez import emit, recursion, toolchain
from mez.course.reading import read
from mez.document import Document
from mez.ide.formatting import format_document
from mez.languages import LANGUAGES
from mez.languages.finding import course
from mez.text.span import apply_edits
from mez.vm.console import Console
from mez.vm.input import text_reader
from tests.course.reference import Reference
from tests.course.term_programs import program_for
from tests.course.terms import Term
from tests.course.void_term import VoidTerm

each_seed = pytest.mark.parametrize("seed", range(20))


def run(document, engine, numbers):
    assert not document.errors(), document.errors()[0]
    output = []
    console = Console(text_reader(" ".join(map(str, numbers))), output.append)
    error, _ = toolchain.run(document, console, toolchain.Options(engine, max_steps=1_000_000))
    assert error is None or error.code == "division-by-zero"
    return "".join(output), bool(error)


@each_seed
def test_programs_do_what_their_rules_say(seed):
    term = Term(seed)
    assert read(term.toml).diagnostics == ()
    text = program_for(term, seed)
    numbers = Random(seed).choices([-300, -7, -2, 1, 3, 8, 250], k=500)
    expected = Reference(term).run(text, numbers)

    document = Document(text, course(term.toml))
    assert run(document, "step", numbers) == expected
    assert run(document, "native", numbers) == expected
    listing = Document(emit.emit(document, "asm", ""), LANGUAGES[term.machine], term.bits)
    assert run(listing, "step", numbers) == expected
    assert "nonstandard" not in [d.code for d in document.diagnostics() + listing.diagnostics()]
    formatted = apply_edits(text, format_document(document))
    assert Reference(term).run(formatted, numbers) == expected


@pytest.mark.parametrize("seed", range(3))
def test_void_does_too(seed):
    text, numbers = program_for(VoidTerm(), seed), range(1, 500)
    expected = Reference(VoidTerm()).run(text, numbers)
    assert run(Document(text, LANGUAGES["void"]), "step", numbers) == expected


@each_seed
def test_what_the_rules_forbid_is_an_error(seed):
    term, random = Term(seed), Random(seed)
    reference = Reference(term)
    text = program_for(term, seed, size=2)
    tokens = list(reference.parser.lex(text))
    document = Document(text, course(term.toml))
    for token in random.sample(tokens, 15):
        new = random.choice(["", random.choice(tokens), f"{random.choice(tokens)} {token}"])
        changed = f"{text[: token.start_pos]} {new} {text[token.end_pos :]}"
        if not reference.accepts(changed):
            assert Document(changed, document.language).errors(), changed


if __name__ == "__main__":
    recursion.make_room()
    for seed in range(int(sys.argv[1]), int(sys.argv[2]) + 1):
        for test in (test_programs_do_what_their_rules_say, test_what_the_rules_forbid_is_an_error):
            try:
                test(seed)
            except Exception as error:
                frame = traceback.extract_tb(error.__traceback__)[-1]
                print(f"seed {seed}, {frame.name}:{frame.lineno}: {error!r:.300}", flush=True)
