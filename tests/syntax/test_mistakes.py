"""Each mistake gives one error, and its first fix gives the program that was meant."""

import re

import pytest

from mez.text.span import apply_edits
from tests.benchmarks import recovery
from tests.syntax.support import open_document

AROUND = {
    "mez": 'Num a = 1, b = 2; Str s = "";\n%s\nprint(a, b, s);',
    "test": "{ int a = 1; int b = 2;\n%s\nwrite a + b; }",
    "void": "var a : 1 var b : 2 void\n%s\nprint a + b ; return",
    "func": "int f(int n) { return n; } int main() { int a := 1, b := 2;\n%s\nreturn a + b; }",
}

MENDED = {
    "mez": [
        ("a = 1\nb = 2;", "missing-token", "a = 1;\nb = 2;"),
        ("a = (a + b * 2;", "missing-token", "a = (a + b) * 2;"),
        ("a = 2 * a + b);", "missing-token", "a = 2 * (a + b);"),
        ("if (a < 1) || (b > 2)) { }", "missing-token", "if ((a < 1) || (b > 2)) { }"),
        ("print(a));", "unexpected-token", "print(a);"),
        ('print("a" a);', "missing-token", 'print("a", a);'),
        ("a = 2(a + b);", "missing-token", "a = 2*(a + b);"),
        ('print(Hello there");', "unquoted-text", 'print("Hello there");'),
        ('print(Total: ", a);', "unquoted-text", 'print("Total: ", a);'),
        ('print(Hello");', "unquoted-text", 'print("Hello");'),
        ("Num c d = 3; print(c, d);", "missing-token", "Num c, d = 3; print(c, d);"),
        ("a = 1,000;", "unexpected-token", "a = 1000;"),
        ("Num[2] c; print(c[0]);", "foreign-habit", "Num c[2]; print(c[0]);"),
        ("Num[] c = {1}; print(c[0]);", "foreign-habit", "Num c[] = {1}; print(c[0]);"),
        ("Num c = [1, 2]; print(c[0]);", "wrong-brackets", "Num c = {1, 2}; print(c[0]);"),
        ("if (a) { };\nelse { }", "stray-semicolon", "if (a) { }\nelse { }"),
        ("if (a) // is big\n{ }", "wrong-comment", "if (a) ~< is big >~\n{ }"),
        ("~< note ~>", "unclosed-comment", "~< note >~"),
        ("for (a = 3; a > 0; --a) { }", "foreign-habit", "for (a = 3; a > 0; a = a - 1) { }"),
        ("a = 3,5;", "unexpected-token", "a = 3.5;"),
        ("int c = 3; print(c);", "foreign-habit", "Num c = 3; print(c);"),
        ('String c = "x"; print(c);', "foreign-habit", 'Str c = "x"; print(c);'),
        ("const c = 2; print(c);", "misspelt-keyword", "Num c = 2; print(c);"),
        ("while (a < 3) { }", "unsupported-construct", "for (; a < 3;) { }"),
        ("a++;", "foreign-habit", "a = a + 1;"),
        ("--a;", "foreign-habit", "a = a - 1;"),
        ("a -= b - 2;", "foreign-habit", "a = a - (b - 2);"),
        ("a := 5;", "foreign-habit", "a = 5;"),
        ("a = a ** 2;", "foreign-habit", "a = a ^ 2;"),
        ("a = True;", "misspelt-keyword", "a = true;"),
        ("for (a = 0, a < 3, b = 1) { }", "unexpected-token", "for (a = 0; a < 3; b = 1) { }"),
        ("if (a) { } elif (b) { }", "foreign-habit", "if (a) { } else if (b) { }"),
        ("if (a) { } esle { }", "misspelt-keyword", "if (a) { } else { }"),
        ("if (a) { } else (b) { }", "missing-token", "if (a) { } else if (b) { }"),
        ("if (a and b) { }", "foreign-habit", "if (a && b) { }"),
        ("if (a | b) { }", "foreign-habit", "if (a || b) { }"),
        ("if (a + 1 = 2) { }", "unexpected-token", "if (a + 1 == 2) { }"),
        ("if a > 1 { }", "wrong-brackets", "if (a > 1) { }"),
        ("if (a); { } else { }", "stray-semicolon", "if (a) { } else { }"),
        ("if (a) print(a);", "missing-braces", "if (a) { print(a); }"),
        ("if (a)\n  a = 1;\n  b = 2;", "missing-braces", "if (a) {\n  a = 1;\n  b = 2;\n}"),
        ("if (a) {\n  a = 1;\nb = 2;", "unclosed-block", "if (a) {\n  a = 1;\n}\nb = 2;"),
        ("if (a) {\n  a = 1;\n)", "unexpected-token", "if (a) {\n  a = 1;\n}"),
        ("if (a)\n  a = 1;\n}", "unopened-block", "if (a) {\n  a = 1;\n}"),
        ("If (a) { }", "misspelt-keyword", "if (a) { }"),
        ("prnt(a);", "misspelt-keyword", "print(a);"),
        ("write a;", "foreign-habit", "print (a);"),
        ('printf("%d of %s\\n", a, s);', "foreign-habit", 'print(a, " of ", s);'),
        ('scanf("%d", &a);', "foreign-habit", "scan(Num, a);"),
        ("scan(s);", "missing-token", "scan(Str, s);"),
        ("scan(Str, a);", "type-mismatch", "scan(Num, a);"),
        ('print("hi);', "unclosed-string", 'print("hi");'),
        ("print('hi');", "wrong-quotes", 'print("hi");'),
        ("print(Hello, World!);", "unquoted-text", 'print("Hello, World!");'),
        ("print(“hi”);", "lookalike-character", 'print("hi");'),
        ("print(a)；", "lookalike-character", "print(a);"),
        ("a = 5 – 3;", "lookalike-character", "a = 5 - 3;"),
        ("a =\u00a01;", "lookalike-character", "a = 1;"),
        ("if (a ＝＝ 1) { }", "lookalike-character", "if (a == 1) { }"),
        ("a = 1; // it's one", "wrong-comment", "a = 1; ~< it's one >~"),
        ("/* note */", "wrong-comment", "~< note >~"),
        ("~< note", "unclosed-comment", "~< note >~"),
    ],
    "test": [
        ("print a;", "foreign-habit", "write a;"),
        ("double c; read c;", "foreign-habit", "int c; read c;"),
        ("if (a) { }; else { }", "stray-semicolon", "if (a) { } else { }"),
        ("Write a;", "misspelt-keyword", "write a;"),
        ("read(a);", "wrong-brackets", "read a;"),
        ("read a, b;", "unsupported-construct", "read a; read b;"),
        ("a = b = 3;", "unsupported-construct", "a = (b = 3);"),
        ("if if (a) a = 1;", "unexpected-token", "if  (a) a = 1;"),
        ("// note", "wrong-comment", "/* note */"),
    ],
    "void": [
        ("cond [ a <= b ] print a ;", "foreign-habit", "cond [ a =< b ] print a ;"),
        ("if ( a < b ) print a ;", "foreign-habit", "cond [ a < b ] print a ;"),
        ("iter ( a < b ) a = 5 ;", "wrong-brackets", "iter [ a < b ] a = 5 ;"),
        ("cond [ a ] print a ;", "unsupported-construct", "cond [ a <> 0 ] print a ;"),
        ("a = -1 ;", "unsupported-construct", "a = %1 ;"),
        ("var c = 1 print c ;", "foreign-habit", "var c : 1 print c ;"),
        ("var c : 1; print c ;", "stray-semicolon", "var c : 1 print c ;"),
        ("void\n print a ;\nretrun ;", "misspelt-keyword", "void\n print a ;\nreturn ;"),
        ("void\n print a ;\nb = 1 ;", "unclosed-block", "void\n print a ;\nreturn ;\nb = 1 ;"),
        ("// note", "wrong-comment", "& note"),
    ],
    "func": [
        ('print("done");', "wrong-brackets", 'print "done";'),
        ("a = 1;", "foreign-habit", "a := 1;"),
        ("if (\na = 1) print a;", "foreign-habit", "if (\na == 1) print a;"),
        ("if (a = 1) print a;", "foreign-habit", "if (a == 1) print a;"),
        ("if (a <= 1) print a;", "unsupported-construct", "if ((a > 1) == 0) print a;"),
        ("if (a != 1) print a;", "foreign-habit", "if (a <> 1) print a;"),
        ("a := -b;", "unsupported-construct", "a := (-b);"),
        ("a := f(a - 1 + f(a - 2);", "missing-token", "a := f(a - 1) + f(a - 2);"),
        ('print("a", a);', "wrong-brackets", 'print "a", a;'),
    ],
}

