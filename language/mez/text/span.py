"""Places in a text and changes to it. Offsets count code points from 0."""

from collections.abc import Iterable
from typing import NamedTuple


class Span(NamedTuple):
    start: int
    end: int

    def shifted(self, distance: int) -> "Span":
        return Span(self.start + distance, self.end + distance)

    def touches(self, offset: int) -> bool:
        """A cursor just after a word still touches it."""
        return self.start <= offset <= self.end

    def of(self, text: str) -> str:
        return text[self.start : self.end]


class Edit(NamedTuple):
    span: Span
    text: str

    @staticmethod
    def insert(offset: int, text: str) -> "Edit":
        return Edit(Span(offset, offset), text)


def apply_edits(text: str, edits: Iterable[Edit]) -> str:
    """Apply edits that do not overlap. Insertions at one place keep their order."""
    pieces = []
    done = 0
    for span, new in sorted(edits, key=lambda edit: edit.span):
        pieces += [text[done : span.start], new]
        done = span.end
    return "".join(pieces) + text[done:]


def shifted(offsets: list[int], distance: int) -> list[int]:
    return [offset + distance for offset in offsets] if distance else offsets
