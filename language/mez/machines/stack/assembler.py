"""The lines of stack assembly, in all the styles that students' compilers write."""

import re
from collections import Counter
from collections.abc import Iterator
from typing import ClassVar

from mez.diagnostics.diagnostic import Diagnostic, Fix
from mez.machines.assembly.layout import Body, Layout
from mez.machines.assembly.line import Line, Role, Style, Word
from mez.machines.assembly.reader import Reader, in_case_of
from mez.machines.assembly.words import INTEGER, Malformed, integer
from mez.machines.machine import Kind, Opcode
from mez.machines.stack.instructions import MACHINE, NUMBERED_LABEL, POPPING_STO
from mez.machines.stack.numbering import numbering_problems
from mez.machines.stack.outline import Outline
from mez.text.lines import Lines
from mez.text.span import Edit
from mez.vm.core import Routine, Storage

_NUMBER = re.compile(r"[0-9]+")
_LABEL = re.compile(r"(?i)label([0-9]*)")
_SHOWS = {"ENTER": Style.FRAMES, "CAL": Style.CALLS}
_NUMBERED_LABEL = re.compile(r"(?:label\s*)?([0-9]+)")


class StackReader(Reader):
    machine = MACHINE
    keywords: ClassVar = {"LABEL": 'Marks the place that a jump goes on at: "LABEL 0" for "jmp 0".'}
    habits: ClassVar = {
        "Loadi": "push pushi ldc lit",
        "Sto": "store",
        "Mult": "mul multiply",
        "jmp": "goto jump",
        "jcxz": "jz jf jpc",
        "Eq": "equ equal",
        "Noteq": "ne neq",
        "Les": "lt",
        "In": "read input",
        "Out": "write print output",
        "Stop": "halt hlt end exit",
        "CAL": "call jsr",
        "RETURN": "ret",
    }
    has_locations = True

    def read(self) -> None:
        """`name: OPCODE operand`, `index OPCODE operand`, or `LABEL name`."""
        try:
            self._read_line()
        finally:
            if self.labels:
                self.shows |= Style.LABELLED

    def _read_line(self) -> None:
        first, second = self.peek(), self.peek(1)
        if first and second and _NUMBER.fullmatch(first.text) and second.role is not Role.MARK:
            self.take(Role.NUMBER, integer(first, 64))
            self.shows |= Style.NUMBERED
        if self._sees_label_instruction():
            self.mnemonic, self.opcode = self.take(Role.KEYWORD), NUMBERED_LABEL
            self._skip_dummy()
            self.read_end("wrong-operand", 'it is written "LABEL 0"')
            return
        if self._sees_label_keyword():
            self.take(Role.KEYWORD)
            self.labels.append(self.take_name(Role.LABEL))
            if self.sees(":"):
                self.take(Role.MARK)
        elif re.fullmatch(r"(?i)\s*label[0-9]+\s*", self.text):
            self.first_is = Role.LABEL
        super().read()

    def _sees_label_instruction(self) -> bool:
        word = self.peek()
        found = word and _LABEL.fullmatch(word.text)
        if not found or self.sees(":", 1) or self.sees(":", 2):
            return False
        return Style.NUMBERED in self.shows or bool(found[1] and self._sees_number(1))

    def _sees_number(self, ahead: int = 0) -> bool:
        word = self.peek(ahead)
        return bool(word and INTEGER.fullmatch(word.text))

    def choose_form(self, forms: list[Opcode]) -> Opcode:
        opcode, word = super().choose_form(forms), self.peek()
        if not forms[-1].operands:
            self.shows |= Style.DUMMIES if self._sees_number() else Style.BARE
        elif (
            opcode.name == "In" and word and self.name(word.text, Role.VARIABLE) not in ("0", None)
        ):
            self.shows |= Style.INPUT_CELLS
        self.shows |= _SHOWS.get(opcode.name, Style.PLAIN)
        if opcode.name == "Sto" and Style.FRAMES in self.style:
            return POPPING_STO
        takes_cell = opcode.operands and Style.INPUT_CELLS in self.style
        if forms[0].operands or takes_cell or Style.DUMMIES not in self.style:
            return opcode
        if not word:
            message, help = "this instruction has no operand, but the others do", 'add a dummy "0"'
            fix = Fix('Add "0"', (Edit(self.gap(), " 0"),))
            span = self.words[self.at - 1].span
            self.problems.append(Diagnostic("wrong-operand", message, span, help, fixes=(fix,)))
        self._skip_dummy()
        return forms[0]

    def _skip_dummy(self) -> None:
        if self._sees_number():
            self.take(Role.NUMBER)

    @classmethod
    def style_of(cls, lines: list[Line]) -> Style:
        """Where lines disagree the greater number decides, so that one slip is one error."""
        counts = Counter[Style]()
        for shown, count in Counter(line.style for line in lines).items():
            counts.update(dict.fromkeys(shown, count))
        holds = {
            Style.INDEXES: counts[Style.INDEXES]
            and counts[Style.NUMBERED] >= counts[Style.LABELLED],
            Style.DUMMIES: counts[Style.DUMMIES] > counts[Style.BARE],
            Style.INPUT_CELLS: counts[Style.INPUT_CELLS] and counts[Style.DUMMIES],
            **{style: counts[style] for style in (Style.FRAMES, Style.CALLS)},
        }
        return Style(sum(style.value for style, count in holds.items() if count))

    @classmethod
    def bodies(cls, layout: Layout, style: Style) -> list[Body]:
        return Outline(layout).bodies if Style.CALLS in style else layout.bodies

    @classmethod
    def memory(
        cls, layout: Layout, style: Style
    ) -> tuple[tuple[Storage, ...], tuple[Routine, ...]]:
        cells, _ = super().memory(layout, style)
        if Style.CALLS not in style:
            return cells, ()
        has_frames = Style.FRAMES in style
        return () if has_frames else cells, Outline(layout).routines(have_cells=has_frames)

    @classmethod
    def file_problems(cls, layout: Layout, style: Style, text: Lines) -> Iterator[Diagnostic]:
        return numbering_problems(layout, style)

    def _sees_label_keyword(self) -> bool:
        first, second = self.peek(), self.peek(1)
        if not first or not second or second.text == ":" or self.machine.forms(first.text):
            return False
        return self.sees_keyword("LABEL")

    @classmethod
    def name(cls, text: str, role: Role) -> str | None:
        """Cell 007 is cell 7. Labels match in any case, and `LABEL0` is `LABEL 0`."""
        if role is Role.LABEL:
            text = text.lower()
            if numbered := _NUMBERED_LABEL.fullmatch(text):
                text = numbered[1]
        if _NUMBER.fullmatch(text):
            return text.lstrip("0") or "0"
        return super().name(text, role)

    def read_operand(self, kind: Kind) -> Word | None:
        number = self.peek(1)
        if kind is Kind.LABEL and self.sees("label") and number and _NUMBER.fullmatch(number.text):
            self.join(2)
        elif kind is Kind.LABEL and self._sees_number():
            self.shows |= Style.INDEXES
            if Style.INDEXES in self.style:
                kind = Kind.INTEGER
        return super().read_operand(kind)

    def wrong_operand(self, opcode: Opcode, kind: Kind) -> Malformed:
        """`Load` and `Loadi` are easily taken for each other."""
        fault, word = super().wrong_operand(opcode, kind), self.peek()
        if not word or not self.mnemonic:
            return fault
        if opcode.name == "Loadi" and self.name(word.text, Role.VARIABLE):
            other, pushes = "Load", "what a cell holds"
        elif opcode.name == "Load" and INTEGER.fullmatch(word.text):
            other, pushes = "Loadi", "a number"
        else:
            return fault
        other = in_case_of(self.mnemonic.text, other)
        code, message, span = fault.diagnostic[:3]
        fix = Fix.replacing(self.mnemonic.span, other)
        return Malformed(code, message, span, f'"{other}" pushes {pushes}', fix)
