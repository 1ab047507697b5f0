"""Broken statements beyond those whose errors can be shown are skipped, not repaired."""

from random import Random

import pytest

from mez.diagnostics.diagnostic import MAX_SHOWN
from mez.syntax.repair import parser, patience
from mez.text.span import Edit
from tests.syntax.support import assert_as_from_scratch, open_document

LOST_TERMINATORS = {
    "mez": "Num a[2];\nprint(1)\na[0] = 1\n",
    "test": "{ int a;\na = 1\nwrite a\n}",
    "void": "var a : 1 void\na = 2\nprint a\nreturn",
    "func": "int main() {\nprint 1\nreturn 0\n}",
}


def test_the_errors_that_are_shown_all_have_their_fix():
    errors = open_document("print(1;\n" * (MAX_SHOWN + 50), "mez").errors()
    assert len(errors) == MAX_SHOWN + 1
    assert all(error.fixes for error in errors)


@pytest.mark.parametrize("language", LOST_TERMINATORS)
def test_a_lost_terminator_needs_no_search(language, monkeypatch):
    monkeypatch.delattr(parser.RepairingParser, "_search")
    errors = open_document(LOST_TERMINATORS[language], language).errors()
    assert [error.fixes[0].title for error in errors] == ['Insert ";"'] * 2


def test_a_mistake_deep_in_brackets_is_not_read_again_for_each_of_them(monkeypatch):
    tries, seek = [], parser._Trial.seek
    monkeypatch.setattr(parser._Trial, "seek", lambda *given: tries.append(seek(*given)))
    [error] = open_document(f"print({'(1 + ' * 150}1", "mez").analysis.diagnostics()
    assert error.fixes[0].edits[0].text == ")" * 151 + ";"
    assert len(tries) < 50


@pytest.mark.parametrize("seed", range(3))
def test_edits_that_move_the_limit_leave_all_as_from_scratch(seed, monkeypatch):
    monkeypatch.setattr(patience, "PATIENCE", 6)
    random = Random(seed)
    lines = [
        "a = (1;\n",
        "a = 2;\n",
        "print(a)\n",
        "print(a;\n",
        "if (a) {\n  a = * 3;\n  print(a\n}\n",
    ]
    document = open_document("Num a;\n" + "".join(random.choices(lines, k=12)), "mez")
    for _ in range(40):
        line = random.randrange(1, len(document.lines))
        span, new = (
            document.lines.span(line),
            "".join(random.choices(lines, k=random.randint(1, 3))),
        )
        is_removal = random.random() < 0.7 and not {"{", "}"} & {*span.of(document.text)}
        document.edit(Edit(span, "") if is_removal else Edit.insert(span.start, new))
        assert_as_from_scratch(document)
