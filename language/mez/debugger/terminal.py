"""The debugged program's console. It never blocks, so the debugger can answer while it waits."""

from collections import deque
from collections.abc import Callable

from mez.diagnostics.diagnostic import Diagnostic
from mez.vm.console import Console
from mez.vm.input import text_reader


class NeedsInput(Exception):
    """Says what is wanted. The instruction can be run again once a line has been typed."""


class Terminal(Console):
    def __init__(
        self,
        stdin: str | None,
        write: Callable[[str], object],
        warn: Callable[[Diagnostic], object],
        log: Callable[[str], object],
    ) -> None:
        """Without `stdin`, the input is typed."""
        prompt = (lambda text: log(text.rstrip())) if stdin is None else None
        super().__init__(text_reader(stdin or ""), write, warn, prompt)
        self._typed: deque[str] = deque()

    def type(self, line: str) -> None:
        self._typed.append(f"{line}\n")

    def more_input(self, wanted: str) -> str:
        if not self.is_typed:
            return super().more_input(wanted)
        if not self._typed:
            raise NeedsInput(wanted)
        return self._typed.popleft()
