"""The outline of a document, and the search of all the open ones."""

import logging
from collections.abc import Iterator
from itertools import groupby, islice

from lsprotocol import types
from pygls.exceptions import JsonRpcContentModified

from mez.ide.symbols import Symbol, SymbolKind, matching_symbols, symbols
from mez_server.lsp.buffer import Buffer
from mez_server.lsp.pacing import paced, paced_json
from mez_server.lsp.protocol import Json
from mez_server.lsp.server import server

logger = logging.getLogger(__name__)

_KINDS = {
    SymbolKind.VARIABLE: types.SymbolKind.Variable,
    SymbolKind.ARRAY: types.SymbolKind.Array,
    SymbolKind.FUNCTION: types.SymbolKind.Function,
    SymbolKind.LABEL: types.SymbolKind.Constant,
}
_MOST_MATCHES = 256
"""An editor asks again after each letter of the query."""


@server.feature(types.TEXT_DOCUMENT_DOCUMENT_SYMBOL)
async def on_document_symbols(params: types.DocumentSymbolParams) -> Json:
    buffer = server.buffer(params.text_document.uri)
    if server.client_has("text_document.document_symbol.hierarchical_document_symbol_support"):
        return await paced_json(buffer, _outline(buffer))
    return await paced_json(buffer, (_listed(buffer, each) for each in symbols(buffer.document)))


@server.feature(types.WORKSPACE_SYMBOL)
async def on_workspace_symbols(
    params: types.WorkspaceSymbolParams,
) -> list[types.SymbolInformation]:
    found: list[types.SymbolInformation] = []
    for buffer in [*server.buffers.values()]:
        if buffer.is_too_large or buffer.document.language.has_only_diagnostics:
            continue
        matches = matching_symbols(buffer.document, params.query)
        try:
            async for symbol in paced(buffer, islice(matches, _MOST_MATCHES - len(found))):
                found.append(_listed(buffer, symbol))
        except JsonRpcContentModified:
            raise
        except Exception:
            logger.exception("%s could not be searched", buffer.uri)
    return found


def _outline(buffer: Buffer) -> Iterator[object]:
    """A function's children stay an iterator, as one function can be the whole file."""
    for top, family in groupby(symbols(buffer.document), lambda each: each.container or each):
        if top.kind is SymbolKind.FUNCTION:
            children = (_outlined(buffer, each) for each in family if each.container)
            yield {**server.protocol.plain(_outlined(buffer, top)), "children": children}
        else:
            yield _outlined(buffer, top)


def _outlined(buffer: Buffer, symbol: Symbol) -> types.DocumentSymbol:
    whole, name = map(buffer.positions.range, (symbol.span, symbol.name_span))
    return types.DocumentSymbol(symbol.name, _KINDS[symbol.kind], whole, name, symbol.detail)


def _listed(buffer: Buffer, symbol: Symbol) -> types.SymbolInformation:
    return types.SymbolInformation(
        buffer.location(symbol.name_span),
        symbol.name,
        _KINDS[symbol.kind],
        container_name=symbol.container.name if symbol.container else None,
    )
