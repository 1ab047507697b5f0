"""`mez/listing`: a program's assembly, C, tokens or tree, for a view that follows its edits."""

import asyncio
import json
from functools import partial
from typing import Literal
from urllib.parse import unquote
from weakref import WeakKeyDictionary

import attrs
from lsprotocol import types

from mez.emit import DUMPS, obstacle
from mez_server.lsp.buffer import Buffer
from mez_server.lsp.protocol import Failed, Json
from mez_server.lsp.running.listing import listing_json
from mez_server.lsp.running.parent import in_child
from mez_server.lsp.server import server

_MOST_CHARACTERS_HERE = 4000
"""Compiling a longer program would hold up a keystroke, so a child does it."""

_latest = WeakKeyDictionary[Buffer, tuple[object, str]]()
"""With what it was made from: a view asks for the same one for as long as the source is broken."""
_one_at_a_time = asyncio.Lock()
"""Requests that had to wait all get the newest text, which is compiled once."""


@attrs.define
class ListingParams:
    text_document: types.TextDocumentIdentifier
    emit: Literal["asm", "c", "tokens", "tree"] = "asm"


@server.feature("mez/listing")
async def on_listing(params: ListingParams) -> Json | None:
    async with _one_at_a_time:
        buffer = server.buffer(params.text_document.uri)
        language = buffer.document.language
        if reason := obstacle(language, params.emit):
            raise Failed(reason)
        is_stale = params.emit not in DUMPS and any(each.is_error for each in buffer.diagnostics())
        text = buffer.last_correct if is_stale else buffer.document.text
        if text is None:
            return None
        name = unquote(buffer.uri.rpartition("/")[2])
        job = partial(listing_json, text, language, params.emit, name, server.encoding)
        made_from, listing = _latest.get(buffer, (None, ""))
        if made_from != job.args:
            listing = job() if len(text) <= _MOST_CHARACTERS_HERE else await in_child(job)
            _latest[buffer] = job.args, listing
        return Json(f'{listing.removesuffix("}")},"stale":{json.dumps(is_stale)}}}')
