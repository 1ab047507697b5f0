from mez.ide.references import references
from tests.ide.support import fixture


def check(text, language="mez"):
    marked = fixture(text, language)
    found = references(marked.document, marked.offset)
    assert [(each.span, "declared" * each.is_declaration) for each in found] == marked.marked


def test_comments_and_texts_do_not_count():
    check(
        """
        Num a[2];
            ^ declared
        $0a[a[0]] = 1; print("a"); ~< a >~
        ^ ^
        """
    )


def test_each_scope_has_its_own():
    check(
        """
        { int a; { write a; int a; write a; } read $0a; }
              ^ declared ^                         ^
        """,
        "test",
    )
    check("for (Num i = 0; i;) {}\nfor (Num $0i = 0;;) {}\n         ^ declared")


def test_calls_before_and_within_a_function():
    check(
        """
        int main() { return f(); }
                            ^
        int $0f() { return f(); }
            ^ declared   ^
        """,
        "func",
    )


def test_in_text_that_cannot_be_read():
    check(
        """
        var $0a : 1
            ^ declared
        void a @ @ a a ; return
             ^     ^ ^
        """,
        "void",
    )


def test_an_undeclared_name_has_none():
    check("print($0a, a);")


def test_every_spelling_of_a_label():
    check(
        """
        jmp $00
            ^
        LABEL0: Loadi 0
        ^^^^^^ declared
        jcxz label0
             ^^^^^^
        """,
        "stack",
    )
