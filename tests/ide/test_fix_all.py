from mez.diagnostics.diagnostic import Diagnostic, Fix
from mez.document import Document
from mez.ide.fix_all import _independent_fixes, fix_all
from mez.languages import LANGUAGES
from mez.text.span import Edit, Span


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
