"""A run that is recorded as far as it goes, so that any of its steps can be looked at."""

import time
from collections import deque
from typing import NamedTuple

from mez.debugger.history import History
from mez.debugger.memory import Memory
from mez.debugger.target import Target
from mez.debugger.terminal import NeedsInput, Terminal
from mez.diagnostics.diagnostic import Diagnostic
from mez.document import Document
from mez.vm.faults import Fault
from mez.vm.stepper import Stepper

SLICE_SECONDS = 0.03
SLICE_STEPS = 2_000
KEPT_OUTPUT = 16 << 20
SCREEN_CHARACTERS = 2_000


class _Typed(NamedTuple):
    step: int
    written: int
    """How much had been printed by then."""
    line: str


class Recording:
    def __init__(self, document: Document) -> None:
        """For a document with no errors. Raises `Fault` if its arrays do not fit in memory."""
        self.target = Target(document)
        self.steps = 0
        """How many have been recorded."""
        self.has_ended = False
        self.error: Diagnostic | None = None
        self.wanted = self.complaint = ""
        """What the program waits for, such as "a number", and what was wrong with the last line."""
        self._output, self._written = "", 0
        self._typed: list[_Typed] = []
        self._terminal = Terminal(None, self._keep, lambda _: None, self._complain)
        stepper = Stepper(self.target.program, self._terminal)
        self.state = stepper.state
        self.memory = Memory(self.state, self.target.listing.machine)
        self._history = History(stepper, self.memory)

    def extend(self) -> None:
        """Records for a moment more, unless the run is over or waits for input."""
        if self.has_ended or self.error or self.wanted:
            return
        self.seek(self.steps)
        end = time.monotonic() + SLICE_SECONDS
        try:
            while not self.state.has_ended and time.monotonic() < end:
                self._history.run(SLICE_STEPS)
        except NeedsInput as need:
            self.wanted = str(need)
        except Fault as fault:
            self.error = fault.diagnostic
        self._terminal.flush()
        self.steps, self.has_ended = self.state.steps, self.state.has_ended
        self._written = self._terminal.mark().output
        if self.error or self.wanted:
            # The instruction that did not finish may have done half of its work.
            deque(self._history.seek(self.steps), 0)

    def type(self, line: str) -> None:
        self._typed.append(_Typed(self.steps, self._written, line))
        self._terminal.type(line)
        self.wanted = self.complaint = ""

    def seek(self, step: int) -> None:
        step = max(0, min(step, self.steps))
        if step != self.state.steps:
            deque(self._history.seek(step), 0)

    def next_statement(self, step: int) -> int:
        """The first step after this one at which a statement starts, or else the last."""
        self.seek(step)
        statements = self.target.statements
        while self.state.steps < self.steps:
            self._history.run(self.steps - self.state.steps, statements)
            if self.state.location in statements:
                break
        return self.state.steps

    def screen(self) -> str:
        """The end of what has been printed and typed, up to the step that it is at."""
        end = self._terminal.mark().output
        start = max(0, end - SCREEN_CHARACTERS)
        pieces: list[str] = []
        for step, written, line in self._typed:
            if step < self.state.steps and written >= start:
                pieces += self._output[start:written], f"{line}\n"
                start = written
        return "".join((*pieces, self._output[start:end]))

    def _keep(self, text: str) -> None:
        if len(self._output) < KEPT_OUTPUT:
            self._output += text

    def _complain(self, message: str) -> None:
        self.complaint = message
