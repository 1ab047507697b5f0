"""A program's language, from what the editor calls it and from where it lies."""

from mez.languages import COURSE, LANGUAGES, Language
from mez.languages.detection import by_extension
from mez.languages.finding import Reader, by_path, candidates, course, from_disk
from mez.text.decoding import FileError

BY_EDITOR_ID = {language.editor_id: language for language in LANGUAGES.values()}


def language_at(path: str, editor_id: str, read: Reader = from_disk) -> Language | None:
    """None if only the content can tell."""
    chosen = BY_EDITOR_ID.get(editor_id)
    # An id that the extension alone would give is no choice of the user's, so a mez.toml wins.
    if chosen and chosen is not by_extension(path):
        return chosen
    found = by_path(path, read)
    if editor_id == COURSE.editor_id and not (found and found.file):
        return next(filter(None, (defined_in(file, read) for file in candidates(path))), found)
    return found


def defined_in(file: str, read: Reader) -> Language | None:
    try:
        text = read(file)
    except FileError:
        return None
    return None if text is None else course(text, file)
