from mez.ide.inline_values import inline_values
from mez.text.span import Span
from tests.ide.support import fixture


def check(text, language="mez", first_visible=0):
    """The cursor ends the line where the program waits."""
    document, stopped, spans, _ = fixture(text, language)
    visible = Span(document.lines.starts[first_visible], len(document.text))
    assert [*inline_values(document, visible, stopped)] == spans


def test_up_to_the_waiting_line():
    check(
        """
        Num a = 1, b;
            ^      ^
        b = a;$0
        ^   ^
        print(b);
        """
    )


def test_only_what_is_on_the_screen():
    check("Num a;\na = 1;$0\n^", first_visible=1)
    check("Num a;$0\na = 1;", first_visible=1)


def test_not_what_is_over_or_hidden():
    check(
        """
        { int a; { int b; }
          { int a;
                ^
            write 1;$0
        } }
        """,
        "test",
    )


def test_a_line_that_also_ends_its_scope():
    check("for (Num i = 0;;) {\n         ^\n    print(i); }$0\n          ^")
    check("for (Num i = 0;;) {\n         ^\n    break; }$0")


def test_only_the_running_function():
    check(
        """
        int g;
        int one() { return g; }
        int f(int n) { return one() + g + n; }$0
                  ^                   ^   ^
        """,
        "func",
    )


def test_a_listing():
    check("top: READ x\n          ^\nBR top$0\nx 0", "acc")
