"""`mez debug FILE`: the editors' debugger, at a terminal."""

import argparse
import signal
import sys
from collections.abc import Callable, Iterator

from mez.cli import terminal
from mez.cli.run import positive
from mez.cli.source import STDIN, Source, add_source_arguments, open_source, show_errors
from mez.cli.status import Refusal, Status
from mez.debugger import refusal
from mez.debugger.breakpoints import AtText, Terms
from mez.debugger.goals import Stride
from mez.debugger.inspector import Item
from mez.debugger.session import Session
from mez.debugger.travel import Reason, Stop
from mez.diagnostics.diagnostic import Diagnostic
from mez.text import files
from mez.text.decoding import FileError
from mez.text.display import harmless
from mez.vm.faults import Fault

_HELP = """\
  Enter     the last move again, or a step
  s  step   one statement or instruction       n  next     the same, over calls
  b  back   undo a step                        r  reverse  back to a stop, or the start
  c  continue  on to a stop, or the end        l  list     more of the program
  stop LINE    set a stop there, or clear it   p  print X  an expression's value
  q  quit
"""
_NEARBY, _LISTED = 2, 10
_MOST_VALUES = 16


def execute(options: argparse.Namespace) -> Status:
    if options.file == STDIN:
        raise Refusal("the debugger takes its commands from standard input, so it needs a file")
    source = open_source(options)
    if show_errors(source):
        return Status.ERRORS
    try:
        stdin = files.read(options.input).text if options.input else None
        _Debugger(source, stdin).run(options.stop)
    except FileError as error:
        raise Refusal(f"{options.input} {error}") from None
    except Fault as fault:
        source.show(fault.diagnostic)
        return Status.RUN_TIME_ERROR
    return Status.FINE


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--input", metavar="FILE", help="the program's input (default: typed when it is needed)"
    )
    parser.add_argument(
        "--stop",
        type=positive(int),
        action="append",
        default=[],
        metavar="LINE",
        help="run up to this line, and stop there each time (default: stop at the start)",
    )
    parser.add_argument("file", metavar="FILE", help="the program or listing")
    add_source_arguments(parser)


class _Debugger:
    def __init__(self, source: Source, stdin: str | None) -> None:
        self._source, self._lines = source, source.document.lines
        self._palette = terminal.palette(sys.stdout)
        self._session = session = Session(source.document, stdin, self)
        self._stops: set[int] = set()
        self._wanted = ""
        self._is_mid_line = False
        self._moves: dict[str, Callable[[], None]] = {
            "step": lambda: session.forward(session.goals.into(Stride.STATEMENT)),
            "next": lambda: session.forward(session.goals.over(Stride.STATEMENT)),
            "continue": session.forward,
            "back": lambda: session.backward(session.goals.back(Stride.STATEMENT)),
            "reverse": session.backward,
        }
        self._last_move = "step"

    def run(self, stops: list[int]) -> None:
        self._say('Enter steps, "b" steps back, "q" quits, and "help" lists the rest.')
        for line in dict.fromkeys(stops):
            self._obey("stop", str(line))
        self._session.start(stop_on_entry=not self._stops)
        try:
            while True:
                self._work()
                word, _, rest = self._ask("(mez) ").strip().partition(" ")
                if word and "quit".startswith(word):
                    return
                self._obey(word or self._last_move, rest.strip())
        except EOFError:
            self._say("")

    def _work(self) -> None:
        """Ctrl+C pauses."""
        session = self._session
        while session.is_running:
            if not session.has_work:
                session.type(self._ask(f"enter {self._wanted}: "))
            interrupts: list[object] = []
            usual = signal.signal(signal.SIGINT, lambda *_, seen=interrupts: seen.append(_))
            try:
                session.work()
            finally:
                signal.signal(signal.SIGINT, usual)
            if interrupts:
                session.pause()

    def _obey(self, word: str, rest: str) -> None:
        names = (*self._moves, "stop", "print", "list")
        name = next((each for each in names if each.startswith(word)), "")
        try:
            if name in self._moves:
                self._last_move = name
                self._moves[name]()
            elif name == "stop":
                self._toggle(rest)
            elif name == "print":
                inspector = self._session.inspector
                self._say(harmless(inspector.watch(rest, inspector.depth).value))
            elif name == "list":
                self._show(_LISTED)
            else:
                self._say(_HELP.rstrip())
        except refusal.Refusal as why:
            self._say(harmless(str(why)))

    def _toggle(self, number: str) -> None:
        if not (number.isdecimal() and len(number) < 9 and 0 < int(number) <= len(self._lines)):
            raise refusal.Refusal(f'name a line from 1 to {len(self._lines)}, as in "stop 1"')
        self._stops ^= {int(number) - 1}
        wanted = {line: (AtText(self._lines.span(line).start), Terms()) for line in self._stops}
        for line, problem in self._session.breakpoints.replace(wanted).items():
            self._stops.remove(line)
            raise refusal.Refusal(f"line {line + 1}: {problem}")
        listed = ", ".join(str(line + 1) for line in sorted(self._stops))
        self._say(
            f"It will stop before line{'s' * (',' in listed)} {listed}."
            if listed
            else "No stops are set."
        )

    def _show(self, reach: int) -> None:
        inspector = self._session.inspector
        here = self._lines.line_of(inspector.call(inspector.depth).span.start)
        for line in range(max(0, here - reach), min(len(self._lines), here + reach + 1)):
            margin = "*" if line in self._stops else " "
            row = f"{line + 1:4} | {harmless(self._lines.line(line)[:120])}"
            self._say(
                margin + (self._palette.paint("strong", f"->{row}") if line == here else f"  {row}")
            )
        values = [f"{item.name} = {item.value}" for item in self._values()]
        self._say(self._palette.paint("hint", harmless("   ".join(values))))

    def _values(self) -> Iterator[Item]:
        inspector = self._session.inspector
        *variables, machine = inspector.scopes(inspector.depth)
        if not self._source.document.language.is_assembly:
            yield from (item for scope in reversed(variables) for item in _members(scope))
            return
        for item in _members(machine):
            if item.cell:
                yield item
            else:
                yield from _members(item)

    def _ask(self, prompt: str) -> str:
        self._end_line()
        return input(prompt)

    def _say(self, text: str) -> None:
        self._end_line()
        terminal.write(sys.stdout, f"{text}\n")

    def _end_line(self) -> None:
        terminal.write(sys.stdout, "\n" * self._is_mid_line)
        self._is_mid_line = False

    # What the session tells

    def output(self, text: str) -> None:
        terminal.write(sys.stdout, text)
        self._is_mid_line = not text.endswith("\n")

    def log(self, message: str) -> None:
        self._say(harmless(message))

    def report(self, diagnostic: Diagnostic) -> None:
        self._end_line()
        self._source.show(diagnostic)

    def asked(self, wanted: str) -> None:
        self._wanted = wanted

    def stopped(self, stop: Stop) -> None:
        self._show(_NEARBY)
        if stop.reason is Reason.END:
            self.ended(None)

    def ended(self, error: Diagnostic | None) -> None:
        self._say(f'The program has {"failed" if error else "ended"}. "b" steps back.')


def _members(item: Item) -> Iterator[Item]:
    if item.members:
        yield from map(item.members.at, range(min(item.members.length, _MOST_VALUES)))
