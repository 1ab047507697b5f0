"""A program as an immutable tree, in no particular language."""

from collections import deque
from collections.abc import Callable, Iterator
from enum import StrEnum
from typing import Any, NamedTuple

from mez.course.definition import Meaning


class Kind(StrEnum):
    """The comments give the label in capitals, then the children."""

    NUMBER = "number"  # VALUE, never negative
    TEXT = "text"  # TEXT
    VARIABLE = "variable"  # NAME
    BINARY = "binary"  # MEANING: left, right
    NEGATE = "negate"  # operand
    NOT = "not"  # operand
    GROUP = "brackets"  # expression
    # These two are expressions in some languages, and statements in others.
    ASSIGN = "assignment"  # NAME: value
    CALL = "call"  # NAME: arguments

    DECLARE = "declaration"  # NAME: perhaps a starting value
    EVALUATE = "evaluation"  # expression
    WRITE = "write"  # items
    READ = "read"  # NAME
    IF = "if"  # condition, body
    IF_ELSE = "else"  # condition, body, body
    WHILE = "while"  # condition, body
    FOR = "for"  # start, condition, step, body
    REPEAT = "repeat-until"  # body, condition
    BLOCK = "block"  # declarations and statements
    EMPTY = "empty"
    LABEL = "label"  # NAME
    GOTO = "goto"  # NAME
    RETURN = "return"  # value; only as the last statement of a function

    PARAMETER = "parameter"  # NAME
    FUNCTION = "function"  # NAME: parameters, block
    PROGRAM = "program"  # declarations, then functions and the main block


class Node(NamedTuple):
    kind: Kind
    label: Any = None
    children: tuple["Node", ...] = ()
    is_float: bool = False
    """Of what a declaration, a parameter or a function holds."""
    form: int = 0
    """Chooses among a language's ways to write the same thing."""

    def having(self, *children: "Node") -> "Node":
        return Node(self.kind, self.label, children, self.is_float, self.form)


Path = tuple[int, ...]

ARITHMETIC = (Meaning.ADD, Meaning.SUBTRACT, Meaning.MULTIPLY, Meaning.DIVIDE, Meaning.REMAINDER)
COMPARISONS: tuple[Meaning, ...] = tuple(
    each for each in Meaning if each not in (*ARITHMETIC, Meaning.NEGATE)
)
OPERATIONS = (Kind.BINARY, Kind.NEGATE, Kind.NOT)
EXPRESSIONS = (*OPERATIONS, Kind.NUMBER, Kind.VARIABLE, Kind.GROUP, Kind.ASSIGN, Kind.CALL)
LOOPS = (Kind.WHILE, Kind.FOR, Kind.REPEAT)
LISTS = (Kind.BLOCK, Kind.PROGRAM)
CONDITION_AT = {Kind.IF: 0, Kind.IF_ELSE: 0, Kind.WHILE: 0, Kind.FOR: 1, Kind.REPEAT: 1}
BODIES_AT = {
    Kind.IF: (1,),
    Kind.IF_ELSE: (1, 2),
    Kind.WHILE: (1,),
    Kind.FOR: (3,),
    Kind.REPEAT: (0,),
}


def holds_statement(parent: Node, index: int) -> bool:
    return parent.kind in (*LISTS, Kind.FUNCTION) or index in BODIES_AT.get(parent.kind, ())


def is_comparison(node: Node) -> bool:
    return node.kind is Kind.BINARY and node.label in COMPARISONS


# Building. A plain number stands for a literal, and a plain string for a variable.

Operand = Node | int | float | str


def make(kind: Kind, *children: Operand, label: object = None, is_float: bool = False) -> Node:
    return Node(kind, label, tuple(map(operand, children)), is_float)


def operand(value: Operand) -> Node:
    if isinstance(value, Node):
        return value
    return Node(Kind.VARIABLE if isinstance(value, str) else Kind.NUMBER, value)


def binary(left: Operand, meaning: Meaning, right: Operand) -> Node:
    return make(Kind.BINARY, left, right, label=meaning)


def assign(name: str, value: Operand) -> Node:
    return make(Kind.ASSIGN, value, label=name)


def declare(name: str, *start: Operand, is_float: bool = False) -> Node:
    return make(Kind.DECLARE, *start, label=name, is_float=is_float)


def call(name: str, *arguments: Operand) -> Node:
    return make(Kind.CALL, *arguments, label=name)


def write(*items: Operand) -> Node:
    return make(Kind.WRITE, *items)


def read(name: str) -> Node:
    return Node(Kind.READ, name)


def block(*statements: Node) -> Node:
    return Node(Kind.BLOCK, None, statements)


# Looking and changing


def walk(tree: Node) -> Iterator[tuple[Path, Node]]:
    """Outer nodes first."""
    waiting: deque[tuple[Path, Node]] = deque([((), tree)])
    while waiting:
        path, node = waiting.popleft()
        yield path, node
        waiting.extend(((*path, index), child) for index, child in enumerate(node.children))


def nodes(tree: Node) -> Iterator[Node]:
    waiting = [tree]
    while waiting:
        yield (node := waiting.pop())
        waiting += reversed(node.children)


def at(tree: Node, path: Path) -> Node:
    for index in path:
        tree = tree.children[index]
    return tree


def spliced(tree: Node, path: Path, *new: Node) -> Node:
    """With any number of nodes in the place of one. As a body, they become one statement."""
    index, rest = path[0], path[1:]
    if rest:
        new = (spliced(tree.children[index], rest, *new),)
    elif len(new) != 1 and index in BODIES_AT.get(tree.kind, ()):
        new = (block(*new),)
    return tree.having(*tree.children[:index], *new, *tree.children[index + 1 :])


def rewritten(tree: Node, change: Callable[[Node], Node | None]) -> Node:
    """From the leaves up. None removes a node, and leaves an empty block in a body's place."""
    children = []
    for index, child in enumerate(tree.children):
        if (new := change(rewritten(child, change))) is not None:
            children.append(new)
        elif index in BODIES_AT.get(tree.kind, ()):
            children.append(block())
        elif not holds_statement(tree, index):
            children.append(operand(0))
    return tree.having(*children)
