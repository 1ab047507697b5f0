"""Decoding a stream as its bytes arrive, whatever a shell or a file hands over."""

import codecs
import re
from collections.abc import Callable, Iterator
from functools import partial
from itertools import chain
from typing import BinaryIO

_PIECE = 1 << 16
_OUTSIDE_ASCII = bytes(range(0x80, 0x100))


def decode_stream(stream: BinaryIO) -> Iterator[str]:
    """UTF-16 needs its byte-order mark. What is not UTF-8 is guessed at, as a file would be."""
    # Unbuffered, so that it returns what has arrived, and a read given up holds no lock at exit.
    read = partial(getattr(stream, "raw", stream).read, _PIECE)
    first = read() or b""
    pieces = chain([first], iter(lambda: read() or b"", b"") if first else ())
    if first.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        yield from codecs.iterdecode(pieces, "utf-16", "replace")
        return
    decode = None
    for data in _whole_characters(pieces):
        if decode is None and not _is_utf8(data):
            decode = _legacy_decoder(data)
        yield decode(data) if decode else data.decode()


def _whole_characters(pieces: Iterator[bytes]) -> Iterator[bytes]:
    """Bytes outside ASCII at the end of a piece may be part of a character, so they wait."""
    held = b""
    for piece in pieces:
        data = held + piece
        cut = len(data.rstrip(_OUTSIDE_ASCII))
        if len(data) - cut > _PIECE:
            cut = codecs.utf_8_decode(data, "ignore", False)[1]
        yield data[:cut]
        held = data[cut:]
    yield held


def _legacy_decoder(data: bytes) -> Callable[[bytes], str]:
    from mez.text.code_pages import WESTERN, guess_code_page

    lines = re.findall(rb"[^\r\n]+", data)
    encoding = guess_code_page(b"\n".join(line for line in lines if not _is_utf8(line)))
    if encoding not in WESTERN:
        return codecs.getincrementaldecoder(encoding)("replace").decode
    codecs.register_error("mez-cp1252", _as_windows_1252)
    return lambda more: more.decode("utf-8", "mez-cp1252")


def _as_windows_1252(error: UnicodeError) -> tuple[str, int]:
    assert isinstance(error, UnicodeDecodeError)
    return error.object[error.start : error.end].decode("cp1252", "replace"), error.end


def _is_utf8(data: bytes) -> bool:
    try:
        data.decode()
    except UnicodeDecodeError:
        return False
    return True
