"""Mistakes that no lost mark explains: one error each, and first fixes that give what was meant."""

import pytest

from mez.text.span import apply_edits
from tests.benchmarks.mistakes import is_restored
from tests.syntax.support import open_document

AROUND = {
    "mez": 'Num a = 1, b = 2;\nStr s = "";\nNum m[2] = {1, 2};\n%s\nprint(a, b, s, m[0]);\n',
    "test": "{\nint a = 1;\nint b = 2;\n%s\nwrite a + b;\n}\n",
    "void": "var a : 1\nvar b : 2\nvoid\n%s\nprint a + b ;\nreturn\n",
    "func": "%s\nint main() {\n    return g(1, 2);\n}\n",
}
COUNT = "for (Num i = 0; i < 3; i = i + 1) { print(i); }"
SUM = "int g(int a, int b) { return a + b; }"
MEANT = {
    "mez": [
        ('print("Age: , a);', 'print("Age: ", a);'),
        ('print("Age ", a");', 'print("Age ", a);'),
        ('print("Say "yes" now");', r'print("Say \"yes\" now");'),
        ('print("I am "a" years");', 'print("I am ", a, " years");'),
        ('print("a is , a, " and b ", b);', 'print("a is ", a, " and b ", b);'),
        ("print(\"yes');", 'print("yes");'),
        ("print('it's');", 'print("it\'s");'),
        ("print('I'm ', a, ', aren't I');", 'print("I\'m ", a, ", aren\'t I");'),
        ("s = 'don't, won't';", "s = \"don't, won't\";"),
        ('print("one\ntwo");', r'print("one\ntwo");'),
        ('print("a" a "b" b);', 'print("a", a, "b", b);'),
        ('print("a"), a;', 'print("a", a);'),
        ("print(a;)", "print(a);"),
        ("if (a > 1) && (b > 1) { }", "if ((a > 1) && (b > 1)) { }"),
        ("if (a > 2 && < 9) { }", "if (a > 2 && a < 9) { }"),
        ("if (a = = 2) { }", "if (a == 2) { }"),
        ("if (a === 2) { }", "if (a == 2) { }"),
        ("if (a is not b) { }", "if (a != b) { }"),
        ("if (a not equals b) { }", "if (a != b) { }"),
        ("if ((a > 1 && b != 0 || a % 4 == 0) { }", "if ((a > 1 && b != 0) || a % 4 == 0) { }"),
        ("if ((a > b + 1 && (b < 9)) { }", "if ((a > b + 1) && (b < 9)) { }"),
        ("if (a < 3 || a > 9) && b == 2) { }", "if ((a < 3 || a > 9) && b == 2) { }"),
        ("if ((a > b + 1) { }", "if ((a > b + 1)) { }"),
        ("if (a + 1 > b)) { }", "if (a + 1 > b) { }"),
        ("if (m[a > b) { }", "if (m[a] > b) { }"),
        ('if (s.equals("x")) { }', 'if (s == "x") { }'),
        ("if (a) (\n    print(1);\n)", "if (a) { print(1); }"),
        ("if (a) {\n    print(1);\n}\n}", "if (a) { print(1); }"),
        ("if (a) {}\n    print(1);\n}", "if (a) { print(1); }"),
        ("if (a) {{\n    print(1);\n}", "if (a) { print(1); }"),
        ("for (Num i = 0, i < 3, i = i + 1) { print(i); }", COUNT),
        ("for (Num i = 0; i < 3; i = i + 1; a = 2) { print(i); }", COUNT),
        ("for i in range(3) { print(i); }", COUNT),
        ("a = m(b - 1);", "a = m[b - 1];"),
        ("if (s == yes) { }", 'if (s == "yes") { }'),
        ("a =+ b;", "a = a + b;"),
        ("a + b = a;", "a = a + b;"),
        ("a = b; * 2;", "a = b * 2;"),
        ("a = (6 / 3 + (b + 1) * 2));", "a = (6 / 3 + (b + 1) * 2);"),
        ("a = [a + b] * 2;", "a = (a + b) * 2;"),
        ('s = "a"\n    "b";', 's = "a" + "b";'),
        ("Num my sum = 5;\nprint(my_sum);", "Num my_sum = 5; print(my_sum);"),
        ("Numc = 3; print(c);", "Num c = 3; print(c);"),
        ("int[] c = new int[3]; print(c[0]);", "Num c[3]; print(c[0]);"),
        ('var c = "x"; print(c);', 'Str c = "x"; print(c);'),
        ("System.out.println(a);", "print(a);"),
        ('cout << "a is " << a << endl;', 'print("a is ", a);'),
        ("cin >> a;", "scan(Num, a);"),
        ('print(f"a is {a}");', 'print("a is ", a);'),
        ("Add the two numbers", "~< Add the two numbers >~"),
        ("～《 note 》～", "~< note >~"),
    ],
    "test": [
        ("a = a // 2;", "a = a / 2;"),
        ("cin >> a >> b;", "read a; read b;"),
        ("／＊ note ＊／", "/* note */"),
        ("if (a) then write a;", "if (a) write a;"),
        (
            "if (a)\n    write a;\n    write b;\nelse\n    write 0;",
            "if (a) { write a; write b; } else write 0;",
        ),
    ],
    "void": [
        ("cond [ a < = b ] print a ;", "cond [ a = < b ] print a ;"),
        ("cond [ a < b ] {\n    print a ;\n}", "cond [ a < b ] void print a ; return ;"),
        ("int c = 0 ;\nprint c ;", "var c : 0 print c ;"),
    ],
    "func": [
        ("int g(int a; int b) { return a + b; }", SUM),
        ("int g(a, b) { return a + b; }", SUM),
        ("int g(a: int, b: int) { return a + b; }", SUM),
        ("int g(int a, int b) ) { return a + b; }", SUM),
        ("public static int g(int a, int b) { return a + b; }", SUM),
        (SUM + ";", SUM),
        ("int g(float a, b) { return a < b; }", "int g(float a, float b) { return a < b; }"),
        ("int h { return 1; }\n" + SUM, "int h() { return 1; }\n" + SUM),
        ("int g(int a, int b) { a : = b; return a; }", "int g(int a, int b) { a := b; return a; }"),
    ],
}


