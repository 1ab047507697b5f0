"""The core operations on text, input and output, as calls of the helpers in the .wat files."""

from mez.semantics.program import Type
from mez.vm.native import Unsuitable
from mez.vm.native.translator.code import FLOAT, INT, TEXT, Code, literal
from mez.vm.native.translator.stack import Stack


class Texts:
    def __init__(self, code: Code, stack: Stack) -> None:
        self._code, self._stack = code, stack
        self._unit = code.unit

    def join(self) -> None:
        if any(operand.type is not TEXT for operand in self._stack.take(2)):
            raise Unsuitable("it joins a number")
        self._code.emit(f"(call $join {self._code.here} {self._stack.text_top()})")
        self._stack.assume(TEXT)

    def to_text(self) -> None:
        number = self._stack.pop().as_float
        self._stack.push(
            TEXT, f"(call $to_text {self._code.here} {self._stack.text_top()} {number})"
        )

    def read(self, type: Type) -> None:
        if type is TEXT:
            self._stack.push(TEXT, f"(call $read_line {self._code.here} {self._stack.text_top()})")
        elif type is FLOAT:
            self._stack.push(
                FLOAT, f"(call $read_number {self._code.here} (global.get $READ_FLOAT))"
            )
        else:
            self._stack.push(
                INT,
                f"(i64.trunc_f64_s (call $read_number {self._code.here} (global.get $READ_INT)))",
            )

    def skip_line(self) -> None:
        self._code.emit(f"(drop (call $read {self._code.here} (global.get $SKIP_LINE)))")

    def write(self) -> None:
        value = self._stack.pop()
        text = value.code if value.type is TEXT else f"(call $show {value.as_float})"
        self._code.emit(f"(call $write {self._code.here} {text})")

    def write_text(self, text: str) -> None:
        self._code.emit(f"(call $write {self._code.here} {literal(self._unit.layout.text(text))})")
