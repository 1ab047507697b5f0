"""Tokens and trees as text, for `mez build`."""

from mez.syntax.lexing.tokens import END, Token
from mez.syntax.source import Source
from mez.syntax.tree.nodes import Element
from mez.text.lines import Lines


def dump_tokens(source: Source) -> str:
    """One token a line: its place, its class and its text."""
    lines, keywords = Lines(source.text), source.grammar.lexicon.keywords
    rows = []
    for token, at in source.stream.from_offset(0):
        line, column = lines.position(token.span(at).start)
        kind = "keyword" if token.kind in keywords else token.kind.lower()
        place = f"{line + 1}:{column + 1}"
        rows.append(f"{place:<8}{kind if kind.isalpha() else 'symbol':<9}{token.text}".rstrip())
    return "\n".join(rows) + "\n"


def dump_tree(source: Source) -> str:
    """One node or token a line, indented under its parent."""
    rows = []
    pending: list[tuple[Element, int]] = [(source.root, 0)]
    while pending:
        element, depth = pending.pop()
        if not isinstance(element, Token):
            rows.append("  " * depth + element.kind)
            pending += [(child, depth + 1) for child in reversed(element.children)]
        elif element.kind != END:
            rows.append("  " * depth + _describe(element))
    return "\n".join(rows) + "\n"


def _describe(token: Token) -> str:
    if not token.text:
        return f"(missing {token.kind})"
    return token.text if token.text == token.kind else f"{token.kind} {token.text}"
