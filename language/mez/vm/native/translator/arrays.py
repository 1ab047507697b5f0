"""The core operations on arrays, which are in the WebAssembly memory."""

from mez.vm import faults, limits
from mez.vm.core import Address
from mez.vm.native.translator.checks import Checks
from mez.vm.native.translator.code import FLOAT, INT, WASM_TYPES, Code, literal
from mez.vm.native.translator.ranges import Range
from mez.vm.native.translator.stack import Operand, Stack
from mez.vm.native.translator.variables import Variables

# Adding this to a small whole float puts it in the low bits, faster than a conversion does.
SHIFTER = "(f64.const 0x1.8p52)"


class Arrays:
    def __init__(self, code: Code, checks: Checks, stack: Stack, variables: Variables) -> None:
        self._code, self._checks, self._stack, self._variables = code, checks, stack, variables
        self._unit = code.unit

    def load_item(self, address: Address) -> None:
        array = self._unit.program.globals[address.number]
        self._stack.push(
            array.type, f"({WASM_TYPES[array.type]}.load {self._item(address, self._stack.pop())})"
        )

    def store_item(self, address: Address) -> None:
        array = self._unit.program.globals[address.number]
        index, value = self._stack.take(2)
        item = self._item(address, index)
        value = self._variables.converted(value, array)
        stored = self._stack.push(array.type, value.code, value.range)
        self._code.emit(f"({WASM_TYPES[array.type]}.store {item} {stored.code})")

    def _item(self, address: Address, index: Operand) -> str:
        array, number = self._unit.program.globals[address.number], index.as_float
        failing = self._code.failing(lambda a, _: faults.bad_index(array, a), number)
        whole = index.code
        if index.type is FLOAT:
            shifted = f"(f64.add {number} {SHIFTER})"
            whole = f"(i64.sub (i64.reinterpret_f64 {shifted}) (i64.reinterpret_f64 {SHIFTER}))"
            if not index.range.is_whole:
                self._checks.rarely(f"(f64.ne {number} (f64.sub {shifted} {SHIFTER}))", failing)
        whole = self._code.keep("index", INT, whole)
        if not index.range.is_within(Range(0, (array.length or 0) - 1)):
            self._checks.rarely(f"(i64.ge_u {whole} {literal(array.length)})", failing)
        start = self._unit.layout.globals[address.number]
        return f"offset={start} (i32.shl (i32.wrap_i64 {whole}) (i32.const 3))"

    def fill(self, argument: tuple[Address, int]) -> None:
        (number, _), count = argument
        array, start = self._unit.program.globals[number], self._unit.layout.globals[number]
        for value in self._stack.take(count):
            code = self._variables.converted(value, array).code
            self._code.emit(f"({WASM_TYPES[array.type]}.store (i32.const {start}) {code})")
            start += limits.ITEM_BYTES
        if rest := limits.ITEM_BYTES * ((array.length or 0) - count):
            self._code.emit(f"(memory.fill (i32.const {start}) (i32.const 0) (i32.const {rest}))")
