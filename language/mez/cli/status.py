"""How a command ends."""

from enum import IntEnum


class Status(IntEnum):
    FINE = 0
    ERRORS = 1
    USAGE = 2
    RUN_TIME_ERROR = 3
    INTERRUPTED = 130


class Refusal(Exception):
    """One sentence on why a command cannot do what was asked. Its status is `USAGE`."""
