"""All that a program has in memory while the stepper runs it."""

from array import array
from collections.abc import Iterator
from itertools import chain
from typing import Any, NamedTuple, Protocol

from mez.semantics.program import Type
from mez.vm import faults, limits
from mez.vm.core import CoreProgram, Routine, Storage, Value
from mez.vm.long_text import Text, size_of

_CLEARED_AT_ONCE = 1 << 14


class Frame(NamedTuple):
    """One unfinished call."""

    routine: Routine
    variables: list[Value]
    """The parameters, then the locals."""
    caller: int | None
    """The location of the instruction that made the call; the first frame has none."""
    bytes_used: int
    """By this frame and those under it."""


class Counters(NamedTuple):
    """The parts of a `State` that are single numbers."""

    location: int
    steps: int
    has_ended: bool
    reserved: int
    stack_room: int
    text_allowance: int


class Journal(Protocol):
    """Is told before a change that may lie deep in a large state, so that it can be undone."""

    def keep_operand(self, index: int) -> None: ...

    def keep_cell(self, index: int) -> None: ...

    def keep_frame(self, depth: int) -> None: ...

    def keep_item(self, number: int, index: int) -> None: ...

    def keep_array(self, number: int) -> None:
        """It is about to be cleared."""


class State:
    """The lists and arrays stay the same objects for the whole run, so change them in place."""

    location: int
    """Of the next instruction; once the run has ended or failed, of the last."""
    reserved: int
    """How many of `cells` are in use."""

    def __init__(self, program: CoreProgram) -> None:
        self._program, self._room = program, limits.room_beside_arrays(program)
        self.stack: list[Any] = []
        self.globals: list[Any] = []
        """An array is a mutable sequence."""
        self.frames: list[Frame] = []
        self.cells: list[int] = []
        self.journal: Journal | None = None
        self.start_afresh()

    def start_afresh(self) -> None:
        main = self._program.main
        self.counters = Counters(main.start, 0, False, 0, limits.stack_room(self._room), 0)
        for items in self.stack, self.globals, self.frames, self.cells:
            items.clear()
        self.globals += map(_new_storage, self._program.globals)
        self.frames.append(Frame(main, [variable.start for variable in main.variables], None, 0))

    @property
    def counters(self) -> Counters:
        room, allowance = self.stack_room, self._text_allowance
        return Counters(self.location, self.steps, self.has_ended, self.reserved, room, allowance)

    @counters.setter
    def counters(self, counters: Counters) -> None:
        self.location, self.steps, self.has_ended, self.reserved = counters[:4]
        self.stack_room, self._text_allowance = counters[4:]

    def clear_array(self, number: int) -> None:
        """Piece by piece: there may not be memory for a second array."""
        if self.journal:
            self.journal.keep_array(number)
        items, storage = self.globals[number], self._program.globals[number]
        blank = _new_storage(storage._replace(length=min(len(items), _CLEARED_AT_ONCE)))
        for start in range(0, len(items), len(blank)):
            items[start : start + len(blank)] = blank[: len(items) - start]

    def make_room_for_text(self, size: int) -> None:
        if size <= self._text_allowance:
            self._text_allowance -= size
            return
        in_use = size
        for text in self._texts():
            if (in_use := in_use + size_of(text)) > self._room:
                break
        if in_use > self._room:
            raise faults.text_too_large()
        self._text_allowance = min(self._room - in_use, in_use + limits.text_slack(self._room))
        self.stack_room = limits.stack_room(self._room - in_use)

    def _texts(self) -> Iterator[Text]:
        arrays = (value for value in self.globals if isinstance(value, list))
        holders = chain((self.stack, self.globals), arrays, (f.variables for f in self.frames))
        return (value for value in filter(None, chain(*holders)) if isinstance(value, Text))


def _new_storage(storage: Storage) -> Any:
    if storage.length is None:
        return storage.start
    if storage.type is Type.TEXT:
        return [""] * storage.length
    return array("d" if storage.type is Type.FLOAT else "i", [0]) * storage.length
