from mez.ide.selection import selection_ranges
from tests.ide.support import fixture


def check(text, expected, language="mez"):
    """`expected` leaves out the last range, which is the whole text."""
    document, offset, _, _ = fixture(text, language)
    found = [span.of(document.text) for span in selection_ranges(document, offset)]
    assert found == [*expected, document.text]


def test_from_a_name_to_the_program():
    check(
        "if (1) { a = 2 * (b$0c + 3); d; }\n",
        [
            *("bc", "bc + 3", "(bc + 3)", "2 * (bc + 3)", "a = 2 * (bc + 3)", "a = 2 * (bc + 3);"),
            *("a = 2 * (bc + 3); d;", "{ a = 2 * (bc + 3); d; }"),
            "if (1) { a = 2 * (bc + 3); d; }",
        ],
    )


def test_a_word_wins_over_the_mark_beside_it():
    check("-$0a;", ["a", "-a"])
    check("a$0+1;", ["a", "a+1"])


def test_text_and_items():
    check('print(1, "a$0 b");', ["a b", '"a b"', '1, "a b"'])
    check("f($0a, b);", ["a", "a, b", "f(a, b)"], "func")


def test_a_comment():
    check("{ a; ~< no$0te >~ b; }", ["~< note >~", "a; ~< note >~ b;"])


def test_blanks_and_nothing():
    check("a;\n\n$0\n", [])
    check("$0", [])


def test_a_listing():
    check(
        "function int main()\ntop: Push 1$02 ; note\nReturn\n",
        [
            *("12", "Push 12", "top: Push 12", "top: Push 12 ; note"),
            "function int main()\ntop: Push 12 ; note\nReturn",
        ],
        "frame",
    )
