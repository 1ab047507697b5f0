import pytest

from mez.diagnostics.diagnostic import Diagnostic, Fix
from mez.document import Document
from mez.ide.fix_all import _independent_fixes, fix_all
from mez.languages import LANGUAGES
from mez.text.span import Edit, Span
from tests.syntax.support import open_document


def fixed(text):
    document = Document(text, LANGUAGES["mez"])
    result = fix_all(document)
    assert document.text == text
    return result


def test_fixes_until_nothing_is_left():
    assert fixed("Num i = 0\ni++\nprint(i）\n").text == "Num i = 0;\ni = i + 1;\nprint(i);\n"


def test_a_guess_is_not_applied():
    text = "Num total = 1;\nprint(total, totl);\n"
    assert fixed(text) == (text, 0)


def test_more_mistakes_than_one_check_reports():
    assert fixed("print(1)\n" * 1500) == ("print(1);\n" * 1500, 1500)


def test_a_fix_that_touches_another_waits():
    fixes = [Fix("", (Edit(Span(*span), "x"),), True) for span in [(4, 6), (0, 2), (2, 2), (4, 6)]]
    diagnostics = [Diagnostic("code", "", Span(0, 0), fixes=(fix,)) for fix in fixes]
    assert _independent_fixes(diagnostics) == [fixes[1], fixes[0]]


@pytest.mark.parametrize(
    ("language", "text"),
    [
        ("mez", "Num n = 4; print(n & 1, (n > 1) | n);"),
        ("mez", "int n = 7; print(n / 2);"),
        ("mez", "print(2 ** 3 ** 2);"),
        ("mez", "Num n = 3; Num total = 10 // n\nprint(total);"),
        ("mez", "Num i = 0, a[3]; a[i++] += 2;"),
        ("func", "int f(float a, b) { return 1; } int main() { return f(1, 2); }"),
        ("func", "int main() { int y := -3; return y; }"),
        ("void", "var y : -3 void print y ; return"),
    ],
)
def test_a_fix_that_may_change_the_meaning_is_left_to_the_user(language, text):
    document = open_document(text, language)
    assert document.errors()
    assert fix_all(document) == (text, 0)


def test_the_same_fixes_are_made_where_the_meaning_stays():
    document = open_document("int n = 2 ** 3; print(n > 1 & (n < 9));", "mez")
    assert fix_all(document).text == "Num n = 2 ^ 3; print(n > 1 && (n < 9));"
