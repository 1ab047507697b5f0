"""A routine's shortcuts: its paths to a return that make no call, go round no loop, change nothing.

Most calls in a recursion end in a base case. So where a whole copy of the routine does not fit,
its shortcuts are inlined, and any other path starts again as a real call.
"""

from mez.vm.core import CoreProgram, Op, Operation, Routine

_EFFECTS = {Op.STORE_ITEM, Op.FILL, Op.RESERVE, Op.RELEASE, Op.POKE, Op.CALL, Op.STOP}
_EFFECTS |= {Op.READ, Op.SKIP_LINE, Op.WRITE, Op.WRITE_TEXT}


def shortcuts(program: CoreProgram, routine: Routine) -> set[int]:
    """The locations of their instructions."""
    locations = range(routine.start, routine.end)
    returning: set[int] = set()
    for location in reversed(locations):
        operations = program.code[location]
        onward = _successors(location, operations)
        if any(map(_has_effect, operations)) or any(each <= location for each in onward):
            continue
        if not onward or returning.intersection(onward):
            returning.add(location)
    reached = {routine.start} & returning
    for location in locations:
        if location in reached:
            reached |= returning.intersection(_successors(location, program.code[location]))
    return reached


def _has_effect(operation: Operation) -> bool:
    op, argument = operation
    return op in _EFFECTS or (op is Op.STORE and not argument.is_local)


def _successors(location: int, operations: tuple[Operation, ...]) -> list[int]:
    match operations:
        case [*_, (Op.RETURN, _)]:
            return []
        case [*_, (Op.JUMP, target)]:
            return [target]
        case [*_, (Op.JUMP_IF_ZERO, target)]:
            return [location + 1, target]
    return [location + 1]
