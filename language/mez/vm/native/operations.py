"""The core operations on values and variables, in WebAssembly, by their `Op.method` names."""

from mez.semantics.program import Type
from mez.vm import faults, limits
from mez.vm.core import TYPE_OF, Address, Op, Routine, Storage, Value
from mez.vm.native import Unsuitable
from mez.vm.native.operands import (
    RARELY,
    WASM_TYPES,
    Operand,
    Operands,
    StackVaries,
    literal,
    plain,
)
from mez.vm.native.unit import Unit

INT, FLOAT, TEXT = Type.INT, Type.FLOAT, Type.TEXT

ARITHMETIC = {Op.ADD: "add", Op.SUBTRACT: "sub", Op.MULTIPLY: "mul"}
COMPARISONS = {
    Op.LESS: ("lt_s", "lt"),
    Op.AT_MOST: ("le_s", "le"),
    Op.GREATER: ("gt_s", "gt"),
    Op.AT_LEAST: ("ge_s", "ge"),
    Op.EQUAL: ("eq", "eq"),
    Op.NOT_EQUAL: ("ne", "ne"),
}
MOST_CELLS_IN_LOCALS = 100


class Operations(Operands):
    def __init__(self, unit: Unit, locals: dict[str, str], prefix: str, routine: Routine) -> None:
        super().__init__(unit, locals, prefix)
        self.routine = routine
        self.reserved = 0
        """How many cells are, unless the stacks vary."""

    def operation(self, op: Op, argument: object) -> None:
        if op in ARITHMETIC:
            self._arithmetic(ARITHMETIC[op])
        elif op in COMPARISONS:
            self._compare(*COMPARISONS[op])
        else:
            getattr(self, op.method)(*(() if argument is None else (argument,)))

    # Numbers

    def _arithmetic(self, name: str) -> None:
        a, b = self.take(2)
        if a.type is b.type is INT:
            self._push_wrapped(f"(i64.{name} {a.code} {b.code})")
        else:
            self._push_finite(f"(f64.{name} {as_float(a)} {as_float(b)})")

    def divide(self) -> None:
        a, b = self._division()
        if not a.type is b.type is INT:
            self._push_finite(f"(f64.div {as_float(a)} {as_float(b)})")
            return
        # Dividing in 32 bits is faster, but there the least integer over -1 traps.
        narrow = f"(i64.extend_i32_s (i32.div_s (i32.wrap_i64 {a.code}) (i32.wrap_i64 {b.code})))"
        if b.constant not in (None, -1):
            self.push(INT, narrow)
            return
        self.emit(f"(i64.eq {b.code} (i64.const -1)) {RARELY} if")
        self._push_wrapped(f"(i64.sub (i64.const 0) {a.code})")
        self.stack.pop()
        self.emit("else")
        self.push(INT, narrow)
        self.emit("end")

    def quotient(self) -> None:
        a, b = map(as_float, self._division())
        self._push_finite(f"(f64.trunc (f64.div {a} {b}))")

    def remainder(self) -> None:
        a, b = map(as_float, self._division())
        # With a whole divisor and a dividend below 2^52, each step of the short way is exact.
        inexact = f"(i32.or (f64.ne {b} (f64.trunc {b})) (f64.ge (f64.abs {a}) (f64.const 0x1p52)))"
        short = f"(f64.sub {a} (f64.mul {b} (f64.trunc (f64.div {a} {b}))))"
        self.push(
            FLOAT, f"{inexact} {RARELY} if (result f64) (call $remainder {a} {b}) else {short} end"
        )

    def _division(self) -> list[Operand]:
        operands = self.take(2)
        if not operands[1].constant:
            self.fail_if(is_zero(operands[1]), plain(faults.division_by_zero))
        return operands

    def power(self) -> None:
        base, exponent = self.take(2)
        a, b = as_float(base), as_float(exponent)
        shortcuts = {2.0: f"(f64.mul {a} {a})", 0.5: f"(f64.sqrt {a})"}
        self._push_finite(shortcuts.get(exponent.constant or 0, f"(call $power {a} {b})"))

    def negate(self) -> None:
        a = self.pop()
        if a.type is INT:
            self._push_wrapped(f"(i64.sub (i64.const 0) {a.code})")
        else:
            self.push(FLOAT, f"(f64.neg {as_float(a)})")

    def to_float(self) -> None:
        self.push(FLOAT, as_float(self.pop()))

    def _push_wrapped(self, code: str) -> None:
        exact = self.keep("exact", INT, code)
        result = self.push(INT, f"(i64.extend{self.unit.program.int_bits}_s {exact})").code
        if self.unit.watches_overflow:
            # After the first overflow the mask is 0, so a program that wraps often stays fast.
            lost = f"(i64.and (i64.xor {exact} {result}) (global.get $overflow_mask))"
            self.rarely(
                f"(i64.ne {lost} (i64.const 0))",
                f"(call $overflowed {self.here} {exact} (f64.const 0))",
            )

    def _push_finite(self, code: str) -> None:
        result = self.push(FLOAT, code).code
        zero_or_nan = f"(f64.sub {result} {result})"
        is_nan = f"(f64.ne {zero_or_nan} {zero_or_nan})"
        self.fail_if(is_nan, lambda number, _: faults.not_finite(number), result)

    # Truth

    def _compare(self, for_ints: str, for_floats: str) -> None:
        a, b = self.take(2)
        if a.type is b.type is INT:
            self._push_truth(f"(i64.{for_ints} {a.code} {b.code})")
        elif a.type is b.type is TEXT:
            self._push_truth(f"(i32.{for_ints} (call $compare {a.code} {b.code}) (i32.const 0))")
        else:
            self._push_truth(f"(f64.{for_floats} {as_float(a)} {as_float(b)})")

    def and_(self) -> None:
        self._push_truth("(i32.eqz (i32.or {} {}))".format(*map(is_zero, self.take(2))))

    def or_(self) -> None:
        self._push_truth("(i32.eqz (i32.and {} {}))".format(*map(is_zero, self.take(2))))

    def not_(self) -> None:
        self._push_truth(is_zero(self.pop()))

    def _push_truth(self, code: str) -> None:
        self.push(INT, f"(i64.extend_i32_u {code})")

    # Text

    def join(self) -> None:
        if any(operand.type is not TEXT for operand in self.take(2)):
            raise Unsuitable("it joins a number")
        self.emit(f"(call $join {self.here} {self.text_top()})")
        self.assume(TEXT)

    def to_text(self) -> None:
        number = as_float(self.pop())
        self.push(TEXT, f"(call $to_text {self.here} {self.text_top()} {number})")

    # Variables

    def constant(self, value: Value) -> None:
        if isinstance(value, str):
            self.push(TEXT, literal(self.unit.layout.text(value)))
        else:
            self.stack.append(Operand(TYPE_OF[type(value)], literal(value), value))

    def drop(self) -> None:
        self.pop()

    def load(self, address: Address) -> None:
        storage = self.unit.program.storage(address, self.routine)
        reader, _, place = self._access(address, storage)
        self.push(storage.type, f"({reader} {place})")

    def store(self, address: Address) -> None:
        storage = self.unit.program.storage(address, self.routine)
        _, writer, place = self._access(address, storage)
        self.emit(f"({writer} {place} {self.converted(self.pop(), storage)})")

    def _access(self, address: Address, storage: Storage) -> tuple[str, str, str]:
        number, is_local = address
        if is_local:
            return "local.get", "local.set", self.variable(number, storage)
        if storage.type is TEXT:
            return "i64.load", "i64.store", f"(i32.const {self.unit.layout.globals[number]})"
        if number in self.unit.promoted:
            return "local.get", "local.set", self.local(f"g{number}", storage.type)
        return "global.get", "global.set", f"$g{number}"

    def variable(self, number: int, storage: Storage) -> str:
        if storage.type is TEXT:
            raise Unsuitable("a function has a text variable")
        return self.local(f"v{number}", storage.type)

    def converted(self, operand: Operand, storage: Storage) -> str:
        code = operand.code
        if storage.type is FLOAT:
            code = as_float(operand)
        elif storage.type is INT and operand.type is not INT:
            number, limit = as_float(operand), 1 << self.unit.program.int_bits - 1
            code = self.keep(
                "whole",
                INT,
                f"(f64.ge (f64.abs {number}) (f64.const {limit})) {RARELY} if (result i64) "
                f"(call $wrap_float {self.here} {number}) else (i64.trunc_sat_f64_s {number}) end",
            )
        elif storage.type is not operand.type:
            raise Unsuitable("it stores a number as text")
        if storage.unsigned:
            number = as_float(Operand(storage.type, code))
            is_negative = f"(f64.lt {number} (f64.const 0))"
            self.fail_if(is_negative, lambda a, _: faults.negative_unsigned(storage, a), number)
        return code

    def load_item(self, address: Address) -> None:
        array = self.unit.program.globals[address.number]
        self.push(array.type, f"({WASM_TYPES[array.type]}.load {self._item(address, self.pop())})")

    def store_item(self, address: Address) -> None:
        array = self.unit.program.globals[address.number]
        index, value = self.take(2)
        item = self._item(address, index)
        stored = self.push(array.type, self.converted(value, array))
        self.emit(f"({WASM_TYPES[array.type]}.store {item} {stored.code})")

    def _item(self, address: Address, index: Operand) -> str:
        array, number = self.unit.program.globals[address.number], as_float(index)
        failing = self.failing(lambda a, _: faults.bad_index(array, a), number)
        whole = index.code if index.type is INT else f"(i64.trunc_sat_f64_s {number})"
        whole = self.keep("index", INT, whole)
        self.rarely(f"(i64.ge_u {whole} (i64.const {array.length}))", failing)
        if index.type is FLOAT:
            self.rarely(f"(f64.ne {number} (f64.convert_i64_s {whole}))", failing)
        start = self.unit.layout.globals[address.number]
        return f"offset={start} (i32.shl (i32.wrap_i64 {whole}) (i32.const 3))"

    def fill(self, argument: tuple[Address, int]) -> None:
        (number, _), count = argument
        array, start = self.unit.program.globals[number], self.unit.layout.globals[number]
        for value in self.take(count):
            store = f"{WASM_TYPES[array.type]}.store (i32.const {start})"
            self.emit(f"({store} {self.converted(value, array)})")
            start += limits.ITEM_BYTES
        rest = limits.ITEM_BYTES * ((array.length or 0) - count)
        self.emit(f"(memory.fill (i32.const {start}) (i32.const 0) (i32.const {rest}))")

    # Reserved cells

    def reserve(self) -> None:
        if self.unit.stacks_vary:
            most = self.unit.stack_room // limits.CELL_BYTES
            is_full = f"(i32.ge_u (local.get $reserved) (i32.const {most}))"
            self.fail_if(is_full, plain(faults.stack_overflow))
        self._move_top(1)

    def release(self) -> None:
        if self.unit.stacks_vary:
            self.fail_if("(i32.eqz (local.get $reserved))", plain(faults.stack_underflow))
        self._move_top(-1)

    def _move_top(self, distance: int) -> None:
        if self.unit.stacks_vary:
            self.emit(
                f"(local.set $reserved (i32.add (local.get $reserved) (i32.const {distance})))"
            )
            return
        self.reserved += distance
        if not 0 <= self.reserved <= MOST_CELLS_IN_LOCALS:
            raise StackVaries

    def peek(self) -> None:
        reader, _, place = self._reserved_cell(self.pop())
        self.push(INT, f"({reader} {place})")

    def poke(self) -> None:
        value, distance = self.take(2)
        _, writer, place = self._reserved_cell(distance)
        self.emit(f"({writer} {place} {value.code})")

    def _reserved_cell(self, distance: Operand) -> tuple[str, str, str]:
        if not self.unit.stacks_vary:
            if distance.constant is None or not 0 <= distance.constant < self.reserved:
                raise StackVaries
            cell = self.local(f"cell{self.reserved - distance.constant}", INT)
            return "local.get", "local.set", cell
        narrow = f"(i32.wrap_i64 {distance.code})"
        self.fail_if(
            f"(i32.ge_u {narrow} (local.get $reserved))",
            lambda a, b: faults.no_such_cell(int(a), int(b)),
            as_float(distance),
            "(f64.convert_i32_s (local.get $reserved))",
        )
        cell = f"(i32.shl (i32.sub (local.get $reserved) {narrow}) (i32.const 2))"
        return "i64.load32_s", "i64.store32", f"offset={self.unit.reserved_cells} {cell}"

    # Input and output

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
        text = value.code if value.type is TEXT else f"(call $show {as_float(value)})"
        self.emit(f"(call $write {self.here} {text})")

    def write_text(self, text: str) -> None:
        self.emit(f"(call $write {self.here} {literal(self.unit.layout.text(text))})")


def as_float(operand: Operand) -> str:
    if operand.type is TEXT:
        raise Unsuitable("it uses a text as a number")
    if operand.constant is not None:
        return literal(float(operand.constant))
    return operand.code if operand.type is FLOAT else f"(f64.convert_i64_s {operand.code})"


def is_zero(operand: Operand) -> str:
    if operand.type is INT:
        return f"(i64.eqz {operand.code})"
    return f"(f64.eq {as_float(operand)} (f64.const 0))"
