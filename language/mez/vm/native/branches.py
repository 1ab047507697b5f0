"""A routine's blocks, with the comparisons and jumps between them, in WebAssembly."""

from collections import Counter
from contextlib import suppress
from heapq import heappop, heappush
from typing import NamedTuple

from mez.semantics.program import Type
from mez.vm import faults, limits
from mez.vm.core import Op, Routine
from mez.vm.native.control import Control
from mez.vm.native.operands import INT, TEXT, Operand, StackVaries, plain
from mez.vm.native.operations import Operations
from mez.vm.native.ranges import MIRRORED, OPPOSITES, TRUTHS, Knowledge, Range, merged
from mez.vm.native.unit import Unit

COMPARISONS = {
    Op.LESS: ("lt_s", "lt"),
    Op.AT_MOST: ("le_s", "le"),
    Op.GREATER: ("gt_s", "gt"),
    Op.AT_LEAST: ("ge_s", "ge"),
    Op.EQUAL: ("eq", "eq"),
    Op.NOT_EQUAL: ("ne", "ne"),
}

MOST_VISITS = 10
"""After that a block is translated with no ranges, so that the work stays linear."""


class Left(Exception):
    """The rest of the block is never reached."""


class _Test(NamedTuple):
    comparison: Op
    a: Operand
    b: Operand


class _Arrival(NamedTuple):
    """What holds whenever a jump's target is reached."""

    types: tuple[Type, ...]
    reserved: int
    ranges: dict[str, Range]


class Branches(Operations):
    def __init__(self, unit: Unit, locals: dict[str, Type], prefix: str, routine: Routine) -> None:
        super().__init__(unit, locals, prefix, routine)
        self.control = Control(unit.program, routine)
        self.spent = 0
        """The part of `$room` that is used by the callers that this copy is inlined into."""
        self._test: _Test | None = None
        """Straight after a comparison: the top of the stack is its truth, `$untrue` the reverse."""
        self._arrivals: dict[int, _Arrival] = {}
        self._visits: Counter[int] = Counter()
        self._pending: list[int] = []

    def translate(self) -> str:
        """Follows the jumps, and translates a block again when less holds at its start."""
        self._arrive(self.routine.start)
        start, blocks = self.taken_lines(), {}
        while self._pending:
            location = heappop(self._pending)
            if not self._pending or self._pending[0] != location:
                with suppress(Left):
                    self._block(location)
                blocks[location] = self.taken_lines()
        return f"{start}\nblock $return\n{self.control.arrange(blocks)}\nend"

    def _block(self, start: int) -> None:
        types, self.reserved, ranges = self._arrivals[start]
        self._visits[start] += 1
        self.known, self._test = Knowledge(ranges), None
        self.take(len(self.stack))
        for type in types:
            self.assume(type)
        for location in range(start, self.routine.end):
            if location != start and location in self.control.targets:
                self._arrive(location)
                return
            self.location = location
            self._count_step()
            for op, argument in self.unit.program.code[location]:
                if op in COMPARISONS:
                    self._compare(op)
                    continue
                if op is not Op.JUMP_IF_ZERO:
                    self._test = None
                self.operation(op, argument)
        self.jump(self.routine.end)

    def _arrive(self, target: int) -> None:
        self.resolve_doubts()
        self.settle()
        types = tuple(operand.type for operand in self.stack)
        ranges = dict(self.known.ranges)
        if old := self._arrivals.get(target):
            if (old.types, old.reserved) != (types, self.reserved):
                raise StackVaries
            widest = self._widest if target <= self.location else None
            ranges = merged(old.ranges, ranges, widest)
            if ranges == old.ranges:
                return
        is_tiring = self._visits[target] > MOST_VISITS
        self._arrivals[target] = _Arrival(types, self.reserved, {} if is_tiring else ranges)
        heappush(self._pending, target)

    def _widest(self, local: str) -> Range:
        return self.limits(self.locals[local])

    def _count_step(self) -> None:
        if (most := self.unit.max_steps) is not None:
            self.fail_if("(i64.eqz (global.get $steps))", lambda *_: faults.step_limit(most))
            self.emit("(global.set $steps (i64.sub (global.get $steps) (i64.const 1)))")

    # Truth

    def _compare(self, op: Op) -> None:
        self.resolve_doubts()
        a, b = self.take(2)
        # A jump goes if the comparison fails, and is fastest on a test that is not negated.
        for_ints, for_floats = COMPARISONS[OPPOSITES[op]]
        if a.type is b.type is TEXT:
            fails = f"(i32.{for_ints} (call $compare {a.code} {b.code}) (i32.const 0))"
        elif a.type is b.type is INT:
            fails = f"(i64.{for_ints} {a.code} {b.code})"
        else:
            fails = f"(f64.{for_floats} {a.as_float} {b.as_float})"
        self._push_truth_unless(fails)
        self._test = None if a.type is TEXT else _Test(op, a, b)

    def not_(self) -> None:
        self.constant(0)
        self._compare(Op.EQUAL)

    def and_(self) -> None:
        a, b = self.take(2)
        self._push_truth_unless(f"(i32.or {a.is_zero} {b.is_zero})")

    def or_(self) -> None:
        a, b = self.take(2)
        self._push_truth_unless(f"(i32.and {a.is_zero} {b.is_zero})")

    def _push_truth_unless(self, code: str) -> None:
        self.push(INT, f"(i64.extend_i32_u (i32.eqz (local.tee $untrue {code})))", TRUTHS)

    # Jumps

    def jump(self, target: int) -> None:
        self._go_to(target)
        raise Left

    def jump_if_zero(self, target: int) -> None:
        if not self._test:
            self.constant(0)
            self._compare(Op.NOT_EQUAL)
        assert self._test
        (comparison, a, b), self._test = self._test, None
        if_false, if_true = (self._given(op, a, b) for op in (OPPOSITES[comparison], comparison))
        self.pop()
        self.settle()
        if if_false:
            self.known = if_false
            if not if_true:
                self.jump(target)
            self.emit("(local.get $untrue) if")
            self._go_to(target)
            self.emit("end")
        self.known = if_true or self.known

    def _given(self, comparison: Op, a: Operand, b: Operand) -> Knowledge | None:
        """What is known if the comparison holds, or None if it cannot."""
        known = self.known.copy()
        for op, this, other in (comparison, a, b), (MIRRORED.get(comparison, comparison), b, a):
            range = this.range.given(op, other.range)
            if range.is_empty or not known.narrow(this.link, range):
                return None
        return known

    def _go_to(self, target: int) -> None:
        if target == self.routine.end:
            self.resolve_doubts()
            self.emit(self.failing(plain(faults.past_the_end)))
            return
        self._arrive(target)
        if target <= self.location and (self.stack or self.unit.stacks_vary):
            depth = f"(i32.add (local.get $depth) (i32.const {len(self.stack)}))"
            used = f"(i32.mul {depth} (i32.const {limits.CELL_BYTES}))"
            room = f"(i32.sub (local.get $room) (i32.const {self.spent}))"
            self.fail_if(f"(i32.gt_s {used} {room})", plain(faults.stack_overflow))
        self.emit(self.control.jump(self.location, target))

    def stop(self) -> None:
        self.emit("br $return")
        raise Left
