"""The stack of reserved cells: in locals while its depth is always known, else in memory."""

from mez.vm import faults, limits
from mez.vm.native.translator.checks import Checks, plain
from mez.vm.native.translator.code import INT, Code, advance
from mez.vm.native.translator.stack import Operand, Stack, StackVaries
from mez.vm.native.translator.variables import Variables

MOST_CELLS_IN_LOCALS = 100


class Cells:
    def __init__(self, code: Code, checks: Checks, stack: Stack, variables: Variables) -> None:
        self._code, self._checks, self._stack, self._variables = code, checks, stack, variables
        self._unit = code.unit
        self.reserved = 0
        """How many are, unless the stacks vary."""

    def reserve(self) -> None:
        if self._unit.stacks_vary:
            most = self._unit.stack_room // limits.CELL_BYTES
            is_full = f"(i32.ge_u (local.get $reserved) (i32.const {most}))"
            self._checks.fail_if(is_full, plain(faults.stack_overflow))
            self._warn_of_many()
        self._move_top(1)

    def _warn_of_many(self) -> None:
        warned = self._code.local("warned", INT)
        is_full = f"(i32.eq (local.get $reserved) (i32.const {faults.STANDARD_CELLS}))"
        warn = f"(drop (call $read {self._code.here} (global.get $MANY_CELLS)))"
        is_news = f"(i32.and {is_full} (i64.eqz (local.get {warned})))"
        self._checks.rarely(is_news, f"{warn} (local.set {warned} (i64.const 1))")

    def release(self) -> None:
        if self._unit.stacks_vary:
            self._checks.fail_if("(i32.eqz (local.get $reserved))", plain(faults.stack_underflow))
        self._move_top(-1)

    def _move_top(self, distance: int) -> None:
        if self._unit.stacks_vary:
            self._code.emit(advance("$reserved", distance))
            return
        self.reserved += distance
        if not 0 <= self.reserved <= MOST_CELLS_IN_LOCALS:
            raise StackVaries

    def peek(self) -> None:
        if self._unit.stacks_vary:
            self._stack.push(INT, f"(i64.load32_s {self._cell_in_memory(self._stack.pop())})")
        else:
            self._variables.load_local(self._cell_in_a_local(self._stack.pop()))

    def poke(self) -> None:
        value, distance = self._stack.take(2)
        if self._unit.stacks_vary:
            self._code.emit(f"(i64.store32 {self._cell_in_memory(distance)} {value.code})")
        else:
            self._variables.store_local(self._cell_in_a_local(distance), value)

    def _cell_in_a_local(self, operand: Operand) -> str:
        distance = operand.range.constant
        if distance is None or not 0 <= distance < self.reserved:
            raise StackVaries
        return self._code.local(f"cell{self.reserved - int(distance)}", INT)

    def _cell_in_memory(self, distance: Operand) -> str:
        narrow = f"(i32.wrap_i64 {distance.code})"
        self._checks.fail_if(
            f"(i32.ge_u {narrow} (local.get $reserved))",
            lambda a, b: faults.no_such_cell(int(a), int(b)),
            distance.as_float,
            "(f64.convert_i32_s (local.get $reserved))",
        )
        cell = f"(i32.shl (i32.sub (local.get $reserved) {narrow}) (i32.const 2))"
        return f"offset={self._unit.reserved_cells} {cell}"
