"""Which lines an edit may have recoloured, so that the semantic tokens of the rest can be kept."""

from collections.abc import Iterator
from operator import attrgetter
from typing import Generic, TypeVar

from mez.document import Document
from mez.semantics.analysis import SourceAnalysis
from mez.semantics.scopes import Unit
from mez.syntax.lexing.tokens import Token
from mez.text.difference import difference
from mez.text.lines import Lines
from mez.text.span import Span

Row = TypeVar("Row")
_width = attrgetter("width")


class ColouredLines(Generic[Row]):
    """A row for each line: its tokens, in whatever form the caller keeps them."""

    def __init__(self) -> None:
        self.rows: list[Row | None] = [None]
        """None where the caller has yet to work it out."""
        self._analysis: object = None
        self._lines = Lines("")
        self._tokens: list[Token] = []
        self._stamp = 0

    def update(self, document: Document) -> None:
        """Follow any number of edits, and forget the rows that they may have changed."""
        analysis, lines = document.analysis, document.lines
        if analysis is self._analysis and lines is self._lines:
            return
        if isinstance(analysis, SourceAnalysis):
            if analysis is not self._analysis:
                self.rows, self._lines, self._tokens, self._stamp = [None], Lines(""), [], 0
            self._follow_tokens(analysis.source.stream.tokens, lines)
            self._follow_names(analysis.checker.root, lines)
        else:
            self.rows = [None] * len(lines)
        self._analysis, self._lines = analysis, lines

    def _follow_tokens(self, tokens: list[Token], lines: Lines) -> None:
        """Tokens tell more than the text, as two characters can make a comment of all the rest."""
        change = difference(self._tokens, tokens)
        start = sum(map(_width, tokens[: change.start]))
        end = start + sum(map(_width, tokens[change.start : change.new_end]))
        first, stop = lines.line_of(start), lines.line_of(end) + 1
        self.rows[first : stop + len(self._lines) - len(lines)] = [None] * (stop - first)
        self._tokens = tokens

    def _follow_names(self, root: Unit, lines: Lines) -> None:
        """A name changes its meaning only when the checker looks at its statement again."""
        units = [root]
        for unit in units:
            if unit.children:
                units += unit.children
        rechecked = [unit for unit in units if unit.stamp > self._stamp]
        self._stamp = max((unit.stamp for unit in rechecked), default=self._stamp)
        if self.rows.count(None) == len(self.rows):
            return
        for unit in rechecked:
            for start, end in _own_parts(unit):
                first, stop = lines.line_of(start), lines.line_of(end) + 1
                self.rows[first:stop] = [None] * (stop - first)


def _own_parts(unit: Unit) -> Iterator[Span]:
    """A statement without those in it."""
    at = start = unit.start
    for child in unit.children:
        yield Span(start, at + child.offset)
        start = at + child.offset + child.node.width
    yield Span(start, at + unit.node.width)
