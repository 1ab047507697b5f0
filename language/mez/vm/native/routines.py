"""A routine as a WebAssembly function: its blocks, jumps, calls and returns.

Calls count their memory as the stepper does. Each function is passed the room that is left.
"""

from mez.semantics.program import Type
from mez.vm import faults, limits
from mez.vm.core import Op, Routine
from mez.vm.native import Unsuitable
from mez.vm.native.control import Control
from mez.vm.native.operands import WASM_TYPES, StackVaries, literal, plain
from mez.vm.native.operations import Operations, is_zero
from mez.vm.native.unit import Unit

# A call costs more than a small function's work, so small ones are copied into their callers.
INLINED_INSTRUCTIONS = 400
INLINED_DEPTH = 4

LEAVES = (Op.JUMP, Op.RETURN, Op.STOP)
Shape = tuple[tuple[Type, ...], int]
"""The types on the operand stack, and the number of reserved cells."""


def function(unit: Unit, routine: Routine, *, is_entry: bool = False) -> str:
    locals = dict.fromkeys(("$entry", "$depth", "$reserved"), "i32")
    body = _Body(unit, locals, routine, 0, INLINED_INSTRUCTIONS, 0, is_entry)
    parameters = [body.variable(*each) for each in enumerate(routine.parameters)]
    code = body.translate()
    if is_entry:
        head, tail = '(export "main") (local $room i32)', ""
        code = f"(local.set $room (i32.const {unit.stack_room}))\n{code}"
    else:
        declared = "".join(f" (param {name} {locals.pop(name)})" for name in parameters)
        head = f"$f{routine.start} (param $room i32){declared} (result {WASM_TYPES[routine.type]})"
        tail = f"(local.get {body.local('result', routine.type)})"
    declarations = " ".join(f"(local {name} {type})" for name, type in locals.items())
    return f"(func {head} {declarations}\n{code}\n{tail})"


class _Body(Operations):
    def __init__(
        self,
        unit: Unit,
        locals: dict[str, str],
        routine: Routine,
        depth: int,
        budget: int,
        spent: int,
        is_entry: bool = False,
    ) -> None:
        """An inlined copy has a `depth`, and its callers have `spent` some of `$room`."""
        super().__init__(unit, locals, f"{depth}.", routine)
        self.depth, self.spent, self.is_entry = depth, spent, is_entry
        self.control = Control(unit.program, routine)
        code = unit.program.code[routine.start : routine.end]
        calls = sum(op is Op.CALL for operations in code for op, _ in operations)
        self.budget = budget // max(1, calls)
        """The instructions that may be inlined at each call."""
        self.shapes: dict[int, Shape] = {routine.start: ((), 0)}
        self.pending = [routine.start]

    def translate(self) -> str:
        """Follows the jumps from the start, to learn the shape of the stacks at each target."""
        start, blocks = self._start(), {}
        while self.pending:
            location = self.pending.pop()
            self._block(location)
            blocks[location] = self._taken_lines()
        return f"{start}\nblock $return\n{self.control.arrange(blocks)}\nend"

    def _start(self) -> str:
        self.location, globals = self.routine.start, self.unit.program.globals
        given = 0 if self.is_entry else len(self.routine.parameters)
        for number, storage in list(enumerate(self.routine.variables))[given:]:
            self.emit(f"(local.set {self.variable(number, storage)} {literal(storage.start)})")
        for number in sorted(self.unit.promoted) if self.is_entry else ():
            if globals[number].type is not Type.TEXT:
                self.keep(f"g{number}", globals[number].type, literal(globals[number].start))
        if not self.depth:
            self._look_for_stop()
        return self._taken_lines()

    def _taken_lines(self) -> str:
        text = "\n".join(self.lines)
        self.lines.clear()
        return text

    def _block(self, start: int) -> None:
        types, self.reserved = self.shapes[start]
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
                if op in LEAVES:
                    return
        self.emit(self.failing(plain(faults.past_the_end)))

    def _arrive(self, target: int) -> None:
        shape = self.settle(), self.reserved
        if target not in self.shapes:
            self.shapes[target] = shape
            self.pending.append(target)
        elif self.shapes[target] != shape:
            raise StackVaries

    def _count_step(self) -> None:
        if (most := self.unit.max_steps) is not None:
            self.fail_if("(i64.eqz (global.get $steps))", lambda *_: faults.step_limit(most))
            self.emit("(global.set $steps (i64.sub (global.get $steps) (i64.const 1)))")

    def _look_for_stop(self) -> None:
        # Atomic, or the compiler would load it once for the whole loop.
        stop = "(i32.atomic.load (global.get $mailbox.stop))"
        self.rarely(stop, f"(call $stop {self.here}) unreachable")

    def jump(self, target: int) -> None:
        if target == self.routine.end:
            self.emit(self.failing(plain(faults.past_the_end)))
            return
        self._arrive(target)
        if target <= self.location:
            if self.stack or self.unit.stacks_vary:
                depth = f"(i32.add (local.get $depth) (i32.const {len(self.stack)}))"
                used = f"(i32.mul {depth} (i32.const {limits.CELL_BYTES}))"
                room = f"(i32.sub (local.get $room) (i32.const {self.spent}))"
                self.fail_if(f"(i32.gt_s {used} {room})", plain(faults.stack_overflow))
            self._look_for_stop()
        self.emit(self.control.jump(self.location, target))

    def jump_if_zero(self, target: int) -> None:
        condition = is_zero(self.pop())
        self.settle()
        self.emit(f"{condition} if")
        self.jump(target)
        self.emit("end")

    def call(self, number: int) -> None:
        callee = self.unit.program.routines[number]
        operands = self.take(len(callee.parameters))
        arguments = [
            self.keep(f"argument{n}", parameter.type, self.converted(operands[n], parameter))
            for n, parameter in enumerate(callee.parameters)
        ]
        spent = self.spent + limits.call_bytes(callee) + limits.CELL_BYTES * len(self.stack)
        is_full = f"(i32.lt_s (local.get $room) (i32.const {spent}))"
        self.fail_if(is_full, lambda *_: faults.calls_too_deep(callee.name))
        budget = self.budget - (callee.end - callee.start)
        if budget < 0 or self.depth == INLINED_DEPTH:
            room = f"(i32.sub (local.get $room) (i32.const {spent}))"
            self.push(callee.type, f"(call $f{callee.start} {room} {' '.join(arguments)})")
            return
        copy = _Body(self.unit, self.locals, callee, self.depth + 1, budget, spent)
        for n, parameter in enumerate(callee.parameters):
            self.emit(f"(local.set {copy.variable(n, parameter)} {arguments[n]})")
        self.emit(copy.translate())
        self.push(callee.type, f"(local.get {copy.local('result', callee.type)})")

    def return_(self) -> None:
        self.keep("result", self.routine.type, self.converted(self.pop(), self.routine.result))
        if self.stack and not self.is_entry:
            raise Unsuitable("a function leaves values on the stack")
        self.emit("br $return")

    def stop(self) -> None:
        self.emit("br $return")
