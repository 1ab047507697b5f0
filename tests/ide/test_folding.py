from mez.ide.folding import folds
from tests.ide.support import fixture


def check(text, expected, language="mez"):
    """Lines count from 1, as in `"1-3 4-5c"`, where `c` marks a comment."""
    found = folds(fixture(text, language).document)
    assert " ".join(f"{a + 1}-{b + 1}{'c' * comment}" for a, b, comment in found) == expected


def test_each_branch_folds_and_its_closer_stays_in_view():
    check(
        """
        if (a) {
            for (;;) {
                b;
            }
        } else if (c) { d; } else {
            e;
        }
        """,
        "1-4 2-3 5-6",
    )


def test_a_block_folds_from_its_head():
    check("int main()\n{\n    return 0;\n}\n", "1-3", "func")
    check("void\n  iter [ 1 < 2 ]\n  void\n    print 1 ;\n  return ;\nreturn", "1-5 2-4", "void")


def test_one_fold_for_a_line():
    check("{{\na;\n}\n}", "1-3")


def test_a_block_that_is_never_closed():
    check("if (a) {\n    b;\n    c;\n", "1-3")


def test_comments():
    check(
        """
        // one
        // two

        // alone
        int a; // beside
        // three
        // four
        /* five */

        /* six
           seven
           eight */ int b;
        """,
        "1-2c 6-8c 10-11c",
        "func",
    )


def test_comment_marks_in_text_are_text():
    check('print("~<");\nprint(">~"); ~< "\n>~', "2-3c")


def test_windows_and_old_mac_line_ends():
    check("& a\r\n& b\r& c\r\nvoid\r\nprint 1 ;\r\nreturn", "1-3c 4-5", "void")


def test_a_listing():
    check(
        """
        ; one
        ; two
        function int f()
        first:
                Push 1
        second: Pop
                Return

        function int main()
                Return
        """,
        "1-2c 3-7 4-5 6-7 9-10",
        "frame",
    )
