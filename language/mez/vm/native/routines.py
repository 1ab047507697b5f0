"""A routine as a WebAssembly function: its blocks, jumps, calls and returns.

Calls count their memory as the stepper does. Each function is passed the room that is left.
"""

from collections import Counter
from contextlib import suppress
from heapq import heappop, heappush
from typing import NamedTuple

from mez.semantics.program import Type
from mez.vm import faults, limits
from mez.vm.core import Address, Op, Routine
from mez.vm.native import Unsuitable
from mez.vm.native.arithmetic import Test
from mez.vm.native.control import Control
from mez.vm.native.operands import WASM_TYPES, Operand, StackVaries, plain
from mez.vm.native.operations import Operations
from mez.vm.native.ranges import MIRRORED, OPPOSITES, Knowledge, Range, merged
from mez.vm.native.storage import constant_operand
from mez.vm.native.unit import Unit

# A call costs more than a small function's work, so small ones are copied into their callers.
INLINED_INSTRUCTIONS = 400
INLINED_DEPTH = 4

# Atomic, or the compiler would load it once for the whole loop.
STOP = "(i32.atomic.load (global.get $mailbox.stop))"

MOST_VISITS = 10
"""After that a block is translated with no ranges, so that the work stays linear."""


def function(unit: Unit, routine: Routine, *, is_entry: bool = False) -> str:
    locals: dict[str, Type] = {}
    body = _Body(unit, locals, routine, _Nesting(0, INLINED_INSTRUCTIONS, 0), is_entry)
    code = body.translate()
    if is_entry:
        head, tail = '(export "main") (local $room i32)', ""
        code = f"(local.set $room (i32.const {unit.stack_room}))\n{code}"
    else:
        parameters = [body.variable(number) for number in range(len(routine.parameters))]
        tail = f"(local.get {body.local('result', routine.type)})"
        declared = "".join(f" (param {name} {WASM_TYPES[locals.pop(name)]})" for name in parameters)
        head = f"$f{routine.start} (param $room i32){declared} (result {WASM_TYPES[routine.type]})"
    own = " ".join(f"(local {name} {WASM_TYPES[type]})" for name, type in locals.items())
    counters = "(local $entry i32) (local $depth i32) (local $reserved i32)"
    return f"(func {head} {counters} {own}\n{code}\n{tail})"


class _Nesting(NamedTuple):
    """Of an inlined copy in the function that holds it."""

    depth: int
    budget: int
    """The instructions that may still be inlined into it."""
    spent: int
    """The part of `$room` that its callers use."""


class _Arrival(NamedTuple):
    """What holds whenever a jump's target is reached."""

    types: tuple[Type, ...]
    reserved: int
    ranges: dict[str, Range]


class _Left(Exception):
    """The rest of the block is never reached."""


