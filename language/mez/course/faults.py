"""What stops the reading of a `mez.toml`, and the limits that keep it quick."""

from collections.abc import Iterable

from mez.diagnostics.diagnostic import Diagnostic
from mez.text.span import Span

MAX_CHARACTERS = 32_000
MAX_RULES = 100
MAX_SYMBOLS = 2_000
MAX_MARK_LENGTH = 32
MAX_LEVELS = 12
MAX_ENTRIES = 100
"""In a list or a table, and among the statements, comparisons or operators."""


class Fault(Exception):
    def __init__(self, code: str, message: str, span: Span, help: str) -> None:
        self.diagnostic = Diagnostic(code, message, span, help)


def too_large(what: str, limit: int, units: str, span: Span) -> Fault:
    message = f"{what} has more than {limit:,} {units}, which is the limit"
    return Fault("language-too-large", message, span, "keep only what the language needs")


def either(words: Iterable[str | int]) -> str:
    *others, last = (f'"{word}"' if isinstance(word, str) else str(word) for word in words)
    return f"{', '.join(others)} or {last}" if others else last
