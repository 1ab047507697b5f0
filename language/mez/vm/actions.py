"""What each core operation does on the stepper, as a closure made once for each instruction.

An action looks at its operands before it pops them, so that a failure changes nothing.
"""

import math
import operator
from collections.abc import Callable
from functools import partial
from typing import Any

from mez.semantics.program import Type
from mez.vm import faults, limits, values
from mez.vm.console import Console
from mez.vm.core import ZERO, Address, CoreProgram, Op, Operation, Storage, Value
from mez.vm.long_text import LongText, Text, joined, size_of
from mez.vm.state import Frame, State

Action = Callable[[], int | None]
"""Returns the location to go on at, unless that is the next one."""

ARITHMETIC: dict[Op, Callable[[Any, Any], Any]] = {
    Op.ADD: operator.add,
    Op.SUBTRACT: operator.sub,
    Op.MULTIPLY: values.multiply,
    Op.DIVIDE: values.divide,
    Op.QUOTIENT: values.quotient,
    Op.REMAINDER: values.remainder,
    Op.POWER: values.power,
}
TESTS: dict[Op, Callable[[Any, Any], Any]] = {
    Op.LESS: operator.lt,
    Op.AT_MOST: operator.le,
    Op.GREATER: operator.gt,
    Op.AT_LEAST: operator.ge,
    Op.EQUAL: operator.eq,
    Op.NOT_EQUAL: operator.ne,
    Op.AND: lambda a, b: a and b,
    Op.OR: lambda a, b: a or b,
}
# A unary plus, here and below, raises TypeError for a text.
UNARY: dict[Op, Callable[[Any], Value]] = {
    Op.NOT: lambda a: 0 if +a else 1,
    Op.TO_FLOAT: lambda a: float(+a),
}


class Ended(Exception):
    """The program has come to its proper end."""


