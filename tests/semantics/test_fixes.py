"""Fixes for names: declaring, moving, respelling and removing."""

import pytest

from mez.text.span import apply_edits
from tests.syntax.support import open_document


def check(language, code, before, after, *, fix=0):
    found = [d for d in open_document(before, language).diagnostics() if d.code == code]
    assert apply_edits(before, found[0].fixes[fix].edits) == after
    assert not any(d.is_error for d in open_document(after, language).diagnostics())


@pytest.mark.parametrize(
    ("language", "before", "after"),
    [
        ("mez", "Num total = 1;\nprint(totl);", "Num total = 1;\nprint(total);"),
        ("mez", 'c = "x";\nprint(c);', 'Str c = "x";\nprint(c);'),
        ("mez", "scan(Str, c);", "Str c;\nscan(Str, c);"),
        ("mez", "c = {1, 2};", "Num c[2];\nc = {1, 2};"),
        ("mez", "if (1) {\n  c = 1;\n}", "if (1) {\n  Num c = 1;\n}"),
        ("mez", "c = c + 1;", "Num c;\nc = c + 1;"),
        ("mez", "Num sum = 1;\nprint(sun, sun);", "Num sum = 1;\nprint(sum, sum);"),
        (
            "mez",
            "for (j = 0; j < 2; j = j + 1) { print(j); }\nfor (j = 5;;) { }",
            "for (Num j = 0; j < 2; j = j + 1) { print(j); }\nfor (Num j = 5;;) { }",
        ),
        ("mez", "for (j = 0;;) { }\nprint(j);", "Num j;\nfor (j = 0;;) { }\nprint(j);"),
        (
            "test",
            "{\n  int a;\n  read a;\n  total = a;\n}",
            "{\n  int a;\n  int total;\n  read a;\n  total = a;\n}",
        ),
        ("mez", "if (1) { c = 1; }\nprint(c);", "Num c;\nif (1) { c = 1; }\nprint(c);"),
        ("mez", "print(c);\nNum c = 2;", "Num c;\nprint(c);\nc = 2;"),
        ("mez", "if (1) { Num c = 2; }\nprint(c);", "Num c;\nif (1) { c = 2; }\nprint(c);"),
        ("mez", "for (Num i = 0;;) { }\nprint(i);", "Num i;\nfor (i = 0;;) { }\nprint(i);"),
        ("test", "{\n  write 1;\n  read n;\n}", "{\n  write 1;\n  int n;\n  read n;\n}"),
        (
            "void",
            "void\n  print 1 ;\n  scan n ;\nreturn",
            "void\n  var n : 0\n  print 1 ;\n  scan n ;\nreturn",
        ),
        (
            "func",
            "int main() {\n  if (1) { x := 0.5; }\n  return 0;\n}",
            "int main() {\n  float x;\n  if (1) { x := 0.5; }\n  return 0;\n}",
        ),
    ],
)
def test_an_undeclared_variable(language, before, after):
    check(language, "undeclared-variable", before, after)


def test_an_undeclared_name_is_one_error_with_its_other_uses():
    [error] = open_document("for (j = 0; j < 3; j = j + 1) { }", "mez").diagnostics()
    assert [error.span.start, *(each.span.start for each in error.related)] == [5, 12, 19, 23]


def test_a_number_before_a_name_multiplies():
    check("mez", "invalid-name", "Num pi = 3; print(2pi);", "Num pi = 3; print(2 * pi);")


def test_a_remainder_is_spelt_out():
    program = "int main() { int a := 7; return %s; }"
    check("func", "unsupported-construct", program % "a % 2", program % "(a - (a / 2) * 2)")


def test_a_word_in_print_can_become_text():
    check("mez", "undeclared-variable", "print(Hello);", 'print("Hello");', fix=1)


def test_only_a_name_in_the_wrong_case_is_respelt_unseen():
    diagnostics = open_document("Num total = 1; print(Total, totl, total);", "mez").diagnostics()
    assert [diagnostic.fixes[0].safe for diagnostic in diagnostics] == [True, False]


@pytest.mark.parametrize(
    ("before", "after"),
    [
        ("print(1);\nNum x = 2;\nprint(3);", "print(1);\nprint(3);"),
        ("~< kept >~\nNum x;\nprint(3);", "~< kept >~\nprint(3);"),
        ("Num x, y = 1; print(y);", "Num y = 1; print(y);"),
        ("Num y = 1, x; print(y);", "Num y = 1; print(y);"),
        ("Num y; Num x = y = 5; print(y);", "Num y; y = 5; print(y);"),
    ],
)
def test_an_unused_variable_is_removed_but_its_effects_are_kept(before, after):
    check("mez", "unused-variable", before, after)


def test_a_late_declaration_moves_up():
    before = "int main() {\n  print 1;\n  int n;\n  return n;\n}"
    after = "int main() {\n  int n;\n  print 1;\n  return n;\n}"
    check("func", "unsupported-construct", before, after)


def test_a_declaration_in_a_loop_leaves_its_assignment_behind():
    program = "int main() {\n  int n;%s\n  while (n < 3) {\n    %s\n  }\n  return s;\n}"
    before, after = program % ("", "int s := 0;"), program % ("\n  int s;", "s := 0;")
    check("func", "unsupported-construct", before, after)


def test_a_grouping_can_be_shown_or_made_that_of_c():
    program = "void print %s ; return"
    check("void", "surprising-grouping", program % "8 / 2 * 2", program % "8 / (2 * 2)")
    check("void", "surprising-grouping", program % "8 / 2 * 2", program % "(8 / 2) * 2", fix=1)


@pytest.mark.parametrize(
    ("text", "code"),
    [
        ("Num total = 1;\nprint(totl);", "undeclared-variable"),
        ("Num a = 1;\nprint(a);\nb@d = 2;", "unexpected-character"),
        ("Num a = 1;\nprint(a) a + 1;", "missing-token"),
        ("Num a;\n$a;", "unexpected-character"),
    ],
)
def test_one_mistake_brings_no_warning_with_it(text, code):
    assert [found.code for found in open_document(text, "mez").diagnostics()] == [code]