@pytest.mark.parametrize(
    ("language", "wrong", "right"),
    [(language, *case) for language, cases in MEANT.items() for case in cases],
)
def test_one_error_whose_fixes_give_what_was_meant(language, wrong, right):
    broken, meant = (open_document(AROUND[language] % text, language) for text in (wrong, right))
    assert len(broken.errors()) == 1
    assert is_restored(broken, meant)


@pytest.mark.parametrize(
    ("language", "wrong", "keyword"),
    [
        ("mez", "Num c = scan();\nprint(c);", "scan"),
        ("mez", "Num c = scan(Num);\nprint(c);", "scan"),
        ("mez", "if (scan(Num, a) > 0) { }", "scan"),
        ("mez", "for (; a != 0; scan(Num, a)) { }", "scan"),
        ("mez", "for (scan(Num, a); a > 0; a = a - 1) { }", "scan"),
        ("mez", "for (; a < 3; print(a)) { a = a + 1; }", "print"),
        ("test", "int c = read();\nwrite c;", "read"),
        ("test", "for (a = 1; a != 0; read a) write a;", "read"),
        ("func", "int g(int a, int b) { return a + read(); }", "read"),
    ],
)
def test_input_or_output_in_place_of_a_value_is_one_error(language, wrong, keyword):
    errors = open_document(AROUND[language] % wrong, language).errors()
    assert [each.message for each in errors] == [f'"{keyword}" is a statement, and has no value']


def test_a_condition_in_words_is_mended_word_by_word():
    texts = "if (a is not 3 and b is 2) { }", "if (a != 3 && b == 2) { }"
    assert is_restored(*(open_document(AROUND["mez"] % text, "mez") for text in texts))


def test_only_a_statement_with_a_condition_is_said_to_have_one():
    (error,) = open_document("Num a = 5;\nprint(a) // 2\n", "mez").errors()
    assert "condition" not in error.message


