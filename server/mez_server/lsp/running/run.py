"""One run: passes output and input between the child and the editor, and learns how it ended."""

import asyncio
import uuid
from concurrent.futures import Future
from enum import StrEnum
from typing import Any, NamedTuple

from lsprotocol import types

from mez.diagnostics.diagnostic import Diagnostic
from mez.text.lines import Lines
from mez.text.span import Span
from mez.vm import faults
from mez_server.lsp.running.messages import Ended, InputWanted, Job, Noted, Output, Prompt, Warned
from mez_server.lsp.running.parent import Child
from mez_server.lsp.server import server

_MAX_HELD_BYTES = 1 << 20
_CHARACTERS_PER_SECOND = 1 << 19
"""Editors read all that is sent and queue it, so only a steady rate keeps them responsive."""
_SHORTEST_REST_SECONDS = 0.01
_GRACE_SECONDS = 5
"""The child keeps its own time limit, and knows the line. Ours is there in case it cannot."""


class Status(StrEnum):
    OK = "ok"
    COMPILE_ERROR = "compile-error"
    RUNTIME_ERROR = "runtime-error"
    TIMEOUT = "timeout"
    STOPPED = "stopped"


class Ending(NamedTuple):
    status: Status
    message: str = ""
    span: Span = Span(0, 0)
    code: str = ""
    help: str = ""


class Run:
    def __init__(self, uri: str, job: Job) -> None:
        self.diagnostics: list[Diagnostic] = []
        self._uri = uri
        self._job = job
        self._child = Child(job)
        self._held = bytearray()
        self._is_stopped = False
        self._rest_due = 0.0
        self._question: tuple[str, Future[Any]] | None = None

    @property
    def stdout(self) -> str:
        return self._held[:_MAX_HELD_BYTES].decode("utf-8", "ignore")

    def stop(self) -> None:
        self._is_stopped = True
        self._child.kill()

    async def ending(self) -> Ending:
        limit = self._job.timeout
        try:
            async with asyncio.timeout(limit and limit + _GRACE_SECONDS):
                return await self._follow()
        except TimeoutError:
            return Ending(Status.TIMEOUT, str(faults.time_limit(limit or 0)))
        finally:
            self._child.close()
            self._withdraw_question()

    async def _follow(self) -> Ending:
        while (event := await self._child.next_event()) is not None and not self._is_stopped:
            match event:
                case Output(text):
                    if len(self._held) <= _MAX_HELD_BYTES:
                        self._held += text.encode("utf-8", "replace")
                    if server.client_shows_runs:
                        self._show(text, "stdout")
                        await self._rest(len(text) / _CHARACTERS_PER_SECOND)
                    elif len(self._held) > _MAX_HELD_BYTES:
                        message = "the program printed more than 1 MiB, the limit for its output"
                        return Ending(Status.RUNTIME_ERROR, message)
                case Prompt(text):
                    self._show(text, "stderr")
                case InputWanted():
                    self._ask_for_input()
                case Warned(warning):
                    self.diagnostics.append(warning)
                    line = Lines(self._job.text).line_of(warning.span.start) + 1
                    help = f"help: {warning.help}\n" if warning.help else ""
                    self._show(f"warning on line {line}: {warning.message}\n{help}", "stderr")
                case Noted(text):
                    self._show(f"note: {text}\n", "stderr")
                case Ended(None):
                    return Ending(Status.OK)
                case Ended(Diagnostic() as error):
                    self.diagnostics.append(error)
                    status = Status.TIMEOUT if error.code == "time-limit" else Status.RUNTIME_ERROR
                    return Ending(status, error.message, error.span, error.code, error.help or "")
        if self._is_stopped:
            return Ending(Status.STOPPED)
        cause = await self._child.cause_of_death()
        return Ending(Status.RUNTIME_ERROR, f"the process that ran the program {cause}")

    async def _rest(self, seconds: float) -> None:
        """Short rests are saved up, since no timer keeps them."""
        self._rest_due += seconds
        if self._rest_due > _SHORTEST_REST_SECONDS:
            seconds, self._rest_due = self._rest_due, 0.0
            await asyncio.sleep(seconds)

    def _show(self, text: str, stream: str) -> None:
        if server.client_shows_runs:
            server.protocol.notify("mez/output", {"uri": self._uri, "text": text, "stream": stream})

    def _ask_for_input(self) -> None:
        """Without waiting, so that a child that dies meanwhile is noticed."""

        def pass_on(answer: Future[Any]) -> None:
            if not answer.cancelled():
                match answer.result():
                    case {"text": str(text)}:
                        self._child.send(text or "\n")
                    case _:
                        self._child.send("")

        request = str(uuid.uuid4())
        answer = server.protocol.send_request("mez/input", {"uri": self._uri}, msg_id=request)
        answer.add_done_callback(pass_on)
        self._question = request, answer

    def _withdraw_question(self) -> None:
        if self._question:
            request, answer = self._question
            if answer.cancel():
                server.protocol.notify(types.CANCEL_REQUEST, {"id": request})
