"""Tokens and trees as rows of text, each with the source that it stands for."""

from collections.abc import Iterator

from mez.syntax.lexing.tokens import END, Token
from mez.syntax.source import Source
from mez.syntax.tree.nodes import Element
from mez.text.lines import Lines
from mez.text.span import Span

Rows = Iterator[tuple[str, Span]]


def token_rows(source: Source) -> Rows:
    """One token a row: its place, its class and its text."""
    lines, keywords = Lines(source.text), source.grammar.lexicon.keywords
    for token, at in source.stream.from_offset(0):
        span = token.span(at)
        line, column = lines.position(span.start)
        kind = "keyword" if token.kind in keywords else _plain(token.kind).lower()
        place = f"{line + 1}:{column + 1}"
        yield f"{place:<8}{kind if kind.isalpha() else 'symbol':<9}{token.text}".rstrip(), span


def tree_rows(source: Source) -> Rows:
    """One node or token a row, indented under its parent."""
    pending: list[tuple[Element, int]] = [(source.root, 0)]
    at = 0
    while pending:
        element, depth = pending.pop()
        if isinstance(element, Token):
            if element.kind != END:
                yield "  " * depth + _describe(element), element.span(at)
            at += element.width
        else:
            yield "  " * depth + _plain(element.kind), element.span(at)
            pending += [(child, depth + 1) for child in reversed(element.children)]


def _describe(token: Token) -> str:
    if not token.text:
        return f"(missing {_plain(token.kind)})"
    return token.text if token.text == token.kind else f"{_plain(token.kind)} {token.text}"


def _plain(kind: str) -> str:
    return kind[1:-1] if kind[0] + kind[-1] == "<>" and kind[1:-1].isalpha() else kind
