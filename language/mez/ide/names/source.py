"""The names of a source program."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from mez.ide.description import Description, clipped
from mez.ide.names.comments import comment_on
from mez.ide.names.view import EntityKind, Occurrence
from mez.semantics import analysis as semantic
from mez.semantics.analysis import SourceAnalysis
from mez.semantics.program import Type
from mez.semantics.scopes import HOISTED, Role, Symbol, SymbolKind
from mez.syntax.lexing.tokens import quote
from mez.syntax.tree import parts
from mez.syntax.tree.kinds import DECLARING, Kind
from mez.syntax.tree.nodes import Node
from mez.text.lines import Lines
from mez.text.span import Span

_LONGEST_DECLARATION = 240
_VALUES = {
    Type.INT: ("a whole number", "whole numbers"),
    Type.FLOAT: ("a number", "numbers"),
    Type.TEXT: ("text", "texts"),
}


class SourceNames(NamedTuple):
    analysis: SourceAnalysis
    lines: Lines

    def within(self, span: Span) -> Iterator[Occurrence]:
        for found in self.analysis.occurrences_in(span):
            if found.symbol:
                yield SourceEntity(self, found.symbol).occurrence(found)

    def function_around(self, offset: int) -> "SourceEntity | None":
        for unit in self.analysis.probe(offset).lineage():
            for symbol in unit.symbols:
                if symbol.signature.kind is SymbolKind.FUNCTION:
                    return SourceEntity(self, symbol)
        return None

    def duplicates(self) -> Iterator[tuple[Span, Span]]:
        for unit in self.analysis.checker.with_findings:
            for diagnostic, first, _ in unit.findings or ():
                if first and diagnostic.code == "double-declaration":
                    yield diagnostic.span.shifted(unit.start), first.span


class SourceEntity(NamedTuple):
    names: SourceNames
    symbol: Symbol

    @property
    def kind(self) -> EntityKind:
        return EntityKind[self.symbol.signature.kind.name]

    @property
    def name_span(self) -> Span:
        return self.symbol.span

    @property
    def span(self) -> Span:
        return declaration_span(self.symbol).shifted(self.symbol.unit.start)

    def occurrences(self) -> Iterator[Occurrence]:
        return map(self.occurrence, self.names.analysis.occurrences_of(self.symbol))

    def occurrence(self, found: semantic.Occurrence) -> Occurrence:
        is_declaration = found.role == Role.DECLARE
        is_write = self.symbol.has_value if is_declaration else found.role == Role.WRITE
        return Occurrence(found.span, self, is_declaration, is_write)

    def describe(self) -> Description:
        line = self.names.lines.line_of(self.symbol.span.start) + 1
        summary = f"{self._what()}, declared on line {line}."
        return Description(clipped(self._code(), _LONGEST_DECLARATION), (*self.comment(), summary))

    def is_visible_at(self, offset: int) -> bool:
        probe = self.names.analysis.probe(offset)
        resolve = probe.resolve_label if self.kind is EntityKind.LABEL else probe.resolve
        return resolve(self.symbol.name) is self.symbol

    def objection_to(self, name: str) -> str | None:
        dialect = self.names.analysis.dialect
        if name in dialect.grammar.lexicon.keywords:
            return f"{quote(name)} is a keyword of {dialect.title}"
        if not re.fullmatch(dialect.names.pattern, name):
            return f"{quote(name)} is not a valid name: {dialect.names.wording}"
        return None

    @property
    def type_name(self) -> str:
        """Empty if its declaration is too broken to tell."""
        _, type, _, unsigned, _ = self.symbol.signature
        return "unsigned " * unsigned + self._spelt(type)

    def parameters(self) -> list[str]:
        parameters = self.symbol.signature.parameters or ()
        return [f"{self._spelt(type)} {name}".lstrip() for name, type in parameters]

    def comment(self) -> tuple[str, ...]:
        symbol = self.symbol
        if not _is_statement(symbol):
            return ()
        own = _own_part(symbol) if self.kind is EntityKind.FUNCTION else symbol.unit.node.span()
        start, end = own.shifted(symbol.unit.start)
        before, after = self._comments_near(start), self._comments_near(end)
        marks = self.names.analysis.dialect.grammar.lexicon.known_comments
        return comment_on(self.names.lines, Span(start, end), reversed(before), after, marks)

    def _spelt(self, type: Type | None) -> str:
        return self.names.analysis.dialect.type_name(type) if type else ""

    def _code(self) -> str:
        if self.kind.holds_value and not self.type_name:
            return self.symbol.name
        own = _own_part(self.symbol).shifted(self.symbol.unit.start).of(self.names.lines.text)
        return f"{self.type_name} {own}" if self.kind is EntityKind.VARIABLE else own

    def _what(self) -> str:
        kind, type, length, _, _ = self.symbol.signature
        if type is None:
            return f"A {kind.value}"
        one, many = _VALUES[type]
        if length:
            return f"An array of {many}, numbered from 0 to {length - 1}"
        if length is not None:
            return f"An array of {many}"
        return f"A {kind.value} that {'returns' if kind is SymbolKind.FUNCTION else 'holds'} {one}"

    def _comments_near(self, offset: int) -> list[Span]:
        """Those in the lead of the first token that ends after `offset`."""
        source = self.names.analysis.source
        for token, at in source.stream.from_offset(offset + 1):
            return [
                comment.shifted(at) for comment in source.grammar.lexicon.comments_in(token.lead)
            ]
        return []


def declaration_span(symbol: Symbol) -> Span:
    """Within its unit."""
    start, end = symbol.unit.node.span() if _is_statement(symbol) else _own_part(symbol)
    return Span(min(start, symbol.offset), max(end, symbol.offset + len(symbol.name)))


def _is_statement(symbol: Symbol) -> bool:
    """A parameter and a loop's counter are only parts of theirs."""
    return symbol.signature.kind in HOISTED or symbol.unit.node.kind == Kind.DECLARATION


def _own_part(symbol: Symbol) -> Span:
    """What declares this name and no other, without a function's body. Within its unit."""
    own = name = Span(symbol.offset, symbol.offset + len(symbol.name))
    node, at = symbol.unit.node, 0
    while isinstance(node, Node) and node.children:
        if node.kind in DECLARING:
            own = Span(node.span(at).start, at + sum(child.width for child, _ in parts.head(node)))
        node, offset = node.child_at(name.end - at)
        at += offset
    return own
