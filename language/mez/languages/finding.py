"""The language that a file's place and name give it, or that a user names."""

import os
from collections.abc import Callable, Iterator
from functools import lru_cache

from mez.course import FILE_NAME
from mez.languages import COURSE, LANGUAGE_FILES, LANGUAGES, NAMED, Language
from mez.languages.detection import by_content, by_extension
from mez.text import files
from mez.text.decoding import FileError
from mez.text.lines import Lines

Reader = Callable[[str], str | None]
"""The text of the file at a path, or None if there is none. It may raise `FileError`."""


def from_disk(path: str) -> str | None:
    return files.read(path).text if os.path.isfile(path) else None


def detect(path: str, text: str) -> Language | None:
    return by_path(path) or by_content(text)


def by_path(path: str, read: Reader = from_disk) -> Language | None:
    """By the nearest `mez.toml` that lists its extension, else by a built-in extension."""
    if path.lower().endswith(LANGUAGE_FILES.extensions):
        return LANGUAGE_FILES
    built_in = by_extension(path)
    for file in candidates(path):
        try:
            text = read(file)
        except FileError as error:
            language = _unreadable(file, error)
        else:
            if text is None:
                continue
            language = course(text, file)
        # A file too broken to tell its extensions may be meant for any that is not ours.
        if claims(language, path) or (language.fault and not language.extensions and not built_in):
            return language
    return built_in


def candidates(path: str) -> Iterator[str]:
    """Where a `mez.toml` for this file could be, the nearest first, and relative if it is."""
    folder, last = os.path.dirname(os.path.abspath(path)), None
    shown = folder if os.path.isabs(path) else os.path.dirname(path)
    while folder != last:
        yield os.path.normpath(os.path.join(shown, FILE_NAME))
        folder, last, shown = os.path.dirname(folder), folder, os.path.join(shown, os.pardir)


def claims(language: Language, path: str) -> bool:
    """Notepad turns `sum.fs19` into `sum.fs19.txt`."""
    extensions = tuple(extension.lower() for extension in language.extensions)
    return any(n.endswith(extensions) for n in (path.lower(), path.lower().removesuffix(".txt")))


def named(name: str, read: Reader = from_disk) -> Language:
    """By a name or by the path of a `mez.toml`, as `--lang` takes them. Raises `ValueError`."""
    if name.lower() in NAMED:
        return NAMED[name.lower()]
    if not name.lower().endswith(LANGUAGE_FILES.extensions):
        choices = ", ".join(LANGUAGES)
        raise ValueError(f'"{name}" is not one of {choices}, nor the path of a .toml file')
    try:
        text = read(name)
    except FileError as error:
        raise ValueError(f"{name} {error}") from None
    if text is None:
        raise ValueError(f"{name} does not exist")
    return course(text, name)


@lru_cache(maxsize=256)
def course(text: str, file: str = FILE_NAME) -> Language:
    """The language of a `mez.toml`, sound or not. Equal texts at one path give equal values."""
    from mez.course.reading import read
    from mez.diagnostics.problem import Problem

    reading = read(text)
    errors = (Problem.of(each, Lines(text)) for each in reading.diagnostics if each.is_error)
    return COURSE._replace(
        title=reading.settings.title,
        extensions=reading.settings.extensions,
        machine=reading.settings.machine,
        file=file,
        definition=reading.definition,
        fault=next(errors, None),
    )


def _unreadable(file: str, error: FileError) -> Language:
    from mez.diagnostics.problem import Problem

    fault = Problem(1, 1, 1, 1, "error", "invalid-setting", f"the file {error}")
    return COURSE._replace(file=file, fault=fault)
