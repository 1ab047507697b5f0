"""The facts that make the one checker check one language."""

from collections.abc import Mapping
from enum import Enum, StrEnum
from typing import NamedTuple

from mez.semantics.program import COMPARISONS, Operator, Type
from mez.syntax.rules.grammar import Grammar, Slot
from mez.syntax.tree import parts
from mez.syntax.tree.kinds import Kind
from mez.syntax.tree.nodes import Element


class Feature(StrEnum):
    """What only some languages have. Each value completes "this language has no ..."."""

    ARRAYS = "arrays"
    TEXT = "text"
    TEXT_VALUES = "text values"
    FRACTIONS = "fractions"
    FUNCTIONS = "functions"
    WHILE = '"while"'
    DO = '"do" loop'
    FOR = '"for"'
    EMPTY_FOR_PART = '"for" with an empty part'
    BARE_BLOCK = "block that stands alone"
    BODY_WITHOUT_BRACES = "body without braces"
    EMPTY_BLOCK = "block without a statement"
    LAST_SEPARATOR = "separator after the last statement"
    SEVERAL_NAMES = "declaration of several names at once"
    SEVERAL_ITEMS = "output of several items at once"
    SEVERAL_TARGETS = "input of several variables at once"
    NO_INITIALISER = "variable without a starting value"
    COMPUTED_INITIALISER = "starting value other than a plain number"
    LATE_DECLARATION = "declaration among the statements"
    SEVERAL_DECLARATIONS = "second declaration in a row"
    NO_DECLARATION = "block without a declaration"
    BLOCK_DECLARATION = "declaration in a block"
    CHAINED_ASSIGNMENT = "chain of assignments"
    CHAINED_COMPARISON = "chain of comparisons"
    COMPARISON_VALUE = "comparison outside a condition"
    PLAIN_CONDITION = "condition without a comparison"
    NEGATION = "minus sign before a single value"
    NOT = '"!"'
    REMAINDER = '"%"'
    LEADING_ZERO = "number that starts with 0"


class Layout(Enum):
    STATEMENTS = "any statements"
    BLOCK = "one block"
    GLOBALS_AND_BLOCK = "declarations, then one block"
    GLOBALS_AND_FUNCTIONS = "declarations, then functions"


class Help(NamedTuple):
    """What hover and completion say about a keyword or an operator."""

    meaning: str
    example: str
    snippet: str = ""
    """In the editors' snippet syntax, for a keyword that starts a statement."""


class NameRule(NamedTuple):
    pattern: str
    wording: str


class Dialect(NamedTuple):
    grammar: Grammar
    help: Mapping[str, Help]
    """By token kind."""
    layout: Layout
    types: Mapping[str, Type]
    whole: Type
    """The type of a whole number, and of a comparison."""
    operators: Mapping[str, Operator]
    prefixes: Mapping[str, Operator]
    names: NameRule
    lacks: Mapping[Feature, str]
    """Each is an error, with this advice."""
    tolerates: Mapping[Feature, str] = {}
    """Each runs with a `nonstandard` warning, with this advice."""
    standard_names: NameRule | None = None
    """Other names run with a `nonstandard` warning."""
    reserved: frozenset[str] = frozenset()
    """Words that its grammar does not use, but that as names are `nonstandard`."""
    int_bits: int = 32
    assign: str = "="
    initialise: str = "="
    declaration: str = "{type} {name};"
    shadows: bool = True
    has_global_scope: bool = False
    """A variable is visible from its declaration to the end of the program."""
    call_word: str = ""
    """It starts the call of a procedure: a function with no type, parameters or result."""
    characters: bool = False
    """`'a'` is a text of one character."""
    typed_input: bool = False
    """Reading names the type as well as the variable."""
    prompt_endings: tuple[str, ...] = ()
    """Output whose last item is a text with such an ending leaves its line open."""

    @property
    def title(self) -> str:
        return self.grammar.lexicon.title

    @property
    def brackets(self) -> tuple[str, str] | None:
        """Those that only group, and can hold any value."""
        for opening, (closing, kind, floor) in self.grammar.groups.items():
            arithmetic = (m for m, meant in self.operators.items() if meant not in COMPARISONS)
            if kind == Kind.GROUP and all(self.grammar.binary[m] > floor for m in arithmetic):
                return opening, closing
        return None

    @property
    def program_marks(self) -> tuple[str, str]:
        """What stands before and after the statements of the program's block."""
        if not (main := self.grammar.main):
            return self.grammar.blocks[:2]
        items = [*map(str, main.flat)]
        inside = main.flat.index(Slot.STATEMENTS)
        return " ".join(items[:inside]), " ".join(items[inside + 1 :])

    def is_procedure(self, node: Element) -> bool:
        is_function = bool(self.call_word) and node.kind == Kind.FUNCTION
        return is_function and not parts.word(node, 0, self.types)

    def groups_right(self, chain: Element) -> bool:
        right = self.grammar.groups_right
        return bool(right) and parts.operator(chain)[0].kind in right

    def type_name(self, type: Type) -> str:
        return next((name for name, named in self.types.items() if named is type), type.value)

    def spelling(self, operator: Operator) -> str | None:
        return next((mark for mark, meant in self.operators.items() if meant is operator), None)


ARITHMETIC = {
    "+": Operator.ADD,
    "-": Operator.SUBTRACT,
    "*": Operator.MULTIPLY,
    "/": Operator.DIVIDE,
    "<": Operator.LESS,
    ">": Operator.GREATER,
}
C_COMPARISONS = {
    "<=": Operator.AT_MOST,
    ">=": Operator.AT_LEAST,
    "==": Operator.EQUAL,
    "!=": Operator.NOT_EQUAL,
}
C_PREFIXES = {"-": Operator.NEGATE, "!": Operator.NOT}
