"""The child's side: runs one job and reports what happens."""

import os
import pickle
import threading
from collections.abc import Iterator
from queue import SimpleQueue
from typing import Any

from mez import toolchain
from mez.document import Document
from mez.vm.console import Console
from mez.vm.input import text_reader
from mez_server.lsp.running.messages import (
    Call,
    Ended,
    Event,
    InputWanted,
    Job,
    Output,
    Prompt,
    Warned,
)
from mez_server.streams import Streams

_PIECE = 16 * 1024


def main() -> None:
    streams = Streams.claim()
    received: SimpleQueue[Any] = SimpleQueue()
    threading.Thread(target=_listen, args=(streams.bodies(), received), daemon=True).start()

    def send(event: Event) -> None:
        try:
            streams.write(pickle.dumps(event))
        except OSError:
            os._exit(1)

    def write(text: str) -> None:
        for start in range(0, len(text), _PIECE):
            send(Output(text[start : start + _PIECE]))

    def ask() -> str:
        send(InputWanted())
        return str(received.get())

    job: Job | Call = received.get()
    if not isinstance(job, Job):
        send(Output(job()))
        os._exit(0)
    console = Console(
        read=ask if job.stdin is None else text_reader(job.stdin),
        write=write,
        warn=lambda warning: send(Warned(warning)),
        prompt=(lambda text: send(Prompt(text))) if job.stdin is None else None,
    )
    document = Document(job.text, job.language)
    send(Ended(toolchain.run(document, console, toolchain.Options(timeout=job.timeout)).error))
    os._exit(0)


def _listen(bodies: Iterator[bytes], received: SimpleQueue[Any]) -> None:
    """However the server dies, this pipe closes, on any platform. Native code frees the GIL."""
    try:
        for body in bodies:
            received.put(pickle.loads(body))
    finally:
        os._exit(1)
