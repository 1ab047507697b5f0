"""What is known about the text of a listing, kept up to date as the text changes."""

from collections.abc import Iterator
from functools import cache

from mez.diagnostics.diagnostic import Diagnostic
from mez.diagnostics.selection import select
from mez.machines.assembly.checks import Checks
from mez.machines.assembly.flow import flow_problems
from mez.machines.assembly.layout import Layout, Symbol
from mez.machines.assembly.line import Line, Role, Style, Word
from mez.machines.assembly.reader import Reader
from mez.machines.listing import Instruction, Listing
from mez.text.difference import difference
from mez.text.lines import Lines
from mez.text.span import Edit, Span


class AssemblyAnalysis:
    """An edit has only its own lines read again. Names are resolved afresh each time."""

    layout: Layout
    _diagnostics: list[Diagnostic] | None

    def __init__(self, text: str, syntax: type[Reader], int_bits: int | None = None) -> None:
        self.syntax = syntax
        self.machine = syntax.machine
        self.int_bits = int_bits or self.machine.int_bits
        self.text = Lines(text)
        self.style = Style.PLAIN
        self._readings = self._read(range(len(self.text)))
        """What each line says when it is read alone, in that style."""
        self._lay_out()

    def update(self, text: str) -> None:
        old = self.text
        if text == old.text:
            return
        start, old_end, new_end = difference(old.text, text)
        self.text = new = old.edited(Edit(Span(start, old_end), text[start:new_end]))
        first, last = old.line_of(start), old.line_of(old_end)
        changed = self._read(range(first, last + 1 + len(new) - len(old)))
        self._readings = self._readings[:first] + changed + self._readings[last + 1 :]
        self._lay_out()

    @property
    def lines(self) -> list[Line]:
        return self.layout.lines

    def diagnostics(self) -> list[Diagnostic]:
        if self._diagnostics is None:
            layout, syntax = self.layout, self.syntax
            bodies = syntax.bodies(layout, self.style)
            sources = [
                self._line_problems(),
                *Checks(layout, bodies, self.text, syntax).all(),
                flow_problems(layout, bodies, self.machine, self.text),
                syntax.file_problems(layout, self.style, self.text),
            ]
            self._diagnostics = select(sources)
        return list(self._diagnostics)

    def listing(self) -> Listing:
        """Only for a text with no errors."""
        layout = self.layout
        storage, functions = self.syntax.memory(layout, self.style)
        return Listing(
            self.machine,
            tuple(_instruction(layout.lines[n], layout.starts[n]) for n in layout.code),
            {name: label.location for name, label in layout.labels.items()},
            storage,
            self.int_bits,
            functions,
        )

    def words(self, line: int) -> list[Word]:
        """With spans that count from the start of the text."""
        offset = self.text.starts[line]
        return [word._replace(span=word.span.shifted(offset)) for word in self.lines[line].words]

    def word_at(self, offset: int) -> Word | None:
        touched = [
            each for each in self.words(self.text.line_of(offset)) if each.span.touches(offset)
        ]
        return min(touched, key=lambda word: word.role is Role.MARK, default=None)

    def symbol_at(self, offset: int) -> Symbol | None:
        word = self.word_at(offset)
        return self.layout.symbol(word) if word else None

    def _read(self, numbers: range) -> list[Line]:
        # Most lines of a listing occur many times.
        read = cache(lambda text: self.syntax(text, self.int_bits, self.style).line())
        return [*map(read, map(self.text.line, numbers))]

    def _lay_out(self) -> None:
        if (style := self.syntax.style_of(self._readings)) != self.style:
            self.style = style
            self._readings = self._read(range(len(self.text)))
        lines, declares_variables = self._readings, bool(self.syntax.declaration_form)
        self.layout = Layout(lines, self.text.starts, declares_variables)
        doubtful = [number for number, line in enumerate(lines) if line.is_doubtful]
        if thoughts := [*self.syntax.second_thoughts(self.layout, doubtful)]:
            lines = lines.copy()
            for number, role in thoughts:
                lines[number] = self.syntax(
                    self.text.line(number), self.int_bits, style, role
                ).line()
            self.layout = Layout(lines, self.text.starts, declares_variables)
        self._diagnostics = None

    def _line_problems(self) -> Iterator[Diagnostic]:
        for line, offset in zip(self.lines, self.text.starts, strict=True):
            for problem in line.problems:
                yield problem.shifted(offset)


def _instruction(line: Line, offset: int) -> Instruction:
    assert line.opcode
    span = line.instruction_span.shifted(offset)
    return Instruction(line.opcode, tuple(each.value for each in line.operands), span, span)
