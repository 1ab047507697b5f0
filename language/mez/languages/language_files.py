"""The analysis of a `mez.toml`, and of a program whose `mez.toml` is broken."""

from mez.course.reading import read
from mez.diagnostics.diagnostic import Diagnostic
from mez.diagnostics.selection import select
from mez.languages import Language
from mez.text.span import Span


class Report:
    def __init__(self, language: Language, text: str) -> None:
        self._language = language
        self._text = text

    def update(self, text: str) -> None:
        self._text = text

    def diagnostics(self) -> list[Diagnostic]:
        file, fault = self._language.file, self._language.fault
        if fault is None:
            return select([read(self._text).diagnostics])
        message = f"{file}:{fault.line} must be mended before this program: {fault.message}"
        first_line = Span(0, len(self._text.partition("\n")[0].rstrip()))
        return [Diagnostic(fault.code, message, first_line, f'"mez check {file}" says more')]
