"""Every feature, at every offset of broken programs: none raises, and all stay within the text."""

from contextlib import suppress
from random import Random

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from mez.ide.call_hierarchy import function_at, incoming_calls, outgoing_calls
from mez.ide.completion import complete
from mez.ide.definition import definition
from mez.ide.fix_all import fix_all
from mez.ide.folding import folds
from mez.ide.formatting import BrokenCode, format_document, format_range
from mez.ide.highlights import highlights
from mez.ide.hover import hover
from mez.ide.inlay_hints import inlay_hints
from mez.ide.inline_values import inline_values
from mez.ide.references import references
from mez.ide.rename import Refused, prepare_rename, rename
from mez.ide.run_lens import run_lens
from mez.ide.selection import selection_ranges
from mez.ide.semantic_tokens import name_tokens, semantic_tokens
from mez.ide.signature_help import signature_help
from mez.ide.symbols import symbols
from mez.text.span import Edit, Span
from tests.syntax.support import EVERY_LANGUAGE, open_document, programs_in, random_edit, soup

every_language = pytest.mark.parametrize("language", EVERY_LANGUAGE)
LONGEST = 250


def spans_at(document, offset):
    """Those of every feature that takes a cursor or a range."""
    around = Span(offset, min(len(document.text), offset + 9))
    completions = complete(document, offset)
    assert completions.span.touches(offset)
    yield completions.span
    if found := hover(document, offset):
        assert found.span.touches(offset)
        yield found.span
    if found := definition(document, offset):
        assert all(map(found.whole.touches, found.name))
        yield from found
    if found := signature_help(document, offset):
        assert 0 <= found.active_signature < len(found.signatures)
    if found := function_at(document, offset):
        yield found.span
    for calls in incoming_calls(document, offset) + outgoing_calls(document, offset):
        yield from calls.spans
    for feature in (references, highlights):
        yield from (found.span for found in feature(document, offset))
    for feature in (semantic_tokens, name_tokens):
        yield from (token.span for token in feature(document, around))
    yield from (Span(hint.offset, hint.offset) for hint in inlay_hints(document, around))
    yield from selection_ranges(document, offset)
    yield from inline_values(document, Span(max(0, offset - 30), offset), offset)
    with suppress(BrokenCode):
        yield from (edit.span for edit in format_range(document, around))
    with suppress(Refused):
        yield (name := prepare_rename(document, offset))
        if offset == name.start:
            yield from (edit.span for edit in rename(document, offset, "n"))


def spans_of_whole(document):
    for symbol in symbols(document):
        assert symbol.name
        assert all(map(symbol.span.touches, symbol.name_span))
        yield symbol.span
    if lens := run_lens(document):
        yield lens
    with suppress(BrokenCode):
        yield from (edit.span for edit in format_document(document))


def try_everything(document, offsets=None):
    size = len(document.text)
    spans = [*spans_of_whole(document)]
    for offset in offsets or range(size + 1):
        spans += spans_at(document, offset)
    assert all(0 <= start <= end <= size for start, end in spans)
    assert all(0 <= first < last < len(document.lines) for first, last, _ in folds(document))
    fix_all(document)


@every_language
@settings(max_examples=6)
@given(st.integers().map(Random))
def test_a_damaged_program(language, random):
    text = random.choice(programs_in(language))
    start = random.choice([0, max(0, len(text) - LONGEST)])
    document = open_document(text[start : start + LONGEST], language)
    for _ in range(random.randint(1, 4)):
        document.diagnostics()
        document.edit(random_edit(random, document.text))
    try_everything(document)


@every_language
@settings(max_examples=6)
@given(soup)
def test_any_words_in_any_order(language, text):
    try_everything(open_document(text, language))


@every_language
def test_a_program_as_it_is_typed(language):
    document = open_document("", language)
    for offset, character in enumerate(max(programs_in(language), key=len)[-LONGEST:]):
        try_everything(document, [offset])
        document.edit(Edit.insert(offset, character))


@every_language
@pytest.mark.parametrize("text", ["\ufeff", "\x1a", "\r", "a\ud800", "(" * 300, "a " + "{" * 300])
def test_odd_texts(language, text):
    try_everything(open_document(text, language), {0, 1, len(text) // 2, len(text)})
