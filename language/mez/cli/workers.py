"""Helper processes. One that dies or hangs costs only the item that it was working on.

`concurrent.futures` cannot do that: it fails all the work when one process dies.
"""

import multiprocessing
import os
import signal
import sys
import threading
import time
from collections import deque
from collections.abc import Callable, Iterator, Sequence
from multiprocessing.connection import wait
from typing import Any, NamedTuple, Self, TypeVar

from mez import recursion

T = TypeVar("T")
R = TypeVar("R")

_LARGEST_SHARE = 8
_GLANCE_SECONDS = 0.2
"""The longest wait without a look at the clock. Windows delivers no Ctrl+C during a wait."""
_GRACE_SECONDS = 2
_SAFE_PATH = "PYTHONSAFEPATH"


class Lost(NamedTuple):
    """Stands for the result of an item whose process died, or was ended for taking too long."""

    is_overdue: bool


class Workers:
    """They start when there is work for them, and end with the `with` block."""

    def __init__(self, size: int) -> None:
        self.size = size
        self._workers: list[_Worker] = []

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        while self._workers:
            self._workers.pop().end()

    def map(
        self, function: Callable[[T], R], items: Sequence[T], patience: float = float("inf")
    ) -> Iterator[R | Lost]:
        """In the order of `items`, each within `patience` seconds. Take all the results."""
        waiting = deque(range(len(items)))
        done: dict[int, R | Lost] = {}
        for index in range(len(items)):
            while index not in done:
                while waiting and (worker := self._idle()):
                    # Shares get smaller towards the end, so that all finish together.
                    count = min(_LARGEST_SHARE, len(waiting) // (4 * self.size) + 1)
                    share = [waiting.popleft() for _ in range(count)]
                    worker.give(function, {each: items[each] for each in share})
                self._collect(done, waiting, patience)
            yield done.pop(index)

    def _idle(self) -> "_Worker | None":
        if idle := [worker for worker in self._workers if not worker.share]:
            return idle[0]
        if len(self._workers) == self.size:
            return None
        self._workers.append(_Worker())
        return self._workers[-1]

    def _collect(self, done: dict[int, Any], waiting: deque[int], patience: float) -> None:
        busy = [worker for worker in self._workers if worker.share]
        ready = wait([worker.pipe for worker in busy], _GLANCE_SECONDS)
        for worker in busy:
            if worker.pipe in ready:
                result = worker.receive()
            elif time.monotonic() - worker.last_heard > patience:
                result = Lost(is_overdue=True)
            else:
                continue
            done[worker.share.popleft()] = result
            if isinstance(result, Lost):
                waiting.extendleft(reversed(worker.share))
                self._workers.remove(worker)
                worker.end()


class _Worker:
    def __init__(self) -> None:
        usual_path = os.environ.get(_SAFE_PATH)
        context = multiprocessing.get_context("spawn")
        self.pipe, far_end = context.Pipe()
        self.share: deque[int] = deque()
        self.last_heard = 0.0
        self._process = context.Process(target=_serve, args=(far_end, usual_path), daemon=True)
        # It inherits the deafness to Ctrl+C until it can set that itself.
        handler = signal.signal(signal.SIGINT, signal.SIG_IGN)
        try:
            _set_safe_path("1")
            self._process.start()
        finally:
            _set_safe_path(usual_path)
            signal.signal(signal.SIGINT, handler)
        far_end.close()

    def give(self, function: Callable[[T], object], items: dict[int, T]) -> None:
        self.share.extend(items)
        self.last_heard = time.monotonic()
        try:
            self.pipe.send((function, list(items.values())))
        except OSError:
            self._process.kill()  # It has died, which `receive` will find.

    def receive(self) -> Any:
        self.last_heard = time.monotonic()
        try:
            result, error = self.pipe.recv()
        except (EOFError, OSError):
            return Lost(is_overdue=False)
        if error:
            raise error
        return result

    def end(self) -> None:
        self._process.terminate()
        self._process.join(_GRACE_SECONDS)
        self._process.kill()
        self.pipe.close()


def _set_safe_path(value: str | None) -> None:
    """As -P does, it keeps a student's own token.py in the working folder from being imported.

    It is only for a worker's start: a compiler written in Python must find its own modules.
    """
    os.environ.pop(_SAFE_PATH, None)
    if value is not None:
        os.environ[_SAFE_PATH] = value


def _serve(pipe: Any, usual_path: str | None) -> None:
    """Ctrl+C is for the parent to handle, and a worker never outlives it."""
    _set_safe_path(usual_path)
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    unwind_when_ended()
    recursion.make_room()
    threading.Thread(target=_follow_parent, daemon=True).start()
    try:
        while True:
            function, items = pipe.recv()
            for item in items:
                try:
                    pipe.send((function(item), None))
                except Exception as error:
                    pipe.send((None, error))
    finally:
        os._exit(1)


def unwind_when_ended() -> None:
    """So that the work under way can end the processes that it started."""
    for name in "SIGTERM", "SIGHUP":
        if (number := getattr(signal, name, None)) and signal.getsignal(number) == signal.SIG_DFL:
            signal.signal(number, lambda number, _: sys.exit(128 + number))


def _follow_parent() -> None:
    if parent := multiprocessing.parent_process():
        parent.join()
    os.kill(os.getpid(), signal.SIGTERM)
    time.sleep(_GRACE_SECONDS)
    os._exit(1)
