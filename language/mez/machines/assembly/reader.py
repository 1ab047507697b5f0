"""Reading one line. Each machine's `assembler.py` has a `Reader` for the form of its lines."""

from collections.abc import Iterator
from functools import cache
from typing import ClassVar

from mez.diagnostics.diagnostic import Diagnostic, Fix, Severity
from mez.diagnostics.spelling import Speller
from mez.machines.assembly import words
from mez.machines.assembly.cursor import Cursor
from mez.machines.assembly.effects import NO_EFFECT, effect_of, stores_into_operand
from mez.machines.assembly.layout import Body, Layout, storage_of
from mez.machines.assembly.line import Declaration, Head, Line, Role, Style, Word
from mez.machines.assembly.words import FLOAT, INTEGER, NAME, Malformed
from mez.machines.listing import Name
from mez.machines.machine import Kind, Machine, Opcode
from mez.text.lines import Lines
from mez.text.span import Edit, Span
from mez.vm.core import Op, Routine, Storage

_KINDS = {
    Kind.INTEGER: "a whole number",
    Kind.FLOAT: "a fractional number",
    Kind.TEXT: "a text",
    Kind.VARIABLE: "a variable",
    Kind.ARRAY: "an array",
    Kind.LABEL: "a label",
    Kind.FUNCTION: "a function",
}
_NAMED = {
    Kind.VARIABLE: Role.VARIABLE,
    Kind.ARRAY: Role.VARIABLE,
    Kind.LABEL: Role.LABEL,
    Kind.FUNCTION: Role.FUNCTION,
}


