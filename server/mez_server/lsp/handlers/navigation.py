"""From a name to its declaration and to its other mentions."""

from lsprotocol import types

from mez.ide.definition import definition
from mez.ide.highlights import highlights
from mez.ide.references import references
from mez_server.lsp.pacing import paced_json
from mez_server.lsp.protocol import Json
from mez_server.lsp.server import server


@server.feature(types.TEXT_DOCUMENT_DEFINITION)
def on_definition(params: types.DefinitionParams) -> types.DefinitionResult:
    buffer, offset = server.cursor(params)
    found = definition(buffer.document, offset)
    if found is None:
        return None
    if not server.client_has("text_document.definition.link_support"):
        return buffer.location(found.name)
    whole, name, origin = map(buffer.positions.range, (found.whole, found.name, found.origin))
    return [types.LocationLink(buffer.uri, whole, name, origin)]


@server.feature(types.TEXT_DOCUMENT_REFERENCES)
async def on_references(params: types.ReferenceParams) -> Json:
    buffer, offset = server.cursor(params)
    locations = (
        buffer.location(found.span)
        for found in references(buffer.document, offset)
        if params.context.include_declaration or not found.is_declaration
    )
    return await paced_json(buffer, locations)


@server.feature(types.TEXT_DOCUMENT_DOCUMENT_HIGHLIGHT)
async def on_highlights(params: types.DocumentHighlightParams) -> Json:
    buffer, offset = server.cursor(params)
    marks = (
        types.DocumentHighlight(
            buffer.positions.range(span), types.DocumentHighlightKind[kind.name.title()]
        )
        for span, kind in highlights(buffer.document, offset)
    )
    return await paced_json(buffer, marks)
