"""What a `mez.toml` says, as plain values that compare, hash and pickle.

The rules' own shapes are gone: tails are folded in, recursion has become lists and levels, and
every operator has its meaning.
"""

from enum import Enum, StrEnum
from typing import NamedTuple

from mez.course.names import Names

Marks = tuple[str, ...]
"""Keywords or punctuation, a token each. A program may leave out the space between punctuation."""


class Slot(Enum):
    """A place in a form that the program fills."""

    NAME = "name"
    NUMBER = "number"
    VALUE = "value"
    CONDITION = "condition"
    """A value, a comparison and a value."""
    NAME_CONDITION = "name condition"
    """A condition whose left side is one name."""
    STATEMENT = "statement"
    """Any one statement: with its own terminator, but without that of a `Series`."""
    BLOCK = "block"
    """`Definition.block`, with no terminator."""
    DECLARATIONS = "declarations"
    STATEMENTS = "statements"


Parts = tuple[str | Slot, ...]


class Role(StrEnum):
    BLOCK = "block"
    DECLARATIONS = "declarations"
    READ = "read"
    WRITE = "write"
    ASSIGN = "assign"
    IF = "if"
    WHILE = "while"
    REPEAT_UNTIL = "repeat-until"
    LABEL = "label"
    GOTO = "goto"


class Meaning(StrEnum):
    ADD = "add"
    SUBTRACT = "subtract"
    MULTIPLY = "multiply"
    DIVIDE = "divide"
    REMAINDER = "remainder"
    LESS = "less"
    GREATER = "greater"
    AT_MOST = "at-most"
    AT_LEAST = "at-least"
    EQUAL = "equal"
    NOT_EQUAL = "not-equal"
    SAME_SIGNS = "same-signs"
    OPPOSITE_SIGNS = "opposite-signs"
    SAME_PARITY = "same-parity"
    NEGATE = "negate"


class Form(NamedTuple):
    """The program or the block."""

    parts: Parts
    rule: str
    """The BNF that it came from, tidied, for help. Each `rule` below is the same."""


class Statement(NamedTuple):
    """Written as `parts`, perhaps `otherwise`, then `terminator`.

    Its slots are, in order: NAME to read, label or goto; VALUE to write; NAME and VALUE to assign;
    BLOCK for a block; and a condition and a body (STATEMENT or BLOCK) for the rest, where only
    repeat-until has its body first.
    """

    role: Role
    parts: Parts
    terminator: Marks
    """All the marks after the last slot, but for those that close a bracket in `parts`."""
    rule: str
    otherwise: Parts = ()
    """The else of an `if`: marks, then a body. It belongs to the nearest `if`."""
    needs_otherwise: bool = False


class Series(NamedTuple):
    """How statements follow one another in a STATEMENTS slot."""

    terminator: Marks = ()
    """After each of them, a block too, beyond the statement's own."""
    separator: Marks = ()
    """Between two of them. A series never has both kinds of mark."""
    may_be_empty: bool = False


class Declaration(NamedTuple):
    """Written as `opening`, each variable's name and `initialiser`, then `terminator`."""

    opening: Marks
    """Never empty."""
    initialiser: Parts
    """Such as `(":", NUMBER)`. It may be empty, or only marks: the variable then starts at 0."""
    terminator: Marks
    rule: str
    separator: Marks | None = None
    """Between variables. With none they stand side by side, and with None there is only one."""
    initialiser_is_optional: bool = False
    may_be_empty: bool = False
    """Whether it may name no variable at all."""
    repeats: bool = True
    """Whether a DECLARATIONS slot takes more than one."""
    is_needed: bool = False
    """Whether a DECLARATIONS slot takes at least one."""
    initialises_only_first: bool = False
    """The first variable must have the initialiser, which is optional, and the others cannot."""


class Operator(NamedTuple):
    marks: Marks
    meaning: Meaning
    rule: str


class Grouping(Enum):
    LEFT = "left"
    RIGHT = "right"
    NONE = "none"


class Level(NamedTuple):
    """One precedence. With L for this level, and T for the next tighter one or an operand:

    LEFT is `L -> L op T | prefix T | T`, RIGHT is `L -> T op L | prefix T | T`, and NONE is
    `L -> T op T | prefix T | T`. Either of `binary` and `prefixes` may be empty.
    """

    binary: tuple[Operator, ...]
    grouping: Grouping
    prefixes: tuple[Operator, ...] = ()
    prefixes_repeat: bool = False
    """Whether it is `prefix L` instead, which it never is with LEFT."""


class Brackets(NamedTuple):
    """An operand, as a name and a number are."""

    opening: str
    closing: str
    rule: str
    holds: int = 0
    """The index of the loosest level allowed inside. One past the last allows only an operand."""
    negates: bool = False


class Comment(NamedTuple):
    opening: str
    end: str
    """A closing mark, `LINE` or `SPACE`."""


LINE = "line"
SPACE = "space"


class Definition(NamedTuple):
    title: str
    program: Form
    """Marks, perhaps DECLARATIONS, then one BLOCK or STATEMENTS."""
    block: Form | None
    """One mark or more, perhaps DECLARATIONS, STATEMENTS, and one mark or more."""
    declaration: Declaration | None
    series: Series
    statements: tuple[Statement, ...]
    """Two may start with the same marks and names. The token after those tells them apart."""
    levels: tuple[Level, ...]
    """The loosest first."""
    brackets: tuple[Brackets, ...]
    comparisons: tuple[Operator, ...]
    """Of up to three tokens each. One may be the start of another: the longest that fits wins."""
    marks: frozenset[str]
    """Every keyword and piece of punctuation in the grammar."""
    comments: tuple[Comment, ...]
    names: Names
    reserved: tuple[str, ...]
    has_global_scope: bool
    machine: str
    int_bits: int | None
    """None for the machine's own."""
