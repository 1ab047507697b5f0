"""A routine's blocks and the jumps between them."""

from collections import Counter
from collections.abc import Callable, Container
from contextlib import suppress
from heapq import heappop, heappush
from typing import NamedTuple

from mez.semantics.program import Type
from mez.vm import faults, limits
from mez.vm.core import Op
from mez.vm.native.translator.cells import Cells
from mez.vm.native.translator.checks import Checks, plain
from mez.vm.native.translator.code import Code
from mez.vm.native.translator.comparisons import Comparisons
from mez.vm.native.translator.nesting import Nesting
from mez.vm.native.translator.ranges import Knowledge, Range, merged
from mez.vm.native.translator.stack import Stack, StackVaries
from mez.vm.native.translator.variables import Variables

MOST_VISITS = 10
"""After that a block is translated with no ranges, so that the work stays linear."""


Perform = Callable[[Op, object], None]
"""Translates one operation, with its argument."""


class _Left(Exception):
    """The rest of the block is never reached."""


class _Arrival(NamedTuple):
    """What holds whenever a jump's target is reached."""

    types: tuple[Type, ...]
    reserved: int
    ranges: dict[str, Range]


class Flow:
    def __init__(
        self,
        code: Code,
        checks: Checks,
        stack: Stack,
        variables: Variables,
        cells: Cells,
        comparisons: Comparisons,
        spent: int,
        only: Container[int] | None,
    ) -> None:
        self._code, self._checks, self._stack, self._variables, self._cells, self._comparisons = (
            code,
            checks,
            stack,
            variables,
            cells,
            comparisons,
        )
        self._unit = code.unit
        self._spent = spent
        """The part of `$room` that is used by the callers that this copy is inlined into."""
        self._only = only
        """The locations that a partial copy has. At any other, it leaves for the real call."""
        self.nesting = Nesting(code.unit.program, code.routine)
        self._arrivals: dict[int, _Arrival] = {}
        self._visits: Counter[int] = Counter()
        self._pending: list[int] = []

    def translate(self, perform: Perform) -> str:
        """Follows the jumps, and translates a block again when less holds at its start."""
        self._arrive(self._code.routine.start)
        start, blocks = self._code.taken_lines(), {}
        while self._pending:
            location = heappop(self._pending)
            if not self._pending or self._pending[0] != location:
                with suppress(_Left):
                    self._block(location, perform)
                blocks[location] = self._code.taken_lines()
        return f"{start}\nblock $return\n{self.nesting.arrange(blocks)}\nend"

    def _block(self, start: int, perform: Perform) -> None:
        types, self._cells.reserved, ranges = self._arrivals[start]
        self._visits[start] += 1
        self._variables.known, self._comparisons.last = Knowledge(ranges), None
        self._stack.take(len(self._stack.operands))
        for type in types:
            self._stack.assume(type)
        for location in range(start, self._code.routine.end):
            if self._only is not None and location not in self._only:
                self._checks.resolve_doubts()
                self._code.emit("br $call")
                return
            if location != start and location in self.nesting.targets:
                self._arrive(location)
                return
            self._code.location = location
            self._count_step()
            for op, argument in self._unit.program.code[location]:
                perform(op, argument)
        self.jump(self._code.routine.end)

    def _arrive(self, target: int) -> None:
        self._checks.resolve_doubts()
        self._stack.settle()
        types = tuple(operand.type for operand in self._stack.operands)
        ranges = dict(self._variables.known.ranges)
        if old := self._arrivals.get(target):
            if (old.types, old.reserved) != (types, self._cells.reserved):
                raise StackVaries
            widest = self._widest if target <= self._code.location else None
            ranges = merged(old.ranges, ranges, widest)
            if ranges == old.ranges:
                return
        is_tiring = self._visits[target] > MOST_VISITS
        self._arrivals[target] = _Arrival(types, self._cells.reserved, {} if is_tiring else ranges)
        heappush(self._pending, target)

    def _widest(self, local: str) -> Range:
        return self._unit.limits(self._code.locals[local])

    def _count_step(self) -> None:
        if (most := self._unit.max_steps) is not None:
            self._checks.fail_if(
                "(i64.eqz (global.get $steps))", lambda *_: faults.step_limit(most)
            )
            self._code.emit("(global.set $steps (i64.sub (global.get $steps) (i64.const 1)))")

    def jump(self, target: int) -> None:
        self._go_to(target)
        raise _Left

    def jump_if_zero(self, target: int) -> None:
        if_false, if_true = self._comparisons.take_condition()
        self._stack.settle()
        if if_false:
            self._variables.known = if_false
            if not if_true:
                self.jump(target)
            self._code.emit("(local.get $untrue) if")
            self._go_to(target)
            self._code.emit("end")
        self._variables.known = if_true or self._variables.known

    def _go_to(self, target: int) -> None:
        if target == self._code.routine.end:
            self._checks.resolve_doubts()
            self._code.emit(self._code.failing(plain(faults.past_the_end)))
            return
        self._arrive(target)
        if target <= self._code.location and (self._stack.operands or self._unit.stacks_vary):
            depth = f"(i32.add (local.get $depth) (i32.const {len(self._stack.operands)}))"
            used = f"(i32.mul {depth} (i32.const {limits.CELL_BYTES}))"
            room = f"(i32.sub (local.get $room) (i32.const {self._spent}))"
            self._checks.fail_if(f"(i32.gt_s {used} {room})", plain(faults.stack_overflow))
        self._code.emit(self.nesting.jump(self._code.location, target))

    def stop(self) -> None:
        self._code.emit("br $return")
        raise _Left
