"""Runs a compiled module on a thread of its own, and answers what it asks.

That thread has the deep stack that recursion needs. The calling thread does all the waiting and
writing, so it can show output as it comes, and answer Ctrl+C and the deadline at once.
"""

import codecs
import ctypes
import threading
from queue import Empty, SimpleQueue

import wasmtime

from mez.vm import faults, limits, values
from mez.vm.console import Console
from mez.vm.core import CoreProgram
from mez.vm.native.layout import Mailbox, Request
from mez.vm.native.module import Module

DEEP_STACK = 240 << 20
"""Python allows a thread just under 256 MiB on Windows. Only what is used takes memory."""
SHALLOW_STACK = 8 << 20


def thread_stack(module: Module) -> int:
    return DEEP_STACK if module.has_calls else SHALLOW_STACK


class Host:
    def __init__(
        self,
        program: CoreProgram,
        console: Console,
        module: Module,
        store: wasmtime.Store,
        compiled: wasmtime.Module,
    ) -> None:
        """Starts the program."""
        self._program, self._console, self._module, self._store = program, console, module, store
        self._waiting: SimpleQueue[bool] = SimpleQueue()
        """Gets True when the program waits for an answer, and False when it has ended."""
        self._answered: SimpleQueue[None] = SimpleQueue()
        self._decoder = codecs.getincrementaldecoder("utf-8")("surrogatepass")
        self._taken = 0
        self._text = b""
        self._error: BaseException | None = None
        try:
            self._start(compiled)
        except (wasmtime.WasmtimeError, RuntimeError):
            store.close()
            raise

    def _start(self, compiled: wasmtime.Module) -> None:
        store = self._store
        answer = wasmtime.Func(store, wasmtime.FuncType([], []), self._asked)
        exports = wasmtime.Instance(store, compiled, [answer]).exports(store)
        memory, main = exports["memory"], exports["main"]
        assert isinstance(memory, wasmtime.Memory) and isinstance(main, wasmtime.Func)
        self._base = ctypes.addressof(memory.data_ptr(store).contents)
        self._mailbox = Mailbox.from_address(self._base)
        for address, data in self._module.layout.data.items():
            ctypes.memmove(self._base + address, data, len(data))
        self._thread = threading.Thread(target=self._execute, args=(main,), daemon=True)
        usual = threading.stack_size(thread_stack(self._module))
        try:
            self._thread.start()
        finally:
            threading.stack_size(usual)

    # On the calling thread

    def serve(self) -> None:
        try:
            self._attend()
        except faults.Fault as fault:
            self._error = fault
            self._halt()
            self._take_output()
            raise fault.at(self._program.spans[self._mailbox.location]) from None
        except KeyboardInterrupt:
            self._halt()
            self._take_output()
            raise
        finally:
            self._halt()
            self._store.close()

    def _attend(self) -> None:
        while True:
            try:
                is_waiting = self._waiting.get(timeout=limits.GLANCE_SECONDS)
            except Empty:
                is_waiting = None
            self._take_output()
            if is_waiting is False:
                return self._explain_end()
            if self._console.deadline:
                self._console.deadline.check()
            if is_waiting:
                self._mailbox.written = self._taken = 0
                self._answer()
                self._answered.put(None)

    def _explain_end(self) -> None:
        mailbox = self._mailbox
        if mailbox.failure:
            raise self._module.failures[mailbox.failure - 1](mailbox.a, mailbox.b)
        if self._error:
            raise self._error

    def _halt(self) -> None:
        self._mailbox.stop = True
        self._answered.put(None)
        self._thread.join()

    def _take_output(self) -> None:
        start, self._taken = self._taken, self._mailbox.written
        address = self._base + self._module.layout.output + start
        self._console.write(self._decoder.decode(ctypes.string_at(address, self._taken - start)))
        self._console.flush()

    # On the program's thread

    def _execute(self, main: wasmtime.Func) -> None:
        try:
            main(self._store)
        except BaseException as error:
            code = error.trap_code if isinstance(error, wasmtime.Trap) else None
            is_too_deep = code is wasmtime.TrapCode.STACK_OVERFLOW
            self._error = self._error or (faults.out_of_memory() if is_too_deep else error)
        self._waiting.put(False)

    def _asked(self) -> None:
        if self._may_wait(self._mailbox.request):
            self._waiting.put(True)
            self._answered.get()
            return
        try:
            self._answer()
        except BaseException as error:
            self._error = error
            self._mailbox.stop = True

    def _may_wait(self, request: int) -> bool:
        if request in (Request.READ_INT, Request.READ_FLOAT):
            return not self._console.input.has_number()
        if request in (Request.READ_LINE, Request.SKIP_LINE):
            return not self._console.input.has_line()
        return request == Request.FLUSH

    # On either, while the program waits

    def _answer(self) -> None:
        mailbox, input = self._mailbox, self._console.input
        match mailbox.request:
            case Request.POWER:
                mailbox.a = values.power(mailbox.a, mailbox.b)
            case Request.READ_INT:
                mailbox.a = input.integer(self._program.int_bits)
            case Request.READ_FLOAT:
                mailbox.a = input.number()
            case Request.SKIP_LINE:
                input.skip_line()
            case Request.READ_LINE:
                self._offer(input.line())
            case Request.SHOW:
                self._offer(values.show(mailbox.a))
            case Request.TAKE_TEXT:
                ctypes.memmove(self._base + mailbox.address, self._text, len(self._text))

    def _offer(self, text: str) -> None:
        self._text = values.encoded(text)
        self._mailbox.a = len(self._text)
