"""What passes between the server and its child, pickled."""

from collections.abc import Callable
from typing import NamedTuple

from mez.diagnostics.diagnostic import Diagnostic
from mez.languages import Language


class Job(NamedTuple):
    """The server's first message. Each later one is a `str` of input, which is empty at its end."""

    text: str
    language: Language
    stdin: str | None
    """None when a person types the input, as it is needed."""
    timeout: float | None


Call = Callable[[], str]
"""In place of a job. Its result comes back as one `Output`."""


class Output(NamedTuple):
    text: str


class Prompt(NamedTuple):
    text: str


class InputWanted(NamedTuple):
    pass


class Warned(NamedTuple):
    warning: Diagnostic


class Noted(NamedTuple):
    """A sentence about how the program is being run."""

    text: str


class Ended(NamedTuple):
    error: Diagnostic | None


Event = Output | Prompt | InputWanted | Warned | Noted | Ended
