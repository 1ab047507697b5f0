"""The operations that every machine's instructions lower to. The engines know only these.

They work on an operand stack of ints, floats and texts. Variables and constants have a type, and
an operation's result has the type that follows from its operands.
"""

from enum import Enum, auto
from keyword import iskeyword
from typing import Any, NamedTuple

from mez.semantics.program import Type
from mez.text.span import Span

Value = int | float | str

ZERO: dict[Type, Value] = {Type.INT: 0, Type.FLOAT: 0.0, Type.TEXT: ""}
TYPE_OF: dict[type, Type] = {int: Type.INT, float: Type.FLOAT, str: Type.TEXT}


class Op(Enum):
    """The comments give the argument in capitals, then the operands and the result."""

    CONSTANT = auto()  # VALUE: -> value
    DROP = auto()  # value ->

    # Storing converts a number to the variable's type.
    LOAD = auto()  # ADDRESS: -> value
    STORE = auto()  # ADDRESS: value ->
    LOAD_ITEM = auto()  # ADDRESS: index -> value
    STORE_ITEM = auto()  # ADDRESS: index value -> the value as stored
    FILL = auto()  # (ADDRESS, COUNT): that many values ->; clears the other elements

    # A second stack, of ints, whose cells keep their values while they are released.
    RESERVE = auto()
    RELEASE = auto()
    PEEK = auto()  # distance from the top -> value
    POKE = auto()  # value distance ->

    # a b -> result. Two ints give an int; if either is a float, so is the result.
    ADD = auto()
    SUBTRACT = auto()
    MULTIPLY = auto()
    DIVIDE = auto()
    # a b -> float
    QUOTIENT = auto()
    REMAINDER = auto()
    POWER = auto()
    # a b -> the int 1 or 0. Comparisons also take two texts.
    LESS = auto()
    AT_MOST = auto()
    GREATER = auto()
    AT_LEAST = auto()
    EQUAL = auto()
    NOT_EQUAL = auto()
    AND = auto()
    OR = auto()
    JOIN = auto()  # text text -> text
    # number -> result
    NEGATE = auto()
    NOT = auto()
    TO_FLOAT = auto()
    TO_TEXT = auto()

    READ = auto()  # TYPE: -> value
    SKIP_LINE = auto()
    WRITE = auto()  # value ->
    WRITE_TEXT = auto()  # TEXT

    # These come last in their instruction.
    JUMP = auto()  # LOCATION
    JUMP_IF_ZERO = auto()  # LOCATION: number ->
    CALL = auto()  # ROUTINE NUMBER: arguments -> result
    RETURN = auto()  # Converts its result, if any, to the routine's type, and leaves it there.
    STOP = auto()

    @property
    def method(self) -> str:
        """The name under which each engine implements it."""
        name = self.name.lower()
        return f"{name}_" if iskeyword(name) else name


class Operation(NamedTuple):
    op: Op
    argument: Any = None


class Address(NamedTuple):
    """A place in the program's globals, or in the running routine's variables."""

    number: int
    is_local: bool = False


class Storage(NamedTuple):
    """A named cell of a machine, or an array of them."""

    name: str
    type: Type
    span: Span
    initial: Value | None = None
    """Of its own type. Without it, and in an array, cells start as 0 or empty text."""
    length: int | None = None
    unsigned: bool = False

    @property
    def start(self) -> Value:
        return ZERO[self.type] if self.initial is None else self.initial


class Routine(NamedTuple):
    """A function: the instructions from `start` up to, but not including, `end`."""

    name: str
    type: Type
    parameters: tuple[Storage, ...]
    locals: tuple[Storage, ...]
    start: int
    end: int
    span: Span
    has_result: bool = True

    @property
    def variables(self) -> tuple[Storage, ...]:
        return self.parameters + self.locals

    @property
    def result(self) -> Storage:
        return Storage(self.name, self.type, self.span)


class Loop(NamedTuple):
    """For saying why a run did not end."""

    span: Span
    turn: int
    """A location that each round passes."""
    exit: int
    """Where the run goes on after it."""
    tested: tuple[tuple[str, Address | int], ...] = ()
    """All that its condition depends on, if that is known. A number is a reserved cell."""


class CoreProgram(NamedTuple):
    code: tuple[tuple[Operation, ...], ...]
    """The operations of each machine instruction, by its location."""
    spans: tuple[Span, ...]
    globals: tuple[Storage, ...]
    routines: tuple[Routine, ...]
    main: Routine
    int_bits: int
    loops: tuple[Loop, ...] = ()

    def storage(self, address: Address, routine: Routine) -> Storage:
        if not address.is_local:
            return self.globals[address.number]
        number, parameters = address.number, routine.parameters
        if number < len(parameters):
            return parameters[number]
        return routine.locals[number - len(parameters)]
