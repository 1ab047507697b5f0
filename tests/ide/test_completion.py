from random import Random

import pytest

from mez.ide.completion import MOST_ITEMS, complete
from mez.ide.completion.items import ItemKind
from mez.ide.names import names_in
from mez.languages import LANGUAGES
from mez.text.span import Edit, Span
from tests.ide.support import fixture
from tests.syntax.support import SOURCE_LANGUAGES, open_document, programs_in

NAMES = "Num n; Str s; "
CONSTANTS = "true false null"


def offered(text, language="mez"):
    return {item.label: item for item in complete(*fixture(text, language)[:2]).items}


def check(text, expected, language="mez"):
    """All the labels, in their order."""
    assert " ".join(offered(text, language)) == expected


def test_the_start_of_a_statement():
    check(f"{NAMES}$0", "Num Str if for print scan unsigned signed auto register n s")
    check("{ int a; $0 }", "int if while for read write a", "test")
    check("void var a : 1\n$0", "var void scan print cond iter return a", "void")
    check("int f(int a) { $0 }", "int float if while print read return a f", "func")


def test_what_is_typed_narrows_it_down():
    names = "Num Total, subtotal, tally, totals; "
    check(f"{names}print(tot$0", "totals Total subtotal")
    check(f"{names}print(tly$0", "tally")
    check("num$0", "Num")


def test_only_what_is_in_scope_and_the_innermost_first():
    check("{ int a; { int b; } { int c; write $0; int d; } int e; }", "c a", "test")
    check("{ for (int i = 0; $0", "i", "test")
    check("{ int a; for (int i = 0; i; i = 0) write i; write $0 }", "a", "test")
    check("int main() { print $0 } int later() {}", "later main", "func")


def test_a_hidden_name_is_offered_once():
    assert offered("float a; int f(int a) { print $0", "func")["a"].detail == "int"


def test_a_starting_value_cannot_use_its_own_variable():
    check("Num a = 1, b = $0, c;", f"a {CONSTANTS}")


@pytest.mark.parametrize("text", ["s = $0", "Str t = $0", "if (s == $0", "print(s + $0"])
def test_where_text_is_wanted(text):
    check(NAMES + text, f"s n {CONSTANTS}")


@pytest.mark.parametrize("text", ["z = $0", "print(2 * $0", "z = -$0", "s[$0"])
def test_where_a_number_is_wanted(text):
    check(f"Num z; Str s; {text}", f"z s {CONSTANTS}")


def test_arguments_and_results_have_types():
    head = "float f(int z, float y) { "
    check(head + "f($0", "z y f", "func")
    check(head + "f(1, $0", "y f z", "func")
    check(head + "return $0", "y f z", "func")


def test_input():
    check(f"{NAMES}scan($0", "Num Str")
    check(f"{NAMES}scan(Str, $0);", "s")
    check("int f(int a) { read $0", "a", "func")


def test_types():
    check("unsigned $0", "Num Str")
    check("Num a; for ($0", "Num Str a")
    check("int f(int a, $0", "int float", "func")


@pytest.mark.parametrize(
    "text",
    [
        *("Num $0", "Num a, n$0", "n $0", "n = 1$0", "n = 1.$0", "if $0", "if (n) $0"),
        *('print("$0', 'print("n$0");', "~< $0", "~< n$0 >~", "// n$0"),
    ],
)
def test_nothing_fits(text):
    check(NAMES + text, "")


def test_after_a_comment_and_after_a_missing_semicolon():
    check("~< note >~ pri$0", "print")
    check("Num total = 1\ntot$0\nprint(1);", "total")


def test_break_only_in_a_loop():
    check("for (;;) { if (1) { b$0", "break")
    check("for (;;) {} b$0", "")


def test_else_only_after_a_branch():
    check("if (1) {} el$0", "else else if")
    check("if (1) {} else if (2) {}\nel$0", "else else if")
    check("if (1) {} else {} el$0", "")
    check("if (1) {} else $0", "if")
    check("{ if (1) write 1; el$0 }", "else else if", "test")


def test_declarations_only_where_the_language_has_them():
    check("void print 1 ; va$0 return", "", "void")
    check("int f() { f(); flo$0 }", "", "func")
    check("int f() { if (1) { flo$0 } }", "", "func")
    check("void cond [ 1 < 2 ] $0", "void scan print cond iter", "void")


def test_outside_the_code():
    check("$0", "program", "test")
    check("{ int a; } $0", "", "test")
    check("var a : 1\n$0", "var void", "void")
    check("int g;\n$0", "function main int float", "func")
    check("int main() {}\n$0", "function int float", "func")


