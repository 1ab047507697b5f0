"""From a listing to core operations, by each opcode's row in its machine's table."""

from collections.abc import Iterator, Mapping
from typing import Any

from mez.machines.listing import Area, Instruction, Listing, Name, Operand
from mez.machines.machine import Slot
from mez.semantics.program import ENTRY, Type
from mez.text.span import Span
from mez.vm.core import Address, CoreProgram, Loop, Op, Operation, Routine, Storage, Value

NOWHERE = Span(0, 0)
ACCUMULATOR = Storage("ACC", Type.INT, NOWHERE)


def lower(listing: Listing) -> CoreProgram:
    """Storage keeps its numbers among the globals. An accumulator is one more, the last."""
    whole = Routine(ENTRY, Type.INT, (), (), 0, len(listing.instructions), NOWHERE, False)
    routines = listing.functions or (whole,)
    lowerer = _Lowerer(listing)
    program = CoreProgram(
        code=tuple(operations for routine in routines for operations in lowerer.routine(routine)),
        spans=tuple(instruction.span for instruction in listing.instructions),
        globals=_as_in_the_source(listing)
        + ((ACCUMULATOR,) if listing.machine.has_accumulator else ()),
        routines=routines,
        main=next(routine for routine in routines if routine.name == ENTRY),
        int_bits=listing.int_bits,
        loops=listing.loops or (),
    )
    return program._replace(loops=tuple(_loops(program))) if listing.loops is None else program


def _loops(program: CoreProgram) -> Iterator[Loop]:
    """In assembly, each backward jump. Nothing says which variables decide on it."""
    for location, operations in enumerate(program.code):
        if any(op in (Op.JUMP, Op.JUMP_IF_ZERO) and to <= location for op, to in operations):
            yield Loop(program.spans[location], location, location + 1)


def _as_in_the_source(listing: Listing) -> tuple[Storage, ...]:
    """Run-time errors use the learner's names, which a listing may have had to change."""
    names = {home.number: home.variable.name for home in listing.homes if home.area is Area.GLOBAL}
    return tuple(s._replace(name=names.get(n, s.name)) for n, s in enumerate(listing.storage))


def _by_name(variables: tuple[Storage, ...], is_local: bool) -> Mapping[str, tuple[Address, Type]]:
    return {v.name: (Address(number, is_local), v.type) for number, v in enumerate(variables)}


class _Lowerer:
    def __init__(self, listing: Listing) -> None:
        self.listing = listing
        starts = {routine.name: routine.start for routine in listing.functions}
        self.entries = starts if listing.machine.declares_functions else listing.labels
        self.functions = {routine.start: n for n, routine in enumerate(listing.functions)}
        self.globals = _by_name(listing.storage, is_local=False)
        self.locals: Mapping[str, tuple[Address, Type]] = {}

    def routine(self, routine: Routine) -> list[tuple[Operation, ...]]:
        self.locals = _by_name(routine.variables, is_local=True)
        return [*map(self.instruction, self.listing.instructions[routine.start : routine.end])]

    def instruction(self, instruction: Instruction) -> tuple[Operation, ...]:
        return tuple(
            Operation(part, Type.INT if part is Op.READ else None)
            if isinstance(part, Op)
            else self.operation(*part, instruction.operands)
            for part in instruction.opcode.lowering
        )

    def operation(self, op: Op, slot: Slot | Value, operands: tuple[Operand, ...]) -> Operation:
        if slot is Slot.ACCUMULATOR:
            return Operation(op, Address(len(self.listing.storage)))
        if not isinstance(slot, Slot):
            return Operation(op, slot)
        operand = operands[1 if slot is Slot.SECOND else 0]
        if op is Op.CALL:
            start = self.entries[operand.text] if isinstance(operand, Name) else int(operand)
            return Operation(op, self.functions[start])
        if not isinstance(operand, Name):
            return Operation(Op.CONSTANT if op is Op.LOAD else op, operand)
        meaning = self.meaning(op, operand.text)
        return Operation(op, (meaning, operands[1]) if slot is Slot.BOTH else meaning)

    def meaning(self, op: Op, name: str) -> Any:
        if op in (Op.JUMP, Op.JUMP_IF_ZERO):
            return self.listing.labels[name]
        address, type = self.locals.get(name) or self.globals[name]
        return type if op is Op.READ else address
