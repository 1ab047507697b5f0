"""The core operations on variables, arrays and reserved cells, in WebAssembly."""

from mez.semantics.program import Type
from mez.vm import faults, limits
from mez.vm.core import TYPE_OF, Address, Routine, Storage, Value
from mez.vm.native import Unsuitable
from mez.vm.native.arithmetic import Arithmetic
from mez.vm.native.operands import (
    FLOAT,
    INT,
    TEXT,
    WASM_TYPES,
    Operand,
    StackVaries,
    advance,
    literal,
    plain,
)
from mez.vm.native.ranges import Knowledge, Link, Range
from mez.vm.native.unit import Unit

MOST_CELLS_IN_LOCALS = 100

# Adding this to a small whole float puts it in the low bits, faster than a conversion does.
SHIFTER = "(f64.const 0x1.8p52)"


class StorageAccess(Arithmetic):
    def __init__(self, unit: Unit, locals: dict[str, Type], prefix: str, routine: Routine) -> None:
        super().__init__(unit, locals, prefix)
        self.location = routine.start
        self.routine = routine
        self.known = Knowledge({})
        self.reserved = 0
        """How many cells are, unless the stacks vary."""

    def constant(self, value: Value) -> None:
        if isinstance(value, str):
            self.push(TEXT, literal(self.unit.layout.text(value)))
        else:
            self.stack.append(Operand(TYPE_OF[type(value)], literal(value), Range.only(value)))

    def drop(self) -> None:
        self.pop()

    # Variables

    def load(self, address: Address) -> None:
        storage = self.unit.program.storage(address, self.routine)
        if local := self._local_for(address, storage):
            self._load_local(local)
        elif storage.type is TEXT:
            self.push(TEXT, f"(i64.load (i32.const {self.unit.layout.globals[address.number]}))")
        else:
            self.push(storage.type, f"(global.get $g{address.number})")

    def store(self, address: Address) -> None:
        storage = self.unit.program.storage(address, self.routine)
        value = self.converted(self.pop(), storage)
        if local := self._local_for(address, storage):
            self.store_local(local, value)
        elif storage.type is TEXT:
            place = self.unit.layout.globals[address.number]
            self.emit(f"(i64.store (i32.const {place}) {value.code})")
        else:
            self.emit(f"(global.set $g{address.number} {value.code})")

    def _local_for(self, address: Address, storage: Storage) -> str | None:
        if address.is_local:
            return self.local_variable(address.number, storage)
        is_promoted = address.number in self.unit.promoted
        return self.local(f"g{address.number}", storage.type) if is_promoted else None

    def local_variable(self, number: int, storage: Storage) -> str:
        if storage.type is TEXT:
            raise Unsuitable("a function has a text variable")
        return self.local(f"v{number}", storage.type)

    def _load_local(self, local: str) -> None:
        type = self.locals[local]
        range = self.known.recall(local, self.limits(type))
        self.push(type, f"(local.get {local})", range, Link(local))

    def store_local(self, local: str, value: Operand) -> None:
        self.emit(f"(local.set {local} {value.code})")
        self.unlink(local)
        # Links are for integers: sums of floats are not exact enough to be undone.
        self.known.assign(local, value.range, value.link if value.type is INT else None)

    def converted(self, value: Operand, storage: Storage) -> Operand:
        if storage.type is TEXT and value.type is not TEXT:
            raise Unsuitable("it stores a number as text")
        if storage.type is FLOAT:
            value = Operand(FLOAT, value.as_float, value.range)
        elif storage.type is INT and value.type is not INT:
            value = self.to_int(value)
        if storage.unsigned and value.range.low < 0:
            number = value.as_float
            is_negative = f"(f64.lt {number} (f64.const 0))"
            self.fail_if(is_negative, lambda a, _: faults.negative_unsigned(storage, a), number)
        return value

    # Arrays

    def load_item(self, address: Address) -> None:
        array = self.unit.program.globals[address.number]
        self.push(array.type, f"({WASM_TYPES[array.type]}.load {self._item(address, self.pop())})")

    def store_item(self, address: Address) -> None:
        array = self.unit.program.globals[address.number]
        index, value = self.take(2)
        item = self._item(address, index)
        value = self.converted(value, array)
        stored = self.push(array.type, value.code, value.range)
        self.emit(f"({WASM_TYPES[array.type]}.store {item} {stored.code})")

    def _item(self, address: Address, index: Operand) -> str:
        array, number = self.unit.program.globals[address.number], index.as_float
        failing = self.failing(lambda a, _: faults.bad_index(array, a), number)
        whole = index.code
        if index.type is FLOAT:
            shifted = f"(f64.add {number} {SHIFTER})"
            whole = f"(i64.sub (i64.reinterpret_f64 {shifted}) (i64.reinterpret_f64 {SHIFTER}))"
            if not index.range.is_whole:
                self.rarely(f"(f64.ne {number} (f64.sub {shifted} {SHIFTER}))", failing)
        whole = self.keep("index", INT, whole)
        if not index.range.is_within(Range(0, (array.length or 0) - 1)):
            self.rarely(f"(i64.ge_u {whole} {literal(array.length)})", failing)
        start = self.unit.layout.globals[address.number]
        return f"offset={start} (i32.shl (i32.wrap_i64 {whole}) (i32.const 3))"

    def fill(self, argument: tuple[Address, int]) -> None:
        (number, _), count = argument
        array, start = self.unit.program.globals[number], self.unit.layout.globals[number]
        for value in self.take(count):
            code = self.converted(value, array).code
            self.emit(f"({WASM_TYPES[array.type]}.store (i32.const {start}) {code})")
            start += limits.ITEM_BYTES
        if rest := limits.ITEM_BYTES * ((array.length or 0) - count):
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
            self.emit(advance("$reserved", distance))
            return
        self.reserved += distance
        if not 0 <= self.reserved <= MOST_CELLS_IN_LOCALS:
            raise StackVaries

    def peek(self) -> None:
        if self.unit.stacks_vary:
            self.push(INT, f"(i64.load32_s {self._cell_in_memory(self.pop())})")
        else:
            self._load_local(self._cell_in_a_local(self.pop()))

    def poke(self) -> None:
        value, distance = self.take(2)
        if self.unit.stacks_vary:
            self.emit(f"(i64.store32 {self._cell_in_memory(distance)} {value.code})")
        else:
            self.store_local(self._cell_in_a_local(distance), value)

    def _cell_in_a_local(self, operand: Operand) -> str:
        distance = operand.range.constant
        if distance is None or not 0 <= distance < self.reserved:
            raise StackVaries
        return self.local(f"cell{self.reserved - int(distance)}", INT)

    def _cell_in_memory(self, distance: Operand) -> str:
        narrow = f"(i32.wrap_i64 {distance.code})"
        self.fail_if(
            f"(i32.ge_u {narrow} (local.get $reserved))",
            lambda a, b: faults.no_such_cell(int(a), int(b)),
            distance.as_float,
            "(f64.convert_i32_s (local.get $reserved))",
        )
        cell = f"(i32.shl (i32.sub (local.get $reserved) {narrow}) (i32.const 2))"
        return f"offset={self.unit.reserved_cells} {cell}"
