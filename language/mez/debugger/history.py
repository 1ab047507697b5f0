"""The run's past. A run is repeatable, so any step can be reached again from a checkpoint.

When the checkpoints outgrow their budget they are thinned out, the distant ones most. The start
costs nothing to keep, so no step is ever out of reach: a distant one only takes longer.
"""

from array import array
from bisect import bisect_left, bisect_right
from collections.abc import Container, Iterator
from itertools import chain
from sys import getsizeof
from typing import NamedTuple

from mez.debugger.memory import Cell, Memory
from mez.vm import limits
from mez.vm.core import Value
from mez.vm.state import State
from mez.vm.stepper import Snapshot, Stepper

BUDGET_BYTES = 64 << 20
"""A state that is larger than this on its own gets one checkpoint."""
MOST_CHECKPOINTS = 128
LEAST_INTERVAL = 20_000
"""Instructions between two checkpoints."""
BYTES_PER_INSTRUCTION = 32
"""A large state is copied more rarely, so that copying takes no longer than running."""


class Checkpoint(NamedTuple):
    steps: int
    size: int
    snapshot: Snapshot | None
    """None at the start, whose state is made afresh."""


class Change(NamedTuple):
    """Made by the user, and so made again whenever the run passes that step."""

    steps: int
    cell: Cell
    value: Value


class History:
    def __init__(self, stepper: Stepper, memory: Memory) -> None:
        self._stepper, self._state, self._memory = stepper, stepper.state, memory
        self._start = stepper.console.mark()
        self._checkpoints = [Checkpoint(0, _size(self._state), None)]
        self._changes: list[Change] = []
        self._next_duty = 0
        """The step at which to look for a change to make or a checkpoint to take."""
        self._do_duties()

    def run(self, count: int, stops: Container[int] | None = None) -> None:
        """As `Stepper.run`, though it may return sooner."""
        self._stepper.run(min(count, self._next_duty - self._state.steps), stops)
        if self._state.steps == self._next_duty:
            self._do_duties()

    def seek(self, steps: int) -> Iterator[None]:
        """Goes to a step that the run has been at. It yields now and then, as it may take long."""
        checkpoint = self._checkpoints[self._index_at(steps)]
        if not checkpoint.steps <= self._state.steps < steps:
            # The arrays go first: there may not be memory for one more copy.
            self._state.globals.clear()
            self._stepper.restore(
                checkpoint.snapshot or Snapshot(State(self._stepper.program), self._start)
            )
            self._do_duties()
        while self._state.steps < steps:
            self.run(steps - self._state.steps)
            yield

    def change(self, cell: Cell, value: Value) -> None:
        """What came after this step is forgotten, except for the input."""
        now = self._state.steps
        del self._changes[bisect_right(self._changes, now, key=_steps) :]
        del self._checkpoints[self._index_at(now) + 1 :]
        self._changes.append(Change(now, cell, value))
        self._stepper.console.diverge()
        self._do_duties()

    @property
    def size(self) -> int:
        """The bytes that the checkpoints hold."""
        return sum(checkpoint.size for checkpoint in self._checkpoints[1:])

    def _do_duties(self) -> None:
        now, changes = self._state.steps, self._changes
        first, later = bisect_left(changes, now, key=_steps), bisect_right(changes, now, key=_steps)
        for _, cell, value in changes[first:later]:
            self._memory.write(cell, value)
        if now >= self._checkpoint_due():
            self._take_checkpoint()
        self._next_duty = min([self._checkpoint_due(), *map(_steps, changes[later : later + 1])])

    def _checkpoint_due(self) -> int:
        steps, size, _ = self._checkpoints[self._index_at(self._state.steps)]
        return steps + max(LEAST_INTERVAL, size // BYTES_PER_INSTRUCTION)

    def _take_checkpoint(self) -> None:
        checkpoints, now, size = self._checkpoints, self._state.steps, _size(self._state)
        while len(checkpoints) > 1 and (
            self.size + size > BUDGET_BYTES or len(checkpoints) > MOST_CHECKPOINTS
        ):
            del checkpoints[min(range(1, len(checkpoints)), key=self._worth)]
        checkpoints.insert(self._index_at(now) + 1, Checkpoint(now, size, self._stepper.snapshot()))

    def _worth(self, index: int) -> float:
        """The gap that a checkpoint would leave, as a share of its distance from here."""
        before, this, *after = map(_steps, self._checkpoints[index - 1 : index + 2])
        now = self._state.steps
        return ((after[0] if after else max(now, this)) - before) / (abs(now - this) + 1)

    def _index_at(self, steps: int) -> int:
        return bisect_right(self._checkpoints, steps, key=_steps) - 1


def _steps(entry: Checkpoint | Change) -> int:
    return entry.steps


def _size(state: State) -> int:
    """At least what a copy of the state takes, with the values that it keeps alive."""
    arrays = [value for value in state.globals if isinstance(value, array | list)]
    text_arrays = (each for each in arrays if isinstance(each, list))
    texts = (text for text in filter(None, chain(state.stack, *text_arrays)) if type(text) is str)
    variables = chain(state.globals, *(frame.variables for frame in state.frames))
    return (
        limits.CELL_BYTES * (len(state.stack) + len(state.cells))
        + state.frames[-1].bytes_used
        + sum(map(getsizeof, chain(variables, texts)))
    )
