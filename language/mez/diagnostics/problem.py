"""A diagnostic for other programs to read: by line and column, with nothing internal."""

from typing import NamedTuple

from mez.diagnostics.diagnostic import Diagnostic
from mez.text.lines import Lines


class Problem(NamedTuple):
    """Lines and columns count from 1, and the end is just past the last character."""

    line: int
    column: int
    end_line: int
    end_column: int
    severity: str
    code: str
    message: str

    @staticmethod
    def of(diagnostic: Diagnostic, lines: Lines) -> "Problem":
        line, column = lines.position(diagnostic.span.start)
        end_line, end_column = lines.position(diagnostic.span.end)
        place = (line + 1, column + 1, end_line + 1, end_column + 1)
        return Problem(*place, diagnostic.severity.value, diagnostic.code, diagnostic.message)
