"""A `Child` that is a subprocess."""

import asyncio
import contextlib
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from typing import BinaryIO, cast

from mez.host.streams import Streams

# -I keeps a student's token.py out. The path is passed on, as the parent may come from a bundle.
_START = (
    "import os, sys; sys.path[:] = sys.argv[1:]; from mez.host.streams import Streams; "
    "streams = Streams.claim(); from {module} import serve; serve(streams); os._exit(0)"
)


class Process:
    def __init__(self, module: str) -> None:
        self._process = subprocess.Popen(
            [sys.executable, "-I", "-c", _START.format(module=module), *sys.path],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
        )
        self._streams = Streams(
            cast(BinaryIO, self._process.stdout), cast(BinaryIO, self._process.stdin)
        )
        self._bodies = self._streams.bodies()
        self._reader, self._writer = ThreadPoolExecutor(1), ThreadPoolExecutor(1)

    def send(self, body: bytes) -> None:
        self._writer.submit(self._streams.write, body)

    async def receive(self) -> bytes | None:
        """Until this is called, a full pipe holds the child back."""
        return await asyncio.wrap_future(self._reader.submit(next, self._bodies, None))

    async def cause_of_death(self) -> str:
        code = await asyncio.wrap_future(self._reader.submit(self._process.wait))
        return f"was killed by signal {-code}" if code < 0 else f"ended with status {code}"

    def kill(self) -> None:
        self._process.kill()

    def close(self) -> None:
        self.kill()
        self._writer.shutdown(wait=False)
        self._reader.submit(self._free)
        self._reader.shutdown(wait=False)

    def _free(self) -> None:
        # Leaving a `Popen` closes its pipes and waits for it.
        with contextlib.suppress(OSError), self._process:
            pass
