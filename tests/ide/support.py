"""Cursor fixtures: a short program with `$0` for the cursor, and carets under expected ranges.

    Num total = 1;
        ^^^^^ write
    print(tot$0al);
          ^^^^^ read

Carets count columns as if the `$0` were not there.
"""

import re
from textwrap import dedent
from typing import NamedTuple

from mez.document import Document
from mez.text.span import Span
from tests.syntax.support import EVERY_LANGUAGE

CURSOR = "$0"
_CARETS = re.compile(r"(\^+)([^^]*)")


class Fixture(NamedTuple):
    document: Document
    offset: int | None
    spans: list[Span]
    notes: list[str]
    """The words after each run of carets."""

    @property
    def marked(self):
        return list(zip(self.spans, self.notes, strict=True))


def fixture(marked_text, language="mez"):
    text, line_start, offset, marks = "", 0, None, []
    for line in dedent(marked_text).removeprefix("\n").splitlines(keepends=True):
        if line.lstrip().startswith("^"):
            for found in _CARETS.finditer(line):
                marks.append((Span(*found.span(1)).shifted(line_start), found[2].strip()))
            continue
        line_start = len(text)
        if CURSOR in line:
            offset = line_start + line.index(CURSOR)
        text += line.replace(CURSOR, "")
    marks.sort()
    document = Document(text, EVERY_LANGUAGE[language])
    return Fixture(document, offset, [span for span, _ in marks], [note for _, note in marks])
