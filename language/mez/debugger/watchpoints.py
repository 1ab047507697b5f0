"""Noticing that an instruction has changed a variable."""

from collections.abc import Callable
from copy import copy
from typing import Any

from mez.debugger.inspector import Inspector, shown
from mez.debugger.memory import Cell
from mez.debugger.refusal import Refusal
from mez.machines.listing import Area
from mez.vm.core import Op


class Watchpoint:
    """It watches a variable as the source has it: a local in whichever call is running."""

    def __init__(self, inspector: Inspector, key: str) -> None:
        name, _, element = key.partition("@")
        slot = inspector.names.by_key.get(name)
        length = inspector.memory.length(slot) if slot and slot.is_array else 0
        if slot is None or (element and not (element.isdecimal() and int(element) < length)):
            raise Refusal("the program has no such variable")
        self._cell = Cell(slot, element=int(element) if element else None)
        self._inspector, self._memory = inspector, inspector.memory
        self.locations = inspector.names.writers(slot)

    @staticmethod
    def key(inspector: Inspector, cell: Cell | None) -> str:
        if cell is None or (cell.slot.area is Area.STACK and cell.slot.is_array):
            raise Refusal("only a variable, an array or an element of one can be watched")
        key = inspector.names.keys[cell.slot]
        return key if cell.element is None else f"{key}@{cell.element}"

    def look(self) -> Callable[[], str | None]:
        """Call it before an instruction at one of `locations`, and its result after."""
        cell = self._cell._replace(depth=self._inspector.depth)
        if cell.is_array:
            cell = cell._replace(element=self._element_to_be_set())
        try:
            before = copy(self._memory.read(cell))
        except IndexError:
            # The instruction is about to fail.
            return lambda: None
        return lambda: _change(cell, before, self._memory.read(cell))

    def _element_to_be_set(self) -> int | None:
        """None for all of them."""
        state = self._memory.state
        ops = [op for op, _ in self._inspector.target.program.code[state.location]]
        index = state.stack[-1:] if Op.READ in ops else state.stack[-2:-1]
        is_number = bool(index) and isinstance(index[0], int | float)
        return int(index[0]) if Op.STORE_ITEM in ops and is_number else None


def _change(cell: Cell, before: Any, after: Any) -> str | None:
    if before == after:
        return None
    if cell.is_array:
        return f"{cell.name} was given new values"
    return f"{cell.name} changed from {shown(before, 40)} to {shown(after, 40)}"
