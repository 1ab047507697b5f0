"""What is known about the text of a listing, kept up to date as the text changes."""

from collections.abc import Iterator

from mez.diagnostics.diagnostic import Diagnostic
from mez.diagnostics.selection import select
from mez.machines.assembly.checks import Checks
from mez.machines.assembly.flow import flow_problems
from mez.machines.assembly.layout import Body, Layout, Placed, Symbol
from mez.machines.assembly.line import Line, Role, Word
from mez.machines.assembly.reader import Reader
from mez.machines.listing import Instruction, Listing
from mez.text.lines import LINE_END, Lines
from mez.vm.core import Routine, Storage

_Readings = dict[tuple[str, Role | None], Line]


class AssemblyAnalysis:
    """A line is read once, however often it occurs or moves. Names are resolved on each change."""

    text: Lines
    lines: list[Line]
    layout: Layout
    _diagnostics: list[Diagnostic] | None

    def __init__(self, text: str, syntax: type[Reader], int_bits: int | None = None) -> None:
        self.syntax = syntax
        self.machine = syntax.machine
        self.int_bits = int_bits or self.machine.int_bits
        self._readings: _Readings = {}
        self._assemble(text)

    def update(self, text: str) -> None:
        if text != self.text.text:
            self._assemble(text)

    def diagnostics(self) -> list[Diagnostic]:
        if self._diagnostics is None:
            sources = [
                self._line_problems(),
                *Checks(self.layout, self.lines, self.text, self.syntax).all(),
                flow_problems(self.layout, self.machine, self.text),
                self.syntax.file_problems(self.text),
            ]
            self._diagnostics = select(sources)
        return list(self._diagnostics)

    def listing(self) -> Listing:
        """Only for a text with no errors."""
        layout = self.layout
        return Listing(
            self.machine,
            tuple(map(_instruction, layout.instructions)),
            {name: label.location for name, label in layout.labels.items()},
            _storage(layout.globals),
            self.int_bits,
            tuple(map(_routine, layout.bodies[1:])),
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
        return self.layout.symbol_starting_at.get(word.span.start) if word else None

    def _assemble(self, text: str) -> None:
        readings: _Readings = {}

        def read(line: str, first_is: Role | None = None) -> Line:
            key = (line, first_is)
            known = readings.get(key) or self._readings.get(key)
            readings[key] = known = known or self.syntax(line, self.int_bits, first_is).line()
            return known

        texts = LINE_END.split(text)
        self.lines = [*map(read, texts)]
        for number, role in [*self.syntax.second_thoughts(self.lines)]:
            self.lines[number] = read(texts[number], role)
        self._readings = readings
        self.text = Lines(text)
        self.layout = Layout(self.lines, self.text.starts, bool(self.syntax.declaration_form))
        self._diagnostics = None

    def _line_problems(self) -> Iterator[Diagnostic]:
        for line, offset in zip(self.lines, self.text.starts, strict=True):
            for problem in line.problems:
                yield problem.shifted(offset)


def _instruction(placed: Placed) -> Instruction:
    assert placed.line.opcode
    span = placed.span
    return Instruction(
        placed.line.opcode, tuple(each.value for each in placed.line.operands), span, span
    )


def _storage(variables: dict[str, Symbol]) -> tuple[Storage, ...]:
    return tuple(variable.storage for variable in variables.values() if variable.storage)


def _routine(body: Body) -> Routine:
    assert body.head
    name, type, parameters = body.head
    assert name
    variables, count = _storage(body.variables), len(parameters)
    span = name.span.shifted(body.span.start)
    return Routine(
        name.text, type, variables[:count], variables[count:], body.start, body.end, span
    )
