"""Reading programs from disk, and saving them so that an interruption loses nothing."""

import os
import sys

from mez.text.decoding import MAX_BYTES, Decoded, FileError, decode


def read(path: str, encoding: str | None = None) -> Decoded:
    if os.path.isdir(path):
        raise FileError("is a folder, not a program")
    try:
        with open(path, "rb") as file:
            return decode(file.read(MAX_BYTES + 1), encoding)
    except (FileNotFoundError, NotADirectoryError, ValueError):
        raise FileError(f"does not exist{_suggestion(path)}") from None
    except OSError as error:
        raise FileError(f"cannot be read: {_obstacle(error, path)}") from None


def save(path: str, data: bytes) -> None:
    """Create or replace a file, keeping its permissions, its owner and the links to it."""
    try:
        if os.path.isfile(path):
            _replace(os.path.realpath(path), data)
        else:
            with open(path, "wb") as file:
                file.write(data)
    except OSError as error:
        raise FileError(f"cannot be saved: {_obstacle(error, path)}") from None


def reason(error: OSError) -> str:
    return (error.strerror or str(error)).lower()


def _obstacle(error: OSError, path: str) -> str:
    """Windows denies access to a file that is in use, just as to one that is protected."""
    is_denied = isinstance(error, PermissionError) and os.path.isfile(path)
    if sys.platform == "win32" and is_denied and os.access(path, os.W_OK):
        return (
            "another program has it open, or Windows protects it; "
            "it is unchanged, so close it there and try again"
        )
    return reason(error)


def _suggestion(path: str) -> str:
    """Beginners leave out the extension, and Notepad adds one that Windows then hides."""
    from difflib import get_close_matches

    folder, name = os.path.split(path)
    try:
        others = sorted(set(os.listdir(folder or os.curdir)) - {name})
    except (OSError, ValueError):
        return ""
    near = [other for other in others if f"{other}.".lower().startswith(f"{name}.".lower())]
    near = near or get_close_matches(name, others, 1, 0.85)
    return f'; did you mean "{os.path.join(folder, near[0])}"?' if near else ""


def _replace(path: str, data: bytes) -> None:
    import contextlib
    import shutil
    import tempfile

    # Renaming over a read-only file would succeed, so ask for the right to write it first.
    with open(path, "r+b") as original:
        status = os.fstat(original.fileno())
    descriptor, draft = tempfile.mkstemp(".tmp", ".mez-", os.path.dirname(path))
    try:
        with open(descriptor, "wb") as file:
            file.write(data)
            file.flush()
            os.fsync(descriptor)
        if hasattr(os, "chown"):
            with contextlib.suppress(PermissionError):
                os.chown(draft, status.st_uid, status.st_gid)
        shutil.copystat(path, draft)
        os.utime(draft)
        if status.st_nlink == 1:
            os.replace(draft, path)
            return
    except BaseException:
        with contextlib.suppress(FileNotFoundError):
            os.remove(draft)
        raise
    # A rename would part the file from its hard links. The draft stays until it is rewritten.
    with open(path, "r+b") as file:
        file.write(data)
        file.truncate()
        os.fsync(file.fileno())
    os.remove(draft)
