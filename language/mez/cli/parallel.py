"""Spreading work over all cores, with a progress bar on a terminal."""

import os
import sys
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from typing import TypeVar

T = TypeVar("T")
R = TypeVar("R")

_ITEMS_PER_WORKER = 50
"""With fewer quick ones, starting a worker costs more than it saves."""
_MAX_WORKERS = 61
"""Windows can wait for no more."""


def map_with_progress(
    function: Callable[[T], R],
    items: Sequence[T],
    instead: Callable[[T, bool], R],
    patience: float | None = None,
) -> Iterable[R]:
    """The results come in the order of `items`.

    `instead` stands in for an item whose process is lost, and is told whether it was overdue.
    Give `patience`, in seconds, if items may be slow: even a few are then kept apart.
    """
    worth = len(items) if patience else len(items) // _ITEMS_PER_WORKER
    workers = min(worth, most_workers())
    if workers > 1 or (patience and worth > 1):
        results = _map_in_workers(function, items, instead, workers, patience or float("inf"))
    else:
        results = map(function, items)
    if worth < (2 if patience else 1) or not sys.stderr.isatty():
        return results
    with progress_bar() as show:
        done: list[R] = []
        for result in results:
            done.append(result)
            show("files", len(done), len(items))
        return done


@contextmanager
def progress_bar() -> Iterator[Callable[[str, int, int], None]]:
    """Gives a function that takes what is counted, how many are done, and of how many."""
    if not sys.stderr.isatty():
        yield lambda *_: None
        return

    from rich.console import Console
    from rich.progress import BarColumn, MofNCompleteColumn, Progress, TimeElapsedColumn

    columns = (BarColumn(), MofNCompleteColumn(), "{task.description}", TimeElapsedColumn())
    console = Console(stderr=True, force_terminal=True)
    with Progress(*columns, console=console, transient=True) as bar:
        task = bar.add_task("", total=None)
        yield lambda what, done, total: bar.update(
            task, description=what, completed=done, total=total
        )


def most_workers() -> int:
    return min(_cores(), _MAX_WORKERS)


def _cores() -> int:
    """In a container, the process may have fewer than the machine."""
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def _map_in_workers(
    function: Callable[[T], R],
    items: Sequence[T],
    instead: Callable[[T, bool], R],
    size: int,
    patience: float,
) -> Iterator[R]:
    from mez.cli.workers import Lost, Workers

    with Workers(size) as workers:
        for item, result in zip(items, workers.map(function, items, patience), strict=True):
            yield instead(item, result.is_overdue) if isinstance(result, Lost) else result
