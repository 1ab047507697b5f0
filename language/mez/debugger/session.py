"""One run of one program under the debugger.

Nothing here blocks: a command sets the run in motion, and `work` moves it on a slice at a time.
"""

import time
from collections.abc import Iterator
from contextlib import contextmanager
from threading import Event, Thread
from typing import Protocol

from mez.debugger.breakpoints import Breakpoints
from mez.debugger.goals import NOWHERE, Goal, Goals
from mez.debugger.history import History
from mez.debugger.inspector import Inspector
from mez.debugger.memory import Cell, Memory
from mez.debugger.refusal import Refusal
from mez.debugger.target import Target
from mez.debugger.terminal import NeedsInput, Terminal
from mez.debugger.travel import Motion, Reason, Stop, Travel
from mez.diagnostics.diagnostic import Diagnostic
from mez.document import Document
from mez.host import host
from mez.vm.core import Value
from mez.vm.faults import Fault
from mez.vm.stepper import Stepper

SLICE_SECONDS = 0.02


class Listener(Protocol):
    def output(self, text: str) -> None: ...

    def log(self, message: str) -> None:
        """From a log point."""

    def report(self, diagnostic: Diagnostic) -> None:
        """A run-time error or warning."""

    def asked(self, wanted: str) -> None:
        """The program waits for `Session.type`. It wants "a number", say."""

    def stopped(self, stop: Stop) -> None: ...

    def ended(self, error: Diagnostic | None) -> None: ...


class Session:
    def __init__(self, document: Document, stdin: str | None, listener: Listener) -> None:
        """For a document with no errors. Raises `Fault` if its arrays do not fit in memory."""
        self.target = Target(document)
        self._listener = listener
        self._terminal = Terminal(stdin, listener.output, listener.report, listener.log)
        self._stepper = Stepper(self.target.program, self._terminal)
        self.state = self._stepper.state
        memory = Memory(self.state, self.target.listing.machine)
        self.history = History(self._stepper, memory)
        self.inspector = Inspector(self.target, memory, self._store)
        self.breakpoints = Breakpoints(self.inspector)
        self.goals = Goals(self.target, self.state)
        self._travel = Travel(self.state, self.history, self.breakpoints, self._log)
        self.stops_on_error = True
        self.error: Diagnostic | None = None
        """Of the next instruction, which has been tried."""
        self._motion: Motion | None = None
        self._goal: Goal | None = NOWHERE
        """Of the motion, if that is forward."""
        self._is_waiting = False

    @property
    def is_running(self) -> bool:
        return self._motion is not None

    @property
    def has_work(self) -> bool:
        return self.is_running and not self._is_waiting

    @property
    def takes_input(self) -> bool:
        """A line that is typed before the program asks for it is kept."""
        is_going_forward = self.is_running and self._goal is not None
        return is_going_forward and self._terminal.is_typed and self.target.reads_input

    def start(self, *, stop_on_entry: bool) -> None:
        hits = self._travel.arrive()
        if stop_on_entry:
            self._listener.stopped(Stop(Reason.START))
        elif hits:
            self._listener.stopped(Stop(Reason.BREAKPOINT, hits))
        else:
            self.forward()

    def forward(self, goal: Goal = NOWHERE) -> None:
        """From the end of the program, or from an error, this ends the session."""
        if self.error or self.state.has_ended:
            self._listener.ended(self.error)
        else:
            self._motion, self._goal = self._travel.forward(goal), goal

    def backward(self, goal: Goal = NOWHERE) -> None:
        self._motion, self._goal, self.error = self._travel.backward(goal), None, None
        self._travel.is_pausing = False

    def pause(self) -> None:
        """It lets the statement under way finish, unless that waits for input."""
        if self._is_waiting:
            self._stop(Stop(Reason.PAUSE))
        elif self._motion and self._goal is None:
            self._travel.is_pausing = True
        elif self._motion:
            self._goal = self.goals.next_statement
            self._motion = self._travel.forward(self._goal, Reason.PAUSE)

    def type(self, line: str) -> None:
        self._terminal.type(line)
        self._is_waiting = False

    def work(self) -> None:
        """While it `has_work`."""
        assert self._motion
        end = time.monotonic() + SLICE_SECONDS
        try:
            with _paused_often(self._stepper):
                while time.monotonic() < end:
                    next(self._motion)
        except StopIteration as finished:
            self._stop(finished.value)
        except NeedsInput as need:
            self._wait(str(need))
        except Fault as fault:
            self._fail(fault.diagnostic)
        else:
            self._terminal.flush()

    def _stop(self, stop: Stop) -> None:
        self._terminal.flush()
        self._motion, self._is_waiting = None, False
        # A step off the end stops there, so that the last values can be seen.
        ran_out = stop.reason is Reason.END and self._goal is NOWHERE
        if ran_out or (self.error and not self.stops_on_error):
            self._listener.ended(self.error)
        else:
            self._listener.stopped(stop)

    def _wait(self, wanted: str) -> None:
        assert self._goal
        self._terminal.flush()
        if self._goal is self.goals.next_statement:
            self._stop(Stop(Reason.PAUSE))
            return
        self._motion, self._is_waiting = self._travel.forward(self._goal), True
        self._listener.asked(wanted)

    def _fail(self, error: Diagnostic) -> None:
        self._terminal.flush()
        self.error = error
        self._listener.report(error)
        self._stop(Stop(Reason.ERROR))

    def _log(self, message: str) -> None:
        self._terminal.flush()
        self._listener.log(message)

    def _store(self, cell: Cell, value: Value) -> None:
        if self.state.has_ended:
            raise Refusal("the program has ended; step back to change a variable")
        if self.error:
            self._undo_failure(whole_statement=cell.slot.scope is not None)
        self.history.change(cell, value)

    def _undo_failure(self, *, whole_statement: bool) -> None:
        """For another try. A variable's old value may be on the stack since the statement began."""
        self.error, self._travel.is_pausing = None, False
        _finish(self.history.seek(self.state.steps))
        start = self.goals.start_of_statement()
        while whole_statement and self.state.steps and not self._travel.is_at(start):
            _finish(self._travel.backward(start))


def _finish(motion: Iterator[None]) -> None:
    for _ in motion:
        pass


@contextmanager
def _paused_often(stepper: Stepper) -> Iterator[None]:
    """A count of instructions does not bound the time: each may work on a huge array or text."""
    if not host.has_threads:
        yield
        return
    done = Event()

    def tick() -> None:
        while not done.wait(SLICE_SECONDS):
            stepper.pause()

    thread = Thread(target=tick, daemon=True)
    thread.start()
    try:
        yield
    finally:
        done.set()
        thread.join()
