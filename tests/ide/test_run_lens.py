from mez.ide.run_lens import run_lens
from tests.ide.support import fixture


def check(text, language="mez"):
    document, _, spans, _ = fixture(text, language)
    assert run_lens(document) == (spans[0] if spans else None)


def test_at_main():
    check("int f() { return 0; }\nint main() { return 0; }\n    ^^^^", "func")
    check("function int f()\nReturn\nfunction int main()\n             ^^^^\nReturn", "frame")


def test_else_at_the_first_code():
    check("~< note >~\nNum main;\n^^^")
    check("x 1\nWRITE x\n^^^^^^^\nSTOP\n", "acc")


def test_not_where_there_is_nothing_to_run():
    check("~< note >~\n")
    check("; note\n", "stack")
