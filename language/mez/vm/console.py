"""A running program's link to the outside: its input, its output and its warnings."""

from collections.abc import Callable
from typing import NamedTuple

from mez.diagnostics.diagnostic import Diagnostic
from mez.text.display import harmless
from mez.vm.faults import OVERFLOW, Fault
from mez.vm.input import Input, Position, Reader
from mez.vm.limits import Deadline, interruptibly

HELD_OUTPUT = 1 << 16
FIRST_INPUT = 1 << 16


class Mark(NamedTuple):
    input: Position
    output: int


class Console:
    """A run can go back to a mark: it then reads the same input, and shows no output twice."""

    def __init__(
        self,
        read: Reader,
        write: Callable[[str], object],
        warn: Callable[[Diagnostic], object] | None = None,
        prompt: Callable[[str], object] | None = None,
    ) -> None:
        """Give `prompt` only when a person types the input, who may then retype a bad number."""
        self.is_typed = prompt is not None
        self.input = Input(self.more_input, self._refuse if self.is_typed else None)
        self.deadline: Deadline | None = None
        self.warnings: dict[str, Diagnostic] = {}
        """The first of each code."""
        self.first_input = ""
        """Enough to repeat the start of the run."""
        self._read, self._write, self._warn, self._prompt = read, write, warn, prompt
        self._held: list[str] = []
        self._written = self._flushed = self._shown = 0
        self._in_a_line = False

    def write(self, text: str) -> None:
        self._held.append(text)
        self._written += len(text)
        if self._written - self._flushed > HELD_OUTPUT:
            self.flush()

    def flush(self) -> None:
        text = "".join(self._held)
        self._held.clear()
        self._flushed = self._written
        if (unseen := self._written - self._shown) > 0:
            self._shown = self._written
            self._in_a_line = not text.endswith("\n")
            self._write(text[-unseen:])

    @property
    def warning(self) -> Diagnostic | None:
        """The one that matters most: only an overflow changes what a run prints."""
        return self.warnings.get(OVERFLOW) or next(iter(self.warnings.values()), None)

    def warn_once(self, warning: Diagnostic) -> None:
        if warning.code not in self.warnings:
            self.warnings[warning.code] = warning
            self.flush()
            if self._warn:
                self._warn(warning)

    def mark(self) -> Mark:
        """From now on all input is kept, until `forget_marks`."""
        self.input.keeps_history = True
        return Mark(self.input.position, self._written)

    def go_to(self, mark: Mark) -> None:
        self.flush()
        self.input.go_to(mark.input)
        self._written = self._flushed = mark.output

    def forget_marks(self) -> None:
        self.input.keeps_history = False

    def diverge(self) -> None:
        """The run will differ from here on, so all that it writes is new."""
        self.flush()
        self._shown = self._written

    def more_input(self, wanted: str) -> str:
        self.flush()
        # An unfinished line is the program's own prompt.
        if self._prompt and not self._in_a_line:
            self._prompt(f"enter {wanted}: ")
        self._in_a_line = False
        text = interruptibly(self._read, self.deadline) if self.deadline else self._read()
        self.first_input += text[: FIRST_INPUT - len(self.first_input)]
        return text

    def _refuse(self, fault: Fault) -> None:
        assert self._prompt
        self.flush()
        self._prompt(harmless(f"{fault}; {fault.help}") + "\n")
        self._in_a_line = False
