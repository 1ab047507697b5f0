"""The server's side: starts a child, hears from it and kills it."""

import asyncio
import contextlib
import pickle
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from typing import BinaryIO, cast

from mez_server.lsp.running.messages import Call, Event, Job, Output
from mez_server.streams import Streams

# -I keeps a student's token.py out. The path is passed on, as the server may come from a bundle.
_START = (
    "import sys; sys.path[:] = sys.argv[1:]; import mez_server.lsp.running.child as c; c.main()"
)


async def in_child(call: Call) -> str:
    with contextlib.closing(Child(call)) as child:
        match await child.next_event():
            case Output(text):
                return text
        raise ChildProcessError(f"a child {await child.cause_of_death()}")


class Child:
    def __init__(self, job: Job | Call) -> None:
        self._process = subprocess.Popen(
            [sys.executable, "-I", "-c", _START, *sys.path],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
        )
        self._streams = Streams(
            cast(BinaryIO, self._process.stdout), cast(BinaryIO, self._process.stdin)
        )
        self._bodies = self._streams.bodies()
        self._waiter = ThreadPoolExecutor(1)
        self._waiter.submit(self.send, job)

    async def next_event(self) -> Event | None:
        """None once the child is dead. Until this is called, a full pipe holds the child back."""
        body = await asyncio.wrap_future(self._waiter.submit(next, self._bodies, None))
        return pickle.loads(body) if body else None

    async def cause_of_death(self) -> str:
        code = await asyncio.wrap_future(self._waiter.submit(self._process.wait))
        return f"was killed by signal {-code}" if code < 0 else f"ended with status {code}"

    def send(self, message: Job | Call | str) -> None:
        # A child that has died shows as the end of its events.
        with contextlib.suppress(OSError):
            self._streams.write(pickle.dumps(message))

    def kill(self) -> None:
        self._process.kill()

    def close(self) -> None:
        self.kill()
        # Leaving a `Popen` closes its pipes and waits for it.
        self._waiter.submit(self._process.__exit__, None, None, None)
        self._waiter.shutdown(wait=False)
