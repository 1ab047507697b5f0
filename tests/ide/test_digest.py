"""Folds, symbols and hints cost only the statements that an edit changed."""

from random import Random

import pytest

from mez.ide.folding import BLOCKS, folds
from mez.ide.inlay_hints import ARGUMENTS, inlay_hints
from mez.ide.symbols import DECLARATIONS, symbols
from mez.text.span import Edit, Span
from tests.syntax.support import SOURCE_LANGUAGES, open_document, programs_in, random_edit

STATEMENTS = "if (first) {\n    first := f(1, 2);\n}\n" * 100
FUNCTION = f"int f(int first, int second) {{\nint k;\n{STATEMENTS}k := 0;\n{STATEMENTS}}}\n"


def answers(document):
    whole = Span(0, len(document.text))
    return [*folds(document)], [*symbols(document)], [*inlay_hints(document, whole)]


def answers_after(document, old, new):
    answers(document)
    start = document.text.index(old)
    document.edit(Edit(Span(start, start + len(old)), new))
    found = answers(document)
    visited = max(digest.visited for digest in (BLOCKS, DECLARATIONS, ARGUMENTS))
    assert found == answers(open_document(document.text, "func"))
    return found, visited


def test_an_edit_costs_its_statement_and_those_around_it():
    _, visited = answers_after(open_document(FUNCTION * 3, "func"), "k := 0", "\nk := f(3, 4)")
    assert visited < 10


def test_hints_follow_a_renamed_parameter_without_a_visit_to_the_calls():
    (_, _, hints), visited = answers_after(open_document(FUNCTION, "func"), "second", "last")
    assert hints[-1].label == "last:"
    assert visited < 5


def test_a_range_costs_only_its_own_statements():
    document, start = open_document(FUNCTION, "func"), FUNCTION.rindex("f(1")
    assert len([*inlay_hints(document, Span(start, start + 7))]) == 2
    assert ARGUMENTS.visited < 10


@pytest.mark.parametrize("language", SOURCE_LANGUAGES)
def test_after_any_edits_the_answers_are_those_from_scratch(language):
    random = Random(0)
    for text in random.choices(programs_in(language), k=25):
        document = open_document(text, language)
        for _ in range(8):
            assert answers(document) == answers(open_document(document.text, language))
            document.edit(random_edit(random, document.text))
