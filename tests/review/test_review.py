"""What takes a look at the whole program: each cause is one error."""

from random import Random

import pytest

from mez.ide.fix_all import fix_all
from mez.review import Review
from mez.text.span import apply_edits
from tests.syntax.support import SOURCE_LANGUAGES, open_document, programs_in, random_edit

JAVA = """import java.util.Scanner;
public class Twice {
    public static void main(String[] args) {
        Scanner in = new Scanner(System.in);
        int n = in.nextInt();
        System.out.println(2 * n);
    }
}
"""
STRANGERS = {
    "Java": JAVA,
    "Python": "def twice(n):\n    return 2 * n\n\nfor i in range(3):\n    print(twice(i))\n",
    "C,": '#include <stdio.h>\nint main() {\n  int n;\n  scanf("%d", &n);\n  printf("%d", n);\n}\n',
    "C++": "#include <iostream>\nusing namespace std;\nint main() {\n  cout << 1;\n}\n",
    "plain text": "My holiday: we went to the sea and it's cold there,\nso we came home.\n",
    "plain text,": "这是我的第一次作业，请老师批改。\n我还没有写完程序。\n",
}
OTHER_GRAMMARS = [
    "prog\nlet x : 1\nopen\n  ask x .\n  say x .\nshut\n",
    "void\nlet x = 0\nbegin\n  read ( x ) :\n  print ( x ) :\nend\n",
    "declare x := 1 ;\nprogram\nstart\n  listen x ;\n  talk x ;\nstop\n",
]


def only_error(text, language="mez"):
    [error] = open_document(text, language).errors()
    return error


def mended(text, language="mez"):
    return apply_edits(text, only_error(text, language).fixes[0].edits)


@pytest.mark.parametrize("language", SOURCE_LANGUAGES)
@pytest.mark.parametrize("name", STRANGERS)
def test_another_language_is_one_error_and_is_left_alone(name, language):
    document = open_document(STRANGERS[name], language)
    [error] = document.diagnostics()
    assert error.message.startswith(f"this looks like {name}")
    assert fix_all(document) == (STRANGERS[name], 0)


@pytest.mark.parametrize("text", OTHER_GRAMMARS)
def test_another_terms_grammar_names_mez_init(text):
    assert "mez init" in only_error(text, "void").help
    assert fix_all(open_document(text, "void")) == (text, 0)


def test_another_of_our_languages_names_its_extension():
    assert ".msct" in only_error("{\n  int a;\n  read a;\n  write a;\n}\n").help


def test_a_beginners_habits_do_not_make_a_stranger():
    text = '#include <stdio.h>\nNum n;\nscanf("%d", &n);\nprintf("%d", n);\nprint(n);\n'
    assert [error.code for error in open_document(text, "mez").errors()] == ["foreign-habit"] * 3


@pytest.mark.parametrize("style", ["{}  ", "{}: ", "{}. ", "{:3} ", "{:<4}", "{:02}\t", "{} | "])
def test_pasted_line_numbers_go_and_the_indentation_stays(style):
    lines = ["Num a = 1;", *["if (a) {", "    print(a);", "}"] * 4]
    text = "".join(f"{style.format(number)}{line}\n" for number, line in enumerate(lines, 1))
    assert only_error(text).code == "line-numbers"
    assert fix_all(open_document(text, "mez")).text.splitlines() == lines


def test_line_numbers_do_not_hide_another_mistake():
    errors = open_document("1 Num a;\n2 a = 1\n3 print(a);\n", "mez").errors()
    assert [error.code for error in errors] == ["line-numbers", "missing-token"]


def test_right_statements_that_start_with_numbers_are_not_numbered_lines():
    text = "1 + 1;\n2 + 2;\n3 + 3;\nprint(1)\n"
    assert only_error(text).code == "missing-token"


def test_a_line_of_full_width_marks_has_one_fix():
    assert mended("print（“a”，1）；\n") == 'print("a",1);\n'


def test_a_name_with_a_space_is_one_error_wherever_it_stands():
    text = "Num my age = 1;\nmy age = my age + 1;\nprint(my age);\n"
    assert mended(text) == text.replace("my age", "myAge")


@pytest.mark.parametrize(
    ("declaration", "meant"),
    [("Num total;", 'print("Hi", total);'), ("", 'print("Hi, total");')],
)
def test_the_checker_chooses_between_readings(declaration, meant):
    assert mended(f'{declaration}print("Hi, total);') == declaration + meant


def test_close_repairs_are_all_offered_and_none_is_preferred():
    error = only_error("Num a = 1;\nprint(2 * (a + 1 + a);\n")
    assert [fix.title[-9:] for fix in error.fixes[:2]] == ['after ")"', 'after "1"']
    assert error.preferred is None
    assert only_error("print(1)\n").preferred


def test_a_lost_brace_in_unindented_code_admits_the_doubt():
    text = "Num a = 1;\nif (a) {\nprint(1);\nprint(2);\nprint(3);\n"
    error = only_error(text)
    assert "line 2" in error.message
    assert error.preferred is None
    places = {apply_edits(text, fix.edits).splitlines().index("}") for fix in error.fixes}
    assert places == {3, 4, 5}


@pytest.mark.parametrize("language", SOURCE_LANGUAGES)
def test_after_any_edits_the_review_is_as_from_scratch(language):
    random = Random(language)
    for text in random.choices(programs_in(language), k=5):
        document = open_document(text, language)
        for _ in range(6):
            document.edit(random_edit(random, document.text))
            assert document.diagnostics() == open_document(document.text, language).diagnostics()


@pytest.mark.parametrize("typed", ["print(su", "if (sum > 1) { sum = su", "sum = sum * (su "])
def test_a_line_that_is_being_typed_has_no_fix_tried_out(typed, monkeypatch):
    tried = []
    monkeypatch.setattr(Review, "_diagnostics_of", lambda _, text: tried.append(text) or [])
    document = open_document(f"Num sum = 1;\n{typed}\nprint(sum);\n", "mez")
    assert (len(document.errors()) > 1, tried) == (True, [])
