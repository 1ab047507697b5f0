"""Where things are in the WebAssembly memory, whose size is fixed before the run."""

import ctypes
from enum import IntEnum, auto

from mez.semantics.program import Type
from mez.vm import limits
from mez.vm.core import CoreProgram, Op
from mez.vm.values import encoded

OUTPUT_BYTES = 1 << 18
MOST_NUMBERS_AHEAD = 1 << 15


class Mailbox(ctypes.Structure):
    """At address 0: all that the compiled code and Python tell each other."""

    _fields_ = (
        ("stop", ctypes.c_int32),  # Set by Python; the code looks at it in every loop and call.
        ("written", ctypes.c_int32),  # How much of the output buffer is filled.
        ("location", ctypes.c_int32),  # Of the instruction that asks or fails.
        ("failure", ctypes.c_int32),  # Its number in the module's list, from 1.
        ("request", ctypes.c_int32),
        ("address", ctypes.c_int32),  # Where Python is to put a text.
        # Numbers of the input that Python has put at NUMBERS, to save asking for each.
        ("numbers", ctypes.c_int32),
        ("numbers_taken", ctypes.c_int32),
        ("numbers_request", ctypes.c_int32),  # The one that they answer.
        ("a", ctypes.c_double),  # The arguments of a request or failure. The answer is in `a`.
        ("b", ctypes.c_double),
    )


class Request(IntEnum):
    FLUSH = auto()
    GLANCE = auto()  # Where there are no threads: a chance to show output and look at the clock.
    MANY_CELLS = auto()
    READ_INT = auto()
    READ_FLOAT = auto()
    SKIP_LINE = auto()
    POWER = auto()
    # These two answer with the size of a text, which TAKE_TEXT then delivers.
    READ_LINE = auto()
    SHOW = auto()
    TAKE_TEXT = auto()


class Layout:
    def __init__(self, program: CoreProgram) -> None:
        self.size = ctypes.sizeof(Mailbox)
        self.room = limits.room_beside_arrays(program)
        self.data: dict[int, bytes] = {}
        self._texts = {"": 0}
        self.digits_end = self.take(64) + 64
        self.output = self.take(OUTPUT_BYTES)
        self.numbers = self.take(8 * MOST_NUMBERS_AHEAD)
        self.globals: dict[int, int] = {}
        """The addresses of arrays and of text variables, by their numbers."""
        for number, storage in enumerate(program.globals):
            if storage.length and storage.type is not Type.TEXT:
                self.globals[number] = self.take(limits.ITEM_BYTES * storage.length)
        # All texts in use are referred to from here on, so that they can be counted and moved.
        self.roots = self.size
        for number, storage in enumerate(program.globals):
            if storage.type is Type.TEXT:
                self.globals[number] = self.take(limits.ITEM_BYTES * (storage.length or 1))
        self.text_stack = self.take(8 * len(program.code))
        makes_text = any(
            op in (Op.JOIN, Op.TO_TEXT) or (op is Op.READ and argument is Type.TEXT)
            for operations in program.code
            for op, argument in operations
        )
        self.heaps = self.take(2 * self.room if makes_text else 0)

    def take(self, size: int) -> int:
        address = self.size
        self.size += -(-size // 8) * 8
        return address

    def text(self, text: str) -> int:
        """A constant as a text value: its size in the high half, and its address in the low."""
        if text not in self._texts:
            data = encoded(text)
            address = self.take(len(data))
            self.data[address] = data
            self._texts[text] = len(data) << 32 | address
        return self._texts[text]

    def constants(self) -> dict[str, int]:
        """For the helpers in the .wat files."""
        fields = {name: getattr(Mailbox, name).offset for name, *_ in Mailbox._fields_}
        return {
            **{f"mailbox.{name}": offset for name, offset in fields.items()},
            **{request.name: request.value for request in Request},
            "DIGITS_END": self.digits_end,
            "OUTPUT": self.output,
            "OUTPUT_BYTES": OUTPUT_BYTES,
            "NUMBERS": self.numbers,
            "ROOTS": self.roots,
            "HEAPS": self.heaps,
            "ROOM": self.room,
            "TEXT_SLACK": limits.text_slack(self.room),
        }
