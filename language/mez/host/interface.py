"""What a host provides: a clock, children, and compiled WebAssembly."""

from collections.abc import Callable
from typing import Any, NamedTuple, Protocol


class Host(Protocol):
    has_threads: bool
    """Without them nothing can wait, and nothing can interrupt work that is under way."""

    def work_seconds(self) -> float:
        """A clock for how long this thread has worked."""

    def prepare_child(self, module: str) -> None:
        """Where a child is slow to start, has one stand by."""

    def start_child(self, module: str) -> "Child":
        """The child calls the module's `serve` with its end of a `Channel`."""

    def instantiate(self, text: str, needs: "Needs") -> "Instance":
        """From the text of a module that imports `host.answer`, and exports `memory` and `main`.

        Raises `Refused`.
        """


class Channel(Protocol):
    """Carries whole messages, both ways."""

    def listen(self, receive: Callable[[bytes | None], object]) -> None:
        """`receive` gets each message and at the end None, perhaps on another thread."""

    def write(self, body: bytes) -> None:
        """Raises `OSError` if the other side has gone."""

    def close(self) -> None: ...


class Child(Protocol):
    """A process or a worker, which can be killed whatever it is doing."""

    def send(self, body: bytes) -> None:
        """Never waits or fails: a child that has died shows in `receive`."""

    async def receive(self) -> bytes | None:
        """None once the child is dead."""

    async def cause_of_death(self) -> str:
        """Such as "ended with status 1"."""

    def kill(self) -> None: ...

    def close(self) -> None:
        """Kills it, and frees what it held."""


class Needs(NamedTuple):
    stack_bytes: int
    memory_bytes: int
    header_bytes: int


class Instance(Protocol):
    header: Any
    """The start of the memory, as a buffer that may be read and written whenever Python runs."""
    has_whole_stack: bool
    """Whether it got the stack that it `Needs`."""
    is_optimised: bool
    """If not, code that has run for a while is optimised, for a later instance of the same text."""

    def read(self, address: int, size: int) -> bytes: ...

    def write(self, address: int, data: bytes) -> None: ...

    def run(self, answer: Callable[[], None]) -> None:
        """Calls `main`. Raises `RecursionError` if the stack runs out, or `Trapped`."""

    def close(self) -> None: ...


class Refused(Exception):
    """Says why this host cannot run a WebAssembly module."""


class Trapped(Exception):
    """The WebAssembly code reached `unreachable`, or broke a rule."""
