"""A routine as a WebAssembly function.

One that has calls inlined looks once to see that there is room for all its copies. If not, it
hands over to a plain twin, whose calls find the exact place where the room runs out.
"""

from mez.semantics.program import Type
from mez.vm.core import Address, Routine
from mez.vm.native.translator.body import Body, Place
from mez.vm.native.translator.code import WASM_TYPES
from mez.vm.native.translator.nesting import stop_if_asked
from mez.vm.native.translator.unit import Unit

INLINED_INSTRUCTIONS = 800
"""Into one function. The more functions there are, the less each gets."""
ALL_INLINED_INSTRUCTIONS = 10_000

SCRATCH = "(local $entry i32) (local $untrue i32) (local $depth i32) (local $reserved i32)"


def entry(unit: Unit) -> str:
    """Its room is never short of what inlined calls need, so it has no twin."""
    body = Body(unit, unit.program.main, {}, Place(_budget(unit), is_entry=True))
    body.code.emit(f"(local.set $room (i32.const {unit.stack_room}))")
    code = body.translate(*map(Address, sorted(unit.promoted)))
    return f'(func (export "main") (local $room i32) {_declarations(body.code.locals)}\n{code})'


def function(unit: Unit, routine: Routine) -> str:
    name, twin = f"$f{routine.start}", f"$plain{routine.start}"
    body, code = _called(unit, routine, _budget(unit))
    if not body.inlined_bytes:
        return _function(name, body, code)
    arguments = " ".join(f"(local.get {local})" for local in ("$room", *body.parameters))
    is_short = f"(i32.lt_s (local.get $room) (i32.const {body.inlined_bytes}))"
    body.checks.rarely(is_short, f"(return (call {twin} {arguments}))")
    guarded = f"{body.code.taken_lines()}\n{code}"
    return _function(name, body, guarded) + _function(twin, *_called(unit, routine, budget=0))


def _called(unit: Unit, routine: Routine, budget: int) -> tuple[Body, str]:
    body = Body(unit, routine, {}, Place(budget))
    body.code.emit(stop_if_asked(routine.start))
    return body, body.translate()


def _budget(unit: Unit) -> int:
    return min(INLINED_INSTRUCTIONS, ALL_INLINED_INSTRUCTIONS // len(unit.program.routines))


def _function(name: str, body: Body, code: str) -> str:
    locals = dict(body.code.locals)
    parameters = "".join(f" (param {p} {WASM_TYPES[locals.pop(p)]})" for p in body.parameters)
    head = f"{name} (param $room i32){parameters} (result {WASM_TYPES[body.code.routine.type]})"
    return f"(func {head} {_declarations(locals)}\n{code}\n(local.get {body.result}))\n"


def _declarations(locals: dict[str, Type]) -> str:
    return SCRATCH + "".join(f" (local {name} {WASM_TYPES[type]})" for name, type in locals.items())
