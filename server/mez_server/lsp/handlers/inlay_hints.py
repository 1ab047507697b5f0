"""Notes shown inside the code."""

from lsprotocol import types

from mez.ide.inlay_hints import HintKind, InlayHint, inlay_hints
from mez_server.lsp.buffer import Buffer
from mez_server.lsp.pacing import paced_json
from mez_server.lsp.protocol import Json
from mez_server.lsp.server import server


@server.feature(types.TEXT_DOCUMENT_INLAY_HINT)
async def on_inlay_hints(params: types.InlayHintParams) -> Json:
    buffer = server.buffer(params.text_document.uri)
    hints = inlay_hints(buffer.document, buffer.positions.span(params.range))
    return await paced_json(buffer, (_converted(buffer, hint) for hint in hints))


def _converted(buffer: Buffer, hint: InlayHint) -> types.InlayHint:
    position = buffer.positions.position(hint.offset)
    result = types.InlayHint(position, hint.label, tooltip=hint.tooltip or None)
    if hint.kind is HintKind.PARAMETER:
        result.kind, result.padding_right = types.InlayHintKind.Parameter, True
    return result
