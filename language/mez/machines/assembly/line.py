"""What one line of a listing says. Its spans count from its own start, so it can be reused."""

from enum import Enum
from typing import NamedTuple

from mez.diagnostics.diagnostic import Diagnostic
from mez.machines.listing import Operand
from mez.machines.machine import Opcode
from mez.semantics.program import Type
from mez.text.span import Span
from mez.vm.core import Storage


class Role(Enum):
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


class Word(NamedTuple):
    text: str
    span: Span
    role: Role = Role.UNKNOWN
    value: Operand = ""
    """A literal's value, or the `Name` that all spellings of one name share."""


class Declaration(NamedTuple):
    storage: Storage
    is_local: bool = False


class Head(NamedTuple):
    """The line that opens a function."""

    name: Word | None = None
    type: Type = Type.INT
    parameters: tuple[Storage, ...] = ()


class Line(NamedTuple):
    words: tuple[Word, ...]
    labels: tuple[Word, ...]
    mnemonic: Word | None
    """The word in the place of an opcode, known or not."""
    opcode: Opcode | None
    """Only if the operands suit it."""
    operands: tuple[Word, ...]
    declaration: Declaration | None
    head: Head | None
    problems: tuple[Diagnostic, ...]
    is_broken: bool
    """An error kept the end of it from being read."""

    @property
    def instruction_span(self) -> Span:
        assert self.mnemonic
        last = self.operands[-1] if self.operands else self.mnemonic
        return Span(self.mnemonic.span.start, last.span.end)
