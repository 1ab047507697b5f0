"""The lines of frame assembly: declarations, the heads of functions, and instructions."""

from typing import ClassVar

from mez.diagnostics.diagnostic import Fix
from mez.machines.assembly import words
from mez.machines.assembly.layout import Body, Layout, storage_of
from mez.machines.assembly.line import Declaration, Head, Role, Style, Word
from mez.machines.assembly.reader import Reader
from mez.machines.assembly.words import INTEGER, Malformed
from mez.machines.frame.instructions import MACHINE
from mez.machines.machine import Kind
from mez.semantics.program import Type
from mez.text.span import Edit
from mez.vm.core import Routine, Storage, Value

_LITERALS = {
    Type.INT: (Kind.INTEGER, "a whole number"),
    Type.FLOAT: (Kind.FLOAT, "a number"),
    Type.TEXT: (Kind.TEXT, "a text in double quotes"),
}
_HEAD_HELP = 'a function starts like this: "function int area(int width, int height)"'
_DECLARATION_HELP = 'a line declares one variable, as in "global float rate = 2.5"'


class FrameReader(Reader):
    machine = MACHINE
    keywords: ClassVar = {
        "global": 'Declares a variable or array for all functions: "global float rate = 2.5".',
        "local": 'Declares a variable that each call has its own of: "local int count = 1".',
        "function": 'Starts a function: "function int area(int width, int height)".',
    }
    habits: ClassVar = {
        "Push": "load loadi",
        "Assign": "store sto",
        "Subtract": "sub",
        "Multiply": "mul mult",
        "Divide": "div",
        "Negate": "neg",
        "Lessthan": "lt les less",
        "Greaterthan": "gt greater",
        "Equalto": "eq equal",
        "Notequalto": "ne neq noteq",
        "Goto": "jmp jump br",
        "If": "jz jcxz brf",
        "Return": "ret stop halt",
        "Print": "out write",
        "Read": "in scan",
    }
    declaration_form = "global int {}"
    has_functions = True
    has_locations = True

    @classmethod
    def bodies(cls, layout: Layout, style: Style) -> list[Body]:
        return layout.bodies[1:]

    @classmethod
    def memory(
        cls, layout: Layout, style: Style
    ) -> tuple[tuple[Storage, ...], tuple[Routine, ...]]:
        return storage_of(layout.globals), tuple(map(_routine, layout.bodies[1:]))

    def read(self) -> None:
        if self.sees(":", 1):
            super().read()
        elif self.sees_keyword("function"):
            self._read_head()
        elif self.sees_keyword("global"):
            self._read_declaration(is_local=False)
        elif self.sees_keyword("local"):
            self._read_declaration(is_local=True)
        else:
            super().read()

    def _read_head(self) -> None:
        """`function type name(type name, ...)`"""
        self.head = Head()
        self.take(Role.KEYWORD)
        type = self._read_type()
        self.head = Head(self.take_name(Role.FUNCTION), type)
        parameters: list[Storage] = []
        try:
            self._expect("(", _HEAD_HELP)
            while self.peek() and not self.sees(")"):
                if parameters:
                    self._expect(",", _HEAD_HELP)
                parameters.append(self._read_variable())
        finally:
            self.head = self.head._replace(parameters=tuple(parameters))
        self._expect(")", _HEAD_HELP)
        self.read_end("unexpected-token", _HEAD_HELP)

    def _read_declaration(self, *, is_local: bool) -> None:
        """`global type name[length]` or `global type name = value`; `local` has no arrays."""
        self.take(Role.KEYWORD)
        storage = self._read_variable()
        try:
            if self.sees("["):
                storage = storage._replace(length=1)
                storage = storage._replace(length=self._read_length(is_local))
            elif self.sees("="):
                self.take(Role.MARK)
                storage = storage._replace(initial=self._read_initial(storage))
        finally:
            self.declaration = Declaration(storage, is_local)
        help = '"Fill" gives an array its values' if storage.length else _DECLARATION_HELP
        self.read_end("unexpected-token", help)

    def _read_variable(self) -> Storage:
        """`unsigned type name`, with or without `unsigned`."""
        sign = self.take(Role.KEYWORD) if self.sees("unsigned") else None
        type = self._read_type()
        if sign and type is Type.TEXT:
            help = "only a number has a sign"
            raise Malformed("type-mismatch", "a text cannot be unsigned", sign.span, help)
        name = self.take_name(Role.VARIABLE)
        return Storage(name.text, type, name.span, unsigned=bool(sign))

    def _read_type(self) -> Type:
        for type in Type:
            if self.sees(type.value):
                self.take(Role.TYPE)
                return type
        word = self.peek()
        message = f'"{word.text}" is not a type' if word else "the type is missing"
        help = 'before the name, write "int", "float" or "text"'
        raise Malformed("missing-token", message, word.span if word else self.gap(), help)

    def _read_length(self, is_local: bool) -> int:
        bracket = self.take(Role.MARK)
        if is_local:
            help = 'declare it with "global"'
            raise Malformed("unexpected-token", "an array cannot be local", bracket.span, help)
        word = self.peek()
        length = words.integer(word, 64) if word and INTEGER.fullmatch(word.text) else 0
        if length < 1:
            message, help = "an array needs a length of 1 or more", 'write it like "ages[10]"'
            raise Malformed("missing-value", message, word.span if word else self.gap(), help)
        self.take(Role.NUMBER, length)
        self._expect("]", 'write it like "ages[10]"')
        return length

    def _read_initial(self, storage: Storage) -> Value:
        kind, wanted = _LITERALS[storage.type]
        word = self.peek()
        if not word:
            raise Malformed("missing-value", '"=" needs a value', self.gap(), f"write {wanted}")
        literal = self.read_operand(kind)
        value = literal.value if literal else None
        if not isinstance(value, Value):
            message = f'"{storage.name}" cannot start as {word.text}'
            help = f'its type is "{storage.type.value}", so write {wanted}'
            raise Malformed("type-mismatch", message, word.span, help)
        if storage.unsigned and not isinstance(value, str) and value < 0:
            message = f'"{storage.name}" is unsigned, so it cannot start as {word.text}'
            raise Malformed("type-mismatch", message, word.span, "write 0 or more")
        return value

    def read_operand(self, kind: Kind) -> Word | None:
        """A jump may also give a location."""
        return super().read_operand(kind | Kind.INTEGER if kind is Kind.LABEL else kind)

    def _expect(self, mark: str, help: str) -> None:
        if not self.sees(mark):
            fix = Fix(f'Add "{mark}"', (Edit(self.gap(), mark),))
            raise Malformed("missing-token", f'"{mark}" is missing', self.gap(), help, fix)
        self.take(Role.MARK)


def _routine(body: Body) -> Routine:
    assert body.head
    name, type, parameters = body.head
    assert name
    variables, count = storage_of(body.variables), len(parameters)
    span = name.span.shifted(body.span.start)
    return Routine(
        name.text, type, variables[:count], variables[count:], body.start, body.end, span
    )