class _Body(Operations):
    def __init__(
        self,
        unit: Unit,
        locals: dict[str, Type],
        routine: Routine,
        nesting: _Nesting,
        is_entry: bool = False,
    ) -> None:
        super().__init__(unit, locals, f"{nesting.depth}.", routine)
        self.nesting, self.is_entry = nesting, is_entry
        self.control = Control(unit.program, routine)
        code = unit.program.code[routine.start : routine.end]
        self.calls = sum(op is Op.CALL for operations in code for op, _ in operations)
        self.arrivals: dict[int, _Arrival] = {}
        self.visits: Counter[int] = Counter()
        self.pending: list[int] = []

    def translate(self) -> str:
        """Follows the jumps, and translates a block again when less holds at its start."""
        self._start()
        start, blocks = self._taken_lines(), {}
        while self.pending:
            location = heappop(self.pending)
            if not self.pending or self.pending[0] != location:
                with suppress(_Left):
                    self._block(location)
                blocks[location] = self._taken_lines()
        return f"{start}\nblock $return\n{self.control.arrange(blocks)}\nend"

    def variable(self, number: int) -> str:
        address = Address(number, is_local=True)
        return self.local_for(address, self.unit.program.storage(address, self.routine)) or ""

    def _start(self) -> None:
        self.location, variables = self.routine.start, self.routine.variables
        given = 0 if self.is_entry else len(self.routine.parameters)
        addresses = [Address(number, is_local=True) for number in range(given, len(variables))]
        if self.is_entry:
            addresses += map(Address, sorted(self.unit.promoted))
        for address in addresses:
            self.constant(self.unit.program.storage(address, self.routine).start)
            self.store(address)
        if not self.nesting.depth:
            self.rarely(STOP, self._stopping())
        self._arrive(self.routine.start)

    def _taken_lines(self) -> str:
        text = "\n".join(self.lines)
        self.lines.clear()
        return text

    def _block(self, start: int) -> None:
        types, self.reserved, ranges = self.arrivals[start]
        self.visits[start] += 1
        self.known, self.test = Knowledge(ranges), None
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
                self.operation(op, argument)
        self.jump(self.routine.end)

    def _arrive(self, target: int) -> None:
        self.resolve_doubts()
        self.settle()
        new = _Arrival(
            tuple(each.type for each in self.stack), self.reserved, {**self.known.ranges}
        )
        if old := self.arrivals.get(target):
            if (old.types, old.reserved) != (new.types, new.reserved):
                raise StackVaries
            is_loop = target <= self.location
            limits = (lambda local: self.limits(self.locals[local])) if is_loop else None
            new = new._replace(ranges=merged(old.ranges, new.ranges, limits))
        if new != old:
            self.arrivals[target] = (
                new._replace(ranges={}) if self.visits[target] > MOST_VISITS else new
            )
            heappush(self.pending, target)

    def _count_step(self) -> None:
        if (most := self.unit.max_steps) is not None:
            self.fail_if("(i64.eqz (global.get $steps))", lambda *_: faults.step_limit(most))
            self.emit("(global.set $steps (i64.sub (global.get $steps) (i64.const 1)))")

    def _stopping(self) -> str:
        return f"(call $stop {self.here}) unreachable"

    def jump(self, target: int) -> None:
        self._go_to(target)
        raise _Left

    def _go_to(self, target: int) -> None:
        if target == self.routine.end:
            self.resolve_doubts()
            self.emit(self.failing(plain(faults.past_the_end)))
            return
        self._arrive(target)
        if target <= self.location:
            if self.stack or self.unit.stacks_vary:
                depth = f"(i32.add (local.get $depth) (i32.const {len(self.stack)}))"
                used = f"(i32.mul {depth} (i32.const {limits.CELL_BYTES}))"
                room = f"(i32.sub (local.get $room) (i32.const {self.nesting.spent}))"
                self.fail_if(f"(i32.gt_s {used} {room})", plain(faults.stack_overflow))
            self.rarely(STOP, self._stopping())
        self.emit(self.control.jump(self.location, target))

    def jump_if_zero(self, target: int) -> None:
        condition = self.pop()
        comparison, a, b = self.test or Test(Op.NOT_EQUAL, condition, constant_operand(0))
        if_false, if_true = (self._given(op, a, b) for op in (OPPOSITES[comparison], comparison))
        is_zero, self.test = condition.is_zero, None
        self.settle()
        if if_false:
            self.known = if_false
            if not if_true:
                self.jump(target)
            self.emit(f"{is_zero} if")
            self._go_to(target)
            self.emit("end")
        self.known = if_true or self.known

    def _given(self, comparison: Op, a: Operand, b: Operand) -> Knowledge | None:
        """What is known if the comparison holds, or None if it cannot."""
        known = self.known.copy()
        for op, this, other in (comparison, a, b), (MIRRORED.get(comparison, comparison), b, a):
            range = this.range.given(op, other.range)
            if range.low > range.high or not known.narrow(this.link, range):
                return None
        return known

    def call(self, number: int) -> None:
        callee = self.unit.program.routines[number]
        operands, arguments = self.take(len(callee.parameters)), []
        for n, parameter in enumerate(callee.parameters):
            type, code, range, _ = self.converted(operands[n], parameter)
            arguments.append(Operand(type, self.keep(f"argument{n}", type, code), range))
        depth, budget, spent = self.nesting
        spent += limits.call_bytes(callee) + limits.CELL_BYTES * len(self.stack)
        is_full = f"(i32.lt_s (local.get $room) (i32.const {spent}))"
        self.fail_if(is_full, lambda *_: faults.calls_too_deep(callee.name))
        budget = budget // self.calls - (callee.end - callee.start)
        if budget < 0 or depth == INLINED_DEPTH:
            room = f"(i32.sub (local.get $room) (i32.const {spent}))"
            codes = " ".join(argument.code for argument in arguments)
            self.push(callee.type, f"(call $f{callee.start} {room} {codes})")
            return
        copy = _Body(self.unit, self.locals, callee, _Nesting(depth + 1, budget, spent))
        for n, argument in enumerate(arguments):
            copy.store_local(copy.variable(n), argument)
        self.emit(copy.translate())
        self.push(callee.type, f"(local.get {copy.local('result', callee.type)})")

    def return_(self) -> None:
        self.keep("result", self.routine.type, self.converted(self.pop(), self.routine.result).code)
        if self.stack and not self.is_entry:
            raise Unsuitable("a function leaves values on the stack")
        self.stop()

    def stop(self) -> None:
        self.emit("br $return")
        raise _Left
