"""One copy of a routine: puts the parts together, and translates calls and returns.

Calls count their memory as the stepper does: each function is passed the `$room` that is left.
A call costs more than a small function's work, so small ones are copied into their callers.
"""

from typing import NamedTuple

from mez.semantics.program import Type
from mez.vm import faults, limits
from mez.vm.core import Address, Op, Routine
from mez.vm.native import Unsuitable
from mez.vm.native.translator.arithmetic import Arithmetic
from mez.vm.native.translator.arrays import Arrays
from mez.vm.native.translator.cells import Cells
from mez.vm.native.translator.checks import Checks
from mez.vm.native.translator.code import Code
from mez.vm.native.translator.comparisons import OPERATORS, Comparisons
from mez.vm.native.translator.flow import Flow
from mez.vm.native.translator.stack import Operand, Stack
from mez.vm.native.translator.texts import Texts
from mez.vm.native.translator.unit import Unit
from mez.vm.native.translator.variables import Variables

INLINED_DEPTH = 4

UNSEEN = {Op.ADD, Op.SUBTRACT, Op.MULTIPLY, Op.DIVIDE, Op.NEGATE}
UNSEEN |= {Op.CONSTANT, Op.DROP, Op.LOAD, Op.STORE}
"""No harm comes of doing these with a float that will prove not to be finite."""


class Place(NamedTuple):
    """Where a copy stands within its WebAssembly function."""

    budget: int
    """How many instructions may be inlined into it."""
    depth: int = 0
    spent: int = 0
    """The part of `$room` that the copies around it use."""
    is_entry: bool = False
    only: set[int] | None = None
    """The locations of the routine's shortcuts, if the copy is only of those."""


class Body:
    def __init__(self, unit: Unit, routine: Routine, locals: dict[str, Type], place: Place) -> None:
        self._unit, self._place = unit, place
        code = self.code = Code(unit, routine, locals, f"{place.depth}.")
        checks = self.checks = Checks(code)
        stack = self._stack = Stack(code, checks)
        arithmetic = Arithmetic(code, checks, stack)
        variables = self._variables = Variables(code, checks, stack, arithmetic)
        cells = Cells(code, checks, stack, variables)
        comparisons = self._comparisons = Comparisons(stack, variables)
        flow = self._flow = Flow(
            code, checks, stack, variables, cells, comparisons, place.spent, place.only
        )
        arrays, texts = Arrays(code, checks, stack, variables), Texts(code, stack)
        self._parts = stack, variables, arithmetic, comparisons, flow, cells, arrays, texts, self

        self.inlined_bytes = 0
        """The room that the inlined calls need, with the calls that they make."""
        self.result = code.local("result", routine.type)
        self.parameters = [
            variables.local_variable(number, parameter)
            for number, parameter in enumerate(routine.parameters)
        ]
        # The entry runs once, so only its loops matter.
        self._hot_calls = {
            location
            for location in range(routine.start, routine.end)
            if any(op is Op.CALL for op, _ in unit.program.code[location])
            and (flow.nesting.depths[location] or not place.is_entry)
        }
        self._share = place.budget // max(1, len(self._hot_calls))

    def translate(self, *globals: Address) -> str:
        """It starts by setting its locals, and these globals. The entry sets its parameters too."""
        routine = self.code.routine
        first = 0 if self._place.is_entry else len(routine.parameters)
        own = (Address(n, is_local=True) for n in range(first, len(routine.variables)))
        for address in (*own, *globals):
            self._stack.constant(self._unit.program.storage(address, routine).start)
            self._variables.store(address)
        return self._flow.translate(self._perform)

    def _perform(self, op: Op, argument: object) -> None:
        """By the method with the operation's name, in whichever part has one."""
        if op not in UNSEEN:
            self.checks.resolve_doubts()
        if op in OPERATORS:
            self._comparisons.compare(op)
            return
        if op is not Op.JUMP_IF_ZERO:
            self._comparisons.last = None
        name = op.method
        method = next(getattr(part, name) for part in self._parts if hasattr(part, name))
        method(*(() if argument is None else (argument,)))

    def call(self, number: int) -> None:
        callee = self._unit.program.routines[number]
        operands, arguments = self._stack.take(len(callee.parameters)), []
        for n, parameter in enumerate(callee.parameters):
            type, code, range, _ = self._variables.converted(operands[n], parameter)
            arguments.append(Operand(type, self.code.keep(f"argument{n}", type, code), range))
        spent = (
            self._place.spent
            + limits.call_bytes(callee)
            + limits.CELL_BYTES * len(self._stack.operands)
        )
        is_hot = self.code.location in self._hot_calls and spent < limits.LEAST_STACK // 2
        if is_hot and self._fits_whole(callee):
            place = Place(self._share - (callee.end - callee.start), self._place.depth + 1, spent)
            self._take_result(callee, f"(local.get {self._inline(callee, arguments, place)})")
            return
        if self._place.depth:
            self.inlined_bytes = max(self.inlined_bytes, spent)
        else:
            is_full = f"(i32.lt_s (local.get $room) (i32.const {spent}))"
            self.checks.fail_if(is_full, lambda *_: faults.calls_too_deep(callee.name))
        room = f"(i32.sub (local.get $room) (i32.const {spent}))"
        codes = " ".join(argument.code for argument in arguments)
        call = f"(call $f{callee.start} {room} {codes})"
        if is_hot and 0 < len(shortcuts := self._unit.shortcuts[number]) <= self._share:
            self.code.emit("block $called block $call")
            place = Place(0, self._place.depth + 1, spent, only=shortcuts)
            result = self._inline(callee, arguments, place)
            self.code.emit(f"br $called end (local.set {result} {call}) end")
            call = f"(local.get {result})"
        self._take_result(callee, call)

    def _fits_whole(self, callee: Routine) -> bool:
        """With the shortcuts of the routines that it calls, which save the most."""
        size = callee.end - callee.start
        if self._place.depth >= INLINED_DEPTH or size > self._share:
            return False
        code = self._unit.program.code[callee.start : callee.end]
        called = (number for each in code for op, number in each if op is Op.CALL)
        return size + sum(len(self._unit.shortcuts[number]) for number in called) <= self._share

    def _inline(self, callee: Routine, arguments: list[Operand], place: Place) -> str:
        """Gives the local that holds the result."""
        copy = Body(self._unit, callee, self.code.locals, place)
        for parameter, argument in zip(copy.parameters, arguments, strict=True):
            copy._variables.store_local(parameter, argument)
        self.code.emit(copy.translate())
        self.inlined_bytes = max(self.inlined_bytes, place.spent, copy.inlined_bytes)
        return copy.result

    def _take_result(self, callee: Routine, code: str) -> None:
        self._stack.push(callee.type, code)
        if not callee.has_result:
            self._stack.drop()

    def return_(self) -> None:
        if self.code.routine.has_result:
            result = self._variables.converted(self._stack.pop(), self.code.routine.result)
            self.code.keep("result", self.code.routine.type, result.code)
        if self._stack.operands and not self._place.is_entry:
            raise Unsuitable("a function leaves values on the stack")
        self._flow.stop()
