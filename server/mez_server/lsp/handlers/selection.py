"""The ever larger pieces of a program around each cursor."""

from lsprotocol import types

from mez.ide.selection import selection_ranges
from mez_server.lsp.buffer import Buffer
from mez_server.lsp.server import server

_MOST_STEPS = 64
"""Each nests in the next, and JSON readers limit how deep a message may nest."""


@server.feature(types.TEXT_DOCUMENT_SELECTION_RANGE)
def on_selection(params: types.SelectionRangeParams) -> list[types.SelectionRange]:
    buffer = server.buffer(params.text_document.uri)
    return [_nested(buffer, buffer.positions.offset(each)) for each in params.positions]


def _nested(buffer: Buffer, offset: int) -> types.SelectionRange:
    *inner, whole = selection_ranges(buffer.document, offset)
    result = types.SelectionRange(buffer.positions.range(whole))
    for span in reversed(inner[:_MOST_STEPS]):
        result = types.SelectionRange(buffer.positions.range(span), result)
    return result
