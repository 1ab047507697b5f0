"""The innermost block around a change, whose statements can be parsed again on their own."""

from bisect import bisect_right
from typing import NamedTuple

from mez.syntax.rules.reuse import PEEK
from mez.syntax.tree.kinds import Kind
from mez.syntax.tree.nodes import Element, Node, Series
from mez.text.difference import Difference
from mez.text.span import shifted

_Path = tuple[tuple[Node, int], ...]
"""Nodes from the inside out, each with the index of the child that leads back in."""


class Enclosure(NamedTuple):
    series: Series
    first: int
    """The index of its first token."""
    outer: "Enclosure | None" = None
    path: _Path = ()
    """Up to the series of `outer`."""

    @property
    def end(self) -> int:
        return self.first + self.series.starts[-1]

    def narrowed(self, change: Difference) -> "Enclosure":
        """Nothing around it or before it is broken, so no repair has looked into it."""
        block = found = self
        while inner := found._inner(change):
            found = inner
            block = inner if inner.series.kind == Kind.STATEMENTS else block
        return block

    def outermost_with(self, series: Series, horizon: int) -> Series:
        """With another series in this one's place, whose parse looked as far as `horizon`."""
        if self.outer is None:
            return series
        growth = series.starts[-1] - self.series.starts[-1]
        *within, (_, index) = self.path
        item: Node = series
        for node, at in within:
            item = Node(node.kind, *node.children[:at], item, *node.children[at + 1 :])
        old = self.outer.series
        start, end = (self.outer.first + at for at in old.starts[index : index + 2])
        nested = [
            (at + growth * (start + at > self.first), series if each is self.series else each)
            for at, each in old.children[index].extent[1]
        ]
        item.extent = max(PEEK, horizon - end - growth), tuple(nested)
        items = [*old.children[:index], item, *old.children[index + 1 :]]
        starts = old.starts[: index + 1] + shifted(old.starts[index + 1 :], growth)
        return self.outer.outermost_with(Series(old.kind, items, starts, old.context), horizon)

    def _inner(self, change: Difference) -> "Enclosure | None":
        series = self.series
        index = bisect_right(series.starts, change.start - self.first) - 1
        if index == len(series.children) or (series.faulty and series.faulty_indexes[0] < index):
            return None
        item, start = series.children[index], self.first + series.starts[index]
        for at, inner in item.extent[1]:
            first = start + at
            if first + PEEK <= change.start and change.old_end <= first + inner.starts[-1]:
                path = _sound_path(item, inner)
                return Enclosure(inner, first, self, (*path, (series, index))) if path else None
        return None


def _sound_path(element: Element, goal: Series) -> _Path | None:
    """None if the goal is not in it, or if anything beside the way there is faulty."""
    if element is goal:
        return ()
    if type(element) is not Node:
        return None
    children = element.children
    for index in reversed(range(len(children))):
        if (path := _sound_path(children[index], goal)) is not None:
            faults = sum([child.faulty for child in children]) if element.faulty else 0
            return (*path, (element, index)) if faults == children[index].faulty else None
    return None
