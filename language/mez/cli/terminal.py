"""The standard streams, whether they lead to a terminal, a legacy console or a closed pipe."""

import errno
import io
import os
import sys
from typing import TextIO

from mez.diagnostics.rendering import COLOURED, PLAIN, Palette
from mez.text.display import harmless


def prepare() -> None:
    """Stand in for closed streams, and spell out the characters that a console cannot show."""
    for name in ("stdin", "stdout", "stderr"):
        stream = getattr(sys, name)
        if stream is None:
            setattr(sys, name, open(os.devnull, "r+"))  # noqa: SIM115
        elif name != "stdin" and isinstance(stream, io.TextIOWrapper):
            encoding = "utf-8" if _is_only_assumed(stream.encoding) else None
            stream.reconfigure(encoding=encoding, errors="backslashreplace")


def write(stream: TextIO, content: str | bytes) -> None:
    """If the reader has gone, the command still finishes its work and ends with its status."""
    try:
        if isinstance(content, bytes):
            stream.buffer.write(content)
        else:
            stream.write(content)
        stream.flush()
    except OSError as error:
        if not is_closed_pipe(error):
            raise
        discard(stream)


def complain(sentence: str) -> None:
    _remark("error", "error", sentence)


def note(sentence: str) -> None:
    _remark("hint", "note", sentence)


def palette(stream: TextIO) -> Palette:
    if os.environ.get("NO_COLOR"):
        return PLAIN
    if os.environ.get("FORCE_COLOR"):
        return COLOURED
    return COLOURED if stream.isatty() and _understands_ansi(stream) else PLAIN


def counted(number: int, noun: str, plural: str = "") -> str:
    return f"{number:,} {noun if number == 1 else plural or noun + 's'}"


def is_closed_pipe(error: OSError) -> bool:
    # Windows reports it as an invalid argument.
    return error.errno in (errno.EPIPE, errno.EINVAL)


def discard(stream: TextIO) -> None:
    """Drop all further output, including what Python would try to flush on exit."""
    with open(os.devnull, "wb") as nowhere:
        os.dup2(nowhere.fileno(), stream.fileno())


def _is_only_assumed(encoding: str) -> bool:
    """Python takes ASCII with no locale, and on Windows a legacy code page for files and pipes."""
    return encoding == "ascii" or (sys.platform == "win32" and not os.getenv("PYTHONIOENCODING"))


def _remark(role: str, title: str, sentence: str) -> None:
    write(sys.stderr, f"{palette(sys.stderr).paint(role, title)}: {harmless(sentence)}\n")


def _understands_ansi(stream: TextIO) -> bool:
    if sys.platform == "win32":
        import ctypes
        import msvcrt

        virtual_terminal = 4
        console = ctypes.c_void_p(msvcrt.get_osfhandle(stream.fileno()))
        mode = ctypes.c_ulong()
        kernel = ctypes.windll.kernel32
        return bool(
            kernel.GetConsoleMode(console, ctypes.byref(mode))
            and kernel.SetConsoleMode(console, mode.value | virtual_terminal)
        )
    return os.environ.get("TERM") != "dumb"
