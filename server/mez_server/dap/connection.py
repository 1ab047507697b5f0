"""Requests in, responses and events out."""

import asyncio
import json
import time
from itertools import count
from typing import Any

from mez.host.interface import Channel

Json = dict[str, Any]

OUTPUT_PER_SECOND = 200_000
"""Characters. An editor that is sent more falls behind, and its Pause button with it."""
LONGEST_REST = 1.0


class Connection:
    """Events are held until `flush`, so that they follow the response to their cause."""

    def __init__(self, channel: Channel) -> None:
        self._channel = channel
        self._loop = asyncio.get_running_loop()
        self._requests = asyncio.Queue[Json | None]()
        self._events: list[tuple[str, Json]] = []
        self._numbers = count(1)
        self._rest_until = 0.0
        channel.listen(self._arrive)

    @property
    def is_flooded(self) -> bool:
        return time.monotonic() < self._rest_until

    async def receive(self, *, wait: bool) -> Json | None:
        """It waits out a flood in any case. Raises `EOFError` once the editor has gone."""
        rest = max(0.0, self._rest_until - time.monotonic())
        try:
            async with asyncio.timeout(None if wait else rest):
                request = await self._requests.get()
        except TimeoutError:
            return None
        if request is None:
            raise EOFError
        return request

    def respond(self, request: Json, body: Json | None) -> None:
        self._reply(request, success=True, body=body or {})

    def refuse(self, request: Json, reason: str, diagnostic: Json | None = None) -> None:
        # What was written explains the refusal, after which an editor may stop listening.
        self.flush()
        body = {"error": {"id": 1, "format": reason}}
        if diagnostic:
            # VS Code would take it for a fault in the launch settings, and offer to open those.
            error = {"id": 2, "format": reason, "showUser": False}
            body = {"error": error, "diagnostic": diagnostic}
        self._reply(request, success=False, message=reason, body=body)

    def event(self, name: str, **body: Any) -> None:
        self._events.append((name, body))

    def output(self, category: str, text: str, **place: Any) -> None:
        """Pieces of one kind in a row are sent as one."""
        last = self._events[-1][1] if self._events else {}
        if last.get("category") == category and not place and "source" not in last:
            last["output"] += text
        else:
            self.event("output", category=category, output=text, **place)

    def flush(self) -> None:
        events, self._events = self._events, []
        for name, body in events:
            self._send(type="event", event=name, body=body)
        if written := sum(len(body.get("output", "")) for _, body in events):
            self._rest_until = time.monotonic() + min(written / OUTPUT_PER_SECOND, LONGEST_REST)

    def _reply(self, request: Json, **outcome: Any) -> None:
        number, command = request.get("seq"), request.get("command")
        number = number if isinstance(number, int) else 0
        command = command if isinstance(command, str) else ""
        self._send(type="response", request_seq=number, command=command, **outcome)

    def _send(self, **message: Any) -> None:
        message = {"seq": next(self._numbers), **message}
        self._channel.write(json.dumps(message, separators=(",", ":")).encode())

    def _arrive(self, body: bytes | None) -> None:
        message = None if body is None else _parsed(body)
        if message is None or message.get("type") not in ("response", "event"):
            self._loop.call_soon_threadsafe(self._requests.put_nowait, message)


def _parsed(body: bytes) -> Json:
    """What is not a JSON object stands as a request with nothing in it."""
    try:
        message = json.loads(body.decode("utf-8", "surrogateescape"))
    except (ValueError, RecursionError):
        return {}
    return message if isinstance(message, dict) else {}
