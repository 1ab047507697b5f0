"""All that a program has in memory while the stepper runs it."""

from array import array
from collections.abc import Iterator
from copy import copy
from itertools import chain
from typing import Any, NamedTuple

from mez.semantics.program import Type
from mez.vm import faults, limits
from mez.vm.core import CoreProgram, Routine, Storage, Value
from mez.vm.values import size_of


class Frame(NamedTuple):
    """One unfinished call."""

    routine: Routine
    variables: list[Value]
    """The parameters, then the locals."""
    caller: int | None
    """The location of the instruction that made the call; the first frame has none."""
    bytes_used: int
    """By this frame and those under it."""


class State:
    """The lists stay the same objects for the whole run, so change them in place."""

    def __init__(self, program: CoreProgram) -> None:
        self._room = limits.room_beside_arrays(program)
        self.location = program.main.start
        """Of the next instruction; once the run has ended or failed, of the last."""
        self.steps = 0
        self.has_ended = False
        self.stack: list[Any] = []
        self.globals: list[Any] = [new_storage(storage) for storage in program.globals]
        """An array is a mutable sequence."""
        variables = [variable.start for variable in program.main.variables]
        self.frames = [Frame(program.main, variables, None, 0)]
        self.cells: list[int] = []
        self.reserved = 0
        """How many of `cells` are in use."""
        self.stack_room = limits.stack_room(self._room)
        self._text_allowance = 0

    def copy(self) -> "State":
        twin = copy(self)
        twin.stack, twin.globals, twin.frames, twin.cells = [], [], [], []
        twin.become(self)
        return twin

    def become(self, other: "State") -> None:
        self.location, self.steps, self.has_ended = other.location, other.steps, other.has_ended
        self.reserved, self.stack_room = other.reserved, other.stack_room
        self._text_allowance = other._text_allowance
        self.stack[:] = other.stack
        self.cells[:] = other.cells
        self.globals[:] = [v[:] if isinstance(v, list | array) else v for v in other.globals]
        self.frames[:] = [Frame(r, variables[:], c, b) for r, variables, c, b in other.frames]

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

    def _texts(self) -> Iterator[str]:
        arrays = (value for value in self.globals if isinstance(value, list))
        holders = chain((self.stack, self.globals), arrays, (f.variables for f in self.frames))
        return (value for value in filter(None, chain(*holders)) if isinstance(value, str))


def new_storage(storage: Storage) -> Any:
    if storage.length is None:
        return storage.start
    if storage.type is Type.TEXT:
        return [""] * storage.length
    return array("d" if storage.type is Type.FLOAT else "i", [0]) * storage.length
