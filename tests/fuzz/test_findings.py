"""Files with which the fuzzer broke a promise."""

import pytest

from mez.document import Document
from mez.ide.fix_all import fix_all
from mez.languages import LANGUAGES
from tests.fuzz.courses import COURSES
from tests.fuzz.promises import assert_all

FINDINGS = [
    b" \xad",
    b"{in f()",
    b"{int f()",
    b"(2\nin f()",
    b"\nint f;}",
    b"Num p//r P",
    b"++break",
    b"--e;n();",
    b"var e3\nvoid\nprint--e;return",
    b"var ninelette:%2 void print ninelette;return",
    b"int main(){return 0;if(1)print 1;else print 2;}",
    b"int main()int a:=2.;return a;}",
    b"var e:w 1=",
    b'var"\nvr n}',
    b"iter[0]\n<s>void\n  ",
    b"\x96" * 25 + b"2",
]


@pytest.mark.parametrize("language", LANGUAGES)
@pytest.mark.parametrize("data", FINDINGS)
def test_every_promise_holds(data, language):
    assert_all(LANGUAGES[language], data)


def test_an_invisible_character_is_reported_also_after_the_last_word():
    errors = Document("STOP \u200b\n", LANGUAGES["acc"]).errors()
    assert [error.code for error in errors] == ["lookalike-character"]


def test_no_brace_is_added_to_a_function_that_the_language_lacks():
    assert fix_all(Document("{int f()", LANGUAGES["test"])).text == "{int f()"


def test_a_surplus_brace_is_not_offered_as_its_own_fix():
    [tally] = [each for each in COURSES if each.title == "Tally"]
    assert_all(tally, b"{\ntally{")


def test_no_starting_value_is_made_up_where_a_comment_may_hide_one():
    text = "var low & 32\nvoid print low ; return"
    assert fix_all(Document(text, LANGUAGES["void"])).text == text
