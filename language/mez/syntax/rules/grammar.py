"""What the parser, and everything after it, needs to know of one language's syntax."""

from collections.abc import Callable, Mapping
from enum import Enum
from typing import Any, NamedTuple

from mez.syntax.lexing.lexicon import Lexicon
from mez.syntax.tree.kinds import Kind
from mez.syntax.tree.nodes import Node

Rule = Callable[[Any], Node]
"""Takes the parser, which in turn holds the grammar."""


class Slot(Enum):
    """A place in a form that takes more than one token."""

    VALUE = "value"
    VALUES = "values"
    """With commas between them, as are TARGETS."""
    TARGETS = "variables"
    CONDITION = "condition"
    NAME_CONDITION = "name condition"
    """One whose left side is a name."""
    BODY = "body"
    """Any statement."""
    BARE_BODY = "bare body"
    """Any statement, without the marks that end it in a series."""
    BLOCK = "block"
    STATEMENTS = "statements"
    """Up to the mark that follows in the form."""


class Form(NamedTuple):
    """One way to write a statement, or a part of one."""

    kind: str
    items: "tuple[str | Slot | Form, ...]"
    """A string is the kind of one token, and a form makes a node of its own."""
    only_before: tuple[str, ...] = ()
    """If there are any, one of these kinds of token must follow it."""

    @property
    def flat(self) -> list[str | Slot]:
        return [i for item in self.items for i in (item.flat if isinstance(item, Form) else [item])]


def form(kind: str, *items: str | Slot | Form) -> Form:
    return Form(kind, items)


class Prefix(NamedTuple):
    reach: int
    """Its operand holds the operators that bind tighter than this."""
    highest: int | None = None
    """It cannot follow an operator that binds tighter than this. With None it can follow any."""
    last_of: int | None = None
    """No operator of this precedence can follow its operand."""


class Group(NamedTuple):
    closing: str
    kind: str = Kind.GROUP
    floor: int = 0
    """It holds the operators that bind tighter than this."""


COMPARISON = 4
SUM = 5
PRODUCT = 6
TIGHTEST = 1000
USUAL_BINARY = {
    operator: power
    for power, operators in {
        1: "|| |",
        2: "&& &",
        COMPARISON: "< > <= >= =< => == != <>",
        SUM: "+ -",
        PRODUCT: "* / // %",
        8: "^ **",
    }.items()
    for operator in operators.split()
}
"""A language parses those that it does not have too, so that the checker can name them."""
USUAL_PREFIX = {"-": Prefix(TIGHTEST), "!": Prefix(TIGHTEST)}
ASSIGNMENTS = frozenset({"=", ":=", "+=", "-=", "*=", "/=", "%=", "^="})
STEPS = ("++", "--")


class Blocks(NamedTuple):
    opener: str = "{"
    closer: str = "}"
    terminated: bool = False
    """A block within another is followed by the terminator."""
    heads: tuple[str, ...] = ("if", "while", "for")
    """The keywords that a condition in brackets follows."""
    required_after: frozenset[str] = frozenset()
    """A head that starts with one of these keywords must have a block for its body."""
    whole_program: bool = False
    """The program is one block, after any number of `preamble`s."""
    preamble: tuple[str, ...] = ()
    pair_up: bool = True
    """The opener and the closer have no other job, so a correct program has as many of each."""


class Grammar(NamedTuple):
    lexicon: Lexicon

    forms: tuple[Form, ...]
    """How its statements are written, but for the few that have a rule made by hand."""
    statements: Mapping[str, Rule]
    """By the kind of their first token."""
    other_statement: Rule
    block: Rule
    """With nothing after its own marks."""
    types: tuple[str, ...]
    """The words that start a declaration."""
    blocks: Blocks = Blocks()
    unreserved: Mapping[str, Callable[[Any], Rule | None]] = {}
    """By a first word that is also a name: the rule, if what follows makes it a statement."""
    foreign_statements: Mapping[str, Rule] = {}
    """By their first word, which is not reserved here. They are parsed only to be explained."""
    bare_statement: Rule | None = None
    """For a BARE_BODY."""
    heading: tuple[str, ...] = ()
    """The words that a program starts with."""
    main: Form | None = None
    """The program's block with the marks around it, where it is not like any other block."""
    outline: Mapping[str, Rule] = {}
    """Statements that are written otherwise outside all blocks."""
    terminators: tuple[str, ...] = (";",)
    """The marks that end a statement or a declaration, the usual one first."""
    separator: str = ","
    """Between the items of a list."""
    else_word: str = "else"
    condition_brackets: tuple[str, str] = ("(", ")")
    pairs: Mapping[str, str] = {"(": ")", "[": "]"}
    """All brackets but those of blocks."""
    is_spaced: bool = False
    """Its programs set every token apart, as a handout does, and not as C does."""
    for_separators: tuple[str, ...] = (";",)
    has_functions: bool = False
    """Where there are none, a `(` that starts a line does not continue the name before it."""

    binary: Mapping[str, int] = USUAL_BINARY
    """How tightly each operator binds."""
    groups_right: frozenset[str] = frozenset()
    """The operators that do."""
    unchained: frozenset[int] = frozenset()
    """The precedences at which one operator cannot follow another."""
    prefix: Mapping[str, Prefix] = USUAL_PREFIX
    compounds: Mapping[str, tuple[Form, ...]] = {}
    """The operators of several tokens, by their first, the longest first."""
    groups: Mapping[str, Group] = {"(": Group(")")}
    negates_groups: bool = False
    """`(-a + b)` negates the whole sum."""
    suffixes: frozenset[str] = frozenset({"(", "[", *STEPS})
    """The marks that make a name into a call, an element or an increment."""
    assignments: frozenset[str] = ASSIGNMENTS
    assigns_in_values: bool = True
    value_floor: int = 0
    """Outside a condition, an operator that binds no tighter than this ends the value."""
