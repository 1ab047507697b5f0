"""Where each token of a source program belongs, going by its place in the tree."""

from collections.abc import Iterator
from enum import Enum, auto
from itertools import pairwise
from typing import NamedTuple

from mez.syntax.lexing.tokens import Token
from mez.syntax.source import Source
from mez.syntax.tree import parts
from mez.syntax.tree.kinds import WITH_BODY, Kind
from mez.syntax.tree.nodes import Element, Series, placed
from mez.text.span import Span

_CLOSERS = frozenset({")", "]", "}"})
_CLINGING = frozenset({";", ",", Kind.SIZE, Kind.PARAMETERS, *_CLOSERS})
_OPENERS = frozenset({"(", "[", "{"})
_SIGNED = (Kind.UNARY, Kind.NEGATED_GROUP)
_LIKE_CALLS = frozenset({Kind.CALL, Kind.ELEMENT, Kind.PRINT, Kind.READ})


class Before(Enum):
    """What separates a token from the one before it."""

    NOTHING = auto()
    SPACE = auto()
    """Where the author broke the line instead of either of these two, the break stays."""
    JOIN = auto()
    """A space, even in place of a line break."""
    LINE = auto()
    PARAGRAPH = auto()
    """A new line, which may follow an empty one."""
    CLOSING_LINE = auto()
    """A new line. The comments above it are still inside the block."""


class Place(NamedTuple):
    before: Before
    depth: int
    """Its indentation, if it starts a line."""


Placement = tuple[Token, int, Place]
"""With the offset of the token's lead."""


class Style:
    """Places the tokens of the statements that touch a span."""

    def __init__(self, source: Source, span: Span) -> None:
        self._source = source
        self._span = span
        self._is_wordy = source.grammar.blocks.opener.isalpha()
        """Where blocks are made of words, each token stands apart like a word."""
        self._brace = Before.LINE if self._is_wordy or _gives_braces_a_line(source) else Before.JOIN

    def placements(self) -> Iterator[Placement]:
        statements, end = self._source.statements, self._source.root.last_token
        yield from self._statements(statements, 0, 0)
        yield end, statements.width, Place(Before.PARAGRAPH, 0)

    def _statements(self, series: Series, at: int, depth: int) -> Iterator[Placement]:
        for index in series.touching(self._span.shifted(-at)):
            place = Place(Before.PARAGRAPH if index or not depth else Before.LINE, depth)
            yield from self._statement(series.children[index], at + series.offsets[index], place)

    def _statement(self, node: Element, at: int, place: Place) -> Iterator[Placement]:
        if node.kind == Kind.BLOCK:
            return self._block(node, at, place)
        if node.kind in WITH_BODY:
            return self._compound(node, at, place)
        return self._phrase(node, at, place, place.depth)

    def _block(self, block: Element, at: int, place: Place) -> Iterator[Placement]:
        opener, (statements, statements_at), closer, *terminator = placed(block, at)
        assert isinstance(statements, Series)
        depth = place.depth
        yield from self._phrase(*opener, place, depth)
        yield from self._statements(statements, statements_at, depth + 1)
        yield from self._phrase(*closer, Place(Before.CLOSING_LINE, depth), depth)
        for semicolon in terminator:
            yield from self._phrase(*semicolon, Place(Before.JOIN, depth), depth)

    def _compound(self, node: Element, at: int, place: Place) -> Iterator[Placement]:
        count, depth = len(parts.head(node)), place.depth
        (body, body_at), *rest = placed(node, at)[count:]
        # A head goes on two levels in, to stand apart from its body.
        yield from self._parts(node, at, place, depth + 1, count)
        yield from self._statement(body, body_at, self._place_of_body(body, depth))
        for tail, tail_at in rest:
            if isinstance(tail, Series):
                yield from self._alternatives(tail, tail_at, body, depth)
            else:
                yield from self._phrase(tail, tail_at, self._place_after(body, depth), depth)

    def _alternatives(
        self, series: Series, at: int, first_body: Element, depth: int
    ) -> Iterator[Placement]:
        for index in series.touching(self._span.shifted(-at)):
            body = parts.body(series.children[index - 1])[0] if index else first_body
            place = self._place_after(body, depth)
            yield from self._compound(series.children[index], at + series.offsets[index], place)

    def _place_of_body(self, body: Element, depth: int) -> Place:
        if body.kind == Kind.BLOCK:
            return Place(self._brace, depth)
        if body.kind == Kind.EMPTY:
            return Place(Before.NOTHING, depth + 1)
        return Place(Before.LINE if body.kind in WITH_BODY else Before.SPACE, depth + 1)

    def _place_after(self, body: Element, depth: int) -> Place:
        return Place(self._brace if body.kind == Kind.BLOCK else Before.LINE, depth)

    def _phrase(self, element: Element, at: int, place: Place, depth: int) -> Iterator[Placement]:
        """Anything without statements in it. It goes on one level further in than `depth`."""
        if isinstance(element, Token):
            return iter([(element, at, place)] if element.text else [])
        return self._parts(element, at, place, depth, len(element.children))

    def _parts(
        self, node: Element, at: int, place: Place, depth: int, count: int
    ) -> Iterator[Placement]:
        for index, child in enumerate(node.children[:count]):
            if index:
                place = Place(self._before(node, index), depth + (child.kind not in _CLOSERS))
            yield from self._phrase(child, at, place, depth)
            at += child.width

    def _before(self, node: Element, index: int) -> Before:
        if node.kind == Kind.ELSE_IF and index == 1:
            return Before.JOIN
        right = node.children[index]
        if node.kind in self._source.grammar.binary:
            return Before.SPACE if right.lead else Before.NOTHING
        if node.kind in _SIGNED and node.children[index - 1].kind == "-" == right.first_token.kind:
            # `--x` may be meant to count down, and `- -x` is not, so neither becomes the other.
            return Before.SPACE if right.lead else Before.NOTHING
        return Before.NOTHING if not self._is_wordy and _is_tight(node, index) else Before.SPACE


def _is_tight(node: Element, index: int) -> bool:
    left, right = node.children[index - 1].kind, node.children[index]
    if left in _OPENERS or right.kind in _CLINGING or node.kind == Kind.INCREMENT:
        return True
    return node.kind in _SIGNED or (right.kind in _OPENERS and node.kind in _LIKE_CALLS)


def _gives_braces_a_line(source: Source) -> bool:
    """Courses differ on where the `{` of a body goes, so the first one in the file decides."""
    if not source.stream.kinds["{"]:
        return False
    for left, brace in pairwise(source.stream.tokens):
        if brace.kind == "{" and left.kind in (")", "else") and not brace.lead.strip():
            return brace.starts_line
    return False
