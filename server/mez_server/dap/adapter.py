"""What the handlers share, and the events that tell the editor what the program does."""

from typing import NoReturn

from mez.debugger.breakpoints import AtChange, AtFunction, AtInstruction, AtText
from mez.debugger.inspector import Inspector, Members
from mez.debugger.refusal import Refusal
from mez.debugger.session import Session
from mez.debugger.travel import Reason, Stop
from mez.diagnostics.diagnostic import Diagnostic
from mez.diagnostics.rendering import render
from mez.text.lines import Lines
from mez.text.span import Span
from mez.vm.faults import Fault
from mez_server.dap.connection import Connection, Json
from mez_server.dap.places import Places
from mez_server.dap.settings import Settings
from mez_server.dap.wishes import Wishes

THREAD = 1
SHOWN_ERRORS = 20
RUN_TIME_ERROR_STATUS = 3

_REASONS = {
    Reason.START: "entry",
    Reason.STEP: "step",
    Reason.END: "step",
    Reason.PAUSE: "pause",
    Reason.ERROR: "exception",
    AtText: "breakpoint",
    AtFunction: "function breakpoint",
    AtInstruction: "instruction breakpoint",
    AtChange: "data breakpoint",
}


class HasErrors(Refusal):
    def __init__(self, message: str, first: Json) -> None:
        super().__init__(message)
        self.first = first


class Adapter:
    """It is the session's `Listener`."""

    settings: Settings

    def __init__(self, connection: Connection) -> None:
        self.connection = connection
        self.places = Places()
        self.can_invalidate = False
        self.wishes = Wishes()
        self.stops_on_error = True
        self.is_configured = self.is_disconnected = False
        self.references: list[tuple[Members, int]] = []
        """What the editor may expand, with the depth of its call. They last until the run moves."""
        self._session: Session | None = None
        self._has_started = self._is_in_a_line = False

    @property
    def is_launched(self) -> bool:
        return self._session is not None

    @property
    def has_work(self) -> bool:
        return self._session is not None and self._session.has_work

    @property
    def session(self) -> Session:
        if self._session is None:
            raise Refusal("no program is being debugged")
        return self._session

    @property
    def stopped_session(self) -> Session:
        if self.session.is_running or not self._has_started:
            raise Refusal("the program is not paused")
        return self.session

    @property
    def inspector(self) -> Inspector:
        return self.stopped_session.inspector

    def launch(self, settings: Settings) -> None:
        """Reads the program afresh. It starts once the editor has sent its breakpoints."""
        self.settings, self._session, self._has_started = settings, None, False
        self.references.clear()
        document = settings.read()
        errors = document.errors()
        try:
            if not errors:
                self._session = Session(document, settings.stdin, self)
        except Fault as fault:
            errors = [fault.diagnostic]
        if errors:
            self._refuse(errors, document.lines)
        for breakpoint in self.apply_breakpoints().values():
            self.connection.event("breakpoint", reason="changed", breakpoint=breakpoint)
        self.start_when_ready()

    def start_when_ready(self) -> None:
        if not self._session or self._has_started:
            return
        if self.is_configured or self.settings.no_debug:
            self._has_started = True
            stop_on_entry = self.settings.stop_on_entry and not self.settings.no_debug
            self._session.start(stop_on_entry=stop_on_entry)

    def apply_breakpoints(self) -> dict[int, Json]:
        """What has become of each, by its id."""
        if self._session is None:
            return self.wishes.unmet("the program has not started", reason="pending")
        self._session.stops_on_error = self.stops_on_error and not self.settings.no_debug
        if self.settings.no_debug:
            return self.wishes.unmet("the program is running without debugging")
        return self.wishes.grant(self._session, self.settings.path, self.places)

    def terminate(self) -> None:
        self._session = None
        self.connection.event("terminated")

    def place(self, span: Span) -> Json:
        return self._place(span, self.session.target.lines)

    def output(self, text: str) -> None:
        self._is_in_a_line = not text.endswith("\n")
        self.connection.output("stdout", text)

    def log(self, message: str) -> None:
        self._say("console", f"{message}\n")

    def report(self, diagnostic: Diagnostic) -> None:
        self._show(diagnostic, self.session.target.lines)

    def asked(self, wanted: str) -> None:
        if not self.settings.own_prompt:
            self.log(f"Type {wanted} here, and press Enter.")
        self.connection.event("mez/input", wanted=wanted)

    def stopped(self, stop: Stop) -> None:
        details: Json = {"reason": _REASONS.get(stop.reason)}
        if stop.hits:
            details["reason"] = _REASONS[type(stop.hits[0].breakpoint.site)]
            details["hitBreakpointIds"] = [hit.breakpoint.id for hit in stop.hits]
        for note in dict.fromkeys(hit.note for hit in stop.hits if hit.note):
            self.log(note)
        if stop.reason is Reason.END:
            details["description"] = "Paused at the end"
            self.log("The program has ended. Step back, or continue to close the debugger.")
        if self.session.error:
            details["text"] = self.session.error.message
        self.connection.event("stopped", threadId=THREAD, allThreadsStopped=True, **details)

    def ended(self, error: Diagnostic | None) -> None:
        self.connection.event("exited", exitCode=RUN_TIME_ERROR_STATUS if error else 0)
        self.terminate()

    def _refuse(self, errors: list[Diagnostic], lines: Lines) -> NoReturn:
        for error in errors[:SHOWN_ERRORS]:
            self._show(error, lines)
        code, message, span, help, *_ = errors[0]
        count = "an error" if len(errors) == 1 else "errors, the first"
        line = lines.line_of(span.start) + 1
        raise HasErrors(
            f"{self.settings.name} cannot start: it has {count} on line {line}: {message}",
            self._place(span, lines) | {"code": code, "message": message, "help": help},
        )

    def _place(self, span: Span, lines: Lines) -> Json:
        start = self.places.start(self.settings.path, lines, span.start)
        return start | self.places.range(lines, span)

    def _show(self, diagnostic: Diagnostic, lines: Lines) -> None:
        place = self.places.start(self.settings.path, lines, diagnostic.span.start)
        self._say("stderr", render(diagnostic, self.settings.name, lines), **place)

    def _say(self, category: str, text: str, **place: object) -> None:
        """On a line of its own."""
        self.connection.output(category, "\n" * self._is_in_a_line + text, **place)
        self._is_in_a_line = False