WITHOUT_FIX = {
    "mez": [
        "switch (a) { case 1: print(1); break; default: { b = 2; } }",
        *["a = (b +", "a = b +\nb = 2;", "Num", "print(", "if (a >", "for (Num i = 0; i <"],
        *['print(f"a is {a}");', "if (a) { if (b) }"],
        *["do { } while (a);", "cout << a << endl;", "return 0;", "Num if = 2;", "else { }"],
        *["Num c @ $ d, e = 1;\nprint(c, e);", "@ @ Num c; print(c);", "a = $ $ 1 $;"],
    ],
    "test": [
        'write "hi";',
        "a = 1.5;",
        "if (a && b) write a;",
        "for (;;) write a;",
        "int c[3];",
        "{ while (a) }",
    ],
    "void": [
        "cond [ a < b ] print a ; else print b ;",
        "void return ;",
        "a = a < b ;",
        "a = --b ;",
    ],
    "func": ["for (a := 0; a < 3; a := a + 1) print a;", 'print "a" + a;', "a := f;", "a := --b;"],
}


def errors_in(text, language):
    return open_document(text, language).errors()


@pytest.mark.parametrize(
    ("language", "wrong", "code", "right"),
    [(language, *case) for language, cases in MENDED.items() for case in cases],
)
def test_one_error_and_its_fix(language, wrong, code, right):
    text = AROUND[language] % wrong
    errors = errors_in(text, language)
    assert [error.code for error in errors] == [code]
    mended = apply_edits(text, errors[0].fixes[0].edits)
    assert mended == AROUND[language] % right
    assert errors_in(mended, language) == []