@pytest.mark.parametrize(
    ("language", "text", "label", "snippet"),
    [
        ("mez", "$0", "if", "if (${1:condition}) {\n\t$0\n}"),
        ("mez", "i$0 (1) {}", "if", ""),
        ("mez", "Num a[2]; print($0", "a", "a[$1]"),
        ("mez", "Num a[2]; print(a$0[0]);", "a", ""),
        ("mez", "Num a[2]; $0", "a", ""),
        ("void", "var a : 1\n$0", "void", "void\n\t$0\nreturn"),
        ("void", "v$0\nprint 1 ; return", "void", ""),
        ("void", "void\n$0\nreturn", "void", "void\n\t$0\nreturn ;"),
        ("func", "int f(int a, int b) { $0", "f", "f(${1:a}, ${2:b})"),
        ("func", "int f(int a) { f$0(1); }", "f", ""),
        ("acc", "STOP\n$0", "COPY", "COPY ${1:target} ${2:source}"),
        ("acc", "CO$0 a b", "COPY", ""),
    ],
)
def test_a_snippet_adds_only_what_is_missing(language, text, label, snippet):
    assert offered(text, language)[label].snippet == snippet


def test_a_nested_loop_takes_a_free_counter():
    assert "${1:j}" in offered("for (Num i = 0;;) { $0 }")["for"].snippet


@pytest.mark.parametrize("language", LANGUAGES)
def test_an_empty_file_offers_a_correct_program(language):
    item = offered("pro$0", language)["program"]
    assert item.kind is ItemKind.SNIPPET
    assert open_document(item.description.code, language).diagnostics() == []


def test_an_item_shows_its_type_and_comment():
    item = offered("~< Of each day. >~\nNum marks[7];\nprint($0")["marks"]
    assert (item.detail, item.description.prose[0]) == ("Num[7]", "Of each day.")


def test_a_long_list_is_cut_short():
    names = "".join(f"Num a{number};" for number in range(200))
    found = complete(*fixture(f"{names} print(a$0")[:2])
    assert (len(found.items), found.is_incomplete) == (MOST_ITEMS, True)
    found = complete(*fixture(f"{names} print(a199$0")[:2])
    assert (len(found.items), found.is_incomplete) == (1, False)


def test_instructions_follow_the_case_of_the_listing():
    check("lo$0", "Load Loadi", "stack")
    check("IN\ntop: lo$0", "LOAD LOADI", "stack")


def test_operands():
    check("top: BR $0\nx 0", "top", "acc")
    check("top: COPY x $0\nx 0\ny 0", "x y", "acc")
    check("Sto sum\nLoad s$0", "sum", "stack")
    listing = (
        "global int g\nglobal int a[2]\nfunction int f(int m)\nother:\nfunction int main(int n)\n"
    )
    check(listing + "Push $0", "n g", "frame")
    check(listing + "own: Goto $0", "own", "frame")
    check(listing + "Call $0", "f main", "frame")
    check("global $0", "int float text unsigned", "frame")


@pytest.mark.parametrize(
    "text", ["Stop $0", "; lo$0", "Loadi $0", "lo$0: Stop", "Sto a\nLoad a $0"]
)
def test_nothing_fits_in_a_listing(text):
    check(text, "", "stack")


@pytest.mark.parametrize("language", SOURCE_LANGUAGES)
def test_while_a_line_is_typed_each_word_of_it_is_offered(language):
    random = Random(0)
    for text in random.choices(programs_in(language), k=30):
        document = open_document(text, language)
        if any(diagnostic.is_error for diagnostic in document.diagnostics()):
            continue
        analysis, lines = document.analysis, document.lines
        names = names_in(document).within(Span(0, len(text)))
        words = [found.span for found in names if not found.is_declaration]
        words += [
            token.span(at)
            for token, at in analysis.source.stream.from_offset(0)
            if token.kind in analysis.dialect.grammar.lexicon.keywords
        ]
        for word in random.sample(words, min(5, len(words))):
            cursor = random.randint(*word)
            rest = Span(cursor, lines.span(lines.line_of(cursor)).end)
            document.edit(Edit(rest, ""))
            assert word.of(text) in [item.label for item in complete(document, cursor).items]
            document.edit(Edit.insert(cursor, rest.of(text)))


def test_functions_of_test():
    functions = "function f() { }\nmain() { int a; "
    check(functions + "$0 }", "int if while for read write call a", "test")
    check(functions + "call $0 }", "f main", "test")
    check(functions + "write $0 }", "a", "test")
    check("function f() { }\n$0", "function main", "test")
    check("fun$0", "function", "test")
