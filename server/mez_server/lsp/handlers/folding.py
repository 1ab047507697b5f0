"""The lines that an editor can hide."""

from collections.abc import Iterator
from itertools import islice

from lsprotocol import types

from mez.ide.folding import folds
from mez_server.lsp.buffer import Buffer
from mez_server.lsp.pacing import paced_json
from mez_server.lsp.protocol import Json
from mez_server.lsp.server import server


@server.feature(types.TEXT_DOCUMENT_FOLDING_RANGE)
async def on_folding(params: types.FoldingRangeParams) -> Json:
    buffer = server.buffer(params.text_document.uri)
    limit = server.client_has("text_document.folding_range.range_limit") or None
    return await paced_json(buffer, islice(_ranges(buffer), limit))


def _ranges(buffer: Buffer) -> Iterator[types.FoldingRange]:
    for first, last, is_comment in folds(buffer.document):
        kind = types.FoldingRangeKind.Comment if is_comment else None
        yield types.FoldingRange(first, last, kind=kind)
