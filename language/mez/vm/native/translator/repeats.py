"""Leaves out a call that only repeats another, as a C compiler does once it has inlined.

The copies of a function that calls itself twice make many calls with the same arguments. If it
has no effects, one that has as much room left as the last can only give the same result.
"""

import re

from mez.vm.core import CoreProgram, Op, Routine
from mez.vm.native.translator.code import INT, WASM_TYPES, Code
from mez.vm.native.translator.stack import Operand

_EFFECTS = {Op.LOAD_ITEM, Op.STORE_ITEM, Op.FILL, Op.RESERVE, Op.RELEASE, Op.PEEK, Op.POKE}
_EFFECTS |= {Op.READ, Op.SKIP_LINE, Op.WRITE, Op.WRITE_TEXT, Op.STOP}
_LETTERS = {Op.LOAD: "v", Op.CONSTANT: "c", Op.ADD: "+", Op.SUBTRACT: "+"}


def may_repeat(program: CoreProgram, routine: Routine) -> bool:
    callees = _callees(program, routine)
    if callees.count(routine) < 2 or not _takes_fixed_steps(program, routine):
        return False
    reached = {routine}
    while callees:
        if (callee := callees.pop()) not in reached:
            reached.add(callee)
            callees += _callees(program, callee)
    return not any(_has_effects(program, each) for each in reached)


def unless_repeated(code: Code, call: str, arguments: list[Operand], spent: int) -> str:
    """The result of `call`, by a copy of the routine to the routine itself."""
    was_made = code.shared_local(f"called{spent}", INT)
    result = code.shared_local(f"result{spent}", code.routine.type)
    is_new, remember = f"(i64.eqz (local.get {was_made}))", f"(local.set {was_made} (i64.const 1))"
    for number, (type, value, _, _) in enumerate(arguments):
        last = code.shared_local(f"argument{spent}.{number}", type)
        is_new = f"(i32.or {is_new} ({WASM_TYPES[type]}.ne (local.get {last}) {value}))"
        remember += f" (local.set {last} {value})"
    code.emit(f"{is_new} if {remember} (local.set {result} {call}) end")
    return f"(local.get {result})"


def _takes_fixed_steps(program: CoreProgram, routine: Routine) -> bool:
    """Whether it passes itself only the likes of `n - 1`. Other arguments seldom meet again."""
    letters = "".join(
        "!" if op is Op.CALL and program.routines[argument] == routine else _LETTERS.get(op, "?")
        for operations in program.code[routine.start : routine.end]
        for op, argument in operations
    )
    plain_calls = re.findall(rf"(?:vc\+|v|c){{{len(routine.parameters)}}}!", letters)
    return len(plain_calls) == letters.count("!")


def _callees(program: CoreProgram, routine: Routine) -> list[Routine]:
    code = program.code[routine.start : routine.end]
    return [program.routines[number] for each in code for op, number in each if op is Op.CALL]


def _has_effects(program: CoreProgram, routine: Routine) -> bool:
    """Reading a global counts too, since its value may differ."""
    return any(
        op in _EFFECTS or (op in (Op.LOAD, Op.STORE) and not argument.is_local)
        for operations in program.code[routine.start : routine.end]
        for op, argument in operations
    )
