"""Which statements of the last parse a change has left as they were."""

from bisect import bisect_right

from mez.syntax.rules.grammar import Grammar
from mez.syntax.tree.kinds import Kind
from mez.syntax.tree.nodes import Context, Series
from mez.text.difference import Difference

PEEK = 2
"""No rule looks more tokens than this past the end of a correct statement, unless it is for an
operator that has more."""


def widened(change: Difference, grammar: Grammar) -> Difference:
    """A change of tokens, with those before it that may be part of one long operator."""
    if not grammar.compounds:
        return change
    longest = max([len(each[0].items) for each in grammar.compounds.values()])
    return Difference(max(0, change.start - max(0, longest - PEEK)), *change[1:])


class Reuse:
    def __init__(self, statements: Series, first: int, change: Difference) -> None:
        """The statements start at the token `first`, and `change` is `widened` already."""
        self._statements, self._first, self._change = statements, first, change
        self._lookaheads: dict[Series, int] = {}

    def run_at(self, position: int, context: Context) -> tuple[Series, int, int] | None:
        """An old series and the range of its items that stand unchanged from `position` on."""
        change = self._change
        if change.start <= position < change.new_end:
            return None
        old_position = position if position < change.start else position - change.growth
        found = self._item_at(old_position - self._first, context)
        if found is None:
            return None
        series, begin = found
        if position >= change.new_end:
            return series, begin, len(series.children)
        limit = change.start - position + series.starts[begin]
        items, starts = series.children, series.starts
        end = max(begin, bisect_right(starts, limit - self.lookahead(series)) - 1)
        while end < len(items) and starts[end + 1] + items[end].extent[0] <= limit:
            end += 1
        return (series, begin, end) if end > begin else None

    def lookahead(self, series: Series) -> int:
        """The furthest that the parse of any of its items looked past that item."""
        if not series.faulty:
            return PEEK
        if series not in self._lookaheads:
            items = series.children
            self._lookaheads[series] = max([items[i].extent[0] for i in series.faulty_indexes])
        return self._lookaheads[series]

    def _item_at(self, position: int, context: Context) -> tuple[Series, int] | None:
        series = self._statements
        while 0 <= position < series.starts[-1]:
            index = bisect_right(series.starts, position) - 1
            position -= series.starts[index]
            if position == 0:
                fits = series.context == context and series.children[index].kind != Kind.HEADING
                return (series, index) if fits else None
            within = [inner for inner in series.children[index].extent[1] if inner[0] <= position]
            if not within:
                break
            position, series = position - within[-1][0], within[-1][1]
        return None
