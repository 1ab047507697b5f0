"""One program on one case, in this process."""

from enum import StrEnum
from typing import NamedTuple

from mez import toolchain
from mez.diagnostics.diagnostic import Diagnostic
from mez.document import Document
from mez.testing.cases import Case
from mez.testing.comparison import first_difference
from mez.text.display import harmless
from mez.vm.console import Console
from mez.vm.input import text_reader
from mez.vm.running import Options, execute

TIMEOUT = 5.0
"""Seconds for each case."""
_SPARE_OUTPUT = 1 << 20
"""Characters that are kept beyond twice the expected output."""


class Status(StrEnum):
    PASS = "pass"
    WRONG_OUTPUT = "wrong-output"
    COMPILE_ERROR = "compile-error"
    RUNTIME_ERROR = "runtime-error"
    TIMEOUT = "timeout"


class Verdict(NamedTuple):
    status: Status
    message: str = ""
    """One line on why it did not pass."""
    output: str = ""
    """Only its start, if there is far more than expected."""
    error: Diagnostic | None = None
    """The first error in the program, or the one that ended its run."""


class Judge:
    """It compiles the program once, for any number of cases."""

    def __init__(self, document: Document, timeout: float = TIMEOUT) -> None:
        self._lines = document.lines
        self._options = Options(timeout=timeout)
        errors = document.errors()
        self._program = errors[0] if errors else toolchain.load(toolchain.build(document))

    def verdict(self, case: Case) -> Verdict:
        run = self.run(case.stdin, 2 * len(case.expected) + _SPARE_OUTPUT)
        if run.error or not (difference := first_difference(case.expected, run.output)):
            return run
        return Verdict(Status.WRONG_OUTPUT, str(difference), run.output)

    def run(self, stdin: str, most_output: int) -> Verdict:
        """It passes if it ends properly. Output beyond `most_output` becomes "..."."""
        if isinstance(self._program, Diagnostic):
            return self._failed(Status.COMPILE_ERROR, self._program, "")
        console = CaseConsole(stdin, most_output)
        error, _ = execute(self._program, console, self._options)
        if error is None:
            return Verdict(Status.PASS, output=console.output)
        status = Status.TIMEOUT if error.code == "time-limit" else Status.RUNTIME_ERROR
        return self._failed(status, error, console.output)

    def _failed(self, status: Status, error: Diagnostic, output: str) -> Verdict:
        message = f"line {self._lines.line_of(error.span.start) + 1}: {error.message[:300]}"
        return Verdict(status, harmless(message), output, error)


class CaseConsole(Console):
    """A flood fills no memory, and still shows whether anything that counts was dropped."""

    def __init__(self, stdin: str, most_output: int) -> None:
        super().__init__(text_reader(stdin), self._keep)
        self._room = most_output
        self._kept: list[str] = []
        self._is_cut = False

    @property
    def output(self) -> str:
        self.flush()
        return "".join(self._kept) + "..." * self._is_cut

    def more_input(self, wanted: str) -> str:
        """It is all there, so no thread has to watch the clock meanwhile."""
        return self._read()

    def _keep(self, text: str) -> None:
        if kept := text[: self._room]:
            self._kept.append(kept)
            self._room -= len(kept)
        self._is_cut = self._is_cut or bool(text[len(kept) :].strip(" \t\r\n"))
