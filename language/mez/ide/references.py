"""Every mention of the name under the cursor."""

from collections.abc import Iterator

from mez.document import Document
from mez.ide.names import Occurrence, occurrence_at


def references(document: Document, offset: int) -> Iterator[Occurrence]:
    """In source order, with the declaration."""
    if found := occurrence_at(document, offset):
        yield from found.entity.occurrences()
