"""What one line of a listing says. Its spans count from its own start, so it can be reused."""

from enum import Flag, StrEnum, auto
from typing import NamedTuple

from mez.diagnostics.diagnostic import Diagnostic
from mez.machines.listing import Operand
from mez.machines.machine import Opcode
from mez.semantics.program import Type
from mez.text.span import Span
from mez.vm.core import Storage


class Role(StrEnum):
    OPCODE = "instruction"
    LABEL = "label"
    VARIABLE = "variable"
    FUNCTION = "function"
    KEYWORD = "keyword"
    TYPE = "type"
    NUMBER = "number"
    TEXT = "text"
    MARK = "mark"
    COMMENT = "comment"
    """Also the text that a machine ignores after the operands."""
    UNKNOWN = "unknown"
    """What could not be read."""


class Style(Flag):
    """How a whole listing's lines are to be read. On one line, what it shows of that."""

    PLAIN = 0
    NUMBERED = auto()
    """An instruction has its index before it."""
    LABELLED = auto()
    INDEXES = auto()
    """A jump has a number, which names an instruction unless the listing is only `LABELLED`."""
    DUMMIES = auto()
    """An instruction that takes no operand has one."""
    BARE = auto()
    """An instruction that takes no operand has none."""
    INPUT_CELLS = auto()
    """The operand of an input instruction is no dummy."""
    FRAMES = auto()
    CALLS = auto()


class Word(NamedTuple):
    text: str
    span: Span
    role: Role = Role.UNKNOWN
    value: Operand = ""
    """As an instruction's operand."""
    name: str = ""
    """What all spellings of this name share, if it is one."""


class Declaration(NamedTuple):
    storage: Storage
    is_local: bool = False


class Head(NamedTuple):
    """The line that opens a function."""

    name: Word | None = None
    type: Type = Type.INT
    parameters: tuple[Storage, ...] = ()


class Effect(NamedTuple):
    """What an instruction does to the stack and to the course of the run."""

    needs: int = 0
    """The values that the stack must hold before it."""
    growth: float = 0
    goes_on: bool = False
    """The next instruction may follow. Nothing is said of what only a broken line leads to."""
    target: Word | None = None
    """Where it may jump to."""
    callee: Word | None = None
    """The function whose parameters it also takes from the stack."""
    distance: int | None = None
    """How far below the top it reaches at least, if it reaches into the stack."""


class Line(NamedTuple):
    words: tuple[Word, ...]
    labels: tuple[Word, ...]
    mnemonic: Word | None
    """The word in the place of an opcode, known or not."""
    opcode: Opcode | None
    """Only if the operands suit it."""
    operands: tuple[Word, ...]
    names: tuple[Word, ...]
    """The operands that are names."""
    stored: Word | None
    """The operand that it stores into."""
    effect: Effect
    declaration: Declaration | None
    head: Head | None
    problems: tuple[Diagnostic, ...]
    is_broken: bool
    """An error kept the end of it from being read."""
    is_doubtful: bool
    """The rest of the listing may show that its first word is something else."""
    style: Style
    """The same, in whatever style it was read."""

    @property
    def instruction_span(self) -> Span:
        assert self.mnemonic
        last = self.operands[-1] if self.operands else self.mnemonic
        return Span(self.mnemonic.span.start, last.span.end)
