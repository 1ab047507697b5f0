"""Which `mez.toml` a document follows. One that is open in the editor wins over the disk."""

import os
from functools import lru_cache

from mez.course import FILE_NAME
from mez.languages import LANGUAGE_FILES, Language
from mez.languages.detection import by_extension
from mez.languages.finding import from_disk
from mez_server.editor_language import BY_EDITOR_ID, defined_in, language_at
from mez_server.lsp.buffer import Buffer
from mez_server.lsp.paths import path_of
from mez_server.lsp.server import server


def named_language(uri: str, editor_id: str) -> Language | None:
    """None if only the content can tell."""
    if is_definition(uri):
        return LANGUAGE_FILES
    if path := path_of(uri):
        return language_at(path, editor_id, read)
    return BY_EDITOR_ID.get(editor_id) or by_extension(uri)


def is_definition(uri: str) -> bool:
    return os.path.basename(path_of(uri) or "").lower() == FILE_NAME


def is_outdated(language: Language) -> bool:
    """Whether its file has changed. It is quick enough to ask at each keystroke."""
    return bool(language.file) and defined_in(language.file, read) != language


def read(file: str) -> str | None:
    if buffer := buffer_of(file):
        return buffer.document.text
    try:
        status = os.stat(file)
    except OSError:
        return None
    return _from_disk(file, (status.st_ino, status.st_size, status.st_mtime_ns, status.st_ctime_ns))


def buffer_of(file: str) -> Buffer | None:
    return server.definitions.get(os.path.normcase(file))


@lru_cache(maxsize=16)
def _from_disk(file: str, version: object) -> str | None:
    return from_disk(file)
