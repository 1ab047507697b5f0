from itertools import pairwise

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from mez.ide.semantic_tokens import name_tokens, semantic_tokens
from mez.languages import LANGUAGES
from mez.text.span import Span
from tests.ide.support import fixture
from tests.syntax.support import open_document, programs_in, random_edit


def check(text, language="mez", feature=semantic_tokens):
    """A note is the start of the kind, with `!` for a declaration and `=` for a change."""
    document, _, spans, notes = fixture(text, language)
    found = [*feature(document, Span(0, len(document.text)))]
    assert [token.span for token in found] == spans
    assert [kind[:3] + ["", "!", "="][modifiers] for _, kind, modifiers in found] == notes


def test_names():
    check(
        """
        int twice      (int n) {
            ^^^^^ fun!      ^ par!
            int sum;
                ^^^ var!
            sum      := n     + twice(unknown);
            ^^^ var=    ^ par   ^^^^^ fun
            read n
                 ^ par=
        }
        """,
        "func",
        name_tokens,
    )


def test_all_words():
    check(
        """
        Str     a      =     "😀";    ~< one
        ^^^ typ ^ var! ^ ope ^^^ str ^^^^^^ com

        two >~     if     (1.5) {}
        ^^^^^^ com ^^ key  ^^^ num
        """
    )


def test_an_operator_on_two_lines():
    document = open_document("void cond [ 1 =\r\n< 2 ] print 1 ; return", "void")
    found = semantic_tokens(document, Span(14, 18))
    assert [token.span.of(document.text) for token in found] == ["=", "<"]


def test_a_listing():
    check(
        """
        function     int     main      (int     n)      ; note
        ^^^^^^^^ key ^^^ typ ^^^^ fun!  ^^^ typ ^ par!  ^^^^^^ com
        top:     Push     1
        ^^^ lab! ^^^^ key ^ num
        Assign     n
        ^^^^^^ key ^ par=
        Goto     top
        ^^^^ key ^^^ lab
        """,
        "frame",
    )
    check("Load cell\n     ^^^^ var\n", "stack", name_tokens)


@pytest.mark.parametrize("language", LANGUAGES)
@settings(max_examples=30)
@given(st.randoms(use_true_random=True))
def test_a_range_is_a_part_of_the_whole_even_in_broken_code(language, random):
    document = open_document(random.choice(programs_in(language)), language)
    for _ in range(3):
        document.edit(random_edit(random, document.text))
    text = document.text
    whole = [*semantic_tokens(document, Span(0, len(text)))]
    assert all(left.span.end <= right.span.start for left, right in pairwise(whole))
    assert not {"\r", "\n"} & {c for token in whole for c in token.span.of(text)}
    start, end = span = Span(*sorted(random.choices(range(len(text) + 1), k=2)))
    expected = [token for token in whole if token.span.start < end and token.span.end > start]
    assert [*semantic_tokens(document, span)] == expected
