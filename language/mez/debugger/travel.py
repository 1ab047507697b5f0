"""Moving through a run, either way, until a goal or a breakpoint."""

from collections.abc import Callable, Generator, Sequence
from enum import Enum, auto
from typing import NamedTuple

from mez.debugger.breakpoints import Breakpoints, Hit
from mez.debugger.goals import Goal
from mez.debugger.history import History
from mez.vm.state import State

FIRST_WINDOW = 256
WIDEST_WINDOW = 250_000
"""Instructions that are run again in one go, in the search for the last place to stop."""
NO_LIMIT = 1 << 62


class Reason(Enum):
    START = auto()
    STEP = auto()
    PAUSE = auto()
    BREAKPOINT = auto()
    ERROR = auto()
    END = auto()


class Stop(NamedTuple):
    reason: Reason
    hits: Sequence[Hit] = ()


Motion = Generator[None, None, Stop]
"""It yields often, so that whoever drives it can attend to other things."""


class _Moment(NamedTuple):
    """A step of the past, at which going back might stop."""

    steps: int
    is_goal: bool
    arrivals: list[Hit]
    changes: list[Hit]
    """By the instruction that runs next."""


class Travel:
    def __init__(
        self, state: State, history: History, breakpoints: Breakpoints, log: Callable[[str], object]
    ) -> None:
        self._state, self._history, self._breakpoints, self._log = state, history, breakpoints, log
        self.is_pausing = False
        """Asks a backward motion to stop as soon as it can."""

    def arrive(self) -> list[Hit]:
        """Passes the breakpoints of the next instruction. Returns those that stop the run."""
        return self._counted(self._arrivals(), self._state.location)

    def forward(self, goal: Goal, reason: Reason = Reason.STEP) -> Motion:
        state, breakpoints = self._state, self._breakpoints
        known, stops = None, goal.locations
        while not state.has_ended:
            if breakpoints.locations is not known:
                known, stops = breakpoints.locations, goal.locations | breakpoints.locations
            steps, location = state.steps, state.location
            changes = self._advance(NO_LIMIT, stops)
            if state.steps > steps and not state.has_ended:
                if hits := self._counted(changes, location) + self.arrive():
                    return Stop(Reason.BREAKPOINT, hits)
                if self.is_at(goal):
                    return Stop(reason)
            yield
        return Stop(Reason.END)

    def backward(self, goal: Goal) -> Motion:
        """Runs ever earlier stretches of the past again, until one holds a place to stop.

        It stops before an instruction that changes a watched variable, and so shows which did.
        """
        end, width = self._state.steps, FIRST_WINDOW
        left_behind = self._arrivals()
        while end and (goal.locations or self._breakpoints.locations):
            start = max(0, end - width)
            moments = yield from self._moments(start, end, goal)
            for steps, is_goal, arrivals, changes in reversed(moments):
                _take_back(left_behind)
                hits = [*filter(_is_stop, changes + arrivals)]
                _take_back(changes)
                left_behind = arrivals
                if hits or is_goal:
                    yield from self._history.seek(steps)
                    return Stop(Reason.BREAKPOINT if hits else Reason.STEP, hits)
            if self.is_pausing:
                yield from self._history.seek(start)
                return Stop(Reason.PAUSE)
            end, width = start, min(4 * width, WIDEST_WINDOW)
        yield from self._history.seek(0)
        return Stop(Reason.START)

    def _moments(self, start: int, end: int, goal: Goal) -> Generator[None, None, list[_Moment]]:
        """That of `start`, and those before `end` at which anything happens."""
        state, moments = self._state, []
        stops = goal.locations | self._breakpoints.locations
        yield from self._history.seek(start)
        while (steps := state.steps) < end:
            is_goal, arrivals = self.is_at(goal), self._arrivals()
            changes = self._advance(end - steps, stops)
            if state.steps > steps and (is_goal or arrivals or changes or steps == start):
                moments.append(_Moment(steps, is_goal, arrivals, changes))
            yield
        return moments

    def _advance(self, most: int, stops: frozenset[int]) -> list[Hit]:
        """Runs on to one of `stops`, or less far. Returns the changes of watched variables."""
        location = self._state.location
        watching = self._breakpoints.watching.get(location)
        if not watching:
            self._history.run(most, stops)
            return []
        looks = [(each, each.watchpoint.look()) for each in watching if each.watchpoint]
        self._history.run(1)
        changes = ((breakpoint, compare()) for breakpoint, compare in looks)
        return [hit for each, note in changes if note and (hit := each.hit(location, note))]

    def _arrivals(self) -> list[Hit]:
        location = self._state.location
        here = self._breakpoints.before.get(location)
        if not here or self._state.has_ended:
            return []
        return [hit for breakpoint in here if (hit := breakpoint.hit(location))]

    def _counted(self, hits: list[Hit], location: int) -> list[Hit]:
        for breakpoint, _, is_failure in hits:
            breakpoint.count += 1
            if breakpoint.terms.log and breakpoint.is_due and not is_failure:
                self._log(breakpoint.message(location))
        return hits and [*filter(_is_stop, hits)]

    def is_at(self, goal: Goal) -> bool:
        return self._state.location in goal.locations and goal.is_reached()


def _is_stop(hit: Hit) -> bool:
    return hit.is_failure or (hit.breakpoint.is_due and not hit.breakpoint.terms.log)


def _take_back(hits: list[Hit]) -> None:
    for hit in hits:
        # A breakpoint that was set on the way has missed the earlier ones.
        hit.breakpoint.count = max(0, hit.breakpoint.count - 1)
