from tests.cli.support import mez
from tests.programs.support import CORRECT_EXAMPLES

TIDY = "Num x = 1;\nprint(x);\n"
UNTIDY = "Num x=1;\n  print( x );\n"
BROKEN = "Num x=;\n"


def test_formats_in_place(write):
    untidy, tidy = write("a.mez", UNTIDY), write("b.mez", TIDY)
    assert mez("fmt", ".") == (0, "formatted a.mez\n1 of 2 files changed.\n", "")
    assert untidy.read_text() == tidy.read_text() == TIDY


def test_check_changes_nothing(write):
    path = write("a.mez", UNTIDY)
    assert mez("fmt", "--check", path)[:2] == (1, "would format a.mez\n1 of 1 file would change.\n")
    assert path.read_text() == UNTIDY
    assert mez("fmt", "--check", write("b.mez", TIDY)).status == 0


def test_broken_code_is_left_alone_and_named(write):
    path = write("a.mez", BROKEN)
    status, _, stderr = mez("fmt", path)
    assert (status, path.read_text()) == (1, BROKEN)
    assert "a.mez" in stderr


def test_standard_input_always_comes_back():
    assert mez("fmt", "-", stdin=UNTIDY) == (0, TIDY, "")
    assert mez("fmt", "-", "--lang", "mez", stdin=BROKEN)[:2] == (1, BROKEN)


def test_the_examples_are_tidy():
    paths = [each.path for each in CORRECT_EXAMPLES]
    assert mez("fmt", "--check", *paths).stdout == f"0 of {len(paths)} files would change.\n"
