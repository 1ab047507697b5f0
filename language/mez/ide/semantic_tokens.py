"""What each word is, for colouring. The cost is that of the span asked for."""

from collections.abc import Iterable, Iterator
from enum import IntFlag, StrEnum, auto
from heapq import merge
from typing import NamedTuple

from mez.document import Document
from mez.ide.names.assembly import AssemblyNames
from mez.machines.assembly import line as assembly
from mez.machines.assembly.analysis import AssemblyAnalysis
from mez.semantics.analysis import SourceAnalysis
from mez.semantics.dialect import Dialect
from mez.semantics.scopes import Role, SymbolKind
from mez.syntax.lexing import tokens
from mez.text.lines import Lines
from mez.text.span import Span


class TokenKind(StrEnum):
    VARIABLE = auto()
    PARAMETER = auto()
    FUNCTION = auto()
    LABEL = auto()
    KEYWORD = auto()
    TYPE = auto()
    NUMBER = auto()
    STRING = auto()
    OPERATOR = auto()
    COMMENT = auto()


class Modifier(IntFlag):
    DECLARATION = auto()
    MODIFICATION = auto()


_PLAIN = Modifier(0)


class SemanticToken(NamedTuple):
    """Within one line, and never empty."""

    span: Span
    kind: TokenKind
    modifiers: Modifier = _PLAIN


def semantic_tokens(document: Document, span: Span) -> Iterator[SemanticToken]:
    """In source order, for an editor with no grammar of its own for the language."""
    analysis = document.analysis
    if isinstance(analysis, AssemblyAnalysis):
        return _tidy(merge(_listed_names(analysis, span), _listed_words(analysis, span)), span)
    assert isinstance(analysis, SourceAnalysis)
    return _tidy(merge(_names(analysis, span), _lexical(analysis, document.lines, span)), span)


def name_tokens(document: Document, span: Span) -> Iterator[SemanticToken]:
    """Only the names: an editor's grammar colours the rest in finer shades, and sooner."""
    analysis = document.analysis
    if isinstance(analysis, AssemblyAnalysis):
        return _tidy(_listed_names(analysis, span), span)
    assert isinstance(analysis, SourceAnalysis)
    return _tidy(_names(analysis, span), span)


_SYMBOL_KINDS = {
    SymbolKind.VARIABLE: TokenKind.VARIABLE,
    SymbolKind.PARAMETER: TokenKind.PARAMETER,
    SymbolKind.FUNCTION: TokenKind.FUNCTION,
    SymbolKind.LABEL: TokenKind.LABEL,
}
_MODIFIERS = {Role.DECLARE: Modifier.DECLARATION, Role.WRITE: Modifier.MODIFICATION}
_WORD_KINDS = {
    assembly.Role.OPCODE: TokenKind.KEYWORD,
    assembly.Role.KEYWORD: TokenKind.KEYWORD,
    assembly.Role.TYPE: TokenKind.TYPE,
    assembly.Role.NUMBER: TokenKind.NUMBER,
    assembly.Role.TEXT: TokenKind.STRING,
    assembly.Role.COMMENT: TokenKind.COMMENT,
}


def _tidy(found: Iterable[SemanticToken], span: Span) -> Iterator[SemanticToken]:
    """Those that reach into the span. In broken code, one word can be read in two ways."""
    done = 0
    for token in found:
        start, end = token.span
        if done <= start < end and start < span.end and end > span.start:
            done = end
            yield token


def _names(analysis: SourceAnalysis, span: Span) -> Iterator[SemanticToken]:
    for _, place, role, symbol, _ in analysis.occurrences_in(span):
        if symbol:
            kind = _SYMBOL_KINDS[symbol.signature.kind]
            yield SemanticToken(place, kind, _MODIFIERS.get(role, _PLAIN))


def _lexical(analysis: SourceAnalysis, lines: Lines, span: Span) -> Iterator[SemanticToken]:
    grammar = analysis.dialect.grammar
    kinds = {
        **dict.fromkeys(_operators(analysis.dialect), TokenKind.OPERATOR),
        **dict.fromkeys(grammar.lexicon.keywords, TokenKind.KEYWORD),
        **dict.fromkeys(grammar.types, TokenKind.TYPE),
        tokens.NUMBER: TokenKind.NUMBER,
        tokens.STRING: TokenKind.STRING,
    }
    for token, at in analysis.source.stream.from_offset(span.start):
        if at > span.end:
            return
        for comment in grammar.lexicon.comments_in(token.lead):
            yield from _line_by_line(lines, comment.shifted(at), TokenKind.COMMENT, span)
        is_unreserved = token.kind == tokens.NAME and token.text in grammar.unreserved
        if is_unreserved and analysis.source.path_at(at + token.width)[-1][0].kind == token.text:
            yield SemanticToken(token.span(at), TokenKind.KEYWORD)
        elif kind := kinds.get(token.kind):
            if token.text.isprintable():
                yield SemanticToken(token.span(at), kind)
            else:
                yield from _line_by_line(lines, token.span(at), kind, span)


def _operators(dialect: Dialect) -> frozenset[str]:
    """All marks but those that only end, separate or bracket something."""
    grammar = dialect.grammar
    pairs = *grammar.pairs, *grammar.pairs.values(), *grammar.blocks[:2]
    punctuation = {*grammar.terminators, grammar.separator, *pairs}
    return grammar.lexicon.operators - punctuation.difference(dialect.operators, dialect.prefixes)


def _line_by_line(
    lines: Lines, whole: Span, kind: TokenKind, span: Span
) -> Iterator[SemanticToken]:
    first, last = max(whole.start, span.start), min(whole.end, span.end)
    for start, end in map(lines.span, range(lines.line_of(first), lines.line_of(last) + 1)):
        yield SemanticToken(Span(max(start, whole.start), min(end, whole.end)), kind)


def _listed_names(analysis: AssemblyAnalysis, span: Span) -> Iterator[SemanticToken]:
    for place, entity, is_declaration, is_write in AssemblyNames(analysis).within(span):
        role = Role.DECLARE if is_declaration else Role.WRITE if is_write else Role.READ
        yield SemanticToken(place, TokenKind[entity.kind.name], _MODIFIERS.get(role, _PLAIN))


def _listed_words(analysis: AssemblyAnalysis, span: Span) -> Iterator[SemanticToken]:
    lines = analysis.text
    for number in range(lines.line_of(span.start), lines.line_of(span.end) + 1):
        for word in analysis.words(number):
            if kind := _WORD_KINDS.get(word.role):
                yield SemanticToken(word.span, kind)
