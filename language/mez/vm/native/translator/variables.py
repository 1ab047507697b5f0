"""Loading and storing variables, and what is known about those that are WebAssembly locals."""

from mez.vm import faults
from mez.vm.core import Address, Storage
from mez.vm.native import Unsuitable
from mez.vm.native.translator.arithmetic import Arithmetic
from mez.vm.native.translator.checks import Checks
from mez.vm.native.translator.code import FLOAT, INT, TEXT, Code
from mez.vm.native.translator.ranges import Knowledge, Link
from mez.vm.native.translator.stack import Operand, Stack


class Variables:
    def __init__(self, code: Code, checks: Checks, stack: Stack, arithmetic: Arithmetic) -> None:
        self._code, self._checks, self._stack, self._arithmetic = code, checks, stack, arithmetic
        self._unit = code.unit
        self.known = Knowledge({})

    def load(self, address: Address) -> None:
        storage = self._unit.program.storage(address, self._code.routine)
        if local := self._local_for(address, storage):
            self.load_local(local)
        elif storage.type is TEXT:
            self._stack.push(
                TEXT, f"(i64.load (i32.const {self._unit.layout.globals[address.number]}))"
            )
        else:
            self._stack.push(storage.type, f"(global.get $g{address.number})")

    def store(self, address: Address) -> None:
        storage = self._unit.program.storage(address, self._code.routine)
        value = self.converted(self._stack.pop(), storage)
        if local := self._local_for(address, storage):
            self.store_local(local, value)
        elif storage.type is TEXT:
            place = self._unit.layout.globals[address.number]
            self._code.emit(f"(i64.store (i32.const {place}) {value.code})")
        else:
            self._code.emit(f"(global.set $g{address.number} {value.code})")

    def _local_for(self, address: Address, storage: Storage) -> str | None:
        if address.is_local:
            return self.local_variable(address.number, storage)
        is_promoted = address.number in self._unit.promoted
        return self._code.local(f"g{address.number}", storage.type) if is_promoted else None

    def local_variable(self, number: int, storage: Storage) -> str:
        if storage.type is TEXT:
            raise Unsuitable("a function has a text variable")
        return self._code.local(f"v{number}", storage.type)

    def load_local(self, local: str) -> None:
        type = self._code.locals[local]
        range = self.known.recall(local, self._unit.limits(type))
        self._stack.push(type, f"(local.get {local})", range, Link(local))

    def store_local(self, local: str, value: Operand) -> None:
        self._code.emit(f"(local.set {local} {value.code})")
        self._stack.unlink(local)
        # Links are for integers: sums of floats are not exact enough to be undone.
        self.known.assign(local, value.range, value.link if value.type is INT else None)

    def converted(self, value: Operand, storage: Storage) -> Operand:
        if storage.type is TEXT and value.type is not TEXT:
            raise Unsuitable("it stores a number as text")
        if storage.type is FLOAT:
            value = Operand(FLOAT, value.as_float, value.range)
        elif storage.type is INT and value.type is not INT:
            value = self._arithmetic.to_int(value)
        if storage.unsigned and value.range.low < 0:
            number = value.as_float
            is_negative = f"(f64.lt {number} (f64.const 0))"
            self._checks.fail_if(
                is_negative, lambda a, _: faults.negative_unsigned(storage, a), number
            )
        return value
