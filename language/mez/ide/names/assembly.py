"""The names of a listing."""

from bisect import bisect_right
from collections.abc import Iterator
from heapq import merge
from typing import NamedTuple

from mez.ide.description import Description, clipped
from mez.ide.names.comments import comment_on
from mez.ide.names.view import EntityKind, Occurrence
from mez.machines.assembly.analysis import AssemblyAnalysis
from mez.machines.assembly.layout import Symbol
from mez.machines.assembly.line import Role
from mez.syntax.lexing.comments import SLASHES, Comment
from mez.syntax.lexing.tokens import quote
from mez.text.span import Span

_LONGEST_LINE = 240

_COMMENTS = Comment(";"), SLASHES, Comment("")
"""A remark after the operands needs no mark."""


class AssemblyNames(NamedTuple):
    analysis: AssemblyAnalysis

    def within(self, span: Span) -> Iterator[Occurrence]:
        lines, layout = self.analysis.text, self.analysis.layout
        for line in range(lines.line_of(span.start), lines.line_of(span.end) + 1):
            for word in self.analysis.words(line):
                start, end = word.span
                if end >= span.start and start <= span.end and (symbol := layout.symbol(word)):
                    yield AssemblyEntity(self, symbol).occurrence(word.span)

    def function_around(self, offset: int) -> "AssemblyEntity | None":
        body = self.analysis.layout.body_at(offset)
        name = body.head and body.head.name
        symbol = name and self.analysis.symbol_at(body.span.start + name.span.start)
        return AssemblyEntity(self, symbol) if symbol else None

    def duplicates(self) -> Iterator[tuple[Span, Span]]:
        for again, first in self.analysis.layout.duplicates:
            yield AssemblyEntity(self, again).name_span, AssemblyEntity(self, first).name_span


class AssemblyEntity(NamedTuple):
    names: AssemblyNames
    symbol: Symbol

    @property
    def kind(self) -> EntityKind:
        analysis, symbol = self.names.analysis, self.symbol
        if symbol.role is Role.VARIABLE and symbol.body and symbol.definition:
            line = analysis.lines[analysis.text.line_of(symbol.definition.start)]
            return EntityKind.PARAMETER if line.head else EntityKind.VARIABLE
        return EntityKind[symbol.role.name]

    @property
    def name_span(self) -> Span:
        return self.symbol.definition or (self.symbol.writes or self.symbol.uses)[0]

    @property
    def span(self) -> Span:
        line, body = self._line(), self.symbol.body
        if body and self.kind is EntityKind.FUNCTION:
            return Span(line.start, max(line.end, body.span.end))
        return line

    def occurrences(self) -> Iterator[Occurrence]:
        definition = [self.symbol.definition] if self.symbol.definition else []
        return map(self.occurrence, merge(definition, self.symbol.uses))

    def occurrence(self, span: Span) -> Occurrence:
        symbol = self.symbol
        if span == symbol.definition:
            has_value = symbol.storage is not None and symbol.storage.initial is not None
            return Occurrence(span, self, is_declaration=True, is_write=has_value)
        after = bisect_right(symbol.writes, span)
        is_write = after > 0 and symbol.writes[after - 1] == span
        return Occurrence(span, self, is_declaration=False, is_write=is_write)

    def describe(self) -> Description:
        lines, symbol = self.names.analysis.text, self.symbol
        number = lines.line_of(self.name_span.start)
        if not symbol.definition:
            first = "set" if symbol.writes else "used"
            summary = f"A memory cell, first {first} on line {number + 1}."
            return Description(clipped(self.name_span.of(lines.text), _LONGEST_LINE), (summary,))
        code = clipped(self._line().of(lines.text), _LONGEST_LINE)
        return Description(code, (*self._comment(number), f"{self._what()} on line {number + 1}."))

    def is_visible_at(self, offset: int) -> bool:
        role, name = self.symbol.role, self.symbol.name
        layout = self.names.analysis.layout
        tables = layout.tables(role, layout.body_at(offset))
        return next((table[name] for table in tables if name in table), None) is self.symbol

    def objection_to(self, name: str) -> str | None:
        syntax = self.names.analysis.syntax
        if syntax.machine.forms(name):
            return f"{quote(name)} is an instruction"
        if name.lower() in map(str.lower, syntax.keywords):
            return f"{quote(name)} is a keyword"
        if not syntax.name(name, self.symbol.role):
            rule = "a name is a letter, then letters, digits or underscores"
            return f"{quote(name)} is not a valid name: {rule}"
        return None

    def _line(self) -> Span:
        """The one that declares it, without its comment."""
        analysis = self.names.analysis
        words = analysis.words(analysis.text.line_of(self.name_span.start))
        code = [word.span for word in words if word.role is not Role.COMMENT]
        return Span(code[0].start, code[-1].end)

    def _what(self) -> str:
        symbol = self.symbol
        if self.kind is EntityKind.LABEL:
            return f"A label for location {symbol.location}, defined"
        if symbol.storage and symbol.storage.length:
            return f"An array, numbered from 0 to {symbol.storage.length - 1}, declared"
        return f"A {self.kind.value}, declared"

    def _comment(self, number: int) -> tuple[str, ...]:
        if self.kind is EntityKind.PARAMETER:
            return ()
        analysis = self.names.analysis
        beside = [word.span for word in analysis.words(number) if word.role is Role.COMMENT]
        above = self._comment_lines_above(number)
        return comment_on(analysis.text, self._line(), above, beside, _COMMENTS)

    def _comment_lines_above(self, number: int) -> Iterator[Span]:
        for words in map(self.names.analysis.words, reversed(range(number))):
            if not words or words[0].role is not Role.COMMENT:
                return
            yield words[0].span
