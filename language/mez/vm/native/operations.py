"""Sends each core operation to its method, and has those for text, input and output."""

from mez.semantics.program import Type
from mez.vm.core import Op
from mez.vm.native import Unsuitable
from mez.vm.native.arithmetic import ARITHMETIC
from mez.vm.native.operands import FLOAT, INT, TEXT, literal
from mez.vm.native.storage import StorageAccess

UNSEEN = {*ARITHMETIC, Op.DIVIDE, Op.NEGATE, Op.CONSTANT, Op.DROP, Op.LOAD, Op.STORE}
"""No harm comes of doing these with a float that will prove not to be finite."""


class Operations(StorageAccess):
    def operation(self, op: Op, argument: object) -> None:
        if op not in UNSEEN:
            self.resolve_doubts()
        if op in ARITHMETIC:
            self.arithmetic(op)
        else:
            getattr(self, op.method)(*(() if argument is None else (argument,)))

    def join(self) -> None:
        if any(operand.type is not TEXT for operand in self.take(2)):
            raise Unsuitable("it joins a number")
        self.emit(f"(call $join {self.here} {self.text_top()})")
        self.assume(TEXT)

    def to_text(self) -> None:
        number = self.pop().as_float
        self.push(TEXT, f"(call $to_text {self.here} {self.text_top()} {number})")

    def read(self, type: Type) -> None:
        if type is TEXT:
            self.push(TEXT, f"(call $read_line {self.here} {self.text_top()})")
        elif type is FLOAT:
            self.push(FLOAT, f"(call $read {self.here} (global.get $READ_FLOAT))")
        else:
            self.push(INT, f"(i64.trunc_f64_s (call $read {self.here} (global.get $READ_INT)))")

    def skip_line(self) -> None:
        self.emit(f"(drop (call $read {self.here} (global.get $SKIP_LINE)))")

    def write(self) -> None:
        value = self.pop()
        text = value.code if value.type is TEXT else f"(call $show {value.as_float})"
        self.emit(f"(call $write {self.here} {text})")

    def write_text(self, text: str) -> None:
        self.emit(f"(call $write {self.here} {literal(self.unit.layout.text(text))})")
