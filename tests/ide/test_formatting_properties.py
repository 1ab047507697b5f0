"""The test programs, laid out at random and with comments strewn in."""

import re

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from mez.document import Document
from mez.ide.formatting import BrokenCode, Indentation, format_document, format_range
from mez.text.span import Span, apply_edits
from tests.syntax.support import EVERY_LANGUAGE, open_document, programs_in, random_edit

BLANKS = [" ", " ", " ", "   ", "\t"]
BREAKS = ["\n", "\n", "\n  ", " \n\n\n\t", "\r\n", "\r"]
randoms = st.randoms(use_true_random=True)
indentations = st.builds(Indentation, st.integers(1, 8), st.booleans())
every_language = pytest.mark.parametrize("language", EVERY_LANGUAGE)


def scrambled(random, language):
    document = open_document(random.choice(programs_in(language)), language)
    scramble = scrambled_listing if document.language.is_assembly else scrambled_source
    return open_document(scramble(random, document.analysis), language)


def scrambled_source(random, analysis):
    marks = analysis.dialect.grammar.lexicon.comments
    comments = [mark.around(" c ") if mark.closing else f"{mark.opening} c \n" for mark in marks]
    comments += [mark.around("c\n  c") for mark in marks if mark.closing]
    pieces = []
    for token in analysis.source.stream.tokens:
        choices = random.choice([BLANKS, BLANKS, BLANKS + BREAKS, BLANKS + BREAKS + comments * 3])
        if token.lead or random.random() < 0.5:
            pieces += random.choices(choices, k=random.randint(1, 3))
        pieces.append(token.text)
    return "".join(pieces)


def scrambled_listing(random, analysis):
    pieces = []
    for line in analysis.lines:
        for word in line.words:
            pieces += random.choice(BLANKS), word.text
        pieces += random.choice(["", "", " ; c ", "\n; c"]), random.choice(BREAKS)
    return "".join(pieces)


def content(document):
    """Its words and comments, and whether the checker accepts them."""
    analysis = document.analysis
    if document.language.is_assembly:
        lines = [line.words for line in analysis.lines if line.words]
        words = [[(word.text.rstrip(), word.role) for word in line] for line in lines]
    else:
        comments_in = analysis.dialect.grammar.lexicon.comments_in
        words = [
            ([span.of(token.lead).rstrip() for span in comments_in(token.lead)], token.text)
            for token in analysis.source.stream.tokens
        ]
    return words, any(diagnostic.is_error for diagnostic in document.diagnostics())


def assert_formats_soundly(document, indentation):
    try:
        edits = [*format_document(document, indentation)]
    except BrokenCode as broken:
        assert broken.diagnostic in document.diagnostics()
        return
    ends = [offset for edit in edits for offset in edit.span]
    assert ends == sorted(ends)
    assert all(re.fullmatch(r"\s*", span.of(document.text) + text) for span, text in edits)
    result = Document(apply_edits(document.text, edits), document.language)
    assert content(result) == content(document)
    assert [*format_document(result, indentation)] == []


@every_language
@settings(max_examples=60)
@given(randoms, indentations)
def test_only_white_space_changes_and_only_once(language, random, indentation):
    assert_formats_soundly(scrambled(random, language), indentation)


@every_language
@settings(max_examples=60)
@given(randoms, indentations)
def test_a_damaged_program_is_refused_or_keeps_its_meaning(language, random, indentation):
    document = open_document(random.choice(programs_in(language)), language)
    document.edit(random_edit(random, document.text))
    assert_formats_soundly(document, indentation)


@every_language
@settings(max_examples=30)
@given(randoms)
def test_a_range_gets_the_documents_edits_on_its_lines(language, random):
    document = scrambled(random, language)
    lines = document.lines
    first, last = sorted(random.choices(range(len(lines)), k=2))
    span = Span(lines.starts[first], lines.span(last).end)
    if any(diagnostic.is_error for diagnostic in document.diagnostics()) or not lines.line(last):
        return
    expected = [e for e in format_document(document) if all(map(span.touches, e.span))]
    edits = [*format_range(document, span)]
    assert edits == expected
    assert content(open_document(apply_edits(lines.text, edits), language)) == content(document)
