from mez.ide.highlights import highlights
from tests.ide.support import fixture


def check(text, language="mez"):
    marked = fixture(text, language)
    found = highlights(marked.document, marked.offset)
    assert [(span, kind.name.lower()) for span, kind in found] == marked.marked


def test_reads_and_writes():
    check(
        """
        Num $0total = 1;
            ^^^^^ write
        total   =   total + 1;
        ^^^^^ write ^^^^^ read
        scan(Num, total);
                  ^^^^^ write
        """
    )


def test_an_element_is_written_and_its_index_read():
    check("Num $0a = {0, 1};\n    ^ write\na       [a[0]] = 1;\n^ write  ^ read")


def test_a_parameter():
    check("int f(int $0n) {\n          ^ write\nreturn n; }\n       ^ read", "func")


def test_a_function_is_neither_read_nor_written():
    check("int $0f() { return f(); }\n    ^ text       ^ text", "func")


def test_a_listing():
    check(
        """
        COPY $0x       x
             ^ write ^ read
        READ x
             ^ write
        WRITE x
              ^ read
        x 0
        ^ write
        """,
        "acc",
    )
    check("$0top: BR  top\n^^^ text ^^^ text", "acc")
