"""Where each token of a source program belongs, going by its place in the tree."""

from collections.abc import Iterator
from enum import Enum, auto
from itertools import pairwise
from typing import NamedTuple

from mez.syntax.lexing.tokens import Token
from mez.syntax.rules.forms import BODIES
from mez.syntax.rules.grammar import STEPS
from mez.syntax.source import Source
from mez.syntax.tree import parts
from mez.syntax.tree.kinds import NODE_KINDS, WITH_BODY, Kind
from mez.syntax.tree.nodes import Element, Series
from mez.text.span import Span

_ATTACHED = (Kind.SIZE, Kind.PARAMETERS)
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
        self._grammar = grammar = source.grammar
        is_wordy = grammar.blocks.opener in grammar.lexicon.keywords
        self._brace = Before.LINE if is_wordy or _gives_braces_a_line(source) else Before.JOIN
        self._openings = {*grammar.pairs, grammar.blocks.opener}
        self._closings = {*grammar.pairs.values(), grammar.blocks.closer}
        self.clinging = {*self._closings, *grammar.terminators, grammar.separator, *_ATTACHED}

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
        depth = place.depth
        for index, (mark, mark_at) in enumerate(parts.head(block, at)):
            is_opener = mark.kind == self._grammar.blocks.opener
            later = Place(self._brace if is_opener else Before.SPACE, depth)
            yield from self._phrase(mark, mark_at, later if index else place, depth)
        statements, statements_at = parts.statements(block, at)
        assert isinstance(statements, Series)
        yield from self._statements(statements, statements_at, depth + 1)
        yield from self._phrase(*parts.closer(block, at), Place(Before.CLOSING_LINE, depth), depth)
        if tail := parts.tail(block, at):
            yield from self._tail(*tail, Place(Before.LINE, depth))

    def _compound(self, node: Element, at: int, place: Place) -> Iterator[Placement]:
        (body, body_at), depth = parts.body(node, at), place.depth
        # A head goes on two levels in, to stand apart from its body.
        yield from self._parts(node, at, place, depth + 1, len(parts.head(node)))
        yield from self._statement(body, body_at, self._place_of_body(body, depth))
        sequel, at = parts.sequel(node, at) or (None, 0)
        if isinstance(sequel, Series):
            yield from self._alternatives(sequel, at, body, depth)
        elif sequel and sequel.kind == Kind.ELSE:
            yield from self._compound(sequel, at, self._place_after(body, depth))
        elif sequel:
            yield from self._tail(sequel, at, self._place_after(body, depth))

    def _tail(self, tail: Element, at: int, place: Place) -> Iterator[Placement]:
        """A word goes to `place`, and a mere mark stays with what it ends."""
        is_word = tail.first_token.text[:1].isalpha()
        return self._phrase(
            tail, at, place if is_word else Place(Before.JOIN, place.depth), place.depth
        )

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
                place = Place(self._before(node, index), depth + (child.kind not in self._closings))
            yield from self._phrase(child, at, place, depth)
            at += child.width

    def _before(self, node: Element, index: int) -> Before:
        """For the child with this index, which is not the first."""
        left, right = node.children[index - 1 : index + 1]
        if node.kind == Kind.ELSE_IF and index == 1:
            return Before.JOIN
        # The tokens of one operator keep their distance, and so does a doubled sign:
        # `--x` may be meant to count down, and `- -x` is not, so neither becomes the other.
        is_doubled = node.kind in _SIGNED and left.kind == right.first_token.kind
        if node.kind not in NODE_KINDS or (is_doubled and left.kind * 2 in STEPS):
            return Before.SPACE if right.lead else Before.NOTHING
        is_tight = not self._grammar.is_spaced and self._is_tight(node, left, right)
        return Before.NOTHING if is_tight else Before.SPACE

    def _is_tight(self, node: Element, left: Element, right: Element) -> bool:
        if left.kind in self._openings or right.kind in self.clinging:
            return True
        is_like_call = right.kind in self._openings and node.kind in _LIKE_CALLS
        return is_like_call or node.kind in (Kind.INCREMENT, *_SIGNED)


def _gives_braces_a_line(source: Source) -> bool:
    """Courses differ on where the opener of a body goes, so the first one in the file decides."""
    grammar, opener = source.grammar, source.grammar.blocks.opener
    if not source.stream.kinds[opener]:
        return False
    rows = (pairwise(form.flat) for form in grammar.forms)
    head_ends = {
        grammar.else_word,
        *(a for row in rows for a, b in row if b in BODIES and a != opener),
    }
    for left, brace in pairwise(source.stream.tokens):
        if brace.kind == opener and left.kind in head_ends and not brace.lead.strip():
            return brace.starts_line
    return False
