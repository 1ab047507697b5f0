"""Keeping each open program in the language that its `mez.toml` describes now."""

import asyncio
import logging
from typing import NoReturn

from mez.languages import Language
from mez_server.lsp import courses
from mez_server.lsp.diagnostics import check
from mez_server.lsp.paths import uri_of
from mez_server.lsp.server import server

logger = logging.getLogger(__name__)

_POLL_SECONDS = 0.5


async def watch_the_disk() -> NoReturn:
    """Few editors watch files for a server, and none outside the folder that is open."""
    while True:
        await asyncio.sleep(_POLL_SECONDS)
        try:
            follow_definitions()
        except Exception:
            logger.exception("a changed mez.toml could not be followed")


def follow_definitions(*changed: str) -> None:
    """`changed` are the URIs of those that are known to have changed."""
    moved, files = [], dict.fromkeys(changed)
    for buffer in server.buffers.values():
        old, new = buffer.named_language, courses.named_language(buffer.uri, buffer.editor_id)
        if new != old and not server.protocol.inbox.is_parked(buffer.uri):
            buffer.name_language(new)
            moved.append(buffer)
            files |= {definition_uri(each): None for each in (old, new) if each and each.file}
    for uri in files:
        server.protocol.notify("mez/courseChanged", {"uri": uri})
    for buffer in moved:
        check(buffer)
    if moved and server.client_has("workspace.semantic_tokens.refresh_support"):
        server.workspace_semantic_tokens_refresh(None)


def definition_uri(language: Language) -> str:
    buffer = courses.buffer_of(language.file)
    return buffer.uri if buffer else uri_of(language.file)
