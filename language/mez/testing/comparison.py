"""Where two outputs first differ.

Line ends, a byte-order mark, trailing spaces and final blank lines do not count.
"""

import os
from itertools import zip_longest
from typing import NamedTuple

from mez.text.display import harmless
from mez.text.lines import LINE_END

_SHOWN = 60
_LEAD_IN = 20


class Difference(NamedTuple):
    line: int
    """From 1."""
    expected: str | None
    actual: str | None
    """None where that output has ended."""

    def __str__(self) -> str:
        same = len(os.path.commonprefix([self.expected or "", self.actual or ""]))  # noqa: RUF071
        start = same - _LEAD_IN if same > _SHOWN - _LEAD_IN else 0
        expected = "no more output" if self.expected is None else _quoted(self.expected, start)
        actual = "the output ended" if self.actual is None else f"got {_quoted(self.actual, start)}"
        return f"output line {self.line}: expected {expected}, but {actual}"


def first_difference(expected: str, actual: str) -> Difference | None:
    pairs = enumerate(zip_longest(significant_lines(expected), significant_lines(actual)), 1)
    return next((Difference(line, *pair) for line, pair in pairs if pair[0] != pair[1]), None)


def significant_lines(output: str) -> list[str]:
    text = output.removeprefix("\ufeff").rstrip(" \t\r\n")
    return [line.rstrip(" \t") for line in LINE_END.split(text)] if text else []


def _quoted(line: str, start: int) -> str:
    if not line:
        return "an empty line"
    # As spaces, a tab would hide the very difference.
    shown = harmless(line[start : start + _SHOWN].replace("\t", "\\t"))
    return f'"{"..." * (start > 0)}{shown}{"..." * (len(line) > start + _SHOWN)}"'
