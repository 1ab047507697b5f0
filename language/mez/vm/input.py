"""Where a program's input comes from, and how it is cut into numbers and lines."""

import codecs
import math
import re
from collections.abc import Callable, Iterator
from typing import BinaryIO

from mez.vm import faults, limits
from mez.vm.values import int_range

Reader = Callable[[], str]
"""Waits for more input and returns it, in pieces of any size. Returns "" at the end."""

Position = tuple[int, int, bool]

SPACE = re.compile(r"\s*")
WORD = re.compile(r"\S*")
LINE = re.compile(r".*")
WHOLE_WORD = re.compile(r"\s*+(\S++)(?=\s)")
TWO_LINES = re.compile(r".*+\n.*+\n")
INTEGER = re.compile(r"[+-]?[0-9]+")
NUMBER = re.compile(r"[+-]?([0-9]++(\.[0-9]*+)?|\.[0-9]+)([eE][+-]?[0-9]+)?")
LONGEST_NUMBER = 4000
CTRL_Z = "\x1a"


class Input:
    """While `keeps_history` is true, it can go back and give the same input again."""

    def __init__(self, more: Callable[[str], str]) -> None:
        """`more` is a `Reader` that is told what the program wants, such as "a number"."""
        self.keeps_history = False
        self._more = more
        self._wanted = ""
        self._pieces = [""]
        self._piece = self._offset = 0
        self._after_number = self._after_cr = self._ended = False

    def integer(self, bits: int) -> int:
        word = self._number("a whole number", INTEGER)
        least, greatest = int_range(bits)
        if len(word) > LONGEST_NUMBER or not least <= (number := int(word)) <= greatest:
            raise faults.input_too_large(word, bits)
        return number

    def number(self) -> float:
        word = self._number("a number", NUMBER)
        if len(word) > LONGEST_NUMBER or math.isinf(number := float(word)):
            raise faults.input_too_large(word, None)
        return number

    def line(self) -> str:
        """The rest of the line, or the next line if only white space followed a number."""
        self._wanted = "a line of text"
        if self._after_number and (rest := self._rest_of_line()) and not rest.isspace():
            return rest
        if (line := self._rest_of_line()) is None:
            raise faults.end_of_input(self._wanted)
        return line

    def skip_line(self) -> None:
        self._wanted = "a line"
        self._rest_of_line()

    def has_number(self) -> bool:
        """If so, reading it will not wait."""
        return WHOLE_WORD.match(self._pieces[self._piece], self._offset) is not None

    def has_line(self) -> bool:
        """If so, reading it will not wait, even when the line under way is passed over."""
        return TWO_LINES.match(self._pieces[self._piece], self._offset) is not None

    @property
    def position(self) -> Position:
        return self._piece, self._offset, self._after_number

    def go_to(self, position: Position) -> None:
        self._piece, self._offset, self._after_number = position

    def _number(self, wanted: str, form: re.Pattern[str]) -> str:
        if whole := WHOLE_WORD.match(self._pieces[self._piece], self._offset):
            word, self._offset = whole[1], whole.end()
        else:
            self._wanted = wanted
            for _ in self._runs(SPACE):
                pass
            word = self._take(WORD, LONGEST_NUMBER)
        self._after_number = True
        if not word:
            raise faults.end_of_input(wanted)
        if not form.fullmatch(word):
            raise faults.not_a_number(word, wanted)
        return word

    def _rest_of_line(self) -> str | None:
        self._after_number = False
        line = self._take(LINE, limits.MEMORY)
        if len(line) > limits.MEMORY:
            raise faults.text_too_large()
        if self._offset == len(self._pieces[self._piece]):
            return line or None
        self._offset += 1
        return line

    def _take(self, pattern: re.Pattern[str], most: int) -> str:
        """Gives up soon after `most` characters, since the input may be endless."""
        runs = []
        for run in self._runs(pattern):
            runs.append(run)
            if (most := most - len(run)) < 0:
                break
        return "".join(runs)

    def _runs(self, pattern: re.Pattern[str]) -> Iterator[str]:
        """The characters that match from here on, piece by piece."""
        while True:
            text = self._pieces[self._piece]
            run = pattern.match(text, self._offset)
            assert run
            self._offset = run.end()
            yield run[0]
            if self._offset < len(text) or not self._next_piece():
                return

    def _next_piece(self) -> bool:
        if self._piece + 1 == len(self._pieces):
            if self._ended:
                return False
            piece = self._cleaned(self._more(self._wanted))
            if not self.keeps_history:
                self._pieces, self._piece = [""], 0
            self._pieces.append(piece)
        self._piece += 1
        self._offset = 0
        return True

    def _cleaned(self, raw: str) -> str:
        text, ctrl_z, _ = raw.partition(CTRL_Z)
        self._ended = bool(ctrl_z) or not raw
        if self._after_cr:
            text = text.removeprefix("\n")
        self._after_cr = raw.endswith("\r")
        if len(self._pieces) == 1:
            text = text.removeprefix("\ufeff")
        return text.replace("\r\n", "\n").replace("\r", "\n")


def text_reader(text: str) -> Reader:
    pieces = iter((text,))
    return lambda: next(pieces, "")


def stream_reader(stream: BinaryIO) -> Reader:
    """Reads UTF-8, UTF-16 with a byte-order mark, and any other byte as Windows-1252."""
    pieces = filter(None, _decoded(stream))
    return lambda: next(pieces, "")


def _decoded(stream: BinaryIO) -> Iterator[str]:
    # Unbuffered, so that it returns what has arrived, and a read given up holds no lock at exit.
    read = getattr(stream, "raw", stream).read
    data = read(1 << 16) or b""
    if data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        decoder = codecs.getincrementaldecoder("utf-16")("replace")
    else:
        codecs.register_error("mez-cp1252", _as_windows_1252)
        decoder = codecs.getincrementaldecoder("utf-8")("mez-cp1252")
    while data:
        yield decoder.decode(data)
        data = read(1 << 16)
    yield decoder.decode(b"", final=True)


def _as_windows_1252(error: UnicodeError) -> tuple[str, int]:
    assert isinstance(error, UnicodeDecodeError)
    return error.object[error.start : error.end].decode("cp1252", "replace"), error.end
