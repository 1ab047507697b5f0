import pytest

from mez.diagnostics.diagnostic import Diagnostic, Fix
from mez.document import Document
from mez.ide.fix_all import _independent_fixes, fix_all
from mez.languages import LANGUAGES
from mez.syntax.repair import patience
from mez.syntax.source import Source
from mez.text.span import Edit, Span
from tests.benchmarks import damage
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


def test_many_mistakes_take_few_rounds(monkeypatch):
    rounds, update = [], Source.update
    monkeypatch.setattr(Source, "update", lambda *given: rounds.append(update(*given)))
    assert fix_all(open_document("print(1)\n" * 9000, "mez")) == ("print(1);\n" * 9000, 9000)
    assert len(rounds) == 2


def test_nothing_is_fixed_below_a_statement_that_was_only_skipped(monkeypatch):
    monkeypatch.setattr(patience, "PATIENCE", 0)
    above = "print(1)\n" * 1500
    document = open_document(above + "print((1);\nprint(2)\n", "mez")
    assert len(document.more_diagnostics(5000)) == 1500


def test_a_fix_that_touches_another_waits():
    fixes = [Fix("", (Edit(Span(*span), "x"),), True) for span in [(4, 6), (0, 2), (2, 2), (4, 6)]]
    diagnostics = [Diagnostic("code", "", Span(0, 0), fixes=(fix,)) for fix in fixes]
    assert _independent_fixes(diagnostics) == [fixes[1], fixes[0]]


@pytest.mark.parametrize(
    ("language", "text"),
    [
        ("mez", "Num n = 4; print(n & 1, (n > 1) | n);"),
        ("mez", "int n = 7; print(n / 2);"),
        ("mez", "int n = 7.9; print(n);"),
        ("mez", "char c = 'a'; print(c + 1);"),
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


@pytest.mark.parametrize(
    ("language", "text"),
    [
        ("test", "{ int n = 9;\nn = n // 2;\nwrite n; }"),
        ("test", "{ int n = 9;\nwrite n // n\n    + 1; }"),
        ("test", "{ int n = 9; int d = 2;\nif (n // d\n    > 4) write n; }"),
        ("func", "int main() { int n := 9;\nn := n // 2;\nreturn n; }"),
        ("func", "int main() { int n := 9;\nn := n // 2\nreturn n; }"),
        ("void", "var n : 9 void\nn = n & 1 ;\nprint n ; return"),
        ("test", "{ int n = 9;\nn = n /* 2;\nwrite n; /* half */\nwrite n; }"),
        ("mez", 'Str s = "a"\n    "b";\nprint(s);'),
        ("mez", "Num a = 2; Num p = a * 2\n(a + 1);\nprint(p);"),
        ("mez", "Num t = 1;\nif (t > 9) print(t);\n    print(2);"),
        ("mez", "if (1 > 9) print(1); print(2);"),
        ("func", "int main\n{\n    return 0;\n}"),
        ("func", "int main() { int n;\nread\nreturn n; }"),
        ("mez", "Num a = 1;\n& a = 2;\nprint(a);"),
        ("void", "void print ( - 3 ) - 2 ; return"),
        ("test", "{ int a = 1; a <> a * 2; write a; }"),
        ("func", "int main() { int a, b; a := b = 2; return a; }"),
        ("func", "int main() { int a, b; if (a =! b) print 1; return a; }"),
        ("mez", "Num a = 1; ++ a;"),
        ("void", "var a : 1 void let a = 2 ; print a ; return"),
        ("mez", "Num n = 3; N = 2 * n; print(N, n);"),
        ("mez", "Num a = 2, b = 3; if (a is not b) { print(1); }"),
        ("test", "{ int a = 0;\nif a > 1:\n    write 1;\n    write 2;\n}"),
    ],
)
def test_an_edit_with_two_possible_meanings_is_left_to_the_user(language, text):
    document = open_document(text, language)
    assert document.errors()
    assert fix_all(document) == (text, 0)


def test_a_number_is_not_made_into_a_comment():
    assert "# 10" in fix_all(open_document("var n # 10\nvoid print n ; return", "void")).text


def test_a_comment_in_words_does_not_hold_back_the_terminator_before_it():
    document = open_document("void\nprint 1 & the first one\nreturn", "void")
    assert fix_all(document).text == "void\nprint 1; & the first one\nreturn"


def test_a_comment_that_cannot_be_a_division_is_rewritten():
    document = open_document("{ write 1 // the base\n+ 2; // sum\n}", "test")
    assert fix_all(document).text == "{ write 1 /* the base */\n+ 2; /* sum */\n}"


def test_whatever_it_leaves_compiling_prints_what_the_original_printed():
    verdicts = [verdict for *_, verdict in damage.trials(500, seed=1)]
    # About one break in 2,000 leaves no trace, as when a digit is typed for the ";" after a number.
    assert verdicts.count("damaged") <= 1
    assert verdicts.count("mended") > 20
