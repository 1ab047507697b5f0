"""The one value that describes every problem, from a stray character to a run-time error."""

from enum import StrEnum
from typing import NamedTuple

from mez.text.span import Edit, Span

MAX_SHOWN = 1000
CLOSE = 1
"""A handicap up to this is too small to tell two readings of a mistake apart."""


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
        return Fix(f'Replace with "{text.strip()}"', (Edit(span, text),), safe)

    @staticmethod
    def around(title: str, span: Span, before: str, after: str, *, safe: bool = False) -> "Fix":
        return Fix(title, (Edit.insert(span.start, before), Edit.insert(span.end, after)), safe)

    def shifted(self, distance: int) -> "Fix":
        edits = [Edit(span.shifted(distance), text) for span, text in self.edits]
        return Fix(self.title, tuple(edits), self.safe)


class Rival(NamedTuple):
    """Another reading of a mistake. It has a fix."""

    reading: "Diagnostic"
    handicap: float
    """How much less likely it is: each 1 halves the odds."""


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
    rivals: tuple[Rival, ...] = ()
    """The first fix of each is at the end of `fixes`."""

    @property
    def is_error(self) -> bool:
        return self.severity is Severity.ERROR

    @property
    def preferred(self) -> Fix | None:
        """The fix that one key in an editor may apply: none, if another is about as likely."""
        if not self.fixes or any(rival.handicap <= CLOSE for rival in self.rivals):
            return None
        return self.fixes[0] if self.is_error or self.fixes[0].safe else None

    @property
    def readings(self) -> list[Rival]:
        """Its own, and then its rivals."""
        if not self.rivals:
            return [Rival(self, 0)]
        own = self._replace(fixes=self.fixes[: -len(self.rivals)], rivals=())
        return [Rival(own, 0), *self.rivals]

    def rivalled(self, *rivals: Rival) -> "Diagnostic":
        if not rivals:
            return self
        fixes = *self.fixes, *(rival.reading.fixes[0] for rival in rivals)
        return self._replace(fixes=fixes, rivals=self.rivals + rivals).doubted()

    def doubted(self) -> "Diagnostic":
        """With its fixes left for a person to choose."""
        return self._replace(fixes=tuple(fix._replace(safe=False) for fix in self.fixes))

    def shifted(self, distance: int) -> "Diagnostic":
        code, message, span, help, severity, related, fixes, rivals = self
        if related:
            related = tuple([Related(at.shifted(distance), text) for at, text in related])
        if fixes:
            fixes = tuple([fix.shifted(distance) for fix in fixes])
        if rivals:
            rivals = tuple([Rival(each.shifted(distance), handicap) for each, handicap in rivals])
        span = span.shifted(distance)
        return Diagnostic(code, message, span, help, severity, related, fixes, rivals)
