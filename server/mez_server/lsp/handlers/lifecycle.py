"""Starting up, and the settings."""

import logging
from typing import Any

from lsprotocol import types

from mez_server.lsp.diagnostics import check
from mez_server.lsp.editor_process import when_gone
from mez_server.lsp.server import server

logger = logging.getLogger(__name__)


@server.feature(types.INITIALIZE)
def initialize(params: types.InitializeParams) -> None:
    _apply(params.initialization_options)
    if params.process_id:
        when_gone(params.process_id, server.protocol.inbox.close)


@server.feature(types.INITIALIZED)
def initialized(params: types.InitializedParams) -> None:
    _ask_for_settings()


@server.feature(types.WORKSPACE_DID_CHANGE_CONFIGURATION)
def did_change_configuration(params: types.DidChangeConfigurationParams) -> None:
    # Some clients send the settings, and others only say that they have changed.
    if not _apply(params.settings):
        _ask_for_settings()


def _ask_for_settings() -> None:
    def apply(sections: Any) -> None:
        match sections:
            case [section]:
                _apply({"mez": section})

    if server.client_has("workspace.configuration"):
        items = [types.ConfigurationItem(section="mez")]
        server.workspace_configuration(types.ConfigurationParams(items), apply)


def _apply(settings: object) -> bool:
    """Whether `settings` held ours."""
    match settings:
        case {"mez": {"diagnostics": {"when": "save"}}}:
            server.checks_on_change = False
        case {"mez": {"diagnostics": {"when": "change"}}}:
            if not server.checks_on_change:
                server.checks_on_change = True
                for buffer in server.buffers.values():
                    check(buffer)
        case {"mez": {"diagnostics": {"when": other}}}:
            logger.warning('mez.diagnostics.when must be "change" or "save", not %r', other)
        case _:
            return False
    return True
