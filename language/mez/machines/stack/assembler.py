"""The lines of stack assembly, in all the styles that students' compilers write."""

import re
from typing import ClassVar

from mez.diagnostics.diagnostic import Fix
from mez.machines.assembly.line import Role, Word
from mez.machines.assembly.reader import Reader, in_case_of
from mez.machines.assembly.words import INTEGER, Malformed
from mez.machines.machine import Kind, Opcode
from mez.machines.stack.instructions import MACHINE

_NUMBER = re.compile(r"[0-9]+")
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
    }

    def read(self) -> None:
        """`name: OPCODE operand`, or `LABEL name`."""
        if self._sees_label_keyword():
            self.take(Role.KEYWORD)
            self.labels.append(self.take_name(Role.LABEL))
            if self.sees(":"):
                self.take(Role.MARK)
        elif re.fullmatch(r"(?i)\s*label[0-9]+\s*", self.text):
            self.first_is = Role.LABEL
        super().read()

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
