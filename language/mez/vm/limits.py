"""The limits on a run. Both engines count memory by these figures, so they stop at one place."""

import time
from _thread import allocate_lock
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING, TypeVar

from mez.host import host
from mez.vm import faults
from mez.vm.core import CoreProgram, Routine

if TYPE_CHECKING:
    from threading import Thread

T = TypeVar("T")

MEMORY = faults.MEMORY_MIB << 20
ITEM_BYTES = 8
"""An element of an array."""
CELL_BYTES = 32
"""A value on a stack."""
LEAST_STACK = 1 << 20
"""Expressions can still be worked out when arrays and text have taken all the memory."""

GLANCE_SECONDS = 0.02
"""The longest wait without a look at the clock. Windows delivers no Ctrl+C during a wait."""


def call_bytes(routine: Routine) -> int:
    return 256 + 16 * len(routine.variables)


def room_beside_arrays(program: CoreProgram) -> int:
    """Arrays have their memory for the whole run, so too much is refused before it starts."""
    room = MEMORY
    for storage in program.globals:
        room -= ITEM_BYTES * (storage.length or 0)
        if room < 0:
            raise faults.array_too_large(storage.name).at(storage.span)
    return room


def stack_room(room: int) -> int:
    return max(room, LEAST_STACK)


def text_slack(room: int) -> int:
    """Text in use is counted again once as much more has been made, and this much besides.

    Counting visits every element of the arrays, so the larger they are, the rarer it is.
    """
    return (1 << 20) + MEMORY - room


class Deadline:
    __slots__ = ("_end", "_seconds")

    def __init__(self, seconds: float) -> None:
        self._seconds = seconds
        self._end = time.monotonic() + seconds

    def remaining(self) -> float:
        return max(0.0, self._end - time.monotonic())

    def check(self) -> None:
        if not self.remaining():
            raise faults.time_limit(self._seconds)


_lock = allocate_lock()
_alarms: list[tuple[Deadline, Callable[[], object]]] = []
_watcher: "Thread | None" = None
"""It serves all alarms, since starting a thread takes as long as a short run."""


@contextmanager
def alarm(deadline: Deadline | None, action: Callable[[], object]) -> Iterator[None]:
    """Calls `action` from another thread, from the deadline on until the block has ended."""
    if deadline is None or not host.has_threads:
        yield
        return
    from threading import Thread

    global _watcher
    with _lock:
        _alarms.append((deadline, action))
        if not (_watcher and _watcher.is_alive()):
            _watcher = Thread(target=_watch, daemon=True)
            _watcher.start()
    try:
        yield
    finally:
        with _lock:
            _alarms.remove((deadline, action))


def _watch() -> None:
    global _watcher
    while True:
        time.sleep(GLANCE_SECONDS)
        with _lock:
            if not _alarms:
                _watcher = None
                return
            for deadline, action in _alarms:
                if not deadline.remaining():
                    action()


def interruptibly(work: Callable[[], T], deadline: Deadline | None) -> T:
    """Work that cannot be cancelled runs in a thread, which a deadline or Ctrl+C leaves behind."""
    if deadline:
        deadline.check()
    if not host.has_threads:
        return work()
    from threading import Thread

    results: list[T] = []
    errors: list[BaseException] = []

    def attempt() -> None:
        try:
            results.append(work())
        except BaseException as error:
            errors.append(error)

    thread = Thread(target=attempt, daemon=True)
    thread.start()
    while not (results or errors):
        thread.join(GLANCE_SECONDS)
        if deadline:
            deadline.check()
    if errors:
        raise errors[0]
    return results[0]
