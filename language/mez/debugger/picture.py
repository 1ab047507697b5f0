"""The whole machine at one step of a recording, with what has changed since an earlier one."""

from collections.abc import Sequence
from typing import NamedTuple

from mez.debugger.inspector import shown
from mez.debugger.memory import Cell, Slot
from mez.debugger.names import Names
from mez.debugger.recording import Recording
from mez.text.difference import difference
from mez.vm.core import Value

SHOWN_CALLS = 8
SHOWN_VARIABLES = 100
SHOWN_ELEMENTS = 24
SHOWN_CHARACTERS = 200
COMPARED_ELEMENTS = 1_000_000


class Box(NamedTuple):
    name: str
    value: str
    changed: bool


class Row(NamedTuple):
    """A variable, a register or the stack. Of a long array it has the boxes round a change."""

    name: str
    boxes: list[Box]
    length: int | None
    """Of an array."""


class Group(NamedTuple):
    title: str
    rows: list[Row]


class Picture(NamedTuple):
    location: int
    """Of the next instruction, or of the last once the program has ended."""
    registers: list[Row]
    """The accumulator if there is one, and the stack."""
    depth: int
    calls: list[Group]
    """The innermost first."""
    groups: list[Group]


class Painter:
    def __init__(self, recording: Recording) -> None:
        self._recording, self._state, self._memory = recording, recording.state, recording.memory
        self._names = Names(recording.target)
        self._before: dict[Cell, Sequence[Value]] = {}
        named = {slot.name for slot in self._names.variables}
        has_calls = bool(recording.target.listing.functions)
        storage = self._names.storage
        self._storage = [] if has_calls or all(s.name in named for s in storage) else storage
        """Shown too where the listing has names that the source has not."""

    def paint(self, step: int, since: int) -> Picture:
        self._recording.seek(since)
        self._before = {cell: self._values(cell) for cell in self._all_cells()}
        self._recording.seek(step)
        calls = [
            Group(self._state.frames[depth].routine.name, self._rows(self._locals(depth)))
            for depth in self._depths()
        ]
        groups = [Group("Variables", self._rows(self._globals()))]
        groups.append(Group("Memory", self._rows([Cell(slot) for slot in self._storage])))
        registers = self._rows([Cell(slot) for slot in self._names.registers])
        depth = len(self._state.frames)
        return Picture(self._state.location, registers, depth, calls, [g for g in groups if g.rows])

    def _all_cells(self) -> list[Cell]:
        cells = [Cell(slot) for slot in (*self._names.registers, *self._storage)]
        return cells + self._globals() + [c for d in self._depths() for c in self._locals(d)]

    def _depths(self) -> range:
        """None on a machine that has no calls."""
        count = len(self._state.frames) if self._recording.target.listing.functions else 0
        return range(count)[::-1][:SHOWN_CALLS]

    def _locals(self, depth: int) -> list[Cell]:
        return [Cell(slot, depth) for slot in self._visible(depth) if slot.routine]

    def _globals(self) -> list[Cell]:
        innermost = len(self._state.frames) - 1
        return [Cell(slot) for slot in self._visible(innermost) if not slot.routine]

    def _visible(self, depth: int) -> list[Slot]:
        callers = [frame.caller for frame in self._state.frames[depth + 1 : depth + 2]]
        location = (callers[0] or 0) if callers else self._state.location
        return self._names.visible(location)[:SHOWN_VARIABLES]

    def _values(self, cell: Cell) -> Sequence[Value]:
        if not cell.is_array:
            return [self._memory.read(cell)]
        is_stack = cell.slot in self._names.registers
        length = self._memory.length(cell.slot)
        return self._memory.elements(cell, length if is_stack else COMPARED_ELEMENTS)

    def _rows(self, cells: list[Cell]) -> list[Row]:
        return [self._row(cell) for cell in cells[:SHOWN_VARIABLES]]

    def _row(self, cell: Cell) -> Row:
        now = self._values(cell)
        before = self._before.get(cell, [])
        if cell.slot in self._names.registers:
            first = len(now) - SHOWN_ELEMENTS
        else:
            change = difference(before, now).start
            first = 0 if change == len(now) else change - change % SHOWN_ELEMENTS
        boxes = [
            Box(str(at), shown(now[at], SHOWN_CHARACTERS), before[at : at + 1] != now[at : at + 1])
            for at in range(max(0, first), len(now))[:SHOWN_ELEMENTS]
        ]
        return Row(cell.slot.name, boxes, self._memory.length(cell.slot) if cell.is_array else None)
