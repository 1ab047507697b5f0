"""Telling a program's language from its name, or else from its text."""

import os
import re

from mez.languages import LANGUAGES, Language

_OTHER_KINDS = (
    "bak|c|cc|cpp|cs|css|csv|go|h|hpp|html|java|js|json|lua|md|pl|py|rs|sh|toml|ts|xml|ya?ml"
)


def by_extension(path: str) -> Language | None:
    """Notepad turns `sum.mez` into `sum.mez.txt`."""
    extension = _extension(path.lower().removesuffix(".txt"))
    return next((each for each in LANGUAGES.values() if extension in each.extensions), None)


def by_content(text: str) -> Language | None:
    """The best guess, for a text that the user says is a program."""
    from mez.languages.signs import guess_language

    guess = guess_language(text)
    return guess.language if guess else None


def clearly(text: str) -> Language | None:
    """The language only if there is no real doubt, for a text that could be anything."""
    from mez.languages.signs import guess_language

    guess = guess_language(text)
    return guess.language if guess and guess.is_clear else None


def may_hold_program(path: str) -> bool:
    """False if the name already says that the file is something else."""
    return not re.fullmatch(_OTHER_KINDS, _extension(path)[1:])


def _extension(path: str) -> str:
    return os.path.splitext(path)[1].lower()
