"""What one instruction does, read from its machine's table."""

from mez.machines.assembly.line import Effect, Word
from mez.machines.machine import Flow, Opcode, Slot
from mez.vm.core import Op

NO_EFFECT = Effect()
_STORING = (Op.STORE, Op.STORE_ITEM, Op.FILL)


def effect_of(opcode: Opcode, operands: list[Word]) -> Effect:
    pops, callee, distance = opcode.pops, None, None
    if pops is None and isinstance(count := operands[-1].value, int):
        pops = max(count, 0)
    elif pops is None:
        pops, callee = 0, operands[0]
    if Op.PEEK in opcode.lowering or Op.POKE in opcode.lowering:
        distance = operands[0].value if isinstance(operands[0].value, int) else 0
    flow = opcode.flow
    return Effect(
        needs=pops if distance is None else max(distance, 0) + 1,
        growth=opcode.pushes - pops,
        goes_on=flow in (Flow.NEXT, Flow.BRANCH),
        target=operands[0] if flow in (Flow.JUMP, Flow.BRANCH) else None,
        callee=callee,
        distance=distance,
    )


def stores_into_operand(opcode: Opcode) -> bool:
    return any(
        not isinstance(part, Op) and part[0] in _STORING and part[1] is not Slot.ACCUMULATOR
        for part in opcode.lowering
    )
