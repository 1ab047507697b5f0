"""`mez/listing`: a program's assembly or C, for a view that follows its edits."""

from typing import Literal
from urllib.parse import unquote
from weakref import WeakKeyDictionary

import attrs
from lsprotocol import types

from mez.document import Document
from mez.emit import obstacle
from mez.ide.listing import MappedListing, mapped_listing
from mez_server.lsp.buffer import Buffer
from mez_server.lsp.protocol import Failed
from mez_server.lsp.server import server

_LINK_KEYS = ("sourceStart", "sourceEnd", "listingStart", "listingEnd")

_latest = WeakKeyDictionary[Buffer, tuple[object, MappedListing]]()
"""With what it was made from: a view asks for the same one for as long as the source is broken."""


@attrs.define
class ListingParams:
    text_document: types.TextDocumentIdentifier
    emit: Literal["asm", "c"] = "asm"


@server.feature("mez/listing")
def on_listing(params: ListingParams) -> dict[str, object] | None:
    buffer = server.buffer(params.text_document.uri)
    if reason := obstacle(buffer.document.language, params.emit):
        raise Failed(reason)
    is_stale = any(each.is_error for each in buffer.diagnostics())
    if buffer.last_correct is None or buffer.last_correct[1] is not buffer.document.language:
        return None
    origin = buffer.last_correct, params.emit
    made_from, listing = _latest.get(buffer, (None, None))
    if listing is None or made_from != origin:
        document = Document(*buffer.last_correct) if is_stale else buffer.document
        listing = mapped_listing(document, params.emit, unquote(buffer.uri.rpartition("/")[2]))
        _latest[buffer] = origin, listing
    return {
        "text": listing.text,
        "languageId": listing.editor_id,
        "stale": is_stale,
        "map": [dict(zip(_LINK_KEYS, link, strict=True)) for link in listing.links],
    }
