"""How a command ends."""

import errno
from enum import IntEnum


class Status(IntEnum):
    FINE = 0
    ERRORS = 1
    USAGE = 2
    RUN_TIME_ERROR = 3
    INTERRUPTED = 130


class Refusal(Exception):
    """One sentence on why a command cannot do what was asked. Its status is `USAGE`."""


_SIGNS_OF_NO_MEMORY = (
    "can't start new thread",
    "failed to map segment",
    "without exception set",
    "without setting an exception",
)


def means_no_memory(error: Exception) -> bool:
    """Python says so in several ways. Report it once the error is gone: it holds the memory."""
    if isinstance(error, (RuntimeError, ImportError, SystemError)):
        return any(sign in str(error) for sign in _SIGNS_OF_NO_MEMORY)
    return isinstance(error, MemoryError) or getattr(error, "errno", None) == errno.ENOMEM
