"""Where each kind of step ends."""

from collections.abc import Callable
from enum import Enum
from typing import NamedTuple

from mez.debugger.target import Target
from mez.vm.state import State


class Stride(Enum):
    STATEMENT = "statement"
    LINE = "line"
    INSTRUCTION = "instruction"


class Goal(NamedTuple):
    locations: frozenset[int]
    is_reached: Callable[[], bool] = lambda: True
    """Asked only at one of the locations."""


NOWHERE = Goal(frozenset())


class Goals:
    """Each starts from where the program is now."""

    def __init__(self, target: Target, state: State) -> None:
        self._target, self._state = target, state
        self.next_statement = Goal(frozenset(target.statements))
        self._statements_and_returns = self.next_statement.locations | target.return_points
        self._instructions = frozenset(range(len(target.program.code)))

    def into(self, stride: Stride) -> Goal:
        if stride is Stride.INSTRUCTION:
            return Goal(self._instructions)
        has_returned, is_new = self.out().is_reached, self._is_new(stride)
        return Goal(self._statements_and_returns, lambda: has_returned() or is_new())

    def over(self, stride: Stride) -> Goal:
        return self._at_most(len(self._state.frames), self.into(stride))

    def out(self) -> Goal:
        frames = self._state.frames
        depth = len(frames)
        return Goal(self._target.return_points, lambda: len(frames) < depth)

    def back(self, stride: Stride) -> Goal:
        """It passes over a call, as `over` does, unless the last step came out of one."""
        if stride is Stride.INSTRUCTION:
            return Goal(self._instructions)
        location, target = self._state.location, self._target
        has_just_returned = location in target.return_points and location not in target.statements
        goal = Goal(self.next_statement.locations, self._is_new(stride))
        return self._at_most(len(self._state.frames) + has_just_returned, goal)

    def start_of_statement(self) -> Goal:
        """For going back to where the statement under way began."""
        return self._at_most(len(self._state.frames), self.next_statement)

    def _at_most(self, depth: int, goal: Goal) -> Goal:
        frames = self._state.frames
        return Goal(goal.locations, lambda: len(frames) <= depth and goal.is_reached())

    def _is_new(self, stride: Stride) -> Callable[[], bool]:
        """A line is new once the run has left it, or has come round to the same place."""
        state, target = self._state, self._target
        start, depth, line = state.location, len(state.frames), target.line_at(state.location)
        return lambda: (
            state.location in target.statements
            and (
                stride is Stride.STATEMENT
                or state.location == start
                or (len(state.frames), target.line_at(state.location)) != (depth, line)
            )
        )
