"""Where the name under the cursor is read, and where it is given a value."""

from collections.abc import Iterator
from enum import Enum, auto
from typing import NamedTuple

from mez.document import Document
from mez.ide.names import Occurrence
from mez.ide.references import references
from mez.text.span import Span


class HighlightKind(Enum):
    TEXT = auto()
    READ = auto()
    WRITE = auto()


class Highlight(NamedTuple):
    span: Span
    kind: HighlightKind


def highlights(document: Document, offset: int) -> Iterator[Highlight]:
    return (Highlight(found.span, _kind(found)) for found in references(document, offset))


def _kind(found: Occurrence) -> HighlightKind:
    if found.is_write:
        return HighlightKind.WRITE
    is_read = found.entity.kind.holds_value and not found.is_declaration
    return HighlightKind.READ if is_read else HighlightKind.TEXT
