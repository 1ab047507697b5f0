"""Between offsets in a text and the positions of LSP, whose columns count code units."""

import re
from bisect import bisect_right
from typing import NamedTuple

from lsprotocol import types

from mez.text.lines import Lines
from mez.text.span import Edit, Span

# The characters that take several code units. U+DC80 to U+DCFF stand for bytes that were not UTF-8.
_WIDE: dict[str, re.Pattern[str]] = {
    "utf-8": re.compile("[^\0-\x7f\udc80-\udcff]"),
    "utf-16": re.compile("[\U00010000-\U0010ffff]"),
}


class _WideCharacters(NamedTuple):
    """Where each of a line's wide characters ends, in characters and in units, after a 0."""

    columns: list[int]
    units: list[int]


class Positions:
    """For one version of a text. A position outside the text means the nearest place in it."""

    def __init__(self, lines: Lines, encoding: str) -> None:
        self.lines = lines
        self._is_utf8 = encoding == "utf-8"
        self._wide = None if lines.text.isascii() else _WIDE.get(encoding)
        self._by_line: dict[int, _WideCharacters] = {}

    def offset(self, position: types.Position) -> int:
        if position.line < 0:
            return 0
        line, column = position.line, max(0, position.character)
        if self._wide:
            columns, units = self._wide_characters(self._wide, line)
            index = bisect_right(units, column) - 1
            column += columns[index] - units[index]
            if index + 1 < len(columns):
                # A position in the middle of a character means its start.
                column = min(column, columns[index + 1] - 1)
        return self.lines.offset(line, column)

    def span(self, range: types.Range) -> Span:
        return Span(*sorted((self.offset(range.start), self.offset(range.end))))

    def place(self, offset: int) -> tuple[int, int]:
        """The line and the column in code units."""
        line, column = self.lines.position(offset)
        if self._wide:
            columns, units = self._wide_characters(self._wide, line)
            index = bisect_right(columns, column) - 1
            column += units[index] - columns[index]
        return line, column

    def position(self, offset: int) -> types.Position:
        return types.Position(*self.place(offset))

    def range(self, span: Span) -> types.Range:
        return types.Range(self.position(span.start), self.position(span.end))

    def plain_range(self, span: Span) -> dict[str, object]:
        """As JSON has it, which is several times faster to make and to send."""
        (line, character), (end_line, end_character) = self.place(span.start), self.place(span.end)
        return {
            "start": {"line": line, "character": character},
            "end": {"line": end_line, "character": end_character},
        }

    def text_edit(self, edit: Edit) -> types.TextEdit:
        return types.TextEdit(self.range(edit.span), edit.text)

    def _wide_characters(self, wide: re.Pattern[str], line: int) -> _WideCharacters:
        """Kept, so that many positions on one long line cost one pass over it."""
        if (known := self._by_line.get(line)) is None:
            known = self._by_line[line] = _WideCharacters([0], [0])
            extra = 0
            for found in wide.finditer(self.lines.line(line)):
                extra += len(found[0].encode("utf-8", "surrogatepass")) - 1 if self._is_utf8 else 1
                known.columns.append(found.end())
                known.units.append(found.end() + extra)
        return known
