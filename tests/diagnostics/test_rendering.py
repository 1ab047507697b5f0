"""How an excerpt is drawn. `test_catalogue.py` shows the real messages."""

import re

import pytest

from mez.diagnostics.diagnostic import Diagnostic, Related, Severity
from mez.diagnostics.rendering import COLOURED, PLAIN, render
from mez.text.lines import Lines
from mez.text.span import Span


def rendered(marked, palette=PLAIN, message="this is wrong", name="a.mez"):
    """«The span» is marked so, and ‹a related one› so."""
    text = re.sub("[«»‹›]", "", marked)

    def spans(pattern):
        for match in re.finditer(pattern, marked, re.S):
            start = len(re.sub("[«»‹›]", "", marked[: match.start()]))
            yield Span(start, start + len(match[1]))

    related = tuple(Related(span, "because of this") for span in spans("‹(.*?)›"))
    (span,) = spans("«(.*?)»")
    diagnostic = Diagnostic("some-code", message, span, "mend it", Severity.ERROR, related)
    return render(diagnostic, name, Lines(text), palette)


CASES = {
    "plain": "Num total;\nprint(«totl»);\n",
    "empty span at the end of a line": "print(1)«»\nprint(2);\n",
    "empty file": "«»",
    "several lines": "if (x) «{\n    a;\n}»\n",
    "related on the same line": "Num ‹x›, «x»;\n",
    "related on the next line": "Num «x»;\nNum ‹x›;\n",
    "related far above": "Num ‹x›;" + "\n" * 11 + "Num «x»;\n",
    "tabs": "\tprint(\t«x»);\n",
    "wide characters": 'print("你好😀", «名字»);\n',
    "combining accent": 'print("n\u0303", «x»);\n',
    "no-break space": "Num«\xa0»x;\n",
    "long line": "a + " * 100 + "‹y›" + " + b" * 100 + " + «x»" + " + c" * 100,
}


@pytest.mark.parametrize("case", CASES)
def test_excerpt(case, snapshot):
    assert f"{CASES[case]}\n-----\n{rendered(CASES[case])}" == snapshot


@pytest.mark.parametrize("line_end", ["\r\n", "\r"])
def test_line_ends_make_no_difference(line_end):
    case = CASES["related far above"]
    assert rendered(case.replace("\n", line_end)) == rendered(case)


def test_colour_adds_only_colour():
    case = CASES["related far above"]
    coloured = rendered(case, COLOURED)
    assert "\x1b[1;31merror[some-code]\x1b[0m" in coloured
    assert re.sub("\x1b.*?m", "", coloured) == rendered(case)


def test_control_characters_never_reach_the_terminal():
    text = rendered("\x1b[2J\u202e«x»", message="a\x1b\nb", name="\x07.mez")
    assert text.replace("\n", "").isprintable()
    assert "1 | <U+001B>[2J<U+202E>x\n  | " + " " * 19 + "^\n" in text


def test_size_does_not_grow_with_the_line_or_the_message():
    word = "x" * 1_000_000
    assert len(rendered(f"{word} «{word}» {word}", message=word)) < 1000
