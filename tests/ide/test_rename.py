from random import Random

import pytest

from mez.ide.names import names_in
from mez.ide.rename import Refused, prepare_rename, rename
from mez.languages import LANGUAGES
from mez.text.span import Span, apply_edits
from tests.ide.support import fixture
from tests.syntax.support import open_document, programs_in


def check(text, new_name, expected, language="mez"):
    """`expected` is the new text, or the refusal after a `!`."""
    document, offset, _, _ = fixture(text, language)
    try:
        result = apply_edits(document.text, rename(document, offset, new_name))
    except Refused as refusal:
        result = f"!{refusal}"
    assert result == expected


def test_only_the_name_changes():
    check('Num $0a; print("a", a); ~< a >~', "total", 'Num total; print("a", total); ~< a >~')
    check("Num $0a; a = 1;", "a", "Num a; a = 1;")


def test_a_namesake_stays():
    check(
        "{ int $0a; { int a; a = 1; } a = 2; }", "b", "{ int b; { int a; a = 1; } b = 2; }", "test"
    )


def test_functions_and_parameters():
    check("int $0f(int n) { return f(n); }", "g", "int g(int n) { return g(n); }", "func")
    check("int f(int n) { return f($0n); }", "m", "int f(int m) { return f(m); }", "func")


def test_in_broken_code():
    check("Num $0a\nif (a @ a {", "b", "Num b\nif (b @ b {")


def test_mending_a_misspelt_declaration():
    check("Num $0totl; print(total);", "total", "Num total; print(total);")


def test_prepare():
    document, offset, spans, _ = fixture("Num total; print(total$0);\n                 ^^^^^")
    assert [prepare_rename(document, offset)] == spans


@pytest.mark.parametrize("text", ["$0print(1);", "print($0unknown);", "Num a; ~< $0a >~", "$0"])
def test_only_a_declared_name(text):
    with pytest.raises(Refused, match="put the cursor on a name that the program declares"):
        prepare_rename(*fixture(text)[:2])


def test_main_keeps_its_name():
    refusal = '!the run starts at "main", so it must keep that name'
    check("int $0main() {}", "f", refusal, "func")
    check("function int $0main()", "f", refusal, "frame")
    check("Num $0main;", "f", "Num f;")


def test_keywords():
    check("Num $0a;", "scan", '!"scan" is a keyword of MEZ')
    check("var $0a : 1", "iter", '!"iter" is a keyword of Void', "void")
    check("Num $0a;", "iter", "Num iter;")
    check("$0x 0", "add", '!"add" is an instruction', "acc")
    check("global int $0g", "Local", '!"Local" is a keyword', "frame")


@pytest.mark.parametrize("name", ["", "1a", "a b", "a;", "año", "a\n", "a_b"])
def test_what_is_not_a_name(name):
    document, offset, _, _ = fixture("{ int $0a; }", "test")
    with pytest.raises(Refused, match="is not a valid name: a name starts with a letter"):
        rename(document, offset, name)


def test_collisions():
    check("Num $0a;\nNum b;", "b", '!"b" is already declared on line 2')
    check("Num b;\nif (1) { Num $0a; }", "b", '!"b" is already declared on line 1')
    check("int f(int $0n) {\nint k; }", "k", '!"k" is already declared on line 2', "func")
    check("$0a: NOOP\nb: STOP", "b", '!"b" is already declared on line 2', "acc")
    check("Sto $0a\nSto b", "b", '!"b" is already in use on line 2', "stack")
    check("Sto b\nSto $0a", "b", '!"b" is already in use on line 1', "stack")


def test_names_that_never_meet():
    check("if (1) { Num $0a; } Num b;", "b", "if (1) { Num b; } Num b;")
    check("{ int $0a; { int b; write b; } }", "b", "{ int b; { int b; write b; } }", "test")
    check("top: LOAD $0x\nx 0", "top", "top: LOAD top\ntop 0", "acc")


def test_captures():
    refusal = '!"{}" is also the {} on line {}, and line 3 would get the wrong one'.format
    check("{ int $0a;\n{ int b;\nwrite a; } }", "b", refusal("b", "variable", 2), "test")
    check("{ int a;\n{ int $0b;\nwrite a; } }", "a", refusal("a", "variable", 1), "test")
    check("int $0g;\nint f(int n) {\nreturn g; }", "n", refusal("n", "parameter", 2), "func")
    check("int f(\nint $0n) {\nreturn f(1); }", "f", refusal("f", "function", 1), "func")
    listing = "global int g\nfunction int f(int $0n)\nPush g"
    check(listing, "g", refusal("g", "variable", 1), "frame")


def test_every_spelling_of_a_label():
    check("LABEL0: jcxz $00\njmp LABEL 0", "top", "top: jcxz top\njmp top", "stack")


@pytest.mark.parametrize("language", LANGUAGES)
def test_a_fresh_name_is_accepted_and_causes_no_error(language):
    random = Random(0)
    for text in random.choices(programs_in(language), k=20):
        document = open_document(text, language)
        codes = [each.code for each in document.diagnostics() if each.is_error]
        names = [found.span for found in names_in(document).within(Span(0, len(text)))]
        if codes or not (names := [name for name in names if name.of(text) != "main"]):
            continue
        edits = rename(document, random.choice(names).start, "fresh")
        renamed = open_document(apply_edits(text, edits), language)
        assert not any(each.is_error for each in renamed.diagnostics())
