"""A layout says what each stretch of white space should be. The differences are the edits."""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

from mez.text.lines import LINE_END, Lines
from mez.text.span import Edit, Span

_BYTE_ORDER_MARK = "\ufeff"
_CTRL_Z = "\x1a"


class Gap(NamedTuple):
    """White space that should be some line breaks and then some blanks."""

    span: Span
    breaks: int
    blanks: str = ""
    keeps_empty_line: bool = False
    """If the author left empty lines here, one of them stays."""


class Indentation(NamedTuple):
    size: int = 4
    uses_tabs: bool = False

    def of(self, depth: int) -> str:
        return "\t" * depth if self.uses_tabs else " " * (self.size * depth)


FOUR_SPACES = Indentation()


def edits_for(gaps: Iterable[Gap], lines: Lines) -> Iterator[Edit]:
    text, newline = lines.text, lines.newline
    first, last = text.startswith(_BYTE_ORDER_MARK), len(text) - text.endswith(_CTRL_Z)
    for (start, end), breaks, blanks, keeps_empty_line in gaps:
        start, end = min(max(start, +first), last), min(end, last)
        old = text[start:end]
        if old == newline * breaks + blanks:
            continue
        ends = [*LINE_END.finditer(text, start, end)] if breaks else []
        if not ends:
            yield Edit(Span(start, end), newline * breaks + blanks)
            continue
        # Line by line, so that every line end stays as it is, and a range can take its own share.
        kept = ends[: breaks + keeps_empty_line]
        for line_end in kept:
            if start < line_end.start():
                yield Edit(Span(start, line_end.start()), "")
            start = line_end.end()
        if start < ends[-1].end():
            yield Edit(Span(start, ends[-1].end()), "")
        if text[ends[-1].end() : end] != blanks:
            yield Edit(Span(ends[-1].end(), end), blanks)
