"""The one server object, with which the handlers register and through which they find documents."""

import typing
from typing import Any

from lsprotocol import types
from pygls.lsp.server import LanguageServer

from mez import __version__
from mez_server.lsp.buffer import Buffer
from mez_server.lsp.protocol import NothingToSay, Protocol


class AtCursor(typing.Protocol):
    text_document: types.TextDocumentIdentifier
    position: types.Position


class Server(LanguageServer):
    protocol: Protocol

    def __init__(self) -> None:
        super().__init__("mez-lsp", __version__, protocol_cls=Protocol)
        self.buffers: dict[str, Buffer] = {}
        self.definitions: dict[str, Buffer] = {}
        """Those of them that are a `mez.toml`, by path."""
        self.checks_on_change = True

    def buffer(self, uri: str) -> Buffer:
        """For a request, which is answered with null if there is no such program to analyse."""
        buffer = self.checked_buffer(uri)
        if buffer.document.language.has_only_diagnostics:
            raise NothingToSay
        return buffer

    def checked_buffer(self, uri: str) -> Buffer:
        """Likewise, for a request that needs only diagnostics."""
        buffer = self.buffers.get(uri)
        if buffer is None or buffer.is_too_large:
            raise NothingToSay
        return buffer

    def cursor(self, params: AtCursor) -> tuple[Buffer, int]:
        buffer = self.buffer(params.text_document.uri)
        return buffer, buffer.positions.offset(params.position)

    def client_has(self, capability: str) -> Any:
        """The capability at a dotted path, such as `text_document.hover.content_format`."""
        value: Any = self.client_capabilities
        for name in capability.split("."):
            value = value and getattr(value, name)
        return value

    def client_extension(self, name: str) -> object:
        """What the client has announced under `experimental`."""
        experimental = self.client_capabilities.experimental
        return experimental.get(name) if isinstance(experimental, dict) else None

    @property
    def client_shows_runs(self) -> bool:
        return self.client_extension("mezRun") is True

    @property
    def encoding(self) -> str:
        return self.workspace.position_encoding or types.PositionEncodingKind.Utf16


server = Server()