@pytest.mark.parametrize(
    ("language", "wrong"),
    [(language, case) for language, cases in WITHOUT_FIX.items() for case in cases],
)
def test_one_error_and_none_in_what_follows(language, wrong):
    [error] = errors_in(AROUND[language] % wrong, language)
    start = AROUND[language].index("%s")
    assert start <= error.span.start <= start + len(wrong)


def test_a_missing_token_is_reported_at_the_end_of_the_one_before():
    [error] = errors_in("Num a = 1 ~< one >~\n\nprint(a);", "mez")
    assert error.span == (9, 9)


def test_an_unclosed_block_points_to_its_opener():
    [error] = errors_in("if (1) {\n  print(1);\nprint(2);", "mez")
    assert [related.span for related in error.related] == [(7, 8)]


def test_a_correct_program_is_not_judged_by_its_layout():
    assert errors_in("if (1) {\n    print(1);\nprint(2);\n        }", "mez") == []


@pytest.mark.parametrize("name", ["for", "do", "printf", "elif"])
def test_words_of_other_languages_are_free_for_names(name):
    program = f"int {name}(int end) {{ return end; }} int main() {{ {name}(1); return 0; }}"
    assert errors_in(program, "func") == []


@pytest.mark.parametrize("language", recovery.SOURCE_LANGUAGES, ids=lambda language: language.name)
def test_deleting_any_mark_gives_one_error_whose_fix_restores_it(language):
    programs = [p for p in recovery.correct_programs() if p.language is language]
    counts = recovery.score(programs, recovery.deletions)
    assert recovery.share(counts, "one") >= 0.97
    assert recovery.share(counts, "restored") >= 0.90


@pytest.mark.parametrize(
    ("language", "text"),
    [
        (
            "test",
            "{ int a = 1;\n  if (a > 1) {$0\n  write a;\n  if (a) {\n    a = 0;\n  }\n}",
        ),
        (
            "void",
            "void\ncond [ 1 > 0 ] void\n    iter [ 1 > 2 ] void$0\n    print 1 ;\nreturn ;\nreturn",
        ),
        ("void", "void\n    cond [ 1 > 0 ] voi$0\n    print 1 ;\nreturn"),
        ("void", "void\n    cond [ 1 > 0 ] viod$0\n        print 1 ;\n    return ;\nreturn"),
        ("mez", "Num a;\nif$0\na = 1;\nprint(a);"),
        ("test", "{\n    int a;\n    a =$0\n    a = 1;\n}"),
        ("void", "var a : 1\nvoid\n    print$0\n    a = 1 ;\nreturn"),
        ("mez", "if (1) {\n    print(1);\n{$0\nprint(2);"),
        ("func", "int main() {\n    return 0;\n)$0\n"),
        ("mez", "if (1) }$0\n    print(1);\n}"),
        ("mez", "if (1);$0\n    print(1);\n}"),
        ("mez", "if (1 ;$0 < 2) { }"),
        ("mez", "print(1, ;$0 2);"),
    ],
)
def test_the_one_error_is_on_the_line_that_is_being_typed(language, text):
    document = open_document(text.replace("$0", ""), language)
    lines = [document.lines.line_of(error.span.start) for error in document.errors()]
    assert lines == [document.lines.line_of(text.index("$0"))]


def test_a_foreign_comment_does_not_hide_the_habit_after_it():
    errors = errors_in("# one\nint a = 1;\nprint(a);", "mez")
    assert [error.code for error in errors] == ["wrong-comment", "foreign-habit"]


@pytest.mark.parametrize("block", ["viod\n print 1 ;\n retrun ;", "begin\n print 1 ;\n end"])
def test_a_block_with_both_its_words_wrong_has_an_error_on_each(block):
    text = f"void\n cond [ 1 > 0 ] {block}\nreturn"
    blamed = [text[slice(*error.span)] for error in errors_in(text, "void")]
    assert blamed == re.findall("viod|retrun|begin|end", block)


@pytest.mark.parametrize("language", AROUND)
@pytest.mark.parametrize("word", ["a", "xyz", "pri"])
def test_the_first_word_of_a_line_being_typed_is_one_error(language, word):
    text = AROUND[language] % word
    assert [text[slice(*error.span)] for error in errors_in(text, language)] == [word]


@pytest.mark.parametrize("text", ["print(t);\nNum t = 3;", "if (1) { Num t = 3; }\nprint(t);"])
def test_a_name_used_out_of_its_scope_is_not_also_called_unused(text):
    assert [each.code for each in open_document(text, "mez").diagnostics()] == [
        "undeclared-variable"
    ]
