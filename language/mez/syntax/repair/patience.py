"""A search for a repair is wasted on a statement whose error comes too late to be shown."""

from bisect import bisect_left, bisect_right

from mez.diagnostics.diagnostic import MAX_SHOWN
from mez.syntax.rules.reuse import Reuse
from mez.syntax.tree.nodes import Context, Series
from mez.text.difference import Difference
from mez.text.span import shifted

PATIENCE = MAX_SHOWN + 20
"""How many broken statements are repaired. Those after them are only skipped. A terminator that
is supplied on the spot takes no search, and does not count."""


def is_exhausted(broken: list[int]) -> bool:
    return len(broken) > PATIENCE


class PatientReuse(Reuse):
    """Keeps count of the broken statements that it gives back, and holds back each one that an
    edit has moved to the other side of the limit."""

    def __init__(
        self, statements: Series, first: int, change: Difference, old: list[int], new: list[int]
    ) -> None:
        """The lists hold the token index of each broken statement, in the two parses."""
        super().__init__(statements, first, change)
        self._old, self._new = old, new

    def run_at(self, position: int, context: Context) -> tuple[Series, int, int] | None:
        run = super().run_at(position, context)
        if run is None or not run[0].faulty:
            return run
        series, begin, end = run
        growth = 0 if position < self._change.start else self._change.growth
        origin = position - growth - series.starts[begin]
        first = bisect_left(self._old, position - growth)
        moved = len(self._new) - first
        crossing = max(first, PATIENCE - max(0, moved))
        if crossing < min(len(self._old), PATIENCE + max(0, -moved)):
            end = min(end, bisect_right(series.starts, self._old[crossing] - origin) - 1)
        if end <= begin:
            return None
        stop = bisect_left(self._old, origin + series.starts[end])
        self._new += shifted(self._old[first:stop], growth)
        return series, begin, end
