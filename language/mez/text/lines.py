"""A text with its line starts. Only LF, CRLF and CR end a line, as in LSP."""

import re
from bisect import bisect_left, bisect_right
from itertools import accumulate

from mez.text.difference import difference
from mez.text.span import Edit, Span, shifted

LINE_END = re.compile(r"\r\n?|\n")


class Lines:
    """Lines and columns count from 0, and columns count code points."""

    __slots__ = ("starts", "text")

    def __init__(self, text: str, starts: list[int] | None = None) -> None:
        self.text = text
        self.starts = starts or _line_starts(text)

    def __len__(self) -> int:
        return len(self.starts)

    def line_of(self, offset: int) -> int:
        return bisect_right(self.starts, offset) - 1

    def position(self, offset: int) -> tuple[int, int]:
        line = self.line_of(offset)
        return line, offset - self.starts[line]

    def offset(self, line: int, column: int) -> int:
        """A position past the end of its line, or of the text, means that end."""
        start, end = self.span(line)
        return min(start + column, end)

    def span(self, line: int) -> Span:
        """The line without its line end."""
        if line + 1 >= len(self.starts):
            end = len(self.text)
            return Span(self.starts[-1] if line < len(self.starts) else end, end)
        end = self.starts[line + 1]
        return Span(self.starts[line], end - (2 if self.text.endswith("\r\n", 0, end) else 1))

    def line(self, line: int) -> str:
        return self.span(line).of(self.text)

    @property
    def newline(self) -> str:
        """The line end that new lines should use: the first one in the text."""
        return self.text[self.span(0).end : self.starts[1]] if len(self.starts) > 1 else "\n"

    def with_own_line_ends(self, edit: Edit) -> Edit:
        """A fix is made from one statement, which may not show how the text ends its lines."""
        if not LINE_END.search(edit.text):
            return edit
        return Edit(edit.span, LINE_END.sub(self.newline, edit.text))

    def edited(self, edit: Edit) -> "Lines":
        (start, end), new = edit
        text = self.text[:start] + new + self.text[end:]
        growth = len(text) - len(self.text)
        # One character on each side is scanned again, because an edit can join or split a CRLF.
        before = self.starts[: max(1, bisect_left(self.starts, start))]
        found = LINE_END.finditer(text, max(0, start - 1), end + growth + 1)
        inside = [match.end() for match in found if match.end() <= end + growth]
        after = shifted(self.starts[bisect_right(self.starts, end) :], growth)
        return Lines(text, before + inside + after)

    def changed_to(self, text: str) -> "Lines":
        """Quicker than starting afresh, if the two texts are much alike."""
        start, old_end, new_end = difference(self.text, text)
        return Lines(text, self.edited(Edit(Span(start, old_end), text[start:new_end])).starts)


def _line_starts(text: str) -> list[int]:
    """Splitting is several times faster than searching."""
    lines = text.replace("\r\n", " \n").replace("\r", "\n").split("\n")
    return list(accumulate([len(line) + 1 for line in lines[:-1]], initial=0))