class Reader(Cursor):
    machine: ClassVar[Machine]
    keywords: ClassVar[dict[str, str]] = {}
    """The words other than opcodes that can start a line, each with its explanation."""
    habits: ClassVar[dict[str, str]] = {}
    """By opcode, what other machines call it, in lower case."""
    declaration_form: ClassVar[str] = ""
    """How the variable `{}` is declared. If it is empty, mentioning a variable makes it."""
    has_functions: ClassVar[bool] = False
    has_locations: ClassVar[bool] = False
    """A jump may name an instruction by its number."""
    byte_order_mark: ClassVar[tuple[Diagnostic, ...]] = ()
    """What to say of a file that was saved with one, which is no part of its text."""
    duplicate_label: ClassVar[Severity] = Severity.ERROR

    def __init__(
        self, text: str, int_bits: int, style: Style, first_is: Role | None = None
    ) -> None:
        super().__init__(text)
        self.int_bits = int_bits
        self.style = style
        self.shows = Style.PLAIN
        self.first_is = first_is
        """What the rest of the listing shows the first word to be."""
        self.labels: list[Word] = []
        self.mnemonic: Word | None = None
        self.opcode: Opcode | None = None
        self.operands: list[Word] = []
        self.declaration: Declaration | None = None
        self.head: Head | None = None
        self.problems: list[Diagnostic] = []

    def line(self) -> Line:
        is_broken = False
        try:
            self.read()
        except Malformed as fault:
            self.problems.append(fault.diagnostic)
            self.opcode, is_broken = None, True
        end = max((word.span.end for word in self.words[: self.at + is_broken]), default=0)
        unread = self.words[self.at + is_broken :]
        # What is left unread is a remark, where any character will do.
        remark = max(end + 1, unread[0].span.start) if unread else len(self.text)
        pasted = [fault for fault in self.lookalikes if fault.span.start < remark]
        opcode, operands = self.opcode, self.operands
        return Line(
            tuple(self.words),
            tuple(self.labels),
            self.mnemonic,
            opcode,
            tuple(operands),
            tuple(word for word in operands if word.name),
            operands[0] if opcode and operands and stores_into_operand(opcode) else None,
            effect_of(opcode, operands) if opcode else NO_EFFECT,
            self.declaration,
            self.head,
            tuple(pasted or self.problems),
            is_broken,
            self.is_doubtful(),
            self.shows,
        )

    def is_doubtful(self) -> bool:
        return bool(self.mnemonic and self.mnemonic.role is Role.UNKNOWN and not self.labels)

    def read(self) -> None:
        """`label: OPCODE operands`, with either part left out."""
        self.read_labels()
        if self.peek():
            self.read_instruction()

    @classmethod
    def second_thoughts(cls, layout: Layout, doubtful: list[int]) -> Iterator[tuple[int, Role]]:
        """Those of the doubtful lines whose first word the whole listing gives another role."""
        missing = {word.name for word, _ in layout.undefined if word.role is Role.LABEL}
        for number in doubtful:
            first, *others = layout.lines[number].words
            is_alone = all(word.role is Role.COMMENT for word in others)
            if is_alone and cls.name(first.text, Role.LABEL) in missing:
                yield number, Role.LABEL

    @classmethod
    def style_of(cls, lines: list[Line]) -> Style:
        return Style.PLAIN

    @classmethod
    def bodies(cls, layout: Layout, style: Style) -> list[Body]:
        """The runs of instructions that no jump may leave."""
        return layout.bodies

    @classmethod
    def memory(
        cls, layout: Layout, style: Style
    ) -> tuple[tuple[Storage, ...], tuple[Routine, ...]]:
        """The global storage, and the functions with theirs."""
        return storage_of(layout.globals), ()

    @classmethod
    def file_problems(cls, layout: Layout, style: Style, text: Lines) -> Iterator[Diagnostic]:
        """What only this machine finds wrong with the text as a whole."""
        return iter(())

    @classmethod
    def declaration_fixes(cls, name: str, text: Lines) -> tuple[Fix, ...]:
        return ()

    @classmethod
    def name(cls, text: str, role: Role) -> str | None:
        """What all the spellings of this name share, or None if it cannot be a name."""
        return text if NAME.fullmatch(text) else None

    @classmethod
    def nearest(cls, text: str) -> list[str]:
        """The opcodes and keywords that an unknown word may stand for, the likeliest first."""
        habit = [name for name, others in cls.habits.items() if text.lower() in others.split()]
        return habit or _speller(cls.machine, *cls.keywords).near(text)

    def sees_keyword(self, keyword: str) -> bool:
        """A misspelt one is reported and counts, so that what its line defines stays defined."""
        word = self.peek()
        if not word or self.machine.forms(word.text):
            return False
        if word.text.lower() == keyword.lower():
            return True
        is_misspelt = word.text.isalpha() and self.nearest(word.text)[:1] == [keyword]
        if is_misspelt:
            self.problems.append(self._unknown_opcode(word).diagnostic)
        return is_misspelt

    def take_name(self, role: Role) -> Word:
        word = self.peek()
        name = word and self.name(word.text, role)
        if name:
            return self.take(role, Name(name))
        help = "a name is a letter, then letters, digits or underscores"
        if word and word.role is not Role.MARK:
            raise Malformed("invalid-name", f'"{word.text}" cannot be a name', word.span, help)
        raise Malformed("missing-token", f"the {role.value} needs a name", self.gap(), help)

    def read_labels(self) -> None:
        while self.sees(":", 1):
            try:
                self.labels.append(self.take_name(Role.LABEL))
            except Malformed as fault:
                self.problems = self.problems or [fault.diagnostic]
                self.take(Role.UNKNOWN)
            self.take(Role.MARK)
        if self.at == 0 and self._lacks_colon():
            label = self.take_name(Role.LABEL)
            self.labels.append(label)
            fix = Fix('Add ":"', (Edit.insert(label.span.end, ":"),))
            message = f'the label "{label.text}" needs a colon'
            help = f'write "{label.text}:"'
            self.problems.append(
                Diagnostic("missing-token", message, label.span, help, fixes=(fix,))
            )

    def _lacks_colon(self) -> bool:
        first, second = self.peek(), self.peek(1)
        if not first or self.machine.forms(first.text) or not self.name(first.text, Role.LABEL):
            return False
        return self.first_is is Role.LABEL or bool(second and self.machine.forms(second.text))

    def read_instruction(self) -> None:
        self.mnemonic = word = self.words[self.at]
        forms = self.machine.forms(word.text)
        if not forms:
            raise self._unknown_opcode(word)
        self.mnemonic = self.take(Role.OPCODE)
        opcode = self.choose_form(forms)
        for kind in opcode.operands.values():
            if self.operands and self.sees(","):
                comma = self.take(Role.MARK).span
                fix = Fix("Remove the comma", (Edit(comma, "" if self.is_apart() else " "),), True)
                message, help = "operands have no comma between them", "a space is enough"
                self.problems.append(
                    Diagnostic("wrong-operand", message, comma, help, fixes=(fix,))
                )
            operand = self.read_operand(kind)
            if not operand:
                raise self.wrong_operand(opcode, kind)
            self.operands.append(operand)
        self.opcode = opcode
        if Op.DIVIDE in opcode.lowering and self.operands and self.operands[0].value == 0:
            span, help = self.operands[0].span, "the program stops with an error when it gets here"
            self.problems.append(
                Diagnostic("zero-divisor", "this divides by zero", span, help, Severity.WARNING)
            )
        self.read_end("wrong-operand", self._form(opcode))

    def choose_form(self, forms: list[Opcode]) -> Opcode:
        """Just after the opcode's word."""
        return forms[-1] if self.peek() else forms[0]

    def _form(self, opcode: Opcode) -> str:
        assert self.mnemonic
        return f'it is written "{" ".join((self.mnemonic.text, *opcode.operands))}"'

    def read_operand(self, kind: Kind) -> Word | None:
        word = self.peek()
        if not word:
            return None
        if word.role is Role.TEXT:
            return self.take(Role.TEXT, words.text_value(word)) if Kind.TEXT in kind else None
        if Kind.INTEGER in kind and INTEGER.fullmatch(word.text):
            return self.take(Role.NUMBER, words.integer(word, self.int_bits))
        if Kind.FLOAT in kind and FLOAT.fullmatch(word.text):
            return self.take(Role.NUMBER, words.fraction(word))
        role = next((role for named, role in _NAMED.items() if named in kind), None)
        name = role and self.name(word.text, role)
        return self.take(role, Name(name)) if role and name else None

    def read_end(self, code: str, help: str) -> None:
        if extra := self.rest():
            taken = Span(self.words[0].span.start, self.gap().end).of(self.text)
            fix = Fix("Remove it", (Edit(Span(self.gap().end, extra.end), ""),))
            if self.machine.forms(self.words[self.at].text) or self.sees(":", 1):
                help, fix = "each instruction needs a line of its own", self.line_break(extra)
            raise Malformed(code, f'nothing may follow "{taken}"', extra, help, fix)

    def wrong_operand(self, opcode: Opcode, kind: Kind) -> Malformed:
        assert self.mnemonic
        word = self.peek()
        message = f'"{self.mnemonic.text}" needs {" or ".join(_KINDS[each] for each in kind)}'
        help = self._form(opcode)
        if word:
            found = "a text" if word.role is Role.TEXT else f'"{word.text}"'
            return Malformed("wrong-operand", f"{message}, not {found}", word.span, help)
        after = f' after "{self.operands[-1].text}"' if self.operands else ""
        span = Span(self.mnemonic.span.start, self.gap().end)
        return Malformed("wrong-operand", message + after, span, help)

    def _unknown_opcode(self, word: Word) -> Malformed:
        near = [in_case_of(word.text, each) for each in self.nearest(word.text)[:3]]
        message, span = f'"{word.text}" is not an instruction', word.span
        fixes = [Fix.replacing(span, each) for each in near]
        if near:
            help = f'did you mean "{near[0]}"?'
        elif NAME.fullmatch(word.text) or self.labels:
            names = dict.fromkeys(opcode.name for opcode in self.machine.opcodes)
            help = f"the instructions are {', '.join(names)}"
        else:
            message, span = "this line is not an instruction", self.rest() or span
            help = 'if it is a note, start it with ";" or remove it'
        if not near and not self.labels:
            fixes.append(Fix("Make it a comment", (Edit.insert(span.start, "; "),)))
        return Malformed("unknown-opcode", message, span, help, *fixes)


def in_case_of(model: str, word: str) -> str:
    return word.upper() if model.isupper() else word


@cache
def _speller(machine: Machine, *keywords: str) -> Speller:
    opcodes = (name for opcode in machine.opcodes for name in (opcode.name, *opcode.aliases))
    return Speller((*opcodes, *keywords))
