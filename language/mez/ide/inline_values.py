"""The names beside which a debugger should show values."""

from collections.abc import Iterator

from mez.document import Document
from mez.ide.names import names_in
from mez.text.span import Span


def inline_values(document: Document, visible: Span, stopped: int) -> Iterator[Span]:
    """From the start of the running function to `stopped`, which ends the line where it waits.

    The debugger looks each one up by name, so it must mean there what it means on that line.
    """
    names, line = names_in(document), document.lines.span(document.lines.line_of(stopped))
    # The line may end with the `}` that leaves its scope, so its own code tells which that is.
    first_mark = line.end - len(line.of(document.text).lstrip()[1:])
    place = max((found.span.end for found in names.within(line)), default=first_mark)
    function = names.function_around(place)
    start = max(visible.start, function.span.start if function else 0)
    for span, entity, *_ in names.within(Span(start, min(visible.end, stopped))):
        if entity.kind.holds_value and entity.is_visible_at(place):
            yield span
