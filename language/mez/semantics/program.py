"""A checked program: typed, resolved, and the same for all languages.

Code generators read only this. Operands are evaluated in the order they are held, and every
conversion of a stored, passed or returned value is an explicit `Convert`.
"""

from __future__ import annotations

from enum import Enum
from typing import NamedTuple

from mez.text.span import Span

ENTRY = "main"
"""The function where a run starts, in source and in assembly."""


class Type(Enum):
    INT = "int"
    FLOAT = "float"
    TEXT = "text"


class Operator(Enum):
    ADD = "add"
    """On TEXT it joins."""
    SUBTRACT = "subtract"
    MULTIPLY = "multiply"
    DIVIDE = "divide"
    """On INT it truncates toward zero."""
    QUOTIENT = "quotient"
    """FLOAT division, truncated toward zero."""
    REMAINDER = "remainder"
    """It has the sign of the left side."""
    POWER = "power"
    LESS = "less"
    AT_MOST = "at most"
    GREATER = "greater"
    AT_LEAST = "at least"
    EQUAL = "equal"
    NOT_EQUAL = "not equal"
    SAME_SIGNS = "same signs"
    """The exact product is not negative. This and the next two compare only INTs."""
    OPPOSITE_SIGNS = "opposite signs"
    SAME_PARITY = "same parity"
    AND = "and"
    """Like OR it short-circuits, gives 1 or 0, and shares its chain with no other operator."""
    OR = "or"
    NEGATE = "negate"
    NOT = "not"

    # That of an enum is written in Python, and operators are often looked up in tables.
    __hash__ = object.__hash__


COMPARISONS = frozenset(
    Operator[name] for name in ("LESS", "AT_MOST", "GREATER", "AT_LEAST", "EQUAL", "NOT_EQUAL")
) | {Operator.SAME_SIGNS, Operator.OPPOSITE_SIGNS, Operator.SAME_PARITY}
DIVISIONS = (Operator.DIVIDE, Operator.QUOTIENT, Operator.REMAINDER)
LOGICAL = (Operator.AND, Operator.OR)


class Variable(NamedTuple):
    """Names repeat where scopes shadow or follow each other; `span` tells variables apart."""

    name: str
    type: Type
    span: Span
    """The name in its declaration."""
    scope: Span
    """Where the name is visible."""
    length: int | None = None
    """The number of elements, for an array."""
    unsigned: bool = False
    """Storing a negative value is a run-time error."""


class Constant(NamedTuple):
    value: int | float | str
    type: Type
    span: Span


class Place(NamedTuple):
    """A variable or an array element: as an expression, its value."""

    variable: Variable
    subscript: Expression | None
    type: Type
    span: Span


class Assign(NamedTuple):
    """Evaluates the subscript, then the value; stores it; and has that value."""

    target: Place
    value: Expression
    type: Type
    span: Span


class Unary(NamedTuple):
    operator: Operator
    operand: Expression
    type: Type
    span: Span


class Step(NamedTuple):
    """`value = value OPERATOR operand`, or with `flipped`, `value = operand OPERATOR value`."""

    operator: Operator
    operand: Expression
    """Has the type that the operator works in. The value so far widens to it if it differs:
    INT to FLOAT, or FLOAT to TEXT as it would print."""
    type: Type
    """Of the result."""
    span: Span
    """The operator."""
    flipped: bool = False
    """For grouping to the right. Only where expressions have no side effects, so that either
    side may be evaluated first. One chain may hold steps of both kinds."""


class Chain(NamedTuple):
    """Binary operators in a row. It is flat, so a sum of 10,000 terms needs no recursion."""

    first: Expression
    steps: tuple[Step, ...]
    type: Type
    span: Span

    def last_sides(self) -> tuple[Expression, Expression]:
        """The left and the right side of its last operator."""
        last, so_far = self.steps[-1], self.first
        if len(self.steps) > 1:
            start, end = so_far.span
            for step in self.steps[:-1]:
                start, end = min(start, step.operand.span.start), max(end, step.operand.span.end)
            so_far = Chain(so_far, self.steps[:-1], self.steps[-2].type, Span(start, end))
        return (last.operand, so_far) if last.flipped else (so_far, last.operand)


class Convert(NamedTuple):
    """INT to FLOAT, FLOAT to INT by truncating, or FLOAT to TEXT as it would print."""

    operand: Expression
    type: Type
    span: Span


class Call(NamedTuple):
    """Of a function with no result, it is the whole of an `Evaluate`."""

    function: str
    arguments: tuple[Expression, ...]
    type: Type
    span: Span


Expression = Constant | Place | Assign | Unary | Chain | Convert | Call


def is_logical(expression: Expression) -> bool:
    return isinstance(expression, Chain) and expression.steps[0].operator in LOGICAL


def unconverted(expression: Expression) -> Expression:
    return expression.operand if isinstance(expression, Convert) else expression


class Declare(NamedTuple):
    """Each time it is reached, sets the variable to `values`; what they leave out is 0 or ""."""

    variable: Variable
    values: tuple[Expression, ...]
    span: Span


class Fill(NamedTuple):
    """`array = {values}`: evaluates them all, stores them, and clears the other elements."""

    variable: Variable
    values: tuple[Expression, ...]
    span: Span


class Evaluate(NamedTuple):
    expression: Expression
    span: Span


class Print(NamedTuple):
    """Writes each item as soon as it is evaluated."""

    items: tuple[Expression, ...]
    ends_line: bool
    span: Span


class Read(NamedTuple):
    """Without a target, drops the rest of the input line."""

    target: Place | None
    span: Span


class Branch(NamedTuple):
    condition: Expression
    body: Statement
    span: Span
    """Its head, from the keyword to the end of the condition."""


class If(NamedTuple):
    branches: tuple[Branch, ...]
    otherwise: Statement | None
    span: Span


class Loop(NamedTuple):
    """`while`, or `for` without its first part. With no condition, only a jump ends it."""

    condition: Expression | None
    body: Statement
    step: Statement | None
    span: Span
    """Its head, from the keyword to the closing bracket."""


class Repeat(NamedTuple):
    """A loop that tests after its body: `do ... while`, or with `until`, `repeat ... until`."""

    body: Statement
    condition: Expression
    until: bool
    span: Span
    """Its tail, from the keyword after the body to the end of the condition."""


class Block(NamedTuple):
    """A scope. Every `Declare` is directly in a block, or in `Program.globals`."""

    statements: tuple[Statement, ...]
    span: Span


class Break(NamedTuple):
    span: Span


class Label(NamedTuple):
    """It belongs to the nearest block round it. Names repeat; `span` tells labels apart."""

    name: str
    span: Span
    """Its name."""


class Goto(NamedTuple):
    """To a label of its own block or of one round it, and never forward past a `Declare`."""

    label: Label
    span: Span


class Return(NamedTuple):
    value: Expression
    span: Span


Simple = Declare | Fill | Evaluate | Print | Read | Break | Label | Goto | Return
Statement = Simple | If | Loop | Repeat | Block


class Function(NamedTuple):
    """If it has a type, every path through its body ends in a `Return`. If not, none does."""

    name: str
    parameters: tuple[Variable, ...]
    type: Type | None
    body: Block
    span: Span
    """Its name."""


class Program(NamedTuple):
    globals: tuple[Declare, ...]
    """They have constant values, and live for the whole run. In a language with one global scope
    these are all the variables, and a declaration in a block is an assignment."""
    functions: tuple[Function, ...]
    body: Block | None
    """What runs. Without it the run starts at the function `main`."""
    int_bits: int
