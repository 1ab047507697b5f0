"""Typing a right program shows no red, and a real mistake is not held back for long."""

import re

import pytest

from mez.document import Document
from mez.ide.in_progress import InProgress
from mez.languages import LANGUAGES
from mez.languages.detection import by_extension
from mez.languages.finding import course
from mez.text.span import Edit
from tests.lsp import courses
from tests.programs.support import ROOT

EXAMPLES = [
    path
    for name in LANGUAGES
    for path in sorted((ROOT / "examples" / name).iterdir())
    if by_extension(path.name) and path.stem != "mistakes"
]
SPREAD_OUT = {
    "mez": 'Num n = 1 +\n    2;\nif (n > 1)\n{\n    print("a",\n        n);\n}\nelse\n{\n}\n',
    "test": "{\n  int n;\n  while (n < 3)\n    n = n + 1;\n  if (n > 1)\n  {\n  }\n}\n",
    "func": "int main()\n{\n    if (1 < 2)\n        print 1;\n    return 0;\n}\n",
    "void": "void\n    var a : 1\n    cond [ a < 2 ]\n        print a ;\nreturn\n",
}


class Typing:
    def __init__(self, language, text=""):
        """`$0` in the text is the cursor."""
        self.cursor = max(0, text.find("$0"))
        self.document = Document(text.replace("$0", ""), language)
        self.progress = InProgress()
        self.red = self._red()

    def type(self, keys):
        """Returns the text at each keystroke that showed red. Enter indents, as editors do."""
        red_after = []
        for key in re.findall(r"\n *|.", keys):
            edit = Edit.insert(self.cursor, key)
            self.progress.before_edit(self.document.text, edit)
            self.document.edit(edit)
            self.cursor += len(key)
            self.red = self._red()
            if self.red:
                red_after.append((self.document.text[: self.cursor][-30:], self.red))
        return red_after

    def _red(self):
        found = self.document.diagnostics()
        held = self.progress.unfinished(self.document, found)
        return [
            e.code for e, is_held in zip(found, held, strict=True) if e.is_error and not is_held
        ]


def typing(text=""):
    return Typing(LANGUAGES["mez"], text)


@pytest.mark.parametrize("path", EXAMPLES, ids=lambda path: path.name)
def test_no_keystroke_of_an_example_is_red(path):
    assert Typing(by_extension(path.name)).type(path.read_text("utf-8")) == []


@pytest.mark.parametrize("name", SPREAD_OUT)
def test_nor_of_statements_that_take_several_lines(name):
    assert Document(SPREAD_OUT[name], LANGUAGES[name]).errors() == []
    assert Typing(LANGUAGES[name]).type(SPREAD_OUT[name]) == []


def test_nor_of_a_course_language():
    for program in (courses.DOUBLE, "start\nbegin\n  say 1 ;\nend\n"):
        assert Typing(course(courses.DEFINITION)).type(program) == []


def test_nor_in_the_middle_of_a_program():
    keys = "if (a > 0) {\n    print(a);\n}"
    assert typing("Num a = 1;\n$0\nprint(a);\n").type(keys) == []


def test_a_mistake_in_a_whole_line_shows_at_once():
    assert typing().type("print(aples);") == [("print(aples);", ["undeclared-variable"])]


@pytest.mark.parametrize(
    ("line", "code"), [("print(1)", "missing-token"), ("print(3 + );", "missing-value")]
)
def test_enter_shows_what_the_line_lacks_and_it_stays(line, code):
    user = typing()
    assert user.type(line) == []
    assert [red for _, red in user.type("\nprint(2);")] == [[code]] * 10


def test_typing_on_another_line_shows_it_too():
    user = typing("\n$0")
    user.type("print(1")
    user.cursor = 0
    user.type("p")
    assert user.red == ["missing-token"]


def test_an_error_that_is_showing_stays_while_it_moves():
    assert len(typing("$0\nprint(x);").type("Num a = 1;")) == 10
