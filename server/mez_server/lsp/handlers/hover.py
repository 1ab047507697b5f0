"""What the word under the pointer is."""

from lsprotocol import types

from mez.ide.hover import hover
from mez_server.lsp.markup import described
from mez_server.lsp.server import server


@server.feature(types.TEXT_DOCUMENT_HOVER)
def on_hover(params: types.HoverParams) -> types.Hover | None:
    buffer, offset = server.cursor(params)
    found = hover(buffer.document, offset)
    if found is None:
        return None
    contents = described(buffer, found.description, "text_document.hover.content_format")
    return types.Hover(contents, buffer.positions.range(found.span))
