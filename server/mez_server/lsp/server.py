"""The one server object, with which the handlers register and through which they find documents."""

import time
from collections.abc import AsyncIterator, Iterable
from typing import Any, TypeVar

from lsprotocol import types
from pygls.exceptions import JsonRpcContentModified
from pygls.lsp.server import LanguageServer

from mez import __version__
from mez_server.lsp.buffer import Buffer
from mez_server.lsp.protocol import Json, NothingToSay, Protocol

T = TypeVar("T")

_TURN_SECONDS = 0.002


class Server(LanguageServer):
    protocol: Protocol

    def __init__(self) -> None:
        super().__init__("mez-lsp", __version__, protocol_cls=Protocol)
        self.buffers: dict[str, Buffer] = {}
        self.checks_on_change = True

    def buffer(self, uri: str) -> Buffer:
        """For a request, which is answered with null if there is no such document to analyse."""
        buffer = self.buffers.get(uri)
        if buffer is None or buffer.is_too_large:
            raise NothingToSay
        return buffer

    def client_has(self, capability: str) -> Any:
        """The capability at a dotted path, such as `text_document.hover.content_format`."""
        value: Any = self.client_capabilities
        for name in capability.split("."):
            value = value and getattr(value, name)
        return value

    @property
    def client_shows_runs(self) -> bool:
        experimental = self.client_capabilities.experimental
        return isinstance(experimental, dict) and experimental.get("mezRun") is True

    @property
    def encoding(self) -> str:
        return self.workspace.position_encoding or types.PositionEncodingKind.Utf16

    async def paced(self, buffer: Buffer | None, items: Iterable[T]) -> AsyncIterator[T]:
        """Long work gives way to every message that arrives, and is dropped if `buffer` changes."""
        positions = buffer.positions if buffer else None
        inbox = self.protocol.inbox

        async def give_way() -> float:
            await inbox.drained()
            if buffer and positions and not buffer.is_at(positions):
                raise JsonRpcContentModified("the document has changed")
            return time.perf_counter() + _TURN_SECONDS

        turn_ends = await give_way()
        for item in items:
            yield item
            if inbox or time.perf_counter() > turn_ends:
                turn_ends = await give_way()

    async def paced_list(self, buffer: Buffer | None, items: Iterable[object]) -> Json:
        """Writing a long list as JSON is long work too."""
        pieces = [self.protocol.encode(item) async for item in self.paced(buffer, items)]
        return Json(f"[{','.join(pieces)}]")


server = Server()
