"""Formatting a document, or some of its lines."""

from lsprotocol import types

from mez.ide.formatting import BrokenCode, Indentation, format_range
from mez.text.span import Span
from mez_server.lsp.buffer import Buffer
from mez_server.lsp.pacing import paced_json
from mez_server.lsp.protocol import Json
from mez_server.lsp.server import server

_WIDEST_INDENT = 16


@server.feature(types.TEXT_DOCUMENT_FORMATTING)
async def on_formatting(params: types.DocumentFormattingParams) -> Json | None:
    buffer = server.buffer(params.text_document.uri)
    return await _edits(buffer, Span(0, len(buffer.document.text)), params.options)


@server.feature(types.TEXT_DOCUMENT_RANGE_FORMATTING)
async def on_range_formatting(params: types.DocumentRangeFormattingParams) -> Json | None:
    buffer = server.buffer(params.text_document.uri)
    return await _edits(buffer, buffer.positions.span(params.range), params.options)


async def _edits(buffer: Buffer, span: Span, options: types.FormattingOptions) -> Json | None:
    indentation = Indentation(min(options.tab_size, _WIDEST_INDENT), not options.insert_spaces)
    try:
        edits = format_range(buffer.document, span, indentation)
        return await paced_json(buffer, map(buffer.positions.text_edit, edits))
    except BrokenCode as broken:
        # An error would pop up at each save, and the mistake is underlined already.
        message = f"{buffer.uri} was not formatted: {broken}"
        server.window_log_message(types.LogMessageParams(types.MessageType.Info, message))
        return None
