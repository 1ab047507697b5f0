"""The places that hold a program's values. They are named by number, so they outlast a rewind."""

from collections.abc import MutableSequence
from typing import Any, NamedTuple

from mez.machines.listing import Area
from mez.machines.machine import Machine
from mez.semantics.program import Type
from mez.text.span import Span
from mez.vm.core import Value
from mez.vm.long_text import plain
from mez.vm.state import Journal, State


class Slot(NamedTuple):
    """A variable, or a register or the stack of the machine."""

    name: str
    type: Type | None
    """None for a stack that holds values of any type."""
    area: Area
    number: int
    is_array: bool = False
    unsigned: bool = False
    routine: str = ""
    """The function that it is local to."""
    scope: Span | None = None
    """Where in the source its name is visible. The machine's own names are so everywhere."""


class Cell(NamedTuple):
    """A slot in one call, or one element of it."""

    slot: Slot
    depth: int = 0
    element: int | None = None

    @property
    def name(self) -> str:
        return self.slot.name if self.element is None else f"{self.slot.name}[{self.element}]"

    @property
    def is_array(self) -> bool:
        return self.slot.is_array and self.element is None


class Memory:
    def __init__(self, state: State, machine: Machine) -> None:
        self.state = state
        self._has_accumulator = machine.has_accumulator
        self._stack = state.cells if machine.has_accumulator else state.stack

    def read(self, cell: Cell) -> Any:
        holder, index = self._locate(cell)
        return plain(holder[index])

    def write(self, cell: Cell, value: Value) -> None:
        holder, index = self._locate(cell)
        holder[index] = value

    def keep(self, cell: Cell, journal: Journal) -> None:
        """Before a `write`."""
        slot, (_, index) = cell.slot, self._locate(cell)
        if slot.area is Area.STACK:
            (journal.keep_cell if self._has_accumulator else journal.keep_operand)(index)
        elif slot.area is Area.LOCAL:
            journal.keep_frame(cell.depth)
        elif cell.element is not None:
            journal.keep_item(slot.number, index)

    def elements(self, array: Cell, count: int) -> list[Value]:
        """The first ones."""
        holder, _ = self._locate(array._replace(element=0))
        return [*map(plain, holder[:count])]

    def length(self, array: Slot) -> int:
        if array.area is not Area.STACK:
            return len(self.state.globals[array.number])
        return self.state.reserved if self._has_accumulator else len(self._stack)

    def _locate(self, cell: Cell) -> tuple[MutableSequence[Any], int]:
        slot, depth, element = cell
        if slot.area is Area.STACK:
            return self._stack, slot.number + (element or 0)
        if slot.area is Area.LOCAL:
            return self.state.frames[depth].variables, slot.number
        if element is None:
            return self.state.globals, slot.number
        return self.state.globals[slot.number], element
