"""A step that the run can return to. It holds only what differs from the steps beside it."""

from array import array
from collections.abc import Callable, Iterable
from typing import Any

from mez.vm import limits
from mez.vm.long_text import Text, size_of
from mez.vm.state import Frame
from mez.vm.stepper import Stepper

PAGE = 64
"""Elements of an array that are kept together."""
PAGE_BYTES = PAGE * limits.ITEM_BYTES + 256


class Checkpoint:
    """It starts as the state's `Journal`, and keeps the old value of all that the run changes."""

    def __init__(
        self, stepper: Stepper, reach: int, written: dict[int, set[int]], most_bytes: int
    ) -> None:
        """`reach` is how many operands may be popped until the next checkpoint.

        `written` is shared by all: for each array, the pages that were ever stored into.
        """
        self._state, self._console = state, console = stepper.state, stepper.console
        self._written, self._most_bytes = written, most_bytes
        self._counters, self._mark = state.counters, console.mark()
        self._globals = state.globals[:]
        self._pages: dict[tuple[int, int], Any] = {}
        self._stack, self._cells = _Top(state.stack), _Top(state.cells)
        self._frames = _Top(state.frames, _copied)
        self.keep_operand(max(0, len(state.stack) - reach))
        self.keep_frame(len(state.frames) - 1)
        self.is_whole = True
        """False once more has changed than it could keep."""
        self.size = 0
        """In bytes, as of the last `measure`."""

    @property
    def steps(self) -> int:
        return self._counters.steps

    def keep_operand(self, index: int) -> None:
        self._stack.keep_from(index)

    def keep_cell(self, index: int) -> None:
        self._cells.keep_from(index)

    def keep_frame(self, depth: int) -> None:
        self._frames.keep_from(depth)

    def keep_item(self, number: int, index: int) -> None:
        start = index - index % PAGE
        if (number, start) not in self._pages:
            self._pages[number, start] = self._state.globals[number][start : start + PAGE]
            self._written.setdefault(number, set()).add(start)

    def keep_array(self, number: int) -> None:
        starts = self._written.get(number, set())
        self.is_whole &= len(starts) * PAGE_BYTES <= self._most_bytes
        for start in starts if self.is_whole else ():
            self.keep_item(number, start)

    def swap(self) -> None:
        """Takes the run to this step, and becomes the checkpoint of the step that it left."""
        state, mark = self._state, self._console.mark()
        self._console.go_to(self._mark)
        self._mark = mark
        self._counters, state.counters = state.counters, self._counters
        self._globals, state.globals[:] = state.globals[:], self._globals
        for (number, start), page in self._pages.items():
            items, place = state.globals[number], slice(start, start + PAGE)
            self._pages[number, start], items[place] = items[place], page
        for top in self._stack, self._cells, self._frames:
            top.swap()

    def absorb(self, nearer: "Checkpoint") -> None:
        """Takes over from its neighbour towards the present, which can then be dropped."""
        self._pages = nearer._pages | self._pages
        self._stack.absorb(nearer._stack)
        self._cells.absorb(nearer._cells)
        self._frames.absorb(nearer._frames)
        self.measure()

    def measure(self) -> None:
        globals = zip(self._globals, self._state.globals, strict=True)
        text_pages = (page for page in self._pages.values() if not isinstance(page, array))
        self.size = (
            limits.CELL_BYTES * (len(self._globals) + len(self._stack.kept) + len(self._cells.kept))
            + PAGE_BYTES * len(self._pages)
            + _text_bytes(then for then, now in globals if then is not now)
            + sum(map(_text_bytes, (self._stack.kept, *text_pages)))
            + sum(map(_frame_bytes, self._frames.kept))
        )


class _Top:
    """The top of a stack as it was. Below `_floor`, nothing differs."""

    def __init__(self, items: list[Any], copy: Callable[[Any], Any] | None = None) -> None:
        self._items, self._copy, self._floor = items, copy, len(items)
        self.kept: list[Any] = []
        """From the top down."""

    def keep_from(self, index: int) -> None:
        if index < self._floor:
            uncovered = reversed(self._items[index : self._floor])
            self.kept += map(self._copy, uncovered) if self._copy else uncovered
            self._floor = index

    def swap(self) -> None:
        now = self._items[self._floor :]
        self._items[self._floor :] = reversed(self.kept)
        self.kept = now[::-1]

    def absorb(self, nearer: "_Top") -> None:
        if nearer._floor < self._floor:
            self.kept += nearer.kept[nearer._floor - self._floor :]
            self._floor = nearer._floor


def _copied(frame: Frame) -> Frame:
    return Frame(frame.routine, frame.variables[:], frame.caller, frame.bytes_used)


def _frame_bytes(frame: Frame) -> int:
    return limits.call_bytes(frame.routine) + _text_bytes(frame.variables)


def _text_bytes(values: Iterable[Any]) -> int:
    return sum(size_of(value) for value in values if isinstance(value, Text))
