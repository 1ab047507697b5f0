"""Renaming. A refusal is an error, which editors show beside the name."""

from lsprotocol import types

from mez.ide.rename import Refused, prepare_rename, rename
from mez_server.lsp.edits import workspace_edit
from mez_server.lsp.protocol import Failed
from mez_server.lsp.server import server


@server.feature(types.TEXT_DOCUMENT_PREPARE_RENAME)
def on_prepare_rename(params: types.PrepareRenameParams) -> types.Range:
    buffer, offset = server.cursor(params)
    try:
        return buffer.positions.range(prepare_rename(buffer.document, offset))
    except Refused as refusal:
        raise Failed(str(refusal)) from None


@server.feature(types.TEXT_DOCUMENT_RENAME)
def on_rename(params: types.RenameParams) -> types.WorkspaceEdit:
    buffer, offset = server.cursor(params)
    try:
        return workspace_edit(buffer, rename(buffer.document, offset, params.new_name))
    except Refused as refusal:
        raise Failed(str(refusal)) from None
