"""Where a program's input comes from, and how it is cut into numbers and lines."""

import math
import re
import sys
from array import array
from collections.abc import Callable, Iterator
from functools import partial
from typing import BinaryIO, TypeVar

from mez.text.streams import decode_stream
from mez.vm import faults, limits
from mez.vm.values import int_range

Reader = Callable[[], str]
"""Waits for more input and returns it, in pieces of any size. Returns "" at the end."""

Position = tuple[int, int, bool]
N = TypeVar("N", int, float)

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

    def __init__(
        self, more: Callable[[str], str], refuse: Callable[[faults.Fault], object] | None = None
    ) -> None:
        """`more` is a `Reader` that is told what the program wants, such as "a number".

        With `refuse`, a bad number ends nothing: its line is dropped, and another is read.
        """
        self.keeps_history = False
        self._more, self._refuse = more, refuse
        self._refused: set[Position] = set()
        self._wanted = ""
        self._ahead = 0, 0
        """How many numbers were last looked ahead at, and where they end."""
        self._pieces = [""]
        self._piece = self._offset = 0
        self._after_number = self._after_cr = self._ended = False

    def integer(self, bits: int) -> int:
        return self._number("a whole number", partial(_integer, bits))

    def number(self) -> float:
        return self._number("a number", _float)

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
        if self._refuse:
            return False
        return WHOLE_WORD.match(self._pieces[self._piece], self._offset) is not None

    def numbers_ahead(self, characters: int, bits: int | None) -> "array[float]":
        """Those that the next characters hold, if all are right; whole ones, if `bits` is given.

        They stay unread until `pass_numbers`.
        """
        window = self._pieces[self._piece][self._offset : self._offset + characters]
        data = window[: max(window.rfind(" "), window.rfind("\n"), 0)].encode("ascii", "replace")
        least, greatest = int_range(bits) if bits else (-sys.float_info.max, sys.float_info.max)
        # With these characters alone, `float` accepts just what NUMBER or INTEGER does.
        is_odd = data.translate(None, b"0123456789+- \t\n" + (b"" if bits else b".eE"))
        if self._refuse or is_odd or _has_a_long_word(data):
            return array("d")
        try:
            numbers = [*map(float, data.split())]
        except ValueError:
            return array("d")
        if not numbers or min(numbers) < least or max(numbers) > greatest:
            return array("d")
        self._ahead = len(numbers), self._offset + len(data.rstrip())
        return array("d", numbers)

    def pass_numbers(self, count: int) -> None:
        """Reads the first `count` of the last `numbers_ahead`."""
        if count == self._ahead[0]:
            self._offset, self._after_number = self._ahead[1], True
        else:
            for _ in range(count):
                self._word("")

    def has_line(self) -> bool:
        """If so, reading it will not wait, even when the line under way is passed over."""
        return TWO_LINES.match(self._pieces[self._piece], self._offset) is not None

    @property
    def position(self) -> Position:
        return self._piece, self._offset, self._after_number

    def go_to(self, position: Position) -> None:
        self._piece, self._offset, self._after_number = position

    def _number(self, wanted: str, convert: Callable[[str], N]) -> N:
        while word := self._word(wanted):
            try:
                return convert(word)
            except faults.Fault as fault:
                if not self._refuse:
                    raise
                # A run that goes back meets the word again, and has already spoken of it.
                if self.position not in self._refused:
                    self._refused.add(self.position)
                    self._refuse(fault)
                self._rest_of_line()
        raise faults.end_of_input(wanted)

    def _word(self, wanted: str) -> str:
        self._wanted = wanted
        if whole := WHOLE_WORD.match(self._pieces[self._piece], self._offset):
            word, self._offset = whole[1], whole.end()
        else:
            for _ in self._runs(SPACE):
                pass
            word = self._take(WORD, LONGEST_NUMBER)
        self._after_number = True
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
                self._refused.clear()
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


def _integer(bits: int, word: str) -> int:
    if not INTEGER.fullmatch(word):
        raise faults.not_a_number(word, "a whole number")
    least, greatest = int_range(bits)
    if len(word) > LONGEST_NUMBER or not least <= (number := int(word)) <= greatest:
        raise faults.input_too_large(word, bits)
    return number


def _float(word: str) -> float:
    if not NUMBER.fullmatch(word):
        raise faults.not_a_number(word, "a number")
    if len(word) > LONGEST_NUMBER or math.isinf(number := float(word)):
        raise faults.input_too_large(word, None)
    return number


def _has_a_long_word(data: bytes) -> bool:
    """Perhaps: any word that is too long for a number fills one of these stretches."""
    size = LONGEST_NUMBER // 2
    stretches = (data[start : start + size] for start in range(0, len(data) - size + 1, size))
    return any(len(stretch.split(None, 1)) == 1 for stretch in stretches)


def text_reader(text: str) -> Reader:
    pieces = iter((text,))
    return lambda: next(pieces, "")


def stream_reader(stream: BinaryIO) -> Reader:
    pieces = filter(None, decode_stream(stream))
    return lambda: next(pieces, "")
