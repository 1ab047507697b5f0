"""Signs that an editor has read a file in the wrong encoding."""

import re
from typing import NamedTuple

from mez.text.code_pages import WESTERN, guess_code_page
from mez.text.span import Span

_RAW_BYTES = re.compile("[\udc80-\udcff]+")
_PADDING = re.compile("(?:[ -~]\0){3}")
_NOT_ASCII = re.compile("[^\0-\x7f]+")
_CONTROLS = re.compile("[\x80-\x9f]")
_CHINESE = re.compile("[\u3000-\u9fff\uff00-\uff5e]")
_SAMPLE = 16 * 1024

# Editors read the five bytes that Windows-1252 lacks as Latin-1 does.
_AS_LATIN_1 = {
    ord(character): byte
    for byte in range(0x80, 0xA0)
    if (character := bytes([byte]).decode("windows-1252", "ignore"))
}


class Garbling(NamedTuple):
    span: Span
    """The first sign."""
    encoding: str | None
    """The file's real one, where the text still tells."""
    is_lossy: bool = False
    """The editor has dropped bytes, so saving would destroy what they said."""


def garbling(text: str) -> Garbling | None:
    if "\0" in text and (padded := _PADDING.search(text)):
        return Garbling(Span(*padded.span()), "utf-16-be" if text[0] == "\0" else "utf-16-le")
    if text.isascii():
        return None
    if (lost := text.find("\ufffd")) != -1:
        return Garbling(Span(lost, lost + 1), None, is_lossy=True)
    first = _NOT_ASCII.search(text)
    assert first
    first = _RAW_BYTES.search(text, first.start(), first.start() + _SAMPLE) or first
    sample = text[max(0, first.start() - 2) : first.start() + _SAMPLE]
    if len(text) > first.start() + _SAMPLE:
        # Garbled text can be cut only where it is ASCII.
        sample = sample.rpartition("\n")[0] or sample
    if first.re is _RAW_BYTES:
        encoding = guess_code_page(sample.encode("utf-8", "surrogateescape"))
        return Garbling(Span(*first.span()), encoding)
    real = _behind_western(sample) or _behind_gbk(sample)
    return Garbling(Span(*first.span()), real) if real else None


def _behind_western(text: str) -> str | None:
    """Western letters stand among ASCII ones. Another script read as them makes long jumbles."""
    try:
        data = text.translate(_AS_LATIN_1).encode("latin-1")
    except UnicodeError:
        return None
    if _as_utf8(data):
        return "utf-8"
    has_jumble = any(len(run) > 3 and len(set(run)) > 2 for run in _NOT_ASCII.findall(text))
    if has_jumble and (guess := guess_code_page(data)) not in WESTERN:
        return guess
    return WESTERN[0] if _CONTROLS.search(text) else None


def _behind_gbk(text: str) -> str | None:
    try:
        return "utf-8" if _CHINESE.search(_as_utf8(text.encode("gb18030"))) else None
    except UnicodeError:
        return None


def _as_utf8(data: bytes) -> str:
    try:
        return data.decode("utf-8")
    except UnicodeError:
        return ""
