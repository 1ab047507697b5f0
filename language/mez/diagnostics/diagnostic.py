"""The one value that describes every problem, from a stray character to a run-time error."""

from enum import StrEnum
from typing import NamedTuple

from mez.text.span import Edit, Span

MAX_SHOWN = 1000


class Severity(StrEnum):
    ERROR = "error"
    WARNING = "warning"
    HINT = "hint"


class Related(NamedTuple):
    span: Span
    message: str


class Fix(NamedTuple):
    title: str
    edits: tuple[Edit, ...]
    safe: bool = False
    """The intent is beyond doubt, so `--fix` may apply it unseen."""

    @staticmethod
    def replacing(span: Span, text: str, *, safe: bool = False) -> "Fix":
        return Fix(f'Replace with "{text}"', (Edit(span, text),), safe)

    @staticmethod
    def around(title: str, span: Span, before: str, after: str, *, safe: bool = False) -> "Fix":
        return Fix(title, (Edit.insert(span.start, before), Edit.insert(span.end, after)), safe)


class Diagnostic(NamedTuple):
    """All its texts are plain text, and may quote the user's program."""

    code: str
    message: str
    span: Span
    help: str = ""
    severity: Severity = Severity.ERROR
    related: tuple[Related, ...] = ()
    fixes: tuple[Fix, ...] = ()
    """The likeliest first."""

    @property
    def is_error(self) -> bool:
        return self.severity is Severity.ERROR

    def shifted(self, distance: int) -> "Diagnostic":
        return self._replace(
            span=self.span.shifted(distance),
            related=tuple(Related(span.shifted(distance), text) for span, text in self.related),
            fixes=tuple(
                Fix(title, tuple(Edit(span.shifted(distance), new) for span, new in edits), safe)
                for title, edits, safe in self.fixes
            ),
        )
