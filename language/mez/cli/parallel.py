"""Spreading work over all cores, with a progress bar on a terminal."""

import os
import signal
import sys
from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import TypeVar

from mez.cli.status import Refusal

T = TypeVar("T")
R = TypeVar("R")

_ITEMS_PER_WORKER = 50
"""With fewer, starting a worker costs more than it saves."""
_CHUNK = 8
_MAX_WORKERS = 61
"""Windows can wait for no more."""


def map_with_progress(function: Callable[[T], R], items: Sequence[T]) -> Iterable[R]:
    """The results come in the order of `items`."""
    workers = min(len(items) // _ITEMS_PER_WORKER, _cores(), _MAX_WORKERS)
    results = _map_in_workers(function, items, workers) if workers > 1 else map(function, items)
    if len(items) < _ITEMS_PER_WORKER or not sys.stderr.isatty():
        return results

    from rich.console import Console
    from rich.progress import BarColumn, MofNCompleteColumn, Progress, TimeRemainingColumn

    columns = (BarColumn(), MofNCompleteColumn(), "files", TimeRemainingColumn())
    with Progress(
        *columns, console=Console(stderr=True, force_terminal=True), transient=True
    ) as progress:
        return list(progress.track(results, total=len(items)))


def _cores() -> int:
    """In a container, the process may have fewer than the machine."""
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def _map_in_workers(function: Callable[[T], R], items: Sequence[T], workers: int) -> Iterator[R]:
    import multiprocessing
    from concurrent.futures import BrokenExecutor, ProcessPoolExecutor

    # As -P does: a student's own token.py in the working folder must not be imported.
    os.environ["PYTHONSAFEPATH"] = "1"
    chunks = (items[start : start + _CHUNK] for start in range(0, len(items), _CHUNK))
    context = multiprocessing.get_context("spawn")
    with ProcessPoolExecutor(workers, context, _become_worker) as pool:
        try:
            # Workers start here, and inherit the deafness to Ctrl+C until they can set it.
            handler = signal.signal(signal.SIGINT, signal.SIG_IGN)
            try:
                futures = [pool.submit(_map_chunk, function, chunk) for chunk in chunks]
            finally:
                signal.signal(signal.SIGINT, handler)
            # `pool.map` would cancel these on Ctrl+C, which races with ending the workers.
            for future in futures:
                yield from future.result()
        except BrokenExecutor:
            raise Refusal("a helper process was killed, perhaps for lack of memory") from None
        except BaseException:
            for worker in multiprocessing.active_children():
                worker.terminate()
            raise


def _map_chunk(function: Callable[[T], R], chunk: Sequence[T]) -> list[R]:
    return [function(item) for item in chunk]


def _become_worker() -> None:
    """Ctrl+C is for the parent to handle, and a worker never outlives it."""
    import multiprocessing
    import threading

    def follow_parent() -> None:
        if parent := multiprocessing.parent_process():
            parent.join()
        os._exit(1)

    signal.signal(signal.SIGINT, signal.SIG_IGN)
    threading.Thread(target=follow_parent, daemon=True).start()
