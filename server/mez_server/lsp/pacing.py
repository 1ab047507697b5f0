"""Work on a whole document, done in short turns so that it never holds up a keystroke."""

import time
from collections.abc import AsyncIterator, Iterable, Iterator
from typing import TypeVar

from pygls.exceptions import JsonRpcContentModified

from mez_server.lsp.buffer import Buffer
from mez_server.lsp.protocol import Json
from mez_server.lsp.server import server

T = TypeVar("T")

_TURN_SECONDS = 0.002


async def paced(buffer: Buffer, items: Iterable[T]) -> AsyncIterator[T]:
    """Gives way to every message that arrives, and gives up if the document changes."""
    positions, inbox = buffer.positions, server.protocol.inbox

    async def next_turn() -> float:
        await inbox.drained()
        if not buffer.is_at(positions):
            raise JsonRpcContentModified("the document has changed")
        return time.perf_counter() + _TURN_SECONDS

    turn_ends = await next_turn()
    for item in items:
        yield item
        if inbox or time.perf_counter() > turn_ends:
            turn_ends = await next_turn()


async def paced_json(buffer: Buffer, result: object) -> Json:
    """An iterator becomes a list, also as a value of a `dict`, and is worked through in turns."""
    return Json("".join([piece async for piece in paced(buffer, _pieces(result))]))


def _pieces(value: object) -> Iterator[str]:
    encode = server.protocol.encode
    if isinstance(value, dict):
        yield "{"
        for index, (key, item) in enumerate(value.items()):
            yield f"{',' if index else ''}{encode(key)}:"
            yield from _pieces(item)
        yield "}"
    elif isinstance(value, Iterator):
        yield "["
        for index, item in enumerate(value):
            if index:
                yield ","
            yield from _pieces(item)
        yield "]"
    else:
        yield value.text if isinstance(value, Json) else encode(value)
