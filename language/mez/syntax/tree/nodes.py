"""The lossless tree. Nodes are immutable and hold widths, not offsets, so edits can share them."""

from __future__ import annotations

from bisect import bisect_left, bisect_right
from collections.abc import Iterator
from itertools import accumulate, compress, count
from operator import attrgetter
from typing import Final

from mez.syntax.lexing.tokens import HOLE, NAME, NUMBER, STRING, Token, source_of
from mez.text.span import Span


class Kind:
    """The node kinds of all languages, each with its children. Even broken code has these shapes.

    They are plain strings, like token kinds, because hot loops compare and hash them.
    """

    PROGRAM: Final = "Program"  # STATEMENTS END
    STATEMENTS: Final = "Statements"  # statement*
    BLOCK: Final = "Block"  # { STATEMENTS } ;?
    DECLARATION: Final = "Declaration"  # modifier* type DECLARATOR (, DECLARATOR)* ;?
    DECLARATOR: Final = "Declarator"  # NAME SIZE? (= value)?
    SIZE: Final = "Size"  # [ expression? ]
    FUNCTION: Final = "Function"  # type NAME PARAMETERS BLOCK
    PARAMETERS: Final = "Parameters"  # ( PARAMETER,* )
    PARAMETER: Final = "Parameter"  # type NAME
    IF: Final = "If"  # if ( expression ) statement ALTERNATIVES?
    ALTERNATIVES: Final = "Alternatives"  # ELSE_IF* ELSE?
    ELSE_IF: Final = "ElseIf"  # else if ( expression ) statement
    ELSE: Final = "Else"  # else statement
    WHILE: Final = "While"  # while ( expression ) statement
    FOR: Final = "For"  # for ( part ; part ; part ) statement
    NOTHING: Final = "Nothing"  # an empty part of a FOR
    DO: Final = "Do"  # do statement UNKNOWN?, which no language has
    PRINT: Final = "Print"  # print (? expression,* )? ;
    READ: Final = "Read"  # read (? (type ,)? expression? )? ;
    RETURN: Final = "Return"  # return expression ;
    BREAK: Final = "Break"  # break ;
    EVALUATE: Final = "Evaluate"  # expression ;
    EMPTY: Final = "Empty"  # ;
    ERROR: Final = "Error"  # one token that swallowed whatever could not be read

    ASSIGN: Final = "Assign"  # target = value
    INCREMENT: Final = "Increment"  # target ++, or ++ target, which no language has
    CHAIN: Final = "Chain"  # operand (operator operand)+, all of one precedence
    UNARY: Final = "Unary"  # operator operand
    GROUP: Final = "Group"  # ( expression )
    NEGATED_GROUP: Final = "NegatedGroup"  # ( - expression )
    ELEMENT: Final = "Element"  # NAME [ expression ]
    CALL: Final = "Call"  # NAME ( expression,* )
    LIST: Final = "List"  # { expression,* }


CONSTANTS = frozenset({"true", "false", "null"})
ATOMS = frozenset({NAME, NUMBER, STRING, HOLE, *CONSTANTS})
"""A name or a literal is an expression as it is, with no node around it."""
EXPRESSIONS = ATOMS | {
    *(Kind.ASSIGN, Kind.INCREMENT, Kind.CHAIN, Kind.UNARY, Kind.GROUP, Kind.NEGATED_GROUP),
    *(Kind.ELEMENT, Kind.CALL, Kind.LIST),
}
BODY_INDEX: dict[str, int] = {
    Kind.FUNCTION: 3,
    Kind.IF: 4,
    Kind.ELSE_IF: 5,
    Kind.ELSE: 1,
    Kind.WHILE: 4,
    Kind.FOR: 8,
    Kind.DO: 1,
}
"""Where the body is in each statement that has one. What comes before it is the head."""

_width = attrgetter("width")
_faulty = attrgetter("faulty")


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
        return self.children[0].first_token if self.children else _NO_TOKEN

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
        return Span(at + len(self.lead), at + self.width)

    def child_at(self, offset: int) -> tuple[Element, int]:
        """The first child that ends at or after a relative offset, and where it starts."""
        return next((child, at) for child, at in placed(self, 0) if at + child.width >= offset)

    def faulty_children(self, at: int) -> Iterator[tuple[Element, int]]:
        return (child for child in placed(self, at) if child[0].faulty)


class Series(Node):
    """Statements, or the alternatives of an `if`: any number, each reusable on its own."""

    __slots__ = ("context", "faulty_indexes", "offsets", "starts")

    children: tuple[Node, ...]

    def __init__(self, kind: str, items: list[Node], starts: list[int], context: object) -> None:
        self.kind = kind
        self.children = tuple(items)
        self.offsets = list(accumulate(map(_width, items), initial=0))
        """Of each item, and then of the end."""
        self.starts = starts
        """The same, counted in tokens."""
        self.context = context
        """All that its items' parse depended on, besides their tokens."""
        self.width = self.offsets[-1]
        self.faulty_indexes = tuple(compress(count(), map(_faulty, items)))
        self.faulty = bool(self.faulty_indexes)

    def child_at(self, offset: int) -> tuple[Element, int]:
        index = self.touching(Span(offset, offset))[0]
        return self.children[index], self.offsets[index]

    def touching(self, span: Span) -> range:
        """The indexes of the items that touch a relative span."""
        first = max(0, bisect_left(self.offsets, span.start) - 1)
        return range(first, min(len(self.children), bisect_right(self.offsets, span.end)))

    def faulty_children(self, at: int) -> Iterator[tuple[Element, int]]:
        return ((self.children[index], at + self.offsets[index]) for index in self.faulty_indexes)


Element = Node | Token
Extent = tuple[int, tuple[tuple[int, Series], ...]]
"""How many tokens past its end the parse of an item looked, and each series in it with the
number of tokens before that series."""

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


def placed(node: Element, at: int) -> list[tuple[Element, int]]:
    """Each child with the offset of its lead, if the node's lead starts at `at`."""
    children = []
    for child in node.children:
        children.append((child, at))
        at += child.width
    return children


def expressions_in(node: Element, at: int) -> list[tuple[Element, int]]:
    """Likewise, for the children that are expressions."""
    return [child for child in placed(node, at) if child[0].kind in EXPRESSIONS]
