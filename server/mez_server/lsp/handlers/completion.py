"""Completion. Items carry no range: each replaces the word that is being typed."""

from lsprotocol import types

from mez.ide.completion import complete
from mez.ide.completion.items import Item, ItemKind
from mez_server.lsp.buffer import Buffer
from mez_server.lsp.markup import described
from mez_server.lsp.server import server

_CAPABILITIES = "text_document.completion.completion_item"


@server.feature(types.TEXT_DOCUMENT_COMPLETION)
def on_completion(params: types.CompletionParams) -> types.CompletionList:
    buffer, offset = server.cursor(params)
    found = complete(buffer.document, offset)
    items = found.items
    if not server.client_has(f"{_CAPABILITIES}.snippet_support"):
        items = [item._replace(snippet="") for item in items if item.kind is not ItemKind.SNIPPET]
    converted = [_converted(buffer, item, rank) for rank, item in enumerate(items)]
    return types.CompletionList(found.is_incomplete, converted)


def _converted(buffer: Buffer, item: Item, rank: int) -> types.CompletionItem:
    result = types.CompletionItem(
        item.label,
        kind=types.CompletionItemKind[item.kind.name.title()],
        detail=item.detail or None,
        sort_text=f"{rank:03}",
    )
    if any(item.description):
        formats = f"{_CAPABILITIES}.documentation_format"
        result.documentation = described(buffer, item.description, formats)
    if item.snippet:
        result.insert_text = item.snippet
        result.insert_text_format = types.InsertTextFormat.Snippet
    return result
