"""The run's past. A run is repeatable, so any step can be reached again from a checkpoint.

A checkpoint holds what differs from its neighbour towards the present, so going to one costs as
much as has changed on the way, however large the state is. Too many are merged, the distant ones
most, and beyond the budget the farthest are dropped. The start can always be made afresh, so no
step is ever out of reach: a distant one only takes longer.
"""

from bisect import bisect_left, bisect_right
from collections.abc import Container, Iterator
from typing import NamedTuple

from mez.debugger.checkpoint import Checkpoint
from mez.debugger.memory import Cell, Memory
from mez.vm.core import CoreProgram, Op, Value
from mez.vm.stepper import Stepper

BUDGET_BYTES = 64 << 20
"""The last two checkpoints are kept even if they are larger."""
MOST_CHECKPOINTS = 128
LEAST_INTERVAL = 20_000
"""Instructions between two checkpoints."""


class Change(NamedTuple):
    """Made by the user, and so made again whenever the run passes that step."""

    steps: int
    cell: Cell
    value: Value


class History:
    def __init__(self, stepper: Stepper, memory: Memory) -> None:
        self._stepper, self._state, self._memory = stepper, stepper.state, memory
        self._start = stepper.console.mark()
        # Each checkpoint copies the globals, which should take no longer than running.
        self._interval = max(LEAST_INTERVAL, len(self._state.globals))
        self._reach = self._interval * _most_popped(stepper.program)
        self._written: dict[int, set[int]] = {}
        self._past: list[Checkpoint] = []
        self._future: list[Checkpoint] = []
        """Both have the farthest first."""
        self._changes: list[Change] = []
        self._next_duty = 0
        """The step at which to look for a change to make or a checkpoint to take."""
        self._begin()

    def run(self, count: int, stops: Container[int] | None = None) -> None:
        """As `Stepper.run`, though it may return sooner."""
        self._stepper.run(min(count, self._next_duty - self._state.steps), stops)
        if self._state.steps == self._next_duty:
            self._do_duties()

    def seek(self, steps: int) -> Iterator[None]:
        """Goes to a step that the run has been at. It yields now and then, as it may take long."""
        if steps <= self._state.steps or (self._future and self._future[-1].steps <= steps):
            self._go_to_checkpoint(steps)
        while self._state.steps < steps:
            self.run(steps - self._state.steps)
            yield

    def change(self, cell: Cell, value: Value) -> None:
        """What came after this step is forgotten, except for the input."""
        now = self._state.steps
        del self._changes[bisect_right(self._changes, now, key=_steps) :]
        self._future.clear()
        self._changes.append(Change(now, cell, value))
        self._stepper.console.diverge()
        self._do_duties()

    @property
    def size(self) -> int:
        """The bytes that the checkpoints hold."""
        return sum(checkpoint.size for checkpoint in self._past + self._future)

    def _go_to_checkpoint(self, steps: int) -> None:
        """The last one up to that step."""
        past, future, state = self._past, self._future, self._state
        if not self._latest.is_whole or steps < (past[0] if past else self._latest).steps:
            past.clear()
            future.clear()
            state.start_afresh()
            self._stepper.console.go_to(self._start)
        else:
            # Not kept for the way forward: the instruction under way may be half done.
            self._latest.swap()
        while state.steps > steps:
            _move(past, future)
        while future and future[-1].steps <= steps:
            _move(future, past)
        self._begin()

    def _begin(self) -> None:
        self._open_checkpoint()
        self._do_duties()

    def _open_checkpoint(self) -> None:
        self._latest = Checkpoint(self._stepper, self._reach, self._written, BUDGET_BYTES)
        self._state.journal = self._latest

    def _do_duties(self) -> None:
        now, changes = self._state.steps, self._changes
        first, later = bisect_left(changes, now, key=_steps), bisect_right(changes, now, key=_steps)
        for _, cell, value in changes[first:later]:
            self._memory.keep(cell, self._latest)
            self._memory.write(cell, value)
        if now >= self._checkpoint_due():
            self._take_checkpoint()
        self._next_duty = min([self._checkpoint_due(), *map(_steps, changes[later : later + 1])])

    def _checkpoint_due(self) -> int:
        """One in the future leads there only from its neighbour on, which is taken again."""
        return min([self._latest.steps + self._interval, *map(_steps, self._future[-1:])])

    def _take_checkpoint(self) -> None:
        past, future = self._past, self._future
        if future and future[-1].steps == self._state.steps:
            future.pop()
        self._latest.measure()
        past.append(self._latest)
        if not self._latest.is_whole:
            past.clear()
        self._open_checkpoint()
        while len(past) > 1 and len(past) + len(future) > MOST_CHECKPOINTS:
            index = min(range(1, len(past)), key=self._worth)
            past[index - 1].absorb(past.pop(index))
        while self.size > BUDGET_BYTES and (future or len(past) > 1):
            del (future or past)[0]

    def _worth(self, index: int) -> float:
        """The gap that a checkpoint would leave, as a share of its distance from here."""
        now = self._state.steps
        before, this, after, *_ = [*map(_steps, self._past[index - 1 : index + 2]), now]
        return (after - before) / (now - this + 1)


def _move(source: list[Checkpoint], other_side: list[Checkpoint]) -> None:
    checkpoint = source.pop()
    checkpoint.swap()
    checkpoint.measure()
    other_side.append(checkpoint)


def _steps(entry: Checkpoint | Change) -> int:
    return entry.steps


def _most_popped(program: CoreProgram) -> int:
    """Of the operands that were there before an instruction."""
    filled = (argument[1] for code in program.code for op, argument in code if op is Op.FILL)
    return max(2, *filled, *(len(routine.parameters) for routine in program.routines))
