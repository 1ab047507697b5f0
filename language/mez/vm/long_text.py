"""On the stepper, a long text that a program appends to is not copied each time."""

from functools import total_ordering
from typing import Any

from mez.vm.values import encoded

PIECE = 1024
"""Up to this many characters, copying is the faster."""


@total_ordering
class LongText:
    """Another text and then a tail. It is put together only when it is looked at."""

    __slots__ = ("_before", "_tail", "size")

    def __init__(self, before: "Text", tail: str, size: int) -> None:
        self._before, self._tail, self.size = before, tail, size

    def __str__(self) -> str:
        pieces, text = [self._tail], self._before
        while isinstance(text, LongText):
            pieces.append(text._tail)
            text = text._before
        self._before, self._tail = "".join(filter(None, [text, *reversed(pieces)])), ""
        return self._before

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Text) and self.size == size_of(other) and str(self) == str(other)

    def __lt__(self, other: object) -> bool:
        return str(self) < str(other) if isinstance(other, Text) else NotImplemented


Text = str | LongText


def joined(a: Text, b: Text, size: int) -> Text:
    """`size` is that of both."""
    if isinstance(a, LongText) and len(a._tail) < PIECE:
        return LongText(a._before, a._tail + str(b), size)
    if isinstance(a, str) and len(a) < PIECE:
        return a + str(b)
    return LongText(a, str(b), size)


def size_of(text: Text) -> int:
    """In bytes of UTF-8."""
    if isinstance(text, LongText):
        return text.size
    return len(text) if text.isascii() else len(encoded(text))


def plain(value: Any) -> Any:
    """As the rest of the toolchain knows values."""
    return str(value) if isinstance(value, LongText) else value
