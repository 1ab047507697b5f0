"""Runs an instance on a thread of its own, where the host has threads.

That thread has the deep stack that recursion needs. The calling thread does all the waiting and
writing, so it can show output as it comes, and answer Ctrl+C and the deadline at once.
"""

import threading
from queue import Empty, SimpleQueue

from mez.host.interface import Refused
from mez.vm import limits
from mez.vm.native.answers import Answers


class ProgramThread:
    def __init__(self, answers: Answers) -> None:
        self._answers = answers
        self._waiting: SimpleQueue[bool] = SimpleQueue()
        """Gets True when the program waits for an answer, and False when it has ended."""
        self._answered: SimpleQueue[None] = SimpleQueue()
        self._error: BaseException | None = None

    # On the calling thread

    def run(self, stack_bytes: int) -> None:
        thread = threading.Thread(target=self._execute, daemon=True)
        usual = threading.stack_size(stack_bytes)
        try:
            thread.start()
        except RuntimeError as error:
            raise Refused("this process may not start another thread") from error
        finally:
            threading.stack_size(usual)
        try:
            self._attend()
        finally:
            self._answers.mailbox.stop = True
            self._answered.put(None)
            thread.join()
        if self._error:
            raise self._error

    def _attend(self) -> None:
        while True:
            try:
                if not self._waiting.get(timeout=limits.GLANCE_SECONDS):
                    return
            except Empty:
                self._answers.glance()
            else:
                self._answers.attend()
                self._answered.put(None)

    # On the program's thread

    def _execute(self) -> None:
        try:
            self._answers.instance.run(self._asked)
        except BaseException as error:
            self._error = self._error or error
        self._waiting.put(False)

    def _asked(self) -> None:
        if self._answers.may_wait():
            self._waiting.put(True)
            self._answered.get()
            return
        try:
            self._answers.answer()
        except BaseException as error:
            self._error = error
            self._answers.mailbox.stop = True
