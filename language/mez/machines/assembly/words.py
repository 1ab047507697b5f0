"""Splitting a line into words, and the values of literals."""

import math
import re

from mez.diagnostics.diagnostic import MAX_SHOWN, Diagnostic, Fix
from mez.machines.assembly.line import Role, Word
from mez.machines.printing import ESCAPES
from mez.syntax.lexing import lookalikes
from mez.text.span import Edit, Span
from mez.vm.values import int_range

NAME = re.compile(r"[^\W\d]\w*")
INTEGER = re.compile(r"[-+]?[0-9]+")
FLOAT = re.compile(r"[-+]?(?:[0-9]++\.?[0-9]*+|\.[0-9]++)(?:[eE][-+]?[0-9]++)?")

_WORD = re.compile(
    r"""(?P<COMMENT>(?:;|//).*) | (?P<TEXT>"(?:[^"\\]|\\.?)*+"?) | (?P<MARK>[:,=()\[\]])
    | (?P<UNKNOWN>(?:[^\s\ufeff\x1a;":,=()\[\]/]|/(?!/))++)""",
    re.VERBOSE,
)
_CLOSED_TEXT = re.compile(r'"(?:[^"\\]|\\.)*+"')
_ESCAPE = re.compile(r"\\(?:u\{(0*(?:10|[0-9a-f])?[0-9a-f]{1,4})\}|.)", re.IGNORECASE)
_ESCAPED = {escape: character for character, escape in ESCAPES.items()}
_MOST_DIGITS = 18


class Malformed(Exception):
    """The line cannot be read past this fault."""

    def __init__(self, code: str, message: str, span: Span, help: str, *fixes: Fix) -> None:
        self.diagnostic = Diagnostic(code, message, span, help, fixes=fixes)


def split(text: str) -> list[Word]:
    return [
        Word(found[0], Span(*found.span()), Role[found.lastgroup or ""])
        for found in _WORD.finditer(text)
    ]


def in_plain_characters(text: str) -> tuple[str, list[Diagnostic]]:
    """The line as it was meant, at the same length, and a fault for each look-alike in it."""
    characters = list(text)
    faults: list[Diagnostic] = []
    for word in split(text):
        if word.role is not Role.UNKNOWN:
            continue
        for at, character in enumerate(word.text, word.span.start):
            meant = lookalikes.plain(character)
            if meant != character and len(meant) <= 1:
                characters[at] = meant or " "
                if len(faults) <= MAX_SHOWN:
                    faults.append(lookalikes.lookalike_fault(character, at, meant))
    return "".join(characters), faults


def integer(word: Word, bits: int) -> int:
    digits = word.text.lstrip("+-").lstrip("0")[: _MOST_DIGITS + 2]
    value = int(digits or "0") * (-1 if word.text[0] == "-" else 1)
    least, greatest = int_range(bits)
    if least <= value <= greatest:
        return value
    help = f"a whole number goes from {least} to {greatest}"
    if -(1 << 31) <= value < 1 << 31:
        help += '; "--int-bits 32" allows more'
    raise Malformed("number-too-large", f"{word.text} does not fit in {bits} bits", word.span, help)


def fraction(word: Word) -> float:
    value = float(word.text)
    if math.isfinite(value):
        return value
    help = "a float goes up to about 1.8e308"
    raise Malformed("number-too-large", f"{word.text} is too large for a float", word.span, help)


def text_value(word: Word) -> str:
    if not _CLOSED_TEXT.fullmatch(word.text):
        fix = Fix("Close the text", (Edit.insert(word.span.end, '"'),))
        help = 'end it with " on the same line'
        raise Malformed("unclosed-string", "this text is never closed", word.span, help, fix)

    def unescape(found: re.Match[str]) -> str:
        if found[1]:
            return chr(int(found[1], 16))
        if found[0] in _ESCAPED:
            return _ESCAPED[found[0]]
        span = Span(*found.span()).shifted(word.span.start + 1)
        help = f"the escapes are {' '.join(_ESCAPED)} and \\u{{hexadecimal}}"
        fix = Fix.replacing(span, "\\" + found[0])
        raise Malformed("invalid-escape", f'"{found[0]}" means nothing in a text', span, help, fix)

    return _ESCAPE.sub(unescape, word.text[1:-1])
