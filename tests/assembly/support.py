"""Listings with their faults marked: `«` and `»` go round the exact range of each."""

import re

from mez.document import Document
from mez.languages import LANGUAGES
from mez.text.span import Span, apply_edits
from tests.cli.support import mez


def document(language, text, int_bits=None):
    return Document(text, LANGUAGES[language], int_bits)


def lines(text):
    """Short listings are written on one line, with ` | ` for each line end."""
    return text.replace(" | ", "\n") + "\n"


def check(language, marked, *codes):
    """Gives the diagnostics, which must be these and no others."""
    marked = lines(marked)
    marks = [found.start() - count for count, found in enumerate(re.finditer("[«»]", marked))]
    spans = [Span(*marks[at : at + 2]) for at in range(0, len(marks), 2)]
    found = document(language, re.sub("[«»]", "", marked)).diagnostics()
    assert [(each.code, each.span) for each in found] == list(zip(codes, spans, strict=True)), found
    assert all(each.help for each in found)
    return found


def check_fix(language, marked, code, mended):
    """There is one fault, and its first fix leaves none."""
    [fault] = check(language, marked, code)
    assert apply_edits(lines(re.sub("[«»]", "", marked)), fault.fixes[0].edits) == lines(mended)
    check(language, mended)


def output(language, text, tmp_path, stdin=""):
    path = tmp_path / "listing"
    path.write_text(lines(text), "utf-8")
    result = mez("run", path, "--lang", language, "--engine", "step", stdin=stdin)
    assert result.status == 0, result.stderr
    return result.stdout.split()
