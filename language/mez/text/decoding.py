"""From the bytes that a student's editor saved to text, and back."""

import codecs
import re
from typing import NamedTuple

MAX_BYTES = 16 * 1024 * 1024
TOO_LARGE = "is larger than 16 MiB, the limit for a program"

_BOM = "\ufeff"
# UTF-32 comes first because its little-endian mark starts with that of UTF-16.
_MARKS = {
    codecs.BOM_UTF8: "utf-8",
    codecs.BOM_UTF32_LE: "utf-32-le",
    codecs.BOM_UTF32_BE: "utf-32-be",
    codecs.BOM_UTF16_LE: "utf-16-le",
    codecs.BOM_UTF16_BE: "utf-16-be",
}
_SAMPLE = 4096


class FileError(Exception):
    """Why a file cannot be used. It completes a sentence that starts with the file's name."""


class NotText(FileError):
    """The file is readable, but not plain text, or far too large."""


class Decoded(NamedTuple):
    """A file's text, with its line ends untouched, and what it takes to save it the same way."""

    text: str
    encoding: str
    guessed: bool = False
    prefix: str = ""
    """The byte-order mark."""
    suffix: str = ""
    """The Ctrl-Z with which DOS editors end a file."""

    def encode(self, text: str) -> bytes:
        try:
            return (self.prefix + text + self.suffix).encode(self.encoding)
        except UnicodeError:
            raise FileError(
                f"cannot be saved as {self.encoding}, so it was left as it was"
            ) from None


def decode(data: bytes, encoding: str | None = None) -> Decoded:
    """A byte-order mark is believed first, then `encoding`, then a guess."""
    if len(data) > MAX_BYTES:
        raise NotText(TOO_LARGE)
    if data.startswith(b"{\\rtf"):
        raise NotText("is rich text (RTF); save it again as plain text")
    known = _marked_encoding(data) or (encoding and _without_mark(encoding, data))
    encoding = known or _unmarked_encoding(data)
    try:
        whole = data.decode(encoding)
    except UnicodeError as error:
        raise FileError(
            f"is not valid {encoding}{_place(error)}; name its real encoding with --encoding"
        ) from None
    _require_text(whole)
    body = whole.lstrip(_BOM)
    text = body.rstrip("\r\n")
    text = text.rstrip("\x1a") if text.endswith("\x1a") else body
    guessed = not known and encoding != "utf-8"
    return Decoded(text, encoding, guessed, whole[: len(whole) - len(body)], body[len(text) :])


def is_encoding(name: str) -> bool:
    try:
        "".encode(name)
    except (LookupError, ValueError):
        return False
    return True


def _marked_encoding(data: bytes) -> str | None:
    return next((name for mark, name in _MARKS.items() if data.startswith(mark)), None)


def _without_mark(encoding: str, data: bytes) -> str:
    """Some codecs would write a byte-order mark that the file did not have."""
    name = codecs.lookup(encoding).name
    if name in ("utf-16", "utf-32"):
        return f"{name}-be" if data.startswith(b"\0") else f"{name}-le"
    return "utf-8" if name == "utf-8-sig" else encoding


def _unmarked_encoding(data: bytes) -> str:
    # Programs are mostly ASCII, which UTF-16 pads with a zero in every other byte.
    even, odd = data[0:_SAMPLE:2].count(0), data[1:_SAMPLE:2].count(0)
    if len(data) % 2 == 0 and abs(even - odd) * 4 > min(len(data), _SAMPLE):
        return "utf-16-be" if even > odd else "utf-16-le"
    try:
        data.decode("utf-8")
    except UnicodeDecodeError:
        from mez.text.code_pages import guess_code_page

        _require_text(data.decode("latin-1"))
        return guess_code_page(data)
    return "utf-8"


def _require_text(text: str) -> None:
    """A stray control character is a mistake in a program; many mean it is no program."""
    sample = text[:_SAMPLE]
    controls = len(re.findall(r"[\x00-\x08\x0e-\x19\x1c-\x1f]", sample))
    if controls > 2 + len(sample) // 50 or text.count("\0") > 2:
        raise NotText("is a binary file, not a program saved as plain text")


def _place(error: UnicodeError) -> str:
    if not isinstance(error, UnicodeDecodeError):
        return ""
    line = error.object.count(b"\n", 0, error.start) + 1
    return f" on line {line}"
