"""The lines put together: where each instruction is, and what each name stands for.

It is made afresh after each edit, so it counts in lines, and works out spans only when asked.
"""

from bisect import bisect_left, bisect_right
from collections.abc import Iterator
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple

from mez.machines.assembly.line import Head, Line, Role, Word
from mez.semantics.program import Type
from mez.text.span import Span
from mez.vm.core import Storage


class Layout:
    def __init__(self, lines: list[Line], starts: list[int], declares_variables: bool) -> None:
        self.lines, self.starts = lines, starts
        self.code = [number for number, line in enumerate(lines) if line.mnemonic]
        """The line of the instruction at each location."""
        heads = [number for number, line in enumerate(lines) if line.head]
        self.bodies = [self.body(None, range(heads[0] if heads else len(lines)))]
        for first, end in pairwise([*heads, len(lines)]):
            self.bodies.append(self.body(lines[first].head, range(first, end)))
        self.labels: dict[str, Symbol] = {}
        self.globals: dict[str, Symbol] = {}
        self.functions: dict[str, Symbol] = {}
        self.duplicates: list[tuple[Symbol, Symbol]] = []
        """Each repeated definition, with the first one."""
        self.undefined: list[tuple[Word, int]] = []
        """With the number of its line."""
        self.strays: list[Span] = []
        """The local variables that no function holds."""
        self._definitions: dict[int, Symbol] = {}
        for body in self.bodies:
            self._define_names(body)
        for body in self.bodies:
            self._resolve_names(body, declares_variables)

    def placed(self, location: int) -> "Placed":
        number = self.code[location]
        return Placed(self.lines[number], self.starts[number], self.body_at(self.starts[number]))

    def body_at(self, offset: int) -> "Body":
        return self.bodies[bisect_right(self.bodies, offset, key=lambda body: body.span.start) - 1]

    def destination(self, target: Word, body: "Body") -> int | None:
        """Where a jump leads, if that is in its own body or at the end of it."""
        location = target.value
        if label := self.labels.get(target.name):
            if label.body is not self.body_at(body.span.start):
                return None
            location = label.location
        if isinstance(location, int) and body.start <= location <= body.end:
            return location
        return None

    def tables(self, role: Role, body: "Body") -> list[dict[str, "Symbol"]]:
        """The names of this role that are visible in the body, the innermost first."""
        if role is Role.VARIABLE:
            return [body.variables, self.globals]
        return [self.labels if role is Role.LABEL else self.functions]

    def symbol(self, word: Word) -> "Symbol | None":
        """What a word defines or uses. Its span counts from the start of the text."""
        if not word.name:
            return None
        tables = self.tables(word.role, self.body_at(word.span.start))
        visible = tables[0].get(word.name) or tables[-1].get(word.name)
        return self._definitions.get(word.span.start, visible)

    def symbols(self) -> Iterator["Symbol"]:
        yield from self._definitions.values()
        yield from (cell for cell in self.globals.values() if not cell.definition)

    def body(self, head: Head | None, numbers: range) -> "Body":
        start = end = self.starts[numbers.start]
        for number in reversed(numbers):
            line = self.lines[number]
            if line.mnemonic or line.labels or line.head:
                end = self.starts[number] + line.words[-1].span.end
                break
        locations = (bisect_left(self.code, each) for each in (numbers.start, numbers.stop))
        return Body(head, numbers, Span(start, end), *locations)

    def _define_names(self, body: "Body") -> None:
        if body.head:
            number = body.numbers.start
            if name := body.head.name:
                self._define(self.functions, Role.FUNCTION, name.name, name.span, number, body)
            for parameter in body.head.parameters:
                self._declare(parameter, number, body)
        lines = self.lines
        for number in [n for n in body.numbers if lines[n].labels or lines[n].declaration]:
            line = lines[number]
            for label in line.labels:
                symbol = self._define(self.labels, Role.LABEL, label.name, label.span, number, body)
                symbol.location = bisect_left(self.code, number)
            if line.declaration:
                storage, is_local = line.declaration
                self._declare(storage, number, body if is_local and body.head else None)
                if is_local and not body.head:
                    self.strays.append(storage.span.shifted(self.starts[number]))

    def _declare(self, storage: Storage, number: int, body: "Body | None") -> None:
        table = body.variables if body else self.globals
        symbol = self._define(table, Role.VARIABLE, storage.name, storage.span, number, body)
        symbol.storage = storage

    def _define(
        self,
        table: dict[str, "Symbol"],
        role: Role,
        name: str,
        span: Span,
        number: int,
        body: "Body | None",
    ) -> "Symbol":
        span = span.shifted(self.starts[number])
        symbol = self._definitions[span.start] = Symbol(self, role, name, span, body)
        first = table.setdefault(name, symbol)
        if first is not symbol:
            self.duplicates.append((symbol, first))
        return symbol

    def _resolve_names(self, body: "Body", declares_variables: bool) -> None:
        lines, variable = self.lines, Role.VARIABLE
        tables = {variable: self.globals, Role.LABEL: self.labels, Role.FUNCTION: self.functions}
        for number in body.numbers:
            for word in lines[number].names:
                role, name = word.role, word.name
                symbol = (role is variable and body.variables.get(name)) or tables[role].get(name)
                if not symbol and role is variable and not declares_variables:
                    symbol = self.globals[name] = Symbol(self, role, name, None, None)
                    symbol.storage = Storage(name, Type.INT, word.span)
                if symbol:
                    symbol.mentions.append((word, number))
                else:
                    self.undefined.append((word, number))


def storage_of(variables: dict[str, "Symbol"]) -> tuple[Storage, ...]:
    return tuple(
        each.storage._replace(span=each.definition or each.uses[0])
        for each in variables.values()
        if each.storage
    )


class Symbol:
    """A label, variable or function. Its spans count from the start of the text."""

    storage: Storage | None = None
    """As its line has it, so this one span counts from the start of that line."""
    location = 0
    """Where a label leads."""

    def __init__(
        self, layout: Layout, role: Role, name: str, definition: Span | None, body: "Body | None"
    ) -> None:
        self.role, self.name, self.definition = role, name, definition
        self.body = body
        """What a function names, or what holds a label or a local variable."""
        self.mentions: list[tuple[Word, int]] = []
        """Each use, with the number of its line."""
        # Not the layout itself, which would then wait for the cycle collector after an edit.
        self._lines, self._starts = layout.lines, layout.starts

    @cached_property
    def uses(self) -> list[Span]:
        return [word.span.shifted(self._starts[number]) for word, number in self.mentions]

    @cached_property
    def writes(self) -> list[Span]:
        """The uses that store into it."""
        return [
            word.span.shifted(self._starts[number])
            for word, number in self.mentions
            if word is self._lines[number].stored
        ]


class Body:
    """A function, or the instructions outside any: locations `start` up to `end`."""

    __slots__ = ("end", "head", "numbers", "span", "start", "variables")

    def __init__(self, head: Head | None, numbers: range, span: Span, start: int, end: int) -> None:
        self.head, self.start, self.end = head, start, end
        self.numbers = numbers
        """Those of its lines."""
        self.span = span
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