@pytest.mark.parametrize(
    ("language", "text", "message"),
    [
        ("mez", "Num g[3][3];", "MEZ has no arrays with rows and columns"),
        ("mez", "Num g[9]; g[0][1] = g[1][0];", "MEZ has no arrays with rows and columns"),
        ("mez", "Num g[9]; print(g[0, 1]);", "MEZ has no arrays with rows and columns"),
        ("mez", "Num g[4] = {{1, 2}, {3, 4}};", "MEZ has no arrays with rows and columns"),
        ("mez", "Num g[2][2] = {{1, 2}, {3, 4}};", "MEZ has no arrays with rows and columns"),
        (
            "mez",
            "Num g[3][1] = {\n    {1},\n    {2},\n    {3}\n};",
            "MEZ has no arrays with rows and columns",
        ),
        ("test", "function int f() { }\nmain() { call f(); }", "TEST has no functions with a type"),
        (
            "test",
            "function f() { }\nmain() { int a; a = call f(); }",
            '"call" is a statement, and has no value',
        ),
        ("test", "function void f() { }\nmain() { }", "TEST has no functions with a type"),
        ("test", "function () { }\nmain() { }", 'missing a name after "function"'),
        ("test", "function f(int a) { }\nmain() { }", "TEST has no functions with parameters"),
        (
            "test",
            "function f() { }\nmain() { call f(1); }",
            "TEST has no functions with parameters",
        ),
        ("test", "function f() { }\nmain() { call f; }", 'missing "(" after "f"'),
        ("test", "{ int a; if (a > 1 and a < 5) write a; }", 'TEST has no "and"'),
        ("func", "int main() { if (1 > 2 or 2 > 1) print 1; return 0; }", 'Func has no "or"'),
        ("void", "var a : 1 void cond [ a = 1 or a = 3 ] print a ; return", 'Void has no "or"'),
        ("void", "var a : 1 void cond [ a = 1 || a = 3 ] print a ; return", 'Void has no "||"'),
        ("mez", "Num g[3]; print(g.length);", 'MEZ has no ".length"'),
        ("mez", 'Str s = "a"; print(s.size() - 1);', 'MEZ has no ".size"'),
        ("func", "int main() { print 'x'; return 0; }", "Func has no text in single quotes"),
    ],
)
def test_the_error_names_what_the_language_lacks(language, text, message):
    assert [each.message for each in open_document(text, language).errors()] == [message]


def test_a_function_with_a_type_becomes_one_without():
    wrong, right = "int f() { }\nint main() { call f; }", "function f() { }\nmain() { call f(); }"
    assert is_restored(open_document(wrong, "test"), open_document(right, "test"))


def test_an_unfinished_line_in_an_unclosed_block_is_completed_as_in_a_closed_one():
    line, block = open_document("Num a = 1;\nif (a) {\n  print(a\n", "mez").errors()
    assert line.fixes[0].edits[0].text == ");"
    assert block.code == "unclosed-block"


def test_a_name_alone_on_its_line_is_not_the_type_of_the_line_below():
    [error] = open_document("Num a = 1;\nnum\na = 2;\n", "mez").errors()
    assert error.message == '"num" by itself is not a statement'


@pytest.mark.parametrize(
    "text",
    [
        'Num NAME = 1;\nprint("my-sum", NAME);\n',
        "Num NAME;\nscan(Num, NAME);\nNAME = NAME * 2;\nprint(NAME);\n",
    ],
)
def test_a_name_with_a_hyphen_is_one_error_and_is_mended_wherever_it_is_used(text):
    broken = open_document(text.replace("NAME", "my-sum"), "mez")
    (error,) = broken.errors()
    assert apply_edits(broken.text, error.fixes[0].edits) == text.replace("NAME", "mySum")


def test_a_number_in_the_place_of_a_name_is_one_error():
    [error] = open_document("void scan 5 ; return", "void").errors()
    assert error.message == 'expected a name after "scan", but found "5"'
