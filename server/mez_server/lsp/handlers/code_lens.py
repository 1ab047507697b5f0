"""The "Run on VM" link above a program."""

from lsprotocol import types

from mez.ide.run_lens import run_lens
from mez_server.lsp.server import server


@server.feature(types.TEXT_DOCUMENT_CODE_LENS)
def on_code_lens(params: types.CodeLensParams) -> list[types.CodeLens]:
    buffer = server.buffer(params.text_document.uri)
    span = run_lens(buffer.document)
    if span is None:
        return []
    # The client's own command opens a place for the output, and then calls ours.
    name = "mez.runOnVm" if server.client_shows_runs else "mez.run"
    command = types.Command("▶ Run on VM", name, arguments=[{"uri": buffer.uri}])
    return [types.CodeLens(buffer.positions.range(span), command)]
