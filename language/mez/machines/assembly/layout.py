"""The lines put together: where each instruction is, and what each name stands for."""

from typing import NamedTuple

from mez.machines.assembly.line import Head, Line, Role, Word
from mez.machines.listing import Name
from mez.machines.machine import Opcode, Slot
from mez.semantics.program import Type
from mez.text.span import Span
from mez.vm.core import Op, Storage

_STORING = (Op.STORE, Op.STORE_ITEM, Op.FILL)


class Symbol:
    """A label, variable or function. Its spans count from the start of the text."""

    __slots__ = (
        "body",
        "definition",
        "location",
        "name",
        "role",
        "storage",
        "uses",
        "writes",
    )

    def __init__(self, role: Role, name: str, definition: Span | None = None) -> None:
        self.role = role
        self.name = name
        self.definition = definition
        self.uses: list[Span] = []
        self.writes: list[Span] = []
        """The uses that store into it."""
        self.storage: Storage | None = None
        self.location = 0
        """Where a label leads."""
        self.body: Body | None = None
        """What a function names, or what holds a label or a local variable."""


class Body:
    """A function, or the instructions outside any: locations `start` up to `end`."""

    __slots__ = ("end", "head", "span", "start", "variables")

    def __init__(self, head: Head | None, start: int, offset: int) -> None:
        self.head = head
        self.start = self.end = start
        self.span = Span(offset, offset)
        """From the start of its first line to the end of its last label or instruction."""
        self.variables: dict[str, Symbol] = {}
        """Its parameters, then its locals."""


class Placed(NamedTuple):
    """An instruction's line."""

    line: Line
    offset: int
    body: Body

    @property
    def span(self) -> Span:
        return self.line.instruction_span.shifted(self.offset)


class Layout:
    def __init__(self, lines: list[Line], starts: list[int], declares_variables: bool) -> None:
        self.instructions: list[Placed] = []
        self.bodies = [Body(None, 0, 0)]
        self.labels: dict[str, Symbol] = {}
        self.globals: dict[str, Symbol] = {}
        self.functions: dict[str, Symbol] = {}
        self.symbol_starting_at: dict[int, Symbol] = {}
        self.duplicates: list[tuple[Symbol, Symbol]] = []
        """Each repeated definition, with the first one."""
        self.undefined: list[tuple[Word, Placed]] = []
        self.strays: list[Span] = []
        """The local variables that no function holds."""
        for line, offset in zip(lines, starts, strict=True):
            self._place(line, offset)
        for placed in self.instructions:
            for word in placed.line.operands:
                if isinstance(word.value, Name):
                    self._use(word, word.value.text, placed, declares_variables)

    def tables(self, role: Role, body: Body) -> list[dict[str, Symbol]]:
        """The names of this role that are visible in the body, the innermost first."""
        if role is Role.VARIABLE:
            return [body.variables, self.globals]
        return [self.labels if role is Role.LABEL else self.functions]

    def symbol(self, word: Word, placed: Placed) -> Symbol | None:
        return self.symbol_starting_at.get(placed.offset + word.span.start)

    def _place(self, line: Line, offset: int) -> None:
        if line.head:
            self._open(line.head, offset)
        body = self.bodies[-1]
        for label in line.labels:
            symbol = self._define(self.labels, Role.LABEL, _name(label), label.span.shifted(offset))
            symbol.location, symbol.body = body.end, body
        if line.declaration:
            storage, is_local = line.declaration
            self._declare(storage, offset, body if is_local and body.head else None)
            if is_local and not body.head:
                self.strays.append(storage.span.shifted(offset))
        if line.mnemonic:
            self.instructions.append(Placed(line, offset, body))
            body.end += 1
        if line.mnemonic or line.labels or line.head:
            body.span = Span(body.span.start, offset + line.words[-1].span.end)

    def _open(self, head: Head, offset: int) -> None:
        body = Body(head, len(self.instructions), offset)
        self.bodies.append(body)
        if head.name:
            span = head.name.span.shifted(offset)
            self._define(self.functions, Role.FUNCTION, head.name.text, span).body = body
        for parameter in head.parameters:
            self._declare(parameter, offset, body)

    def _declare(self, storage: Storage, offset: int, body: Body | None) -> None:
        span = storage.span.shifted(offset)
        table = body.variables if body else self.globals
        symbol = self._define(table, Role.VARIABLE, storage.name, span)
        symbol.storage, symbol.body = storage._replace(span=span), body

    def _define(self, table: dict[str, Symbol], role: Role, name: str, span: Span) -> Symbol:
        symbol = self.symbol_starting_at[span.start] = Symbol(role, name, span)
        first = table.setdefault(name, symbol)
        if first is not symbol:
            self.duplicates.append((symbol, first))
        return symbol

    def _use(self, word: Word, name: str, placed: Placed, declares_variables: bool) -> None:
        span = word.span.shifted(placed.offset)
        tables = self.tables(word.role, placed.body)
        symbol = tables[0].get(name) or tables[-1].get(name)
        if not symbol and word.role is Role.VARIABLE and not declares_variables:
            symbol = self.globals[name] = Symbol(word.role, name)
            symbol.storage = Storage(name, Type.INT, span)
        if not symbol:
            self.undefined.append((word, placed))
            return
        self.symbol_starting_at[span.start] = symbol
        symbol.uses.append(span)
        opcode = placed.line.opcode
        if opcode and word is placed.line.operands[0] and _stores_into_operand(opcode):
            symbol.writes.append(span)


def _name(word: Word) -> str:
    assert isinstance(word.value, Name)
    return word.value.text


def _stores_into_operand(opcode: Opcode) -> bool:
    return any(
        not isinstance(part, Op) and part[0] in _STORING and part[1] is not Slot.ACCUMULATOR
        for part in opcode.lowering
    )
