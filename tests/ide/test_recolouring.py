import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from mez.ide.recolouring import ColouredLines
from mez.ide.semantic_tokens import semantic_tokens
from mez.languages import LANGUAGES
from mez.text.span import Edit, Span
from tests.syntax.support import open_document, programs_in, random_edit

LINES = "x = x + 1;\n" * 200
PROGRAM = f"Num x, y;\nif (x) {{\n{LINES}print(y);\n{LINES}x = 2;\n{LINES}}}\n"


def row(document, line):
    span = document.lines.span(line)
    return [(t.span.shifted(-span.start), *t[1:]) for t in semantic_tokens(document, span)]


def recolour(coloured, document):
    """The lines that had to be worked out again."""
    coloured.update(document)
    stale = [line for line, known in enumerate(coloured.rows) if known is None]
    for line in stale:
        coloured.rows[line] = row(document, line)
    assert coloured.rows == [row(document, line) for line in range(len(document.lines))]
    return [document.lines.line(line) for line in stale]


def recoloured_by(old, new):
    coloured, document = ColouredLines(), open_document(PROGRAM, "mez")
    recolour(coloured, document)
    start = PROGRAM.index(old)
    document.edit(Edit(Span(start, start + len(old)), new))
    stale = recolour(coloured, document)
    assert recolour(coloured, document) == []
    return stale


def test_an_edit_costs_its_own_lines_and_the_heads_around_it():
    assert len(recoloured_by("x = 2;", "x = 3;\n\ny = x;")) < 12


def test_a_changed_declaration_costs_the_lines_that_mention_it():
    stale = recoloured_by("y;", "z;")
    assert "print(y);" in stale
    assert len(stale) < 12


def test_an_opened_comment_costs_all_that_it_hides():
    assert len(recoloured_by("x = 2;", "~< x = 2;")) > 200


@pytest.mark.parametrize("language", LANGUAGES)
@settings(max_examples=25)
@given(st.randoms(use_true_random=True))
def test_the_kept_rows_are_right_after_any_edits(language, random):
    coloured = ColouredLines()
    document = open_document(random.choice(programs_in(language)), language)
    for _ in range(8):
        recolour(coloured, document)
        for _ in range(random.choice([1, 1, 3])):
            document.edit(random_edit(random, document.text))
            document.diagnostics()
