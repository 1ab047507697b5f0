import re

from mez.ide.inlay_hints import inlay_hints
from mez.text.span import Edit, Span, apply_edits
from tests.syntax.support import open_document

FUNCTIONS = """
int area(int width, int height) { return 0; }
int twice(int n) { return 0; }
int setSize(int size) { return 0; }
int wait(int seconds) { return 0; }
"""


def check(shown, language="mez"):
    """The hints are written «like this»."""
    text = re.sub("«.*?»", "", shown)
    hints = inlay_hints(open_document(text, language), Span(0, len(text)))
    assert apply_edits(text, (Edit.insert(h.offset, f"«{h.label}»") for h in hints)) == shown


def check_calls(shown):
    check(f"int main() {{ {shown} }}{FUNCTIONS}", "func")


def test_parameter_names():
    check_calls(
        "if (wait(«seconds:»1)) print area(«width:»area(«width:»1, «height:»2), «height:»3);"
    )


def test_no_name_where_the_call_says_it():
    check_calls("area(width, box_height); area(maxWidth, «height:»width); twice(2); setSize(3);")


def test_wrong_calls():
    check_calls("area(«width:»1); wait(«seconds:»1, 2); unknown(1); area(«width:»1, );")


def test_grouping():
    check("print(«(»2 ^ 3«)» ^ 2, 1 - 2 - 3);")
    check("void print 10 - «(»3 - «(»2 - 1«))» ; print 1 + 2 + 3 ; return", "void")
    check_calls("wait(«seconds:»(-«(»1 + 2«)»));")


def test_a_grouping_says_why():
    hint, _ = inlay_hints(open_document("print(2 ^ 3 ^ 2);", "mez"), Span(0, 17))
    assert hint.tooltip == "powers are worked out from the left"


def test_only_the_range():
    line = "print(2 ^ 3 ^ 2);\n"
    hints = inlay_hints(open_document(line * 3, "mez"), Span(len(line), 2 * len(line)))
    assert [hint.offset - len(line) for hint in hints] == [6, 11]


def test_a_listing_has_none():
    check("Loadi 1\nStop\n", "stack")
