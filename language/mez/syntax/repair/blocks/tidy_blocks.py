"""Blocks that are laid out as they pair up hold no lost brace, so the search can leave them out."""

from mez.syntax.lexing.tokens import Token
from mez.syntax.rules.grammar import Blocks


def outside_tidy_blocks(tokens: list[Token], blocks: Blocks) -> list[range]:
    """The stretches of tokens that remain when the inside of each tidy block is taken out."""
    braces = {blocks.opener, blocks.closer}
    openers: list[int] = []
    pairs: list[tuple[int, int]] = []
    for index in [index for index, token in enumerate(tokens) if token.kind in braces]:
        if tokens[index].kind == blocks.opener:
            openers.append(index)
        elif openers:
            pairs.append((openers.pop(), index))
    stretches = []
    stop = len(tokens)
    # From the end, so that each block comes before those inside it.
    for opener, closer in reversed(pairs):
        if closer < stop and _is_tidy(tokens, opener, closer):
            stretches.append(range(closer, stop))
            stop = opener + 1
    return [range(stop), *reversed(stretches)]


def _is_tidy(tokens: list[Token], opener: int, closer: int) -> bool:
    """The closer is right below the start of the opener's line, and all between is indented."""
    indent = tokens[closer].indent
    if not 0 <= indent < tokens[opener + 1].indent or indent != _indent_of_line(tokens, opener):
        return False
    return {token.indent for token in tokens[opener + 1 : closer]}.isdisjoint(range(indent + 1))


def _indent_of_line(tokens: list[Token], index: int) -> int:
    while index and tokens[index].indent < 0:
        index -= 1
    return max(0, tokens[index].indent)
