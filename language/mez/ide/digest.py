"""Facts gathered from many statements, without a second visit to those that an edit left alone."""

from collections.abc import Callable, Iterable
from typing import Generic, TypeVar
from weakref import WeakKeyDictionary

from mez.semantics.analysis import SourceAnalysis
from mez.semantics.scopes import Unit
from mez.syntax.tree.nodes import Element, Series
from mez.text.span import Span

Fact = TypeVar("Fact")
_Gathered = dict[Unit, tuple[Element, list[tuple[int, Fact]]]]


class Digest(Generic[Fact]):
    def __init__(self, facts_of: Callable[[Unit], Iterable[Fact]]) -> None:
        """A statement's facts depend only on its syntax, and count offsets from its lead."""
        self._facts_of = facts_of
        self._last: WeakKeyDictionary[SourceAnalysis, _Gathered[Fact]] = WeakKeyDictionary()
        self.visited = 0
        """How many statements the last gathering could not reuse."""

    def gather(self, analysis: SourceAnalysis, span: Span) -> list[tuple[int, Fact]]:
        """At least those that touch a span, in source order, each with its statement's offset."""
        known, kept = self._last.get(analysis, {}), _Gathered[Fact]()
        self.visited = 0

        def visit(unit: Unit, at: int) -> list[tuple[int, Fact]]:
            self.visited += 1
            facts = [(0, fact) for fact in self._facts_of(unit)]
            for child, offset in _children(unit, span.shifted(-at)) if unit.children else ():
                entry = known.get(child)
                if entry is None or entry[0] is not child.node:
                    entry = child.node, visit(child, at + offset)
                kept[child] = entry
                if entry[1]:
                    facts += [(offset + start, fact) for start, fact in entry[1]]
            return facts

        root = analysis.checker.root
        facts = visit(root, 0)
        if span.start == 0 and span.end >= root.node.width:
            self._last[analysis] = kept
        return facts


def _children(unit: Unit, span: Span) -> Iterable[tuple[Unit, int]]:
    if not isinstance(unit.node, Series):
        return [(child, child.offset) for child in unit.children]
    touching = unit.node.touching(span)
    part = slice(touching.start, touching.stop)
    return zip(unit.children[part], unit.node.offsets[part], strict=True)
