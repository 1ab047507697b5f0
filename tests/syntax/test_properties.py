from random import Random

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from mez.document import Document
from mez.languages import LANGUAGES
from mez.languages.finding import course
from mez.syntax.lexing.stream import TokenStream
from mez.text.lines import Lines
from mez.text.span import Edit, Span
from tests.course.term_programs import program_for
from tests.course.terms import Term
from tests.syntax.courses import COURSES
from tests.syntax.support import (
    SOURCE_LANGUAGES,
    assert_as_from_scratch,
    assert_sound,
    open_document,
    programs_in,
    random_edit,
    soup,
)

each_language = pytest.mark.parametrize("language", [*SOURCE_LANGUAGES, *COURSES])


@each_language
@settings(max_examples=150)
@given(text=soup | st.text(max_size=40))
def test_any_text_parses_and_round_trips(language, text):
    assert_sound(open_document(text, language))


@each_language
@pytest.mark.parametrize("seed", range(4))
def test_after_any_edits_all_is_as_from_scratch(language, seed):
    random = Random(seed)
    for text in random.choices(programs_in(language), k=10):
        edit_at_random(open_document(text, language), random)


@pytest.mark.parametrize("seed", range(12))
def test_edits_in_a_generated_language_too(seed):
    term = Term(seed)
    edit_at_random(Document(program_for(term, seed, size=2), course(term.toml)), Random(seed))


def edit_at_random(document, random):
    undo = []
    for _ in range(25):
        # Undoing keeps the text near a correct program, as a person's edits do.
        if undo and random.random() < 0.4:
            edit = undo.pop()
        else:
            edit = random_edit(random, document.text)
            start = edit.span.start
            undo.append(Edit(Span(start, start + len(edit.text)), edit.span.of(document.text)))
        document.edit(edit)
        assert_as_from_scratch(document)
        assert_sound(document)


@given(st.text("a\r\n", max_size=8), st.text("a\r\n", max_size=3), st.data())
def test_an_edited_line_index_is_as_from_scratch(text, new, data):
    start = data.draw(st.integers(0, len(text)))
    edited = Lines(text).edited(Edit(Span(start, data.draw(st.integers(start, len(text)))), new))
    assert edited.starts == Lines(edited.text).starts


@pytest.mark.parametrize("name", ["mez", "test", "void", "func"])
def test_lexing_in_batches_gives_the_same_tokens(name, monkeypatch):
    lexicon, random = LANGUAGES[name].analyse("").source.grammar.lexicon, Random(0)
    pieces = [*"\n\n\n \r;\"'&#-1x", "/*", "*/", "//", "~<", ">~", "print", "é"]
    for _ in range(300):
        text = "".join(random.choices(pieces, k=40))
        whole = lexicon.lex(text)
        with monkeypatch.context() as patch:
            patch.setattr("mez.syntax.lexing.lexicon._BATCH", 3)
            assert lexicon.lex(text) == whole
            stream = TokenStream(lexicon, text[:10] + text[-10:])
            stream.update(text)
            assert stream.tokens == whole
