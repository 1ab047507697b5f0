"""Messages that have arrived and await their turn. They tell which work is already stale."""

import asyncio
import json
from collections import Counter, deque
from collections.abc import Coroutine
from typing import Any

from lsprotocol import types

from mez.host.interface import Channel

UNREADABLE = object()
"""Stands for a message that is not JSON."""
END = object()
"""Follows the last message."""


class Inbox:
    def __init__(self) -> None:
        self.taken = 0
        self._arrived: deque[Any] = deque()
        """The one thing that the reading thread touches."""
        self._sorted: deque[Any] = deque()
        self._subjects: Counter[object] = Counter()
        self._parked: dict[str, asyncio.Task[None]] = {}
        self._waiting: list[Any] = []
        """Messages that are held up by a parked document."""
        self._has_mail = asyncio.Event()
        self._is_drained = asyncio.Event()

    def __bool__(self) -> bool:
        """Whether a message is ready to be taken."""
        self._sort()
        while self._parked and self._sorted and self._must_wait(self._sorted[0]):
            self._waiting.append(self._sorted.popleft())
        return bool(self._sorted)

    def park(self, uri: str, work: Coroutine[None, None, None]) -> None:
        """Until the work is done, messages about other documents overtake those about this one."""

        def resume(_: object) -> None:
            del self._parked[uri]
            self._sorted.extendleft(reversed(self._waiting))
            self._waiting.clear()
            self._has_mail.set()

        self._parked[uri] = asyncio.create_task(work)
        self._parked[uri].add_done_callback(resume)

    def is_parked(self, uri: str) -> bool:
        return uri in self._parked

    @property
    def has_parked(self) -> bool:
        return bool(self._parked)

    def fill_from(self, channel: Channel) -> None:
        loop = asyncio.get_running_loop()

        def receive(body: bytes | None) -> None:
            self._arrived.append(END if body is None else _parsed(body))
            loop.call_soon_threadsafe(self._has_mail.set)

        channel.listen(receive)

    def close(self) -> None:
        self._arrived.append(END)
        self._has_mail.set()

    async def take(self) -> Any:
        while not self:
            self._is_drained.set()
            self._has_mail.clear()
            await self._has_mail.wait()
        message = self._sorted.popleft()
        self.taken += 1
        subject = _subject(message)
        self._subjects[subject] -= 1
        if not self._subjects[subject]:
            del self._subjects[subject]
        return message

    def has_edit(self, uri: str) -> bool:
        self._sort()
        return (types.TEXT_DOCUMENT_DID_CHANGE, uri) in self._subjects

    def has_cancellation(self, request: int | str) -> bool:
        self._sort()
        return (types.CANCEL_REQUEST, request) in self._subjects

    async def drained(self) -> None:
        """Lets everything else that is ready go first."""
        await asyncio.sleep(0)
        while self:
            self._is_drained.clear()
            await self._is_drained.wait()

    def _must_wait(self, message: Any) -> bool:
        match message:
            case {"method": types.CANCEL_REQUEST} | {"result": _} | {"error": _}:
                return False
            case {
                "params": {"textDocument": {"uri": str(uri)}}
                | {"uri": str(uri)}
                | {"item": {"uri": str(uri)}}
                | {"arguments": [{"uri": str(uri)}]}
            }:
                return uri in self._parked
        # It may be about any document, so it keeps its place behind those that wait.
        return bool(self._waiting)

    def _sort(self) -> None:
        while self._arrived:
            message = self._arrived.popleft()
            self._sorted.append(message)
            self._subjects[_subject(message)] += 1


def _parsed(body: bytes) -> Any:
    try:
        # Neovim sends a buffer's bytes as they are, even if they are not UTF-8.
        return json.loads(body.decode("utf-8", "surrogateescape"))
    except (ValueError, RecursionError):
        return UNREADABLE


def _subject(message: Any) -> tuple[str, int | str] | None:
    """The method, with the document or the request that it is about."""
    match message:
        case {"method": str(method), "params": {"textDocument": {"uri": str(uri)}}}:
            return method, uri
        case {"method": str(method), "params": {"id": int(request) | str(request)}}:
            return method, request
    return None
