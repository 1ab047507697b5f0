"""All that is known about one source text: its tree, its names and its diagnostics."""

import gc
from collections.abc import Iterator
from functools import cached_property
from itertools import takewhile
from operator import attrgetter
from typing import TYPE_CHECKING, NamedTuple

from mez.diagnostics.diagnostic import MAX_SHOWN, Diagnostic
from mez.semantics.checker import Checker
from mez.semantics.collection import collect
from mez.semantics.dialect import Dialect
from mez.semantics.lowering import lower_program
from mez.semantics.program import Program
from mez.semantics.scopes import RESULT_NAME, Role, Symbol, Unit
from mez.syntax.repair.mistakes import ONE_OF_MANY
from mez.syntax.source import Source
from mez.syntax.tree.nodes import Series
from mez.text.lines import Lines
from mez.text.span import Span

if TYPE_CHECKING:
    from mez.semantics.slips.passages import Slips

LONGEST_EXAMINED = 100_000
"""In characters. A longer program was not written by hand, and is not searched for slips."""


class Occurrence(NamedTuple):
    name: str
    span: Span
    role: str
    """One of `Role`."""
    symbol: Symbol | None
    unit: Unit


class SourceAnalysis:
    def __init__(self, dialect: Dialect, text: str, int_bits: int | None = None) -> None:
        self.dialect = dialect._replace(int_bits=int_bits or dialect.int_bits)
        with _NoCollection():
            self.source = Source(dialect.grammar, text)
            self.checker = Checker(self.dialect, self.source.statements)
        self._lines = Lines("")
        self._diagnostics: list[Diagnostic] | None = None
        self._with_slips: list[Diagnostic] | None = None

    def update(self, text: str) -> None:
        if text != self.source.text:
            self._diagnostics = self._with_slips = None
            with _NoCollection():
                self.source.update(text)
                self.checker.update(self.source.statements)

    def diagnostics(self) -> list[Diagnostic]:
        if self._diagnostics is None:
            self._diagnostics = collect(self.source, self.checker, self._line_of, MAX_SHOWN)
        return self._diagnostics

    def more_diagnostics(self, most: int) -> list[Diagnostic]:
        """Up to the first statement that was skipped, since what follows it may be misread."""
        found = collect(self.source, self.checker, self._line_of, most)
        return list(takewhile(lambda each: each.message != ONE_OF_MANY.message, found))

    def with_slips(self) -> list[Diagnostic]:
        """The diagnostics of a program that has no errors, with the warnings of `slips/`."""
        if self._with_slips is None:
            self._with_slips = self.diagnostics()
            if len(self.source.text) <= LONGEST_EXAMINED:
                with _NoCollection():
                    self._with_slips = self.slips.added_to(self._with_slips, self.source)
        return self._with_slips

    @cached_property
    def slips(self) -> "Slips":
        from mez.semantics.slips.passages import Slips

        return Slips(self.checker)

    def program(self) -> Program:
        """The caller has seen that there are no errors."""
        with _NoCollection():
            return lower_program(self.checker)

    def occurrences_in(self, span: Span) -> Iterator[Occurrence]:
        """The names that touch a span, in source order."""
        pending = [(self.checker.root, 0)]
        while pending:
            unit, start = pending.pop()
            for found in _occurrences(unit, start):
                if found.span.end >= span.start and found.span.start <= span.end:
                    yield found
            pending += reversed(_children_in(unit, start, span))

    def occurrences_of(self, symbol: Symbol) -> list[Occurrence]:
        """Its declaration and its uses, in source order."""
        users = self.checker.names.users.get(symbol.name, ())
        found = [Occurrence(symbol.name, symbol.span, Role.DECLARE, symbol, symbol.unit)]
        for unit in users:
            for name, at, role, meant in unit.mentions:
                if meant is symbol:
                    span = Span(start := unit.start + at, start + len(name))
                    found.append(Occurrence(name, span, role, symbol, unit))
        return sorted(found, key=attrgetter("span"))

    def probe(self, offset: int) -> Unit:
        """A stand-in for a statement typed at `offset`: it resolves names as that would."""
        token, at = next(self.source.stream.before(offset), (None, 0))
        anchor = min(offset, at + token.width) if token else 0
        unit, start, index = self.checker.root, 0, -1
        while inner := _children_in(unit, start, Span(anchor, anchor)):
            child, child_start = inner[0]
            if isinstance(unit.node, Series):
                is_over = anchor == child_start + child.node.width and child.node.last_token.text
                if is_over or anchor == child_start:
                    index = child.index if is_over else child.index - 1
                    break
            unit, start = child, child_start
        return Unit(unit.node, unit, index)

    def _line_of(self, offset: int) -> int:
        text = self.source.text
        if self._lines.text is not text:
            self._lines = self._lines.changed_to(text)
        return self._lines.line_of(offset)


def _occurrences(unit: Unit, start: int) -> list[Occurrence]:
    declared = [(s.name, s.offset, Role.DECLARE, s) for s in unit.symbols]
    return [
        Occurrence(name, Span(start + at, start + at + len(name)), role, symbol, unit)
        for name, at, role, symbol in sorted([*declared, *unit.mentions], key=lambda m: m[1])
        if name != RESULT_NAME
    ]


def _children_in(unit: Unit, start: int, span: Span) -> list[tuple[Unit, int]]:
    """Those that touch a span, each with its offset."""
    node = unit.node
    if isinstance(node, Series):
        touching = node.touching(span.shifted(-start))
        return [(unit.children[index], start + node.offsets[index]) for index in touching]
    children = ((child, start + child.offset) for child in unit.children)
    return [(c, at) for c, at in children if at <= span.end and at + c.node.width >= span.start]


class _NoCollection:
    """Trees are many small objects that all stay alive, so looking for garbage is wasted time."""

    def __enter__(self) -> None:
        self._was_enabled = gc.isenabled()
        gc.disable()

    def __exit__(self, *_: object) -> None:
        if self._was_enabled:
            gc.enable()
