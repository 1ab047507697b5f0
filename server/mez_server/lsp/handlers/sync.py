"""Opening, changing, saving and closing documents."""

import asyncio
import logging
import os
from collections.abc import Callable

from lsprotocol import types

from mez.document import Document
from mez.host import host
from mez_server.lsp import courses
from mez_server.lsp.buffer import Buffer
from mez_server.lsp.diagnostics import check, check_while_typing, publish
from mez_server.lsp.following import follow_definitions
from mez_server.lsp.paths import path_of
from mez_server.lsp.running.parent import prepare_child
from mez_server.lsp.server import server

logger = logging.getLogger(__name__)

_MOST_CHARACTERS_HERE = 30_000
"""Analysing more new text than this would hold up the other documents, so a thread does it."""


@server.feature(types.TEXT_DOCUMENT_DID_OPEN)
def did_open(params: types.DidOpenTextDocumentParams) -> None:
    item = params.text_document
    _forget(item.uri)
    buffer = Buffer(item, server.encoding, courses.named_language(item.uri, item.language_id))
    server.buffers[buffer.uri] = buffer
    if courses.is_definition(buffer.uri):
        server.definitions[_key(buffer.uri)] = buffer
        follow_definitions(buffer.uri)
    _analyse(buffer, len(item.text), check)
    prepare_child()


@server.feature(types.TEXT_DOCUMENT_DID_CHANGE)
def did_change(params: types.DidChangeTextDocumentParams) -> None:
    if buffer := server.buffers.get(params.text_document.uri):
        showed_run, length = bool(buffer.from_run), len(buffer.document.text)
        buffer.change(params.text_document.version, params.content_changes)
        is_last = not server.protocol.inbox.has_edit(buffer.uri)
        if is_last and buffer.is_definition:
            follow_definitions(buffer.uri)
        elif courses.is_outdated(buffer.document.language):
            follow_definitions()
        if not server.checks_on_change:
            if showed_run:
                publish(buffer)
        elif is_last:
            _analyse(buffer, len(buffer.document.text) - length, check_while_typing)


@server.feature(types.TEXT_DOCUMENT_DID_SAVE)
def did_save(params: types.DidSaveTextDocumentParams) -> None:
    follow_definitions()
    if buffer := server.buffers.get(params.text_document.uri):
        check(buffer)


@server.feature(types.TEXT_DOCUMENT_DID_CLOSE)
def did_close(params: types.DidCloseTextDocumentParams) -> None:
    uri = params.text_document.uri
    _forget(uri)
    server.text_document_publish_diagnostics(types.PublishDiagnosticsParams(uri, []))
    if courses.is_definition(uri):
        follow_definitions(uri)


@server.feature(types.WORKSPACE_DID_CHANGE_WATCHED_FILES)
def did_change_watched_files(params: types.DidChangeWatchedFilesParams) -> None:
    follow_definitions(*(each.uri for each in params.changes if courses.is_definition(each.uri)))


def _analyse(buffer: Buffer, growth: int, report: Callable[[Buffer], None]) -> None:
    is_long = growth > max(_MOST_CHARACTERS_HERE, len(buffer.document.text) // 2)
    if is_long and host.has_threads and not buffer.is_too_large:
        server.protocol.inbox.park(buffer.uri, _analyse_aside(buffer, report))
    else:
        report(buffer)


async def _analyse_aside(buffer: Buffer, report: Callable[[Buffer], None]) -> None:
    # The thread has a document of its own, since work that was under way may still read the old.
    document = Document("", buffer.document.language)
    document.lines = buffer.document.lines
    try:
        await asyncio.to_thread(document.diagnostics)
        buffer.replace_document(document)
        report(buffer)
    except Exception:
        logger.exception("%s could not be checked", buffer.uri)


def _forget(uri: str) -> None:
    if buffer := server.buffers.pop(uri, None):
        buffer.is_open = False
        server.definitions.pop(_key(uri), None)


def _key(uri: str) -> str:
    return os.path.normcase(path_of(uri) or uri)
