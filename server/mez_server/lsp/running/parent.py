"""The server's side: starts a child, hears from it and kills it."""

import contextlib
import pickle

from mez.host import host
from mez_server.lsp.running.messages import Call, Event, Job, Output

_CHILD = "mez_server.lsp.running.child"


def prepare_child() -> None:
    host.prepare_child(_CHILD)


async def in_child(call: Call) -> str:
    with contextlib.closing(Child(call)) as child:
        match await child.next_event():
            case Output(text):
                return text
        raise ChildProcessError(f"a child {await child.cause_of_death()}")


class Child:
    def __init__(self, job: Job | Call) -> None:
        child = self._child = host.start_child(_CHILD)
        self.kill, self.close, self.cause_of_death = child.kill, child.close, child.cause_of_death
        self.send(job)

    async def next_event(self) -> Event | None:
        """None once the child is dead."""
        body = await self._child.receive()
        return pickle.loads(body) if body else None

    def send(self, message: Job | Call | str) -> None:
        self._child.send(pickle.dumps(message))