class Actions:
    """The method for an operation has its name. It takes the operation's argument, if any."""

    def __init__(self, program: CoreProgram, state: State, console: Console) -> None:
        self.program, self.state, self.console = program, state, console
        self.stack = state.stack
        self.least, self.greatest = values.int_range(program.int_bits)
        self.routine = program.main
        self.location = 0

    def all(self) -> list[Action]:
        actions = []
        for routine in self.program.routines:
            for location in range(routine.start, routine.end):
                self.routine, self.location = routine, location
                actions.append(self._instruction(self.program.code[location]))
            actions[-1] = partial(self._last, actions[-1])
        return actions

    def _instruction(self, operations: tuple[Operation, ...]) -> Action:
        parts = [self._operation(*operation) for operation in operations]
        if len(parts) == 1:
            return parts[0]
        stack = self.stack

        def action() -> int | None:
            depth, target = len(stack), None
            try:
                for part in parts:
                    target = part()
            except BaseException:
                del stack[depth:]
                raise
            return target

        return action

    def _operation(self, op: Op, argument: Any) -> Action:
        if op in ARITHMETIC:
            return self._arithmetic(ARITHMETIC[op])
        if op in TESTS:
            return self._test(TESTS[op])
        if op in UNARY:
            return partial(self._unary, UNARY[op])
        make: Callable[..., Action] = getattr(self, op.method)
        return make() if argument is None else make(argument)

    @staticmethod
    def _last(action: Action) -> int:
        if (target := action()) is None:
            raise faults.past_the_end()
        return target

    # Numbers

    def _arithmetic(self, compute: Callable[[Any, Any], Any]) -> Action:
        stack, least, greatest, location = self.stack, self.least, self.greatest, self.location

        def action() -> None:
            result = compute(stack[-2], stack[-1])
            if not least <= result <= greatest:
                result = self._large(result, location)
            stack.pop()
            stack[-1] = result

        return action

    def _large(self, result: float, location: int) -> float:
        if isinstance(result, int):
            return self._as_int(result, location)
        if not math.isfinite(result):
            raise faults.not_finite(result)
        return result

    def _as_int(self, number: float, location: int) -> int:
        whole, bits = int(+number), self.program.int_bits
        if (
            not self.least <= whole <= self.greatest
            and faults.OVERFLOW not in self.console.warnings
        ):
            span = self.program.spans[location]
            self.console.warn_once(faults.integer_overflow(number, bits, span))
        return values.wrapped(whole, bits)

    def _test(self, holds: Callable[[Any, Any], Any]) -> Action:
        stack = self.stack

        def action() -> None:
            stack[-2] = 1 if holds(stack[-2], stack[-1]) else 0
            stack.pop()

        return action

    def _unary(self, compute: Callable[[Any], Value]) -> None:
        self.stack[-1] = compute(self.stack[-1])

    def negate(self) -> Action:
        location = self.location
        return partial(self._unary, lambda number: self._large(-number, location))

    # Text

    def join(self) -> Action:
        stack = self.stack

        def action() -> None:
            a, b = stack[-2], stack[-1]
            if not (isinstance(a, Text) and isinstance(b, Text)):
                raise faults.wrong_type()
            self.state.make_room_for_text(size := size_of(a) + size_of(b))
            stack[-2:] = [joined(a, b, size)]

        return action

    def to_text(self) -> Action:
        return partial(self._unary, lambda number: self._made(values.show(+number)))

    def _made(self, text: str) -> str:
        self.state.make_room_for_text(size_of(text))
        return text

    # Variables

    def constant(self, value: Value) -> Action:
        return partial(self.stack.append, value)

    def drop(self) -> Action:
        return partial(operator.delitem, self.stack, -1)

    def load(self, address: Address) -> Action:
        push, number = self.stack.append, address.number
        frames, globals = self.state.frames, self.state.globals
        if address.is_local:
            return lambda: push(frames[-1].variables[number])
        return lambda: push(globals[number])

    def store(self, address: Address) -> Action:
        stack, frames, globals = self.stack, self.state.frames, self.state.globals
        convert = self._converter(self.program.storage(address, self.routine), self.location)
        number, is_local = address

        def action() -> None:
            (frames[-1].variables if is_local else globals)[number] = convert(stack[-1])
            stack.pop()

        return action

    def load_item(self, address: Address) -> Action:
        globals, array = self.state.globals, self.program.globals[address.number]
        return partial(self._unary, lambda index: globals[address.number][_index(array, index)])

    def store_item(self, address: Address) -> Action:
        stack, globals, array = self.stack, self.state.globals, self.program.globals[address.number]
        convert, state = self._converter(array, self.location), self.state

        def action() -> None:
            index = _index(array, stack[-2])
            if state.journal:
                state.journal.keep_item(address.number, index)
            stack[-2] = globals[address.number][index] = convert(stack[-1])
            stack.pop()

        return action

    def fill(self, argument: tuple[Address, int]) -> Action:
        (number, _), count = argument
        stack, globals, array = self.stack, self.state.globals, self.program.globals[number]
        convert, state = self._converter(array, self.location), self.state

        def action() -> None:
            items = [convert(stack[offset]) for offset in range(-count, 0)]
            del stack[len(stack) - count :]
            state.clear_array(number)
            for index, item in enumerate(items):
                if state.journal:
                    state.journal.keep_item(number, index)
                globals[number][index] = item

        return action

    def _converter(self, storage: Storage, location: int) -> Callable[[Any], Value]:
        """Gives a value as the storage holds it."""
        kind, unsigned = type(ZERO[storage.type]), storage.unsigned

        def convert(value: Any) -> Any:
            if type(value) is not kind:
                if kind is str:
                    if type(value) is LongText:
                        return value
                    raise faults.wrong_type()
                value = self._as_int(value, location) if kind is int else float(+value)
            if unsigned and value < 0:
                raise faults.negative_unsigned(storage, value)
            return value

        return convert

    # Reserved cells

    def reserve(self) -> Action:
        state, span = self.state, self.program.spans[self.location]

        def action() -> None:
            if state.reserved == len(state.cells):
                if state.reserved >= state.stack_room // limits.CELL_BYTES:
                    raise faults.stack_overflow()
                if state.reserved == faults.STANDARD_CELLS:
                    self.console.warn_once(faults.many_cells(span))
                state.cells.append(0)
            state.reserved += 1

        return action

    def release(self) -> Action:
        def action() -> None:
            if not self.state.reserved:
                raise faults.stack_underflow()
            self.state.reserved -= 1

        return action

    def peek(self) -> Action:
        return partial(self._unary, lambda distance: self.state.cells[self._cell(distance)])

    def poke(self) -> Action:
        def action() -> None:
            index = self._cell(self.stack[-1])
            if self.state.journal:
                self.state.journal.keep_cell(index)
            self.state.cells[index] = self.stack[-2]
            del self.stack[-2:]

        return action

    def _cell(self, distance: int) -> int:
        if not 0 <= distance < self.state.reserved:
            raise faults.no_such_cell(distance, self.state.reserved)
        return self.state.reserved - 1 - distance

    # Input and output

    def read(self, type: Type) -> Action:
        input, push = self.console.input, self.stack.append
        if type is Type.INT:
            return lambda: push(input.integer(self.program.int_bits))
        return lambda: push(input.number() if type is Type.FLOAT else self._made(input.line()))

    def skip_line(self) -> Action:
        return self.console.input.skip_line

    def write(self) -> Action:
        return lambda: self.console.write(values.show(self.stack.pop()))

    def write_text(self, text: str) -> Action:
        return partial(self.console.write, text)

    # Control

    def jump(self, target: int) -> Action:
        stack, state = self.stack, self.state

        def backward() -> int:
            # Only a loop or a call can make the stack grow without end.
            used = state.frames[-1].bytes_used + limits.CELL_BYTES * len(stack)
            if used > state.stack_room:
                raise faults.stack_overflow()
            return target

        if target == self.routine.end:
            return partial(self._last, lambda: None)
        return backward if target <= self.location else lambda: target

    def jump_if_zero(self, target: int) -> Action:
        pop, jump = self.stack.pop, self.jump(target)

        def action() -> int | None:
            condition = pop()
            try:
                return None if +condition else jump()
            except Exception:
                self.stack.append(condition)
                raise

        return action

    def call(self, number: int) -> Action:
        stack, state, frames, location = self.stack, self.state, self.state.frames, self.location
        callee = self.program.routines[number]
        count, cost = len(callee.parameters), limits.call_bytes(callee)
        converters = [self._converter(parameter, location) for parameter in callee.parameters]
        parameters = list(enumerate(converters, -count))
        locals = [local.start for local in callee.locals]

        def action() -> int:
            variables = [convert(stack[offset]) for offset, convert in parameters] + locals
            used, depth = frames[-1].bytes_used + cost, len(stack) - count
            if used + limits.CELL_BYTES * depth > state.stack_room:
                raise faults.calls_too_deep(callee.name)
            del stack[depth:]
            frames.append(Frame(callee, variables, location, used))
            return callee.start

        return action

    def return_(self) -> Action:
        stack, frames, routine = self.stack, self.state.frames, self.routine
        convert, state = self._converter(routine.result, self.location), self.state

        def action() -> int:
            if routine.has_result:
                stack[-1] = convert(stack[-1])
            caller = frames[-1].caller
            if caller is None:
                raise Ended
            if caller + 1 == frames[-2].routine.end:
                raise faults.past_the_end().at(self.program.spans[caller])
            if state.journal:
                state.journal.keep_frame(len(frames) - 2)
            frames.pop()
            return caller + 1

        return action

    def stop(self) -> Action:
        def action() -> None:
            raise Ended

        return action


def _index(array: Storage, index: Any) -> int:
    whole = int(+index)
    if whole != index or not 0 <= whole < (array.length or 0):
        raise faults.bad_index(array, index)
    return whole
