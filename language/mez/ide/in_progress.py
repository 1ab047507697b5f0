"""Which diagnostics may only mean that the user has not finished typing.

Those are the ones that typing on the current line has brought up, for as long as that line is not
a whole statement, and the ones that lines yet to be written can answer.
"""

import re

from mez.diagnostics.catalogue import entries
from mez.diagnostics.diagnostic import Diagnostic
from mez.document import Document
from mez.semantics.analysis import SourceAnalysis
from mez.text.lines import LINE_END
from mez.text.span import Edit, Span

_ANSWERED_BY_LATER_LINES = frozenset(
    {
        *("unclosed-block", "unclosed-comment", "missing-program", "wrong-language"),
        *("missing-main", "missing-return", "undeclared-function", "undefined-label"),
        *("missing-stop", "no-instructions", "unused-variable", "never-read", "read-before-set"),
    }
)
_ENDS = tuple(";.:,}")
"""The marks with which one language or another ends a statement."""
_NOT_BLANK = re.compile(r"\S")

Place = tuple[str, int]
"""A code and an offset, by which a diagnostic is known from one edit to the next."""


class InProgress:
    def __init__(self) -> None:
        self._cursor: int | None = None
        """The end of the last edit, unless the user has stopped since."""
        self.is_holding = False
        self._shown: set[Place] = set()
        self._of_this_line: set[Place] = set()
        """Held back only until the user goes to another line."""

    def before_edit(self, text: str, edit: Edit) -> None:
        if not text or text.isspace():
            # All that is said of an empty file is that it is unfinished.
            self._shown.clear()
        if self._cursor is not None:
            start, end = min(self._cursor, edit.span.start), max(self._cursor, edit.span.end)
            if LINE_END.search(text, start, end):
                self._shown |= self._of_this_line
        self._shown = _moved(self._shown, edit)
        self._of_this_line = _moved(self._of_this_line, edit)
        self._cursor = edit.span.start + len(edit.text)

    def stop(self) -> None:
        """The user has saved or run the program, and so wants to see everything."""
        self._cursor = None

    def unfinished(self, document: Document, found: list[Diagnostic]) -> list[bool]:
        """For each of the document's diagnostics."""
        places = [(each.code, each.span.start) for each in found]
        held: set[Place] = set()
        self._of_this_line = set()
        if self._cursor is not None and (new := set(places) - self._shown):
            held = {
                place
                for place, each in zip(places, found, strict=True)
                if place in new and _awaits_later_lines(document, each, self._cursor)
            }
            line = document.lines.span(document.lines.line_of(self._cursor))
            onwards = {place for place in new - held if place[1] >= line.start}
            if not _is_whole(document, line, self._cursor, {code for code, _ in onwards}):
                self._of_this_line = onwards
                held |= onwards
        self._shown, self.is_holding = set(places) - held, bool(held)
        return [place in held for place in places]


def _awaits_later_lines(document: Document, diagnostic: Diagnostic, cursor: int) -> bool:
    match diagnostic.code:
        case "missing-token" if not _lacks_keyword(diagnostic):
            return False
        case "missing-value" | "missing-token":
            # A body, an operand or a keyword, which may start the next line.
            return _NOT_BLANK.search(document.text, diagnostic.span.end, cursor) is None
        case "unexpected-token" if isinstance(document.analysis, SourceAnalysis):
            # A block that is still open, taken for one too many.
            opener = document.analysis.dialect.grammar.blocks.opener
            return diagnostic.span.of(document.text) == opener
        case "undeclared-variable":
            # Storage follows the instructions.
            return document.language.is_assembly
    return diagnostic.code in _ANSWERED_BY_LATER_LINES


def _lacks_keyword(diagnostic: Diagnostic) -> bool:
    """Or the brace that stands for one."""
    inserted = [edit.text.strip() for fix in diagnostic.fixes[:1] for edit in fix.edits]
    return any(text.isalpha() or text == "{" for text in inserted)


def _is_whole(document: Document, line: Span, cursor: int, codes: set[str]) -> bool:
    """Whether the cursor follows the mark that ends the line, and the line parses."""
    before, after = document.text[line.start : cursor].rstrip(), document.text[cursor : line.end]
    if document.language.is_assembly or after.strip() or not before.endswith(_ENDS):
        return False
    return not any(code in entries() and entries()[code].group == "syntax" for code in codes)


def _moved(places: set[Place], edit: Edit) -> set[Place]:
    (start, end), text = edit
    growth = len(text) - (end - start)
    return {
        (code, at if at <= start else at + growth) for code, at in places if not start < at < end
    }
