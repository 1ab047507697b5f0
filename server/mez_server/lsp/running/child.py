"""The child's side: runs one job and reports what happens."""

import os
import pickle
from collections.abc import Callable
from queue import SimpleQueue
from typing import Any

from mez import toolchain
from mez.document import Document
from mez.host import host
from mez.host.interface import Channel
from mez.vm.console import Console
from mez.vm.input import Reader, text_reader
from mez.vm.running import execute
from mez_server.lsp.running.messages import (
    Call,
    Ended,
    Event,
    InputWanted,
    Job,
    Noted,
    Output,
    Prompt,
    Warned,
)

Send = Callable[[Event], None]

_PIECE = 16 * 1024


def serve(channel: Channel) -> None:
    if host.has_threads:
        _serve_by_waiting(channel)
    else:
        channel.listen(_Repeater(channel).receive)


def _serve_by_waiting(channel: Channel) -> None:
    received: SimpleQueue[Any] = SimpleQueue()
    # However the server dies, the channel closes, on any platform. Native code frees the GIL.
    channel.listen(lambda body: received.put(pickle.loads(body)) if body else os._exit(1))

    def send(event: Event) -> None:
        try:
            channel.write(pickle.dumps(event))
        except OSError:
            os._exit(1)

    def ask() -> str:
        send(InputWanted())
        return str(received.get())

    _prepared(received.get())(send, ask)


class _NotTypedYet(Exception):
    pass


class _Repeater:
    """Where nothing can wait for input, a run gives up, and is repeated with one line more."""

    def __init__(self, channel: Channel) -> None:
        self._channel = channel
        self._typed: list[str] = []

    def receive(self, body: bytes | None) -> None:
        if body is None:
            return self._channel.close()
        if isinstance(message := pickle.loads(body), str):
            self._typed.append(message)
        else:
            self._perform = _prepared(message)
        self._unread = self._typed[::-1]
        try:
            self._perform(self._send, self._read)
        except _NotTypedYet:
            self._send(InputWanted())
        else:
            self._channel.close()

    def _read(self) -> str:
        if not self._unread:
            raise _NotTypedYet
        return self._unread.pop()

    def _send(self, event: Event) -> None:
        # All that comes before the newest line is read has been sent already.
        if not self._unread or isinstance(event, Ended):
            self._channel.write(pickle.dumps(event))


def _prepared(job: Job | Call) -> Callable[[Send, Reader], None]:
    if not isinstance(job, Job):
        return lambda send, _: send(Output(job()))
    program = toolchain.load(toolchain.build(Document(job.text, job.language)))

    def perform(send: Send, ask: Reader) -> None:
        def write(text: str) -> None:
            for start in range(0, len(text), _PIECE):
                send(Output(text[start : start + _PIECE]))

        console = Console(
            read=ask if job.stdin is None else text_reader(job.stdin),
            write=write,
            warn=lambda warning: send(Warned(warning)),
            prompt=(lambda text: send(Prompt(text))) if job.stdin is None else None,
        )
        options = toolchain.Options(timeout=job.timeout, note=lambda text: send(Noted(text)))
        send(Ended(execute(program, console, options).error))

    return perform
