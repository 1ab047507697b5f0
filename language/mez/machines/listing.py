"""A program for one machine, as a code generator or an assembler makes it."""

from enum import Enum, auto
from typing import NamedTuple

from mez.machines.machine import Machine, Opcode
from mez.semantics.program import Variable
from mez.text.span import Span
from mez.vm.core import Loop, Routine, Storage, Value


class Name(NamedTuple):
    """An operand that names storage, a label or a function: the opcode says which."""

    text: str


Operand = Name | Value
"""A `str` is a piece of text. An `int` in the place of a label is a location."""


class Instruction(NamedTuple):
    opcode: Opcode
    operands: tuple[Operand, ...]
    span: Span
    """What it was made from, and what a run-time error in it points to."""
    statement: Span | None = None
    """The statement, or the head of the branch or loop, that starts with this instruction."""


class Area(Enum):
    GLOBAL = auto()
    """`Listing.storage`."""
    LOCAL = auto()
    """The parameters, then the locals, of the function whose text holds the variable."""
    STACK = auto()
    """The accumulator machine's stack, from the bottom."""


class Home(NamedTuple):
    """Where a variable of the source program lives on the machine."""

    variable: Variable
    area: Area
    number: int


class Listing(NamedTuple):
    """An instruction's location is its place in `instructions`."""

    machine: Machine
    instructions: tuple[Instruction, ...]
    labels: dict[str, int]
    storage: tuple[Storage, ...]
    int_bits: int
    functions: tuple[Routine, ...] = ()
    """If there are any, they hold all the instructions, and the run starts at `main`."""
    homes: tuple[Home, ...] = ()
    """Empty for a listing that was written in assembly."""
    loops: tuple[Loop, ...] | None = None
    """Those of the source program, if there is one."""
