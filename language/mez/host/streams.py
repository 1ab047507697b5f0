"""Byte streams as a `Channel`, with messages framed as LSP and DAP both frame them."""

import os
import sys
import threading
from collections.abc import Callable, Iterator
from typing import BinaryIO


class Streams:
    def __init__(self, incoming: BinaryIO, outgoing: BinaryIO) -> None:
        self._incoming = incoming
        self._outgoing = outgoing
        self._writing = threading.Lock()

    @staticmethod
    def claim() -> "Streams":
        """From now on a stray `print` goes to standard error, and nobody else reads the input."""
        streams = Streams(os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb"))
        with open(os.devnull, "rb") as nothing:
            os.dup2(nothing.fileno(), 0)
        os.dup2(2, 1)
        sys.stdout = sys.stderr
        return streams

    def listen(self, receive: Callable[[bytes | None], object]) -> None:
        """Reads in a thread, since only a thread can wait on a pipe on every platform."""

        def read() -> None:
            try:
                for body in self.bodies():
                    receive(body)
            finally:
                receive(None)

        threading.Thread(target=read, daemon=True).start()

    def bodies(self) -> Iterator[bytes]:
        """Until the input ends. Lines that are not a length header are passed over."""
        length = None
        for line in self._incoming:
            name, _, value = line.partition(b":")
            if name.lower().endswith(b"content-length") and value.strip().isdigit():
                length = int(value)
            elif length is not None and line.isspace():
                body = self._incoming.read(length)
                if len(body) < length:
                    return
                yield body
                length = None

    def write(self, body: bytes) -> None:
        with self._writing:
            self._outgoing.write(b"Content-Length: %d\r\n\r\n%b" % (len(body), body))
            self._outgoing.flush()

    def close(self) -> None:
        self._outgoing.close()
