"""The names beside which a debugger should show values."""

from collections.abc import Iterator

from mez.document import Document
from mez.ide.names import EntityKind, names_in
from mez.text.span import Span


def inline_values(document: Document, visible: Span, stopped: int) -> Iterator[Span]:
    """From the start of the running function to `stopped`, which ends the line where it waits.

    The debugger looks each one up by name, so it must mean there what it means at `stopped`.
    """
    names = names_in(document)
    function = names.function_around(stopped)
    start = max(visible.start, function.span.start if function else 0)
    for span, entity, *_ in names.within(Span(start, min(visible.end, stopped))):
        if entity.kind is EntityKind.VARIABLE and entity.is_visible_at(stopped):
            yield span
