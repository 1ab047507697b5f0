"""Opening, changing, saving and closing documents."""

from lsprotocol import types

from mez_server.lsp.buffer import Buffer
from mez_server.lsp.diagnostics import check, check_while_typing, publish
from mez_server.lsp.running.parent import prepare_child
from mez_server.lsp.server import server


@server.feature(types.TEXT_DOCUMENT_DID_OPEN)
def did_open(params: types.DidOpenTextDocumentParams) -> None:
    _forget(params.text_document.uri)
    buffer = Buffer(params.text_document, server.encoding)
    server.buffers[buffer.uri] = buffer
    check(buffer)
    prepare_child()


@server.feature(types.TEXT_DOCUMENT_DID_CHANGE)
def did_change(params: types.DidChangeTextDocumentParams) -> None:
    if buffer := server.buffers.get(params.text_document.uri):
        showed_run = bool(buffer.from_run)
        buffer.change(params.text_document.version, params.content_changes)
        if not server.checks_on_change:
            if showed_run:
                publish(buffer)
        elif not server.protocol.inbox.has_edit(buffer.uri):
            check_while_typing(buffer)


@server.feature(types.TEXT_DOCUMENT_DID_SAVE)
def did_save(params: types.DidSaveTextDocumentParams) -> None:
    if buffer := server.buffers.get(params.text_document.uri):
        check(buffer)


@server.feature(types.TEXT_DOCUMENT_DID_CLOSE)
def did_close(params: types.DidCloseTextDocumentParams) -> None:
    uri = params.text_document.uri
    _forget(uri)
    server.text_document_publish_diagnostics(types.PublishDiagnosticsParams(uri, []))


def _forget(uri: str) -> None:
    if buffer := server.buffers.pop(uri, None):
        buffer.is_open = False
