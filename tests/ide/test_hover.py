import pytest

from mez.ide.hover import hover
from mez.languages import LANGUAGES
from tests.ide.support import fixture
from tests.syntax.support import SOURCE_LANGUAGES, open_document


def check(text, code, *prose, language="mez"):
    document, offset, spans, _ = fixture(text, language)
    found = hover(document, offset)
    assert found.description[:2] == (code, prose)
    assert spans in ([], [found.span])


def comment(text, language="mez"):
    document, offset, _, _ = fixture(text, language)
    return hover(document, offset).description.prose[:-1]


def test_a_variable():
    check(
        """
        unsigned Num low = 1, high = 2 * low;
        print("😀", hi$0gh);
                   ^^^^
        """,
        "unsigned Num high = 2 * low",
        "A variable that holds a number, declared on line 1.",
    )


def test_an_array():
    summary = "An array of texts, numbered from 0 to 1, declared on line 1."
    check('Str s = {"x", "y"}; print($0s[0]);', 'Str s = {"x", "y"}', summary)


def test_the_nearest_declaration_counts():
    summary = "A variable that holds a whole number, declared on line 2."
    check("{ int a = 1;\n{ int a = 2; write a$0; } }", "int a = 2", summary, language="test")
    check("var a : 1\nvoid var a : 2 print $0a ; return", "var a : 2", summary, language="void")
    check("{\nfor (int i = 0; $0i; i = 0); }", "int i = 0", summary, language="test")


def test_a_function_and_its_parameter():
    text = "int main() { return $0half(1); }\nfloat half(int n) { return n / 2.0; }"
    summary = "A function that returns a number, declared on line 2."
    check(text, "float half(int n)", summary, language="func")
    summary = "A parameter that holds a whole number, declared on line 1."
    check("int f(int n) { return $0n; }", "int n", summary, language="func")


def test_broken_code():
    summary = "A variable that holds a number, declared on line 1."
    check("int a = 3\nif (a$0 {", "Num a = 3", summary)
    check("int f(x) { return $0x; }", "x", "A parameter, declared on line 1.", language="func")


def test_a_long_declaration_is_cut_short():
    document, offset, _, _ = fixture(f"Num $0a = {{{'1, ' * 999}1}};")
    assert len(hover(document, offset).description.code) < 250


@pytest.mark.parametrize(
    ("language", "text", "expected"),
    [
        ("mez", "~< One\n   two.\n\n   Three. >~\nNum $0a;", ("One\ntwo.", "Three.")),
        ("mez", "~< One >~\r\n~< two >~\r\nNum $0a; ~< beside >~", ("One\ntwo",)),
        ("mez", "Num b; Num $0a; ~< beside >~", ("beside",)),
        ("mez", "Num $0b; Num a; ~< of a >~", ()),
        ("mez", "Num b; ~< of b >~\nNum $0a;", ()),
        ("mez", "~< far >~\n\nNum $0a;", ()),
        ("mez", "~< the loop >~\nfor (Num $0i = 0;;) {}", ()),
        ("mez", "~< *a* <b>c</b> [d](e) >~ Num $0a;", ("*a* <b>c</b> [d](e)",)),
        ("test", "{\n/**\n * One\n *   two\n */\nint $0a; }", ("One\n  two",)),
        ("void", "& One\nvar $0a : 1 void print a ; return", ("One",)),
        ("func", "/// One\nint $0f(int n) {}", ("One",)),
        ("func", "int $0f(int n) // beside\n{}", ("beside",)),
        ("func", "// of f\nint f(int $0n) {}", ()),
        ("acc", "STOP\n; One\n$0x 5", ("One",)),
        ("frame", "global int $0g ; beside", ("beside",)),
    ],
)
def test_the_comment_on_a_declaration(language, text, expected):
    assert comment(text, language) == expected


def test_a_keyword_has_an_example():
    document, offset, _, _ = fixture("for (;;) { bre$0ak; }")
    code, (meaning,), example = hover(document, offset).description
    assert (code, meaning) == ("break", "Leaves the innermost loop at once.")
    assert "break;" in example


def test_where_two_words_meet_the_second_is_under_the_pointer():
    check("Num a; a = a$0*a;\n            ^", "*", "Multiplies.")
    check("void cond [ 1 = $0 < 2 ]\n              ^^^^", "=<", "Is at most.", language="void")


@pytest.mark.parametrize("language", SOURCE_LANGUAGES)
def test_every_keyword_and_operator_is_explained(language):
    lexicon = open_document("", language).analysis.dialect.grammar.lexicon
    for word in (lexicon.keywords | lexicon.operators) - set("(){}[];,:"):
        assert hover(open_document(f"a {word}", language), 2).description.example, word


@pytest.mark.parametrize(
    "text", ["$0", "Num a; $0 ", "Num a; ~< $0a if >~", 'Num a; print("$0a");', "print($0unknown);"]
)
def test_nothing_to_say(text):
    assert hover(*fixture(text)[:2]) is None


def test_an_instruction_and_its_effect_on_the_stack():
    check(
        "BR$0F 0\n^^^",
        "jcxz label",
        "Pops a value, and goes on at the label if it is 0 (false).",
        "Stack, with the top on the right: condition → nothing",
        language="stack",
    )


@pytest.mark.parametrize("language", [name for name in LANGUAGES if name not in SOURCE_LANGUAGES])
def test_every_instruction_is_explained_even_without_its_operands(language):
    for opcode in open_document("", language).analysis.machine.opcodes:
        assert opcode.name in hover(open_document(opcode.name, language), 0).description.code


def test_names_in_a_listing():
    summary = "A label for location 1, defined on line 2."
    check("BR $0done\ndone: STOP", "done: STOP", summary, language="acc")
    check("Load $03\nSto 3", "3", "A memory cell, first set on line 2.", language="stack")
    head = "function int f(int n)"
    check(f"{head}\nPush $0n", head, "A parameter, declared on line 1.", language="frame")
