"""The lines of accumulator assembly. What the course's VirtMach would refuse is `nonstandard`."""

import re
from collections.abc import Iterator
from typing import ClassVar

from mez.diagnostics.diagnostic import Diagnostic, Fix, Severity
from mez.machines.acc.instructions import MACHINE
from mez.machines.assembly.layout import Layout
from mez.machines.assembly.line import Declaration, Role, Style, Word
from mez.machines.assembly.reader import Reader
from mez.machines.assembly.words import INTEGER, NAME, Malformed
from mez.machines.machine import Kind
from mez.semantics.program import Type
from mez.text.lines import Lines
from mez.text.span import Edit, Span
from mez.vm.core import Storage

_NAME = re.compile(rf"\$\w*|{NAME.pattern}")


def _nonstandard(what: str, span: Span, *fixes: Fix) -> Diagnostic:
    message = f"the course's machine refuses {what}"
    help = "it runs here, but change it before you load the listing on VirtMach"
    return Diagnostic("nonstandard", message, span, help, Severity.WARNING, fixes=fixes)


class AccReader(Reader):
    machine = MACHINE
    habits: ClassVar = {
        "LOAD": "ld lda loadi",
        "STORE": "st sta sto",
        "COPY": "mov move",
        "BR": "jmp jump goto bra",
        "BRZERO": "brz jz beq",
        "READ": "in input scan",
        "WRITE": "out output print",
        "STOP": "halt hlt end exit",
    }
    declaration_form = "{} 0"
    duplicate_label = Severity.WARNING
    byte_order_mark = (
        _nonstandard("a byte-order mark", Span(0, 1))._replace(
            help="it runs here; for VirtMach, save it as UTF-8 without BOM"
        ),
    )

    def read(self) -> None:
        """`Label: OPCODE operands`, or `name integer`."""
        if self._sees_storage():
            self._read_storage()
            return
        self.read_labels()
        for label in self.labels:
            self._check_length(label)
            self._check_colon(label)
        if len(self.labels) > 1:
            help = f'give "{self.labels[0].text}" a line of its own, with "NOOP"'
            fix = Fix('Add "NOOP"', (Edit.insert(self.words[1].span.end, " NOOP\n"),))
            message, span = "a line may have only one label", self.labels[1].span
            self.problems.append(Diagnostic("unexpected-token", message, span, help, fixes=(fix,)))
        if word := self.peek():
            if self.machine.forms(word.text) and not word.text.isupper():
                fix = Fix.replacing(word.span, word.text.upper(), safe=True)
                self._refuse("an instruction that is not in capitals", word.span, fix)
            self.read_instruction()
        elif self.labels and not self.problems:
            fix = Fix('Add "NOOP"', (Edit.insert(self.gap().end, " NOOP"),), safe=True)
            self._refuse("a label alone on its line", self.labels[0].span, fix)
        elif self.words and not self.labels:
            comment = self.words[0].span
            self._refuse("a comment line", comment, Fix("Remove it", (Edit(comment, ""),)))

    def _sees_storage(self) -> bool:
        name, value = self.peek(), self.peek(2 if self.sees(":", 1) or self.sees("=", 1) else 1)
        if self.first_is or not name:
            return self.first_is is Role.VARIABLE
        if self.machine.forms(name.text) and name.text.isupper():
            return False
        is_word = any(map(str.isalpha, name.text)) and name.role is Role.UNKNOWN
        return bool(is_word and value and INTEGER.fullmatch(value.text))

    def _read_storage(self) -> None:
        name = self.take_name(Role.VARIABLE)
        self._check_length(name)
        storage = Storage(name.text, Type.INT, name.span)
        self.declaration = Declaration(storage)
        if self.sees(":") or self.sees("="):
            mark = self.take(Role.MARK)
            following = self.peek() or mark
            gap = Span(name.span.end, max(mark.span.end, following.span.start))
            fix = Fix(f'Remove "{mark.text}"', (Edit(gap, " "),), safe=True)
            message = f'storage is declared without "{mark.text}"'
            help = f'write only the name and the starting value, as in "{name.text} 0"'
            self.problems.append(
                Diagnostic("unexpected-token", message, mark.span, help, fixes=(fix,))
            )
        value = self.read_operand(Kind.INTEGER)
        if not value:
            message = f'"{name.text}" needs a whole number to start with'
            wrong = self.rest()
            edit = Edit(wrong, "0") if wrong else Edit(self.gap(), " 0")
            help, fix = f'write "{name.text} 0"', Fix("Start it at 0", (edit,))
            raise Malformed("missing-value", message, wrong or name.span, help, fix)
        assert isinstance(value.value, int)
        self.declaration = Declaration(storage._replace(initial=value.value))
        self.read_end("unexpected-token", "storage is a name and a whole number")

    def _check_colon(self, label: Word) -> None:
        colon = self.text.find(":", label.span.end)
        if (gap := Span(label.span.end, max(colon, label.span.end))).of(self.text).isspace():
            fix = Fix("Remove the space", (Edit(gap, ""),), safe=True)
            self._refuse("a space before a label's colon", Span(label.span.start, colon + 1), fix)

    def read_end(self, code: str, help: str) -> None:
        """Text after the operands is ignored."""
        if not self.is_apart():
            super().read_end(code, help)
        if (rest := self.rest()) and self._sees_instruction():
            message = f'"{rest.of(self.text)}" is ignored, because it is not on a line of its own'
            help, fixes = "is a line end missing before it?", (self.line_break(rest),)
            self.problems.append(
                Diagnostic(
                    "ignored-instruction", message, rest, help, Severity.WARNING, fixes=fixes
                )
            )
        if self.at < len(self.words):
            self.join(len(self.words) - self.at)
            self.words[-1] = self.words[-1]._replace(role=Role.COMMENT)
            if not self.problems:
                self._check_remark(self.words[-1])

    def _check_remark(self, remark: Word) -> None:
        if self.declaration:
            fix = Fix("Remove it", (Edit(Span(self.gap().end, remark.span.end), ""),))
            self._refuse("text after storage", remark.span, fix)
        elif ":" in remark.text:
            colon = remark.span.start + remark.text.index(":")
            fix = Fix("Remove the colon", (Edit(remark.span, remark.text.replace(":", "")),))
            self._refuse("a colon in a remark", Span(colon, colon + 1), fix)

    def _sees_instruction(self) -> bool:
        """Rather than a remark, which seldom has both the capitals and the length of one."""
        label = 2 * self.sees(":", 1)
        word = self.peek(label)
        if not word or not word.text.isupper() or not (forms := self.machine.forms(word.text)):
            return False
        count = len(forms[0].operands)
        return bool(self.peek(label + count) and not self.peek(label + count + 1))

    def _check_length(self, name: Word) -> None:
        if len(name.text) > (longest := MACHINE.longest_name or 0):
            self._refuse(f"a name of more than {longest} characters", name.span)

    def _refuse(self, what: str, span: Span, *fixes: Fix) -> None:
        self.problems.append(_nonstandard(what, span, *fixes))

    @classmethod
    def name(cls, text: str, role: Role) -> str | None:
        return text if _NAME.fullmatch(text) else None

    def is_doubtful(self) -> bool:
        """`add 5` and `LAOD 5` have the form of storage."""
        if self.declaration and all(word.role is not Role.MARK for word in self.words):
            name = self.words[0].text
            return bool(self.machine.forms(name) or self.nearest(name))
        return super().is_doubtful()

    @classmethod
    def second_thoughts(cls, layout: Layout, doubtful: list[int]) -> Iterator[tuple[int, Role]]:
        """A line among the instructions is one, unless it is needed as storage. A line after
        them is storage, unless it looks like an instruction."""
        if not doubtful:
            return
        lines, end = layout.lines, _end_of_code(layout)
        undeclared = {word.name for word, _ in layout.undefined if word.role is Role.VARIABLE}
        below = {line.words[0].name for line in lines[end:] if line.declaration}
        cases = {line.mnemonic.text.isupper() for line in lines if line.mnemonic}
        for number in doubtful:
            name, *others = (word.text for word in lines[number].words)
            if not lines[number].declaration:
                is_like_storage = (
                    _NAME.fullmatch(name) and len(others) < 2 and not cls.nearest(name)
                )
                if name in undeclared or (number > end and is_like_storage):
                    yield number, Role.VARIABLE
            elif number < end:
                is_used = bool(layout.globals[name].mentions)
                if cls.machine.forms(name):
                    is_instruction = not is_used or name in below
                else:
                    is_instruction = not is_used and name.isupper() in cases
                if is_instruction:
                    yield number, Role.OPCODE
        # Last, because a later thought overrules an earlier one.
        yield from super().second_thoughts(layout, doubtful)

    @classmethod
    def file_problems(cls, layout: Layout, style: Style, text: Lines) -> Iterator[Diagnostic]:
        if text.text.startswith("\ufeff"):
            yield from cls.byte_order_mark
        if (at := text.text.find("\r")) >= 0:
            fault = _nonstandard("Windows line ends", text.span(text.line_of(at)))
            yield fault._replace(help="it runs here; for VirtMach, save it with LF line ends")
        last = text.span(len(text) - 1)
        if last.of(text.text).strip(" \t\x1a\ufeff"):
            fix = Fix("End the line", (Edit.insert(last.end, text.newline),), safe=True)
            yield _nonstandard("a last line with no line end", last, fix)

    @classmethod
    def declaration_fixes(cls, name: str, text: Lines) -> tuple[Fix, ...]:
        opening = text.newline if text.starts[-1] < len(text.text) else ""
        edit = Edit.insert(len(text.text), f"{opening}{name} 0{text.newline}")
        return (Fix(f'Declare "{name}"', (edit,)),)


def _end_of_code(layout: Layout) -> int:
    """The line of the last instruction, if the run cannot go on from it."""
    known = (number for number in reversed(layout.code) if layout.lines[number].opcode)
    last = next(known, None)
    return len(layout.lines) if last is None or layout.lines[last].effect.goes_on else last
