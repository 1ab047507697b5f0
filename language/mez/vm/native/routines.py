"""A routine as a WebAssembly function, with its calls and returns.

Calls count their memory as the stepper does: each function is passed the `$room` that is left.
A call costs more than a small function's work, so small ones are copied into their callers. Such
a caller looks once to see that there is room for all its copies, and if not, hands over to a plain
twin, whose calls find the exact place where the room runs out.
"""

from mez.semantics.program import Type
from mez.vm import faults, limits
from mez.vm.core import Address, Op, Routine
from mez.vm.native import Unsuitable
from mez.vm.native.branches import Branches
from mez.vm.native.control import stop_if_asked
from mez.vm.native.operands import WASM_TYPES, Operand
from mez.vm.native.unit import Unit

INLINED_INSTRUCTIONS = 400
"""Into one function. The more functions there are, the less each gets."""
ALL_INLINED_INSTRUCTIONS = 10_000
INLINED_DEPTH = 4

SCRATCH = "(local $entry i32) (local $untrue i32) (local $depth i32) (local $reserved i32)"


def entry(unit: Unit) -> str:
    """Its room is never short of what inlined calls need, so it has no twin."""
    body = _Body(unit, {}, unit.program.main, _budget(unit), is_entry=True)
    body.emit(f"(local.set $room (i32.const {unit.stack_room}))")
    body.initialise(0, *map(Address, sorted(unit.promoted)))
    code = body.translate()
    return f'(func (export "main") (local $room i32) {_declarations(body.locals)}\n{code})'


def function(unit: Unit, routine: Routine) -> str:
    name, twin = f"$f{routine.start}", f"$plain{routine.start}"
    body = _Body(unit, {}, routine, _budget(unit))
    code = body.as_called()
    if not body.inlined_bytes:
        return _function(name, body, code)
    arguments = " ".join(f"(local.get {local})" for local in ("$room", *body.parameters))
    is_short = f"(i32.lt_s (local.get $room) (i32.const {body.inlined_bytes}))"
    body.rarely(is_short, f"(return (call {twin} {arguments}))")
    plain = _Body(unit, {}, routine, budget=0)
    guarded = f"{body.taken_lines()}\n{code}"
    return _function(name, body, guarded) + _function(twin, plain, plain.as_called())


def _budget(unit: Unit) -> int:
    return min(INLINED_INSTRUCTIONS, ALL_INLINED_INSTRUCTIONS // len(unit.program.routines))


def _function(name: str, body: "_Body", code: str) -> str:
    locals = dict(body.locals)
    parameters = "".join(f" (param {p} {WASM_TYPES[locals.pop(p)]})" for p in body.parameters)
    head = f"{name} (param $room i32){parameters} (result {WASM_TYPES[body.routine.type]})"
    return f"(func {head} {_declarations(locals)}\n{code}\n(local.get {body.result}))\n"


def _declarations(locals: dict[str, Type]) -> str:
    return SCRATCH + "".join(f" (local {name} {WASM_TYPES[type]})" for name, type in locals.items())


class _Body(Branches):
    def __init__(
        self,
        unit: Unit,
        locals: dict[str, Type],
        routine: Routine,
        budget: int,
        depth: int = 0,
        *,
        is_entry: bool = False,
    ) -> None:
        """`budget` is how many instructions may be inlined, and `depth` how deep this copy is."""
        super().__init__(unit, locals, f"{depth}.", routine)
        self._depth, self._is_entry = depth, is_entry
        self.inlined_bytes = 0
        """The room that the inlined calls need, with the calls that they make."""
        self.result = self.local("result", routine.type)
        self.parameters = [
            self.local_variable(number, parameter)
            for number, parameter in enumerate(routine.parameters)
        ]
        # The entry runs once, so only its loops matter.
        self._hot_calls = {
            location
            for location in range(routine.start, routine.end)
            if any(op is Op.CALL for op, _ in unit.program.code[location])
            and (self.control.depths[location] or not is_entry)
        }
        self._share = budget // max(1, len(self._hot_calls)) if depth < INLINED_DEPTH else 0

    def as_called(self) -> str:
        self.emit(stop_if_asked(self.location))
        self.initialise(len(self.parameters))
        return self.translate()

    def initialise(self, first: int, *others: Address) -> None:
        """Sets the routine's variables from this number on."""
        own = (Address(n, is_local=True) for n in range(first, len(self.routine.variables)))
        for address in (*own, *others):
            self.constant(self.unit.program.storage(address, self.routine).start)
            self.store(address)

    def call(self, number: int) -> None:
        callee = self.unit.program.routines[number]
        operands, arguments = self.take(len(callee.parameters)), []
        for n, parameter in enumerate(callee.parameters):
            type, code, range, _ = self.converted(operands[n], parameter)
            arguments.append(Operand(type, self.keep(f"argument{n}", type, code), range))
        spent = self.spent + limits.call_bytes(callee) + limits.CELL_BYTES * len(self.stack)
        budget = self._share - (callee.end - callee.start)
        if self.location in self._hot_calls and budget >= 0 and spent < limits.LEAST_STACK // 2:
            self._inline(callee, arguments, budget, spent)
            return
        if self._depth:
            self.inlined_bytes = max(self.inlined_bytes, spent)
        else:
            is_full = f"(i32.lt_s (local.get $room) (i32.const {spent}))"
            self.fail_if(is_full, lambda *_: faults.calls_too_deep(callee.name))
        room = f"(i32.sub (local.get $room) (i32.const {spent}))"
        codes = " ".join(argument.code for argument in arguments)
        self._take_result(callee, f"(call $f{callee.start} {room} {codes})")

    def _inline(self, callee: Routine, arguments: list[Operand], budget: int, spent: int) -> None:
        copy = _Body(self.unit, self.locals, callee, budget, self._depth + 1)
        copy.spent = spent
        for parameter, argument in zip(copy.parameters, arguments, strict=True):
            copy.store_local(parameter, argument)
        copy.initialise(len(arguments))
        self.emit(copy.translate())
        self.inlined_bytes = max(self.inlined_bytes, spent, copy.inlined_bytes)
        self._take_result(callee, f"(local.get {copy.result})")

    def _take_result(self, callee: Routine, code: str) -> None:
        self.push(callee.type, code)
        if not callee.has_result:
            self.drop()

    def return_(self) -> None:
        if self.routine.has_result:
            result = self.converted(self.pop(), self.routine.result)
            self.keep("result", self.routine.type, result.code)
        if self.stack and not self._is_entry:
            raise Unsuitable("a function leaves values on the stack")
        self.stop()
