"""Room for the recursion that the deepest allowed program needs, in the parser and every pass.

The limit belongs to the whole interpreter, so importing changes nothing: our own processes raise
it as they start, and the API only while a call lasts.
"""

import sys
from _thread import allocate_lock
from collections.abc import Iterator
from contextlib import contextmanager

_FRAMES = 10_000

_lock = allocate_lock()
_limits_before: list[int] = []
"""One for each call under way, on any thread. The first is the host's own."""


def make_room() -> None:
    sys.setrecursionlimit(max(sys.getrecursionlimit(), _FRAMES))


@contextmanager
def room_for_now() -> Iterator[None]:
    with _lock:
        _limits_before.append(sys.getrecursionlimit())
        make_room()
    try:
        yield
    finally:
        with _lock:
            sys.setrecursionlimit(_limits_before.pop())
