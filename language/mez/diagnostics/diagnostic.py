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
    """The text can have meant nothing else, so `--fix` may apply it unseen."""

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
    rivals: tuple["Diagnostic", ...] = ()
    """Other readings of the same mistake that are about as likely. `fixes` has theirs too."""

    @property
    def is_error(self) -> bool:
        return self.severity is Severity.ERROR

    @property
    def preferred(self) -> Fix | None:
        """The fix that one key in an editor may apply."""
        if self.fixes and not self.rivals and (self.is_error or self.fixes[0].safe):
            return self.fixes[0]
        return None

    def rivalled(self, *rivals: "Diagnostic") -> "Diagnostic":
        fixes = [*self.fixes, *(fix for rival in rivals for fix in rival.fixes[:1])]
        return self._replace(fixes=tuple(fixes), rivals=rivals).doubted() if rivals else self

    def doubted(self) -> "Diagnostic":
        """With its fixes left for a person to choose."""
        return self._replace(fixes=tuple(fix._replace(safe=False) for fix in self.fixes))

    def shifted(self, distance: int) -> "Diagnostic":
        return self._replace(
            span=self.span.shifted(distance),
            related=tuple(Related(span.shifted(distance), text) for span, text in self.related),
            fixes=tuple(
                Fix(title, tuple(Edit(span.shifted(distance), new) for span, new in edits), safe)
                for title, edits, safe in self.fixes
            ),
            rivals=tuple(rival.shifted(distance) for rival in self.rivals),
        )
