"""The lossless tree. Nodes are immutable and hold widths, not offsets, so edits can share them."""

from __future__ import annotations

from bisect import bisect_left, bisect_right
from collections.abc import Iterator, Sequence
from itertools import accumulate

from mez.syntax.lexing.tokens import HOLE, Token, source_of
from mez.text.span import Span


class Node:
    __slots__ = ("children", "extent", "faulty", "kind", "width")

    extent: Extent
    """Set by the parser on each item of a `Series`."""

    def __init__(self, kind: str, *children: Element) -> None:
        width, faulty = 0, False
        for child in children:
            width += child.width
            if child.faulty:
                faulty = True
        self.kind = kind
        self.children = children
        self.width: int = width
        self.faulty: bool = faulty

    @property
    def first_token(self) -> Token:
        first: Element = self
        while first.children:
            first = first.children[0]
        return first if isinstance(first, Token) else _NO_TOKEN

    @property
    def last_token(self) -> Token:
        return self.children[-1].last_token if self.children else _NO_TOKEN

    @property
    def lead(self) -> str:
        return self.first_token.lead

    @property
    def text(self) -> str:
        """Put together from its tokens, so it costs as much as the node is large."""
        return source_of(token for token, _ in tokens_in(self, 0))[len(self.lead) :]

    def span(self, at: int = 0) -> Span:
        """Of its text, if its lead starts at `at`."""
        return Span(at + len(self.first_token.lead), at + self.width)

    def child_at(self, offset: int) -> Placed:
        """The first child that ends at or after a relative offset, and where it starts."""
        return next((child, at) for child, at in placed(self, 0) if at + child.width >= offset)

    def faulty_children(self, at: int) -> Iterator[Placed]:
        for child in self.children:
            if child.faulty:
                yield child, at
            at += child.width


class Series(Node):
    """Statements, or the alternatives of an `if`: any number, each reusable on its own."""

    __slots__ = ("__weakref__", "context", "faulty_indexes", "offsets", "starts")

    children: tuple[Node, ...]

    def __init__(self, kind: str, items: list[Node], starts: list[int], context: Context) -> None:
        self.kind = kind
        self.children = tuple(items)
        self.offsets = list(accumulate([item.width for item in items], initial=0))
        """Of each item, and then of the end."""
        self.starts = starts
        """The same, counted in tokens."""
        self.context = context
        """All that its items' parse depended on, besides their tokens."""
        self.width = self.offsets[-1]
        self.faulty_indexes = tuple([index for index, item in enumerate(items) if item.faulty])
        self.faulty = bool(self.faulty_indexes)

    def child_at(self, offset: int) -> Placed:
        index = self.touching(Span(offset, offset))[0]
        return self.children[index], self.offsets[index]

    def touching(self, span: Span) -> range:
        """The indexes of the items that touch a relative span."""
        first = max(0, bisect_left(self.offsets, span.start) - 1)
        return range(first, min(len(self.children), bisect_right(self.offsets, span.end)))

    def faulty_children(self, at: int) -> Iterator[Placed]:
        return ((self.children[index], at + self.offsets[index]) for index in self.faulty_indexes)


Element = Node | Token
Placed = tuple[Element, int]
"""With the offset of its lead."""
Extent = tuple[int, tuple[tuple[int, Series], ...]]
"""How many tokens past its end the parse of an item looked, and each series in it with the
number of tokens before that series."""

Context = tuple[str, int]
"""The kind of a series, and how many blocks are around it."""

_NO_TOKEN = Token(HOLE, "", "")


def tokens_in(element: Element, at: int) -> Iterator[tuple[Token, int]]:
    """Each token with the offset of its lead."""
    pending = [element]
    while pending:
        element = pending.pop()
        if isinstance(element, Token):
            yield element, at
            at += element.width
        else:
            pending += reversed(element.children)


def are_alike_and_sound(some: Sequence[Element], others: Sequence[Element]) -> bool:
    """Whether they are the same trees of the same tokens, with no fault in them."""
    pending = [(some, others)]
    for left, right in pending:
        if len(left) != len(right):
            return False
        for one, other in zip(left, right, strict=True):
            if one.faulty or other.faulty or one.kind != other.kind:
                return False
            if one is other:
                continue
            if isinstance(one, Node):
                pending.append((one.children, other.children))
            elif one != other:
                return False
    return True


def placed(node: Element, at: int) -> list[Placed]:
    """Each child with the offset of its lead, if the node's lead starts at `at`."""
    children = []
    for child in node.children:
        children.append((child, at))
        at += child.width
    return children
