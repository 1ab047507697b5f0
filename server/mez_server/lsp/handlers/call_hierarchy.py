"""Which functions call a function, and which it calls."""

from collections.abc import Callable

from lsprotocol import types

from mez.document import Document
from mez.ide.call_hierarchy import Calls, Function, function_at, incoming_calls, outgoing_calls
from mez_server.lsp.buffer import Buffer
from mez_server.lsp.server import server


@server.feature(types.TEXT_DOCUMENT_PREPARE_CALL_HIERARCHY)
def on_prepare(params: types.CallHierarchyPrepareParams) -> list[types.CallHierarchyItem] | None:
    buffer, offset = server.cursor(params)
    function = function_at(buffer.document, offset)
    return [_item(buffer, function)] if function else None


@server.feature(types.CALL_HIERARCHY_INCOMING_CALLS)
def on_incoming(
    params: types.CallHierarchyIncomingCallsParams,
) -> list[types.CallHierarchyIncomingCall]:
    return [types.CallHierarchyIncomingCall(*each) for each in _calls(params.item, incoming_calls)]


@server.feature(types.CALL_HIERARCHY_OUTGOING_CALLS)
def on_outgoing(
    params: types.CallHierarchyOutgoingCallsParams,
) -> list[types.CallHierarchyOutgoingCall]:
    return [types.CallHierarchyOutgoingCall(*each) for each in _calls(params.item, outgoing_calls)]


def _calls(
    item: types.CallHierarchyItem, find: Callable[[Document, int], list[Calls]]
) -> list[tuple[types.CallHierarchyItem, list[types.Range]]]:
    buffer = server.buffer(item.uri)
    return [
        (_item(buffer, function), [*map(buffer.positions.range, spans)])
        for function, spans in find(
            buffer.document, buffer.positions.offset(item.selection_range.start)
        )
    ]


def _item(buffer: Buffer, function: Function) -> types.CallHierarchyItem:
    return types.CallHierarchyItem(
        function.name,
        types.SymbolKind.Function,
        buffer.uri,
        buffer.positions.range(function.span),
        buffer.positions.range(function.name_span),
        detail=function.detail,
    )
