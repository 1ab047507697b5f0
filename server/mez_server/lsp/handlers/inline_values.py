"""The variables beside which a debugger should show values."""

from lsprotocol import types

from mez.ide.inline_values import inline_values
from mez_server.lsp.server import server


@server.feature(types.TEXT_DOCUMENT_INLINE_VALUE)
def on_inline_values(params: types.InlineValueParams) -> list[types.InlineValueVariableLookup]:
    buffer = server.buffer(params.text_document.uri)
    positions = buffer.positions
    stopped = positions.span(params.context.stopped_location).start
    line_end = positions.lines.span(positions.lines.line_of(stopped)).end
    return [
        types.InlineValueVariableLookup(positions.range(span), case_sensitive_lookup=True)
        for span in inline_values(buffer.document, positions.span(params.range), line_end)
    ]
