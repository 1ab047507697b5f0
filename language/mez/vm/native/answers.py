"""Python's side of the mailbox: takes a running module's output, and answers what it asks."""

import codecs

from mez.host.interface import Instance
from mez.vm import faults, values
from mez.vm.console import Console
from mez.vm.core import CoreProgram
from mez.vm.native.layout import MOST_NUMBERS_AHEAD, Mailbox, Request
from mez.vm.native.module import Module

_READS = Request.READ_INT, Request.READ_FLOAT, Request.READ_LINE, Request.SKIP_LINE
_LEAST_STREAK = 8


class Answers:
    def __init__(
        self, program: CoreProgram, console: Console, module: Module, instance: Instance
    ) -> None:
        self._program, self._module = program, module
        self.console, self.instance = console, instance
        self.mailbox = Mailbox.from_buffer(instance.header)
        self._decoder = codecs.getincrementaldecoder("utf-8")("surrogatepass")
        self._taken = 0
        self._text = b""
        self._streak = 0
        """How many numbers of one type have been read in a row."""
        for address, data in module.layout.data.items():
            instance.write(address, data)

    def take_output(self) -> None:
        """Also while the program runs."""
        start, self._taken = self._taken, self.mailbox.written
        if start < self._taken:
            data = self.instance.read(self._module.layout.output + start, self._taken - start)
            self.console.write(self._decoder.decode(data))
        self.console.flush()

    def may_wait(self) -> bool:
        """Comes first: whether the request needs `attend`. If not, `answer` will do, anywhere."""
        request: int = self.mailbox.request
        if request not in _READS:
            return request in (Request.FLUSH, Request.MANY_CELLS)
        self._catch_up(request)
        input = self.console.input
        return not (input.has_number() if request in _READS[:2] else input.has_line())

    def attend(self) -> None:
        self.glance()
        self.mailbox.written = self._taken = 0
        self.answer()

    def glance(self) -> None:
        self.take_output()
        if self.console.deadline:
            self.console.deadline.check()

    def answer(self) -> None:
        mailbox, input = self.mailbox, self.console.input
        match mailbox.request:
            case Request.MANY_CELLS:
                self.console.warn_once(faults.many_cells(self._program.spans[mailbox.location]))
            case Request.POWER:
                mailbox.a = values.power(mailbox.a, mailbox.b)
            case Request.READ_INT:
                mailbox.a = input.integer(self._program.int_bits)
                self._read_ahead(self._program.int_bits)
            case Request.READ_FLOAT:
                mailbox.a = input.number()
                self._read_ahead(None)
            case Request.SKIP_LINE:
                input.skip_line()
            case Request.READ_LINE:
                self._offer(input.line())
            case Request.SHOW:
                self._offer(values.show(mailbox.a))
            case Request.TAKE_TEXT:
                self.instance.write(mailbox.address, self._text)

    def explained(self, error: BaseException) -> BaseException:
        """What ended the run, as a fault at its place if it is one."""
        mailbox = self.mailbox
        if mailbox.failure and not isinstance(error, faults.Fault | KeyboardInterrupt):
            error = self._module.failures[mailbox.failure - 1](mailbox.a, mailbox.b)
        elif isinstance(error, RecursionError) and self.instance.has_whole_stack:
            error = faults.out_of_memory()
        if isinstance(error, faults.Fault):
            return error.at(self._program.spans[mailbox.location])
        return error

    def _read_ahead(self, bits: int | None) -> None:
        """The longer the streak, the further: what the program does not take is wasted work."""
        if self._streak >= _LEAST_STREAK:
            characters = min(16 * self._streak, 2 * MOST_NUMBERS_AHEAD)
            numbers = self.console.input.numbers_ahead(characters, bits)
            self.instance.write(self._module.layout.numbers, numbers.tobytes())
            self.mailbox.numbers = len(numbers)
            self._streak *= bool(numbers)

    def _catch_up(self, request: int) -> None:
        """With the numbers that the code has taken without asking."""
        mailbox = self.mailbox
        if taken := mailbox.numbers_taken:
            self.console.input.pass_numbers(taken)
        self._streak = self._streak + taken + 1 if request == mailbox.numbers_request else 0
        mailbox.numbers = mailbox.numbers_taken = 0
        mailbox.numbers_request = request

    def _offer(self, text: str) -> None:
        self._text = values.encoded(text)
        self.mailbox.a = len(self._text)
